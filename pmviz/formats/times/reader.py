"""Reads the times of one column, in the format and the zone that were settled for it."""

import re

from msgspec import Struct, field

from pmviz.errors import PmvizError, quoted
from pmviz.formats.times.formats import DUMMY_DAYS, JOINT, TimeFormat
from pmviz.formats.times.stamps import DAY, midnight
from pmviz.formats.times.zones import places_that_use, utc_of
from pmviz.formats.unclear import Unclear

MISSING = -(2**62)
"""This value stands for the time of a cell that says that it has none, such as NULL."""

_NO_VALUE = {"", "null", "na", "n/a", "#n/a", "nan", "nat", "none", "nil", "<na>", "\\n", "-", "--", "–", "—", "?", "#"}
_NEVER = ("infinity", "-infinity")  # as PostgreSQL and DuckDB write it
_ZEROS = re.compile(r"0[0 :./T-]*")
# Databases write "never" as their first day, or as any time on their last.
_FIRST_DAYS = {*DUMMY_DAYS, midnight(1, 1, 1), midnight(1753, 1, 1)}
_LAST_DAYS = {midnight(9999, 12, 31), midnight(9999, 1, 1), midnight(4712, 12, 31), midnight(2999, 12, 31)}
EARLIEST_SURE, LATEST_SURE = 2 * DAY, 340_000 * DAY
"""From 1970 to about 2900, no time is a placeholder, in any zone."""


def is_blank(text: str) -> bool:
    return text.lower() in _NO_VALUE


def is_zero(text: str) -> bool:
    """Tells whether a text is all zeros, such as 0, 00000000 or 0000-00-00 00:00."""
    return _ZEROS.fullmatch(text) is not None


def is_placeholder(local: int) -> bool:
    return local in _FIRST_DAYS or local // DAY * DAY in _LAST_DAYS


class TimeReader(Struct):
    format: TimeFormat
    zone: str | None = None
    """A time that names no zone is in this one, or in UTC if this is None."""
    has_placeholders: bool = False
    """If the column's times are recent dates, a zero or 1 January 1900 among them means that there is no time."""
    zoned: set[bool] = field(default_factory=set)
    """This gains True when a time with a zone is read, and False for one without, so that a mix can be reported."""

    def read(self, text: str) -> int | None:
        """Returns microseconds since 1970 UTC, `MISSING` for an empty cell, or None if the text is unreadable."""
        stamp = self.format.stamp(text)
        if stamp is None:
            cells = text.split(JOINT)
            is_missing = any(map(is_blank, cells)) or text in _NEVER or (self.has_placeholders and is_zero(cells[0]))
            return MISSING if is_missing else None
        time: int | None = stamp.local
        if self.has_placeholders and not EARLIEST_SURE < stamp.local < LATEST_SURE and is_placeholder(stamp.local):
            return MISSING
        if stamp.zone or self.zone:
            time = utc_of(stamp, self.zone)
        if time is not None:
            self.zoned.add(stamp.zone != "")
        return time

    def zone_fault(self, text: str, place: str) -> PmvizError | None:
        """Returns the error for a text that is unreadable only for its zone. Skipping its row would not be right."""
        stamp = self.format.stamp(text)
        if not stamp or not stamp.zone or utc_of(stamp, self.zone) is not None:
            return None
        subject = f"{quoted(stamp.zone)} in the time {quoted(text.replace(JOINT, ' '))}"
        if places := places_that_use(stamp.zone):
            hint = f"Name the zone with --time-zone, such as {' or '.join(places)}."
            return Unclear(f"{subject} stands for more than one zone", {"time_zone": places[0]}, place=place, hint=hint)
        hint = f"Give a --time-format that has {stamp.zone} as plain text, and name the zone with --time-zone."
        return PmvizError(f"{subject} is no known zone", place=place, hint=hint)
