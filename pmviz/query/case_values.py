"""The values that a case has: quantities such as `@duration`, and texts such as `@first` or an attribute's.

Conditions, tables and the explorer all take them from here.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import Literal, NamedTuple

import numpy

from pmviz.log.chunks import all_cases
from pmviz.log.columns import Mask, Numbers, Texts, offsets_of, ranges
from pmviz.log.event_log import EventLog
from pmviz.log.histories import changed_values, own_values


def _timed_cases(log: EventLog) -> Mask:
    return log.is_timed


class Quantity(NamedTuple):
    """A value of which each case has one number, or none."""

    title: str
    unit: Literal["count", "duration", "instant"]
    """Durations and instants are in milliseconds."""
    of: Callable[[EventLog], Numbers]
    """A number for each case. It means nothing for a case that does not have the value."""
    is_known: Callable[[EventLog], Mask] = all_cases
    """Which cases have the value."""
    activities: Sequence[str] = ()
    """Those that its name mentions."""


def _deviations(log: EventLog) -> Sequence[Sequence[tuple[str, str]] | None]:
    """Those of each of the log's variants."""
    assert log.rules.model  # A request that has none is refused.
    return log.rules.model.deviations(log.steps.traces)


def _costs(log: EventLog) -> Numbers:
    """A case that could not be aligned has -1."""
    costs: Numbers = numpy.array([-1 if each is None else len(each) for each in _deviations(log)], numpy.int64)
    return costs[log.steps.variant_of]


OF_ALIGNMENTS = ("@deviations", "@skipped", "@extra")
"""The values that need `--against`."""

QUANTITIES = {
    "@events": Quantity("Number of events", "count", lambda log: log.steps.lengths),
    "@start": Quantity("Starts", "instant", lambda log: log.case_starts, _timed_cases),
    "@end": Quantity("Ends", "instant", lambda log: log.case_ends, _timed_cases),
    "@duration": Quantity("Duration", "duration", lambda log: log.durations, _timed_cases),
    "@deviations": Quantity("Deviations", "count", _costs, lambda log: _costs(log) >= 0),
}


class CaseTexts(NamedTuple):
    """A value of which a case may have no text, one, or several. There is a row for each case and text of its own.

    If case 0 has a and b, and case 2 has a, the `cases` are 0, 0, 2 and the `texts` a, b, a.
    """

    cases: Numbers
    texts: Texts

    @staticmethod
    def of(cases: Numbers, texts: Texts) -> "CaseTexts":
        """From rows that may be empty, repeated or in any order."""
        is_filled, width = texts.codes > 0, len(texts.values)
        pairs = numpy.sort(cases[is_filled] * width + texts.codes[is_filled])
        cases, codes = numpy.divmod(pairs[numpy.diff(pairs, prepend=-1) > 0], width)
        return CaseTexts(cases, Texts(texts.values, codes))

    def among(self, chosen: Mask) -> "CaseTexts":
        rows = chosen[self.cases]
        return CaseTexts(self.cases[rows], self.texts.at(rows))

    def counts(self, log: EventLog) -> Numbers:
        """For each case, how many texts it has."""
        return numpy.bincount(self.cases, minlength=len(log))

    def varies(self) -> bool:
        """Whether some case has several texts."""
        return bool((self.cases[1:] == self.cases[:-1]).any())

    def passing(self, log: EventLog, test: Callable[[str], bool]) -> Mask:
        """For each case, whether any of its texts passes the test."""
        passes, found = numpy.fromiter(map(test, self.texts.values), bool), numpy.zeros(len(log), bool)
        found[self.cases[passes[self.texts.codes]]] = True
        return found


def attribute_texts(name: str, log: EventLog) -> CaseTexts:
    """A case has its own value of an attribute, or all of them if that changes, and those of its events."""
    (cases, own), of_events = own_values(log, name), log.attribute(name).of_events
    events = numpy.flatnonzero(of_events.codes)
    # Later values are added at the end of the list, so the events' codes stay right.
    codes = numpy.concatenate([own.codes, of_events.codes[events]])
    return CaseTexts.of(numpy.concatenate([cases, log.case_of[events]]), Texts(own.values, codes))


def different_values(name: str, log: EventLog) -> list[str]:
    """The values that an attribute has anywhere in the log."""
    return own_values(log, name)[1].values[1:]


def single_texts(name: str, log: EventLog) -> Texts:
    """For each case, its own value of an attribute, or else the one that its events agree on.

    The values of an attribute that changes are joined by `|`, in the order of time.
    """
    own, found = log.attribute(name).of_cases.codes, attribute_texts(name, log)
    agreed = numpy.zeros(len(log), found.texts.codes.dtype)
    agreed[found.cases] = found.texts.codes
    texts = Texts(found.texts.values, numpy.where(own > 0, own, agreed * (found.counts(log) == 1)))
    if changed := changed_values(log, name):
        return Texts.of("|".join(changed.get(case, [text])) for case, text in enumerate(texts.texts()))
    return texts


def joined_texts(found: CaseTexts, log: EventLog) -> list[str]:
    """For each case, all of its texts in the order of the alphabet, joined by `|`."""
    texts, offsets = found.texts.texts(), offsets_of(found.counts(log)).tolist()
    return ["|".join(sorted(texts[first:end])) for first, end in pairwise(offsets)]


def activities_of(log: EventLog) -> CaseTexts:
    """The different activities of each case."""
    return CaseTexts.of(log.steps.case_of, log.steps.names)


def _outer_activity(log: EventLog, *, is_last: bool) -> CaseTexts:
    steps = log.steps
    cases = numpy.flatnonzero(steps.lengths)
    return CaseTexts(cases, steps.names.at(steps.offsets[cases + 1] - 1 if is_last else steps.offsets[cases]))


def _deviating_activities(kind: str, log: EventLog) -> CaseTexts:
    names = [[activity for its_kind, activity in each or () if its_kind == kind] for each in _deviations(log)]
    lengths, variants = numpy.array(list(map(len, names)), numpy.int64), log.steps.variant_of
    texts = Texts.of(chain.from_iterable(names)).at(ranges(offsets_of(lengths)[variants], lengths[variants]))
    return CaseTexts.of(numpy.repeat(numpy.arange(len(log)), lengths[variants]), texts)


ACTIVITIES: dict[str, Callable[[EventLog], CaseTexts]] = {
    "@first": partial(_outer_activity, is_last=False),
    "@last": partial(_outer_activity, is_last=True),
    "@activity": activities_of,
    "@skipped": partial(_deviating_activities, "skipped"),
    "@extra": partial(_deviating_activities, "extra"),
}
"""The values whose texts are activities."""
