"""What a document records of a log's cases: their variants, and the times of cases, edges and activities."""

import math
from collections import Counter
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy

from pmviz.discovery.variants import Traces
from pmviz.document.model import Document, LogSummary, Times, Variant
from pmviz.errors import listed
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.log import Trace
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, offsets_of, summable
from pmviz.log.durations import figures_by_key
from pmviz.log.event_log import EventLog
from pmviz.log.steps import Span, Steps
from pmviz.log.times import seconds, time_text
from pmviz.messages import note, warn
from pmviz.query.open_log import OpenLog
from pmviz.text.names import id_order

VariantDetail = Literal["none", "duration", "sums", "cases"]
"""The times that each variant gets. Each choice adds to the one before.

- `none`: no times, and the edges and activities get none either.
- `duration`: the mean duration of its cases.
- `sums`: each step's waiting and service time, summed over its cases. From these, a view can work out its means.
- `cases`: those times for every case, from which a view can work out its medians too.
"""

_WHOLE_CASE: Span = ()
# A variant's sums stand in one row: its cases' durations first, and then these three for each step.
_WAIT, _SERVICE, _SERVED = 1, 2, 3
_SUMS_OF_A_STEP = 3
_CaseTimes = tuple[int | None, ...]
"""One case's service, wait, service and so on. A service may be unknown."""


class Tally(NamedTuple):
    """What is counted and summed of some cases. The tallies of a log's chunks add up."""

    traces: Traces
    untimed: set[Trace]
    """The variants of which some case has no times."""
    sums: dict[Trace, Any]
    case_times: dict[Trace, list[_CaseTimes]]
    case_ids: dict[Trace, list[str]]
    instants: set[int]
    """Some instants, among which are the earliest and the latest."""
    left_out: Counter[str]
    """The events that are no steps, by their transition."""


class Summary(NamedTuple):
    tally: Tally
    figures: dict[Span, Times]

    def write_to(self, document: Document) -> None:
        """Adds the figures to a document that has the same variants."""
        tally = self.tally
        document.fields["summary"] = self._of_the_log()
        for variant in document.fields["variants"]:
            trace = tuple(variant["activities"])
            if trace in tally.sums and trace not in tally.untimed:
                _write_times(variant, tally.sums[trace].tolist(), tally.case_times.get(trace))
            if trace in tally.case_ids:
                variant["case_ids"] = sorted(tally.case_ids[trace], key=id_order)
        for edge in document.edges:
            if waiting := self.figures.get((edge["source"], edge["target"])):
                edge["waiting"] = waiting
        for node in document.nodes:
            if service := self.figures.get((node["id"],)):
                node["service"] = service
        if backward := [node["id"] for node in document.nodes if node.get("service", {}).get("min", 0) < 0]:
            warn(f"some events of {listed(backward, 3)} end before they start; check --time and --end")

    def _of_the_log(self) -> LogSummary:
        traces, instants = self.tally.traces, self.tally.instants
        events = sum(len(trace) * count for trace, count in traces.items())
        summary: LogSummary = {"cases": traces.total(), "events": events}
        if instants:
            summary["start"], summary["end"] = time_text(min(instants)), time_text(max(instants))
            summary["duration"] = self.figures[_WHOLE_CASE].copy()
            del summary["duration"]["total"]
        return summary


def summarise_for_model(cases: Cases, *, by: str | None = None, with_ids: bool = False) -> Summary:
    """The edges and activities of a model get no times here, since those depend on its alignments."""
    return Summary(tally(cases, "duration", by, with_ids), figures_by_key(cases, partial(_durations, "none", by)))


def summarise(cases: Cases, detail: VariantDetail, *, by: str | None = None, with_ids: bool = False) -> Summary:
    """`by` is the attribute that the steps are named after, if they are not named after their activity."""
    return Summary(tally(cases, detail, by, with_ids), figures_by_key(cases, partial(_durations, detail, by)))


def tally(cases: Cases, detail: VariantDetail, by: str | None = None, with_ids: bool = False) -> Tally:
    return cases.fold(partial(_tally, detail, by, with_ids))


def report_oddities(log: OpenLog, tally: Tally) -> None:
    """Tells the user of what was left out, and of signs that the log was misread."""
    traces = tally.traces
    if tally.left_out:
        kinds = ", ".join(f"{count:,} {transition}" for transition, count in sorted(tally.left_out.items()))
        which = f", in {traces.total():,} cases" if log.conditions else ""
        note(
            f"left out events of activities that have complete ones{which}: {kinds}; "
            "`discover --lifecycle all` keeps them"
        )
    if not log.conditions and log.size > 2 and all(len(trace) == 1 for trace in traces):
        warn("every case has only one event; check --case, or use --milestones if a row is a whole case")
    warn_of_lookalikes("activities", sorted({activity for trace in traces for activity in trace}))


