"""Reads a list of holidays. A line has one date, or the first and the last of a range, and any name."""

import csv
import os
import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.source import opened
from pmviz.formats.syntax.encoding import decoded
from pmviz.formats.tables.headings import Heading
from pmviz.formats.times.stamps import DAY, DateOrder
from pmviz.formats.times.written import day_of
from pmviz.messages import warn

_NUMBERS = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|(?:19|20)\d{6}"
_NAMED = r"\d\d?(?:\.|st|nd|rd|th)?[ -][^\W\d]{3,}\.?,?[ -]\d{4}|\b[^\W\d]{3,}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}"
# A spreadsheet may add the time at which the day starts or ends.
_WHOLE_DAY = r"(?:[ T](?:0?0:00(?::00(?:\.0+)?)?|23:59(?::59(?:\.9+)?)?|12:00(?::00)? AM)(?:Z|[-+]\d\d:\d\d)?)?"
_DATE = re.compile(rf"(?<!\d)(?:(?P<numbers>{_NUMBERS})|(?P<named>{_NAMED}))(?!\d){_WHOLE_DAY}")
_UNTIL = r"\.{2,3}|…|to|till?|until|through|thru|bis|au|al|tot|t/m"
_RANGE = re.compile(rf"(?i)\s*(?:{_UNTIL}|[-–—~/]|--)\s*")
# These are what is left of a range that has only one whole date, such as 24-26.12.2024, or of a part of a day.
_PART = r"\d\d?(?:[-/.]\d\d?)?\.?"
_PART_BEFORE = re.compile(rf"(?i)(?:^|[\s,;]){_PART}\s*(?:{_UNTIL}|[-–—~/&+]|and|und)\s*$")
_PART_AFTER = re.compile(
    rf"(?i)\s*(?:{_UNTIL})\s*\w*\.? ?\d|[-–—~/]\d|\s*(?:[-–—~/&+]|and|und)\s*{_PART}\s*(?:$|[,;\t(]|[^\W\d]{{3}}\b)"
    r"|[\s,;]+\d\d?[-/.]\d\d?\.?\s*(?:$|[,;\t])|[ T]\d\d?:\d\d"
)
_LINE = re.compile(r'(?:(?<![^,;\t\n])"(?:[^"]|"")*+"(?![^,;\t\n])|.)*+\n?')
_FIRST = "start|begin|beginn|from|first|von|anfang|debut|desde|inicio|van"
_LAST = "end|to|until|till|through|last|finish|bis|ende|fin|hasta|tot|eind"
_LENGTH = "(number|no|count)?(of)?days|duration|length|tage|dauer"
_RANGE_HINT = "Write a range as 2024-12-24..2024-12-26, and any other date on a line of its own."


class _Header(NamedTuple):
    delimiter: str
    first: int | None
    last: int | None
    length: int | None
    """These are the columns of a range's first day, of its last, and of a number of days."""

    def cell(self, line: str, column: int | None) -> str:
        cells = _cells(line, self.delimiter)
        return cells[column].strip() if column is not None and column < len(cells) else ""


def holidays_in(given: str | os.PathLike[str] | Iterable[date] | None, order: DateOrder | None) -> set[date]:
    """`order` is `--date-order`, which counts where the file's own dates leave the order open."""
    if not isinstance(given, str | os.PathLike):
        days = list(given or ())
        if not all(isinstance(day, date) for day in days):
            raise OptionError("--holidays must be a file, or in Python a list of dates")
        return {date(day.year, day.month, day.day) for day in days}
    with opened(given) as source:
        lines = _lines(decoded(source.whole()))
        order = _order_shown([found["numbers"] for _, line in lines for found in _DATE.finditer(line)]) or order
        header, holidays = None, set[date]()
        for number, line in lines:
            try:
                # A title may name the year, but a line with any other digits is meant as a holiday.
                may_be_header = not holidays and (not header or header.first is None)
                if may_be_header and not re.search(r"\d", re.sub(r"(?<!\S)\d{4}(?![^\s,;])", "", line)):
                    header = _header(line)
                else:
                    holidays.update(_days_on(line, header, order))
            except PmvizError as error:
                error.place = f"line {number}"
                raise
        if len(lines) > 1 and not holidays:
            raise PmvizError("found no date in the list of holidays", hint="Write each as 2024-12-25.")
        if not holidays:
            warn(f"the list of holidays in {quoted(source.name or '')} is empty")
        return holidays


