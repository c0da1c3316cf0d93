"""A Parquet file as a table, through DuckDB."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy

import duckdb

from pmviz.errors import PmvizError
from pmviz.formats.rows.arrow_schema import arrow_columns
from pmviz.formats.rows.database import Database, can_name, database, file_literal
from pmviz.formats.rows.table import EXACT_IN_A_DOUBLE, FRACTION_TYPES, Table, sampled_runs
from pmviz.formats.rows.text_file import LARGE
from pmviz.formats.source import Source
from pmviz.formats.syntax.csv_rows import Row, clean

_ROWS_IN_A_PIECE = 1_000_000  # rows that one of Spark's tasks reads
_MOST_CELLS_HELD = 200_000  # Python reads this many cells in the time that DuckDB takes to start again.
_EXACT_BELOW = {"DOUBLE": EXACT_IN_A_DOUBLE, "FLOAT": 2**24}  # DuckDB also reads a decimal of over 38 digits as DOUBLE.


def parquet_table(source: Source) -> "ParquetTable":
    own = source.own_file()
    return ParquetTable(own if own and can_name(own) else source.saved(source.chunks()), source.name)


class ParquetTable(Table):
    def __init__(self, path: str, name: str | None) -> None:
        super().__init__()
        self._path, self.file, file = path, name, file_literal(path)
        with self._database() as opened:
            described = opened.all(f"DESCRIBE FROM read_parquet({file}, hive_partitioning = false)")
            names, self.types = [row[0] for row in described], [row[1] for row in described]
            self.header = list(map(clean, names))
            [(count, writer)] = opened.all(f"SELECT num_rows, created_by FROM parquet_file_metadata({file})")
            self._range = range(count)
            schemas = opened.all(f"SELECT value FROM parquet_kv_metadata({file}) WHERE key = 'ARROW:schema'")
            arrow = arrow_columns(schemas[0][0] if schemas else b"")
            self.units = {i: arrow.units[name] for i, name in enumerate(names) if name in arrow.units}
            self.exact_below = {i: _EXACT_BELOW[kind] for i, kind in enumerate(self.types) if kind in _EXACT_BELOW}
            self.stored_numbers = {i for i, kind in enumerate(self.types) if kind.startswith(FRACTION_TYPES)}
            in_utc = _unmarked_instants(opened, file, writer or "") - arrow.without_zone
            self._in_utc = {i for i, name in enumerate(names) if name in in_utc and self.types[i] == "TIMESTAMP"}
            self.types = ["TIMESTAMPTZ" if i in self._in_utc else kind for i, kind in enumerate(self.types)]
            runs = sampled_runs(len(self._range))
            self._held = None
            if len(self._range) * len(self.header) <= _MOST_CELLS_HELD:
                self._held = list(self._rows(opened, self._range))
                wanted = set().union(*runs)
                self._sample = [cells for number, cells in self._held if number - 1 in wanted]
            else:
                self._sample = [cells for run in runs for _, cells in self._rows(opened, run)]
                self.size = LARGE

    def relation(self) -> str:
        """Returns SQL for the rows. `record` counts them from 0, and `c0`, `c1` and so on are the typed columns."""
        names = ", ".join(f"c{i}" for i in range(len(self.header)))
        parquet = f"read_parquet({file_literal(self._path)}, hive_partitioning = false) AS parquet({names})"
        typed = (
            f"make_timestamptz(epoch_us(c{i})) AS c{i}" if i in self._in_utc else f"c{i}"
            for i in range(len(self.header))
        )
        return f"(SELECT parquet.file_row_number AS record, {', '.join(typed)} FROM {parquet})"

    def text(self, column: int) -> str:
        """Returns SQL that gives a column's value as text."""
        as_text = f"CAST(c{column} AS VARCHAR)"
        match self.types[column]:
            case "BLOB":  # some writers do not mark their text as text
                return f"coalesce(try(decode(c{column})), {as_text})"
            case "DOUBLE" | "FLOAT":  # pandas writes whole numbers as floats if some are missing
                is_whole = f"c{column} = trunc(c{column}) AND abs(c{column}) < 9e18"
                return f"CASE WHEN {is_whole} THEN CAST(CAST(c{column} AS BIGINT) AS VARCHAR) ELSE {as_text} END"
        return as_text

    def rows(self) -> Iterator[Row]:
        if self._held is not None:
            yield from self._held
            return
        with self._database() as opened:
            yield from self._rows(opened, self._range)

    def pieces(self) -> Sequence[Table]:
        pieces = []
        for start in self._range[::_ROWS_IN_A_PIECE]:
            pieces.append(piece := copy(self))
            piece._range, piece._sample = self._range[start : start + _ROWS_IN_A_PIECE], []
        return pieces

    @contextmanager
    def refusing_damage(self) -> Iterator[None]:
        try:
            yield
        # A name or a message that is not UTF-8 fails in DuckDB's binding, with one of Python's own errors.
        except (duckdb.Error, RuntimeError, UnicodeDecodeError) as error:
            reason = str(error).splitlines()[0].replace(self._path, "the file")[:200]
            raise PmvizError(f"bad Parquet: {reason}", file=self.file) from None

    @contextmanager
    def _database(self) -> Iterator[Database]:
        with self.refusing_damage(), database() as opened:
            yield opened

    def _rows(self, opened: Database, records: range) -> Iterator[Row]:
        texts = ", ".join(f"coalesce({self.text(column)}, '')" for column in range(len(self.header)))
        within = f"record >= {records.start} AND record < {records.stop}"
        for record, *values in opened.each(f"SELECT record, {texts} FROM {self.relation()} WHERE {within}"):
            if any(cells := [value.strip() if value.isascii() else clean(value) for value in values]):
                yield record + 1, cells


def _unmarked_instants(opened: Database, file: str, writer: str) -> set[str]:
    """Finds the columns of times in UTC that are stored in an older way, in which DuckDB sees no zone.

    Spark and Hive write UTC as INT96. Impala and fastparquet put the time on the writer's clock there.
    """
    if writer.startswith(("impala", "fastparquet")):
        return set()
    older = "type = 'INT96'"
    if writer.startswith("parquet-mr"):
        older += " OR (converted_type LIKE 'TIMESTAMP%' AND logical_type IS NULL)"
    return {name for (name,) in opened.all(f"SELECT name FROM parquet_schema({file}) WHERE {older}")}
