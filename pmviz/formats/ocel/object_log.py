"""What the OCEL readers share: the checks on events and objects, and the log that they make."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from operator import attrgetter, itemgetter
from typing import NamedTuple

from msgspec.structs import replace

from pmviz.errors import PmvizError, quoted
from pmviz.formats.logs.bad_rows import BadRows, missing_value, unreadable_time
from pmviz.formats.logs.log import AttributeNames, Case, Event, LogStream
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.formats.rows.table import sampled_runs
from pmviz.formats.times.formats import JOINT, Written
from pmviz.formats.times.reader import MISSING, TimeReader, is_zero
from pmviz.formats.times.settling import TimeColumn, given_format, settled_readers, warn_of_mixed_zones
from pmviz.formats.times.zones import note_early_dates
from pmviz.messages import note, warn

LINK_COLUMNS = ("ocel_source_id", "ocel_target_id", "ocel_qualifier")
"""The columns of a table of links between objects."""
_OWN_FIELDS = ("ocel_", "ocel:", "ot:")


class Assignment(NamedTuple):
    """An attribute of an object takes a value, from some time on. Without a time, that is from the beginning."""

    name: str
    value: str
    time: str = ""


History = list[tuple[int, str]]
"""The values that an attribute of an object takes, each after its time, in the order of time."""


ObjectLink = tuple[str, str, str]
"""The id of an object, that of another which it refers to, and the qualifier of that link."""


class ObjectRecords(NamedTuple):
    """An object-centric log as one file lists it."""

    events: list[Event]
    """Each has at least one object."""
    types: dict[str, str]
    """The type of each object, by its id."""
    attributes: Mapping[str, Sequence[Assignment]]
    """The values of each object, by its id."""
    times: TimeReader
    """This read the events' times, and so reads those at which attributes change."""
    links: Sequence[ObjectLink]
    is_table: bool


class TimedEvents(NamedTuple):
    events: list[Event]
    reader: TimeReader


class EventRow(NamedTuple):
    """An event whose time is still text. In a table, it can be read only together with the rest of its column."""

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
    return tuple(_text(values.get(name)) for name in names.kept)


def assignments(values: Mapping[str, object], time: object, names: AttributeNames) -> list[Assignment]:
    """What one record says of an object. A record that names its changed field may repeat stale values of others."""
    changed = values.get("ocel_changed_field") or values.get("ocel:field")
    if isinstance(changed, str) and changed in values:
        values = {changed: values[changed]}
    texts = kept_values(values, names)
    return [Assignment(name, text, _text(time)) for name, text in zip(names.kept, texts, strict=True) if text]


def _text(value: object) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value).strip()


def events_as_written(rows: Sequence[EventRow], options: LogOptions) -> TimedEvents:
    """Reads the times of JSON or XML. These prescribe how a time is written, so no format is guessed."""
    reader = TimeReader(given_format(options), options["time_zone"])
    events = _events(rows, reader, BadRows(options, "event", is_patient=True))
    note_early_dates((reader.format.stamp(rows[i].time) for run in sampled_runs(len(rows)) for i in run), reader.zone)
    return events


def events_of_rows(rows: Sequence[EventRow], options: LogOptions, bad: BadRows) -> TimedEvents:
    """Reads the times of a table's events. A time that is spread over several columns has them joined by `JOINT`."""
    cells = [row.time.split(JOINT) for row in rows]
    columns = [
        TimeColumn("time", (), [values[i] for run in sampled_runs(len(values)) for i in run], values.__iter__)
        for values in zip(*cells, strict=False)
    ]
    return _events(rows, settled_readers([columns], options)[0] if columns else TimeReader(given_format(options)), bad)


def _events(rows: Sequence[EventRow], reader: TimeReader, bad: BadRows) -> TimedEvents:
    events = []
    for row in rows:
        instant = reader.read(row.time)
        if instant is None:
            if fault := reader.zone_fault(row.time, row.place):
                raise fault
            bad.add(unreadable_time(row.time, reader, row.place))
        elif instant == MISSING or not row.activity.strip():
            bad.add(missing_value("time" if instant == MISSING else "activity", row.place))
        else:
            # An object that takes part in two roles still takes part once.
            objects = list(dict.fromkeys(row.objects))
            events.append(Event(row.activity.strip(), instant, attributes=row.attributes, objects=objects))
    bad.refuse_any(len(events) + bad.count)
    bad.report()
    warn_of_mixed_zones([reader], "the log")
    return TimedEvents(events, reader)


