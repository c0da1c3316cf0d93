"""Finds the conditions on one or two attributes under which cases take much longer.

Source: the rank-sum test of Mann and Whitney, with Bonferroni's correction for all the conditions that are tried.

The surest condition is taken first, and its effect is taken out of the durations before the next is looked for. So a
copy of an attribute, or one that only goes along with it, is not reported again.
"""

from collections.abc import Sequence
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy

from pmviz.findings.candidates import Candidate, is_large_enough, ranks_of
from pmviz.log.columns import Mask, Numbers

_LEVEL = 0.01  # the chance of any false driver among the single conditions, and the same among the pairs
_LEAST_FACTOR = 1.2  # by which the median must be longer
_MOST_IN_PAIRS = 80  # The surest conditions are paired. The correction counts all pairs, tried or not.
_MOST_TRIES = 8


class Driver(NamedTuple):
    conditions: list[str]
    """Among the cases that meet the others, if there are any, those that meet the last take longer."""
    time_at_stake: float
    """The time that these cases would save in all if they were as quick as those that they are compared with."""


def drivers(candidates: Sequence[Candidate], durations: Numbers) -> list[Driver]:
    """The drivers, the one with the most time at stake first."""
    found: list[Driver] = []
    if not candidates:
        return found
    search = _DriverSearch(candidates)
    # A few cases that hang for years should not decide the ranking.
    capped = numpy.minimum(durations, numpy.quantile(durations, 0.99))
    rest = durations.astype(float)
    for _ in range(_MOST_TRIES):
        for parts in search.significant(rest):
            among = parts[0].holds if len(parts) > 1 else numpy.ones(len(durations), bool)
            slow, others = among & parts[-1].holds, among & ~parts[-1].holds
            at_stake = float(slow.sum() * (capped[slow].mean() - capped[others].mean()))
            if all(_is_much_longer(each, slow, others) for each in (durations, rest)):
                break
        else:
            break
        found.append(Driver([part.condition for part in parts], at_stake))
        search.forget(parts)
        # The slow cases now have the durations of the others, in their own order.
        rest[slow] = numpy.quantile(rest[others], ranks_of(rest[slow]) / slow.sum() + 0.5, method="nearest")
    return sorted(found, key=lambda each: -each.time_at_stake)


def takes_longer(durations: Numbers, these: Mask) -> bool:
    """Whether these cases take much longer than the others, by a test that is made only once."""
    ranks = ranks_of(durations)
    is_sure = _z_scores(ranks[these].sum(), these.sum(), ranks) >= _least_z(1)
    return bool(is_sure) and _is_much_longer(durations, these, ~these)


def _is_much_longer(durations: Any, slow: Mask, others: Mask) -> bool:
    """The mean must not say the opposite of the median."""
    longer = numpy.median(durations[slow])
    is_longer = longer > 0 and longer >= _LEAST_FACTOR * numpy.median(durations[others])
    return bool(is_longer and durations[slow].mean() > durations[others].mean())


def _z_scores(sums: Any, sizes: Any, ranks: Any) -> Any:
    """By how many standard deviations the summed ranks of some groups lie above what chance gives them."""
    cases = len(ranks)
    variance = sizes * (cases - sizes) * (ranks @ ranks) / (cases * (cases - 1))
    return sums / numpy.sqrt(numpy.maximum(variance, 1e-9))


def _least_z(tries: float) -> float:
    return -NormalDist().inv_cdf(_LEVEL / max(tries, 1))


class _DriverSearch:
    def __init__(self, candidates: Sequence[Candidate]) -> None:
        self._open = list(candidates)
        self._least_single, self._least_pair = _least_z(len(candidates)), _least_z(len(candidates) ** 2 / 2)

    def forget(self, parts: Sequence[Candidate]) -> None:
        """Another limit on the same amount would only say the same again."""
        last = parts[-1]
        self._open = [c for c in self._open if c is not last and not (last.is_limit and c.attribute == last.attribute)]

    def significant(self, durations: Any) -> list[list[Candidate]]:
        """The conditions and pairs of them that pass their test, the surest first."""
        ranks = ranks_of(durations)
        scores = [float(_z_scores(ranks[each.holds].sum(), float(each.holds.sum()), ranks)) for each in self._open]
        ranked = sorted(zip(scores, self._open, strict=True), key=lambda item: -item[0])
        found = [(z**2 - self._least_single**2, [each]) for z, each in ranked if z >= self._least_single]
        found += self._pairs([each for _, each in ranked[:_MOST_IN_PAIRS]], ranks)
        return [parts for _, parts in sorted(found, key=lambda item: -item[0])]

    def _pairs(self, singles: list[Candidate], ranks: Any) -> list[tuple[float, list[Candidate]]]:
        """A pair counts only if each of its conditions makes a difference among the cases that meet the other."""
        if len(singles) < 2:
            return []
        holds = numpy.array([each.holds for each in singles], numpy.float64)
        sizes, sums = holds @ holds.T, (holds * ranks) @ holds.T
        scores = _z_scores(sums, sizes, ranks)
        # Row i and column j compare the cases that meet both with those that meet only i.
        own_sizes, own_sums = sizes.diagonal()[:, None], sums.diagonal()[:, None]
        variance = sizes * (own_sizes - sizes) / own_sizes * (ranks @ ranks) / len(ranks)
        within = (sums - own_sums * sizes / own_sizes) / numpy.sqrt(numpy.maximum(variance, 1e-9))
        counts = (within >= self._least_single) & is_large_enough(own_sizes - sizes, len(ranks))
        counts &= counts.T & (scores >= self._least_pair) & is_large_enough(sizes, len(ranks))
        return [
            (float(scores[i, j]) ** 2 - self._least_pair**2, [singles[i], singles[j]])
            for i, j in numpy.argwhere(counts).tolist()
            if singles[i].attribute != singles[j].attribute and (within[i, j], j) > (within[j, i], i)
        ]
