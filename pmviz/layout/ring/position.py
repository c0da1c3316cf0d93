"""The nodes on a circle (Montana, Resinas and Villa-Uriol, figure 2b).

Needs: only sizes. A ring has no layers.
Gives: an order with few crossings, that starts at the top and has most of the flow going clockwise.
"""

import math
from itertools import accumulate

from pmviz.document.graphs import Arc, depth_first, positions, successors
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, StageRecord, edge_ends
from pmviz.geometry.shapes import XY, box_around, box_of_boxes, node_box
from pmviz.geometry.sizes import CAPTION_GAP
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.room import Room
from pmviz.layout.common.weights import frequencies, importance
from pmviz.layout.forms import RING
from pmviz.layout.options import Options
from pmviz.layout.positioning.node_sizes import fit_nodes
from pmviz.layout.positioning.stage import write_size
from pmviz.layout.records import new_record, recorded_form
from pmviz.layout.ring.circle import depth_of, ring_centre
from pmviz.layout.ring.order import ring_order
from pmviz.messages import warn

# The disc has this many times the area of the labels, since each must find a free spot on its own chord.
_AREA_FOR_A_LABEL = 9.0
# The factor by which the radius grows until the nodes fit, so it ends at most 2% too large.
_GROWTH = 1.02
# The search takes whole numbers, so it counts importance in tenths.
_STEPS_A_UNIT = 10
# These radians are added to old angles. Rounding may put the top node a hair before the top, and it must come first.
_HEAD_START = 0.001


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    if Nesting(document):
        warn("a ring cannot keep groups, so their frames are left out")
    fit_nodes(document, options)
    write_size(document, options, _place_on_ring(document, options, like))
    return new_record("position", "ring", options | {"aspect": None})  # a ring has only one shape


def _place_on_ring(document: Document, options: Options, like: Document | None) -> XY:
    """Gives the nodes and their captions coordinates, and returns the size of the drawing."""
    if not document.nodes:
        return 0, 0
    ends = edge_ends(document)
    room = Room(document, ends, FlowAxes("TB"))
    order = _order(document, ends, options["seed"], like)
    gap = options["node_gap"] + max((width for width, _ in room.labels), default=0)
    reaches = [(max(math.hypot(*room.nodes[n]), room.captions[n][0]) + gap) / 2 for n in order]
    label_area = sum(width * height for width, height in room.labels)
    radius = max(sum(reaches) / math.pi, 2 * max(reaches), math.sqrt(_AREA_FOR_A_LABEL * label_area / math.pi))
    while sum(halves := [math.asin(reach / radius) for reach in reaches]) > math.pi:
        radius *= _GROWTH
    spare = (math.pi - sum(halves)) / len(order)
    borders = accumulate((2 * (half + spare) for half in halves), initial=-halves[0] - spare)

    boxes = []
    for node, half, border in zip(order, halves, borders, strict=False):
        out = math.sin(border + half + spare), -math.cos(border + half + spare)
        item = document.nodes[node]
        item["x"], item["y"] = radius * out[0], radius * out[1]
        taken = depth_of(room.nodes[node], out)
        if loops := room.loops.get(node):
            taken += room.loop_reaches(node)[-1] + depth_of(room.labels[loops[-1]], out)
        boxes += [node_box(item), box_around(_along(out, radius + taken), 0, 0)]
        if room.captions[node][0]:
            caption = room.captions[node]
            beyond = taken + depth_of(caption, out) if loops else _clear_of(room.nodes[node], caption, out)
            spot = _along(out, radius + beyond + CAPTION_GAP)
            item["label_at"] = list(spot)
            boxes.append(box_around(spot, *room.captions[node]))

    left, top, right, bottom = box_of_boxes(boxes)
    for item in document.nodes:
        item["x"], item["y"] = round(item["x"] - left, 2), round(item["y"] - top, 2)
        if "label_at" in item:
            item["label_at"] = [round(item["label_at"][0] - left, 2), round(item["label_at"][1] - top, 2)]
    return right - left, bottom - top


def _clear_of(size: XY, other: XY, direction: XY) -> float:
    """Gives how far one box must move from the centre of another, in a direction, until they no longer meet."""
    return min((size[axis] + other[axis]) / 2 / max(abs(direction[axis]), 1e-9) for axis in (0, 1))


def _along(direction: XY, distance: float) -> XY:
    return direction[0] * distance, direction[1] * distance


def _order(document: Document, ends: list[Arc], seed: int, like: Document | None) -> list[int]:
    count, counts = len(document.nodes), frequencies(document)
    edges = sorted((i for i, (a, b) in enumerate(ends) if a != b), key=lambda i: -counts[i])
    arcs, weights = [ends[i] for i in edges], importance(document)
    roots = [i for i, node in enumerate(document.nodes) if node.get("initial") or node.get("kind") == "start"]
    both_ways = successors(count, [*arcs, *((b, a) for a, b in arcs)])
    start = [node for tree in depth_first(both_ways, [*roots, *range(count)]) for node in reversed(tree)]
    old = _old_angles(document, like)
    new = [node for node in start if node not in old]
    steps = [round(_STEPS_A_UNIT * weights[i]) for i in edges]
    order = ring_order([*sorted(old, key=old.__getitem__), *new], arcs, steps, new, seed)
    if not old and _net_clockwise_flow(order, arcs, [counts[i] for i in edges]) < 0:
        order.reverse()
    top = order.index(min(old, key=old.__getitem__) if old else start[0])
    order = order[top:] + order[:top]
    # A start with one edge crosses nothing on either side of its activity, and belongs before it.
    if not old and roots and both_ways[order[0]] == [order[-1]]:
        order = [order[0], order[-1], *order[1:-1]]
    return order


def _net_clockwise_flow(order: list[int], arcs: list[Arc], counts: list[float]) -> float:
    """Gives the frequency of the edges whose shorter way round is clockwise, less that of the others."""
    place = positions(order)
    total = 0.0
    for (source, target), count in zip(arcs, counts, strict=True):
        steps_clockwise = (place[target] - place[source]) % len(order)
        total += count if steps_clockwise <= len(order) / 2 else -count
    return total


def _old_angles(document: Document, like: Document | None) -> dict[int, float]:
    """Gives the angle, clockwise from the top, of each node that an older ring has."""
    if like is None or not like.nodes or recorded_form(like) is not RING:
        return {}
    x, y = ring_centre(like)
    angles = {node["id"]: (math.atan2(node["x"] - x, y - node["y"]) + _HEAD_START) % math.tau for node in like.nodes}
    return {i: angles[node["id"]] for i, node in enumerate(document.nodes) if node["id"] in angles}
