"""The years, quarters, months, weeks and days in which instants lie."""

from collections.abc import Callable
from datetime import date, datetime, time, tzinfo
from functools import lru_cache

import numpy

from pmviz.log.columns import Numbers, Texts
from pmviz.log.event_log import EventLog
from pmviz.query.case_values import QUANTITIES, CaseTexts

_DAY = 86_400_000  # milliseconds
_EPOCH = date(1970, 1, 1).toordinal()
# A log of relative times may leave Python's years, and is clamped to them.
_FIRST_DAY, _LAST_DAY = date(1, 6, 1).toordinal(), date(9999, 6, 1).toordinal()
_DAYS_REMEMBERED = 1 << 15  # 90 years, so that no chunk of a log works a day out again

PERIODS: dict[str, Callable[[date], str]] = {
    "year": lambda day: f"{day.year:04}",
    "quarter": lambda day: f"{day.year:04}-Q{(day.month + 2) // 3}",
    "month": lambda day: f"{day.year:04}-{day.month:02}",
    "week": lambda day: "{:04}-W{:02}".format(*day.isocalendar()),
    "day": date.isoformat,
}
"""Each unit, and how it names the period of a day. The names sort in the order of time."""


def case_periods(unit: str, log: EventLog, instant: str = "@start") -> CaseTexts:
    """The period in which each case starts, or ends."""
    cases = numpy.flatnonzero(log.is_timed)
    return CaseTexts(cases, _periods_of(unit, QUANTITIES[instant].of(log)[cases], log.rules.zone))


def first_day(unit: str, period: str) -> date:
    if unit == "week":
        return date.fromisoformat(f"{period}-1")
    if unit == "quarter":
        return date(int(period[:4]), 3 * int(period[-1]) - 2, 1)
    return date.fromisoformat(f"{period}-01-01"[:10])


def periods_between(unit: str, first: str, last: str) -> list[str]:
    """Both are included."""
    days = range(first_day(unit, first).toordinal(), first_day(unit, last).toordinal() + 1)
    step = {"day": 1, "week": 7}.get(unit, 28)  # days, so that no period is stepped over
    return list(dict.fromkeys([*(PERIODS[unit](date.fromordinal(day)) for day in days[::step]), last]))


def _periods_of(unit: str, instants: Numbers, zone: tzinfo) -> Texts:
    """Naming a period is slow, so each instant is looked up among the midnights around it."""
    in_utc = numpy.unique(numpy.clip(instants // _DAY + _EPOCH, _FIRST_DAY, _LAST_DAY))
    days = [_day(unit, day, zone) for day in numpy.unique([in_utc - 1, in_utc, in_utc + 1]).tolist()]
    which = numpy.searchsorted([midnight for midnight, _ in days[1:]], instants, side="right")
    return Texts.of(period for _, period in days).at(which)


@lru_cache(_DAYS_REMEMBERED)
def _day(unit: str, ordinal: int, zone: tzinfo) -> tuple[int, str]:
    """When a day begins, and its period."""
    day = date.fromordinal(ordinal)
    return round(datetime.combine(day, time(), zone).timestamp() * 1000), PERIODS[unit](day)
