"""The process map of some of a log's cases, as `discover` makes it."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

import numpy

from pmviz.discovery.conditions import Condition
from pmviz.discovery.counted_variants import counted
from pmviz.discovery.discover import from_traces
from pmviz.discovery.reading import record_cases
from pmviz.discovery.summary import Summary
from pmviz.discovery.timing import Durations, seconds
from pmviz.document.model import Document, Times
from pmviz.explore.log.columns import HeldLog, Labelling, Mask, Numbers
from pmviz.explore.log.figures import figures_of, service_times, waiting_times

VariantTimes = Literal["durations", "sums", "cases"]
"""What the variants hold: only their mean duration, what `discover` writes, or what `--case-times` adds to that."""


class _Figured(Durations):
    """Durations whose figures are known already."""

    def __init__(self, figures: Times) -> None:
        self._figures = figures

    def summary(self, middle: Counter[int]) -> Times:
        return self._figures.copy()


def map_of_cases(
    log: HeldLog,
    chosen: Mask,
    conditions: Sequence[Condition],
    *,
    by: str | None = None,
    variant_times: VariantTimes,
    case_ids: bool = False,
) -> Document:
    """`conditions` are those that chose the cases, for the record."""
    labelling, summary = log.labelling(by), Summary()
    summary.traces = +Counter(dict(zip(labelling.traces, labelling.counts(chosen), strict=True)))
    untimed = labelling.counts(chosen & ~log.is_timed)
    summary.untimed = {trace for trace, count in zip(labelling.traces, untimed, strict=True) if count}
    if (timed := chosen & log.is_timed).any():
        _add_figures(summary, log, labelling, timed)
        if variant_times != "durations":
            _add_sums(summary, log, labelling, timed)
        if variant_times == "cases":
            _add_case_times(summary, log, labelling, timed)
    for case in numpy.flatnonzero(chosen).tolist() if case_ids else ():
        summary.case_ids[labelling.traces[labelling.variant_of[case]]].append(log.ids[case])
    document = from_traces(summary.traces, log.name, "dfg", 0)
    summary.write_to(document)
    if variant_times == "durations":
        _write_durations(document, log, labelling, timed)
    record_cases(document, log.cases.meeting(conditions), log.question)
    document.fields["variants"] = counted(document.fields["variants"])  # for all the views that will be made of it
    return document


def _add_figures(summary: Summary, log: HeldLog, labelling: Labelling, timed: Mask) -> None:
    steps = numpy.flatnonzero(timed[log.case_of])
    later = steps[1:][numpy.diff(log.case_of[steps]) == 0]
    summary.period = [int(log.starts[timed].min()), int(log.ends[timed].max())]
    summary.durations[()] = _Figured(figures_of(log.durations[timed]))
    for pair, times in waiting_times(log, labelling, later - 1, later).items():
        summary.durations[pair] = _Figured(times)
    for name, times in service_times(log, labelling, steps).items():
        summary.durations[name,] = _Figured(times)


def _write_durations(document: Document, log: HeldLog, labelling: Labelling, timed: Mask) -> None:
    sums = numpy.zeros(len(labelling.traces), numpy.int64)
    numpy.add.at(sums, labelling.variant_of[timed], log.durations[timed])
    of_traces = dict(zip(labelling.traces, sums.tolist(), strict=True))
    for variant in document.fields["variants"]:
        variant["duration"] = seconds(of_traces[tuple(variant["activities"])] / variant["count"])


def _add_sums(summary: Summary, log: HeldLog, labelling: Labelling, timed: Mask) -> None:
    steps = numpy.flatnonzero(timed[log.case_of])
    cases = log.case_of[steps]
    places = steps - log.first_steps[cases]
    later = steps[places > 0]
    # A variant has two slots for each step: the wait before it and its service. The first has the whole case instead.
    bounds = numpy.r_[0, numpy.cumsum([2 * len(trace) or 1 for trace in labelling.traces])]
    slots = bounds[labelling.variant_of[cases]] + 2 * places
    (began, ended), is_served = log.worked, log.has_service[steps]
    served = steps[is_served]
    sums, counts = numpy.zeros((2, bounds[-1]), numpy.int64)
    for where, durations in (
        (bounds[labelling.variant_of[timed]], log.durations[timed]),
        (slots[places > 0], began[later] - ended[later - 1]),
        (slots[is_served] + 1, ended[served] - began[served]),
    ):
        numpy.add.at(sums, where, durations)
        counts += numpy.bincount(where, minlength=len(counts))
    for variant in numpy.flatnonzero(counts[bounds[:-1]]).tolist():
        trace, own = labelling.traces[variant], slice(bounds[variant], bounds[variant + 1])
        summary.sums[trace], summary.counts[trace] = sums[own].tolist(), counts[own].tolist()


def _add_case_times(summary: Summary, log: HeldLog, labelling: Labelling, timed: Mask) -> None:
    began, ended = log.worked
    steps: Numbers = numpy.flatnonzero(timed[log.case_of])
    times = numpy.empty(2 * len(steps), object)
    times[::2] = began[steps] - ended[steps - 1]
    times[1::2] = numpy.where(log.has_service[steps], ended[steps] - began[steps], None)  # type: ignore[call-overload]
    listed, end = times.tolist(), 0
    for variant in labelling.variant_of[timed].tolist():
        trace = labelling.traces[variant]
        start, end = end, end + 2 * len(trace)
        summary.case_times[trace].append(tuple(listed[start + 1 : end]))
