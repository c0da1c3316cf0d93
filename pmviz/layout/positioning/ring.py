"""The nodes on a circle (Montana, Resinas and Villa-Uriol, figure 2b).

Needs: only sizes. A ring has no layers.
Gives: an order with few crossings, that starts at the top and has most of the flow going clockwise.
"""

import math
from itertools import accumulate

from pmviz.document.geometry import XY, box_around, box_of_boxes, node_box
from pmviz.document.graphs import Arc, depth_first, positions, successors
from pmviz.document.model import Document, edge_ends
from pmviz.document.stages import record_of
from pmviz.layout.frame import Frame
from pmviz.layout.options import Options
from pmviz.layout.ordering.ring_order import ring_order
from pmviz.layout.room import CAPTION_GAP, Room
from pmviz.layout.weights import frequencies, importance

_AREA_FOR_A_LABEL = 9.0
"""The disc has this many times the area of the labels that must find a spot in it."""


def place_on_ring(document: Document, options: Options) -> XY:
    """Gives the size of the drawing."""
    if not document.nodes:
        return 0, 0
    ends = edge_ends(document)
    room = Room(document, ends, Frame("TB"))
    order = _order(document, ends, options)
    gap = options.node_gap + max((width for width, _ in room.labels), default=0)
    reaches = [(max(math.hypot(*room.nodes[n]), room.captions[n][0]) + gap) / 2 for n in order]
    label_area = sum(width * height for width, height in room.labels)
    radius = max(sum(reaches) / math.pi, 2 * max(reaches), math.sqrt(_AREA_FOR_A_LABEL * label_area / math.pi))
    while sum(halves := [math.asin(reach / radius) for reach in reaches]) > math.pi:
        radius *= 1.02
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
            beyond = (
                taken + depth_of(room.captions[node], out)
                if loops
                else _clear_of(room.nodes[node], room.captions[node], out)
            )
            spot = _along(out, radius + beyond + CAPTION_GAP)
            item["label_at"] = list(spot)
            boxes.append(box_around(spot, *room.captions[node]))

    left, top, right, bottom = box_of_boxes(boxes)
    for item in document.nodes:
        item["x"], item["y"] = round(item["x"] - left, 2), round(item["y"] - top, 2)
        if "label_at" in item:
            item["label_at"] = [round(item["label_at"][0] - left, 2), round(item["label_at"][1] - top, 2)]
    return right - left, bottom - top


def depth_of(size: XY, direction: XY) -> float:
    """How far a box reaches from its centre in a direction."""
    return (size[0] * abs(direction[0]) + size[1] * abs(direction[1])) / 2


def ring_centre(document: Document) -> XY:
    """The centre of the circle through three nodes that are far apart, or the mean where they do not span one."""
    points = [(node["x"], node["y"]) for node in document.nodes]
    a = points[0]
    b = max(points, key=lambda point: math.dist(a, point))

    def turn(point: XY) -> float:
        return 2 * ((b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]))

    c = max(points, key=lambda point: abs(turn(point)))
    if abs(turn(c)) < 100:
        return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
    to_b, to_c = math.dist(a, b) ** 2, math.dist(a, c) ** 2
    return (
        a[0] + ((c[1] - a[1]) * to_b - (b[1] - a[1]) * to_c) / turn(c),
        a[1] + ((b[0] - a[0]) * to_c - (c[0] - a[0]) * to_b) / turn(c),
    )


def _clear_of(size: XY, other: XY, direction: XY) -> float:
    """How far one box must move from the centre of another until they no longer meet."""
    return min((size[axis] + other[axis]) / 2 / max(abs(direction[axis]), 1e-9) for axis in (0, 1))


def _along(direction: XY, distance: float) -> XY:
    return direction[0] * distance, direction[1] * distance


def _order(document: Document, ends: list[Arc], options: Options) -> list[int]:
    count, counts = len(document.nodes), frequencies(document)
    edges = sorted((i for i, (a, b) in enumerate(ends) if a != b), key=lambda i: -counts[i])
    arcs, weights = [ends[i] for i in edges], importance(document)
    roots = [i for i, node in enumerate(document.nodes) if node.get("initial") or node.get("kind") == "start"]
    both_ways = successors(count, [*arcs, *((b, a) for a, b in arcs)])
    start = [node for tree in depth_first(both_ways, [*roots, *range(count)]) for node in reversed(tree)]
    old = _old_angles(document, options.like)
    new = [node for node in start if node not in old]
    order = ring_order(
        [*sorted(old, key=old.__getitem__), *new], arcs, [round(10 * weights[i]) for i in edges], new, options.seed
    )
    if not old:
        place = positions(order)
        if (
            sum(counts[i] * (1 if (place[ends[i][1]] - place[ends[i][0]]) % count <= count / 2 else -1) for i in edges)
            < 0
        ):
            order.reverse()
    top = order.index(min(old, key=old.__getitem__) if old else start[0])
    order = order[top:] + order[:top]
    # A start with one edge crosses nothing on either side of its activity, and belongs before it.
    if not old and roots and both_ways[order[0]] == [order[-1]]:
        order = [order[0], order[-1], *order[1:-1]]
    return order


def _old_angles(document: Document, like: Document | None) -> dict[int, float]:
    """Clockwise from the top, for the nodes that an older ring has."""
    if like is None or not like.nodes or record_of(like, "position").get("method") != "ring":
        return {}
    x, y = ring_centre(like)
    angles = {node["id"]: (math.atan2(node["x"] - x, y - node["y"]) + 0.001) % math.tau for node in like.nodes}
    return {i: angles[node["id"]] for i, node in enumerate(document.nodes) if node["id"] in angles}
