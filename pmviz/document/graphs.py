"""Graph algorithms on nodes that are numbered from 0. None of them recurses, so a graph of any depth is safe."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

Arc = tuple[int, int]
"""An edge, as the numbers of its tail and its head."""

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def by_key(pairs: Iterable[tuple[_Key, _Value]]) -> dict[_Key, list[_Value]]:
    """The values that are paired with each key, in their order."""
    found: dict[_Key, list[_Value]] = {}
    for key, value in pairs:
        found.setdefault(key, []).append(value)
    return found


def successors(count: int, arcs: Iterable[Arc]) -> list[list[int]]:
    following: list[list[int]] = [[] for _ in range(count)]
    for tail, head in arcs:
        following[tail].append(head)
    return following


def predecessors(count: int, arcs: Iterable[Arc]) -> list[list[int]]:
    return successors(count, _turned(arcs))


def topological_order(count: int, arcs: Sequence[Arc]) -> list[int]:
    """The nodes, each after its predecessors. Those on or behind a cycle are missing."""
    following = successors(count, arcs)
    waiting = [0] * count
    for _, head in arcs:
        waiting[head] += 1
    order = [node for node in range(count) if not waiting[node]]
    for node in order:
        for head in following[node]:
            waiting[head] -= 1
            if not waiting[head]:
                order.append(head)
    return order


def depths(count: int, arcs: Sequence[Arc]) -> list[int]:
    """For each node of a graph without cycles, the number of arcs on the longest path to it."""
    following, depth = successors(count, arcs), [0] * count
    for node in topological_order(count, arcs):
        for head in following[node]:
            depth[head] = max(depth[head], depth[node] + 1)
    return depth


def find_cycle(count: int, arcs: Sequence[Arc]) -> list[int]:
    """The nodes of one cycle, in its direction. The list is empty if there is no cycle."""
    left = set(range(count)).difference(topological_order(count, arcs))
    if not left:
        return []
    before = {head: tail for tail, head in arcs if tail in left}
    walked: dict[int, int] = {}
    node = min(left)
    while node not in walked:
        walked[node] = len(walked)
        node = before[node]
    return [node, *reversed(list(walked)[walked[node] + 1 :])]


def depth_first(following: Sequence[Sequence[int]], roots: Iterable[int]) -> list[list[int]]:
    """For each root that is still unvisited, the nodes it reaches, in the order that the search leaves them."""
    seen = [False] * len(following)
    trees = []
    for root in roots:
        if seen[root]:
            continue
        seen[root] = True
        finished = []
        path = [(root, iter(following[root]))]
        while path:
            for head in path[-1][1]:
                if not seen[head]:
                    seen[head] = True
                    path.append((head, iter(following[head])))
                    break
            else:
                finished.append(path.pop()[0])
        trees.append(finished)
    return trees


def postorder(count: int, arcs: Iterable[Arc], roots: Iterable[int]) -> list[int]:
    """The nodes that the roots reach, in the order that a depth-first search leaves them."""
    return [node for tree in depth_first(successors(count, arcs), roots) for node in tree]


def strong_components(count: int, arcs: Sequence[Arc]) -> list[int]:
    """The number of each node's strongly connected component. No arc leads to a lower number."""
    return _numbered(count, depth_first(predecessors(count, arcs), reversed(postorder(count, arcs, range(count)))))


def weak_components(count: int, arcs: Sequence[Arc]) -> list[int]:
    """Each node's connected component, numbered in the order of their first nodes."""
    return _numbered(count, depth_first(successors(count, [*arcs, *_turned(arcs)]), range(count)))


def positions(order: Sequence[int]) -> list[int]:
    """The inverse of a permutation of the nodes: for each node, where it stands in the order."""
    position = [0] * len(order)
    for i, node in enumerate(order):
        position[node] = i
    return position


def _turned(arcs: Iterable[Arc]) -> list[Arc]:
    return [(head, tail) for tail, head in arcs]


def _numbered(count: int, groups: list[list[int]]) -> list[int]:
    number = [0] * count
    for i, group in enumerate(groups):
        for node in group:
            number[node] = i
    return number
