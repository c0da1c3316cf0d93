"""What every table about cases is, and how it is written."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from datetime import tzinfo
from functools import partial
from typing import Literal, NamedTuple

from pmviz.formats.syntax.numbers import is_number
from pmviz.log.times import seconds, time_text
from pmviz.options import plain_number
from pmviz.query.values import Unit
from pmviz.query.working_time import WorkingCalendar
from pmviz.tabular import Cell, csv_text, table_text
from pmviz.text.figures import duration_text, units_for
from pmviz.text.names import spreadsheet_text

ListingFormat = Literal["table", "csv", "json", "markdown"]
_LEAST_WORKING_DAYS = 2  # Less working time than this is shown in hours.
_LONGEST_BAR = 10  # characters
_FORMULA_STARTS = ("=", "+", "-", "@")
# A space of no width. A spreadsheet takes the cell for text, and pmviz trims it like any other space.
_INVISIBLE = "\ufeff"


class Listing(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]
    units: Mapping[str, Unit] = {}
    """Those of the columns that hold figures. Durations are in seconds."""
    calendar: WorkingCalendar | None = None
    """The working time that the durations count, if they count only that."""
    keys: int = 1
    """So many columns at the left say which row it is."""
    barred: Sequence[str] = ()
    """The columns that have small bars on a terminal."""
    is_read_back: bool = False
    """pmviz is meant to read the table again, so its cells must keep their text."""

    def records(self) -> list[dict[str, Cell]]:
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    def written(self, format: ListingFormat, *, with_bars: bool = False) -> str:
        """CSV and JSON are for programs, and have seconds. The other two are for people, and have units."""
        if format == "json":
            lines = ",\n".join(json.dumps(record, ensure_ascii=False) for record in self.records())
            return f"[\n{lines}\n]\n"
        if format == "csv":
            return csv_text(self.header, self.rows, _unchanged_text if self.is_read_back else _visible_text)
        header: list[str] = []
        columns: list[Sequence[Cell]] = []
        for i, name in enumerate(self.header):
            cells = [row[i] for row in self.rows]
            header.append(name)
            columns.append(self.shown(name, cells) if name in self.units else cells)
            if with_bars and name in self.barred and len(cells) > 1:
                header.append("")
                columns.append(_bars(cells))
        return table_text(header, zip(*columns, strict=True), format)

    def shown(self, name: str, cells: Sequence[Cell]) -> list[str | None]:
        """Cells of a column of figures, as people read them. Durations share a unit where they can."""
        unit, calendar = self.units[name], self.calendar
        text: Callable[[float], str] = partial(figure_text, unit=unit, calendar=calendar)
        if unit == "duration" and not calendar:
            text = units_for((cell for cell in cells if isinstance(cell, int | float)), spare=0).text
        return [cell if cell is None or isinstance(cell, str) else text(cell) for cell in cells]


def figure_text(number: float, unit: Unit, calendar: WorkingCalendar | None = None) -> str:
    """A duration is given in seconds."""
    if unit == "duration":
        days = 1000 * number / calendar.length_of("d") if calendar else 0
        if abs(days) < _LEAST_WORKING_DAYS:
            return duration_text(number, calendar is not None)
        return f"{round(days, 1):g} work d" if abs(days) < 10 else f"{days:,.0f} work d"
    if unit == "share":
        digits = 1 if number in (0, 1) or 0.001 <= number <= 0.999 else 4  # Only none is 0%, and only all is 100%.
        return f"{100 * number:.{digits}f}%"
    if number == int(number):
        return f"{int(number):,}"
    return f"{number:,.2f}" if abs(number) >= 1 else f"{number:.3g}"


def cell_of(number: float | None, unit: Unit, zone: tzinfo) -> Cell:
    """A value or a figure as a table holds it. Durations and instants are given in milliseconds."""
    if number is None:
        return None
    if unit == "instant":
        return time_text(round(number), zone)
    if unit == "duration":
        return seconds(number)
    # A float has 15 sure digits. The others would make 0.30000000000000004 of 0.1 and 0.2.
    return number if isinstance(number, int) else plain_number(float(f"{number:.15g}"))


def _bars(cells: Sequence[Cell]) -> list[Cell]:
    lengths = [max(cell, 0) if isinstance(cell, int | float) else 0 for cell in cells]
    longest = max(lengths) or 1
    eighths = (math.ceil(8 * _LONGEST_BAR * length / longest) for length in lengths)
    return ["█" * (count // 8) + " ▏▎▍▌▋▊▉"[count % 8].strip() for count in eighths]


def free_name(name: str, taken: list[str]) -> str:
    """The heading of an attribute's column, which gets a prefix if the table has a column of that name already."""
    while name in taken:
        name = f"attribute:{name}"
    return name


def _visible_text(text: str) -> str:
    return text if is_number(text) else spreadsheet_text(text)


def _unchanged_text(text: str) -> str:
    return _INVISIBLE + text if text.startswith(_FORMULA_STARTS) and not is_number(text) else text
