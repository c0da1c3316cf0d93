"""Brings the events of one table into DuckDB.

DuckDB reads Parquet and plain CSV itself, and only says which rows are good. Python judges every other row, so errors
and counts are the same as in memory. Any other table goes through Python row by row.
"""

import os
import shutil
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import duckdb
import msgspec

from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.options import LOG_DEFAULTS
from pmviz.formats.rows.csv_table import CsvTable
from pmviz.formats.rows.database import Database, can_name, file_literal, literal
from pmviz.formats.rows.parquet_table import ParquetTable
from pmviz.formats.rows.table import Table
from pmviz.formats.rows.union import arranged
from pmviz.formats.syntax.csv_rows import BYTE_ORDER_MARK, NO_BREAK_SPACE, clean
from pmviz.formats.tables.duckdb_times import Cell, SqlTime
from pmviz.formats.tables.plan import Plan
from pmviz.formats.tables.row_reader import RANK, RowReader
from pmviz.formats.times.formats import JOINT
from pmviz.formats.times.reader import MISSING
from pmviz.formats.times.stamps import DAY
from pmviz.log.event_log import Transition

_ROWS_COMPARED = 50  # The first rows of a CSV file show whether DuckDB begins where Python does.
_LAST_SPACE = 0x3000  # no character beyond this one is white space
_SPACES = "".join(filter(str.isspace, map(chr, range(_LAST_SPACE + 1))))
_FIELDS = {
    "id": "VARCHAR",
    "step": "INTEGER",
    "time": "BIGINT",
    "finish": "BIGINT",
    "rank": "DOUBLE",
    "instance": "VARCHAR",
}
_LONGEST_RECORD = 1 << 27  # bytes of JSON, for a row of the longest cells


def attribute_fields(plan: Plan) -> list[str]:
    """What the attributes are called in SQL."""
    return [f"attribute{i}" for i in range(len(plan.attributes))]


class LoadedTable(NamedTuple):
    query: str
    """SQL for the good events: their `record` in the table, the columns of `_FIELDS`, and the untrimmed attributes."""
    rows: int


