"""The formats that a column of times can have. Each reads a text into a `Stamp`. `settling.py` chooses among them."""

import math
import re
from typing import Literal, Protocol

from msgspec import Struct

from pmviz.formats.syntax.numbers import DecimalMark, number_in
from pmviz.formats.times.patterns import pattern_stamp
from pmviz.formats.times.stamps import DAY, HOUR, MINUTE, SECOND, UTC_MARK, DateOrder, Stamp
from pmviz.formats.times.written import written_clock, written_stamp

JOINT = "\x01"
"""This character joins the cells of a time that has several columns, such as a date and a clock."""

NUMBER = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{1,2})?")
ROUNDED = re.compile(r"[1-9](?:[.,][0-9]{1,5})?E\+(?:09|[12][0-9])")
"""A spreadsheet saves a long number as it shows it, with six digits at most, as in 1.71222E+12."""
EXCEL_1970 = 25_569
"""A spreadsheet counts days, and this is its number for 1 January 1970."""
DAY_COUNTS = {"excel": EXCEL_1970, "julian": 2_440_587.5}
"""These count days in no particular zone, each with its number for the start of 1970. SQLite has Julian days."""
UNITS = {"s": SECOND, "ms": 1000, "us": 1, "ns": 0.001, "min": MINUTE, "h": HOUR, "d": DAY}
"""This gives the length of each unit in microseconds."""
UNITS |= dict.fromkeys(DAY_COUNTS, DAY)
DUMMY_DAYS = (-EXCEL_1970 * DAY, (1 - EXCEL_1970) * DAY, (2 - EXCEL_1970) * DAY, 0)
"""Programs that have no type for a time of day put it on 30 or 31 December 1899, or 1 January 1900 or 1970."""
_FARTHEST = 3_000_000 * DAY  # on either side of 1970, which is beyond the year 9999 and within 64 bits


class TimeFormat(Protocol):
    def stamp(self, text: str) -> Stamp | None:
        """Reads a text, and returns None if it is not a time in this format."""


class Written(Struct, frozen=True):
    """This reads any of the usual ways to write a date, with or without a clock."""

    order: DateOrder | None = None
    languages: tuple[str, ...] = ()

    def stamp(self, text: str) -> Stamp | None:
        return written_stamp(text.replace(JOINT, " "), self.order, self.languages)


class ByPattern(Struct, frozen=True):
    """This reads times by the directives of `strftime`, as `--time-format` gives them."""

    pattern: str
    languages: tuple[str, ...] = ()

    def stamp(self, text: str) -> Stamp | None:
        return pattern_stamp(text.replace(JOINT, " "), self.pattern, self.languages)


class Digits(Struct, frozen=True):
    """This reads a date in digits alone. A data frame may have added `.0`, and a clock of 000000 may be left off."""

    pattern: str

    def stamp(self, text: str) -> Stamp | None:
        digits, _, fraction = text.partition(".")
        if fraction.strip("0") and self.pattern.endswith("%S"):
            return pattern_stamp(text, f"{self.pattern}.%f")
        if fraction.strip("0"):
            return None
        shorter = self.pattern[:6] if len(digits) == 8 and self.pattern.startswith("%Y") else self.pattern
        return pattern_stamp(digits, shorter)


class Number(Struct, frozen=True):
    """This reads a count of some unit. If the unit was guessed from the numbers' size, `least` and `most` bound it."""

    unit: str
    least: float = -math.inf
    most: float = math.inf
    decimal: DecimalMark | None = None
    """If the decimal mark is known, a number may have separators of thousands."""

    def stamp(self, text: str) -> Stamp | None:
        number = number_of(str(number_in(text, self.decimal)) if self.decimal else text)
        if number is None or not self.least <= number <= self.most or ("E" in text and ROUNDED.fullmatch(text)):
            return None
        if self.unit in DAY_COUNTS:
            # This rounds to the millisecond, as a spreadsheet does. The digits beyond are noise.
            time = math.floor((number - DAY_COUNTS[self.unit]) * (DAY // 1000) + 0.5) * 1000
        else:
            time = math.floor(number * UNITS[self.unit] + 0.5)
        return Stamp(time, "" if self.unit in DAY_COUNTS else UTC_MARK) if abs(time) < _FARTHEST else None


ClockForm = Literal["written", "%H", "%H%M", "%H%M%S", "%H.%M", "fraction"]


class Clock(Struct, frozen=True):
    """This reads a time of day, or an elapsed time. A `fraction` is a spreadsheet's share of a day."""

    form: ClockForm = "written"

    def stamp(self, text: str) -> Stamp | None:
        if self.form == "fraction":
            stamp = Number("excel", 0, 1).stamp(text)
            return Stamp(stamp.local + EXCEL_1970 * DAY) if stamp else Clock().stamp(text)
        if self.form == "%H.%M":
            return pattern_stamp(text.replace(",", "."), self.form)
        if self.form != "written":
            return Digits(self.form).stamp(text)
        if stamp := written_clock(text):
            return stamp
        stamp = written_stamp(text, "dmy") or written_stamp(text, "mdy")
        is_dummy = stamp and stamp.local // DAY * DAY in DUMMY_DAYS
        return Stamp(stamp.local % DAY, stamp.zone) if stamp and is_dummy else None


class SinceMidnight(Struct, frozen=True):
    unit: str

    def stamp(self, text: str) -> Stamp | None:
        stamp = Number(self.unit, least=0).stamp(text)
        return stamp and Stamp(stamp.local)


class DayAndClock(Struct, frozen=True):
    day: TimeFormat
    clock: TimeFormat

    def stamp(self, text: str) -> Stamp | None:
        first, _, second = text.partition(JOINT)
        day, clock = self.day.stamp(first), self.clock.stamp(second)
        if not day or not clock or day.local % DAY:
            return None
        return Stamp(day.local + clock.local, clock.zone)


def number_of(text: str) -> float | None:
    return float(text.replace(",", ".")) if NUMBER.fullmatch(text) else None
