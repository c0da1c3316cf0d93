"""A log of cases that has been read, and can be asked about any number of times."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from msgspec import structs

from pmviz.document.model import Conditions, Document
from pmviz.errors import PmvizError, unknown_name
from pmviz.formats.logs.log import LogStream
from pmviz.formats.times.reader import TimeReader
from pmviz.formats.times.settling import given_format, settled_readers
from pmviz.formats.times.zones import zone_named
from pmviz.log.chunks import Answer, Cases, Chunks, OneChunk, Spool
from pmviz.log.event_log import EventLog, Rules, Transition
from pmviz.messages import note
from pmviz.query.case_values import Quantity
from pmviz.query.changes import record_changes
from pmviz.query.conditions import Condition, meeting
from pmviz.query.decimal_marks import settle_mark
from pmviz.query.request import LogRequest
from pmviz.query.step_values import VariantRanks

if TYPE_CHECKING:
    from pmviz.alignments.replay import Replayer

_COMPLETE = "complete"


@dataclass
class OpenLog:
    request: LogRequest
    stream: LogStream
    """What the reader has said about the log. Its chunks are used up."""
    chunks: Chunks
    size: int
    """How many cases the whole log has."""
    activities: Sequence[str]
    """Those of the whole log, the most frequent first."""
    replayer: "Replayer | None" = None
    """Aligns the cases with the model that `--against` names."""
    conditions: Sequence[Condition] = ()
    """The conditions that the chosen cases meet."""

    @cached_property
    def cases(self) -> Cases:
        """The chosen cases."""
        if isinstance(self.chunks, OneChunk):
            return Cases.of(self.held, meeting(self.conditions, self.held))
        return Cases(self.chunks, partial(meeting, self.conditions))

    @property
    def whole(self) -> Cases:
        """All cases, whatever the conditions."""
        return Cases(self.chunks)

    @property
    def held(self) -> EventLog:
        """The whole log, once it is `in_memory`."""
        assert isinstance(self.chunks, OneChunk)
        return self.chunks.log

    @property
    def attribute_names(self) -> list[str]:
        """The attributes that the log has, apart from those that give an event its case, activity or time."""
        return list(self.request.attributes.seen)

    @property
    def zone(self) -> tzinfo:
        """The zone in which dates are shown."""
        return zone_named(self.request.options["time_zone"] or "UTC")

    def count(self) -> int:
        """How many cases are chosen."""
        return self.cases.size() if self.conditions else self.size

    def where(self, conditions: Sequence[Condition]) -> "OpenLog":
        """The same log with other conditions."""
        return replace(self, conditions=conditions)

    def conditions_for(self, where: Iterable[str], follows: Iterable[object] = ()) -> list[Condition]:
        """Further conditions, for a log that has kept its ids and all of its attributes."""
        return list(map(self.prepared, self.request.parsed(where, follows)))

    def prepared(self, condition: Condition) -> Condition:
        """Gets a further condition ready to be tested on this log."""
        self.check_names(condition)
        _settle_dates(condition, self.stream, self.request)
        settle_mark(condition, self.chunks, self.stream, self.request)
        return condition

    def prepare(self, quantity: Quantity) -> None:
        """Gets a quantity ready to be asked of this log's chunks."""
        self._check_activities(quantity.activities)
        if isinstance(quantity.of, VariantRanks):
            quantity.of.learn(self.whole.fold(lambda log, chosen: log.steps.trace_counts(chosen)))

    def check_names(self, condition: Condition) -> None:
        """A typing error in a name would keep every case under `!=`, so it is refused whatever the sign."""
        modelled = self.replayer.net.activities() if self.replayer and condition.name == "@skipped" else ()
        self._check_activities(condition.activities(), sorted(modelled))
        if condition.quantity:
            self.prepare(condition.quantity)
        if condition.attribute is not None:
            self.check_attribute(condition.attribute, ["@id", "@activity"])

    def _check_activities(self, activities: Iterable[str], others: Sequence[str] = ()) -> None:
        known = [*self.activities, *others]
        for activity in activities:
            if activity not in known:
                raise unknown_name("activity", activity, known)

    def check_attribute(self, name: str, other_names: Iterable[str] = ()) -> None:
        """`other_names` may be suggested too, if the log has no such attribute."""
        if name in self.request.attributes.seen or name in self.stream.samples:
            return
        # The reader of XES notes only the names in the first traces, so a rare attribute shows by its values.
        if not self.chunks.fold(lambda log: len(log.attribute(name).values) - 1):
            error = unknown_name("attribute", name, [*self.attribute_names, *other_names])
            error.hint = f"{error.hint} `pmviz inspect` lists them all."
            raise error

    def in_memory(self) -> "OpenLog":
        """All cases in a single chunk, which answers quickly and needs neither the files nor an engine."""
        log = EventLog.joined(self.chunks.fold(lambda chunk: [chunk]))
        samples = {
            name: sample._replace(everything=log.attribute(name).values.copy)
            for name, sample in self.stream.samples.items()
        }
        stream = structs.replace(self.stream, samples=samples, on_workers=None)
        return replace(self, stream=stream, chunks=OneChunk(log), conditions=())

    def record_in(self, document: Document) -> None:
        """Writes which of the log's cases the document is made of, and which hours its times count."""
        record_changes(document, self.request.options)
        record: Conditions = {"of_cases": self.size}
        if where := [condition.text for condition in self.conditions if not condition.is_follows]:
            record["where"] = where
        if follows := [condition.values for condition in self.conditions if condition.is_follows]:
            record["follows"] = follows
        if self.conditions:
            document.fields["conditions"] = record
        if self.request.calendar:
            document.fields["working_time"] = self.request.calendar.record()


