"""What the readers of logs share: the records that they parse, and the stream of chunks that they deliver."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING

from msgspec import Struct, field

if TYPE_CHECKING:  # Reading a table of operations imports this module too, and must not wait for numpy.
    from pmviz.formats.times.settling import TimeColumn
    from pmviz.log.chunks import Chunks
    from pmviz.log.event_log import EventLog


class Event(Struct, gc=False):
    """An event as a reader finds it. Times are microseconds since 1970 UTC."""

    activity: str
    time: int | None
    """When it happened, or when it began if it has an end."""
    lifecycle: str = ""
    """Its transition, in lower case."""
    end: int | None = None
    instance: str = ""
    """What ties the start of an activity to its completion, where the log says."""
    attributes: tuple[str, ...] = ()
    """A value for each of `AttributeNames.kept`. One that the event lacks is empty."""
    objects: Sequence[str] = ()
    """The ids of its objects, in an object-centric log."""


class Case(Struct, gc=False):
    """One run of the process, or the life of one object, with its events in order."""

    id: str
    events: list[Event]
    attributes: tuple[str, ...] = ()
    """The case's own values. A table has none, since its columns belong to the events."""


def in_order(events: list[Event]) -> list[Event]:
    """Sorts by time, with ties in file order. If an event has no time, only the file's order is known."""
    try:
        return sorted(events, key=attrgetter("time"))
    except TypeError:
        return events


class AttributeNames(Struct):
    """Tells the readers which attributes to keep, and learns from them which ones the log has."""

    asked: list[str] = field(default_factory=list)
    """The attributes that are asked for by name."""
    keeps_all: bool = False
    samples_huge_tables: bool = False
    """Of a huge table, the attributes that were not asked for by name are only sampled."""
    seen: dict[str, None] = field(default_factory=dict)
    """The attributes that the readers have come across, in that order."""
    kept: list[str] = field(default_factory=list)
    """If all are kept, this list grows while the log is read. So an early event may have fewer values than names."""
    stored_numbers: set[str] = field(default_factory=set)
    """The attributes that an XES log declares as floats. They are looked for only under `--decimal ,`."""

    def __post_init__(self) -> None:
        self.ask_for([])

    def __bool__(self) -> bool:
        return self.keeps_all or bool(self.kept)

    def ask_for(self, names: Iterable[str]) -> None:
        """Asks for more attributes by name. This must come before the log is read."""
        self.asked = list(dict.fromkeys([*names, *self.asked]))
        self.kept = self.asked.copy()

    def see(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.seen:
                self.seen[name] = None
                if self.keeps_all and name not in self.kept:
                    self.kept.append(name)


class LogStream(Struct):
    """A log as a reader delivers it. The chunks can be read only once, and only after that is `name` certain."""

    chunks: Iterable["EventLog"]
    """There is at least one. An object-centric log is a single `ObjectLog`."""
    name: str = ""
    is_object_centric: bool = False
    is_table: bool = False
    """The log was read from rows and columns, so the options for tables applied."""
    samples: Mapping[str, "TimeColumn"] = field(default_factory=dict)
    """For a table of cases, a sample of each attribute that was asked for."""
    is_only_sampled: bool = False
    """The table is huge, so its chunks have only the attributes that were asked for by name."""
    on_workers: Callable[[Callable[["EventLog"], "EventLog"]], "Chunks"] | None = None
    """If the chunks stay with Spark's workers, this stands in for them. It has each one prepared there, and kept."""
