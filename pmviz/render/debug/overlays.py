"""What the debug picture adds to nodes and lines: the bands of layers, dummies, orders, ports and crossings."""

from itertools import pairwise

from pmviz.document.graphs import weak_components
from pmviz.document.model import Document, Dummy, direction_of, edge_ends
from pmviz.geometry.shapes import XY, Box, box_around, box_of_boxes, grown, node_box
from pmviz.render.markup import circle, element, rectangle
from pmviz.render.style import Style
from pmviz.text.widths import text_width
from pmviz.themes.colors import mix

# All sizes are in pixels. `_TINT` is the opacity of a band.
_ORDER_FONT, _BADGE = 9.0, 12.0
_DUMMY, _PORT, _CROSSING = 3.5, 4.5, 6.0
_PADDING, _OVERHANG, _TINT = 7.0, 22.0, 0.13
_LAYER_FONT, _NAME_ROOM, _DUMMY_ROOM = 11.0, 50.0, 4.0


def placed_dummies(document: Document) -> list[tuple[int, Dummy]]:
    """The dummies that have a position, each with the index of its edge. Another program may have placed none."""
    edges = enumerate(document.edges)
    return [(i, dummy) for i, edge in edges for dummy in edge.get("via", ()) if "x" in dummy and "y" in dummy]


def draw_dummies(document: Document, style: Style) -> list[str]:
    paint = {"fill": style.theme.background, "stroke": style.theme.outline}
    return [
        circle((dummy["x"], dummy["y"]), _DUMMY, class_="dummy", data_edge=edge, **paint)
        for edge, dummy in placed_dummies(document)
    ]


def draw_orders(document: Document, badges: dict[int, str], style: Style) -> list[str]:
    """Draws the badges on the upper left corners of the nodes with these indexes, and each dummy's order beside it."""
    theme, drawn = style.theme, []
    for index, text in badges.items():
        corner = node_box(document.nodes[index])[:2]
        width = max(text_width(text, _ORDER_FONT) + 5, _BADGE)
        badge = rectangle(box_around(corner, width, _BADGE), rx=_BADGE / 2, fill=mix(theme.ink, theme.background, 0.15))
        number = style.lettering.write([text], corner, _ORDER_FONT, 0, theme.background)
        drawn.append(element("g", badge + number, class_="order", data_node=index))
    for edge, dummy in placed_dummies(document):
        if "order" in dummy:
            at = dummy["x"] - _DUMMY - 1, dummy["y"] - _DUMMY - 2
            number = style.lettering.write([str(dummy["order"])], at, _ORDER_FONT, 0, theme.ink, anchor="end")
            drawn.append(element("g", number, class_="order", data_edge=edge))
    return drawn


def draw_ports(document: Document, style: Style) -> list[str]:
    paint = {"fill": style.theme.start, "stroke": style.theme.background}
    return [
        rectangle(box_around((x, y), _PORT, _PORT), class_="port", data_edge=index, stroke_width=0.6, **paint)
        for index, edge in enumerate(document.edges)
        for x, y in (edge["route"]["points"][0], edge["route"]["points"][-1])
    ]


def draw_crossings(spots: list[XY], style: Style) -> list[str]:
    color = style.theme.slow_line
    paint = {"fill": color, "stroke": color}
    return [circle(spot, _CROSSING, class_="crossing", fill_opacity=0.18, stroke_width=1.4, **paint) for spot in spots]


def draw_bands(document: Document, style: Style, drawing: Box) -> tuple[list[str], Box]:
    """A named band behind each layer, and the box that holds the bands and the drawing."""
    upright = direction_of(document) in ("TB", "BT")
    extents = _extents(document, [0] * len(document.nodes))
    spans = sorted(box[1::2] if upright else box[::2] for _, box in extents)
    # In a folded or packed drawing layers stand side by side, and a band across it would cover other layers.
    across = all(first[1] <= second[0] for first, second in pairwise(spans))
    if not across:
        extents = _extents(document, weak_components(len(document.nodes), edge_ends(document)))
    theme, drawn, boxes = style.theme, [], [drawing]
    for number, extent in extents:
        x0, y0, x1, y1 = grown(extent, _PADDING)
        left, top, right, bottom = grown(drawing, _OVERHANG) if across else grown(extent, 2 * _PADDING)
        if upright:
            box, at = (left - _NAME_ROOM, y0, right, y1), (left - _NAME_ROOM / 2, (y0 + y1) / 2)
        else:
            box, at = (x0, top - _LAYER_FONT, x1, bottom), ((x0 + x1) / 2, top)
        band = rectangle(box, rx=4, fill=theme.line, fill_opacity=_TINT)
        name = style.lettering.write([f"layer {number}"], at, _LAYER_FONT, 0, theme.soft_ink)
        drawn.append(element("g", band + name, class_="band", data_layer=number))
        boxes.append(box)
    return drawn, box_of_boxes(boxes)


def _extents(document: Document, parts: list[int]) -> list[tuple[int, Box]]:
    """Each layer's number and the box around its vertices. `parts` numbers the nodes, and each part has its own box."""
    members: dict[tuple[int, int], list[Box]] = {}
    for node, part in zip(document.nodes, parts, strict=True):
        members.setdefault((node["layer"], part), []).append(node_box(node))
    ends = edge_ends(document)
    for edge, dummy in placed_dummies(document):
        box = box_around((dummy["x"], dummy["y"]), _DUMMY_ROOM, _DUMMY_ROOM)
        members.setdefault((dummy["layer"], parts[ends[edge][0]]), []).append(box)
    return [(number, box_of_boxes(boxes)) for (number, _), boxes in sorted(members.items())]
