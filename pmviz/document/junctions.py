"""Where orthogonal edges that have an end in common meet or part."""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise

from pmviz.document.geometry import XY
from pmviz.document.model import Document, Edge


def junctions(document: Document) -> list[XY]:
    fans: defaultdict[tuple[str, str], list[Edge]] = defaultdict(list)
    for edge in document.edges:
        if edge["route"]["type"] == "polyline":
            fans["out", edge["source"]].append(edge)
            fans["in", edge["target"]].append(edge)
    return sorted({point for fan in fans.values() if len(fan) > 1 for point in _forks(fan)})


def _forks(fan: list[Edge]) -> list[XY]:
    """The corners from which lines lead in three directions or more."""
    stretches: defaultdict[tuple[int, float], list[XY]] = defaultdict(list)
    for edge in fan:
        for a, b in pairwise(edge["route"]["points"]):
            for axis in (0, 1):
                if a[axis] == b[axis]:
                    stretches[axis, a[axis]].append((min(a[1 - axis], b[1 - axis]), max(a[1 - axis], b[1 - axis])))
    joined = {line: _joined(found) for line, found in stretches.items()}

    def arms(corner: XY, axis: int) -> int:
        lines, at = joined.get((axis, corner[axis]), []), corner[1 - axis]
        i = bisect_right(lines, at, key=lambda line: line[0]) - 1
        return (lines[i][0] < at) + (at < lines[i][1]) if i >= 0 and at <= lines[i][1] else 0

    corners = {(x, y) for edge in fan for x, y in edge["route"]["points"][1:-1]}
    return [corner for corner in corners if arms(corner, 0) + arms(corner, 1) > 2]


def _joined(stretches: list[XY]) -> list[XY]:
    joined: list[XY] = []
    for start, end in sorted(stretches):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined
