"""OCEL 2.0 as pm4py bundles it: a zip with an index, a table for each type of event and of object, and the links."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any

from msgspec import Struct

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.ocel.object_log import (
    LINK_COLUMNS,
    Assignment,
    EventRow,
    ObjectRecords,
    add_object,
    assignments,
    events_of_rows,
    kept_values,
    linked_records,
)
from pmviz.formats.rows.table import Table
from pmviz.formats.syntax.json_rows import shaped

BUNDLE_INDEX = "ocel-meta.json"


class _Type(Struct, rename="camel"):
    file: str
    changes_file: str | None = None


class _Relations(Struct):
    e2o: str
    o2o: str | None = None


class _Index(Struct, rename="camel"):
    event_types: dict[str, _Type]
    object_types: dict[str, _Type]
    relations: _Relations


def read_ocel_bundle(
    value: Any, table: Callable[[str], Table], options: LogOptions, names: AttributeNames
) -> ObjectRecords:
    index = shaped(value, _Index, BUNDLE_INDEX)

    def records(file: str, *needed: str) -> Iterator[tuple[str, dict[str, str]]]:
        found = table(file)
        for name in needed:
            if name not in found.header:
                raise PmvizError(
                    f"there is no column {quoted(name)}", place=file, hint=f"It has {listed(found.header)}."
                )
        for number, cells in found.rows():
            yield f"{file}, {found.place(number)}", defaultdict(str, zip(found.header, cells, strict=False))

    links: defaultdict[str, list[str]] = defaultdict(list)
    for _, link in records(index.relations.e2o, "ocel_event_id", "ocel_object_id"):
        links[link["ocel_event_id"]].append(link["ocel_object_id"])
    types: dict[str, str] = {}
    attributes: defaultdict[str, list[Assignment]] = defaultdict(list)
    for object_type, entry in index.object_types.items():
        for place, record in records(entry.file, "ocel_id"):
            add_object(types, record["ocel_id"], object_type, place)
            if names:
                attributes[record["ocel_id"]] += assignments(record, "", names)
        for _, record in records(entry.changes_file, "ocel_id") if names and entry.changes_file else ():
            attributes[record["ocel_id"]] += assignments(record, record["ocel_time"], names)
    # Each activity has its own table, so only the links still have the log's order, which breaks ties.
    order = {id: position for position, id in enumerate(links)}
    rows = [
        (
            order.get(id := record["ocel_id"], -1),
            EventRow(activity, record["ocel_time"], links[id], place, kept_values(record, names)),
        )
        for activity, entry in index.event_types.items()
        for place, record in records(entry.file, "ocel_id", "ocel_time")
    ]
    rows.sort(key=lambda row: row[0])
    related = records(index.relations.o2o) if index.relations.o2o else ()
    return linked_records(
        events_of_rows([row for _, row in rows], options, BadRows(options, is_patient=True)),
        types,
        attributes,
        [itemgetter(*LINK_COLUMNS)(record) for _, record in related],
        is_table=True,
    )
