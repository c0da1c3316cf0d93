"""Where orthogonal edges that have an end in common meet or part, and where lines only cross."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pmviz.document.model import Document, Edge, edge_ends, traits_of
from pmviz.geometry.shapes import XY


def junctions(document: Document) -> list[XY]:
    """The points at which edges with a common source part, or edges with a common target merge."""
    fans: defaultdict[tuple[str, str], list[Edge]] = defaultdict(list)
    for edge in document.edges:
        if edge["route"]["type"] == "polyline":
            fans["out", edge["source"]].append(edge)
            fans["in", edge["target"]].append(edge)
    return sorted({point for fan in fans.values() if len(fan) > 1 for point in _forks(fan)})


def crossings(
    document: Document, widths: Sequence[float], axis: int, dots: set[XY]
) -> Iterator[tuple[XY, float, float]]:
    """Each spot where two lines cross, with the width of the line that is constant on `axis`, and that of the other.

    The spots in `dots` are junctions, and are left out.
    """
    stretches: defaultdict[tuple[int, float], list[XY]] = defaultdict(list)
    widest: defaultdict[tuple[int, float], float] = defaultdict(float)
    for edge, width in zip(document.edges, widths, strict=True):
        for line, stretch in _stretches(edge) if edge["route"]["type"] == "polyline" else ():
            stretches[line].append(stretch)
            widest[line] = max(widest[line], width)
    joined = {line: _joined(found) for line, found in sorted(stretches.items())}
    levels = [level for own, level in joined if own != axis]
    for (own, at), uprights in joined.items():
        for start, end in uprights if own == axis else ():
            for level in levels[bisect_right(levels, start) : bisect_left(levels, end)]:
                spot = (at, level) if axis == 0 else (level, at)
                if _arms(joined[1 - axis, level], at) == 2 and spot not in dots:
                    yield spot, widest[axis, at], widest[1 - axis, level]


def _forks(fan: list[Edge]) -> list[XY]:
    """The corners of edges with a common end from which lines lead in three directions or more."""
    stretches: defaultdict[tuple[int, float], list[XY]] = defaultdict(list)
    for edge in fan:
        for line, stretch in _stretches(edge):
            stretches[line].append(stretch)
    joined = {line: _joined(found) for line, found in stretches.items()}
    corners = {(x, y) for edge in fan for x, y in edge["route"]["points"][1:-1]}
    return [(x, y) for x, y in corners if _arms(joined.get((0, x), []), y) + _arms(joined.get((1, y), []), x) > 2]


def _stretches(edge: Edge) -> Iterator[tuple[tuple[int, float], XY]]:
    """Each vertical or horizontal segment, as its line (the constant axis and its value) and its range along that."""
    for a, b in pairwise(edge["route"]["points"]):
        for axis in (0, 1):
            if a[axis] == b[axis]:
                yield (axis, a[axis]), (min(a[1 - axis], b[1 - axis]), max(a[1 - axis], b[1 - axis]))


def _arms(stretches: list[XY], at: float) -> int:
    """In how many directions, from 0 to 2, the sorted ranges on a line lead away from a spot on it."""
    i = bisect_right(stretches, at, key=lambda stretch: stretch[0]) - 1
    return (stretches[i][0] < at) + (at < stretches[i][1]) if i >= 0 and at <= stretches[i][1] else 0


def _joined(stretches: list[XY]) -> list[XY]:
    """The ranges in order, with those that touch or overlap made one."""
    joined: list[XY] = []
    for start, end in sorted(stretches):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined


def shared_ends(document: Document) -> list[frozenset[int]]:
    """For each edge, the keys of the ends at which it may share a line. Two edges may if they have a key in common.

    In a workflow they need the same source or the same target. BPMN's flows may also go in and out at one corner.
    """
    traits, ends = traits_of(document), edge_ends(document)
    if traits.shares_ports:
        return list(map(frozenset, ends))
    return [frozenset((source, -1 - target) if traits.merges_edges else ()) for source, target in ends]
