"""A DuckDB file, which is only read."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from pmviz.errors import PmvizError
from pmviz.formats.rows.database import Database, database, literal
from pmviz.formats.rows.sqlite_file import identifier
from pmviz.formats.rows.table import FRACTION_TYPES
from pmviz.formats.source import Source

# Parquet holds these types exactly. Any other, such as an integer of 128 bits, becomes text.
_KEPT_TYPES = re.compile(r"BOOLEAN|U?(TINY|SMALL|BIG)INT|U?INTEGER|FLOAT|DOUBLE|BLOB|DATE|TIMESTAMP( WITH TIME ZONE)?")
_RESERVED_NAMES = ("", "main", "memory", "system", "temp", "information_schema", "pg_catalog")


class DuckdbFile:
    """A table outside the schema `main` is called `schema.table`."""

    def __init__(self, opened: Database, catalog: str) -> None:
        self._database = opened
        self.tables: list[str] = []
        self.views: list[str] = []
        self._relations: dict[str, str] = {}
        self.units: dict[int, str] = {}
        """After `export`, this has the unit of each column of intervals."""
        self.exact_below: dict[int, float] = {}
        self.stored_numbers: set[int] = set()
        query = """SELECT table_schema, table_name, table_type FROM information_schema.tables
            WHERE table_catalog = ? ORDER BY table_schema <> 'main', table_schema, table_name"""
        for schema, table, kind in opened.all(query, catalog):
            name = table if schema == "main" else f"{schema}.{table}"
            if name in self._relations:
                name = f"{identifier(schema)}.{identifier(table)}"
            self._relations[name] = ".".join(map(identifier, (catalog, schema, table)))
            (self.views if kind == "VIEW" else self.tables).append(name)

    def columns(self, table: str) -> list[str]:
        """A view of something that the file lacks has none."""
        try:
            return [name for name, _ in self._described(table)]
        except duckdb.Error:
            return []

    def row_count(self, table: str) -> int:
        return int(self._database.all(f"SELECT count(*) FROM {self._relations[table]}")[0][0])

    def export(self, table: str, path: str) -> list[str]:
        """Writes a table as Parquet, and returns its header."""
        described = self._described(table)
        self.units = {i: "s" for i, (_, kind) in enumerate(described) if kind == "INTERVAL"}
        self.stored_numbers = {i for i, (_, kind) in enumerate(described) if kind.startswith(FRACTION_TYPES)}
        columns = ", ".join(f"{_stored(identifier(name), kind)} AS c{i}" for i, (name, kind) in enumerate(described))
        self._database.run(f"COPY (SELECT {columns} FROM {self._relations[table]}) TO {literal(path)} (FORMAT parquet)")
        return [name for name, _ in described]

    def _described(self, table: str) -> list[tuple[str, str]]:
        return [row[:2] for row in self._database.all(f"DESCRIBE SELECT * FROM {self._relations[table]}")]


def _stored(column: str, kind: str) -> str:
    if kind == "INTERVAL":
        return f"epoch({column})"
    return column if _KEPT_TYPES.fullmatch(kind) else f"CAST({column} AS VARCHAR)"


@contextmanager
def duckdb_file(source: Source, scratch: str) -> Iterator[DuckdbFile]:
    """A view may name any file or address, so DuckDB is let at none but the folder `scratch`."""
    own = source.own_file()
    path = os.path.realpath(own) if own and own.isprintable() else source.saved(source.chunks())
    # A view may call the database by the name that DuckDB gives it, which is the file's.
    catalog = os.path.basename(source.path or "").partition(".")[0]
    catalog = "input" if catalog.lower() in _RESERVED_NAMES or not catalog.isprintable() else catalog
    try:
        with database(scratch) as opened:
            opened.run(f"ATTACH {literal(path)} AS {identifier(catalog)} (TYPE duckdb, READ_ONLY)")
            opened.run(f"USE {identifier(catalog)}")
            opened.run(f"SET allowed_directories = [{literal(scratch)}]")
            opened.run("SET enable_external_access = false")
            yield DuckdbFile(opened, catalog)
    except duckdb.PermissionException:
        hint = "Give pmviz those files, or save the view's rows as a table."
        raise PmvizError("the view reads files outside the database", hint=hint) from None
    # A name or a message that is not UTF-8 fails in DuckDB's binding, with one of Python's own errors.
    except (duckdb.Error, RuntimeError, UnicodeDecodeError) as error:
        if re.search("Could not set lock|Unique file handle conflict", str(error)):
            hint = "Close it there, or open it read-only."
            raise PmvizError("another connection has the DuckDB database open for writing", hint=hint) from None
        reason = str(error).splitlines()[0].replace(path, "the file")[:200]
        raise PmvizError(f"cannot read the DuckDB database ({reason})") from None
