"""The conditions on attributes that could drive how long a case takes.

An attribute can be a driver only if the case has it from its start. One that merely records how the case went, or when,
would always seem to be one, and is passed over.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy

from pmviz.formats.tables.headings import Heading
from pmviz.formats.times.reader import is_blank
from pmviz.formats.times.settling import kind_of
from pmviz.formats.unclear import Unclear
from pmviz.log.columns import Mask, Numbers, Texts
from pmviz.log.event_log import EventLog
from pmviz.messages import Silence, listening
from pmviz.query.case_values import attribute_texts, single_texts
from pmviz.query.open_log import OpenLog
from pmviz.query.spelling import spelled
from pmviz.query.values import ValueName, holds_numbers, numeric_value

LEAST_CASES, _LEAST_SHARE = 20, 0.01  # on each side of a condition. Fewer make no finding for a manager.
_MOST_LATE = 0.1  # share of its cases in which an attribute may change, or be set only after the first event
_MOST_VALUES = 30  # The commonest values of an attribute are each tried.
_LEAST_COMMON = 0.8  # Numbers are codes if this share of the cases has one of their ten commonest.
_QUANTILES = (0.1, 0.25, 0.5, 0.75, 0.9)  # Amounts are cut at these.
_MOST_OF_THE_ORDER = 0.7  # An attribute that explains more of the cases' order in time is a record of the time.
_MOST_LIKE_AN_END = 0.8  # What goes with one activity by this correlation may be a record of the outcome.
_OUTCOME_WORDS = (
    r"sla|late|overdue|breach\w*|delay\w*|ontime|duration|elapsed|throughput|tat|outcome|result|status|state|final"
    r"|resol\w+|reopen\w*|rework\w*|closed?|closure|closing|completed|rejected|cancell?ed|actual|overspent|overrun|variant\w*"
    r"|events|steps|last|phase"
    r"|dauer|ergebnis|duracion|resultado|estado|duree|resultat|statut"
)
_CODE_WORDS = "ids?|code|no|nr|num(ber)?|key|ref|zip|resource|user|agent|actor"  # Their numbers are no amounts.
_OUTCOME_NAMES = "(lead|cycle|wait(ing)?|processing|handling|turnaround|total)(time|days|hours)|ontime|days(to|open)"


class Candidate(NamedTuple):
    attribute: str
    condition: str
    holds: Mask
    """For each of the cases that are looked at, whether it meets the condition."""
    is_limit: bool = False


def ranks_of(numbers: Any) -> Any:
    """Each number's rank less the mean rank. Equal numbers share theirs."""
    _, which, counts = numpy.unique(numbers, return_inverse=True, return_counts=True)
    return (numpy.cumsum(counts) - counts / 2)[which] - len(numbers) / 2


def is_large_enough(sizes: Any, cases: int) -> Any:
    return numpy.minimum(sizes, cases - sizes) >= max(LEAST_CASES, _LEAST_SHARE * cases)


def candidates(open_log: OpenLog, cases: Numbers) -> list[Candidate]:
    """`cases` are those that are looked at. They all have times and steps."""
    log = open_log.held
    records, found = _Records(log, cases), []
    for name in sorted(open_log.attribute_names):
        if _is_named_as_an_outcome(name) or not _is_there_from_the_start(log, name, cases):
            continue
        texts = single_texts(name, log).at(cases).compacted()
        if kind_of(texts.values[1:200]) in ("stamp", "day", "clock"):
            continue
        amounts = _amounts(open_log, name, texts)
        amounts = None if amounts is None else amounts[cases]
        conditions = list(_of_values(name, texts) if amounts is None else _of_amounts(name, amounts))
        groups = texts.codes if amounts is None else _deciles(amounts)
        is_filled = texts.codes > 0 if amounts is None else numpy.nan_to_num(amounts) != 0
        if not conditions or records.is_of_the_time(groups) or records.is_of_the_path(is_filled):
            continue
        # A mark that is either set or empty may well be a driver. Values that only long cases get came with time.
        if len(texts.values) > 2 and records.is_of_long_cases(texts.codes > 0):
            continue
        if not any(map(records.is_of_the_duration, conditions)):
            found += [each for each in conditions if not records.is_of_the_ending(each)]
    return found


def _is_named_as_an_outcome(name: str) -> bool:
    return Heading(name).has(_OUTCOME_NAMES) or _has_word(name, _OUTCOME_WORDS)


def _has_word(name: str, words: str) -> bool:
    return any(Heading(word).is_(words) for word in Heading(name).words)


def _is_there_from_the_start(log: EventLog, name: str, cases: Numbers) -> bool:
    counts, (own, of_events) = attribute_texts(name, log).counts(log)[cases], log.attribute(name)
    is_first = (own.codes[cases] > 0) | (of_events.codes[log.offsets[cases]] > 0)
    return bool(((counts > 1) | ((counts > 0) & ~is_first)).sum() <= _MOST_LATE * (counts > 0).sum())


