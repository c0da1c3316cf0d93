"""The sheets of a workbook as tables."""

from collections.abc import Iterator, Sequence
from datetime import date, time, timedelta
from itertools import islice
from typing import Any

from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.rows.swapped_dates import restore_swapped_dates
from pmviz.formats.rows.table import HeldTable
from pmviz.formats.syntax.csv_rows import MOST_ROWS_ABOVE_HEADER, HeaderScore, Row, clean, header_among
from pmviz.formats.unclear import Unclear
from pmviz.messages import note

_EXACT_BELOW = 1e15  # A spreadsheet keeps 15 digits of a number.


def workbook_tables(
    path: str, header_score: HeaderScore, wanted: Sequence[str], *, knows_order: bool
) -> list[HeldTable]:
    """Returns the sheets that `wanted` names, or else the visible sheet whose header fits best.

    `knows_order` says that the user has given the order of day and month.
    """
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        with open(path, "rb") as file:  # given a path, calamine would tell the format by the file's extension
            book = CalamineWorkbook.from_filelike(file)
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        chosen = list(dict.fromkeys(_sheet_named(name, names) for name in wanted))
        if not chosen:
            chosen = _best_sheet(book, visible or names, header_score)
            if len(names) > 1:
                note(f"read the sheet {listed(chosen)}")
        return [_table(book, name, header_score, is_named=len(names) > 1, knows_order=knows_order) for name in chosen]
    except CalamineError as error:
        raise PmvizError(f"the workbook cannot be read ({error})", hint="Save it again as xlsx.") from None


def _sheet_named(name: str, names: list[str]) -> str:
    found = [name] if name in names else [other for other in names if other.casefold() == name.casefold()]
    if not found:
        raise unknown_name("sheet", name, names)
    return found[0]


def _best_sheet(book: Any, names: list[str], header_score: HeaderScore) -> list[str]:
    if len(names) < 2:
        return names
    ranks, headers = {}, {}
    for name in names:
        rows = list(_rows(_values(book, name, MOST_ROWS_ABOVE_HEADER)))
        if len(rows) > 1:
            ranks[name], line = header_among(rows, header_score)
            headers[name] = {cell.casefold() for cell in dict(rows)[line] if cell}
    best = max(ranks, key=ranks.__getitem__, default=names[0])
    # The same table may go on in the next sheet, as with a sheet for each month.
    rivals = [name for name in ranks if headers[name] == headers[best] or ranks[name][0] == ranks[best][0] > 2]
    if len(rivals) > 1:
        alike = [name for name in rivals if headers[name] == headers[best]]
        hint = "Name one with --sheet, or repeat it to read several as one log."
        raise Unclear(f"the sheets {listed(rivals)} each have such a table", {"sheet": alike}, hint=hint)
    return [best]


def _table(book: Any, name: str, header_score: HeaderScore, *, is_named: bool, knows_order: bool) -> HeldTable:
    values = _values(book, name, None)
    first_rows = list(islice(_rows(values), MOST_ROWS_ABOVE_HEADER))
    if not first_rows:
        raise PmvizError(f"the sheet {quoted(name)} is empty")
    _, line = header_among(first_rows, header_score)
    header, below = (line, dict(first_rows)[line]), values[line:]
    restore_swapped_dates(header[1], below, knows_order=knows_order)
    table = HeldTable(header, list(_rows(below, line + 1)), f"sheet {quoted(name)}" if is_named else "")
    large = {i for row in below for i, cell in enumerate(row) if isinstance(cell, float) and cell >= _EXACT_BELOW}
    cells = (each for row in below for each in enumerate(row))
    table.stored_numbers = {i for i, cell in cells if isinstance(cell, float) and not cell.is_integer()}
    table.exact_below = dict.fromkeys(large, _EXACT_BELOW)
    return table


def _values(book: Any, name: str, most: int | None) -> list[list[Any]]:
    """A cell that is merged downward gives its value to each of its rows, except to those with nothing of their own."""
    try:
        sheet, merged = _sheet_and_merged_cells(book, name)
        values: list[list[Any]] = sheet.to_python(skip_empty_area=False, nrows=most)
    except (OverflowError, ValueError):
        cause = f"a date or a duration in the sheet {quoted(name)} is out of range"
        raise PmvizError(cause, hint="Format that column as numbers, or save the sheet as CSV.") from None
    for (top, column), (bottom, _) in merged:
        for row in values[top + 1 : bottom + 1]:
            if row[column : column + 1] == [""] and row.count("") < len(row):
                row[column] = values[top][column]
    return values


def _sheet_and_merged_cells(book: Any, name: str) -> tuple[Any, list[Any]]:
    from python_calamine import MergedCellsNotSupported

    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:  # The library does not read the merged cells of an OpenDocument sheet.
        return book.get_sheet_by_name(name, load_merged_cells=False), []
    return sheet, sheet.merged_cell_ranges


def _rows(values: list[list[Any]], first: int = 1) -> Iterator[Row]:
    numbered = ((number, list(map(_text, row))) for number, row in enumerate(values, first))
    return (row for row in numbered if any(row[1]))


def _text(cell: object) -> str:
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta) and cell >= timedelta():
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return clean(str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell))
