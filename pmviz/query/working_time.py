"""Working hours and holidays, and how much working time lies between two instants."""

import os
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy

from pmviz.document.model import WorkingTime
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.source import opened
from pmviz.formats.syntax.encoding import decoded
from pmviz.formats.times.zones import zone_named
from pmviz.log.columns import Numbers
from pmviz.log.times import moment_of

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MINUTES_IN_A_DAY = 24 * 60
_ALWAYS = "Mon-Sun 00:00-24:00"
_HOURS = re.compile(r"([01]?\d|2[0-4])(?::([0-5]\d))?-([01]?\d|2[0-4])(?::([0-5]\d))?")
_DATES = re.compile(r'"?(\d{4}-\d\d-\d\d)(?: ?\.\. ?(\d{4}-\d\d-\d\d))?"?(?:[\s,;#].*)?')


class WorkingCalendar:
    """Hours are those of the wall clock, so a night on which the clocks change has one more or one fewer."""

    def __init__(
        self, hours: Sequence[str], holidays: str | os.PathLike[str] | Iterable[date] | None, zone: str | None
    ) -> None:
        self._hours, self._zone_name, self._zone = list(hours) or [_ALWAYS], zone or "UTC", zone_named(zone or "UTC")
        self._week = _week(self._hours)
        self._holidays = _holidays(holidays)
        self._years: dict[int, list[tuple[int, int]]] = {}
        self._known = range(0)
        self._starts: Any = None

    def record(self) -> WorkingTime:
        record: WorkingTime = {"hours": self._hours, "time_zone": self._zone_name}
        if self._holidays:
            record["holidays"] = [day.isoformat() for day in sorted(self._holidays)]
        return record

    def worked(self, *columns: Numbers) -> list[Numbers]:
        """Each instant as the working time that has passed until then, since one and the same moment."""
        self._cover(min(each.min() for each in columns), max(each.max() for each in columns))
        results = []
        for each in columns:
            shift = numpy.maximum(numpy.searchsorted(self._starts, each, side="right") - 1, 0)
            within = numpy.clip(each - self._starts[shift], 0, self._lengths[shift])
            results.append(self._before[shift] + within)
        return results

    def _cover(self, earliest: int, latest: int) -> None:
        """Works out the shifts of every year that these instants touch."""
        first, last = (moment_of(int(instant), self._zone).year for instant in (earliest, latest))
        if first in self._known and last in self._known:
            return
        if self._known:
            first, last = min(first, self._known[0]), max(last, self._known[-1])
        self._known = range(first, last + 1)
        shifts = [shift for year in self._known for shift in self._shifts_in(year)] or [(0, 0)]
        self._starts, ends = numpy.array(shifts, dtype=numpy.int64).T.copy()
        # An hour that the clocks skip may put a shift's end after the next one's start.
        self._starts = numpy.maximum(self._starts, numpy.maximum.accumulate(numpy.r_[self._starts[0], ends[:-1]]))
        self._lengths = numpy.maximum(ends - self._starts, 0)
        self._before = numpy.cumsum(self._lengths) - self._lengths

    def _shifts_in(self, year: int) -> list[tuple[int, int]]:
        if year not in self._years:
            first, last = date(year, 1, 1).toordinal(), min(date(year, 12, 31), date(9999, 12, 1)).toordinal()
            days = (day for day in map(date.fromordinal, range(first, last + 1)) if day not in self._holidays)
            self._years[year] = [
                (self._instant(day, start), self._instant(day, end))
                for day in days
                for start, end in self._week[day.weekday()]
            ]
        return self._years[year]

    def _instant(self, day: date, minute: int) -> int:
        wall = datetime.combine(day, time(), self._zone) + timedelta(minutes=minute)
        return round(wall.timestamp() * 1000)


def _week(texts: Sequence[str]) -> list[list[tuple[int, int]]]:
    """For each weekday, the minutes at which its shifts start and end. A night shift is cut at midnight."""
    minutes: list[set[int]] = [set() for _ in _DAYS]
    for text in texts:
        days, shifts = _days_and_shifts(text)
        for day in days:
            for start, end in shifts:
                for minute in range(start, end if end > start else end + _MINUTES_IN_A_DAY):
                    minutes[(day + minute // _MINUTES_IN_A_DAY) % 7].add(minute % _MINUTES_IN_A_DAY)
    return [
        list(
            zip(sorted(m for m in own if m - 1 not in own), sorted(m + 1 for m in own if m + 1 not in own), strict=True)
        )
        for own in minutes
    ]


def _days_and_shifts(text: str) -> tuple[list[int], list[tuple[int, int]]]:
    hint = "Write them as 'Mon-Fri 09:00-17:00', or as 'Mon,Wed 08:00-12:00,13:00-17:00'."
    refusal = OptionError(f"cannot read the working hours {quoted(text)}", hint=hint)
    days: list[int] = []
    shifts: list[tuple[int, int]] = []
    for part in re.split(r"[\s,]+", re.sub(r"\s*[-–]\s*", "-", text.strip().lower())):
        if found := _HOURS.fullmatch(part):
            start, end = (60 * int(found[i]) + int(found[i + 1] or 0) for i in (1, 3))
            if start == end or start >= _MINUTES_IN_A_DAY or end > _MINUTES_IN_A_DAY:
                raise refusal
            shifts.append((start, end))
            continue
        ends = [
            [i for i, day in enumerate(_DAYS) if len(name) > 1 and day.startswith(name)] for name in part.split("-")
        ]
        # Days after hours would begin another rule, which needs a flag of its own.
        if shifts or len(ends) > 2 or not all(ends):
            raise refusal
        first, last = ends[0][0], ends[-1][0]
        days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    if not days or not shifts:
        raise refusal
    return days, shifts


def _holidays(given: str | os.PathLike[str] | Iterable[date] | None) -> set[date]:
    if not isinstance(given, str | os.PathLike):
        days = list(given or ())
        if not all(isinstance(day, date) for day in days):
            raise OptionError("--holidays must be a file, or in Python a list of dates")
        return {date(day.year, day.month, day.day) for day in days}
    with opened(given) as source:
        lines = [(number, line.strip()) for number, line in enumerate(decoded(source.whole()).splitlines(), 1)]
        lines = [(number, line) for number, line in lines if line and not line.startswith("#")]
        if lines and not any(map(str.isdigit, lines[0][1])):
            del lines[0]  # a header
        return {day for number, line in lines for day in _days_on(line, number)}


def _days_on(line: str, number: int) -> list[date]:
    found = _DATES.fullmatch(line)
    try:
        first, last = (
            (date.fromisoformat(text).toordinal() for text in (found[1], found[2] or found[1])) if found else (1, 0)
        )
    except ValueError:
        first, last = 1, 0
    if last < first:
        hint = "Start each line with a date such as 2024-12-25, or with 2024-12-24..2024-12-26."
        raise PmvizError(f"cannot read the holiday {quoted(line)}", place=f"line {number}", hint=hint)
    return list(map(date.fromordinal, range(first, last + 1)))