def linked_records(
    timed: TimedEvents,
    types: dict[str, str],
    attributes: Mapping[str, Sequence[Assignment]],
    links: Sequence[ObjectLink],
    *,
    is_table: bool = False,
) -> ObjectRecords:
    """Leaves out the links to unknown objects, and the events that then have no object."""
    events = timed.events
    unknown = [name for event in events for name in event.objects if name not in types]
    if unknown:
        warn(f"left out {len(unknown):,} links to objects that the log does not list, such as {quoted(unknown[0])}")
        for event in events:
            event.objects = [name for name in event.objects if name in types]
    linked = [event for event in events if event.objects]
    if len(linked) < len(events):
        note(f"left out {len(events) - len(linked):,} events that have no object")
    warn_of_lookalikes("activities", (event.activity for event in linked))
    return ObjectRecords(linked, types, attributes, timed.reader, links, is_table)


def object_stream(files: Sequence[ObjectRecords], names: AttributeNames, options: LogOptions) -> LogStream:
    """The records of one or more files as an `ObjectLog`."""
    import numpy

    from pmviz.formats.logs.chunking import event_log
    from pmviz.log.columns import Texts
    from pmviz.log.event_log import ObjectLog
    from pmviz.log.histories import history_column, history_of

    if options["transition"]:
        raise PmvizError("the events of an object-centric log have no lifecycle", hint="Leave out --transition.")
    types = files[0].types
    for file in files[1:]:
        for id, object_type in file.types.items():
            add_object(types, id, object_type, "between the inputs")
    events = [event for file in files for event in file.events]
    events = sorted(events[::-1] if options["newest_first"] else events, key=attrgetter("time"))
    events_of: defaultdict[str, list[int]] = defaultdict(list)
    for number, event in enumerate(events):
        for id in event.objects:
            events_of[id].append(number)
    ids = list({**events_of, **types})  # The objects that no event refers to come last.
    cases = [Case(id, [events[number] for number in events_of[id]]) for id in ids]
    changing: defaultdict[str, dict[int, History]] = defaultdict(dict)
    for number, case in enumerate(cases if names else ()):
        histories = _histories(case.id, files)
        case.attributes = tuple([histories[name][0][1] if name in histories else "" for name in names.kept])
        for name, history in histories.items():
            if len(history) > 1:
                changing[name][number] = history
    log = ObjectLog(
        **vars(event_log(cases, names.kept, keeps_ids=True)),
        types=Texts.of(types[id] for id in ids),
        event_numbers=numpy.fromiter(chain.from_iterable(events_of.values()), numpy.int64),
        related={key: numpy.array(pairs) for key, pairs in _related(files, types, ids).items()},
    )
    log.attributes |= {history_of(name): history_column(log, histories) for name, histories in changing.items()}
    return LogStream([log], is_object_centric=True, is_table=any(file.is_table for file in files))


def _related(
    files: Sequence[ObjectRecords], types: Mapping[str, str], ids: Sequence[str]
) -> dict[tuple[str, str, str], list[tuple[int, int]]]:
    """A link that is given twice counts once, and one to an object that no file lists has no type to count for."""
    numbers = {id: number for number, id in enumerate(ids)}
    related = defaultdict(list)
    for source, target, qualifier in dict.fromkeys(link for file in files for link in file.links):
        if source in types and target in types:
            related[types[source], types[target], qualifier].append((numbers[source], numbers[target]))
    return related


def _histories(id: str, files: Sequence[ObjectRecords]) -> dict[str, History]:
    """Only an attribute that changes has its times read, in milliseconds."""
    by_name: defaultdict[str, list[tuple[Assignment, TimeReader]]] = defaultdict(list)
    for file in files:
        for each in file.attributes.get(id, ()):
            by_name[each.name].append((each, file.times))
    histories = {}
    for name, own in by_name.items():
        if len(values := {each.value for each, _ in own}) == 1:
            histories[name] = [(MISSING, values.pop())]
        else:
            histories[name] = sorted(((_time_of(each, reader), each.value) for each, reader in own), key=itemgetter(0))
    return histories


def _time_of(change: Assignment, reader: TimeReader) -> int:
    """Some writers give a first value the time 0."""
    time = MISSING if is_zero(change.time) else reader.read(change.time)
    if time is None:
        time = replace(reader, format=Written()).read(change.time)
    if time is None:
        cause = f"cannot read the time {quoted(change.time)} at which {quoted(change.name)} changes"
        raise PmvizError(cause, hint="OCEL writes times as 2024-01-31T14:30:00+01:00, or see --time-format.")
    return (time + 500) // 1000
