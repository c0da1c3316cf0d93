"""Refuses ids that have lost their last digits, since different cases would then be read as one."""

from collections.abc import Iterable

from pmviz.errors import PmvizError, quoted
from pmviz.formats.rows.table import Table
from pmviz.formats.times.formats import ROUNDED, number_of


def refuse_rounded_ids(table: Table, columns: Iterable[int]) -> None:
    for column in columns:
        limit = table.exact_below.get(column)
        for text in dict.fromkeys(cells[column] for cells in table.sample() if column < len(cells)):
            if ROUNDED.fullmatch(text) or (limit and abs(number_of(text) or 0) >= limit):
                raise PmvizError(
                    f"ids such as {quoted(text)} have lost their last digits, so different cases may share one",
                    file=table.file,
                    place=f"column {quoted(table.header[column])}",
                    hint="Export the table again with that column as text.",
                )
