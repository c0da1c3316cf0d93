"""One table or view of a database file. It is copied to Parquet, which every engine reads."""

import os
from typing import Protocol

from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.rows.table import Table
from pmviz.formats.syntax.csv_rows import HeaderScore, clean
from pmviz.formats.unclear import Unclear
from pmviz.messages import note

_ALL_ROLES = 3  # This is the score of a header that names a case, an activity and a time.


class DatabaseFile(Protocol):
    tables: list[str]
    views: list[str]
    units: dict[int, str]
    exact_below: dict[int, float]
    stored_numbers: set[int]

    def columns(self, table: str) -> list[str]: ...

    def row_count(self, table: str) -> int: ...

    def export(self, table: str, path: str) -> list[str]: ...


def database_table(
    file: DatabaseFile, name: str | None, wanted: str | None, header_score: HeaderScore, scratch: str
) -> Table:
    """Returns the table that is `wanted`, or else the only one of events. `name` is the file's."""
    from pmviz.formats.rows.parquet_table import ParquetTable

    names = [*file.tables, *file.views]
    if not names:
        raise PmvizError("the database has no table")
    chosen = _table_of_events(file, names, header_score) if wanted is None else _named(wanted, names)
    header = file.export(chosen, path := os.path.join(scratch, "table.parquet"))
    table = ParquetTable(path, name)
    table.header, table.units = list(map(clean, header)), file.units
    table.exact_below |= file.exact_below
    table.stored_numbers |= file.stored_numbers
    return table


def _named(name: str, names: list[str]) -> str:
    found = [name] if name in names else [other for other in names if name.casefold() in _spellings(other)]
    if len(found) != 1:
        raise unknown_name("table", name, names)
    return found[0]


def _spellings(name: str) -> tuple[str, str]:
    return name.casefold(), f"main.{name.casefold()}"


def _table_of_events(file: DatabaseFile, names: list[str], header_score: HeaderScore) -> str:
    """Goes by the headers and the sizes. A view is not counted, since that would mean computing it."""
    if len(names) == 1:
        return names[0]
    headers = {name: header for name in names if len(header := list(map(clean, file.columns(name)))) > 1}
    sizes = {name: file.row_count(name) if name in file.tables else 1 for name in headers}
    scores = {name: min(header_score(header), _ALL_ROLES) for name, header in headers.items() if sizes[name]}
    best, *others = sorted(scores, key=lambda name: (-scores[name], -sizes[name])) or names
    # A table of orders may have an id, a status and a date too. It is smaller than that of their events.
    rivals = [name for name in others if scores.get(name) == _ALL_ROLES or sizes.get(name, 0) > sizes.get(best, 0)]
    if others and (rivals or scores.get(best, 0) < _ALL_ROLES):
        cause = f"the events could be in any of the tables {listed([best, *(rivals or others)])}"
        raise Unclear(cause, {"table": best}, hint="Name one with --table.")
    note(f"read the table {quoted(best)}; --table names another")
    return best
