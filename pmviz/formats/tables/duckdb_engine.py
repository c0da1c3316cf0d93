"""Carries out a plan in an embedded DuckDB, which spills to disk."""

import os
from collections.abc import Iterator, Sequence
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
import numpy

from pmviz.errors import PmvizError
from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.chunking import event_log, milliseconds
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.rows.database import Database, database, file_literal, literal
from pmviz.formats.rows.table import Table
from pmviz.formats.syntax.csv_rows import clean
from pmviz.formats.tables.duckdb_events import TableLoader, attribute_fields
from pmviz.formats.tables.plan import Plan
from pmviz.log.columns import Numbers, Texts, grouped
from pmviz.log.event_log import Attribute, EventLog, Transition
from pmviz.messages import progress

# The events of a part, if they have only numbers. Two parts and DuckDB's own memory then stay under 2 GB together.
_EVENTS_IN_A_PART = 11_000_000
# A larger chunk leaves the processor's cache and sorts slowly. Smaller ones go through the same variants too often.
_EVENTS_IN_A_CHUNK = 300_000
_MOST_PARTS_SCANNED = 6  # With more, a scan for each part takes longer than writing the parts to files.
# Numbers that stand for a case's id. A hash is quick, but two ids may share one. A rank takes a sort, and is sure.
# The hash loses its lowest bits, which have chosen the part.
_HASH_OF_ID, _RANK_OF_ID = "(hash(id) >> 8)::BIGINT", "dense_rank() OVER (ORDER BY id)"


def duckdb_chunks(tables: Sequence[Table], plan: Plan, options: LogOptions) -> Iterator[EventLog]:
    steps: dict[Transition, int] = {}
    bad = BadRows(options)
    try:
        with (
            TemporaryDirectory(prefix="pmviz-") as scratch,
            database(scratch) as opened,
            progress("Reading the table") as advance,
        ):
            loaded = [TableLoader(opened, plan, table, i, steps, scratch).load(bad) for i, table in enumerate(tables)]
            bad.report(with_file=len(tables) > 1)
            plan.warn_of_mixed_zones()
            advance(0.5)
            columns = _EventColumns(plan, list(steps), options["case_ids"])
            events = " UNION ALL ".join(
                "SELECT {} + {} * record AS row, {} FROM ({})".format(*plan.row_key(i), columns.stored(), each.query)
                for i, each in enumerate(loaded)
            )
            count = sum(each.rows for each in loaded) * columns.weight() // _EVENTS_IN_A_PART + 1
            if count <= _MOST_PARTS_SCANNED:
                parts = _scanned_parts(events, count)
            else:
                parts = _written_parts(opened, events, count, os.path.join(scratch, "parts"))
                for i in range(len(tables)):
                    opened.run(f"DROP TABLE events{i}")
            yield event_log([], [], keeps_ids=False)  # A log has a chunk even if every row is bad.
            for done, chunks in enumerate(_chunks_of_parts(opened, columns, parts), 1):
                yield from chunks
                chunks.clear()
                advance(0.5 + done / len(parts) / 2)
    except (duckdb.IOException, OSError) as error:
        cause = str(error).splitlines()[0]
        raise PmvizError(f"cannot sort the table: {cause}", hint="Set TMPDIR to a folder with room.") from None


def _scanned_parts(events: str, count: int) -> list[str]:
    """Queries for the events, each of whole cases and small enough to sort in memory."""
    return [events] if count == 1 else [f"FROM ({events}) WHERE hash(id) % {count} = {i}" for i in range(count)]


def _written_parts(opened: Database, events: str, count: int, folder: str) -> list[str]:
    """Queries like those of `_scanned_parts`, which read files that one pass has dealt the events out to."""
    os.mkdir(folder)
    opened.run("SET preserve_insertion_order = false")
    opened.run(
        f"""COPY (SELECT *, hash(id) % {count} AS part FROM ({events})) TO {literal(folder)}
        (FORMAT parquet, PARTITION_BY part, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0)"""
    )
    opened.run("SET preserve_insertion_order = true")
    patterns = (f"{file_literal(os.path.join(folder, part))} || '/*'" for part in sorted(os.listdir(folder)))
    return [f"FROM read_parquet({pattern}, hive_partitioning = false)" for pattern in patterns]


def _chunks_of_parts(opened: Database, columns: "_EventColumns", parts: Sequence[str]) -> Iterator[list[EventLog]]:
    """While the events are sorted by the hashes of their ids, DuckDB counts the ids. Fewer cases mean a collision."""
    queries = [(columns.query(part, _HASH_OF_ID), f"SELECT count(DISTINCT id) AS ids FROM ({part})") for part in parts]
    results = opened.arrays([query for pair in queries for query in pair])
    for part in parts:
        chunks = columns.chunks(next(results))
        if sum(map(len, chunks)) != next(results)["ids"][0]:
            chunks = columns.chunks(next(opened.arrays([columns.query(part, _RANK_OF_ID)])))
        yield chunks