def _amounts(log: OpenLog, name: str, texts: Texts) -> Any:
    """Each case's number, or NaN if it has none. Texts, codes and numbers with two meanings give None."""
    counts, value = sorted(texts.counts()[1:]), ValueName(name, attribute=name)
    if _has_word(name, _CODE_WORDS) or sum(counts[-10:]) >= _LEAST_COMMON * sum(counts):
        return None
    with suppress(Unclear), listening(Silence()):
        if holds_numbers(log, value):
            numbers, is_known = numeric_value(log, value).of(log.held)
            return numpy.where(is_known, numbers, numpy.nan)
    return None


def _deciles(amounts: Any) -> Any:
    return numpy.searchsorted(numpy.nanquantile(amounts, numpy.arange(1, 10) / 10), amounts)


def _of_values(name: str, texts: Texts) -> Iterator[Candidate]:
    counts = texts.counts()
    for code in sorted(range(1, len(counts)), key=lambda code: (-counts[code], texts.values[code]))[:_MOST_VALUES]:
        if is_large_enough(counts[code], len(texts.codes)) and not is_blank(texts.values[code]):
            yield Candidate(name, f"{spelled(name)}={spelled(texts.values[code])}", texts.codes == code)


def _of_amounts(name: str, amounts: Any) -> Iterator[Candidate]:
    # People act on round limits, so each has two digits.
    for limit in dict.fromkeys(float(f"{each:.2g}") for each in numpy.nanquantile(amounts, _QUANTILES)):
        text = numpy.format_float_positional(limit, trim="-")
        for sign, holds in ((">=", amounts >= limit), ("<", amounts < limit)):
            if is_large_enough(holds.sum(), len(amounts)):
                yield Candidate(name, f"{spelled(name)}{sign}{text}", holds, is_limit=True)


class _Records:
    """Tells what only records when a case ran, how long it took, which way it went, or how it ended."""

    def __init__(self, log: EventLog, cases: Numbers) -> None:
        self._durations, self._size = log.durations[cases], len(log.steps.names.values)
        self._orders = [ranks_of(times[cases]) for times in (log.case_starts, log.case_ends)]
        self._endings = log.steps.names.codes[log.steps.offsets[cases + 1] - 1]
        steps = log.steps
        codes, owners = steps.names.codes, numpy.repeat(numpy.arange(len(log)), steps.lengths)
        # Each pair of a case and an activity that it has stands once.
        self._owners, self._activities = numpy.divmod(numpy.unique(owners * self._size + codes), self._size)
        self._cases, self._log_size = cases, len(log)

    def is_of_the_time(self, groups: Any) -> bool:
        """A year, a release or a running number tells roughly where a case stands in the order of time."""
        sizes = numpy.maximum(numpy.bincount(groups), 1)
        explained = (((numpy.bincount(groups, order) ** 2 / sizes).sum(), order @ order) for order in self._orders)
        # Even at random, each group explains as much as one case's share.
        by_chance = len(sizes) / len(groups)
        return any(part > (by_chance + _MOST_OF_THE_ORDER * (1 - by_chance)) * whole for part, whole in explained)

    def is_of_the_duration(self, candidate: Candidate) -> bool:
        """A class of durations takes over exactly where the others end. A true cause leaves an overlap, or a gap."""
        longer, shorter = self._durations[candidate.holds], self._durations[~candidate.holds]
        low, high = numpy.quantile(longer, [0.01, 0]), numpy.quantile(shorter, [0.99, 1])
        return bool(low[0] >= high[0] and low[1] <= 1.1 * high[1] and low[1] > 0)

    def is_of_long_cases(self, has_value: Mask) -> bool:
        if (~has_value).sum() < _MOST_LATE * len(has_value):
            return False
        return bool(numpy.median(self._durations[has_value]) > 2 * numpy.median(self._durations[~has_value]))

    def is_of_the_ending(self, candidate: Candidate) -> bool:
        every, both = (
            numpy.bincount(each, minlength=self._size) for each in (self._endings, self._endings[candidate.holds])
        )
        return _goes_with_any(candidate.holds, every, both)

    def is_of_the_path(self, is_filled: Mask) -> bool:
        """An attribute that is empty or 0 unless some activity has happened was filled in by that activity."""
        every, both = (self._having(cases) for cases in (self._cases, self._cases[is_filled]))
        return _goes_with_any(is_filled, every, both)

    def _having(self, cases: Numbers) -> Any:
        """For each activity, how many of these cases have it."""
        is_counted = numpy.zeros(self._log_size, bool)
        is_counted[cases] = True
        return numpy.bincount(self._activities[is_counted[self._owners]], minlength=self._size)


def _goes_with_any(holds: Mask, every: Any, both: Any) -> bool:
    """`every` counts the cases that have each activity, and `both` those of them for which this holds."""
    cases, size = float(len(holds)), float(holds.sum())
    spread = numpy.sqrt(every * (cases - every) * size * (cases - size))
    return bool((abs(cases * both - every * size) > _MOST_LIKE_AN_END * spread).any())
