"""Exact statistics of durations, in memory that does not grow with the log.

The chunks' durations are merged. Once a key has many, they are only counted into a histogram, which tells roughly where
the median lies. A second pass over the log then fetches the few durations that lie there.
"""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from itertools import accumulate
from typing import Self, TypeVar

import numpy

from pmviz.document.model import Times
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, summable
from pmviz.log.event_log import EventLog
from pmviz.log.times import time_figures

_MOST_KEPT = 8192  # durations of one key, which take as much memory as its histogram
_FEW = 64  # durations, which Python sorts and sums in less time than it takes to call numpy
# A histogram has 64 buckets for each doubling, up to 2^64 ms, on both sides of zero.
_BUCKETS_EACH_WAY = 64 * 65

Key = TypeVar("Key", bound=Hashable)


def figures_by_key(cases: Cases, durations_in: Callable[[EventLog, Mask], dict[Key, Numbers]]) -> dict[Key, Times]:
    """The figures of each key's durations over all chunks. A key that has no durations is left out."""

    def first_pass(log: EventLog, chosen: Mask) -> dict[Key, _Durations]:
        return {key: _Durations(values) for key, values in durations_in(log, chosen).items() if len(values)}

    found = cases.fold(first_pass)
    buckets = {key: each.middle_buckets() for key, each in found.items() if each.histogram is not None}

    def second_pass(log: EventLog, chosen: Mask) -> dict[Key, dict[int, int]]:
        wanted = (item for item in durations_in(log, chosen).items() if item[0] in buckets)
        return {key: _counts_within(values, *buckets[key]) for key, values in wanted}

    middles = cases.fold(second_pass) if buckets else {}
    return {key: each.figures(middles[key]) if key in buckets else figures_of(each.kept) for key, each in found.items()}


def figures_of(durations: Numbers) -> Times:
    """The figures of durations that are all at hand. There must be at least one."""
    count = len(durations)
    if count <= _FEW:
        ranked = sorted(durations.tolist())
        return time_figures(count, sum(ranked), ranked)
    # numpy parts an array at one place several times faster than at two.
    parted = numpy.partition(durations, count // 2)
    lower, upper = parted[: (count + 1) // 2], parted[count // 2 :]
    ranked = list(map(int, (lower.min(), lower.max(), upper[0], upper.max())))
    return time_figures(count, int(summable(durations).sum()), ranked)


class _Durations:
    """The durations of one key. Either all of them are `kept`, or none is and they are in the `histogram`."""

    def __init__(self, durations: Numbers) -> None:
        self.kept = durations
        self.histogram: Numbers | None = None
        self._total = 0
        self._extremes: list[int] = []

    def __iadd__(self, other: "_Durations") -> Self:
        self.kept = numpy.concatenate([self.kept, other.kept])
        if other.histogram is not None:
            self._add(other.histogram, other._total, other._extremes)
        if len(self.kept) > (_MOST_KEPT if self.histogram is None else 0):
            histogram = numpy.bincount(_buckets(self.kept), minlength=2 * _BUCKETS_EACH_WAY + 1)
            self._add(histogram, int(summable(self.kept).sum()), [int(self.kept.min()), int(self.kept.max())])
            self.kept = self.kept[:0].copy()
        return self

    def middle_buckets(self) -> tuple[int, int]:
        """The buckets of the two middle durations, which are the same one if the count is odd."""
        assert self.histogram is not None
        reached = numpy.cumsum(self.histogram).tolist()
        return bisect_right(reached, (reached[-1] - 1) // 2), bisect_right(reached, reached[-1] // 2)

    def figures(self, middle: dict[int, int]) -> Times:
        """`middle` counts each duration that lies in the middle buckets."""
        assert self.histogram is not None
        count, below = int(self.histogram.sum()), int(self.histogram[: self.middle_buckets()[0]].sum())
        values = sorted(middle)
        reached = list(accumulate(middle[value] for value in values))
        low, high = (values[bisect_right(reached, rank - below)] for rank in ((count - 1) // 2, count // 2))
        return time_figures(count, self._total, [self._extremes[0], low, high, self._extremes[1]])

    def _add(self, histogram: Numbers, total: int, extremes: list[int]) -> None:
        self.histogram = histogram if self.histogram is None else self.histogram + histogram
        self._total += total
        self._extremes = [min(self._extremes + extremes), max(self._extremes + extremes)]


def _buckets(durations: Numbers) -> Numbers:
    """Buckets rise with the duration. A float's exponent and the first six bits of its fraction number them."""
    leading_bits = numpy.abs(durations).astype(numpy.float32).view(numpy.int32) >> 17
    bits_of_a_half = 126 << 6
    buckets: Numbers = _BUCKETS_EACH_WAY + numpy.sign(durations) * (leading_bits - bits_of_a_half)
    return buckets


def _counts_within(durations: Numbers, first: int, last: int) -> dict[int, int]:
    buckets = _buckets(durations)
    values, counts = numpy.unique(durations[(buckets >= first) & (buckets <= last)], return_counts=True)
    return dict(zip(values.tolist(), counts.tolist(), strict=True))
