"""The table of `--by` and `--figure`: a row for each group of cases, and a column for each figure."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from pmviz.cases.figures import Figure, figure_in
from pmviz.cases.groups import Group, Grouping, GroupKey, group_counts, group_durations, group_key, members_of
from pmviz.cases.listing import Listing, cell_of, free_name
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.log.columns import Mask, Numbers, grouped
from pmviz.log.event_log import EventLog
from pmviz.messages import note, warn
from pmviz.query.conditions import Condition, meeting
from pmviz.query.explanations import warn_of_idle_condition
from pmviz.query.open_log import OpenLog
from pmviz.query.periods import periods_between
from pmviz.query.request import LogRequest
from pmviz.query.values import NumericValue, Unit, numeric_value, value_name
from pmviz.tabular import Cell

CASES, WITH_VALUE = "cases", "with_value"
_USUAL = ("mean", "median", "min", "max")
_MOST_EMPTY_ROWS = 200_000  # One mistyped year would otherwise make a table of millions of empty days.

_Column = dict[Group, Cell]
_Part = tuple[list[Group], Numbers, NDArray[Any]]
"""One chunk's groups, and the group and the number of each of its cases that has a value."""


class TableRequest(NamedTuple):
    keys: list[GroupKey]
    figures: list[Figure]
    is_usual: bool
    """No figure was asked for, so they are those of the duration."""

    @property
    def counted_value(self) -> str | None:
        """The value of which the table says how many cases have it, if all of its figures are about that one."""
        names = set(map(_value_behind, self.figures)) - {None}
        goes_without_saying = names == {"@duration"} and len(self.figures) > 1
        return names.pop() if len(names) == 1 and not goes_without_saying else None

    def units(self) -> dict[str, Unit]:
        """The columns after those of the keys."""
        units: dict[str, Unit] = {CASES: "count"}
        if self.counted_value:
            units[WITH_VALUE] = "count"
        return units | {figure.name: figure.unit for figure in self.figures}


class FigureTable(NamedTuple):
    request: TableRequest
    listing: Listing
    """Its first columns are those of the keys."""


def table_request(request: LogRequest, by: Sequence[str] = (), figures: Sequence[str] = ()) -> TableRequest:
    """Checks all that can be known before the log is read."""
    keys = [group_key(text, request) for text in dict.fromkeys(by)]
    if not figures:
        return TableRequest(keys, [Figure(name, name, value=value_name("@duration", request)) for name in _USUAL], True)
    found = [figure_in(text, request) for text in dict.fromkeys(figures)]
    names = Counter([WITH_VALUE, CASES, *(each.name for each in found if (each.name, each.function) != (CASES, CASES))])
    if twice := [name for name, count in names.items() if count > 1]:
        raise OptionError(f"two columns are called {quoted(twice[0])}", hint="Give the figure another name.")
    return TableRequest(keys, found, False)


def figure_table(log: OpenLog, by: Sequence[str] = (), figures: Sequence[str] = ()) -> FigureTable:
    """Periods are in order of time, and values by their number of cases. The cases with no value come last."""
    asked = table_request(log.request, by, figures)
    for key in asked.keys:
        key.prepare(log)
    groupings = [key.grouping for key in asked.keys]
    counts, columns = _usual_columns(log, groupings) if asked.is_usual else _asked_columns(log, groupings, asked)
    columns[CASES] = {**counts}
    for i, key in enumerate(asked.keys):
        if key.period and counts and not any(group[i] for group in counts):
            raise PmvizError(f"the cases have no times, so they cannot be grouped by {key.text}")
    if counts.total() > (cases := log.count()):
        names = " or ".join(quoted(key.text) for key in asked.keys if not key.period and not key.quantity)
        note(f"a case with several values of {names} counts under each, so the rows add up to over {cases:,}")

    units, header = asked.units(), list[str]()
    for key in asked.keys:
        header.append(free_name(key.text, [*header, *units]))
    zeros = {CASES, WITH_VALUE, *(each.name for each in asked.figures if each.function in (CASES, "count", "sum"))}
    rows = [
        [
            *map(_key_cell, asked.keys, group),
            *(columns[name].get(group, 0 if name in zeros else None) for name in units),
        ]
        for group in _in_order(asked.keys, counts)
    ]
    barred = ["median"] if asked.is_usual else [each.name for each in asked.figures if each.unit != "instant"]
    return FigureTable(asked, Listing([*header, *units], rows, units, log.request.calendar, len(header), barred))


def _usual_columns(log: OpenLog, groupings: Sequence[Grouping]) -> tuple[Counter[Group], dict[str, _Column]]:
    found: dict[Group, Any] = group_durations(log.cases, *groupings)
    columns = {name: {group: times[name] for group, times in found.items()} for name in _USUAL}
    return group_counts(log.cases, *groupings), columns


