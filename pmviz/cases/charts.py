"""The explorer's histograms of durations, and its chart of the cases' starts. A bar's bounds make a condition."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy

from pmviz.log.columns import Mask, Numbers
from pmviz.log.durations import figures_of
from pmviz.log.event_log import EventLog
from pmviz.log.times import moment_of
from pmviz.query.attribute_tests import period_of
from pmviz.query.conditions import Condition, meeting
from pmviz.query.open_log import OpenLog
from pmviz.query.values import numeric_value
from pmviz.render.output.headline import MONTHS, day_text
from pmviz.render.output.scene import Json
from pmviz.render.text.wording import time_figures

_MOST_BARS = 40  # More would be too narrow to click in the side panel.
_ZOOM = 5  # The axis closes in on the chosen cases if it is this many times longer than the longest of them.
_MOST_PERIODS = 62  # two months by day, or five years by month
_SHARE_ON_AXIS = 0.98  # of the cases. The longest share the last bar, or they would squeeze all others into the first.
# Each unit of `@duration`, its milliseconds, and how many of it a bar may be wide.
_WIDTHS = (
    ("ms", 1, (1, 2, 5, 10, 20, 50, 100, 200, 500)),
    ("s", 1000, (1, 2, 5, 10, 30)),
    ("min", 60_000, (1, 2, 5, 10, 30)),
    ("h", 3_600_000, (1, 2, 4, 6, 12)),
)
_HOUR, _DAY = 3_600_000, 86_400_000


class _Bound(NamedTuple):
    milliseconds: int
    value: str
    """As a condition writes it."""
    label: str


def charts(opened: OpenLog, split: Condition | None, between: str | None = None) -> Json:
    """A chart also shows the cases that its own bounds leave out, so that those can be moved.

    `between` names a further duration to chart, such as `@time(A->B)`.
    """
    log, conditions = opened.held, opened.conditions
    chosen, first_side = opened.cases.choose(log) & log.is_timed, None if split is None else meeting([split], log)
    if not chosen.any():
        return {"charts": None}

    def around(name: str) -> Mask:
        """The cases that would be chosen without the upper and lower bounds on this value."""
        others = (each for each in conditions if each.name != name or each.sign == "=")
        return meeting(others, log) & log.is_timed

    def bars(name: str, values: Numbers, shown: Mask, bounds: list[_Bound]) -> Json:
        def counts(cases: Mask) -> list[int]:
            places = numpy.searchsorted([bound.milliseconds for bound in bounds[1:]], values[cases], side="right")
            found: list[int] = numpy.bincount(places, minlength=len(bounds)).tolist()
            return found

        return {
            "name": name,
            "bounds": [{"value": bound.value, "label": bound.label} for bound in bounds],
            "all": counts(shown),
            "chosen": counts(chosen & shown),
            "first_side": None if first_side is None else counts(chosen & shown & first_side),
        }

    def histogram(name: str) -> Json | None:
        values, is_known = numeric_value(opened, name).of(log)
        own, shown = values[chosen & is_known], around(name) & is_known
        if not len(own):
            return None
        figures = figures_of(own)
        del figures["total"]
        return bars(name, values, shown, _duration_bounds(log, values[shown], int(own.max()))) | {
            "figures": time_figures(figures, log.in_working_time),
            "overlapping": int((own < 0).sum()),
        }

    starting = around("@start")
    unit, periods = _periods(opened, int(log.case_starts[starting].min()), int(log.case_starts[starting].max()))
    return {
        "charts": {
            "durations": histogram("@duration"),
            "starts": bars("@start", log.case_starts, starting, periods) | {"unit": unit},
            "between": between and histogram(between),
        }
    }


def _duration_bounds(log: EventLog, durations: Numbers, longest_chosen: int) -> list[_Bound]:
    reach = int(numpy.quantile(durations, _SHARE_ON_AXIS)) or int(durations.max())
    if 0 < longest_chosen * _ZOOM < reach:
        reach = 2 * longest_chosen
    unit, size, count = next(each for each in _bar_widths(log) if reach < each[1] * each[2] * _MOST_BARS)
    shown = "work h" if log.in_working_time and unit == "h" else unit
    amounts = range(0, max(reach, 0) // size + 1 + count * bool(durations.max() > reach), count)
    return [_Bound(amount * size, f"{amount}{unit}", f"{amount:,} {shown}") for amount in amounts]


def _bar_widths(log: EventLog) -> Iterator[tuple[str, int, int]]:
    yield from ((unit, size, count) for unit, size, counts in _WIDTHS for count in counts)
    unit, size, least = ("h", _HOUR, 1) if log.in_working_time else ("d", _DAY, 0)
    yield from ((unit, size, digit * 10**power) for power in range(least, 19) for digit in (1, 2, 5))


def _periods(opened: OpenLog, earliest: int, latest: int) -> tuple[str, list[_Bound]]:
    """The finest unit of the calendar that gives few enough bars, and where each begins."""
    first, last = (moment_of(time, opened.held.rules.zone).replace(tzinfo=None) for time in (earliest, latest))
    unit, beginnings = _beginnings(first, last)
    zone = opened.request.options["time_zone"]
    periods = ((period_of(value, zone, may_be_year=True), value, label) for value, label in beginnings)
    bounds = [_Bound(period.start // 1000, value, label) for period, value, label in periods if period]
    # An hour that the clocks skip has no bar.
    return unit, bounds[:1] + [bound for before, bound in pairwise(bounds) if bound.milliseconds > before.milliseconds]


def _beginnings(first: datetime, last: datetime) -> tuple[str, list[tuple[str, str]]]:
    hour = first.replace(minute=0, second=0, microsecond=0)
    if (hours := (last - hour) // timedelta(hours=1)) < _MOST_PERIODS:
        moments = (hour + timedelta(hours=i) for i in range(hours + 1))
        return "hour", [(f"{each.date()} {each:%H}:00", f"{day_text(each)} {each:%H}:00") for each in moments]
    for unit, length, start in (("day", 1, first.date()), ("week", 7, first.date() - timedelta(first.weekday()))):
        if (count := (last.date() - start).days // length) < _MOST_PERIODS:
            days = (start + timedelta(i * length) for i in range(count + 1))
            return unit, [(day.isoformat(), day_text(day)) for day in days]
    months = [12 * moment.year + moment.month - 1 for moment in (first, last)]
    for unit, length in (("month", 1), ("quarter", 3)):
        starts = [divmod(month, 12) for month in range(months[0] // length * length, months[1] + 1, length)]
        if len(starts) <= _MOST_PERIODS:
            return unit, [(f"{year:04}-{month + 1:02}", f"{MONTHS[month]} {year}") for year, month in starts]
    length = math.ceil((last.year - first.year + 1) / _MOST_PERIODS)
    years = range(first.year, last.year + 1, length)
    return "year" if length == 1 else f"{length} years", [(f"{year:04}", str(year)) for year in years]
