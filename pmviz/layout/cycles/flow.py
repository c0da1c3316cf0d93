"""The least frequency that flows backward, by sifting (Brandenburg and Hanauer 2011).

Needs: any directed graph, with a weight on each arc.
Gives: a row in which only arcs on a cycle point backward, and no heavier ones than after a search or the greedy rule.
A map that has its variants also starts from the order of its cases, and must read in the order in which things happen:
every activity then has an arc from an earlier one, even if a little more flows backward for it.
"""

from bisect import bisect_left
from collections.abc import Container
from heapq import heappop, heappush
from itertools import accumulate

from pmviz.document.graphs import positions, strong_components, successors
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
    if graph.usual_places is not None:
        starts.insert(0, sorted(range(graph.size), key=graph.usual_places.__getitem__))
    rows = [sifted(core, row, range(core.size)) for row in starts]
    if graph.usual_places is not None:
        entries = {head for tail, head in graph.arcs if component[tail] != component[head]}
        rows = [sifted(core, _reachable(core, row, entries), range(core.size), entries) for row in rows]
    rows = [sorted(row, key=component.__getitem__) for row in rows]
    return min(rows, key=lambda row: backward_weight(core, positions(row)))


def _reachable(graph: Digraph, row: list[int], entries: Container[int]) -> list[int]:
    """Puts off each node that is no entry until a node that leads to it has come."""
    position, following = positions(row), successors(graph.size, graph.arcs)
    waiting = [position[node] for node in row if node in entries]
    seen, reached = set(waiting), []
    while waiting:
        reached.append(row[heappop(waiting)])
        for place in {position[head] for head in following[reached[-1]]} - seen:
            seen.add(place)
            heappush(waiting, place)
    return reached + [node for node in row if position[node] not in seen]


def sifted(graph: Digraph, row: list[int], movers: Container[int], entries: Container[int] | None = None) -> list[int]:
    """Moves one node at a time to where the least weight points backward, until none gains.

    If `entries` are given, no move leaves any other node without an arc from an earlier one.
    """
    # What it costs a node to stand after a neighbour and not before it.
    passing: list[dict[int, float]] = [{} for _ in row]
    for (tail, head), weight in zip(graph.arcs, graph.weights, strict=True):
        passing[tail][head] = passing[tail].get(head, 0) + weight
        passing[head][tail] = passing[head].get(tail, 0) - weight

    position, preceding = positions(row), successors(graph.size, [(head, tail) for tail, head in graph.arcs])

    def needs(node: int, earlier: int) -> bool:
        """Whether `earlier` is the only node before this one that leads to it."""
        others = (position[tail] < position[node] for tail in preceding[node] if tail != earlier)
        return node not in (entries or ()) and earlier in preceding[node] and not any(others)

    def allowed_gaps(node: int, neighbours: list[int], here: int) -> range:
        first = 0
        if entries is not None and node not in entries:
            first = next((i + 1 for i in range(here) if neighbours[i] in preceding[node]), 0)
        last = next((i for i in range(here, len(neighbours)) if needs(neighbours[i], node)), len(neighbours))
        return range(first, last + 1)

    for _ in range(_MOST_PASSES):
        moved = False
        for node in [node for node in row if passing[node] and node in movers]:
            neighbours = sorted(passing[node], key=position.__getitem__)
            costs = list(accumulate(map(passing[node].__getitem__, neighbours), initial=0.0))
            here = bisect_left(neighbours, position[node], key=position.__getitem__)
            gaps = range(len(costs)) if entries is None else allowed_gaps(node, neighbours, here)
            best = min(gaps, key=lambda gap: (costs[gap], abs(gap - here)))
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
