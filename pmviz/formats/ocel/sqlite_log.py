"""Object-centric event logs as SQLite: OCEL 2.0, and OCEL 1.0 as pm4py writes it."""

import os
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import closing
from typing import Any

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.log import AttributeNames, Event
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.ocel.object_log import (
    EventRow,
    ObjectRecords,
    add_object,
    events_of_rows,
    kept_values,
    linked_records,
)
from pmviz.formats.source import Source

_JOURNAL_MODE = slice(18, 20)
_TABLES = "OCEL 2 has the tables event, object and event_object; OCEL 1 has EVENTS, OBJECTS and RELATIONS."


def read_ocel_sqlite(source: Source, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    """Works on a copy in memory, so a pipe and a gzip do as well as a file, and the file is never written."""
    _check_no_pending_changes(source.path)
    data = bytearray(source.whole())
    data[_JOURNAL_MODE] = b"\1\1"  # SQLite cannot open a database in memory that is marked as having a write-ahead log.
    try:
        with closing(sqlite3.connect(":memory:")) as connection:
            connection.deserialize(data)
            database = _SqliteTables(connection)
            return (_version_1 if database.has("events") else _version_2)(database, options, names)
    # The error for a damaged schema quotes it, and so may itself be no valid text.
    except (sqlite3.Error, UnicodeDecodeError) as error:
        reason = " ".join(str(error).split())[:100]
        raise PmvizError(f"the SQLite database is damaged or cut off ({reason})") from None


def _check_no_pending_changes(path: str | None) -> None:
    if path and os.path.isfile(pending := f"{path}-wal") and os.path.getsize(pending):
        raise PmvizError(
            f"the database's latest changes are still in {quoted(os.path.basename(pending))}",
            hint="Close the program that has it open, or copy it with `sqlite3 FILE '.backup COPY'`.",
        )


class _SqliteTables:
    """Reads the tables of an SQLite database. It reads no views, because a view may compute without end."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        connection.execute("PRAGMA trusted_schema = OFF")
        self.tables = [str(row[0]) for row in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]

    def has(self, table: str) -> bool:
        return table.lower() in map(str.lower, self.tables)

    def columns(self, table: str) -> list[str]:
        if not self.has(table):
            raise PmvizError(f"this SQLite database has no table {quoted(table)}", hint=_TABLES)
        return [row[0].lower() for row in self._connection.execute("SELECT name FROM pragma_table_info(?)", [table])]

    def rows(self, table: str, *columns: str) -> list[Any]:
        """Some columns as text, with "" for NULL. Rows keep the table's own order, which an index would change."""
        present = self.columns(table)
        if missing := [name for name in columns if name not in present]:
            raise PmvizError(
                f"there is no column {quoted(missing[0])}", place=_place(table), hint=f"It has {listed(present)}."
            )
        cells = ", ".join(f"trim(coalesce(CAST({_identifier(name)} AS TEXT), ''))" for name in columns)
        return self._connection.execute(f"SELECT {cells} FROM {_identifier(table)} NOT INDEXED").fetchall()

    def values(self, tables: Sequence[str], key: str, names: AttributeNames) -> dict[str, tuple[str, ...]]:
        """The values of the kept attributes, by id. If an attribute changes, its first value counts."""
        found: dict[str, dict[str, str]] = {}
        for table in (table for table in tables if names and self.has(table) and key in self.columns(table)):
            own = self._connection.execute("SELECT name FROM pragma_table_info(?)", [table]).fetchall()
            kept_values({name: None for (name,) in own}, names)  # so that their names are known
            present = [name for name in names.kept if name.lower() in self.columns(table)]
            for id, *cells in self.rows(table, key, *(name.lower() for name in present)):
                filled = {name: cell for name, cell in zip(present, cells, strict=True) if cell}
                found[id] = filled | found.get(id, {})
        return {id: kept_values(values, names) for id, values in found.items()}


def _version_1(database: _SqliteTables, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    rows = database.rows("EVENTS", "ocel:eid", "ocel:activity", "ocel:timestamp")
    links = _by_event(database.rows("RELATIONS", "ocel:eid", "ocel:oid"))
    # The relations repeat each object's type.
    types = _types(database, "OBJECTS" if database.has("OBJECTS") else "RELATIONS", "ocel:oid", "ocel:type")
    events = _events(
        [(id, activity, time, "EVENTS") for id, activity, time in rows],
        links,
        database.values(["EVENTS"], "ocel:eid", names),
        options,
    )
    return linked_records(events, types, database.values(["OBJECTS"], "ocel:oid", names), is_table=True)


def _version_2(database: _SqliteTables, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    listed_events = database.rows("event", "ocel_id", "ocel_type")
    links = _by_event(database.rows("event_object", "ocel_event_id", "ocel_object_id"))
    tables = _tables_of_times(database, dict.fromkeys(activity for _, activity in listed_events if activity))
    times = {table: dict(database.rows(table, "ocel_id", "ocel_time")) for table in dict.fromkeys(tables.values())}
    rows = []
    for id, activity in listed_events:
        if not activity:
            raise PmvizError("the event has no activity", place=_place("event", id))
        rows.append((id, activity, times[tables[activity]].get(id, ""), tables[activity]))
    types = _types(database, "object", "ocel_id", "ocel_type")
    of_objects = [name for name in database.tables if name.lower().startswith("object_")]
    events = _events(rows, links, database.values(list(times), "ocel_id", names), options)
    return linked_records(events, types, database.values(of_objects, "ocel_id", names), is_table=True)


def _tables_of_times(database: _SqliteTables, activities: Iterable[str]) -> dict[str, str]:
    """Each activity has a table. Where no map names it, it is the activity's name without spaces and signs."""
    if "ocel_time" in database.columns("event"):
        return dict.fromkeys(activities, "event")
    mapped = database.rows("event_map_type", "ocel_type", "ocel_type_map") if database.has("event_map_type") else []
    names = dict(mapped)
    return {
        activity: f"event_{names.get(activity) or ''.join(filter(str.isalnum, activity))}" for activity in activities
    }


def _by_event(links: list[Any]) -> defaultdict[str, list[str]]:
    objects: defaultdict[str, list[str]] = defaultdict(list)
    for event, id in links:
        objects[event].append(id)
    return objects


def _types(database: _SqliteTables, table: str, *columns: str) -> dict[str, str]:
    types: dict[str, str] = {}
    place = _place(table)
    for id, object_type in database.rows(table, *columns):
        add_object(types, id, object_type, place)
    return types


def _events(
    rows: list[tuple[str, str, str, str]],
    links: defaultdict[str, list[str]],
    attributes: dict[str, tuple[str, ...]],
    options: LogOptions,
) -> list[Event]:
    """A row is an event's id, activity and time, and the table of that time."""
    events: dict[str, EventRow] = {}
    for id, activity, time, table in rows:
        event = EventRow(activity, time, links[id], _place(table, id), attributes.get(id, ()))
        if events.setdefault(id, event) != event:
            raise PmvizError("two different events have this id", place=event.place)
    return events_of_rows(list(events.values()), options, BadRows(options))


def _identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _place(table: str, event: str | None = None) -> str:
    return f"table {quoted(table)}" + ("" if event is None else f", event {quoted(event)}")
