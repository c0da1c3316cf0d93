"""Components side by side, and on further shelves once one row would be much too wide."""

import math
from collections.abc import Sequence

from pmviz.document.geometry import XY

_WIDEST_SINGLE_ROW = 1600.0
_FLATTEST_SINGLE_ROW = 4.0


def shelves(sizes: Sequence[XY], gap: float, aspect: float) -> list[list[int]]:
    """The components of each shelf, in their given order. `aspect` is the wanted ratio of across to along."""
    widths = [width + gap for width, _ in sizes]
    if sum(widths) <= max(_WIDEST_SINGLE_ROW, _FLATTEST_SINGLE_ROW * max(length for _, length in sizes)):
        return [list(range(len(sizes)))]
    area = sum((width + gap) * (length + gap) for width, length in sizes)
    limit = max(math.sqrt(area * aspect), *widths)
    filled: list[list[int]] = [[]]
    used = 0.0
    for i, width in enumerate(widths):
        if used + width > limit:
            filled.append([])
            used = 0
        filled[-1].append(i)
        used += width
    return filled
