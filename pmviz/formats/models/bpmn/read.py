"""Reads a BPMN file as a document, which also keeps the file's text for the export."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pmviz.document.bpmn import edge_key
from pmviz.document.bpmn_elements import DATA_ASSOCIATIONS, FLOWS, KIND_OF
from pmviz.document.model import Document, Fields, Graph, Undrawn
from pmviz.errors import PmvizError, listed
from pmviz.formats.models.bpmn.completion import completed, with_all_flows
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.details import label_of, referred_data
from pmviz.formats.models.bpmn.diagrams import diagrams_of, is_placed
from pmviz.formats.models.bpmn.graph import Sheet, sheets_of
from pmviz.formats.models.bpmn.places import has_waypoints, place
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_tags import Tag
from pmviz.formats.syntax.xml_text import exact_text
from pmviz.messages import note, warn


class ParsedBpmn(NamedTuple):
    model: Definitions
    placed: list[Sheet]
    """These sheets show what the author has drawn. There are none if the file has no coordinates."""
    whole: list[Sheet]
    """These sheets show the whole model, as a new layout does."""


def read_bpmn(source: Source) -> Document:
    xml, encoding = exact_text(source)
    reading = reading_of(xml)
    model, placed, whole = reading
    _report_omissions(reading)
    fields: Fields = {"kind": "bpmn", "nodes": [], "edges": []}
    root = whole[0].diagram.root
    if name := (label_of(model, root) if root and len(whole) == 1 else "") or model.root.get("name"):
        fields = {"kind": "bpmn", "name": name, "nodes": [], "edges": []}
    graph = graph_of(placed or whole)
    fields["nodes"], fields["edges"] = graph["nodes"], graph["edges"]
    if graph["groups"]:
        fields["groups"] = graph["groups"]
    fields["bpmn"] = {}
    if placed:
        (width, height), origin = place(placed)
        fields["layout"] = {"direction": "TB" if _is_upright(graph) else "LR", "width": width, "height": height}
        if len(placed) == 1:
            fields["bpmn"]["origin"] = list(origin)
        if undrawn := _undrawn(graph, graph_of(whole)):
            fields["bpmn"]["undrawn"] = undrawn
    fields["bpmn"] |= {"encoding": encoding, "xml": xml}
    return Document(fields)


def reading_of(xml: str) -> ParsedBpmn:
    model = Definitions(xml)
    diagrams = diagrams_of(model)
    shapes = {shape.element for diagram in diagrams for shape in diagram.shapes}
    model.check(shapes | {line.element for diagram in diagrams for line in diagram.lines if line.element})
    drawn = [diagram for diagram in diagrams if diagram.shapes]
    placed = bool(drawn) and all(map(is_placed, drawn))
    if not placed and any(is_placed(diagram) and len(diagram.shapes) > 1 for diagram in drawn):
        warn("some of the file's diagrams have no coordinates, so all of them are laid out anew")
    whole = sheets_of(model, completed(model, diagrams), placed=placed)
    if not whole:
        raise PmvizError("the BPMN file has no pool, activity, event or gateway")
    return ParsedBpmn(model, sheets_of(model, with_all_flows(model, drawn), placed=True) if placed else [], whole)


def graph_of(sheets: list[Sheet]) -> Graph:
    return {
        "nodes": [node for sheet in sheets for node in sheet.nodes.values()],
        "edges": [edge for sheet in sheets for edge, _ in sheet.edges],
        "groups": [group for sheet in sheets for group in (sheet.frame, *sheet.groups.values()) if group],
    }


def _is_upright(graph: Graph) -> bool:
    return any(group["bpmn"].get("vertical") for group in graph["groups"])


def _undrawn(drawn: Graph, whole: Graph) -> Undrawn | None:
    """Returns what the model has and the author's diagrams lack, which `layout --fresh` adds."""
    homes = {node["id"]: node.get("group") for node in drawn["nodes"]}
    edges = set(map(edge_key, drawn["edges"]))
    undrawn: Undrawn = {
        "nodes": [node for node in whole["nodes"] if node["id"] not in homes],
        "edges": [edge for edge in whole["edges"] if edge_key(edge) not in edges],
        "groups": whole["groups"],
        "regrouped": {
            node["id"]: node["group"]
            for node in whole["nodes"]
            if "group" in node and homes.get(node["id"], node["group"]) != node["group"]
        },
    }
    return undrawn if undrawn["nodes"] or undrawn["edges"] or len(whole["groups"]) > len(drawn["groups"]) else None


