"""Finds the points in time at which the steps of a log's cases change.

Source: seeded binary segmentation (Kovács, Bühlmann, Li and Munk), with a likelihood ratio for each step.

The cases stand in the order of their starts. Each either has a step or lacks it, and a change is a point before and
after which the share that has some step differs by more than chance, and by enough to matter.
"""

import math
from collections import Counter
from itertools import pairwise
from typing import Any, NamedTuple

import numpy

from pmviz.log.columns import Mask, Numbers
from pmviz.log.event_log import EventLog

Feature = tuple[str | None, ...]
"""An activity, or a step from one activity to the next. None stands for the start or the end."""

_BLOCKS = 1000  # A change is looked for only between so many runs of cases.
_MOST_FEATURES = 400  # The rarer steps of a varied log cannot show a change that matters.
_LEAST_CASES, _LEAST_SHARE_OF_LOG = 50, 0.08  # between two changes. Anything shorter is an episode.
_SCALES = 4  # The windows are the whole stretch, and its halves, quarters and eighths.
# A step's ratio must pass 2 ln(this × the number of steps). Shuffled logs then have a change about once in fifty.
_CHANCES = 2500
_NOISE = 8  # Only what a step's ratio has above this helps to place a change, so that steps which stay add nothing.
# A share must move by so much. One that comes or goes altogether, which is tenfold, need only reach the second figure.
_LEAST_MOVE, _LEAST_NEW_SHARE, _TENFOLD = 0.12, 0.04, 10
_MOST_CHANGES = 12  # that are looked for, before the weak ones are dropped


class ChangePoint(NamedTuple):
    time: int
    """The start of the first case after the change."""
    strength: float


def whole_cases(log: EventLog, timed: Mask) -> Mask:
    """Those of the cases that the ends of the export have hardly cut short.

    A case that began earlier shows up within one wait of the first time. One that starts within a usual duration of
    the last time may be unfinished, or else is there only because it was quick.
    """
    starts, ends = log.case_starts, log.case_ends
    later = log.steps.after_a_wait(timed)
    waits = log.starts[log.steps.events[later]] - log.starts[log.steps.events[later - 1]]
    longest_waits = numpy.zeros(len(log), waits.dtype)
    numpy.maximum.at(longest_waits, numpy.searchsorted(log.steps.offsets, later, "right") - 1, waits)
    early = timed & (starts <= numpy.median(starts[timed]))
    first = starts[timed].min() + numpy.quantile(longest_waits[timed], 0.95)
    last = ends[timed].max() - numpy.quantile((ends - starts)[early], 0.95)
    whole: Mask = timed & (starts >= first) & (starts <= last)
    return whole


def features_of(trace: tuple[str, ...]) -> set[Feature]:
    return {*((activity,) for activity in trace), *pairwise([None, *trace, None])}


def can_have_changes(cases: Mask) -> bool:
    return bool(cases.sum() >= 2 * _LEAST_CASES)


