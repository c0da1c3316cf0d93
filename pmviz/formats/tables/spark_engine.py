"""Carries out a plan on Apache Spark. The workers run pmviz's own readers."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from copy import deepcopy
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from pmviz.errors import PmvizError
from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.chunking import chunks_of
from pmviz.formats.logs.options import LOG_DEFAULTS, LogOptions
from pmviz.formats.rows.spark_table import SparkTable
from pmviz.formats.rows.table import Table
from pmviz.formats.syntax.csv_rows import Row
from pmviz.formats.tables.plan import Plan
from pmviz.formats.tables.python_engine import case_of
from pmviz.formats.tables.row_reader import Record, RowReader
from pmviz.log.chunks import Answer, Chunks, added
from pmviz.log.event_log import EventLog

_SQL_SETTINGS = {
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.csv.parser.columnPruning.enabled": "false",  # or a row with too many cells would pass
    "spark.sql.legacy.parquet.nanosAsLong": "true",
}
_QUIET = {"spark.ui.showConsoleProgress": "false", "spark.log.level": "OFF"}
_ON_THIS_MACHINE = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.ui.enabled": "false",
}

_RowPlace = tuple[int, int, int]
"""An event's table, its piece of that table, and its place there."""


class _PieceReport(NamedTuple):
    """What a worker has to say at the end of a piece."""

    place: _RowPlace
    bad_rows: int
    first_fault: PmvizError | None
    is_fatal: bool
    zoned: list[set[bool]]


@contextmanager
def spark_session(master: str | None) -> Iterator[Any]:
    """If the caller has started Spark, it is shared, with its settings left as they are, and it goes on running."""
    try:
        from py4j.protocol import Py4JError
        from pyspark import SparkContext
        from pyspark.errors import PySparkException
        from pyspark.sql import SparkSession
    except ImportError:
        hint = "Install pmviz with its `spark` extra, and Java 17."
        raise PmvizError("--engine spark needs pyspark", hint=hint) from None
    is_own = SparkContext._active_spark_context is None
    builder = SparkSession.builder
    if is_own:
        if master is None:
            os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
            os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        settings = _QUIET | (_ON_THIS_MACHINE if master is None else {})
        builder = builder.master(master or "local[*]").appName("pmviz").config(map=settings)
    try:
        spark = builder.getOrCreate()
        try:
            session = spark.newSession()
            for name, value in _SQL_SETTINGS.items():
                session.conf.set(name, value)
            yield session
        finally:
            if is_own:
                spark.stop()
    except (Py4JError, PySparkException) as error:
        reason = getattr(error, "java_exception", error)
        raise PmvizError(f"Spark failed: {str(reason).splitlines()[0][:300]}") from None


class _OnWorkers(NamedTuple):
    """The chunks of a log, as an RDD."""

    chunks: Any

    def fold(self, question: Callable[[EventLog], Answer]) -> Answer:
        answer: Answer = self.chunks.map(question).reduce(added)
        return answer


@contextmanager
def spark_chunks(
    spark: Any, tables: Sequence[Table], plan: Plan, options: LogOptions
) -> Iterator[Callable[[Callable[[EventLog], EventLog]], Chunks]]:
    """Has the workers read the tables. Yields what `LogStream.on_workers` needs."""
    from pyspark import StorageLevel

    with ExitStack() as stack:

        def kept(rdd: Any) -> Any:
            stack.callback(rdd.unpersist)
            return rdd.persist(StorageLevel.MEMORY_AND_DISK)

        parts = [_read_by_workers(spark, table, number, plan) for number, table in enumerate(tables)]
        read = kept(spark.sparkContext.union(parts))
        _report(read.filter(lambda item: isinstance(item, _PieceReport)).collect(), plan, options, len(tables) > 1)
        cases = read.filter(lambda item: not isinstance(item, _PieceReport)).groupBy(lambda item: item[1][0])
        chunks = cases.mapPartitions(partial(_chunks_in, list(plan.attributes), options["case_ids"]))
        yield lambda prepare: _OnWorkers(kept(chunks.map(prepare)))


def _read_by_workers(spark: Any, table: Table, number: int, plan: Plan) -> Any:
    if isinstance(table, SparkTable):
        return table.numbered_rows().mapPartitionsWithIndex(partial(_read_piece, plan, table, number))
    pieces = list(enumerate(table.pieces()))
    spread = spark.sparkContext.parallelize(pieces, max(len(pieces), 1))
    return spread.flatMap(lambda piece: _read_piece(plan, piece[1], number, piece[0], piece[1].rows()))


def _read_piece(
    plan: Plan, table: Table, number: int, piece: int, rows: Iterable[Row]
) -> Iterator[tuple[_RowPlace, Record] | _PieceReport]:
    plan, bad = deepcopy(plan), BadRows(LOG_DEFAULTS | {"skip_bad_rows": True})
    fatal, (offset, factor) = None, plan.row_key(number)
    try:
        for i, record in enumerate(RowReader(plan, table, number).records(rows, bad)):
            yield (offset, factor * piece, factor * i), record
    except PmvizError as error:
        fatal = error
    zoned = [time.reader.zoned for time in plan.times()]
    yield _PieceReport((number, piece, 0), bad.count, bad.first, False, zoned)
    if fatal:
        yield _PieceReport((number, piece, 1), 0, fatal, True, zoned)


def _report(reports: list[_PieceReport], plan: Plan, options: LogOptions, has_several_files: bool) -> None:
    """Raises or warns of what the workers found, as if one process had read the pieces in order."""
    bad = BadRows(options)
    for report in sorted(reports, key=itemgetter(0)):
        if report.first_fault and report.is_fatal:
            raise report.first_fault
        if report.first_fault:
            bad.add(report.first_fault, report.bad_rows)
        for time, zoned in zip(plan.times(), report.zoned, strict=True):
            time.reader.zoned |= zoned
    bad.report(with_file=has_several_files)
    plan.warn_of_mixed_zones()


def _chunks_in(
    attributes: Sequence[str], keeps_ids: bool, cases: Iterable[tuple[str, Iterable[tuple[_RowPlace, Record]]]]
) -> Iterator[EventLog]:
    ordered = (case_of(id, (record for _, record in sorted(found, key=itemgetter(0)))) for id, found in cases)
    return chunks_of(ordered, attributes, keeps_ids=keeps_ids)