def read_through(stream: LogStream, request: LogRequest) -> OpenLog:
    """Reads all of a log. No case is left out yet."""
    tested = [condition for condition in request.all_conditions() if condition.test]
    for condition in tested:
        _settle_dates(condition, stream, request)
        # The sample is tested here, so that a value which cannot be compared is noted with any engine.
        if condition.test and condition.attribute in stream.samples:
            for value in stream.samples[condition.name].sample:
                condition.test(value)

    # Whether a decimal comma holds for an attribute shows only when all of its values have been read.
    decimal = request.options["decimal"]
    judged = [each for each in tested if not (decimal == "," and each.test and each.test.has_numbers())]

    def with_verdicts(log: EventLog) -> EventLog:
        """Testing texts is slow, so it is done once and not in every pass."""
        return replace(log, verdicts={condition.text: condition.holds(log) for condition in judged})

    changes, options = request.changes, request.options
    chunks = _kept(stream, stream.chunks, (lambda log: log) if changes else with_verdicts)
    size, counts = _sizes(chunks)
    if not counts:
        raise PmvizError("the log has no events")
    renamed = {(changes.new_name(activity), transition) for activity, transition in counts}
    left_out = _beside_complete_events(renamed) if options["lifecycle"] == "auto" else frozenset()
    if changes:
        # Sessions and repeats go by the steps, and which events are steps shows only in the whole log.
        changes.check_against(sorted({activity for activity, _ in counts}))
        if changes.session_gap and not chunks.fold(lambda log: int(log.is_timed.sum())):
            raise PmvizError("--session-gap needs times, and the log has none")
        by_steps, size_before = Rules(left_out), size
        unchanged = chunks if isinstance(chunks, Spool) else ()
        chunks = _kept(stream, unchanged, lambda log: with_verdicts(changes.applied_to(replace(log, rules=by_steps))))
        size, counts = _sizes(chunks)
        if changes.session_gap:
            note(f"cut {size_before:,} cases into {size:,} sessions")
        elif size < size_before:
            note(f"left out {size_before - size:,} of {size_before:,} cases, which have none of the kept activities")
    for condition in tested:
        settle_mark(condition, chunks, stream, request)
    activities = dict.fromkeys(activity for activity, _ in sorted(counts, key=lambda each: (-counts[each], each)))
    replayer = None
    if request.model:
        from pmviz.query.against import replayer_for

        replayer = replayer_for(request.model, activities, next(iter(request.options["object_types"]), None))
    rules = Rules(left_out, request.calendar, zone_named(request.options["time_zone"] or "UTC"), replayer)
    return OpenLog(request, stream, _WithRules(chunks, rules), size, list(activities), replayer)


def _kept(stream: LogStream, chunks: Iterable[EventLog], prepare: Callable[[EventLog], EventLog]) -> Chunks:
    """Prepares each chunk once, and keeps the results. Spark's workers have the chunks of the stream themselves."""
    return stream.on_workers(prepare) if stream.on_workers else Spool(map(prepare, chunks))


def _sizes(chunks: Chunks) -> tuple[int, Counter[Transition]]:
    return Cases(chunks).fold(lambda log, chosen: (len(log), log.transition_counts(chosen)))


class _WithRules(NamedTuple):
    """Hands each chunk the rules, which are known only once the whole log has been read."""

    chunks: Chunks
    rules: Rules

    def fold(self, question: Callable[[EventLog], Answer]) -> Answer:
        rules = self.rules
        return self.chunks.fold(lambda log: question(replace(log, rules=rules)))


def _beside_complete_events(transitions: set[Transition]) -> frozenset[Transition]:
    """The other transitions of the activities that have `complete` events.

    This goes by the whole log, so a case takes the same steps whichever others are chosen.
    """
    return frozenset(
        (activity, transition)
        for activity, transition in transitions
        if transition not in (_COMPLETE, "") and (activity, _COMPLETE) in transitions
    )


def _settle_dates(condition: Condition, stream: LogStream, request: LogRequest) -> None:
    """Tells a condition that compares dates how its attribute writes them. A table shows that in a sample."""
    options = request.options
    if condition.test and condition.test.periods:
        if condition.attribute in stream.samples:
            condition.test.times = settled_readers([[stream.samples[condition.name]]], options)[0]
        else:
            condition.test.times = TimeReader(given_format(options | {"time_format": None}), options["time_zone"])
