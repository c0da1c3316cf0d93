"""Changes a log's events before any case is chosen: renames them, cuts sessions, keeps and drops, merges repeats."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar, cast

import numpy

from pmviz.document.model import Document, EventChanges
from pmviz.errors import OptionError, PmvizError, quoted, unknown_name
from pmviz.log.columns import Mask, Numbers, Texts
from pmviz.log.event_log import Attribute, EventLog
from pmviz.messages import warn
from pmviz.query.lengths import length_in
from pmviz.query.options import ReadingOptions
from pmviz.query.spelling import renames_in, unquoted
from pmviz.text.names import matches

_Log = TypeVar("_Log", bound=EventLog)


class Renaming(NamedTuple):
    """`Permit *=*` has the `old` parts "Permit " and "", and the `new` parts "" and "". A star lies between two."""

    old: list[str]
    new: list[str]

    def of(self, name: str) -> str | None:
        """The new name, or None if the rule is not about this one."""
        # Each star but the last takes as little as it can and never gives back, so no name makes the search slow.
        first, *others = map(re.escape, self.old)
        stars = [f"(?>(.*?){part})" for part in others[:-1]] + [f"(.*){part}" for part in others[-1:]]
        if not (found := re.fullmatch(first + "".join(stars), name, re.DOTALL)):
            return None
        filled = "".join(matched + part for matched, part in zip(found.groups(), self.new[1:], strict=False))
        return (self.new[0] + filled).strip() or name


class Changes(NamedTuple):
    renamings: Sequence[Renaming] = ()
    session_gap: float | None = None
    """In milliseconds on the clock, whatever the working hours are."""
    kept: Sequence[str] = ()
    dropped: Sequence[str] = ()
    merges_repeats: bool = False

    def __bool__(self) -> bool:
        return any(iter(self))

    def new_name(self, activity: str) -> str:
        """The first rule that fits decides, so two names can be swapped."""
        return next((new for each in self.renamings if activity and (new := each.of(activity))), activity)

    def keeps(self, activity: str) -> bool:
        is_kept = not self.kept or any(matches(pattern, activity) for pattern in self.kept)
        return is_kept and not any(matches(pattern, activity) for pattern in self.dropped)

    def check_against(self, activities: Collection[str]) -> None:
        """A rule that fits nothing is no error, since it may be meant for the other of two logs, or for next week's."""
        for renaming in self.renamings:
            if not any(map(renaming.of, activities)):
                _warn_of_no_match("--rename", "*".join(renaming.old), activities)
        names = sorted(set(map(self.new_name, activities)))
        for flag, patterns in (("--keep-activity", self.kept), ("--drop-activity", self.dropped)):
            for pattern in patterns:
                if not matches(pattern, *names):
                    _warn_of_no_match(flag, pattern, names)
        if names and not any(map(self.keeps, names)):
            hint = "--keep-activity and --drop-activity go by the names after any --rename."
            raise PmvizError("no event is left, since no activity is kept", hint=hint)

    def applied_to(self, log: _Log) -> _Log:
        """The log's rules must say which events are no steps, by their new names."""
        if self.renamings:
            log = replace(log, activities=log.activities.renamed(map(self.new_name, log.activities.values)))
        if self.session_gap:
            log = _in_sessions(log, self.session_gap)
        if self.kept or self.dropped:
            is_kept = numpy.fromiter(map(self.keeps, log.activities.values), bool)
            rest = log.only_events(is_kept[log.activities.codes])
            log = rest.only((rest.lengths > 0) | (log.lengths == 0))
        return _with_repeats_merged(log) if self.merges_repeats else log


def changes_in(options: ReadingOptions) -> Changes:
    def refusal(fault: str, hint: str) -> OptionError:
        return OptionError(f"--session-gap {quoted(options['session_gap'] or '')} {fault}", hint=hint)

    gap = None if options["session_gap"] is None else length_in(options["session_gap"], refusal)
    if gap is not None and gap <= 0:
        raise refusal("must be above 0", "For example: --session-gap 30min")
    renamings = [_renaming(old, new) for old, new in renames_in(options["rename"]).items()]
    return Changes(renamings, gap, options["keep_activity"], options["drop_activity"], options["merge_repeats"])


def change_record(options: ReadingOptions) -> EventChanges:
    """What a document says of the changes. It is empty if there are none."""
    given = {**options, "rename": [list(pair) for pair in renames_in(options["rename"]).items()]}
    return cast(EventChanges, {name: given[name] for name in EventChanges.__annotations__ if given[name]})


