"""What every table about cases is, and how it is written."""

import json
from typing import Literal, NamedTuple

from pmviz.formats.syntax.numbers import is_number
from pmviz.tabular import Cell, csv_text, table_text
from pmviz.text.figures import duration_text
from pmviz.text.names import spreadsheet_text

ListingFormat = Literal["table", "csv", "json", "markdown"]
_FORMULA_STARTS = ("=", "+", "-", "@")
# A space of no width. A spreadsheet takes the cell for text, and pmviz trims it like any other space.
_INVISIBLE = "\ufeff"


class Listing(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]
    durations: range = range(0)
    """The columns that hold seconds."""
    in_working_time: bool = False
    is_read_back: bool = False
    """pmviz is meant to read the table again, so its cells must keep their text."""

    def records(self) -> list[dict[str, Cell]]:
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    def written(self, format: ListingFormat) -> str:
        """CSV and JSON are for programs, and have seconds. The other two are for people, and have units."""
        if format == "json":
            lines = ",\n".join(json.dumps(record, ensure_ascii=False) for record in self.records())
            return f"[\n{lines}\n]\n"
        if format == "csv":
            return csv_text(self.header, self.rows, _unchanged_text if self.is_read_back else _visible_text)
        return table_text(self.header, map(self._with_units, self.rows), format)

    def _with_units(self, row: list[Cell]) -> list[Cell]:
        return [
            duration_text(cell, self.in_working_time) if i in self.durations and isinstance(cell, int | float) else cell
            for i, cell in enumerate(row)
        ]


def free_name(name: str, taken: list[str]) -> str:
    """The heading of an attribute's column, which gets a prefix if the table has a column of that name already."""
    while name in taken:
        name = f"attribute:{name}"
    return name


def _visible_text(text: str) -> str:
    return text if is_number(text) else spreadsheet_text(text)


def _unchanged_text(text: str) -> str:
    return _INVISIBLE + text if text.startswith(_FORMULA_STARTS) and not is_number(text) else text
