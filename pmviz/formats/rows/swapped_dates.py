"""Dates whose day and month a spreadsheet has swapped.

A spreadsheet that expects the month first turns 11/03/2024 into 3 November, and leaves 13/03/2024 as text. So a column
that it has spoiled has dates only up to the 12th of a month, and text only for the later days.
"""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from pmviz.errors import listed
from pmviz.formats.times.stamps import full_year
from pmviz.formats.unclear import Unclear
from pmviz.messages import warn

_TEXT_DATE = re.compile(r"\s*(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?!\d)")
_MONTHS = 12
# So many different dates are hardly all up to the 12th by chance, which each is in two cases of five.
_CERTAIN_DATES = 12
_CLEARLY_SHORTER = 4  # With fewer dates, a reading wins if the other makes the log's period this many times as long.


def restore_swapped_dates(header: Sequence[str], rows: Sequence[list[Any]], *, knows_order: bool) -> None:
    """Swaps day and month back, in place. If that is in doubt, `knows_order` decides for it."""
    converted: dict[int, set[date]] = {}
    left_as_text: dict[int, list[date]] = {}
    for column, cells in enumerate(zip(*rows, strict=True)):
        days = {date(cell.year, cell.month, cell.day) for cell in cells if isinstance(cell, date)}
        if days and all(day.day <= _MONTHS for day in days) and (texts := _later_days(cells)) is not None:
            converted[column], left_as_text[column] = days, texts
    later = [day for days in left_as_text.values() for day in days]
    # A column without any such text is spoiled too if its dates would else fall outside the log's period.
    columns = [column for column, days in converted.items() if left_as_text[column] or _swapping_shortens(days, later)]
    days = {day for column in columns for day in converted[column] if day.day != day.month}
    if not later or not days:
        return
    as_stored, as_swapped = _period([*days, *later]), _period([*map(_swapped, days), *later])
    names = listed(header[column] for column in columns)
    if len(days) < _CERTAIN_DATES:
        if _CLEARLY_SHORTER * as_stored <= as_swapped:
            return
        if _CLEARLY_SHORTER * as_swapped > as_stored and not knows_order:
            cause = f"in {names}, only the days up to the 12th are dates, so their day and month may be swapped"
            hint = "If the spreadsheet has swapped them, --date-order swaps them back. If not, retype the other dates."
            raise Unclear(cause, {"date_order": _order(rows, columns)}, hint=hint)
    for row in rows:
        for column in columns:
            if isinstance(row[column], date):
                row[column] = _swapped(row[column])
    warn(f"the spreadsheet has swapped day and month in {names} up to the 12th of each month; they were swapped back")


def _later_days(cells: Iterable[object]) -> list[date] | None:
    """Returns the dates that are text, or None if one is among them that a spreadsheet would have converted."""
    days = []
    for first, second, year in _text_dates(cells):
        month, day = sorted((first, second))
        if day <= _MONTHS:
            return None
        try:
            days.append(date(year, month, day))
        except ValueError:
            continue  # The reader of times refuses its row.
    return days


def _text_dates(cells: Iterable[object]) -> set[tuple[int, int, int]]:
    matches = (_TEXT_DATE.match(cell) for cell in cells if isinstance(cell, str))
    return {(int(found[1]), int(found[2]), full_year(found[3])) for found in matches if found}


def _order(rows: Sequence[list[Any]], columns: Sequence[int]) -> str:
    first, _, _ = max(_text_dates(row[column] for row in rows for column in columns))
    return "dmy" if first > _MONTHS else "mdy"


def _swapping_shortens(days: set[date], others: list[date]) -> bool:
    return _period([*map(_swapped, days), *others]) < _period([*days, *others])


def _swapped(day: date) -> date:
    return day.replace(month=day.day, day=day.month)


def _period(days: Sequence[date]) -> int:
    return (max(days) - min(days)).days