def _lines(text: str) -> list[tuple[int, str]]:
    """Numbers the lines that say anything, without their comments. A cell in quotes may go on over several."""
    lines, number = [], 1
    for found in _LINE.finditer(re.sub(r"(?m)^[ \t]*#.*", "", "\n".join(text.splitlines()))):
        if re.search(r"\w", line := re.sub(r"(^|\s)#.*", "", found[0].replace("\n", " "))):
            lines.append((number, line))
        number += found[0].count("\n")
    return lines


def _order_shown(dates: Sequence[str | None]) -> DateOrder | None:
    """Returns the order of day and month, if only one of them fits all the dates."""
    orders: list[DateOrder] = ["dmy", "mdy"]
    fitting = [order for order in orders if all(day_of(text, order) is not None for text in dates if text)]
    return fitting[0] if len(fitting) == 1 else None


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise PmvizError(f"bad CSV: {error}") from None


def _header(line: str) -> _Header | None:
    """Returns None for a title."""
    delimiter = max(",;\t|", key=line.count)
    headings = [Heading(cell) for cell in _cells(line, delimiter)]

    def column(names: str) -> int | None:
        def fits(heading: Heading) -> bool:
            return heading.is_(f"(date|day|datum)?({names})(date|day|datum)?") or any(
                re.fullmatch(names, word) for word in heading.words
            )

        return next((i for i, heading in enumerate(headings) if fits(heading)), None)

    length = next((i for i, heading in enumerate(headings) if heading.is_(_LENGTH)), None)
    return _Header(delimiter, column(_FIRST), column(_LAST), length) if len(headings) > 1 else None


def _days_on(line: str, header: _Header | None, order: DateOrder | None) -> list[date]:
    found = _dates_in(line)
    if not found:
        raise PmvizError(f"cannot read the holiday {quoted(line.strip())}", hint="Write it as 2024-12-25.")
    days = [_day(each, order) for each in found]
    before, after = line[: found[0].start()], line[found[-1].end() :]
    if _PART_BEFORE.search(before) or _PART_AFTER.match(after):
        raise PmvizError(f"{quoted(line.strip())} has a part of a second date, or a time of day", hint=_RANGE_HINT)
    if len(set(days)) == 1:
        if header and header.cell(line, header.length) not in ("", "1"):
            raise PmvizError(f"the holiday {quoted(line.strip())} has a length and no last day", hint=_RANGE_HINT)
        return days[:1]
    if len(days) == 2 and _RANGE.fullmatch(line[found[0].end() : found[1].start()]):
        return _range(days[0], days[1], line)
    if len(days) == 2 and header:
        ends = [_dates_in(header.cell(line, column)) for column in (header.first, header.last)]
        if header.first != header.last and all(ends):
            return _range(_day(ends[0][0], order), _day(ends[1][0], order), line)
    # Of two days in a row, it does not matter whether they are a range or a list.
    if len(days) == 2 and not header and days[1] - days[0] == timedelta(1):
        return days
    hint = f"{_RANGE_HINT} Or call their columns start and end."
    raise PmvizError(f"cannot tell whether the dates in {quoted(line.strip())} are a range", hint=hint)


def _dates_in(text: str) -> list[re.Match[str]]:
    """What only looks like a date with a month's name, such as `Week 52, 2024`, is left out."""
    return [found for found in _DATE.finditer(text) if found["numbers"] or day_of(found["named"], None) is not None]


def _day(found: re.Match[str], order: DateOrder | None) -> date:
    text = found["numbers"] or found["named"]
    if (time := day_of(text, order)) is not None:
        return date(1970, 1, 1) + timedelta(time // DAY)
    readings = {day_of(text, "dmy"), day_of(text, "mdy")}
    if not order and len(readings) == 1 and None not in readings:
        return _day(found, "dmy")
    hint = "Write it as 2024-12-25" + (
        ", or give the order of day and month with --date-order." if any(readings) else "."
    )
    raise PmvizError(f"cannot read the holiday {quoted(text)}", hint=hint)


def _range(first: date, last: date, line: str) -> list[date]:
    if last < first:
        raise PmvizError(f"the holiday {quoted(line.strip())} ends before it starts")
    return [first + timedelta(days) for days in range((last - first).days + 1)]
