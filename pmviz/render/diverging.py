"""The diverging scale of a comparison: which side a difference leans to, and how strongly it is painted."""

from bisect import bisect_right
from typing import NamedTuple

from pmviz.comparison.differences import Difference, Differences, differences, untested
from pmviz.document.model import Document, Edge, Node
from pmviz.document.sides import key_of
from pmviz.render.text.wording import one_line
from pmviz.text.widths import shortened
from pmviz.views.captions import side_captions, split_of

_SHARE_BOUNDS = (0.05, 0.15)  # They are fixed, so that a colour means the same in every picture of shares.
_COMMON = 0.05  # A step in a smaller share of a side's cases does not set the scale of times, since it strays far.
_ROUND_TIMES = [
    count * unit
    for unit, counts in (
        (0.001, (1, 3, 10, 30, 100, 300)),
        (1, (1, 2, 5, 10, 30)),
        (60, (1, 2, 5, 10, 30)),
        (3600, (1, 2, 4, 8, 12)),
        (86_400, (1, 2, 5, 10, 20, 50, 100, 200, 500)),
    )
    for count in counts
]
_LONGEST_NAME = 220.0  # px at a size of 12, so that both fit on a line of the legend
_LONGEST_CAPTION = 560.0  # px at that size, for a condition in words, which may have a line of its own


class Lean(NamedTuple):
    """Which way a difference goes, and how far."""

    side: int
    """The side with the larger figure."""
    step: int
    """0, 1 or 2, for a small, a middling or a large difference."""


class DivergingScale(NamedTuple):
    """The differences of one comparison under one measure, and the three steps in which they are painted."""

    names: list[str]
    found: Differences
    bounds: tuple[float, float]
    """The differences at which the second and the third step begin."""
    is_fixed: bool = False

    def difference(self, item: Node | Edge) -> Difference:
        return self.found.of.get(key_of(item)) or untested(item, self.found.measure, self.found.totals)

    def lean(self, difference: Difference) -> Lean | None:
        """The side and the step of a difference, or None if it is zero, unknown, or found not to be significant."""
        if not difference.gap or difference.significant is False:
            return None
        return Lean(int(difference.gap > 0), bisect_right(self.bounds, round(abs(difference.gap), 9)))


def scale_for(document: Document, measure: str, top: float | None = None) -> DivergingScale:
    """`top` is the difference from which on the colour is the darkest, if the user has fixed that."""
    found = differences(document, measure)
    if top:
        return DivergingScale(side_names(document), found, (round(top / 3, 9), round(top, 9)), is_fixed=True)
    return DivergingScale(side_names(document), found, _time_bounds(found) if found.timed else _SHARE_BOUNDS)


def side_names(document: Document) -> list[str]:
    """The names of the two sides, cut to fit a line of the legend."""
    room = _LONGEST_CAPTION if split_of(document) else _LONGEST_NAME
    return [shortened(one_line(name), room, 12) for name in side_captions(document)]


def _time_bounds(found: Differences) -> tuple[float, float]:
    """The bounds of the steps: round times near an eighth and a half of the largest difference that is painted."""
    differing = [each for each in found.of.values() if each.gap]
    painted = [each for each in differing if each.significant is not False] or differing
    common = [each for each in painted if min(share or 0 for share in each.shares) >= _COMMON] or painted
    largest = max((abs(each.gap or 0) for each in common), default=3600)
    upper = max(bisect_right(_ROUND_TIMES, largest * 0.6) - 1, 2)
    return _ROUND_TIMES[upper - 2], _ROUND_TIMES[upper]
