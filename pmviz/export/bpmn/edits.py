"""Compares a document with the file that it came from. Only changes to the drawing can go back into that file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from pmviz.document.bpmn import edge_key
from pmviz.document.bpmn_types import BpmnColors, BpmnEdge, BpmnNode
from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Edge, Graph, Group, Node, groups_of, node_text
from pmviz.document.stage_checks import edge_name
from pmviz.errors import PmvizError, quoted
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.graph import Sheet
from pmviz.formats.models.bpmn.read import graph_of, reading_of
from pmviz.messages import Silence, listening, warn

# `calls` only chooses a symbol, and the documents of releases up to 0.2.0 lack it.
_OF_THE_DRAWING = {"members", "course", "calls", *BpmnColors.__annotations__}
_OF_THE_MODEL = {*BpmnNode.__annotations__, *BpmnEdge.__annotations__} - _OF_THE_DRAWING


def sheets_for(document: Document, xml: str) -> tuple[Definitions, list[Sheet]]:
    """The file's diagrams as the document has them: as their author drew them, or with all that they lacked."""
    try:
        with listening(Silence()):
            model, placed, whole = reading_of(xml)
    except PmvizError as error:
        error.place = ", ".join(filter(None, ("bpmn.xml", error.place)))
        raise
    for sheets in filter(None, (placed, whole)):
        graph = graph_of(sheets)
        if not (edit := next(_edits(document, graph), "")):
            _warn_of_absent(document, graph)
            return model, sheets
    raise PmvizError(
        f"{edit}, and an export changes only the diagram of a BPMN file",
        hint="Change the model in the file itself. Or write a new file, without the old one's extensions and "
        "scripts, with `jq 'del(.bpmn.xml)'` before the export.",
    )


def _edits(document: Document, read: Graph) -> Iterator[str]:
    """Describes each way in which the document's model differs from the one that was read."""
    nodes = {node["id"]: node for node in read["nodes"]}
    frames = {group["id"]: group for group in read["groups"]}
    groups = {group["id"]: group for group in groups_of(document)}

    def frame_around(id: str | None) -> str | None:
        while id in groups and "bpmn" not in groups[id]:
            id = groups[id].get("parent")
        return id

    for node in document.nodes:
        name, old = f"the node {quoted(node['id'])}", nodes.get(node["id"])
        if old is None:
            yield f"{name} is not in the file"
            continue
        yield from _differences(name, node | {"label": node_text(node) if "label" in node else ""}, old)
        if frame_around(node.get("group")) != old.get("group"):
            yield f"{name} has another `group` than in the file"
    for id, group in groups.items():
        if "bpmn" in group and id not in frames:
            yield f"the group {quoted(id)} is not in the file"
        elif "bpmn" in group:
            yield from _differences(f"the group {quoted(id)}", group, frames[id])
            if frame_around(group.get("parent")) != frames[id].get("parent"):
                yield f"the group {quoted(id)} has another `parent` than in the file"
    edges = by_key((edge_key(edge), edge) for edge in reversed(read["edges"]))
    for edge in document.edges:
        if same := edges.get(edge_key(edge)):
            yield from _differences(edge_name(edge), edge, same.pop())
        else:
            yield f"{edge_name(edge)} is not in the file"


def _differences(name: str, new: Node | Edge | Group, old: Node | Edge | Group) -> Iterator[str]:
    if new.get("label", "") != old.get("label", ""):
        yield f"{name} has another `label` than in the file"
    details: list[Mapping[str, Any]] = [new.get("bpmn", {}), old["bpmn"]]
    for field in sorted({*details[0], *details[1]}.intersection(_OF_THE_MODEL)):
        if field == "documentation" and field not in details[0]:
            continue  # The documents of releases up to 0.2.0 lack it.
        if (details[0].get(field) or None) != (details[1].get(field) or None):
            yield f"{name} has another `bpmn.{field}` than in the file"


def _warn_of_absent(document: Document, read: Graph) -> None:
    edges = Counter(map(edge_key, read["edges"])) - Counter(map(edge_key, document.edges))
    if absent := len(read["nodes"]) - len(document.nodes) + edges.total():
        warn(
            f"{absent:,} of the file's shapes and lines are not in view. The model stays whole, "
            "and each diagram that has anything in view shows only that"
        )
