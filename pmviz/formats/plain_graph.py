"""What the readers of workflows and plain graphs share."""

from typing import Literal, NamedTuple

from pmviz.document.checks import checked
from pmviz.document.model import Document, Edge, Node
from pmviz.document.stage_checks import check_workflow
from pmviz.document.stages import drop_layout

GraphKind = Literal["workflow", "graph"]


class GraphOptions(NamedTuple):
    """What the user said about a graph: its kind, and the names of a table's columns. Whatever is None is guessed."""

    kind: GraphKind | None = None
    id: str | None = None
    label: str | None = None
    description: str | None = None
    status: str | None = None
    predecessors: str | None = None
    source: str | None = None
    target: str | None = None


def graph_document(nodes: list[Node], edges: list[Edge], kind: GraphKind, name: str = "") -> Document:
    """A workflow has each dependency once, and no cycle."""
    if kind == "workflow":
        nodes = [{**node, "kind": "operation"} for node in nodes]
        edges = list({(edge["source"], edge["target"]): edge for edge in edges}.values())
    document = checked({"kind": kind, "name": name or None, "nodes": nodes, "edges": edges})
    check_workflow(document)
    return document


def as_kind(document: Document, kind: GraphKind) -> Document:
    result = drop_layout(document)
    result.fields["kind"] = kind
    check_workflow(result)
    return result
