"""What the OCEL readers share: the checks on events and objects, and the log that they make."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from pmviz.errors import PmvizError, quoted
from pmviz.formats.logs.bad_rows import BadRows, missing_value, unreadable_time
from pmviz.formats.logs.log import AttributeNames, Case, Event, LogStream
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.formats.rows.table import sampled_runs
from pmviz.formats.times.formats import JOINT, Written
from pmviz.formats.times.reader import MISSING, TimeReader
from pmviz.formats.times.settling import TimeColumn, settled_readers, warn_of_mixed_zones
from pmviz.messages import note, warn

_OWN_FIELDS = ("ocel_", "ocel:", "ot:")
_AS_WRITTEN = TimeReader(Written())


class ObjectRecords(NamedTuple):
    """An object-centric log as one file lists it."""

    events: list[Event]
    """Each has at least one object."""
    types: dict[str, str]
    """The type of each object, by its id."""
    attributes: dict[str, tuple[str, ...]]
    """The values of each object, by its id."""
    is_table: bool


class EventRow(NamedTuple):
    """An event of a table, whose time can be read only together with the rest of its column."""

    activity: str
    time: str
    objects: list[str]
    place: str
    attributes: tuple[str, ...] = ()


def add_object(types: dict[str, str], id: str, object_type: str, place: str) -> None:
    if not object_type.strip():
        raise PmvizError(f"the object {quoted(id)} has no type", place=place)
    if (first := types.setdefault(id, object_type.strip())) != object_type.strip():
        cause = f"the object {quoted(id)} has two types, {quoted(first)} and {quoted(object_type)}"
        raise PmvizError(cause, place=place)


def kept_values(values: Mapping[str, object], names: AttributeNames) -> tuple[str, ...]:
    """The values of the attributes that are kept, as text."""
    names.see(name for name in values if not name.lower().startswith(_OWN_FIELDS))
    found = (values.get(name) for name in names.kept)
    return tuple(
        "" if value is None else str(value).lower() if isinstance(value, bool) else str(value).strip()
        for value in found
    )


def object_event(
    activity: str, time: str, objects: Iterable[str], place: str, attributes: tuple[str, ...] = ()
) -> Event:
    instant = _AS_WRITTEN.read(time.strip())
    if instant is None or instant == MISSING:
        cause = f"cannot read the time {quoted(time)}" if time.strip() else "the event has no time"
        raise PmvizError(cause, place=place, hint="OCEL writes times as 2024-01-31T14:30:00+01:00.")
    if not activity.strip():
        raise PmvizError("the event has no activity", place=place)
    return _event(activity, instant, objects, attributes)


def events_of_rows(rows: Sequence[EventRow], options: LogOptions, bad: BadRows) -> list[Event]:
    """Reads the times of a table's events. A time that is spread over several columns has them joined by `JOINT`."""
    cells = [row.time.split(JOINT) for row in rows]
    columns = [
        TimeColumn("time", (), [values[i] for run in sampled_runs(len(values)) for i in run], values.__iter__)
        for values in zip(*cells, strict=False)
    ]
    reader = settled_readers([columns], options)[0] if columns else _AS_WRITTEN
    events = []
    for row in rows:
        instant = reader.read(row.time)
        if instant is None:
            bad.add(unreadable_time(row.time, reader, row.place))
        elif instant == MISSING or not row.activity.strip():
            bad.add(missing_value("time" if instant == MISSING else "activity", row.place))
        else:
            events.append(_event(row.activity, instant, row.objects, row.attributes))
    bad.report()
    warn_of_mixed_zones([reader] if rows else [], "the events' times")
    return events


def _event(activity: str, time: int, objects: Iterable[str], attributes: tuple[str, ...]) -> Event:
    # An object that takes part in two roles still takes part once.
    return Event(activity.strip(), time, attributes=attributes, objects=list(dict.fromkeys(objects)))


def linked_records(
    events: list[Event], types: dict[str, str], attributes: dict[str, tuple[str, ...]], *, is_table: bool = False
) -> ObjectRecords:
    """Leaves out the links to unknown objects, and the events that then have no object."""
    unknown = [name for event in events for name in event.objects if name not in types]
    if unknown:
        warn(f"left out {len(unknown):,} links to objects that the log does not list, such as {quoted(unknown[0])}")
        for event in events:
            event.objects = [name for name in event.objects if name in types]
    linked = [event for event in events if event.objects]
    if len(linked) < len(events):
        note(f"left out {len(events) - len(linked):,} events that have no object")
    warn_of_lookalikes("activities", (event.activity for event in linked))
    return ObjectRecords(linked, types, attributes, is_table)


def object_stream(files: Sequence[ObjectRecords], names: AttributeNames) -> LogStream:
    """The records of one or more files as an `ObjectLog`. If two give values to one object, the first file counts."""
    import numpy

    from pmviz.formats.logs.chunking import event_log
    from pmviz.log.columns import Texts
    from pmviz.log.event_log import ObjectLog

    types, attributes = files[0].types, files[0].attributes
    for file in files[1:]:
        for id, object_type in file.types.items():
            add_object(types, id, object_type, "between the inputs")
        attributes = file.attributes | attributes
    events = sorted((event for file in files for event in file.events), key=attrgetter("time"))
    events_of: defaultdict[str, list[int]] = defaultdict(list)
    for number, event in enumerate(events):
        for id in event.objects:
            events_of[id].append(number)
    ids = list({**events_of, **types})  # The objects that no event refers to come last.
    cases = [Case(id, [events[number] for number in events_of[id]], attributes.get(id, ())) for id in ids]
    log = ObjectLog(
        **vars(event_log(cases, names.kept, keeps_ids=True)),
        types=Texts.of(types[id] for id in ids),
        event_numbers=numpy.fromiter(chain.from_iterable(events_of.values()), numpy.int64),
    )
    return LogStream([log], is_object_centric=True, is_table=any(file.is_table for file in files))