def _durations(detail: VariantDetail, by: str | None, log: EventLog, chosen: Mask) -> dict[Span, Numbers]:
    timed = chosen & log.is_timed
    found = {_WHOLE_CASE: log.durations[timed]}
    if detail != "none":
        steps = log.steps_by(by)
        later = steps.after_a_wait(timed)
        found |= steps.waits_by_edge(later - 1, later) | steps.services_by_activity(steps.served(timed))
    return found


def _tally(detail: VariantDetail, by: str | None, with_ids: bool, log: EventLog, chosen: Mask) -> Tally:
    steps, timed = log.steps_by(by), chosen & log.is_timed
    tally = Tally(steps.trace_counts(chosen), set(steps.trace_counts(chosen & ~timed)), {}, {}, {}, set(), Counter())
    if timed.any():
        tally.instants.update([int(log.case_starts[timed].min()), int(log.case_ends[timed].max())])
        if detail != "none":
            tally.sums.update(_sums(log, steps, timed, of_steps=detail != "duration"))
        if detail == "cases":
            tally.case_times.update(_case_times(steps, timed))
    for case in numpy.flatnonzero(chosen).tolist() if with_ids else ():
        tally.case_ids.setdefault(steps.traces[steps.variant_of[case]], []).append(log.ids[case])
    for transition, count in log.transition_counts(chosen).items() if log.rules.left_out else ():
        if transition in log.rules.left_out:
            tally.left_out[transition[1]] += count
    return tally


def _sums(log: EventLog, steps: Steps, timed: Mask, *, of_steps: bool) -> dict[Trace, Any]:
    """The row of sums of each variant that these cases follow. All rows are filled at once, as one array."""
    rows = offsets_of([1 + _SUMS_OF_A_STEP * len(trace) * of_steps for trace in steps.traces])
    row_of = rows[steps.variant_of]
    terms = [(row_of[timed], log.durations[timed])]
    if of_steps:
        # Where each step's own sums begin: in the row of its case's variant, after those of the steps before it.
        places = numpy.repeat(row_of - _SUMS_OF_A_STEP * steps.offsets[:-1], steps.lengths)
        places += _SUMS_OF_A_STEP * numpy.arange(len(places))
        later, served = steps.after_a_wait(timed), steps.served(timed)
        terms.append((places[later] + _WAIT, steps.waits(later - 1, later)))
        terms.append((places[served] + _SERVICE, steps.services(served)))
        terms.append((places[served] + _SERVED, numpy.ones_like(served)))
    terms = [(places, summable(numbers)) for places, numbers in terms]
    sums = numpy.zeros(rows[-1], numpy.result_type(*(numbers for _, numbers in terms)))
    for places, numbers in terms:
        numpy.add.at(sums, places, numbers)
    # Python's own numbers cannot overflow when the chunks' sums are added.
    bounds, variants = rows.tolist(), numpy.flatnonzero(steps.variant_counts(timed)).tolist()
    return {steps.traces[each]: sums[bounds[each] : bounds[each + 1]].astype(object) for each in variants}


def _case_times(steps: Steps, timed: Mask) -> dict[Trace, list[_CaseTimes]]:
    own = steps.of_cases(timed)
    times = numpy.full((len(own), 2), None)
    times[:, 0] = steps.waits(own - 1, own)
    times[steps.has_service[own], 1] = steps.services(steps.served(timed))
    listed_times, end = times.ravel().tolist(), 0
    found: dict[Trace, list[_CaseTimes]] = {}
    for variant in steps.variant_of[timed].tolist():
        trace = steps.traces[variant]
        start, end = end, end + 2 * len(trace)
        cases = found.setdefault(trace, [])
        if trace:
            cases.append(tuple(listed_times[start + 1 : end]))  # A case has no wait before its first step.
    return found


def _write_times(variant: Variant, sums: list[int], cases: list[_CaseTimes] | None) -> None:
    variant["duration"] = seconds(sums[0] / variant["count"])
    if len(sums) < 1 + _SUMS_OF_A_STEP * len(variant["activities"]):
        return
    waits, services, served = (sums[first::_SUMS_OF_A_STEP] for first in (_WAIT, _SERVICE, _SERVED))
    variant["waits"] = list(map(seconds, waits[1:]))
    if any(served):
        variant["services"], variant["served"] = list(map(seconds, services)), served
    if cases is not None:
        # They are sorted, since the order in which cases come depends on the engine.
        cases = sorted(cases, key=_unknown_last if any(served) else _waits_alone)
        variant["case_waits"] = [[seconds(wait or 0) for wait in times[1::2]] for times in cases]
        if any(served):
            variant["case_services"] = [[time and seconds(time) for time in times[::2]] for times in cases]


def _unknown_last(times: _CaseTimes) -> list[float]:
    return [math.inf if time is None else time for time in times]


def _waits_alone(times: _CaseTimes) -> Any:
    return times[1::2]