class TableLoader:
    def __init__(
        self, database: Database, plan: Plan, table: Table, number: int, steps: dict[Transition, int], scratch: str
    ) -> None:
        """`steps` numbers each activity with its transition. The loaders of several tables add to the same one."""
        self._fields = _FIELDS | dict.fromkeys(attribute_fields(plan), "VARCHAR")
        self._database, self._plan, self._table, self._steps = database, plan, table, steps
        self._name, self._path = f"events{number}", os.path.join(scratch, f"table{number}")
        self._positions, self._reader = plan.positions[number], RowReader(plan, table, number)

    def load(self, bad: BadRows) -> LoadedTable:
        table = self._table
        if isinstance(table, ParquetTable) and not self._plan.milestones:
            with table.refusing_damage():
                cells = [_parquet_cell(table, column) for column in range(len(table.header))]
                return self._from_sql(table.relation(), cells, bad)
        if isinstance(table, CsvTable) and not self._plan.milestones and not table.text.has_padded_quotes:
            cells = [Cell(f"coalesce(c{column}, '')") for column in range(len(table.header))]
            try:
                if relation := self._csv_relation(table):
                    return self._from_sql(relation, cells, bad)
            except duckdb.InvalidInputException:
                pass  # uneven rows, mixed line ends or stray quotes, which Python reads or names
        return self._from_python(bad)

    def _csv_relation(self, table: CsvTable) -> str | None:
        path = table.text.path
        if not path or not can_name(path):
            path = self._path
            with table.text.open() as original, open(path, "wb") as copy:
                shutil.copyfileobj(original, copy)
        names = {f"c{column}": "VARCHAR" for column in range(len(table.header))}
        relation = f"""read_csv({file_literal(path)}, sep = {literal(table.delimiter)}, skip = {table.lines_above},
            columns = {names}, quote = '"', escape = '"', header = false, auto_detect = false,
            compression = 'none', hive_partitioning = false)"""
        first = self._database.all(f"FROM {relation} LIMIT {_ROWS_COMPARED}")
        theirs = [cells for row in first if any(cells := [clean(value or "") for value in row])]
        ours = [cells for _, cells in islice(table.rows(), max(len(theirs), 1))]
        return relation if theirs == ours else None

    def _from_sql(self, relation: str, own_cells: Sequence[Cell], bad: BadRows) -> LoadedTable:
        plan, name = self._plan, self._name
        cells = [Cell("''") if at is None else own_cells[at] for at in self._positions]
        sample = [arranged(row, self._positions) for row in self._table.sample()] if plan.time else []
        times = {
            role: SqlTime(
                role,
                time,
                [cells[c] for c in time.columns],
                [JOINT.join(row[c] for c in time.columns) for row in sample],
            )
            for role, time in (("began", plan.time), ("ended", plan.end))
            if time
        }
        self._copy(relation, [cell.text for cell in cells], list(times.values()))
        for time in times.values():
            time.look_up(self._database, name)
        steps, are_steps_good = self._number_steps()
        judged = self._judged(times, steps)
        rows, without_id = self._database.all(f"SELECT count(*), count(*) FILTER (id = '') FROM {name}")[0]
        is_all_good = are_steps_good and not without_id and all(time.is_always_there for time in times.values())
        if not is_all_good and self._database.all(f"SELECT 1 FROM ({judged}) WHERE NOT is_good LIMIT 1"):
            self._judge_the_rest(relation, own_cells, judged, bad)
        return LoadedTable(
            f"SELECT record, {', '.join(self._fields)} FROM ({judged}) WHERE {is_all_good} OR is_good", rows
        )

    def _step_columns(self) -> list[int]:
        return [*self._plan.activity, *(() if self._plan.lifecycle is None else [self._plan.lifecycle])]

    def _copy(self, relation: str, texts: Sequence[str], times: Sequence[SqlTime]) -> None:
        """Copies the columns that the plan needs into a temporary table, in the order of the file."""
        plan = self._plan
        fields = {"id": _case_id([texts[column] for column in plan.case])}
        fields |= {f"name{i}": texts[column] for i, column in enumerate(self._step_columns())}
        if plan.sorting is not None:
            rank = _cleaned(texts[plan.sorting])
            fields["rank"] = (
                f"CASE WHEN regexp_full_match({rank}, '{RANK}') THEN replace({rank}, ',', '.')::DOUBLE ELSE 0 END"
            )
        if plan.instance is not None:
            fields["instance"] = _cleaned(texts[plan.instance])
        fields |= zip(attribute_fields(plan), (texts[column] for column in plan.attributes.values()), strict=True)
        first = [f"{value} AS {field}" for field, value in fields.items()] + [time.first_columns() for time in times]
        cut = ["*", *(time.cut_column() for time in times)]
        kept = [*fields, *(time.kept_columns() for time in times)]
        self._database.run(
            f"""CREATE TEMP TABLE {self._name} AS SELECT {", ".join(kept)}
            FROM (SELECT {", ".join(cut)} FROM (SELECT {", ".join(first)} FROM {relation}))"""
        )

    def _number_steps(self) -> tuple[str, bool]:
        """A join that gives each row with an activity its `step`, and whether every row has one.

        The names are few, so Python cleans them.
        """
        plan, names = self._plan, [f"name{i}" for i in range(len(self._step_columns()))]
        found = self._database.all(f"SELECT DISTINCT {', '.join(names)} FROM {self._name}")
        heading = [self._reader.header[column] for column in plan.activity]
        steps, is_heading = [], []
        for texts in found:
            parts = list(map(clean, texts[: len(plan.activity)]))
            lifecycle = "" if plan.lifecycle is None else plan.transition(clean(texts[-1]))
            steps.append(self._steps.setdefault(("+".join(parts), lifecycle), len(self._steps)) if parts[0] else None)
            is_heading.append(parts == heading and self._table.has_header)
        columns = {name: ("VARCHAR", [texts[i] for texts in found]) for i, name in enumerate(names)}
        self._database.load(
            f"{self._name}_steps", {**columns, "step": ("INTEGER", steps), "is_heading": ("BOOLEAN", is_heading)}
        )
        # The grouping tells DuckDB that the join adds no rows, so that it skips the join where no step is asked for.
        keys = ", ".join(names)
        join = f"""LEFT JOIN (SELECT {keys}, any_value(step) AS step, any_value(is_heading) AS is_heading
            FROM {self._name}_steps GROUP BY ALL) USING ({keys})"""
        return join, None not in steps and not any(is_heading)

    def _judged(self, times: dict[str, SqlTime], steps: str) -> str:
        """SQL for every row, with the event that `RowReader` would make of it, and whether it would make one."""
        plan = self._plan
        began = times["began"].value() if "began" in times else "0"
        ended = times["ended"].value() if "ended" in times else str(MISSING)
        finish = f"{ended} + {DAY} * ({ended} < {began})::BIGINT" if plan.ends_share_the_day() else ended
        case_heading = _case_id([literal(self._reader.header[column]) for column in plan.case])
        return f"""SELECT {self._name}.rowid AS record, id, step,
            (CASE WHEN {began} = {MISSING} THEN {ended} ELSE {began} END)::BIGINT AS time,
            (CASE WHEN {began} <> {MISSING} AND {ended} <> {MISSING} THEN {finish} END)::BIGINT AS finish,
            {"0::DOUBLE" if plan.sorting is None else "rank"} AS rank,
            {"''" if plan.instance is None else "instance"} AS instance,
            {"".join(f"{field}, " for field in attribute_fields(plan))}
            id <> '' AND step IS NOT NULL AND NOT (is_heading AND id = {case_heading})
                AND {began} IS NOT NULL AND {ended} IS NOT NULL AND greatest({began}, {ended}) <> {MISSING} AS is_good
            FROM {self._name} {steps} {" ".join(time.joins() for time in times.values())}"""

    def _judge_the_rest(self, relation: str, cells: Sequence[Cell], judged: str, bad: BadRows) -> None:
        """Lets Python read the rows that SQL did not find good. Such a row is bad, or empty, or the header again."""
        table = self._table
        numbered = (
            relation
            if isinstance(table, ParquetTable)
            else f"(SELECT row_number() OVER () - 1 AS record, * FROM {relation})"
        )
        query = f"""SELECT record, {", ".join(cell.text for cell in cells)} FROM {numbered}
            WHERE record IN (SELECT record FROM ({judged}) WHERE NOT is_good) ORDER BY record"""
        counted = BadRows(LOG_DEFAULTS | {"skip_bad_rows": True})
        for record, *values in self._database.each(query):
            row = list(map(clean, values))
            if any(row) and list(self._reader.records([(0, row)], counted)):
                raise AssertionError(f"DuckDB has refused a good row: {row}")
            if counted.count and not bad.first:
                # Only the first is ever shown, and finding its line takes a while.
                number = table.line_of(record) if isinstance(table, CsvTable) else record + 1
                list(self._reader.records([(number, row)], bad))
                counted.count = 0
        bad.count += counted.count

    def _from_python(self, bad: BadRows) -> LoadedTable:
        encoder, count = msgspec.json.Encoder(), 0
        with open(self._path, "wb") as file:
            for case, rank, event in self._reader.records(self._table.rows(), bad):
                step = self._steps.setdefault((event.activity, event.lifecycle), len(self._steps))
                values = (case, step, event.time or 0, event.end, rank, event.instance, *event.attributes)
                file.write(encoder.encode(dict(zip(self._fields, values, strict=True))) + b"\n")
                count += 1
        self._database.run(
            f"""CREATE OR REPLACE TEMP TABLE {self._name} AS FROM read_json({file_literal(self._path)},
            columns = {self._fields}, format = 'newline_delimited', compression = 'uncompressed',
            hive_partitioning = false, maximum_object_size = {_LONGEST_RECORD})"""
        )
        os.remove(self._path)
        return LoadedTable(f"SELECT rowid AS record, {', '.join(self._fields)} FROM {self._name}", count)


