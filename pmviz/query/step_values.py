"""The values of a case that name activities, such as `@time(A->B)`, and the look-up of any quantity by its name."""

import re
from collections import Counter
from collections.abc import Collection
from functools import partial

import numpy

from pmviz.errors import OptionError, quoted
from pmviz.log import Trace
from pmviz.log.columns import Mask, Numbers, offsets_of
from pmviz.log.event_log import EventLog
from pmviz.query.case_values import QUANTITIES, Quantity
from pmviz.query.spelling import parts_of, values_of

FORMS = {"@time": "@time(A->B)", "@span": "@span(A->B)", "@count": "@count(A)", "@service": "@service(A)"}
"""How each value that names activities is written."""


class VariantRanks:
    """The rank of each case's variant. It can be asked only after it has learned the variants of the whole log."""

    _ranks: dict[Trace, int]

    def learn(self, traces: Counter[Trace]) -> None:
        ordered = sorted(traces, key=lambda trace: (-traces[trace], trace))
        self._ranks = {trace: rank for rank, trace in enumerate(ordered, 1)}

    def __call__(self, log: EventLog) -> Numbers:
        of_variants: Numbers = numpy.array([self._ranks[trace] for trace in log.steps.traces], numpy.int64)
        return of_variants[log.steps.variant_of]


def quantity_names() -> list[str]:
    return [*QUANTITIES, "@variant", *FORMS.values()]


def quantity_named(name: str) -> Quantity | None:
    """None if the name is that of no quantity. `OpenLog.prepare` must see the quantity before it is asked."""
    if name == "@variant":
        return Quantity("Variant", "count", VariantRanks())
    kind = name.partition("(")[0].strip()
    if kind not in FORMS:
        return QUANTITIES.get(name)
    found = re.fullmatch(r"(?s)[^(]*\((.*)\)", name)
    words = [] if not found else parts_of(found[1], "->") if "->" in FORMS[kind] else [found[1]]
    sides = [values_of(word)[0] if word.strip() else [] for word in words]
    if len(sides) != FORMS[kind].count("->") + 1 or sides == [[]] or any("" in side for side in sides):
        hint = f"Write it as {FORMS[kind]}, where an activity may also be several, as in a|b."
        raise OptionError(f"cannot read the value {quoted(name)}", hint=hint)
    named, titles = [activity for side in sides for activity in side], [" or ".join(side) for side in sides]
    if kind == "@count":
        return Quantity(f"Count of {titles[0]}", "count", partial(_count, named), activities=named)
    if kind == "@service":
        served = partial(_has_service, named)
        return Quantity(f"Service time of {titles[0]}", "duration", partial(_service, named), served, named)
    ends = partial(_ends, sides[0], sides[1], kind == "@span")
    last = f"{'the last ' * (kind == '@span')}{titles[1]}" if titles[1] else "the end"
    title = f"Time from {titles[0] or 'the start'} to {last}"
    return Quantity(title, "duration", lambda log: _elapsed(log, *ends(log)), lambda log: ends(log)[0], named)


def _are_among(activities: Collection[str], log: EventLog) -> Mask:
    """For each step, whether it is one of these."""
    values, codes = log.steps.names
    found: Mask = numpy.array([name in activities for name in values], bool)[codes]
    return found


def _sums(log: EventLog, of_steps: Numbers | Mask) -> Numbers:
    return numpy.diff(offsets_of(of_steps)[log.steps.offsets])


def _count(activities: Collection[str], log: EventLog) -> Numbers:
    return _sums(log, _are_among(activities, log))


def _has_service(activities: Collection[str], log: EventLog) -> Mask:
    return _sums(log, _are_among(activities, log) & log.steps.has_service) > 0


def _service(activities: Collection[str], log: EventLog) -> Numbers:
    return _sums(log, log.steps.services(slice(None)) * (_are_among(activities, log) & log.steps.has_service))


def _ends(first: list[str], then: list[str], to_last: bool, log: EventLog) -> tuple[Mask, Numbers, Numbers]:
    """Which cases have a time between these activities, and the instants at which it begins and ends."""
    steps, is_known = log.steps, log.is_timed.copy()
    since, until = log.case_starts.copy(), log.case_ends.copy()
    onward, beyond = steps.offsets[:-1], steps.offsets[1:]

    def steps_of(activities: list[str]) -> Numbers:
        """A step before all cases and one after them let every search find something."""
        return numpy.concatenate([[-1], numpy.flatnonzero(_are_among(activities, log)), [len(steps.events) + 1]])

    if first:
        candidates = steps_of(first)
        found = candidates[numpy.searchsorted(candidates, onward)]
        is_known &= found < beyond
        since[is_known], onward = log.ends[steps.events[found[is_known]]], numpy.minimum(found + 1, beyond)
    if then:
        candidates = steps_of(then)
        found = candidates[numpy.searchsorted(candidates, beyond if to_last else onward) - to_last]
        is_known &= (found >= onward) & (found < beyond)
        until[is_known] = log.starts[steps.begin_events[found[is_known]]]
    return is_known, since, until


def _elapsed(log: EventLog, is_known: Mask, since: Numbers, until: Numbers) -> Numbers:
    since, until = log.on_the_clock(is_known, since, until)
    return until - since
