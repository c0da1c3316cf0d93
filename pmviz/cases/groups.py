"""Groups of cases: by the values of an attribute, by activities, by a count, or by the periods of the calendar."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy

from pmviz.document.model import Times
from pmviz.errors import OptionError, PmvizError, quoted, unknown_name
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, Texts, grouped, offsets_of, ranges
from pmviz.log.durations import figures_by_key
from pmviz.log.event_log import EventLog
from pmviz.query.case_values import ACTIVITIES, CaseTexts, Quantity, attribute_texts
from pmviz.query.open_log import OpenLog
from pmviz.query.periods import PERIODS, case_periods
from pmviz.query.request import LogRequest
from pmviz.query.spelling import unquoted
from pmviz.query.step_values import quantity_named, quantity_names

_ESCAPE = "attribute:"
_PERIOD = re.compile(rf"@?({'|'.join(PERIODS)})(?:\s*\(\s*(.*?)\s*\))?")

Grouping = Callable[[EventLog], CaseTexts]
"""The groups that each case belongs to."""
Group = tuple[str, ...]
"""A text of each of several groupings. The empty text stands for the cases that have none."""


class GroupKey(NamedTuple):
    """One `--by`."""

    text: str
    grouping: Grouping
    attribute: str | None = None
    quantity: Quantity | None = None
    period: str | None = None
    """The unit of the calendar, such as `week`."""
    instant: str = "@start"
    """What lies in the period."""

    def prepare(self, log: OpenLog) -> None:
        if self.attribute is not None:
            log.check_attribute(self.attribute, PERIODS)
        if self.quantity:
            log.prepare(self.quantity)
        if self.text in PERIODS and self.text in log.attribute_names:
            hint = f"Use --by @{self.text} for the {self.text} in which a case starts, or --by {_ESCAPE}{self.text}."
            raise PmvizError(f"the log has an attribute of its own called {quoted(self.text)}", hint=hint)


def group_key(by: str, request: LogRequest) -> GroupKey:
    refusal = partial(OptionError, f"cannot group by {quoted(by)}")
    if (found := _PERIOD.fullmatch(by)) and (found[2] is None or found[2].startswith("@")):
        unit, instant = found[1], found[2] or "@start"
        if instant not in ("@start", "@end"):
            raise refusal(hint=f"Write {unit}(@start) or {unit}(@end).")
        return GroupKey(by, partial(case_periods, unit, instant=instant), period=unit, instant=instant)
    if by and not by.startswith("@"):
        name = unquoted(by.removeprefix(_ESCAPE))[0]
        return GroupKey(by, partial(attribute_texts, name), attribute=name)
    request.check_has_model(by)
    if by in ACTIVITIES:
        return GroupKey(by, ACTIVITIES[by])
    if not (quantity := quantity_named(by)):
        raise refusal(hint=unknown_name("name", by, [*PERIODS, *ACTIVITIES, *quantity_names()]).hint)
    if quantity.unit != "count":
        raise refusal(hint=f"Try --by 'month({by})'." if quantity.unit == "instant" else f"Try --column '{by}'.")
    return GroupKey(by, partial(_counts_as_texts, quantity), quantity=quantity)


class Members(NamedTuple):
    """There is a row for each case and each group that it is in."""

    cases: Numbers
    codes: Numbers
    """Which of the `groups` each row is about."""
    groups: list[Group]

    def counts(self, among: Mask | None = None) -> Counter[Group]:
        """How many cases each group has, or how many of these cases."""
        codes = self.codes if among is None else self.codes[among[self.cases]]
        return +Counter(dict(zip(self.groups, numpy.bincount(codes).tolist(), strict=False)))


def members_of(groupings: Sequence[Grouping], log: EventLog, chosen: Mask) -> Members:
    """With no grouping, the cases are one group."""
    cases = numpy.flatnonzero(chosen)
    members = Members(cases, numpy.zeros_like(cases), [()])
    for grouping in groupings:
        found = grouping(log)
        lengths, (values, codes) = found.counts(log), found.texts
        codes = numpy.insert(codes.astype(numpy.int64), offsets_of(lengths)[:-1][lengths == 0], 0)
        lengths = numpy.maximum(lengths, 1)
        repeats = lengths[members.cases]
        own = codes[ranges(offsets_of(lengths)[members.cases], repeats)]
        pairs, which = numpy.unique(numpy.repeat(members.codes, repeats) * len(values) + own, return_inverse=True)
        groups = [(*members.groups[pair // len(values)], values[pair % len(values)]) for pair in pairs.tolist()]
        members = Members(numpy.repeat(members.cases, repeats), which, groups)
    return members


def group_counts(cases: Cases, *groupings: Grouping) -> Counter[Group]:
    return cases.fold(lambda log, chosen: members_of(groupings, log, chosen).counts())


def group_durations(cases: Cases, *groupings: Grouping) -> dict[Group, Times]:
    """The figures of the durations of each group's cases, in memory that does not grow with the log."""

    def durations(log: EventLog, chosen: Mask) -> dict[Group, Numbers]:
        timed, codes, groups = members_of(groupings, log, chosen & log.is_timed)
        return {groups[code]: log.durations[timed[rows]] for code, rows in grouped(codes).items()}

    return figures_by_key(cases, durations)


def _counts_as_texts(quantity: Quantity, log: EventLog) -> CaseTexts:
    cases = numpy.flatnonzero(quantity.is_known(log))
    numbers, which = numpy.unique(quantity.of(log)[cases], return_inverse=True)
    return CaseTexts(cases, Texts.of(map(str, numbers.tolist())).at(which))
