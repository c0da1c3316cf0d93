"""Figures as a sentence on a slide has them."""

from datetime import datetime

from pmviz.document.sides import share_text
from pmviz.render.text.wording import one_line
from pmviz.text.figures import MONTHS, duration_text

DAY = 86_400_000  # milliseconds
_UNITS = {"ms": "millisecond", "s": "second", "min": "minute", "h": "hour", "d": "day", "y": "year"}
_SMALL_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_DAYS_IN = {"year": 365.25, "month": 30.44, "week": 7, "day": 1}
_LONGEST_NAME = 60  # characters, so that a title stays within two lines
_MONTHS_FOR_A_DAY = 6  # In a log that is shorter than this, a month would not say when something happened.


def name(text: str) -> str:
    text = one_line(text)
    return f"“{text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + '…'}”"


def names(texts: list[str]) -> str:
    return joined(list(map(name, texts)))


def joined(texts: list[str]) -> str:
    *others, last = texts
    return f"{', '.join(others)} and {last}" if others else last


def number(count: int, one: str, many: str = "") -> str:
    """A count with its noun, as in "three paths"."""
    figure = _SMALL_NUMBERS[count] if count < len(_SMALL_NUMBERS) else f"{count:,}"
    return f"{figure} {one if count == 1 else many or one + 's'}"


def percent(part: float, whole: float) -> str:
    return share_text(part / whole)


def length(seconds: float, working: bool) -> str:
    amount, *unit = duration_text(seconds, working).split()
    return f"{amount} {'working ' * (len(unit) > 1)}{_UNITS[unit[-1]]}{'s' * (amount != '1')}"


def factor(times: float) -> str:
    amount = f"{times:,.0f}" if times >= 10 else f"{round(times, 1):g}"
    return "twice" if amount == "2" else f"{amount} times"


def period(days: float) -> str:
    """A stretch of the calendar, in the largest unit of which it has about two or more."""
    unit = next((unit for unit, size in _DAYS_IN.items() if days >= 1.9 * size), "day")
    return number(max(round(days / _DAYS_IN[unit]), 1), unit)


def when(moment: datetime, days_in_log: float) -> str:
    month = f"{MONTHS[moment.month - 1]} {moment.year}"
    return f"on {moment.day} {month}" if days_in_log < _MONTHS_FOR_A_DAY * _DAYS_IN["month"] else f"in {month}"
