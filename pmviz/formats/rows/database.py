"""An embedded DuckDB, whose queries Ctrl+C can stop."""

import glob
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

import duckdb
import msgspec

_MEMORY = "900MB"  # beyond this it spills to disk, so that the whole process stays under 2 GB
_ROWS_AT_A_TIME = 50_000  # rows that Python holds of a query's result
_Result = TypeVar("_Result")


class Database:
    """Queries run in another thread, since DuckDB may not look for Ctrl+C until one has ended."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, pool: ThreadPoolExecutor) -> None:
        self._connection, self._pool = connection, pool
        self._latest: Future[Any] | None = None

    def run(self, query: str, *parameters: object) -> None:
        self._done(lambda: self._connection.execute(query, list(parameters)))

    def all(self, query: str, *parameters: object) -> list[Any]:
        return self._done(lambda: self._connection.execute(query, list(parameters)).fetchall())

    def each(self, query: str) -> Iterator[Any]:
        """Yields the query's rows. No other query may run until they are all taken."""
        self.run(query)
        while rows := self._done(lambda: self._connection.fetchmany(_ROWS_AT_A_TIME)):
            yield from rows

    def arrays(self, queries: Sequence[str]) -> Iterator[dict[str, Any]]:
        """Yields each query's columns as numpy arrays. The next query runs while the caller works on them."""

        def start(query: str) -> Future[dict[str, Any]]:
            return self._started(lambda: self._connection.execute(query).fetchnumpy())

        # `sql` takes half the time of `execute` but twice the memory, which is free only during the first query.
        running = self._started(lambda: self._connection.sql(queries[0]).fetchnumpy()) if queries else None
        for following in [*queries[1:], None]:
            if running:
                found = _result_of(running)
                running = start(following) if following else None
                yield found

    def load(self, table: str, columns: Mapping[str, tuple[str, Sequence[object]]]) -> None:
        """Makes a temporary table. `columns` gives the SQL type and the values of each column by its name."""
        # The values go through JSON, since DuckDB converts a Python list slowly, one value at a time.
        selected = ", ".join(f"unnest(CAST(?::JSON AS {type}[])) AS {name}" for name, (type, _) in columns.items())
        lists = (msgspec.json.encode(values).decode() for _, values in columns.values())
        self.run(f"CREATE TEMP TABLE {table} AS SELECT {selected}", *lists)

    def register(self, table: str, frame: object) -> None:
        """Lets queries read a data frame of pandas as a table."""
        self._done(lambda: self._connection.register(table, frame))

    def stop(self) -> None:
        while self._latest and not self._latest.done():
            self._connection.interrupt()
            wait([self._latest], timeout=0.05)

    def _started(self, work: Callable[[], _Result]) -> Future[_Result]:
        self._latest = running = self._pool.submit(work)
        return running

    def _done(self, work: Callable[[], _Result]) -> _Result:
        return _result_of(self._started(work))


def _result_of(running: Future[_Result]) -> _Result:
    try:
        return running.result()
    except duckdb.OutOfMemoryException:
        raise MemoryError from None


@contextmanager
def database(scratch: str = "") -> Iterator[Database]:
    """Opens a database in memory. `scratch` is the folder to which it spills what does not fit there."""
    settings: Any = {"memory_limit": _MEMORY, "temp_directory": scratch, "autoinstall_known_extensions": False}
    with duckdb.connect(config=settings) as connection, ThreadPoolExecutor(1) as pool:
        connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
        opened = Database(connection, pool)
        try:
            yield opened
        finally:
            opened.stop()


def literal(text: str) -> str:
    return "'" + text.replace("'", "''").replace("\0", "' || chr(0) || '") + "'"


def file_literal(path: str) -> str:
    """DuckDB takes `*`, `?` and `[` in a path for a pattern."""
    return literal(glob.escape(path))


def can_name(path: str) -> bool:
    """Tells whether SQL can name this file. In an escaped path, DuckDB takes any backslash for a separator."""
    return path.isprintable() and (glob.escape(path) == path or "\\" not in path or os.sep == "\\")
