"""A named band behind each layer."""

from itertools import pairwise

from pmviz.document.graphs import weak_components
from pmviz.document.model import Document, direction_of, edge_ends
from pmviz.geometry.shapes import Box, box_around, box_of_boxes, grown, node_box
from pmviz.render.debug.overlays import placed_dummies
from pmviz.render.markup import element, rectangle
from pmviz.render.style import Style

_PADDING, _OVERHANG, _TINT = 7.0, 22.0, 0.13
_FONT, _NAME_ROOM, _DUMMY_ROOM = 11.0, 50.0, 4.0


def draw_bands(document: Document, style: Style, drawing: Box) -> tuple[list[str], Box]:
    """The bands, and the box that holds them and the drawing."""
    upright = direction_of(document) in ("TB", "BT")
    extents = _extents(document, [0] * len(document.nodes))
    spans = sorted(box[1::2] if upright else box[::2] for _, box in extents)
    # In a folded or packed drawing layers stand side by side, and a band across it would take in strangers.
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
            box, at = (x0, top - _FONT, x1, bottom), ((x0 + x1) / 2, top)
        band = rectangle(box, rx=4, fill=theme.line, fill_opacity=_TINT)
        name = style.lettering.write([f"layer {number}"], at, _FONT, 0, theme.soft_ink)
        drawn.append(element("g", band + name, class_="band", data_layer=number))
        boxes.append(box)
    return drawn, box_of_boxes(boxes)


def _extents(document: Document, parts: list[int]) -> list[tuple[int, Box]]:
    """Each layer and the box around its nodes and dummies, once for each of the nodes' `parts` that it has."""
    members: dict[tuple[int, int], list[Box]] = {}
    for node, part in zip(document.nodes, parts, strict=True):
        members.setdefault((node["layer"], part), []).append(node_box(node))
    ends = edge_ends(document)
    for edge, dummy in placed_dummies(document):
        box = box_around((dummy["x"], dummy["y"]), _DUMMY_ROOM, _DUMMY_ROOM)
        members.setdefault((dummy["layer"], parts[ends[edge][0]]), []).append(box)
    return [(number, box_of_boxes(boxes)) for (number, _), boxes in sorted(members.items())]