def change_points(log: EventLog, cases: Mask) -> list[ChangePoint]:
    """The changes among these cases, which must have times, in order of time."""
    chosen = numpy.flatnonzero(cases)
    chosen = chosen[numpy.argsort(log.case_starts[chosen], kind="stable")]
    if not can_have_changes(cases):
        return []
    starts = log.case_starts[chosen]
    # Cases with one start stay together, since no time could part them.
    borders = numpy.unique([*numpy.searchsorted(starts, starts[:: len(starts) // _BLOCKS + 1]), len(starts)])
    scan = _StepShares(_running_counts(log, chosen, borders), borders)
    points = scan.pruned(scan.segmented())
    return [ChangePoint(int(starts[borders[point]]), strength) for point, strength in points]


def _running_counts(log: EventLog, chosen: Numbers, borders: Numbers) -> Any:
    """For each border and each feature, how many of the cases before the border have the feature."""
    variants = log.steps.variant_of[chosen]
    sizes = numpy.bincount(variants, minlength=len(log.steps.traces)).tolist()
    own = [features_of(trace) if size else set() for trace, size in zip(log.steps.traces, sizes, strict=True)]
    totals = Counter[Feature]()
    for features, size in zip(own, sizes, strict=True):
        totals.update(dict.fromkeys(features, size))
    varying = sorted(totals, key=lambda each: (abs(2 * totals[each] - len(chosen)), repr(each)))[:_MOST_FEATURES]
    columns = {each: i for i, each in enumerate(each for each in varying if 5 <= totals[each] <= len(chosen) - 5)}
    has = numpy.zeros((len(own), len(columns)), bool)
    for variant, features in enumerate(own):
        has[variant, [columns[each] for each in features if each in columns]] = True
    blocks = [has[variants[first:last]].sum(axis=0) for first, last in pairwise(borders.tolist())]
    return numpy.cumsum([numpy.zeros(len(columns)), *blocks], axis=0)


class _StepShares:
    """Compares the cases on the two sides of a point. Points and the ends of stretches are indexes of borders."""

    def __init__(self, counts: Any, borders: Numbers) -> None:
        self._counts, self._borders = counts, borders
        self._least = max(_LEAST_CASES, _LEAST_SHARE_OF_LOG * borders[-1])
        self._threshold = 2 * math.log(_CHANCES * max(counts.shape[1], 1))

    def segmented(self) -> list[int]:
        """Adds the strongest point of any stretch, again and again. The ends of the log are the first and the last."""
        points = [0, len(self._borders) - 1]
        found: dict[tuple[int, int], tuple[float, int]] = {}
        while len(points) < _MOST_CHANGES + 2:
            found = {ends: found.get(ends) or self._best_in_windows(*ends) for ends in pairwise(points)}
            strength, point = max(found.values())
            if not strength:
                break
            points = sorted([*points, point])
        return points

    def pruned(self, points: list[int]) -> list[tuple[int, float]]:
        """Moves each point to its best place between its neighbours, and drops those that are then too weak."""
        while True:
            strengths = []
            for i in range(1, len(points) - 1):
                strength, point = self._best(points[i - 1], points[i + 1])
                points[i] = point if strength else points[i]
                strengths.append(strength)
            found = list(zip(points[1:], strengths, strict=False))
            weak = [point for point, strength in found if not strength or self._is_an_echo(point, strength, found)]
            if not weak:
                return found
            points.remove(weak[0])

    def _is_an_echo(self, point: int, strength: float, found: list[tuple[int, float]]) -> bool:
        """Long cases straddle a change, so a strong one shows faintly among the cases that started near it."""
        near = (other for at, other in found if abs(self._borders[at] - self._borders[point]) < 2 * self._least)
        return max(near) > _TENFOLD * strength

    def _best_in_windows(self, first: int, last: int) -> tuple[float, int]:
        """Windows of each size overlap by half, so that a change which is soon undone has one to itself."""
        best = 0.0, first
        for scale in range(_SCALES):
            ends = numpy.linspace(first, last, 2 ** (scale + 1) + 1).round().astype(int).tolist()
            best = max(best, *map(self._best, ends, ends[2:]))
        return best

    def _best(self, first: int, last: int) -> tuple[float, int]:
        """The strength of the best point of a stretch, and the point. The strength is 0 if it is no change."""
        borders, counts = self._borders, self._counts
        points = numpy.arange(first + 1, last)
        points = points[numpy.minimum(borders[points] - borders[first], borders[last] - borders[points]) >= self._least]
        if not len(points) or not counts.shape[1]:
            return 0, first
        sizes = (borders[points] - borders[first])[:, None], (borders[last] - borders[points])[:, None]
        having = counts[points] - counts[first], counts[last] - counts[points]
        together = _log_likelihood(counts[last] - counts[first], borders[last] - borders[first])
        ratios = 2 * (_log_likelihood(having[0], sizes[0]) + _log_likelihood(having[1], sizes[1]) - together)
        strengths = numpy.maximum(ratios - _NOISE, 0).sum(axis=1)
        at = int(strengths.argmax())
        is_change = (ratios[at] >= self._threshold) & matters(
            having[0][at] / sizes[0][at], having[1][at] / sizes[1][at]
        )
        return (float(strengths[at]), int(points[at])) if is_change.any() else (0, first)


def matters(before: Any, after: Any) -> Any:
    """Whether a share has moved far enough to call it a change of the process."""
    low, high = numpy.minimum(before, after), numpy.maximum(before, after)
    comes_or_goes = (high >= _LEAST_NEW_SHARE) & (high >= _TENFOLD * low)
    return (high - low >= _LEAST_MOVE) | comes_or_goes


def _log_likelihood(having: Any, size: Any) -> Any:
    """That of so many cases having a step, if its chance is their share."""
    return sum(count * numpy.log(numpy.maximum(count, 1) / size) for count in (having, size - having))
