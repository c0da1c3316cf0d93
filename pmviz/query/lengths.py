"""Lengths of time as users write them, such as 90min, 2y or 3 work d. Whatever pmviz prints can be read here."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING

from pmviz.errors import OptionError, quoted
from pmviz.formats.syntax.numbers import DecimalMark, has_two_meanings, number_in
from pmviz.messages import note
from pmviz.text.figures import SECONDS_IN

if TYPE_CHECKING:
    from pmviz.query.working_time import WorkingCalendar

Refusal = Callable[[str, str], OptionError]
"""Makes the error for a fault, such as "needs a unit", and a hint. It knows which text the fault is in."""

MILLISECONDS = {unit: round(1000 * seconds) for unit, seconds in SECONDS_IN.items()}
_WORDS = {"millisecond": "ms", "second": "s", "minute": "min", "hour": "h", "day": "d", "week": "w", "year": "y"}
_LENGTH = re.compile(r"\s*(.*?[0-9.])\s*(work(?:ing)?\s*)?([a-z]+)\s*")


def length_in(
    text: str, refusal: Refusal, calendar: "WorkingCalendar | None" = None, decimal: DecimalMark | None = None
) -> float:
    """In milliseconds. With a calendar, a day is a working day and a week a working week."""
    found = _LENGTH.fullmatch(text)
    unit = found and _WORDS.get(found[3].removesuffix("s"), found[3])
    if not found or unit not in MILLISECONDS:
        raise refusal("needs a number and a unit", "The units are ms, s, min, h, d, w and y, as in 30d.")
    amount = amount_in(found[1], refusal, decimal)
    if found[2] and not calendar:
        raise refusal("is in working time", "Say which hours count, with --working-hours.")
    if calendar and unit == "y":
        raise refusal("is in years, which working time does not have", "Give it in h, d or w.")
    if calendar and unit in ("d", "w"):
        note(f"{quoted(text)} is {float(amount) * calendar.length_of(unit) / MILLISECONDS['h']:g} working hours")
        return float(amount * calendar.length_of(unit))
    return float(amount * MILLISECONDS[unit])


def amount_in(text: str, refusal: Refusal, decimal: DecimalMark | None = None) -> Decimal:
    """A number in a condition. pmviz prints 1,200 for 1200, so it reads it that way unless `--decimal ,` is given."""
    if decimal == "," and "." in text and has_two_meanings(text):
        hint = f"Write {text.replace('.', '')} or {text.replace('.', ',')}."
        raise refusal("has a point that may separate thousands", hint)
    if (amount := number_in(text, decimal or ".")) is None:
        raise refusal("needs a number", "Write it as 1200 or 0.5.")
    return amount
