"""Delimited text as a table."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice

from pmviz.errors import PmvizError
from pmviz.formats.rows.table import FIRST_ROWS, ROWS_IN_A_RUN, SAMPLE_ROWS, Table, run_starts
from pmviz.formats.rows.text_file import TextFile
from pmviz.formats.source import Source
from pmviz.formats.syntax.csv_rows import DIALECT_SAMPLE, HeaderScore, Row, allow_long_fields, csv_dialect, rows_of

_ROWS_KEPT = SAMPLE_ROWS + 2  # the header, and one more row than a sample has


class CsvTable(Table):
    def __init__(self, source: Source, header_score: HeaderScore) -> None:
        super().__init__()
        self.text, self.file = TextFile(source), source.name
        self.size = self.text.size
        with self.text.open() as file:
            start = file.read(DIALECT_SAMPLE).decode("utf-8-sig", errors="replace")
        self.delimiter, self._header_line = csv_dialect(start, header_score)
        self._start = list(islice(self._rows_from(self._header_line), _ROWS_KEPT))
        self.header = self._start[0][1] if self._start else []

    @cached_property
    def lines_above(self) -> int:
        """Counts the lines before the first row of data."""
        return next(self.rows(), (self._header_line + 1, []))[0] - 1

    def rows(self) -> Iterator[Row]:
        """The first rows were kept when the table was opened, so reading goes on after them."""
        start = self._start[self.has_header :]
        if len(self._start) < _ROWS_KEPT:
            return iter(start)
        return chain(start[:-1], self._rows_from(start[-1][0]))

    def _rows_from(self, line: int) -> Iterator[Row]:
        return rows_of(islice(self.text.lines(), line - 1, None), self.delimiter, line)

    def _read_sample(self) -> list[list[str]]:
        rows = [cells for _, cells in islice(self.rows(), SAMPLE_ROWS + 1)]
        if len(rows) <= SAMPLE_ROWS:
            return rows
        # The sample's runs of rows are found by byte offset, so that a large file need not be read through.
        row_size = sum(len(self.delimiter.join(cells).encode()) + 1 for cells in rows[:FIRST_ROWS]) / FIRST_ROWS
        first = min(int(row_size * FIRST_ROWS), self.text.size)
        last = max(first, self.text.size - int(row_size * ROWS_IN_A_RUN))
        return rows[:FIRST_ROWS] + [cells for start in run_starts(first, last) for cells in self._run_at(start)]

    def _run_at(self, offset: int) -> list[list[str]]:
        """The offset may lie inside a quoted cell, so only rows that are as wide as the header are kept."""
        run: list[Row] = []
        with suppress(PmvizError):
            run += islice(rows_of(islice(self.text.lines(offset), 1, None), self.delimiter), ROWS_IN_A_RUN)
        return [cells for _, cells in run if len(cells) == len(self.header)]

    def line_of(self, record: int) -> int:
        """Returns the line on which a row starts, given its index as DuckDB counts: from 0, without empty lines."""
        allow_long_fields()
        reader = csv.reader(islice(self.text.lines(), self.lines_above, None), delimiter=self.delimiter)
        for _ in islice(filter(None, reader), record):
            pass
        start = reader.line_num
        while next(reader, None) == []:
            start = reader.line_num
        return self.lines_above + start + 1

    def place(self, number: int) -> str:
        return f"line {number}"

    def take_header_as_row(self) -> bool:
        self.has_header, self._sample = False, None
        return True
