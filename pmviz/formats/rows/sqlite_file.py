"""An SQLite file, which is only read. Nothing is written to it or beside it."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

import msgspec

from pmviz.errors import PmvizError, quoted
from pmviz.formats.rows.table import EXACT_IN_A_DOUBLE
from pmviz.formats.source import Source

_SIDE_FILES = ("-wal", "-journal")
# A view may compute without end, so its instructions are limited: to some seconds' worth, and more for a larger file.
_STEPS_FOR_ANY_VIEW, _STEPS_FOR_A_BYTE, _STEPS_BETWEEN_CHECKS = 50_000_000, 500, 100_000
_LONGEST_ROW = 1 << 27  # bytes of JSON
_as_text = partial(str, encoding="utf-8", errors="backslashreplace")


class SqliteFile:
    def __init__(self, connection: sqlite3.Connection, size: int) -> None:
        self.connection, self.size = connection, size
        connection.execute("PRAGMA trusted_schema = OFF")
        listed = connection.execute("SELECT name, type FROM sqlite_master WHERE name NOT LIKE 'sqlite!_%' ESCAPE '!'")
        kinds = {str(name): kind for name, kind in listed if kind in ("table", "view")}
        self.tables, self.views = ([name for name in kinds if kinds[name] == kind] for kind in ("table", "view"))
        self.exact_below: dict[int, float] = {}
        """After `export`, this has the columns with floating-point numbers that are too large to be exact."""
        self.units: dict[int, str] = {}
        self.stored_numbers: set[int] = set()

    def columns(self, table: str) -> list[str]:
        """A view of something that the file lacks has none, and neither has a table of a missing extension."""
        try:
            return [column[0] for column in self.connection.execute(f"{_all_of(table)} LIMIT 0").description]
        except sqlite3.OperationalError:
            return []

    def row_count(self, table: str) -> int:
        return int(self.connection.execute(f"SELECT count(*) FROM {identifier(table)}").fetchone()[0])

    def export(self, table: str, path: str) -> list[str]:
        """Writes a table as Parquet, and returns its header. All cells become text, as a column may mix types."""
        from pmviz.formats.rows.database import database, file_literal, literal

        self.connection.text_factory = _as_text
        encoder = msgspec.json.Encoder()
        with open(lines := f"{path}.json", "wb") as file, self._limited(table):
            cursor = self.connection.execute(_all_of(table) + " NOT INDEXED" * (table in self.tables))
            header = [column[0] for column in cursor.description]
            for row in cursor:
                cells = [cell if type(cell) is str else self._text(cell, i) for i, cell in enumerate(row)]
                file.write(encoder.encode({"cells": cells}) + b"\n")
        columns = ", ".join(f"cells[{i + 1}] AS c{i}" for i in range(len(header)))
        with database(os.path.dirname(path)) as opened:
            opened.run(
                f"""COPY (SELECT {columns} FROM read_json({file_literal(lines)}, columns = {{cells: 'VARCHAR[]'}},
                format = 'newline_delimited', hive_partitioning = false, maximum_object_size = {_LONGEST_ROW}))
                TO {literal(path)} (FORMAT parquet)"""
            )
        os.remove(lines)
        return header

    def _text(self, cell: bytes | float | None, column: int) -> str:
        if isinstance(cell, bytes):
            return text if (text := _as_text(cell)).isprintable() and text.encode() == cell else cell.hex()
        if isinstance(cell, float) and cell.is_integer():
            if abs(cell) >= EXACT_IN_A_DOUBLE:
                self.exact_below[column] = EXACT_IN_A_DOUBLE
            return str(int(cell))
        if isinstance(cell, float):
            self.stored_numbers.add(column)
        return "" if cell is None else str(cell)

    @contextmanager
    def _limited(self, table: str) -> Iterator[None]:
        checks_left = (_STEPS_FOR_ANY_VIEW + _STEPS_FOR_A_BYTE * self.size) // _STEPS_BETWEEN_CHECKS

        def is_over() -> bool:
            nonlocal checks_left
            checks_left -= 1
            return checks_left < 0

        self.connection.set_progress_handler(is_over, _STEPS_BETWEEN_CHECKS)
        try:
            yield
        except sqlite3.OperationalError as error:
            if checks_left < 0:
                hint = "Save its rows as a table, with CREATE TABLE … AS SELECT."
                raise PmvizError(f"the view {quoted(table)} takes too long to compute", hint=hint) from None
            if error.sqlite_errorcode == sqlite3.SQLITE_INTERRUPT:
                raise KeyboardInterrupt from None  # Ctrl+C came during a check, whose exception SQLite drops.
            raise PmvizError(f"cannot read {quoted(table)}: {error}") from None


@contextmanager
def sqlite_file(source: Source) -> Iterator[SqliteFile]:
    """SQLite makes files beside a database even to read it, unless it is told that the database cannot change."""
    own = source.own_file()
    original = path = os.path.realpath(own or source.saved(source.chunks()))
    before, mode = _version_of(original), "immutable=1"
    try:
        if pending := [end for end in _SIDE_FILES if os.path.isfile(path + end) and os.path.getsize(path + end)]:
            # The latest changes are in a second file. Applying them means writing, so that is done to a copy.
            path, mode = os.path.join(source.scratch_folder(), "copy"), "mode=rw"
            for end in ("", *pending):
                shutil.copyfile(original + end, path + end)
        with closing(sqlite3.connect(f"{Path(path).as_uri()}?{mode}", uri=True)) as connection:
            # SQLite fills a last page that is cut off with zeros, and so would lose its rows.
            if before[1] % connection.execute("PRAGMA page_size").fetchone()[0]:
                raise sqlite3.DatabaseError("it ends within a page")
            yield SqliteFile(connection, sum(os.path.getsize(original + end) for end in ("", *pending)))
    # The error for a damaged schema quotes it, and so may itself be no valid text.
    except (sqlite3.Error, UnicodeDecodeError) as error:
        _check_unchanged(original, before)
        reason = " ".join(str(error).split())[:100]
        raise PmvizError(f"the SQLite database is damaged or cut off ({reason})") from None
    except OSError as error:
        raise PmvizError(f"cannot copy it to a temporary file: {error.strerror}", hint="Set TMPDIR.") from None
    _check_unchanged(original, before)


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _all_of(table: str) -> str:
    return f"SELECT * FROM {identifier(table)}"


def _version_of(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_mtime_ns, status.st_size


def _check_unchanged(path: str, before: tuple[int, int]) -> None:
    if _version_of(path) != before:
        hint = "Try again, or read a copy from `sqlite3 FILE '.backup COPY'`."
        raise PmvizError("another program changed the database while it was being read", hint=hint)