def _sorted(columns: dict[str, Any], events: Numbers) -> tuple[Numbers, Numbers]:
    """Sorts the events of some whole cases by case, time, the table's own sorting column, and last by row.

    Returns where they are in the columns, and the offsets of their cases.
    """
    events = events[numpy.lexsort([columns[name][events] for name in ("row", "rank", "time") if name in columns])]
    # numpy sorts plain numbers much faster than it sorts by keys. So each number has the case above the event's place.
    # A hash loses its highest bits to that. If two cases then share one, it shows like any other collision.
    bits = len(events).bit_length()
    packed = numpy.sort(columns["key"][events] << bits | numpy.arange(len(events)))
    borders = numpy.flatnonzero(numpy.diff(packed >> bits)) + 1
    return events[packed & (1 << bits) - 1], numpy.r_[0, borders, len(events)]


class _EventColumns:
    """Knows which columns the plan needs: how to ask DuckDB for them, and how to make chunks of them."""

    def __init__(self, plan: Plan, steps: list[Transition], keeps_ids: bool) -> None:
        self._plan, self._keeps_ids = plan, keeps_ids
        self._activities, self._lifecycles = (Texts.of(step[i] for step in steps) for i in (0, 1))

    def stored(self) -> str:
        """SQL for the fields that a part has."""
        optional = {"finish": self._plan.end, "rank": self._plan.sorting, "instance": self._plan.instance}
        needed = [name for name, column in optional.items() if column is not None]
        return ", ".join(["id", "step", "time", *needed, *attribute_fields(self._plan)])

    def weight(self) -> int:
        """The memory that an event takes, as a multiple of that of one with numbers alone."""
        return 1 + self._keeps_ids + (self._plan.instance is not None) + len(self._plan.attributes)

    def query(self, part: str, key: str) -> str:
        """SQL for the columns of a part. `key` is the number that stands for a case's id."""
        plan = self._plan
        fields = [f"{key} AS key", "row", "step", "time", *attribute_fields(plan)]
        if plan.end:
            fields += ["coalesce(finish, time) AS finish", "finish IS NOT NULL AS has_end"]
        if plan.instance is not None:
            first_row = "min(row) OVER (PARTITION BY id, instance)"
            fields.append(f"CASE WHEN instance = '' THEN 0 ELSE 1 + {first_row} END AS instance_number")
        if plan.sorting is not None:
            fields.append("rank")
        if self._keeps_ids:
            fields.append("id")
        return f"SELECT {', '.join(fields)} FROM ({part})"

    def chunks(self, columns: dict[str, Any]) -> list[EventLog]:
        """Deals the cases of a part out to chunks, and sorts each. That is quicker than one sort of them all."""
        for field in attribute_fields(self._plan):
            raw = Texts.of(columns.pop(field))
            columns[field] = raw.renamed(map(clean, raw.values))
        count = len(columns["key"]) // _EVENTS_IN_A_CHUNK + 1
        piles = grouped((columns["key"] % count).astype(numpy.uint16)).values()
        columns["key"] //= count
        chunks = [self._chunk(columns, *_sorted(columns, events)) for events in piles]
        columns.clear()  # Their memory must be free before the next part comes.
        return chunks

    def _chunk(self, columns: dict[str, Any], rows: Numbers, offsets: Numbers) -> EventLog:
        """`rows` says where the chunk's events are in the columns, case after case."""
        plan, cases = self._plan, len(offsets) - 1
        steps, starts = columns["step"][rows], milliseconds(columns["time"][rows])
        attributes = {}
        for name, field in zip(plan.attributes, attribute_fields(plan), strict=True):
            values, codes = columns[field].at(rows).compacted()
            attributes[name] = Attribute(Texts(values, numpy.zeros(cases, codes.dtype)), Texts(values, codes))
        return EventLog(
            offsets=offsets,
            ids=columns["id"][rows[offsets[:-1]]].tolist() if self._keeps_ids else [],
            is_timed=numpy.full(cases, bool(plan.times())),
            activities=self._activities.at(steps),
            lifecycles=self._lifecycles.at(steps),
            instances=numpy.zeros(len(rows), "u1") if plan.instance is None else columns["instance_number"][rows],
            starts=starts,
            ends=milliseconds(columns["finish"][rows]) if plan.end else starts,
            has_end=columns["has_end"][rows] if plan.end else numpy.zeros(len(rows), bool),
            attributes=attributes,
        )