def record_changes(document: Document, options: ReadingOptions) -> None:
    document.fields.pop("event_changes", None)  # A model may have those of the log that it was mined from.
    if record := change_record(options):
        document.fields["event_changes"] = record


def _renaming(old_word: str, new_word: str) -> Renaming:
    (old, is_old_exact), (new, is_new_exact) = unquoted(old_word), unquoted(new_word)
    rule = quoted(f"{old_word}={new_word}")
    if not old.strip() or not new.strip():
        raise OptionError(f"--rename {rule} lacks a name", hint="--drop-activity leaves an activity out.")
    old_parts = [old] if is_old_exact else old.split("*")
    new_parts = [new] if is_new_exact or len(old_parts) == 1 else new.split("*")
    if len(new_parts) > len(old_parts):
        raise OptionError(f"--rename {rule} has more stars in the new name than in the old one")
    return Renaming(old_parts, new_parts)


def _warn_of_no_match(flag: str, pattern: str, activities: Iterable[str]) -> None:
    warn(f"{flag} {quoted(pattern)} fits no activity. {unknown_name('activity', pattern, activities).hint or ''}")


def _in_sessions(log: _Log, gap: float) -> _Log:
    """Each case is cut wherever nothing happens, and nothing is under way, for longer than the gap."""
    busy_until, steps = numpy.maximum(log.starts, log.ends), log.steps
    busy_until[steps.begin_events] = busy_until[steps.events]
    if (busy_until > log.starts).any():
        # Each case's ranks are lifted above those of the cases before it, so one running maximum serves them all.
        times, ranks = numpy.unique(busy_until, return_inverse=True)
        busy_until = times[numpy.maximum.accumulate(ranks + log.case_of * len(times)) % len(times)]
    is_cut = (log.starts[1:] - busy_until[:-1] > gap) & (log.case_of[1:] == log.case_of[:-1])
    cuts = numpy.flatnonzero(is_cut) + 1
    counts = 1 + numpy.bincount(log.case_of[cuts], minlength=len(log))
    cases = numpy.repeat(numpy.arange(len(log)), counts)
    sessions = zip(log.ids, counts.tolist(), strict=False)
    return replace(
        log,
        offsets=numpy.sort(numpy.concatenate([log.offsets, cuts])),
        ids=[f"{id}#{number}" for id, count in sessions for number in range(1, count + 1)],
        is_timed=log.is_timed[cases],
        attributes={name: Attribute(own.at(cases), of_events) for name, (own, of_events) in log.attributes.items()},
    )


def _with_repeats_merged(log: _Log) -> _Log:
    """Each run of steps of one activity becomes one step, from the earliest beginning to the latest end."""
    steps = log.steps
    repeats = numpy.zeros(len(steps.events), bool)
    repeats[1:] = (steps.names.codes[1:] == steps.names.codes[:-1]) & (steps.case_of[1:] == steps.case_of[:-1])
    if not repeats.any():
        return log
    merged = numpy.flatnonzero(repeats | numpy.roll(repeats, -1))
    events, begin_events = steps.events[merged], steps.begin_events[merged]
    firsts = numpy.flatnonzero(~repeats[merged])
    beginning = numpy.minimum.reduceat(numpy.minimum(begin_events, events), firsts)
    # A run that opens with a `start` event keeps that and its last completion. Any other keeps only its first event.
    is_paired = beginning != events[firsts]
    ending = numpy.where(is_paired, numpy.maximum.reduceat(events, firsts), beginning)

    ends, has_end, instances = log.ends.copy(), log.has_end.copy(), log.instances.astype(numpy.int64)
    ends[ending], has_end[ending] = numpy.maximum.reduceat(log.ends[events], firsts), ~is_paired
    instances[beginning[is_paired]] = instances[ending[is_paired]] = instances.max() + 1 + ending[is_paired]
    is_kept: Mask = numpy.ones(len(ends), bool)
    is_kept[events] = is_kept[begin_events] = False
    is_kept[beginning] = is_kept[ending] = True
    attributes = {
        name: Attribute(own, _with_last_values(of_events, events, firsts, ending))
        for name, (own, of_events) in log.attributes.items()
    }
    return replace(log, ends=ends, has_end=has_end, instances=instances, attributes=attributes).only_events(is_kept)


def _with_last_values(column: Texts, events: Numbers, firsts: Numbers, heirs: Numbers) -> Texts:
    """Gives each heir the last value in its run of `events`. The runs begin at `firsts`."""
    last = numpy.maximum.reduceat(numpy.where(column.codes[events] > 0, events, -1), firsts)
    codes = column.codes.copy()
    codes[heirs] = numpy.where(last >= 0, codes[last], 0)
    return Texts(column.values, codes)