def _report_omissions(reading: ParsedBpmn) -> None:
    model, placed, whole = reading
    shown, in_whole = _elements(placed or whole), _elements(whole)
    if lacking := [element for element in in_whole if element not in shown]:
        warn(
            f"the diagram lacks {_names(model, lacking)}, which the model has; `pmviz layout --fresh` draws everything"
        )
    if piled := [pool for sheet in placed for pool in _piled_pools(sheet)]:
        warn(f"the file puts the pools {_names(model, piled)} on top of others; `pmviz layout --fresh` parts them")
    placed_lines = (line for sheet in placed for _, line in sheet.edges)
    if bare := [line.element for line in placed_lines if line.element and not has_waypoints(line)]:
        note(f"the diagram has no line for {_names(model, bare)}, so each got a plain one")
    shapes = (shape.element for sheet in whole for shape in sheet.shapes.values())
    if plain := [element for element in shapes if element.name not in KIND_OF]:
        warn(f"pmviz has no symbol for a <{plain[0].name}>, so these are plain boxes: {_names(model, plain)}")
    holders = [
        element for element in in_whole if (steps := model.steps(model.content(element))) and steps[0] not in in_whole
    ]
    if holders:
        note(f"the content of {_names(model, holders)} is not shown, since it is closed and has no diagram of its own")
    links = [link for link in model.named(*DATA_ASSOCIATIONS) if link.parent in in_whole and link not in in_whole]
    data = {*in_whole, *filter(None, (referred_data(model, element) for element in in_whole))}
    if links := [link for link in links if any(model.find(end.text) in data for end in link.children)]:
        note(f"left out the data associations that the file does not draw: {len(links):,}")
    if regions := [region for region in model.named("group") if region not in in_whole]:
        note(f"left out {_names(model, regions)}, since the file does not say what such a group surrounds")
    lines = [line.element for sheet in whole for line in sheet.diagram.lines if line.tag and line.element]
    arrows = [flow for flow in model.named(*FLOWS, "association") if flow not in in_whole]
    if loose := dict.fromkeys(filter(model.is_unattached, arrows)):
        warn(
            f"{next(iter(loose)).place}: left out the arrows that are not attached at both ends: {_names(model, loose)}"
        )
    flows = [flow for flow in arrows if any(end in in_whole for end in model.ends(flow))]
    if lost := [
        element for element in dict.fromkeys(lines + flows) if element not in in_whole and element not in loose
    ]:
        warn(f"left out {_names(model, lost)}, since no diagram shows both ends")


def _piled_pools(sheet: Sheet) -> Iterator[Tag]:
    """Yields the pools whose middle lies in an earlier one. Bizagi exports the processes that a model calls so."""
    pools = [(shape.element, shape.box) for shape in sheet.shapes.values() if shape.element.name == "participant"]
    boxes = [(pool, box) for pool, box in pools if box]
    for i, (pool, (left, top, right, bottom)) in enumerate(boxes):
        x, y = (left + right) / 2, (top + bottom) / 2
        if any(box[0] < x < box[2] and box[1] < y < box[3] for _, box in boxes[:i]):
            yield pool


def _elements(sheets: list[Sheet]) -> dict[Tag, None]:
    shapes = [shape.element for sheet in sheets for shape in sheet.shapes.values()]
    lines = [line.element for sheet in sheets for _, line in sheet.edges if line.element]
    return dict.fromkeys(shapes + lines)


def _names(model: Definitions, elements: Iterable[Tag]) -> str:
    return listed((" ".join(label_of(model, each).split()) or each.get("id") or each.name for each in elements), 5)
