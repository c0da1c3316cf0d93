"""A row for each value of an attribute, or for each period in which cases start."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy

from pmviz.cases.listing import Listing, free_name
from pmviz.document.model import Times
from pmviz.errors import OptionError, PmvizError, quoted, unknown_name
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, Texts
from pmviz.log.durations import figures_by_key
from pmviz.log.event_log import EventLog
from pmviz.messages import note
from pmviz.query.case_values import ACTIVITIES, PERIODS, CaseTexts, attribute_texts, starting_periods
from pmviz.query.open_log import OpenLog
from pmviz.tabular import Cell

_HEADER = ["cases", "mean", "median", "min", "max"]
_ESCAPE = "attribute:"

Grouping = Callable[[EventLog], CaseTexts]
"""The groups that each case belongs to."""


def attribute_in(by: str) -> str | None:
    """The attribute that `--by` names, if it is one."""
    if by.removeprefix("@") in PERIODS or by in ACTIVITIES:
        return None
    if by.startswith("@") or not by:
        hint = unknown_name("name", by, [*PERIODS, *ACTIVITIES]).hint
        raise OptionError(f"cannot group by {quoted(by)}", hint=hint)
    return by.removeprefix(_ESCAPE)


def group_rows(log: OpenLog, by: str) -> Listing:
    """Periods are in order of time, and values by their number of cases. The cases with no value come last."""
    grouping, is_period = _grouping(log, by), by.removeprefix("@") in PERIODS
    counts, figures = group_counts(log.cases, grouping), group_durations(log.cases, grouping)
    if is_period and set(counts) == {""}:
        raise PmvizError(f"the cases have no times, so they cannot be grouped by {by}")
    if counts.total() > (cases := log.count()):
        note(f"a case with several values of {quoted(by)} counts under each, so the rows add up to over {cases:,}")
    rows: list[list[Cell]] = []
    for value in sorted(counts, key=lambda value: (not value, 0 if is_period else -counts[value], value)):
        times = figures.get(value, {})
        rows.append([value or None, counts[value], *map(times.get, _HEADER[1:])])  # type: ignore[list-item]
    return Listing([free_name(by, _HEADER), *_HEADER], rows, range(2, 6), log.request.calendar is not None)


def group_counts(cases: Cases, grouping: Grouping) -> Counter[str]:
    """How many cases each group has. Those that belong to none count under the empty text."""

    def count(log: EventLog, chosen: Mask) -> Counter[str]:
        texts = _members(grouping, log, chosen).texts
        return +Counter(dict(zip(texts.values, texts.counts(), strict=True)))

    return cases.fold(count)


def group_durations(cases: Cases, grouping: Grouping) -> dict[str, Times]:
    """The figures of the durations of each group's cases."""

    def durations(log: EventLog, chosen: Mask) -> dict[str, Numbers]:
        members = _members(grouping, log, chosen & log.is_timed)
        return members.texts.grouped(log.durations[members.cases])

    return figures_by_key(cases, durations)


def _members(grouping: Grouping, log: EventLog, chosen: Mask) -> CaseTexts:
    found = grouping(log).among(chosen)
    in_no_group = numpy.flatnonzero(chosen & (found.counts(log) == 0))
    codes = numpy.concatenate([found.texts.codes, numpy.zeros_like(in_no_group)])
    return CaseTexts(numpy.concatenate([found.cases, in_no_group]), Texts(found.texts.values, codes))


def _grouping(log: OpenLog, by: str) -> Grouping:
    if attribute := attribute_in(by):
        log.check_attribute(attribute, PERIODS)
        return partial(attribute_texts, attribute)
    if by in PERIODS and by in log.attribute_names:
        hint = f"Use --by @{by} for the {by} in which a case starts, or --by {_ESCAPE}{by}."
        raise PmvizError(f"the log has an attribute of its own called {quoted(by)}", hint=hint)
    return ACTIVITIES.get(by) or partial(starting_periods, by.removeprefix("@"))