def _asked_columns(
    log: OpenLog, groupings: Sequence[Grouping], asked: TableRequest
) -> tuple[Counter[Group], dict[str, _Column]]:
    conditions = {each.name: log.prepared(each.condition) for each in asked.figures if each.condition}
    names = dict.fromkeys(filter(None, map(_value_behind, asked.figures)))
    values = {name: numeric_value(log, name) for name in names}
    summarised = {each.value.text for each in asked.figures if each.value}
    counts, meet, having, parts = log.cases.fold(partial(_gathered, groupings, conditions, values, summarised))
    for condition in conditions.values():
        warn_of_idle_condition(log, condition)

    columns: dict[str, _Column] = {}
    for name, have in having.items():
        if counts and not have:
            warn(f"no case has a value of {name}")
        elif have != counts and not asked.counted_value:
            note(f"{have.total():,} of {counts.total():,} cases have a value of {name}")
        columns[WITH_VALUE] = {**have}
    numbers = {name: _by_group(own) for name, own in parts.items()}
    zone = log.zone
    for figure in asked.figures:
        if figure.value:
            own = numbers[figure.value.text].items()
            columns[figure.name] = {group: cell_of(figure.of(each), figure.unit, zone) for group, each in own}
        elif figure.function == "share":
            shares = ((group, meet[figure.name][group] / count) for group, count in counts.items())
            columns[figure.name] = {group: cell_of(share, "share", zone) for group, share in shares}
        else:
            columns[figure.name] = {**(meet[figure.name] if figure.condition else counts)}
    return counts, columns


def _value_behind(figure: Figure) -> str | None:
    """The value that a figure summarises, or the quantity that its condition tests."""
    if figure.condition:
        return figure.condition.name if figure.condition.quantity else None
    return figure.value.text if figure.value else None


def _gathered(
    groupings: Sequence[Grouping],
    conditions: dict[str, Condition],
    values: dict[str, NumericValue],
    summarised: set[str],
    log: EventLog,
    chosen: Mask,
) -> tuple[Counter[Group], dict[str, Counter[Group]], dict[str, Counter[Group]], dict[str, list[_Part]]]:
    """For each group: its cases, those that meet each condition, those that have each value, and their numbers."""
    members, having, parts = members_of(groupings, log, chosen), {}, {}
    for name, value in values.items():
        numbers, is_known = value.of(log)
        having[name], rows = members.counts(is_known), is_known[members.cases]
        if name in summarised:
            parts[name] = [(members.groups, members.codes[rows], numbers[members.cases[rows]])]
    meet = {name: members.counts(meeting([condition], log)) for name, condition in conditions.items()}
    return members.counts(), meet, having, parts


def _by_group(parts: list[_Part]) -> dict[Group, NDArray[Any]]:
    code_of: dict[Group, int] = {}
    recoded = [
        numpy.array([code_of.setdefault(group, len(code_of)) for group in groups], numpy.int32)[codes]
        for groups, codes, _ in parts
    ]
    numbers, groups = numpy.concatenate([numbers for _, _, numbers in parts]), list(code_of)
    return {groups[code]: numbers[rows] for code, rows in grouped(numpy.concatenate(recoded)).items()}


def _in_order(keys: Sequence[GroupKey], counts: Counter[Group]) -> list[Group]:
    """The groups that have a row."""
    totals: Counter[tuple[int, str]] = Counter()
    for group, count in counts.items():
        for place in enumerate(group):
            totals[place] += count

    def rank(i: int, text: str) -> tuple[bool, int, str]:
        return not text, int(text or 0) if keys[i].quantity else 0 if keys[i].period else -totals[i, text], text

    groups = set(counts) | _empty_periods(keys, counts) if keys else {()}
    return sorted(groups, key=lambda group: [rank(*place) for place in enumerate(group)])


def _empty_periods(keys: Sequence[GroupKey], counts: Counter[Group]) -> set[Group]:
    """Every period from the first to the last, for each value of the other keys. Two kinds of period get none."""
    units = [(i, key.period) for i, key in enumerate(keys) if key.period]
    if len(units) != 1 or not counts:
        return set()
    [(i, unit)] = units
    dated = [group for group in counts if group[i]]
    if not dated:
        return set()
    periods = periods_between(unit, min(group[i] for group in dated), max(group[i] for group in dated))
    others = {(group[:i], group[i + 1 :]) for group in dated}
    if (empty := len(periods) * len(others) - len(dated)) > _MOST_EMPTY_ROWS:
        warn(f"left out {empty:,} rows that have no case, from {periods[0]} to {periods[-1]}")
        return set()
    return {(*before, period, *after) for period in periods for before, after in others}


def _key_cell(key: GroupKey, text: str) -> Cell:
    return None if not text else int(text) if key.quantity else text
