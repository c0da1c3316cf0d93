"""Hides the rare edges of a map, and keeps each node on a path from start to end."""

import math
from collections.abc import Collection
from heapq import heapify, heappop, heappush

from pmviz.document.model import Edge, FilterRequest, Graph


def top_share(count: int, percent: float) -> int:
    return math.ceil(count * percent / 100 - 1e-9)


def frequent_paths(graph: Graph, request: FilterRequest, starts: Collection[str], ends: Collection[str]) -> list[Edge]:
    edges = graph["edges"]
    ranked = sorted(range(len(edges)), key=lambda i: -edges[i].get("frequency", 1))
    ranked = ranked[: top_share(len(edges), request.get("paths", 100))]
    kept = {i for i in ranked if edges[i].get("frequency", 1) >= request.get("min_frequency", 0)}
    _connect(edges, kept, starts, forward=True)
    _connect(edges, kept, ends, forward=False)
    return [edge for i, edge in enumerate(edges) if i in kept]


def _connect(edges: list[Edge], kept: set[int], roots: Collection[str], *, forward: bool) -> None:
    """Reaches out from the roots along kept edges, and where those end adds the most frequent that leads on."""
    onward: dict[str, list[tuple[bool, float, int, str]]] = {}
    for i, edge in enumerate(edges):
        near, far = (edge["source"], edge["target"]) if forward else (edge["target"], edge["source"])
        onward.setdefault(near, []).append((i not in kept, -edge.get("frequency", 1), i, far))
    reached = set(roots)
    queue = [step for root in roots for step in onward.get(root, ())]
    heapify(queue)
    while queue:
        _, _, i, node = heappop(queue)
        if node not in reached:
            reached.add(node)
            kept.add(i)
            for step in onward.get(node, ()):
                heappush(queue, step)
