"""`route` on a ring: straight lines, or for `spline` chords that bow toward the centre and loops that point away."""

import math
from collections import Counter
from collections.abc import Sequence

from pmviz.document.graphs import Arc
from pmviz.document.model import Document, StageRecord, edge_ends
from pmviz.geometry.contacts import Outlines
from pmviz.geometry.shapes import XY, between, flatten
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.room import Room
from pmviz.layout.options import Options
from pmviz.layout.records import new_record
from pmviz.layout.ring.circle import depth_of, ring_centre
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.sheet import RouteLine
from pmviz.layout.routing.stage import route_freely, write_labels, write_routes

# The longest chord's control point moves this share of the way to the centre. Short chords bow less.
_BOW = 0.45
# A chord that meets a node tries again with its bow times the factor plus the step. By the last try, any chord bows to
# the centre.
_TRIES, _BOW_FACTOR, _BOW_STEP = 12, 1.3, 0.04
# Pixels between the control points of two opposite edges. The curves lie half as far apart, about a label's height.
_TWIN_GAP = 26.0
# Pixels between a chord and a node that it passes, so that it does not seem to end there.
_CLEARANCE = 5.0
# Half the width of the outermost self-loop, as a share of so many pixels. It is about as wide as it is long.
_LOOP_MOUTH, _LOOP_SCALE = 0.42, 30


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    ends, axes = edge_ends(document), FlowAxes("TB")  # a ring has no direction
    room = Room(document, ends, axes)
    if options["route_method"] not in ("auto", "spline") or not ends:
        route_freely(document, axes, room, curved_loops=False)
        return new_record("route", "free", options)
    lines, loop_ends = chord_lines(document, ends, room)
    write_routes(document, axes, lines)
    write_labels(document, room, loop_ends)
    return new_record("route", "chord", options)


def chord_lines(document: Document, ends: Sequence[Arc], room: Room) -> tuple[dict[int, RouteLine], dict[int, XY]]:
    """Gives every edge's line on the page, and the far end of each self-loop."""
    lines: dict[int, RouteLine] = {}
    far_ends = {}
    centre = ring_centre(document)
    outlines = [Outline(node, FlowAxes("TB")) for node in document.nodes]
    padded = [
        node | {"width": node["width"] + 2 * _CLEARANCE, "height": node["height"] + 2 * _CLEARANCE}
        for node in document.nodes
    ]
    obstacles = Outlines(padded)
    twins = Counter((min(arc), max(arc)) for arc in ends)
    seen: Counter[Arc] = Counter()
    for edge, (source, target) in enumerate(ends):
        if source != target:
            pair = min(source, target), max(source, target)
            aside = (seen[pair] - (twins[pair] - 1) / 2) * _TWIN_GAP / math.sqrt(twins[pair] / 2)
            seen[pair] += 1
            points = _chord(outlines, pair, centre, aside, obstacles)
            lines[edge] = RouteLine("bezier", points if source < target else points[::-1])
    for node, edges in room.loops.items():
        for number, (edge, reach) in enumerate(zip(edges, room.loop_reaches(node), strict=True), 1):
            points = _loop(outlines[node], centre, reach, _LOOP_MOUTH * number / len(edges))
            lines[edge], far_ends[edge] = RouteLine("bezier", points), points[3]
    return lines, far_ends


def _chord(outlines: list[Outline], pair: Arc, centre: XY, aside: float, obstacles: Outlines) -> list[XY]:
    """Gives the curve between two nodes, bowed further toward the centre until it meets no other node."""
    one, other = outlines[pair[0]], outlines[pair[1]]
    a, b = (one.x, one.y), (other.x, other.y)
    middle, length = between(one.exit_point(b), other.exit_point(a), 0.5), math.dist(a, b) or 1
    normal = (a[1] - b[1]) / length, (b[0] - a[0]) / length
    bow = _BOW * length / (2 * math.dist(a, centre) or 1)
    for _ in range(_TRIES):
        pulled = between(middle, centre, min(bow, 1))
        control = pulled[0] + normal[0] * aside, pulled[1] + normal[1] * aside
        start, end = one.exit_point(control), other.exit_point(control)
        points = [start, between(start, control, 2 / 3), between(end, control, 2 / 3), end]
        curve = flatten({"type": "bezier", "points": list(map(list, points))})
        if obstacles.pierced_by(curve) <= set(pair) and not obstacles.pierced_by([control, control]) & set(pair):
            break
        bow = _BOW_FACTOR * bow + _BOW_STEP
    return points


def _loop(outline: Outline, centre: XY, reach: float, mouth: float) -> list[XY]:
    angle = math.atan2(outline.y - centre[1], outline.x - centre[0]) if (outline.x, outline.y) != centre else 0
    out = math.cos(angle), math.sin(angle)
    size = 2 * outline.half_across, 2 * outline.half_along
    depth = depth_of(size, out) if outline.flat else max(size) / 2
    width = _LOOP_SCALE * mouth

    def at(outward: float, sideways: float) -> XY:
        return outline.x + out[0] * outward - out[1] * sideways, outline.y + out[1] * outward + out[0] * sideways

    far, near = depth + reach, depth + reach / 2
    start, end = outline.exit_point(at(near, -width)), outline.exit_point(at(near, width))
    return [start, at(near, -width), at(far, -width), at(far, 0), at(far, width), at(near, width), end]
