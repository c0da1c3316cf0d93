"""Object-centric event logs as JSON: OCEL 2.0 and OCEL 1.0."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from msgspec import Struct, field

from pmviz.errors import PmvizError, quoted
from pmviz.formats.json_shape import shaped
from pmviz.formats.log import ObjectEvent, ObjectLog
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.formats.times import instant_of
from pmviz.messages import note, warn

_Id = str | int


class _Relationship(Struct, rename="camel"):
    object_id: _Id


class _Event2(Struct):
    type: str
    time: str
    relationships: list[_Relationship] | None = None


class _Object2(Struct):
    id: _Id
    type: str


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


def read_ocel_json(value: dict[str, Any]) -> ObjectLog:
    return _version_1(shaped(value, _Log1)) if "ocel:events" in value else _version_2(shaped(value, _Log2))


def _version_2(log: _Log2) -> ObjectLog:
    types: dict[str, str] = {}
    for i, item in enumerate(log.objects):
        if (first := types.setdefault(str(item.id), item.type)) != item.type:
            cause = f"the object {quoted(str(item.id))} has two types, {quoted(first)} and {quoted(item.type)}"
            raise PmvizError(cause, place=f"objects[{i}]")
    events = [
        _event(event.type, event.time, (link.object_id for link in event.relationships or ()), f"events[{i}]")
        for i, event in enumerate(log.events)
    ]
    return _linked(events, types)


def _version_1(log: _Log1) -> ObjectLog:
    types = {name: shaped(item, _Object1, f"object {quoted(name)}").type for name, item in log.objects.items()}
    events = []
    for name, item in log.events.items():
        place = f"event {quoted(name)}"
        event = shaped(item, _Event1, place)
        events.append(_event(event.activity, event.time, event.objects or (), place))
    return _linked(events, types)


def _event(activity: str, time: str, objects: Iterable[_Id], place: str) -> ObjectEvent:
    if not activity.strip():
        raise PmvizError("the event has no activity", place=place)
    if (instant := instant_of(time)) is None:
        hint = "OCEL writes times as 2024-01-31T14:30:00+01:00."
        raise PmvizError(f"cannot read the time {quoted(time)}", place=place, hint=hint)
    # An object that takes part in two roles still takes part once.
    return ObjectEvent(activity.strip(), instant, list(dict.fromkeys(map(str, objects))))


def _linked(events: list[ObjectEvent], types: dict[str, str]) -> ObjectLog:
    unknown = [name for event in events for name in event.objects if name not in types]
    if unknown:
        warn(f"left out {len(unknown):,} links to objects that the log does not list, such as {quoted(unknown[0])}")
        events = [event._replace(objects=[name for name in event.objects if name in types]) for event in events]
    linked = [event for event in events if event.objects]
    if len(linked) < len(events):
        note(f"left out {len(events) - len(linked):,} events that have no object")
    warn_of_lookalikes("activities", (event.activity for event in linked))
    return ObjectLog(sorted(linked, key=attrgetter("instant")), types)
