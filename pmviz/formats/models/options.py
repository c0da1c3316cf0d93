"""What the user can say about how a model is read. Whatever is None is guessed."""

from typing import Annotated, Literal, TypedDict

from pmviz.options import Option

GraphKind = Literal["workflow", "graph"]


def _column(holds: str, flag: str | None = None) -> Option:
    return Option(None, f"The column of {holds}.", "COLUMN", flag=flag)


class GraphOptions(TypedDict, total=False):
    """A reader gets only the options that the user gave."""

    kind: Annotated[
        GraphKind | None,
        Option(
            None,
            "Read it as a workflow, which must have no cycle, or as a plain graph. By default GraphML and "
            "undirected DOT are graphs, and the others are workflows.",
        ),
    ]
    id: Annotated[str | None, _column("the operations' ids")]
    label: Annotated[str | None, _column("labels")]
    description: Annotated[str | None, _column("descriptions")]
    status: Annotated[str | None, _column("statuses")]
    group: Annotated[str | None, _column("each operation's group, as `Outer / Inner` if groups are nested")]
    predecessors: Annotated[str | None, _column("each operation's predecessors")]
    successors: Annotated[str | None, _column("each operation's successors")]
    source_column: Annotated[str | None, _column("sources, in a table of edges", "--source")]
    target_column: Annotated[str | None, _column("targets, in a table of edges", "--target")]
