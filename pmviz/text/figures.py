"""Counts and durations as people write them. The layout keeps room for them, and pictures and tables show them."""

import math
from collections.abc import Iterable
from typing import NamedTuple

ABSENT = "–"
"""Stands in for a figure that is not known."""
MONTHS = tuple("January February March April May June July August September October November December".split())  # noqa: SIM905
_DAY = 86_400
SECONDS_IN = {"ms": 0.001, "s": 1, "min": 60, "h": 3600, "d": _DAY, "w": 7 * _DAY, "y": 365.25 * _DAY}
"""The length of each unit in which a user can give a duration."""
# Each unit below days, and the count from which the next one is used.
_SMALL_UNITS = (("ms", 1000), ("s", 60), ("min", 60), ("h", 24))
_MOST_DAYS = 1000
# A duration can be written in a unit from a tenth of it on, and up to 200 of it. People also count 27 years in days.
_LEAST_AMOUNT, _MOST_AMOUNT, _MOST_SHARED_DAYS = 0.095, 200, 9999.5
# Beyond this a number is written with an exponent, since no label has the room for its digits.
_MOST_IN_DIGITS = 1e12


class TimeUnits(NamedTuple):
    """How a set of durations is written. By default each has the unit that suits it alone."""

    working: bool = False
    """The durations are working time. A working day has no fixed length, so the units stop at hours."""
    shared: str | None = None
    """The one unit of all of them."""
    most_days: float = _MOST_DAYS
    """Without a shared unit, years are used from this many days on."""

    def text(self, seconds: float) -> str:
        """A duration as two or three digits and a unit, as in "7.5 h". Only a true zero reads as 0."""
        sign, length = "−" if seconds < 0 else "", abs(seconds)
        unit = self.shared or (self.own_unit(length) if length else "s")
        amount = length / SECONDS_IN[unit]
        if self.shared and 0 < amount < 1:
            number = "<0.1" if amount < _LEAST_AMOUNT else f"{round(amount, 2):g}"
        else:
            number = "<1" if 0 < length < 0.001 else _short_number(amount)
        return f"{sign}{number} {'work h' if self.working and unit == 'h' else unit}"

    def own_unit(self, length: float) -> str:
        for unit, too_many in (*_SMALL_UNITS, ("d", self.most_days)):
            # Within a half of the limit, the number would round up to it.
            if length / SECONDS_IN[unit] < too_many - 0.5 or (self.working and unit == "h"):
                return unit
        return "y"


def units_for(durations: Iterable[float], working: bool = False, *, spare: float = 0) -> TimeUnits:
    """One unit for durations that stand side by side, if at most the share `spare` of them would read as "<0.1".

    Otherwise each has its own, but a count of days never stands beside years that are about as long.
    """
    lengths, alone = [abs(each) for each in durations if each], TimeUnits(working)
    if not lengths:
        return alone
    longest, names = max(lengths), [*(unit for unit, _ in _SMALL_UNITS), "d", "y"]
    top = names.index(alone.own_unit(longest))
    usable = [
        unit
        for unit in reversed(names[max(top - 1, 0) : top + 1])
        if unit == names[top] or longest / SECONDS_IN[unit] < (_MOST_SHARED_DAYS if unit == "d" else _MOST_AMOUNT)
    ]
    lost = {unit: sum(length < _LEAST_AMOUNT * SECONDS_IN[unit] for length in lengths) for unit in usable}
    best = min(usable, key=lost.__getitem__)
    if lost[best] <= spare * len(lengths):
        return TimeUnits(working, best)
    is_in_days = longest < _MOST_SHARED_DAYS * _DAY
    return TimeUnits(working, most_days=math.inf if is_in_days else _LEAST_AMOUNT * SECONDS_IN["y"] / _DAY)


def duration_text(seconds: float, working: bool = False) -> str:
    """A duration that stands alone."""
    return TimeUnits(working).text(seconds)


def _short_number(amount: float) -> str:
    """A number such as 7.5, 340 or 83,412."""
    if amount >= _MOST_IN_DIGITS:
        return f"{amount:.1e}"
    return f"{round(amount, 1):g}" if amount < 10 else f"{amount:,.0f}"


def long_duration_text(seconds: float, working: bool = False) -> str:
    """A duration as `duration_text` gives it, but with the word for years."""
    return duration_text(seconds, working).replace(" y", " years")


def count_text(count: float) -> str:
    return f"{int(count):,}" if count == int(count) else f"{count:,.6g}"
