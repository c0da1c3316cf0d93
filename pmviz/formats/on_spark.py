"""Opens event tables for `--engine spark`: with pmviz's own readers where it can, and else through Spark."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial

from pmviz.errors import OptionError, PmvizError
from pmviz.formats.explaining import explaining
from pmviz.formats.logs.log import AttributeNames, LogStream
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.read import ReadRequest, parts_of
from pmviz.formats.rows.spark_table import SparkTable
from pmviz.formats.rows.table import Table
from pmviz.formats.source import Origin, Source, errors_in_file, opened_together
from pmviz.formats.table import advising, header_score, table_stream
from pmviz.formats.tables.plan import make_plan
from pmviz.formats.tables.spark_engine import spark_chunks, spark_session


@contextmanager
def log_on_spark(
    origins: Sequence[Origin | Source], options: LogOptions, attributes: AttributeNames
) -> Iterator[LogStream]:
    paths = [os.fspath(origin) for origin in origins if isinstance(origin, str | os.PathLike) and origin != "-"]
    if len(paths) < len(origins):
        raise OptionError("--engine spark needs the path of a file or a folder")
    master, request = options["spark_master"], ReadRequest(options)
    files = [_files_at(path) for path in paths]
    with (
        errors_in_file(paths[0] if len(paths) == 1 else None),
        explaining([], request, paths),
        ExitStack() as stack,
    ):
        if (master or "local").startswith("local") and all(files):
            sources = stack.enter_context(opened_together([file for found in files for file in found]))
            parts = parts_of(sources, request)
            tables = [part for part in parts if isinstance(part, Table)]
            if len(tables) < len(parts):
                raise PmvizError("--engine spark reads only tables")
            plan = make_plan(tables, options, attributes)
            spark = stack.enter_context(spark_session(master))
        else:
            spark = stack.enter_context(spark_session(master))
            score = partial(header_score, log=options, graph={})
            tables = [stack.enter_context(SparkTable(spark, path, score, options["encoding"])) for path in paths]
            plan = make_plan(tables, options, attributes)
        log, plan = table_stream(tables, plan, attributes, is_huge=True)
        with advising(tables, plan, options):
            log.on_workers = stack.enter_context(spark_chunks(spark, tables, plan, options))
        yield log


def _files_at(path: str) -> list[str]:
    """The files of a table. The list is empty if only Spark can find them, as for a URL, a pattern or partitions."""
    if not os.path.isdir(path):
        return [path] if os.path.isfile(path) else []
    # The names of Spark's own marker files and checksums start with _ or a dot.
    files = [os.path.join(path, name) for name in sorted(os.listdir(path)) if not name.startswith(("_", "."))]
    return [file for file in files if os.path.getsize(file)] if all(map(os.path.isfile, files)) else []