def _parquet_cell(table: ParquetTable, column: int) -> Cell:
    kind, text = table.types[column], f"coalesce({table.text(column)}, '')"
    if not kind.startswith(("TIMESTAMP", "DATE")):
        return Cell(text)
    # A cast would round the nanoseconds, which the text cuts off.
    time = f"epoch_ns(CAST(c{column} AS TIMESTAMP_NS)) // 1000" if kind.endswith("_NS") else f"epoch_us(c{column})"
    return Cell(text, time, is_utc="TZ" in kind or "ZONE" in kind)


def _cleaned(text: str) -> str:
    """SQL for `clean`. Trimming is slow, and few cells need it."""
    is_plain = f"strlen({text}) = length({text}) AND {text} >= '!' AND {text}[-1] >= '!'"
    replaced = f"replace(replace({text}, chr({ord(NO_BREAK_SPACE)}), ' '), chr({ord(BYTE_ORDER_MARK)}), '')"
    spaces = " || ".join(f"chr({ord(space)})" for space in _SPACES)
    return f"CASE WHEN {is_plain} THEN {text} ELSE trim({replaced}, {spaces}) END"


def _case_id(texts: Sequence[str]) -> str:
    """SQL for the id that `RowReader` makes. It is empty if any part is."""
    parts = list(map(_cleaned, texts))
    if len(parts) == 1:
        return parts[0]
    escaped = (rf"replace(replace(nullif({part}, ''), '\', '\\'), '+', '\+')" for part in parts)
    return "coalesce(" + " || '+' || ".join(escaped) + ", '')"
