"""The last stage that a document has been through, as SVG."""

from pmviz.document.bpmn import host_of, solid_nodes
from pmviz.document.model import Document, traits_of
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.labels import caption
from pmviz.geometry.shapes import XY, flatten
from pmviz.render.bpmn.diagram import draw_diagram
from pmviz.render.debug.bands import draw_bands
from pmviz.render.debug.caption import draw_stage_caption
from pmviz.render.debug.crossings import find_crossings
from pmviz.render.debug.overlays import draw_crossings, draw_dummies, draw_orders, draw_ports
from pmviz.render.debug.snapshot import Snapshot, snapshot
from pmviz.render.graph.edges import EdgeLook, draw_edge, edge_looks
from pmviz.render.graph.measures import measure_for
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.nodes import draw_caption, draw_nodes
from pmviz.render.markup import element, layer
from pmviz.render.options import PictureOptions
from pmviz.render.output.svg import Svg, page
from pmviz.render.style import Style, style_for
from pmviz.render.text.lettering import Lettering
from pmviz.themes.pens import Pen

_LINE, _REVERSED_LINE, _REVERSED_DASHES = 1.2, 1.8, "6 3"


def draw_debug(document: Document, options: PictureOptions, lettering: Lettering | None = None) -> Svg:
    shot = snapshot(document)
    document, routed = shot.document, shot.stage == "route"
    measure, style = measure_for(document, options["measure"]), style_for(document, options, lettering or Lettering())
    if traits_of(document).is_bpmn:
        return _draw_model(shot, measure, style)
    looks = [_plain(look, style) for look in edge_looks(measure, style)]
    captions = [(index, node, label) for index, node in enumerate(document.nodes) if (label := caption(node))]
    box = drawing_box(document, (flatten(edge["route"]) for edge in document.edges))
    bands, box = draw_bands(document, style, box) if shot.layered else ([], box)
    counts = None
    spots: list[XY] = []
    if shot.stage in ("order", "position", "route"):
        total, spots = find_crossings(document, merging=routed)
        counts = total, len(spots)
    title, box = draw_stage_caption(shot, style, box, counts)
    layers = [
        layer("bands", bands),
        layer("edges", (_draw_line(look, measure, style) for look in looks)),
        layer("captions", (draw_caption(*entry, style) for entry in captions)),
        layer("nodes", draw_nodes(measure, style)),
        layer("dummies", draw_dummies(document, style) if shot.layered else ()),
        layer("orders", draw_orders(document, style) if shot.ordered else ()),
        layer("ports", draw_ports(document, style) if routed else ()),
        layer("crossings", draw_crossings(spots, style)),
        title,
    ]
    return page(document, style, layers, box)


def _draw_model(shot: Snapshot, measure: Measure, style: Style) -> Svg:
    """BPMN's `position` moves nodes out of their columns, so only a sketch has bands. Badges tell the cells."""
    document, is_placed = shot.document, shot.stage in ("position", "route")
    for edge in document.edges:
        edge["selected"] = edge.get("reversed", False)
    box = drawing_box(document, (flatten(edge["route"]) for edge in document.edges))
    steps = [node for node in solid_nodes(document) if not host_of(node)]
    columns = Document({"nodes": steps, "edges": [], "layout": {"direction": "LR"}})
    bands, box = draw_bands(columns, style, box) if shot.layered and not is_placed else ([], box)
    total, spots = find_crossings(document, merging=True) if is_placed else (0, [])
    title, box = draw_stage_caption(shot, style, box, (total, len(spots)) if is_placed else None)
    layers = [
        layer("bands", bands),
        *draw_diagram(measure, style),
        layer("orders", draw_orders(document, style) if shot.ordered else ()),
        layer("ports", draw_ports(document, style) if shot.stage == "route" else ()),
        layer("crossings", draw_crossings(spots, style)),
        title,
    ]
    return page(document, style, layers, box)


def _plain(look: EdgeLook, style: Style) -> EdgeLook:
    """Only being reversed sets an edge apart, and not its count or its type."""
    if look.edge.get("reversed"):
        pen, width = Pen(style.theme.selection, _REVERSED_DASHES), _REVERSED_LINE
    else:
        pen, width = Pen(style.theme.line), _LINE
    return look._replace(edge=look.edge | {"variable": False}, pen=pen, width=width)


def _draw_line(look: EdgeLook, measure: Measure, style: Style) -> str:
    line = draw_edge(look, measure, style)
    return element("g", line, class_="reversed") if look.edge.get("reversed") else line
