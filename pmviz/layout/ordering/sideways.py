"""A quick estimate of what an order will look like across the flow, to choose between orders."""

import math
from functools import partial
from itertools import pairwise

from pmviz.layout.common.frames import with_straight_walls
from pmviz.layout.common.layered import Layered
from pmviz.layout.common.object_types import worth
from pmviz.layout.common.relaxation import least_squares
from pmviz.layout.common.room import Extents, Gaps, separation
from pmviz.layout.options import DEFAULTS
from pmviz.layout.ordering.board import Board
from pmviz.layout.ordering.problem import OrderProblem
from pmviz.layout.ordering.sketch import BoardSketch, SketchPrices

# Pixels from one layer to the next with the defaults: a box of one line, and the gap.
_LAYER_PITCH = 84.0
# The estimate runs after every round and only has to rank them, so this many passes of least squares are enough.
_PASSES = 12

# A sketch's prices are in crossings. A long edge pays this for running far aside, since it then bends at both ends.
_BEND = 0.7
# Each edge pays this when the drawing's area becomes e times as large.
_AREA = 0.04
# `order` values the spread of the types this many times higher than `position` does, which cannot mend a wrong order.
_SPREAD_FACTOR = 1.5
# A unit of spread is also worth this times α of all crossings. Among hundreds, a few more matter less than the lanes.
_SPREAD_BY_CROSSINGS = 1.0


def rough_coordinates(graph: Layered, widths: list[float], importance: list[float]) -> list[float]:
    halves = [width / 2 for width in widths] + [0.0] * (graph.size - len(widths))
    extents, gaps = Extents(halves, halves, [], []), Gaps.of(DEFAULTS["node_gap"])
    return least_squares(graph, partial(separation, graph, extents, gaps), importance, _PASSES)


def sketch_of(board: Board, problem: OrderProblem, alpha: float, crossing: float, all_crossings: float) -> BoardSketch:
    """Sets up the sketch of a graph with object types. `crossing` is the board's cost of one crossing."""
    edges = len(problem.graph.chains)
    pixels = worth(alpha, problem.graph.segment_count)
    pixel = problem.span_price * crossing / _LAYER_PITCH
    spread = _SPREAD_FACTOR * pixel * pixels + _SPREAD_BY_CROSSINGS * alpha * all_crossings
    prices = SketchPrices(_LAYER_PITCH, _BEND * crossing, _AREA * crossing * edges, spread, pixels)
    gaps = Gaps.of(DEFAULTS["node_gap"])
    widths = [width + gaps.between_nodes for width in problem.widths]
    return BoardSketch(board, problem.types, problem.places_elsewhere, widths, gaps.between_edges, prices)


def sideways_lengths(graph: Layered, x: list[float]) -> list[float]:
    """Estimates for each chain by how many layers' height it is longer than its span."""
    lengths = []
    for chain in graph.chains:
        along = [x[vertex] for vertex in chain]
        aside = 2 * (max(along) - min(along)) - abs(along[0] - along[-1])
        lengths.append(math.hypot(aside / _LAYER_PITCH, len(chain) - 1) - (len(chain) - 1))
    return lengths


def least_width(graph: Layered, widths: list[float]) -> float:
    """Gives the width of the rows when they are packed tight between straight walls."""
    halves = [width / 2 for width in widths] + [0.0] * (graph.size - len(widths))
    extents, gaps = Extents(halves, halves, [], []), Gaps.of(DEFAULTS["node_gap"])
    rules = [(a, b, separation(graph, extents, gaps, a, b)) for row in graph.rows for a, b in pairwise(row)]
    xs = with_straight_walls(graph, rules, [0.0] * graph.size)
    spans = [(x - half, x + half) for x, half in zip(xs, halves, strict=True)]
    return max(right for _, right in spans) - min(left for left, _ in spans)
