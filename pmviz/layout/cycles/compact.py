"""The method `flow`, except that rare edges may be reversed too where that gives a dense map fewer layers.

Source: pmviz's own rule, on top of the sifting of Brandenburg and Hanauer (2011).
Needs: any directed graph, with a weight on each arc.
Gives: a row whose layers need few dummies. The heavier an arc, the surer it points as in `flow`.
"""

from pmviz.document.graphs import positions
from pmviz.document.model import StageRecord
from pmviz.layout.cycles.flow import flow_order
from pmviz.layout.cycles.problem import Digraph
from pmviz.layout.options import Options

# The mean edge may span this many layers. Each is a dummy, and the time of all later stages grows with their number.
_LONGEST_MEAN_SPAN = 13
# Edges below a threshold of weight may be reversed. Each try raises that by this factor, so two tries about double it.
_THRESHOLD_STEP = 1.4
# In a chain that is cut into columns, it may span only this many. One more column reverses only a few edges.
_MEAN_SPAN_IN_COLUMNS = 7
# Each try makes the columns of a long chain shorter by this factor.
_COLUMN_STEP = 0.9


def compact(graph: Digraph, options: Options, record: StageRecord) -> list[int]:
    row = flow_order(graph)
    position = positions(row)
    earlier: list[list[tuple[int, float]]] = [[] for _ in row]
    for (tail, head), weight in zip(graph.arcs, graph.weights, strict=True):
        earlier[max(tail, head, key=position.__getitem__)].append((min(tail, head, key=position.__getitem__), weight))
    entered, left = {head for _, head in graph.arcs}, {tail for tail, _ in graph.arcs}

    threshold = min(graph.weights, default=0)
    level = unchanged = _levels(row, earlier, threshold)
    while _mean_span(graph, level) > _LONGEST_MEAN_SPAN:
        heavier = [weight for weight in graph.weights if weight > _THRESHOLD_STEP * threshold]
        if not heavier:
            level = _in_columns(graph, unchanged)
            break
        threshold = min(heavier)
        level = _levels(row, earlier, threshold)
    return sorted(row, key=lambda node: (node in entered, node not in left, level[node]))


def _mean_span(graph: Digraph, level: list[int]) -> float:
    return sum(abs(level[tail] - level[head]) for tail, head in graph.arcs) / max(len(graph.arcs), 1)


def _in_columns(graph: Digraph, level: list[int]) -> list[int]:
    """Cuts the levels into the fewest columns that are short enough. The arcs across a cut then point backward.

    This is for a long chain that cases enter and leave anywhere. No rare edge makes that tall, so none can shorten it.
    """
    height = max(level) + 1
    while _mean_span(graph, wrapped := [each % height for each in level]) > _MEAN_SPAN_IN_COLUMNS:
        height = int(height * _COLUMN_STEP)
    return wrapped


def _levels(row: list[int], earlier: list[list[tuple[int, float]]], threshold: float) -> list[int]:
    """Puts each node below its heavy predecessors, on the free level nearest to the median of all its predecessors."""
    level = [0] * len(row)
    for node in row:
        taken = sorted(level[other] for other, _ in earlier[node])
        top = max((level[other] + 1 for other, weight in earlier[node] if weight >= threshold), default=0)
        level[node] = max(top, taken[len(taken) // 2] if taken else 0)
        while level[node] in taken:
            level[node] += 1
    return level
