"""Object-centric event logs as JSON: OCEL 2.0 and OCEL 1.0."""

from typing import Any

from msgspec import Struct, field

from pmviz.errors import quoted
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.ocel.object_log import ObjectRecords, add_object, kept_values, linked_records, object_event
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


def read_ocel_json(value: dict[str, Any], names: AttributeNames) -> ObjectRecords:
    if "ocel:events" in value:
        return _version_1(shaped(value, _Log1), names)
    return _version_2(shaped(value, _Log2), names)


def _version_2(log: _Log2, names: AttributeNames) -> ObjectRecords:
    types: dict[str, str] = {}
    for i, item in enumerate(log.objects):
        add_object(types, str(item.id), item.type, f"objects[{i}]")
    events = []
    for i, event in enumerate(log.events):
        objects = [str(link.object_id) for link in event.relationships or ()]
        events.append(object_event(event.type, event.time, objects, f"events[{i}]", _values(event.attributes, names)))
    return linked_records(
        events, types, {str(item.id): _values(item.attributes, names) for item in log.objects if names}
    )


def _version_1(log: _Log1, names: AttributeNames) -> ObjectRecords:
    types: dict[str, str] = {}
    attributes = {}
    for name, item in log.objects.items():
        place = f"object {quoted(name)}"
        add_object(types, name, shaped(item, _Object1, place).type, place)
        if names:
            attributes[name] = _values(item.get("ocel:ovmap"), names)
    events = []
    for name, item in log.events.items():
        place = f"event {quoted(name)}"
        event = shaped(item, _Event1, place)
        values = _values(item.get("ocel:vmap"), names)
        events.append(object_event(event.activity, event.time, map(str, event.objects or ()), place, values))
    return linked_records(events, types, attributes)


def _values(given: Any, names: AttributeNames) -> tuple[str, ...]:
    """Reads a map of attributes, or a list of names and values. If an attribute changes, its first value counts."""
    if not names:
        return ()
    if isinstance(given, list):
        given = {str(item.get("name")): item.get("value") for item in reversed(given) if isinstance(item, dict)}
    return kept_values(given if isinstance(given, dict) else {}, names)
