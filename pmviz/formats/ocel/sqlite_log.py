"""Object-centric event logs as SQLite: OCEL 2.0, and OCEL 1.0 as pm4py writes it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.ocel.object_log import (
    LINK_COLUMNS,
    Assignment,
    EventRow,
    ObjectRecords,
    TimedEvents,
    add_object,
    assignments,
    events_of_rows,
    kept_values,
    linked_records,
)
from pmviz.formats.rows.sqlite_file import SqliteFile, identifier

_TABLES = "OCEL 2 has the tables event, object and event_object; OCEL 1 has EVENTS, OBJECTS and RELATIONS."


def is_ocel(file: SqliteFile) -> bool:
    """Other databases have tables called `event` or `events` too, so the columns decide."""
    database = _SqliteTables(file)
    if database.has("events") and "ocel:eid" in (columns := database.columns("events")):
        return not any(name.startswith("ocel:type:") for name in columns)
    present = (table for table in ("event", "object", "event_object") if database.has(table))
    return any(name.startswith("ocel_") for table in present for name in database.columns(table))


def read_ocel_sqlite(file: SqliteFile, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    database = _SqliteTables(file)
    is_version_1 = database.has("events") and "ocel:eid" in database.columns("events")
    return (_version_1 if is_version_1 else _version_2)(database, options, names)


class _SqliteTables:
    """Reads the tables of an SQLite database. It reads no views, because a view may compute without end."""

    def __init__(self, file: SqliteFile) -> None:
        self._file, self.tables = file, file.tables

    def has(self, table: str) -> bool:
        return table.lower() in map(str.lower, self.tables)

    def columns(self, table: str) -> list[str]:
        if not self.has(table):
            raise PmvizError(f"this SQLite database has no table {quoted(table)}", hint=_TABLES)
        return list(map(str.lower, self._file.columns(table)))

    def rows(self, table: str, *columns: str) -> list[Any]:
        """Some columns as text, with "" for NULL. Rows keep the table's own order, which an index would change."""
        present = self.columns(table)
        if missing := [name for name in columns if name not in present]:
            raise PmvizError(
                f"there is no column {quoted(missing[0])}", place=_place(table), hint=f"It has {listed(present)}."
            )
        cells = ", ".join(f"trim(coalesce(CAST({identifier(name)} AS TEXT), ''))" for name in columns)
        return self._file.connection.execute(f"SELECT {cells} FROM {identifier(table)} NOT INDEXED").fetchall()

    def records(self, tables: Sequence[str], key: str, names: AttributeNames) -> Iterator[dict[str, str]]:
        """The rows of those tables that have the column `key`, with their kept attributes and OCEL's own columns."""
        for table in (table for table in tables if names and self.has(table) and key in self.columns(table)):
            kept_values(dict.fromkeys(self._file.columns(table)), names)  # so that their names are known
            wanted = [key, "ocel_time", "ocel_changed_field", *names.kept]
            present = [name for name in wanted if name.lower() in self.columns(table)]
            for cells in self.rows(table, *map(str.lower, present)):
                yield dict(zip(present, cells, strict=True))

    def event_values(self, tables: Sequence[str], key: str, names: AttributeNames) -> dict[str, tuple[str, ...]]:
        return {record[key]: kept_values(record, names) for record in self.records(tables, key, names)}

    def object_values(self, tables: Sequence[str], key: str, names: AttributeNames) -> dict[str, list[Assignment]]:
        found: defaultdict[str, list[Assignment]] = defaultdict(list)
        for record in self.records(tables, key, names):
            found[record[key]] += assignments(record, record.get("ocel_time"), names)
        return found


def _version_1(database: _SqliteTables, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    rows = database.rows("EVENTS", "ocel:eid", "ocel:activity", "ocel:timestamp")
    links = _by_event(database.rows("RELATIONS", "ocel:eid", "ocel:oid"))
    # The relations repeat each object's type.
    types = _types(database, "OBJECTS" if database.has("OBJECTS") else "RELATIONS", "ocel:oid", "ocel:type")
    events = _events(
        [(id, activity, time, "EVENTS") for id, activity, time in rows],
        links,
        database.event_values(["EVENTS"], "ocel:eid", names),
        options,
    )
    return linked_records(events, types, database.object_values(["OBJECTS"], "ocel:oid", names), [], is_table=True)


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
    events = _events(rows, links, database.event_values(list(times), "ocel_id", names), options)
    attributes = database.object_values(of_objects, "ocel_id", names)
    has_links = database.has("object_object") and set(LINK_COLUMNS).issubset(database.columns("object_object"))
    related = database.rows("object_object", *LINK_COLUMNS) if has_links else []
    return linked_records(events, types, attributes, related, is_table=True)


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
) -> TimedEvents:
    """A row is an event's id, activity and time, and the table of that time."""
    events: dict[str, EventRow] = {}
    for id, activity, time, table in rows:
        event = EventRow(activity, time, links[id], _place(table, id), attributes.get(id, ()))
        if events.setdefault(id, event) != event:
            raise PmvizError("two different events have this id", place=event.place)
    return events_of_rows(list(events.values()), options, BadRows(options, is_patient=True))


def _place(table: str, event: str | None = None) -> str:
    return f"table {quoted(table)}" + ("" if event is None else f", event {quoted(event)}")
