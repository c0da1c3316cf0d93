"""The one form that a log has in pmviz, whichever format it came in and whichever command asks about it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from functools import cached_property
from typing import Any, NamedTuple, Protocol, Self

import numpy

from pmviz.log import Trace
from pmviz.log.columns import Codes, Mask, Numbers, Texts, for_kernel, offsets_of
from pmviz.log.scans import EFFECTS, paired_starts
from pmviz.log.steps import Steps

Transition = tuple[str, str]
"""An activity, and a transition of its lifecycle such as `start` or `complete`."""

# What the transitions of XES do to an activity that is under way. An abort ends it without completing it.
_EFFECTS = {
    "start": "starts",
    "pi_abort": "aborts all",
    **dict.fromkeys(["ate_abort", "abort", "aborted", "abort_activity"], "aborts"),
}


class Calendar(Protocol):
    def worked(self, *columns: Numbers) -> list[Numbers]:
        """Each instant as the working time that has passed until then, since one and the same moment."""


class Judge(Protocol):
    def deviations(self, traces: Sequence[Trace]) -> Sequence[Sequence[tuple[str, str]] | None]:
        """For each trace, the kind and the activity of each of its deviations, or None if they are not known."""


class Rules(NamedTuple):
    """How a log is measured. They hold for the whole log, so that all of its chunks are measured alike."""

    left_out: frozenset[Transition] = frozenset()
    """The events that are no steps."""
    calendar: Calendar | None = None
    """The working time, if only that counts."""
    zone: tzinfo = UTC
    """The zone in which dates are shown."""
    model: Judge | None = None
    """The model that the cases are checked against, if there is one."""


class Attribute(NamedTuple):
    """Cases and events may both have a value of an attribute. The two columns share their list of values."""

    of_cases: Texts
    of_events: Texts

    @staticmethod
    def split(column: Texts, cases: int) -> "Attribute":
        """From one column that has the cases' rows and then the events'."""
        return Attribute(column.at(slice(cases)), column.at(slice(cases, None)))

    @property
    def values(self) -> list[str]:
        return self.of_cases.values


@dataclass
class EventLog:
    """Whole cases in columns. It may be all of a log, or one chunk of it.

    A column has a row for each case, or for each event. The events go case after case, each case's in order of time.
    The cases ⟨a, b⟩ and ⟨a⟩ have the `offsets` 0, 2, 3 and the `activities` a, b, a.

    Times are milliseconds since 1970 UTC. If any event of a case lacks its time, all times of the case are 0.
    """

    offsets: Numbers
    """Where each case's events begin, and where those of the last case end."""
    ids: list[str]
    """The cases' ids. The list is empty unless they were asked for."""
    is_timed: Mask
    """For each case, whether it has times."""
    activities: Texts
    lifecycles: Texts
    """Each event's transition, in lower case."""
    instances: Codes
    """Events of a case that have the same number belong to one instance of an activity. 0 stands for none."""
    starts: Numbers
    """When each event happened, or when it began if it has an end."""
    ends: Numbers
    """An event without an end of its own ends when it begins."""
    has_end: Mask
    attributes: dict[str, Attribute]
    """Those that were asked for. A chunk may lack one that none of its cases has."""
    rules: Rules = field(default=Rules(), kw_only=True)
    verdicts: dict[str, Mask] = field(default_factory=dict, kw_only=True)
    """For the text of each condition that was tested while the log was read, the cases that pass the test."""

    def __len__(self) -> int:
        """The number of cases."""
        return len(self.is_timed)

    @cached_property
    def lengths(self) -> Numbers:
        """For each case, how many events it has."""
        return numpy.diff(self.offsets)

    @cached_property
    def case_of(self) -> Numbers:
        """For each event, its case."""
        return numpy.repeat(numpy.arange(len(self)), self.lengths)

    @cached_property
    def case_starts(self) -> Numbers:
        starts = numpy.zeros(len(self), numpy.int64)
        starts[self.is_timed] = self.starts[self.offsets[:-1][self.is_timed]]
        return starts

    @cached_property
    def case_ends(self) -> Numbers:
        """The latest time of any event of each case. Where events overlap, that need not be the end of the last."""
        ends, has_events = numpy.zeros(len(self), numpy.int64), self.lengths > 0
        ends[has_events] = numpy.maximum.reduceat(numpy.maximum(self.starts, self.ends), self.offsets[:-1][has_events])
        return ends

    @cached_property
    def durations(self) -> Numbers:
        """How long each case takes."""
        starts, ends = self.on_the_clock(self.is_timed, self.case_starts, self.case_ends)
        return ends - starts

    @property
    def in_working_time(self) -> bool:
        return self.rules.calendar is not None

    def attribute(self, name: str) -> Attribute:
        if name in self.attributes:
            return self.attributes[name]
        return Attribute.split(Texts([""], numpy.zeros(len(self) + len(self.starts), numpy.uint8)), len(self))

    def transition_counts(self, chosen: Mask) -> Counter[Transition]:
        """How many events of these cases have each activity with each transition."""
        transitions, codes = self._transitions
        counts = numpy.bincount(codes[numpy.repeat(chosen, self.lengths)], minlength=len(transitions)).tolist()
        return Counter({transition: count for transition, count in zip(transitions, counts, strict=True) if count})

    def has_transition(self, transitions: frozenset[Transition]) -> Mask:
        """For each event, whether it is one of these."""
        known, codes = self._transitions
        found: Mask = numpy.array([each in transitions for each in known], bool)[codes]
        return found

    @cached_property
    def steps(self) -> Steps:
        """The steps, named after their activities."""
        is_timed, events = numpy.repeat(self.is_timed, self.lengths), numpy.arange(len(self.starts))
        if not self.rules.left_out:
            began, ended = self.on_the_clock(is_timed, self.starts, self.ends)
            return Steps(self.offsets, self.activities, events, events, began, ended, self.has_end & is_timed)
        is_step = ~self.has_transition(self.rules.left_out)
        # An event that has its own start and end needs no other to tell when it began.
        begin_events = numpy.where(self.has_end, events, self._paired_starts(is_step))[is_step]
        events = events[is_step]
        began, ended = self.on_the_clock(is_timed[events], self.starts[begin_events], self.ends[events])
        has_service = (self.has_end[events] | (begin_events != events)) & is_timed[events]
        offsets = offsets_of(is_step)[self.offsets]
        return Steps(offsets, self.activities.at(events), events, begin_events, began, ended, has_service)

    def steps_by(self, attribute: str | None) -> Steps:
        """The steps, named after their event's value of an attribute, or else their case's. None means the activity."""
        if attribute is None:
            return self.steps
        if attribute not in self._steps_by:
            (values, of_cases), (_, of_events) = self.attribute(attribute)
            own = of_events[self.steps.events]
            codes = numpy.where(own > 0, own, of_cases[self.steps.case_of])
            names = Texts(values, codes).renamed([unnamed(attribute), *values[1:]])
            self._steps_by[attribute] = replace(self.steps, names=names)
        return self._steps_by[attribute]

    def only(self, chosen: Mask) -> Self:
        """A log of these cases alone."""
        events = numpy.repeat(chosen, self.lengths)
        attributes = {
            name: Attribute.split(Texts.joined([cases.at(chosen), rows.at(events)]).compacted(), int(chosen.sum()))
            for name, (cases, rows) in self.attributes.items()
        }
        columns: dict[str, Any] = {name: getattr(self, name)[events] for name in _NUMBERS_OF_EVENTS}
        return replace(
            self,
            offsets=offsets_of(self.lengths[chosen]),
            ids=[id for id, is_chosen in zip(self.ids, chosen.tolist(), strict=False) if is_chosen],
            is_timed=self.is_timed[chosen],
            activities=self.activities.at(events).compacted(),
            lifecycles=self.lifecycles.at(events),
            attributes=attributes,
            verdicts={},
            **columns,
        )

    def only_events(self, kept: Mask) -> Self:
        """The same cases with these events alone."""
        attributes = {
            name: Attribute.split(Texts.joined([cases, rows.at(kept)]).compacted(), len(self))
            for name, (cases, rows) in self.attributes.items()
        }
        columns: dict[str, Any] = {name: getattr(self, name)[kept] for name in _NUMBERS_OF_EVENTS}
        offsets = offsets_of(kept)[self.offsets]
        return replace(
            self,
            offsets=offsets,
            is_timed=self.is_timed & (numpy.diff(offsets) > 0),
            activities=self.activities.at(kept).compacted(),
            lifecycles=self.lifecycles.at(kept),
            attributes=attributes,
            verdicts={},
            **columns,
        )

    @staticmethod
    def joined(chunks: Sequence["EventLog"]) -> "EventLog":
        """The chunks of a log as one."""
        cases = sum(map(len, chunks))
        attributes = {}
        for name in dict.fromkeys(name for chunk in chunks for name in chunk.attributes):
            of_cases, of_events = zip(*(chunk.attribute(name) for chunk in chunks), strict=True)
            attributes[name] = Attribute.split(Texts.joined([*of_cases, *of_events]), cases)
        columns: dict[str, Any] = {
            name: numpy.concatenate([getattr(chunk, name) for chunk in chunks]) for name in _NUMBERS_OF_EVENTS
        }
        return EventLog(
            offsets=offsets_of(numpy.concatenate([chunk.lengths for chunk in chunks])),
            ids=[id for chunk in chunks for id in chunk.ids],
            is_timed=numpy.concatenate([chunk.is_timed for chunk in chunks]),
            activities=Texts.joined([chunk.activities for chunk in chunks]),
            lifecycles=Texts.joined([chunk.lifecycles for chunk in chunks]),
            attributes=attributes,
            rules=chunks[0].rules,
            **columns,
        )

    @cached_property
    def _steps_by(self) -> dict[str, Steps]:
        return {}

    @cached_property
    def _transitions(self) -> tuple[list[Transition], Numbers]:
        """The pairs of an activity and a transition, and which of them each event has."""
        activities, lifecycles = self.activities.values, self.lifecycles.values
        codes = self.activities.codes.astype(numpy.int64) * len(lifecycles) + self.lifecycles.codes
        if len(activities) * len(lifecycles) <= len(codes):
            return [(activity, lifecycle) for activity in activities for lifecycle in lifecycles], codes
        found, codes = numpy.unique(codes, return_inverse=True)
        return [(activities[each // len(lifecycles)], lifecycles[each % len(lifecycles)]) for each in found], codes

    def _paired_starts(self, is_step: Mask) -> Numbers:
        effects = numpy.array([EFFECTS[_EFFECTS.get(name, "none")] for name in self.lifecycles.values])
        effects = numpy.where(is_step, EFFECTS["completes"], effects[self.lifecycles.codes])
        columns = (self.offsets, effects, self.activities.codes, self.instances, self._stray_starts(effects))
        return numpy.frombuffer(paired_starts(*map(for_kernel, columns)), numpy.int64)

    def _stray_starts(self, effects: Numbers) -> Numbers:
        """For each completion, any start that has its time, comes next, and is needed by no later completion.

        A step that takes less than the clock can tell has one time for both, and a file may have them in any order.
        """
        stray = numpy.zeros(len(effects), numpy.int64)
        is_start, is_complete = effects == EFFECTS["starts"], effects == EFFECTS["completes"]
        if not (is_start[1:] & (self.starts[1:] == self.starts[:-1])).any():
            return stray
        # These are the starts and completions of each activity in each case, one such series after another.
        events = numpy.flatnonzero(is_start | is_complete)
        series = self.case_of[events] * len(self.activities.values) + self.activities.codes[events]
        order = numpy.argsort(series, kind="stable")
        events, series = events[order], series[order]
        surplus = offsets_of(is_start[events]) - offsets_of(is_complete[events])
        has_enough_starts = surplus[numpy.searchsorted(series, series, "right")] >= surplus[:-1]
        this, following = events[:-1], events[1:]
        is_pair = is_complete[this] & is_start[following] & (series[:-1] == series[1:]) & has_enough_starts[:-1]
        is_pair &= (self.starts[this] == self.starts[following]) & (self.instances[this] == self.instances[following])
        stray[this[is_pair]] = following[is_pair]
        return stray

    def on_the_clock(self, is_timed: Mask, *columns: Numbers) -> list[Numbers]:
        """Instants as the clock that measures durations shows them. It stands still outside working time."""
        if self.rules.calendar is None or not is_timed.any():
            return list(columns)
        # The 0 of a case without times would make the calendar work out every year since 1970.
        known = columns[0][is_timed.argmax()]
        return self.rules.calendar.worked(*(numpy.where(is_timed, column, known) for column in columns))


_NUMBERS_OF_EVENTS = ("instances", "starts", "ends", "has_end")


@dataclass
class ObjectLog(EventLog):
    """An object-centric log. Each object is a case, so an event has a row for each object that it is linked to.

    An object that no event refers to is a case without events.
    """

    types: Texts
    """For each object, its type."""
    event_numbers: Numbers
    """For each row, which event it is. The events are numbered in order of time."""
    related: dict[tuple[str, str, str], Numbers] = field(default_factory=dict, kw_only=True)
    """The links between objects, by their source's type, their target's type and their qualifier.

    Each link is a row of two numbers, which serve only to tell the objects apart.
    """

    def only(self, chosen: Mask) -> Self:
        numbers = self.event_numbers[numpy.repeat(chosen, self.lengths)]
        return replace(super().only(chosen), types=self.types.at(chosen).compacted(), event_numbers=numbers)

    def only_events(self, kept: Mask) -> Self:
        return replace(super().only_events(kept), event_numbers=self.event_numbers[kept])

    @cached_property
    def distinct_events(self) -> Numbers:
        """One row for each event."""
        return numpy.unique(self.event_numbers, return_index=True)[1]

    def event_counts(self) -> Counter[str]:
        """How many events each activity has, however many objects they are linked to."""
        return Counter(self.activities.at(self.distinct_events).texts())

    def type_names(self) -> list[str]:
        return sorted(self.types.values[1:])

    def objects_by_type(self) -> dict[str, Mask]:
        """The objects that have events, for each type that has some."""
        active = {name: self.types.has(name) & (self.lengths > 0) for name in self.type_names()}
        return {name: objects for name, objects in active.items() if objects.any()}


def unnamed(attribute: str) -> str:
    """What a step is called in a map by an attribute, if neither its event nor its case has a value."""
    return f"(no {attribute})"
