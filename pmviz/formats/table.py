"""Opens a table, and tells one of events from one of operations or edges."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import cycle, islice
from typing import TYPE_CHECKING, Literal

from msgspec.structs import replace

from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.logs.bad_rows import ROWS_WEIGHED, BadRow, BadRows
from pmviz.formats.logs.log import AttributeNames, LogStream
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.models.options import GraphOptions
from pmviz.formats.ocel.object_log import ObjectRecords
from pmviz.formats.ocel.table_log import names_object_types, read_ocel_tables
from pmviz.formats.rows.csv_table import CsvTable
from pmviz.formats.rows.database_table import DatabaseFile, database_table
from pmviz.formats.rows.json_table import JsonLinesTable, JsonTable
from pmviz.formats.rows.rounded_ids import refuse_rounded_ids
from pmviz.formats.rows.table import FIRST_ROWS, Table
from pmviz.formats.rows.text_file import LARGE
from pmviz.formats.rows.union import TableUnion, arranged
from pmviz.formats.source import Source, errors_in_file
from pmviz.formats.syntax.json_rows import json_rows
from pmviz.formats.tables.columns import has_cases_and_times
from pmviz.formats.tables.headings import known_roles, looks_like_data, names_cases
from pmviz.formats.tables.plan import Plan, attribute_samples, make_plan
from pmviz.formats.tables.profile import Column
from pmviz.formats.tables.row_reader import RowReader

if TYPE_CHECKING:
    from pmviz.log.event_log import EventLog

_HUGE = 16 * LARGE  # bytes. Counting the values of every attribute in such a table takes some ten seconds.


def open_table(
    source: Source, syntax: Literal["csv", "json-lines", "parquet"], log: LogOptions, graph: GraphOptions
) -> Table:
    if log["sheet"]:
        raise PmvizError("--sheet is for a workbook, and this is none")
    if syntax == "parquet":
        from pmviz.formats.rows.data_frame import DataFrameSource
        from pmviz.formats.rows.parquet_table import parquet_table

        table = parquet_table(source)
        if isinstance(source, DataFrameSource):
            table.header, table.units = source.header, source.units
        return table
    return CsvTable(source, partial(header_score, log=log, graph=graph)) if syntax == "csv" else JsonLinesTable(source)


def open_sheets(path: str, name: str | None, log: LogOptions, graph: GraphOptions) -> Sequence[Table]:
    from pmviz.formats.rows.workbook import workbook_tables

    tables = workbook_tables(
        path, partial(header_score, log=log, graph=graph), log["sheet"], knows_order=bool(log["date_order"])
    )
    for table in tables:
        table.file = name
    return tables


def open_database_table(
    file: DatabaseFile, name: str | None, scratch: str, log: LogOptions, graph: GraphOptions
) -> Table:
    if log["sheet"]:
        raise PmvizError("--sheet is for a workbook, and this is a database", hint="Use --table.")
    return database_table(file, name, log["table"], partial(header_score, log=log, graph=graph), scratch)


def header_score(cells: list[str], log: LogOptions, graph: GraphOptions) -> int:
    named = [*log["case"], *log["activity"], *log["time"], *log["end"]]
    roles = max(known_roles(cells, named), 2 * names_object_types(cells))
    return roles if roles >= 3 or looks_like_data(cells) else max(roles, _graph_roles(cells, graph))


def _graph_roles(cells: list[str], graph: GraphOptions) -> int:
    from pmviz.formats.models.graph_table import graph_roles

    return graph_roles(cells, graph)


def read_tables(
    tables: Sequence[Table], log: LogOptions, graph: GraphOptions | None, attributes: AttributeNames, *, wants_log: bool
) -> LogStream | ObjectRecords | Document:
    """Reads several tables as one log or one graph. `graph` is None unless the user asked for a model."""
    header = tables[0].header
    with errors_in_file(tables[0].file if len({table.file for table in tables}) == 1 else None):
        names_roles = log["case"] or log["milestones"] or names_cases(header)
        if any((graph or {}).values()):
            return _read_graph(tables, graph or {})
        if any(names_object_types(table.header) for table in tables) and not names_roles:
            return read_ocel_tables(tables, log, attributes)
        names_roles = names_roles or log["activity"] or log["time"]
        if not names_roles and _graph_roles(header, {}) and (graph is not None or not _may_be_log(tables, wants_log)):
            return _read_graph(tables, {})
        plan = make_plan(tables, log, attributes)
    size = sum(table.size for table in tables)
    if log["engine"] == "duckdb" or (log["engine"] == "auto" and size >= LARGE):
        from pmviz.formats.tables.duckdb_engine import duckdb_chunks

        stream, plan = table_stream(tables, plan, attributes, is_huge=size >= _HUGE)
        stream.chunks = _advised(duckdb_chunks(tables, plan, log), tables, plan, log)
    else:
        from pmviz.formats.tables.python_engine import python_chunks

        stream, plan = table_stream(tables, plan, attributes, is_huge=False)
        stream.chunks = _advised(python_chunks(tables, plan, log), tables, plan, log)
    return stream


def table_stream(
    tables: Sequence[Table], plan: Plan, attributes: AttributeNames, *, is_huge: bool
) -> tuple[LogStream, Plan]:
    """A stream that still lacks its chunks, and the plan by which an engine is to make them."""
    for table, positions in zip(tables, plan.positions, strict=True):
        refuse_rounded_ids(table, [at for column in plan.case if (at := positions[column]) is not None])
    samples = attribute_samples(tables, plan)
    for name, column in plan.attributes.items():
        if any(own[column] in table.stored_numbers for table, own in zip(tables, plan.positions, strict=True)):
            samples[name] = samples[name]._replace(stores_numbers=True)
    stream = LogStream((), is_table=True, samples=samples)
    if is_huge and attributes.samples_huge_tables:
        stream.is_only_sampled = True
        plan = replace(plan, attributes={name: plan.attributes[name] for name in attributes.asked})
    return stream, plan


@contextmanager
def advising(tables: Sequence[Table], plan: Plan, log: LogOptions) -> Iterator[None]:
    """An engine stops at the first bad row. Whether to suggest skipping it depends on how many others are bad."""
    try:
        yield
    except BadRow as fault:
        bad, count = BadRows(log | {"skip_bad_rows": True}), 0
        for number, table in enumerate(tables):
            rows = list(islice(table.rows(), ROWS_WEIGHED))
            if len(rows) == ROWS_WEIGHED and (spread := table.sample()[FIRST_ROWS:]):
                rows = [(0, cells) for cells in islice(cycle(spread), ROWS_WEIGHED)]
            count += len(rows)
            list(RowReader(plan, table, number).records(rows, bad))
        raise bad.advised(fault, count) from None


def _advised(
    chunks: Iterable["EventLog"], tables: Sequence[Table], plan: Plan, log: LogOptions
) -> Iterator["EventLog"]:
    with advising(tables, plan, log):
        yield from chunks


def _may_be_log(tables: Sequence[Table], wants_log: bool) -> bool:
    """A ticket's history has columns called From and To, as a table of edges has. But it also has cases and times."""
    from pmviz.formats.models.graph_table import columns_of

    union = TableUnion(tables)
    roles = columns_of(union.header, {})
    if "target" not in roles and not wants_log:
        return False
    columns = [Column(union, index) for index in range(len(union.header))]
    return has_cases_and_times(columns, [roles[role] for role in ("source", "target") if role in roles])


def _read_graph(tables: Sequence[Table], graph: GraphOptions) -> Document:
    from pmviz.formats.models.graph_table import read_graph_table

    if all(isinstance(table, JsonTable) for table in tables):
        # A list of predecessors stays a list.
        records = [record for table in tables if isinstance(table, JsonTable) for _, record in table.records()]
        return read_graph_table(*json_rows(records), graph)
    if len(tables) == 1:
        rows = ((tables[0].place(number), cells) for number, cells in tables[0].rows())
        return read_graph_table(tables[0].header, rows, graph)
    union = TableUnion(tables)
    rows = (
        (f"{table.file}, {table.place(number)}", arranged(cells, positions) + cells[len(table.header) :])
        for table, positions in zip(tables, union.positions, strict=True)
        for number, cells in table.rows()
    )
    return read_graph_table(union.header, rows, graph)
