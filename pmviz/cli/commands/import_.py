from typing import Annotated, Any

import typer

from pmviz.cli.streams import Input, Output, reading, write
from pmviz.discovery.load import import_model
from pmviz.document.json_text import to_json
from pmviz.formats.plain_graph import GraphKind, GraphOptions


def _column(flag: str, holds: str) -> Any:
    return typer.Option(flag, metavar="COLUMN", help=f"The column of {holds}.")


def command(
    file: Input = "-",
    output: Output = None,
    kind: Annotated[
        GraphKind | None,
        typer.Option(help="A workflow has no cycle. By default GraphML is a graph, and the others are workflows."),
    ] = None,
    id: Annotated[str | None, _column("--id", "the operations' ids")] = None,
    label: Annotated[str | None, _column("--label", "labels")] = None,
    description: Annotated[str | None, _column("--description", "descriptions")] = None,
    status: Annotated[str | None, _column("--status", "statuses")] = None,
    predecessors: Annotated[str | None, _column("--predecessors", "each operation's predecessors")] = None,
    source: Annotated[str | None, _column("--source", "sources, in a table of edges")] = None,
    target: Annotated[str | None, _column("--target", "targets, in a table of edges")] = None,
) -> None:
    """Read a model: a Petri net, a table of operations or edges, DOT, GraphML or WfCommons.

    Example: pmviz import plan.csv --id Step --predecessors After
    """
    options = GraphOptions(kind, id, label, description, status, predecessors, source, target)
    with reading(file) as content:
        document = import_model(content, options)
    write(to_json(document), output)
