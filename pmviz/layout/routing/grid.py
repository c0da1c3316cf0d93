"""Finding what lies near a box, and whether a segment meets one."""

from collections.abc import Iterator
from itertools import product
from typing import Generic, TypeVar

from pmviz.geometry.shapes import XY, Box, box_around, grown

Item = TypeVar("Item")


class BoxIndex(Generic[Item]):
    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._cells: dict[tuple[int, int], list[Item]] = {}

    def add(self, box: Box, item: Item) -> None:
        for key in self._keys(box):
            self._cells.setdefault(key, []).append(item)

    def remove(self, box: Box, item: Item) -> None:
        for key in self._keys(box):
            self._cells[key].remove(item)

    def near(self, box: Box) -> list[Item]:
        """All that meets the box, and some more."""
        found: list[Item] = []
        for key in self._keys(box):
            found += self._cells.get(key, ())
        return list(dict.fromkeys(found)) if len(found) > 1 else found

    def _keys(self, box: Box) -> Iterator[tuple[int, int]]:
        (left, top, right, bottom), cell = box, self._cell
        return product(
            range(int(left // cell), int(right // cell) + 1), range(int(top // cell), int(bottom // cell) + 1)
        )


def around(centre: XY, size: XY, margin: float = 0) -> Box:
    return grown(box_around(centre, *size), margin)


def hull(a: XY, b: XY) -> Box:
    return min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])


def shared_area(a: Box, b: Box) -> float:
    if a[0] >= b[2] or b[0] >= a[2] or a[1] >= b[3] or b[1] >= a[3]:
        return 0
    return (min(a[2], b[2]) - max(a[0], b[0])) * (min(a[3], b[3]) - max(a[1], b[1]))


def meets(a: XY, b: XY, box: Box) -> bool:
    """Whether the segment passes through the inside of the box."""
    enter, leave = 0.0, 1.0
    for start, step, low, high in ((a[0], b[0] - a[0], box[0], box[2]), (a[1], b[1] - a[1], box[1], box[3])):
        if step:
            one, other = (low - start) / step, (high - start) / step
            enter, leave = max(enter, min(one, other)), min(leave, max(one, other))
        elif not low < start < high:
            return False
    return enter < leave - 1e-9
