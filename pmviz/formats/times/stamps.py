"""A time as its text gives it, before any zone is applied.

Times are whole microseconds since 1970, so that every engine agrees on them.
"""

from datetime import date
from typing import Literal

from msgspec import Struct

DateOrder = Literal["dmy", "mdy", "ymd"]

SECOND = 1_000_000
MINUTE, HOUR, DAY = 60 * SECOND, 3600 * SECOND, 86_400 * SECOND
UTC_MARK = "Z"
_FIRST_DAY = date(1970, 1, 1).toordinal()


class Stamp(Struct, gc=False):
    local: int
    """This is the time on the writer's clock, in microseconds since 1970."""
    zone: str = ""
    """The zone is kept as it was written: an offset, an abbreviation or a place. It is empty if there was none."""


def midnight(year: int, month: int, day: int) -> int | None:
    """Returns the time at which a day begins, or None if there is no such day."""
    try:
        return (date(year, month, day).toordinal() - _FIRST_DAY) * DAY
    except ValueError:
        return None


def week_day(year: int, week: int, day: int) -> int | None:
    """Returns the time at which an ISO date such as 2024-W05-3 begins."""
    try:
        return (date.fromisocalendar(year, week, day).toordinal() - _FIRST_DAY) * DAY
    except ValueError:
        return None


def full_year(digits: str) -> int:
    """As in POSIX, two-digit years run from 1969 to 2068."""
    return int(digits) if len(digits) > 2 else 1969 + (int(digits) - 69) % 100


def time_of_day(hour: int, minute: int, second: int, fraction: str, half: str) -> int | None:
    """Returns microseconds since midnight. `half` is "a" or "p" on a 12-hour clock. A leap second is allowed."""
    if minute > 59 or second > 60 or (half and hour > 12):
        return None
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    microseconds = int(fraction[:6].ljust(6, "0")) if fraction else 0
    return hour * HOUR + minute * MINUTE + second * SECOND + microseconds
