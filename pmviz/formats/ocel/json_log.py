"""Object-centric event logs as JSON: OCEL 2.0 and OCEL 1.0."""

from collections import defaultdict
from typing import Any

from msgspec import Struct, field

from pmviz.errors import quoted
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.ocel.object_log import (
    Assignment,
    EventRow,
    ObjectLink,
    ObjectRecords,
    add_object,
    assignments,
    events_as_written,
    kept_values,
    linked_records,
)
from pmviz.formats.syntax.json_rows import shaped

_Id = str | int


class _Relationship(Struct, rename="camel"):
    object_id: _Id


class _Event2(Struct):
    type: str
    time: str
    relationships: list[_Relationship] | None = None
    attributes: Any = None


class _Object2(Struct):
    id: _Id
    type: str
    attributes: Any = None
    relationships: Any = None


class _Log2(Struct):
    events: list[_Event2]
    objects: list[_Object2]


class _Event1(Struct):
    activity: str = field(name="ocel:activity")
    time: str = field(name="ocel:timestamp")
    objects: list[_Id] | None = field(name="ocel:omap", default=None)


class _Object1(Struct):
    type: str = field(name="ocel:type")


class _Log1(Struct):
    # Each entry is checked on its own, so that an error can name its key.
    events: dict[str, Any] = field(name="ocel:events")
    objects: dict[str, Any] = field(name="ocel:objects")
    changes: Any = field(name="ocel:objectChanges", default=None)
    """pm4py adds this list when it writes a log of version 2 in the form of version 1."""


def read_ocel_json(value: dict[str, Any], options: LogOptions, names: AttributeNames) -> ObjectRecords:
    if "ocel:events" in value:
        return _version_1(shaped(value, _Log1), options, names)
    return _version_2(shaped(value, _Log2), options, names)


def _version_2(log: _Log2, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    types: dict[str, str] = {}
    for i, item in enumerate(log.objects):
        add_object(types, str(item.id), item.type, f"objects[{i}]")
    rows = []
    for i, event in enumerate(log.events):
        objects = [str(link.object_id) for link in event.relationships or ()]
        rows.append(EventRow(event.type, event.time.strip(), objects, f"events[{i}]", _values(event.attributes, names)))
    attributes: defaultdict[str, list[Assignment]] = defaultdict(list)
    for item in log.objects if names else ():
        attributes[str(item.id)] += _assigned(item.attributes, names)
    links = [link for item in log.objects for link in _links(str(item.id), item.relationships, "objectId", "qualifier")]
    return linked_records(events_as_written(rows, options), types, attributes, links)


def _version_1(log: _Log1, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    types: dict[str, str] = {}
    attributes: defaultdict[str, list[Assignment]] = defaultdict(list)
    for name, item in log.objects.items():
        place = f"object {quoted(name)}"
        add_object(types, name, shaped(item, _Object1, place).type, place)
        if names:
            attributes[name] += _assigned(item.get("ocel:ovmap"), names)
    for change in _maps_in(log.changes) if names else ():
        attributes[str(change.get("ocel:oid"))] += assignments(change, change.get("ocel:timestamp"), names)
    rows = []
    for name, item in log.events.items():
        place = f"event {quoted(name)}"
        event = shaped(item, _Event1, place)
        objects, values = list(map(str, event.objects or ())), _values(item.get("ocel:vmap"), names)
        rows.append(EventRow(event.activity, event.time.strip(), objects, place, values))
    links = []
    for name, item in log.objects.items():
        links += _links(name, item.get("ocel:o2o"), "ocel:oid", "ocel:qualifier")
    return linked_records(events_as_written(rows, options), types, attributes, links)


def _links(source: str, given: Any, target: str, qualifier: str) -> list[ObjectLink]:
    """`target` and `qualifier` are the keys that this version has for them."""
    return [(source, str(link.get(target)), str(link.get(qualifier) or "").strip()) for link in _maps_in(given)]


def _values(given: Any, names: AttributeNames) -> tuple[str, ...]:
    """Reads an event's attributes, which are a map, or a list of names and values."""
    if not names:
        return ()
    if not isinstance(given, dict):
        given = {str(item.get("name")): item.get("value") for item in reversed(_maps_in(given))}
    return kept_values(given, names)


def _assigned(given: Any, names: AttributeNames) -> list[Assignment]:
    """Reads an object's attributes, which are a map, or a list of names, values and times."""
    if isinstance(given, dict):
        return assignments(given, "", names)
    records = (({str(item.get("name")): item.get("value")}, item.get("time")) for item in _maps_in(given))
    return [each for values, time in records for each in assignments(values, time, names)]


def _maps_in(given: Any) -> list[dict[str, Any]]:
    return [item for item in given if isinstance(item, dict)] if isinstance(given, list) else []
