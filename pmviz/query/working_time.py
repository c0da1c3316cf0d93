"""Working hours and holidays, and how much working time lies between two instants."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from statistics import multimode
from typing import Any

import numpy

from pmviz.document.model import WorkingTime
from pmviz.errors import OptionError, quoted
from pmviz.formats.times.zones import zone_named
from pmviz.log.columns import Numbers
from pmviz.log.times import moment_of
from pmviz.messages import note

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MINUTES_IN_A_DAY = 24 * 60
_ALWAYS = "Mon-Sun 00:00-24:00"
_NOON = 12 * 60  # minutes
_CLOCK = r"([01]?\d|2[0-4])(?::([0-5]\d))?(?:([ap])m)?"
_HOURS = re.compile(f"{_CLOCK}-{_CLOCK}")


class WorkingCalendar:
    """Hours are those of the wall clock, so a night on which the clocks change has one more or one fewer."""

    def __init__(self, hours: Sequence[str], holidays: set[date], zone: str | None) -> None:
        self._hours, self._zone_name, self._zone = list(hours) or [_ALWAYS], zone or "UTC", zone_named(zone or "UTC")
        self._week = _week(self._hours)
        self._holidays = holidays
        self._years: dict[int, list[tuple[int, int]]] = {}
        self._known = range(0)
        self._starts: Any = None

    def record(self) -> WorkingTime:
        record: WorkingTime = {"hours": self._hours, "time_zone": self._zone_name}
        if self._holidays:
            record["holidays"] = [day.isoformat() for day in sorted(self._holidays)]
        return record

    def length_of(self, unit: str) -> int:
        """The milliseconds of a working week, `w`, or of a working day, `d`, which is the commonest one of the week."""
        days = [60_000 * sum(end - start for start, end in shifts) for shifts in self._week if shifts]
        return sum(days) if unit == "w" else max(multimode(days))

    def hours_a_day(self) -> float:
        return self.length_of("d") / 3_600_000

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
    joined = re.sub(r"(?<=\d)\s+(?=[ap]m\b)", "", re.sub(r"\s*[-–]\s*", "-", text.strip().lower()))
    for part in re.split(r"[\s,]+", joined):
        if found := _HOURS.fullmatch(part):
            start, end = _shift(found, shifts)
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


def _shift(found: re.Match[str], earlier: Sequence[tuple[int, int]]) -> tuple[int, int]:
    """The minutes at which a shift starts and ends. People say 9-5 for an office day, and write a night as 21-05."""
    start, end = (60 * int(found[i]) + int(found[i + 1] or 0) for i in (1, 4))
    if found[3] or found[6]:
        return _on_twelve_hours(start, found[3], end, found[6])
    meant = start, end
    may_end_in_afternoon = not found[4].startswith("0") and end < _NOON
    follows_morning = not found[1].startswith("0") and any(start < other for other, _ in earlier)
    if may_end_in_afternoon and start < end and follows_morning:
        meant = start + _NOON, end + _NOON
    elif may_end_in_afternoon and end < start < min(_NOON + 60, end + _NOON):
        meant = start, end + _NOON
    if meant != (start, end):
        note(f"read the hours {quoted(found[0])} as {_spelled(*meant)}; write {_spelled(start, end)} to mean that")
    return meant


def _on_twelve_hours(start: int, start_half: str | None, end: int, end_half: str | None) -> tuple[int, int]:
    """A time without am or pm is the one that makes the shift last at most 12 hours."""

    def minute(time: int, half: str | None) -> int:
        return time % _NOON + _NOON * (half == "p") if half and time < _NOON + 60 else time

    start, end = minute(start, start_half), minute(end, end_half)
    if not start_half and start < _NOON + 60:
        start = (end - (end - start - 1) % _NOON - 1) % _MINUTES_IN_A_DAY
    if not end_half and end < _NOON + 60:
        end = (start + (end - start - 1) % _NOON + 1) % _MINUTES_IN_A_DAY
    return start, end


def _spelled(start: int, end: int) -> str:
    return "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in (start, end))
