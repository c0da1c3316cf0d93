"""Which vertex should stand left of which: by object type, or as in an older drawing."""

from itertools import pairwise

from pmviz.document.graphs import successors
from pmviz.layout.common.layered import Layered
from pmviz.layout.ordering.problem import NO_TYPE

NO_KEY = -1
# A new vertex is put this many pixels from the neighbour that it is reached from, so that it sorts right after it.
_BESIDE = 0.01


def type_keys(graph: Layered, types: list[int], *, given: bool) -> list[int]:
    """Gives each node the rank of its object type: in the `given` order, or by where the type's places now stand."""
    shares: dict[int, list[float]] = {}
    for row in graph.rows:
        for place, vertex in enumerate(row):
            if vertex < len(types) and types[vertex] != NO_TYPE:
                shares.setdefault(types[vertex], []).append((place + 0.5) / len(row))
    order = sorted(shares, key=lambda number: number if given else sum(shares[number]) / len(shares[number]))
    rank = {number: i for i, number in enumerate(order)}
    return [rank.get(number, NO_KEY) for number in types]


def old_keys(old_x: list[float | None]) -> list[int]:
    rank = {x: i for i, x in enumerate(sorted({x for x in old_x if x is not None}))}
    return [NO_KEY if x is None else rank[x] for x in old_x]


def in_old_order(graph: Layered, old_x: list[float | None]) -> Layered:
    x = old_places(graph, old_x)
    return graph._replace(rows=[sorted(row, key=x.__getitem__) for row in graph.rows])


def old_places(graph: Layered, old_x: list[float | None]) -> list[float]:
    """Gives each vertex's old x. A new vertex goes beside the nearest old one in the graph, or else to the far left."""
    neighbours = successors(graph.size, (arc for c in graph.chains for a, b in pairwise(c) for arc in ((a, b), (b, a))))
    x = {vertex: place for vertex, place in enumerate(old_x) if place is not None}
    reached = list(x)
    for vertex in reached:
        for other in neighbours[vertex]:
            if other not in x:
                x[other] = x[vertex] + _BESIDE
                reached.append(other)
    return [x.get(vertex, 0.0) for vertex in range(graph.size)]
