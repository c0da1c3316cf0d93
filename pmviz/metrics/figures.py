"""The figures that are measured, and those of them that follow from bends and from the direction of the flow."""

import math
from collections.abc import Iterator
from itertools import compress, pairwise
from typing import TypedDict

from pmviz.document.bpmn import solid_nodes
from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Node, direction_of, edge_ends
from pmviz.document.notations import rules_of
from pmviz.document.stages import stage_records
from pmviz.geometry.shapes import XY

_LEAST_BEND = math.radians(2)  # A smaller turn is not seen as a bend.
_STRAIGHT_STRETCH = 6  # A segment that is this many times as long as both its neighbours parts two curves.


class Figures(TypedDict):
    """The figures in the order in which they are reported. docs/metrics.md defines each.

    The quality figures are measured on the routes, without stroke widths and arrowheads. Each piece of a Bézier curve
    counts as eight straight segments. Three edges through one point make three crossings, and joining or leaving a
    shared stretch makes none.
    """

    nodes: int
    edges: int
    layers: int
    dummies: int
    reversed_edges: int
    width: float
    height: float
    crossings: int
    edge_length: float
    bends: int
    flow_consistency: float
    aspect_ratio: float
    type_variance: float
    node_overlaps: int
    edges_through_nodes: int
    edge_overlaps: int
    label_overlaps: int
    merged: int
    heads_hidden: int
    grazing: int
    labels_unclear: int


NAMES = tuple(Figures.__annotations__)


def count_bends(line: list[XY], curved: bool) -> int:
    """Counts the corners of a polyline, or the stretches of a flattened curve that turn one way."""
    headings = [math.atan2(y1 - y0, x1 - x0) for (x0, y0), (x1, y1) in pairwise(line)]
    turns = [math.remainder(after - before, math.tau) for before, after in pairwise(headings)]
    return sum(abs(angle) >= _LEAST_BEND for angle in (_curves(line, turns) if curved else turns))


def _curves(line: list[XY], turns: list[float]) -> Iterator[float]:
    """The whole angle of each curve. Turn i lies between the segments i and i + 1."""
    lengths = [math.dist(start, end) for start, end in pairwise(line)]
    angle = 0.0
    for i, turn in enumerate(turns):
        after_straight = i > 0 and lengths[i] > _STRAIGHT_STRETCH * max(lengths[i - 1], lengths[i + 1])
        if after_straight or turn * angle < 0:
            yield angle
            angle = 0.0
        angle += turn
    yield angle


def flow_consistency(document: Document) -> float:
    """The share of edges, loops aside, whose target lies further along the flow than their source."""
    along = [_along_and_across(document, node)[0] for node in document.nodes]
    if stage_records(document).get("position", {}).get("folds"):
        # The flow goes round the turns of a folded drawing.
        along = [node.get("layer", level) for node, level in zip(document.nodes, along, strict=True)]
    ends = compress(edge_ends(document), map(rules_of(document).is_step, document.edges))
    forward = [along[target] > along[source] for source, target in ends if source != target]
    return sum(forward) / len(forward) if forward else 1.0


def type_variance(document: Document) -> float:
    """The mean squared distance, across the flow, of a place from the mean of its object type."""
    places = (node for node in document.nodes if node.get("kind") == "place" and "object_type" in node)
    by_type = by_key((node["object_type"], _along_and_across(document, node)[1]) for node in places)
    squares = []
    for positions in by_type.values():
        mean = math.fsum(positions) / len(positions)
        squares += [(position - mean) ** 2 for position in positions]
    return math.fsum(squares) / len(squares) if squares else 0.0


def count_layers(document: Document) -> int:
    """Another program's drawing may have no `layer`. Then nodes that are level with each other make a layer."""
    if all("layer" in node for node in document.nodes):
        return len({node["layer"] for node in document.nodes})
    return len({round(_along_and_across(document, node)[0]) for node in solid_nodes(document)})


def _along_and_across(document: Document, node: Node) -> tuple[float, float]:
    x, y = node["x"], node["y"]
    return {"TB": (y, x), "BT": (-y, x), "LR": (x, y), "RL": (-x, y)}[direction_of(document)]
