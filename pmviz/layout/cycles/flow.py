"""The least frequency that flows backward, by sifting (Brandenburg and Hanauer 2011).

Needs: any directed graph, with a weight on each arc.
Gives: a row in which only arcs on a cycle point backward, and no heavier ones than after a search or the greedy rule.
"""

from bisect import bisect_left
from collections.abc import Container
from itertools import accumulate

from pmviz.document.graphs import positions, strong_components
from pmviz.document.model import StageRecord
from pmviz.layout.cycles.dfs import search_order
from pmviz.layout.cycles.greedy import greedy_order
from pmviz.layout.cycles.problem import Digraph, backward_weight
from pmviz.layout.options import Options

# Sifting ends by itself when no node moves, so this number of passes only bounds the worst case.
_MOST_PASSES = 20


def flow(graph: Digraph, options: Options, record: StageRecord) -> list[int]:
    return flow_order(graph)


def flow_order(graph: Digraph) -> list[int]:
    component = strong_components(graph.size, graph.arcs)
    looping = [i for i, (tail, head) in enumerate(graph.arcs) if component[tail] == component[head]]
    if not looping:
        return sorted(range(graph.size), key=component.__getitem__)
    core = graph._replace(arcs=[graph.arcs[i] for i in looping], weights=[graph.weights[i] for i in looping])

    heavy_first = [graph.arcs[i] for i in sorted(range(len(graph.arcs)), key=lambda i: -graph.weights[i])]
    starts = [search_order(graph.size, heavy_first, graph.roots), greedy_order(core.size, core.arcs, core.weights)]
    if graph.onward is not None:
        starts.append(greedy_order(graph.size, graph.onward, [1] * len(graph.onward)))
    rows = [sorted(sifted(core, row, range(core.size)), key=component.__getitem__) for row in starts]
    return min(rows, key=lambda row: backward_weight(core, positions(row)))


def sifted(graph: Digraph, row: list[int], movers: Container[int]) -> list[int]:
    """Moves one node at a time to where the least weight points backward, until none gains."""
    # What it costs a node to stand after a neighbour and not before it.
    passing: list[dict[int, float]] = [{} for _ in row]
    for (tail, head), weight in zip(graph.arcs, graph.weights, strict=True):
        passing[tail][head] = passing[tail].get(head, 0) + weight
        passing[head][tail] = passing[head].get(tail, 0) - weight

    position = positions(row)
    for _ in range(_MOST_PASSES):
        moved = False
        for node in [node for node in row if passing[node] and node in movers]:
            neighbours = sorted(passing[node], key=position.__getitem__)
            costs = list(accumulate(map(passing[node].__getitem__, neighbours), initial=0.0))
            here = bisect_left(neighbours, position[node], key=position.__getitem__)
            best = min(range(len(costs)), key=lambda gap: (costs[gap], abs(gap - here)))
            if best == here:
                continue
            old, new = position[node], position[neighbours[best if best < here else best - 1]]
            row.insert(new, row.pop(old))
            for i in range(min(old, new), max(old, new) + 1):
                position[row[i]] = i
            moved = True
        if not moved:
            break
    return row
