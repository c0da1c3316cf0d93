"""Moves a document's curved routes apart, by the width that their lines, arrowheads and labels will have.

Source: pmviz's own. The corridors keep edges apart across the flow, which is too little where they run sideways.
Needs: Bézier routes, and a first spot for each label.
Gives: routes with no more crossings, and their labels carried along.
"""

import math

from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Edge, Node, edge_ends
from pmviz.geometry.frames import frame_box, placed_groups, title_box, title_lines
from pmviz.geometry.shapes import XY, Box, as_bezier, box_around, line_length
from pmviz.geometry.sizes import arrowhead_size, caption_size
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.room import Gaps, Room
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.spacing.curves import bezier_through, points_along
from pmviz.layout.routing.spacing.pressure import EdgeInk, Pressure, Solid
from pmviz.layout.routing.spacing.rods import relax
from pmviz.layout.routing.spacing.strands import Strands

# Pixels between the points of a strand. It is an arrowhead's length, so the last but one lies at its broad end.
_STEP = 10.0
# Pixels of paper between two lines, and between two arrowheads. Where there is no room they get less.
_WHITE, _WHITE_AT_HEADS = 3.5, 1.5
# Pixels by which a label's box keeps other lines off.
_LABEL_MARGIN = 1.0
# A box's corners count as rounded by this many pixels, which is just enough for an end to slide round them.
_BOX_CORNER = 2.0
# A route that has moved by fewer pixels keeps its curve.
_UNSEEN = 0.3
# A straight edge is this many times harder to bend, so that it slides its ends instead.
_STAYING_STRAIGHT = 20.0
# Rounds of the relaxation, and points in all rounds together, which take about a sixth of a second.
_MOST_ROUNDS, _MOST_WORK = 6, 60_000
# A graph that can afford fewer rounds is left alone. It is so large that nobody follows its edges one by one.
_LEAST_ROUNDS = 2


def space_routes(document: Document, axes: FlowAxes, room: Room, gaps: Gaps) -> None:
    def bezier_of(edge: Edge) -> list[XY]:
        return [axes.from_page(x, y) for x, y in edge["route"]["points"]]

    length = sum(line_length(bezier_of(edge)) for edge in document.edges)
    rounds = min(_MOST_ROUNDS, int(_MOST_WORK * _STEP / (length + _STEP)))
    if rounds < _LEAST_ROUNDS or not document.edges:
        return
    beziers = list(map(bezier_of, document.edges))
    lines = [points_along(bezier, _STEP) for bezier in beziers]
    white = min(_WHITE, gaps.between_edges - 1)
    inks = []
    for edge, ends, line, stroke, label in zip(
        document.edges, edge_ends(document), lines, room.strokes, room.labels, strict=True
    ):
        half_head = max(arrowhead_size(stroke)[1] + (_WHITE_AT_HEADS - white) / 2, stroke / 2)
        at = _nearest(line, axes.from_page(*edge["label_at"])) if "label_at" in edge and label[0] else None
        inks.append(
            EdgeInk(*ends, stroke / 2, half_head, at, (label[0] / 2 + _LABEL_MARGIN, label[1] / 2 + _LABEL_MARGIN))
        )
    outlines = [Outline(node, axes) for node in document.nodes]
    solids = list(map(_solid, outlines))
    solids += [_caption(node, axes) for node in document.nodes if "label_at" in node]

    stiffness = _stiffness(inks, beziers)
    bending = [_STAYING_STRAIGHT if len(bezier) == 4 else 1.0 for bezier in beziers]
    # A frame is one more line, which never moves and which no edge comes to cross more often.
    frames = [_ring(axes.box_from_page(frame_box(group))) for group in placed_groups(document)]
    solids += [_plain(axes.box_from_page(title_box(group))) for group in placed_groups(document) if title_lines(group)]
    strands, still = Strands(lines + frames, _STEP), [0.0] * len(frames)
    pressure = Pressure(strands, inks + [EdgeInk(0, 0, 0.5, 0.5, None, (0, 0))] * len(frames), solids, white)
    moved = relax(strands, pressure, stiffness + still, bending + still, rounds)
    for number, (edge, ink) in enumerate(zip(document.edges, inks, strict=True)):
        if moved[number] > _UNSEEN:
            xs, ys = strands.line(number)
            for at, end in ((0, ink.source), (-1, ink.target)):
                if outlines[end].flat:
                    xs[at], ys[at] = _on_nearer_side(outlines[end], xs[at], ys[at])
            edge["route"] = {"type": "bezier", "points": axes.to_page(bezier_through(xs, ys))}
            if ink.label_point is not None:
                edge["label_at"] = axes.to_page([(xs[ink.label_point], ys[ink.label_point])])[0]


def _nearest(line: tuple[list[float], list[float]], spot: XY) -> int:
    distances = [math.dist(point, spot) for point in zip(*line, strict=True)]
    return distances.index(min(distances))


def _on_nearer_side(box: Outline, x: float, y: float) -> XY:
    """Moves an end that has slid along a rounded corner back onto the box's own outline."""
    if box.half_across - abs(x - box.x) < box.half_along - abs(y - box.y):
        return box.x + math.copysign(box.half_across, x - box.x), y
    return x, box.y + math.copysign(box.half_along, y - box.y)


def _solid(outline: Outline) -> Solid:
    shorter = min(outline.half_across, outline.half_along)
    corner = shorter if outline.round else min(_BOX_CORNER, shorter / 2)
    return Solid(outline.x, outline.y, outline.half_across, outline.half_along, corner, outline.round or outline.flat)


def _caption(node: Node, axes: FlowAxes) -> Solid:
    return _plain(box_around(axes.from_page(*node["label_at"]), *axes.size(*caption_size(node))))


def _plain(box: Box) -> Solid:
    left, top, right, bottom = box
    return Solid((left + right) / 2, (top + bottom) / 2, (right - left) / 2, (bottom - top) / 2, 0, is_exact=False)


def _ring(box: Box) -> tuple[list[float], list[float]]:
    left, top, right, bottom = box
    corners = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
    return points_along(as_bezier({"type": "polyline", "points": corners}), _STEP)


def _stiffness(inks: list[EdgeInk], beziers: list[list[XY]]) -> list[float]:
    """Thin lines give way to thick ones. Loops stay, and so does a main path that runs straight with the flow."""
    widths = by_key((end, i.half_stroke) for i in inks if i.source != i.target for end in (i.source, i.target))
    stiffness = []
    for ink, bezier in zip(inks, beziers, strict=True):
        is_straight = all(abs(x - bezier[0][0]) < _UNSEEN for x, _ in bezier)
        is_main = is_straight and any(
            min(widths[end]) < ink.half_stroke == max(widths[end]) for end in (ink.source, ink.target)
        )
        stiffness.append(0.0 if is_main or ink.source == ink.target else 0.5 + ink.half_stroke)
    return stiffness
