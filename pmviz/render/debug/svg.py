"""The last stage that a document has been through, as SVG."""

from collections.abc import Callable

from pmviz.document.bpmn import flow_of, host_of, is_backdrop, solid_nodes
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, Node, traits_of
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.shapes import XY
from pmviz.render.bpmn.diagram import draw_diagram
from pmviz.render.debug.caption import STAND_INS, crossings_note, draw_stage_caption, reversed_notes
from pmviz.render.debug.crossings import find_crossings
from pmviz.render.debug.overlays import (
    draw_bands,
    draw_crossings,
    draw_dummies,
    draw_orders,
    draw_ports,
    placed_dummies,
)
from pmviz.render.debug.snapshot import Sketcher, Snapshot, sketch_bpmn, sketch_graph, snapshot
from pmviz.render.graph.edges import EdgeLook, draw_edge, edge_looks
from pmviz.render.graph.measures import measure_for
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.nodes import draw_captions, draw_nodes
from pmviz.render.markup import element, layer
from pmviz.render.options import PictureOptions
from pmviz.render.output.svg import Svg, page
from pmviz.render.style import Style, style_for
from pmviz.render.text.lettering import Lettering
from pmviz.render.text.wording import counted
from pmviz.themes.theme import Pen

_LINE, _REVERSED_LINE, _REVERSED_DASHES = 1.2, 1.8, "6 3"  # px


def draw_debug(document: Document, options: PictureOptions, lettering: Lettering | None = None) -> Svg:
    sketch, draw = _BY_NOTATION[traits_of(document).notation]
    shot = snapshot(document, sketch)
    measure = measure_for(shot.document, options["measure"])
    return draw(shot, measure, style_for(shot.document, options, lettering or Lettering()))


def _draw_graph(shot: Snapshot, measure: Measure, style: Style) -> Svg:
    document, routed = shot.document, shot.stage == "route"
    looks = [_plain(look, style) for look in edge_looks(measure, style)]
    box, notes = drawing_box(document), reversed_notes(shot, "dashed")
    bands, box = draw_bands(document, style, box) if shot.layered else ([], box)
    if shot.layered:
        dummies = counted(len(placed_dummies(document)), "dummy", "dummies")
        notes.append(f"{_layer_count(document.nodes)} (bands), {dummies} (dots)")
    spots: list[XY] = []
    if shot.stage in ("order", "position", "route"):
        total, spots = find_crossings(document, merging=routed)
        notes.append(crossings_note(total, len(spots)))
    title, box = draw_stage_caption(shot, [*notes, STAND_INS[shot.stage]], style, box)
    badges = {i: str(node["order"]) for i, node in enumerate(document.nodes) if shot.ordered}
    layers = [
        layer("bands", bands),
        layer("edges", (_draw_line(look, measure, style) for look in looks)),
        layer("captions", draw_captions(document, style)),
        layer("nodes", draw_nodes(measure, style)),
        layer("dummies", draw_dummies(document, style) if shot.layered else ()),
        layer("orders", draw_orders(document, badges, style) if shot.ordered else ()),
        layer("ports", draw_ports(document, style) if routed else ()),
        layer("crossings", draw_crossings(spots, style)),
        title,
    ]
    return page(document, style, layers, box)


def _draw_bpmn(shot: Snapshot, measure: Measure, style: Style) -> Svg:
    """BPMN's `position` moves nodes out of their columns, so only a sketch has bands. Badges tell the cells."""
    document, is_placed = shot.document, shot.stage in ("position", "route")
    for edge in document.edges:
        edge["selected"] = edge.get("reversed", False)
    box = drawing_box(document)
    steps = {i: node for i, node in enumerate(document.nodes) if not is_backdrop(node) and not host_of(node)}
    columns = Document({"nodes": list(steps.values()), "edges": [], "layout": {"direction": "LR"}})
    bands, box = draw_bands(columns, style, box) if shot.layered and not is_placed else ([], box)
    notes = reversed_notes(shot, "heavy")
    if shot.layered:
        notes.append(_layer_count(solid_nodes(document)) + "; a badge is a node's layer and order" * shot.ordered)
    spots: list[XY] = []
    if is_placed:
        total, spots = find_crossings(document, merging=True)
        notes.append(crossings_note(total, len(spots)))
    has_courses = shot.stage == "position" and any("course" in flow_of(edge) for edge in document.edges)
    notes.append("Lines follow the courses that were kept free." if has_courses else STAND_INS[shot.stage])
    title, box = draw_stage_caption(shot, notes, style, box)
    badges = {i: f"{node['layer']}, {node['order']}" for i, node in steps.items() if shot.ordered}
    layers = [
        layer("bands", bands),
        *draw_diagram(measure, style),
        layer("orders", draw_orders(document, badges, style) if shot.ordered else ()),
        layer("ports", draw_ports(document, style) if shot.stage == "route" else ()),
        layer("crossings", draw_crossings(spots, style)),
        title,
    ]
    return page(document, style, layers, box)


_BY_NOTATION: dict[Notation, tuple[Sketcher, Callable[[Snapshot, Measure, Style], Svg]]] = {
    "graph": (sketch_graph, _draw_graph),
    "bpmn": (sketch_bpmn, _draw_bpmn),
}


def _layer_count(nodes: list[Node]) -> str:
    return counted(len({node["layer"] for node in nodes}), "layer")


def _plain(look: EdgeLook, style: Style) -> EdgeLook:
    """In the debug picture only being reversed sets an edge apart, and not its count or its type."""
    if look.edge.get("reversed"):
        pen, width = Pen(style.theme.selection, _REVERSED_DASHES), _REVERSED_LINE
    else:
        pen, width = Pen(style.theme.line), _LINE
    return look._replace(edge=look.edge | {"variable": False}, pen=pen, width=width)


def _draw_line(look: EdgeLook, measure: Measure, style: Style) -> str:
    line = draw_edge(look, measure, style)
    return element("g", line, class_="reversed") if look.edge.get("reversed") else line
