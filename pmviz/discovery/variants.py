"""From cases to their distinct sequences of activities."""

from array import array
from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from typing import NamedTuple

from pmviz.discovery.timing import Column, Timings, Trace
from pmviz.document.model import Variant
from pmviz.formats.log import Case
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.messages import note

Traces = Counter[Trace]
"""How many cases follow each sequence of activities."""

_Step = tuple[str, str]
_START, _COMPLETE = "start", "complete"


class Summary(NamedTuple):
    traces: Traces
    timings: Timings
    untimed: set[Trace]
    case_ids: dict[Trace, list[str]]


class _Run:
    """The cases that have the same activities with the same lifecycle transitions."""

    __slots__ = ("count", "ends", "ids", "instants", "untimed")

    def __init__(self) -> None:
        self.count, self.untimed = 0, False
        self.instants, self.ends = array("q"), array("q")
        self.ids: list[str] = []


def summarise(cases: Iterable[Case], *, only_complete: bool, keep_ids: bool = False) -> Summary:
    """With `only_complete`, an activity that has complete events loses those of its other lifecycle transitions."""
    # Which activities those are is known only at the end, so the transitions are counted along.
    runs = _runs(cases, keep_ids)
    steps = {step for run in runs for step in run} if only_complete else set()
    dropped = {step for step in steps if step[1] not in (_COMPLETE, "") and (step[0], _COMPLETE) in steps}
    summary = Summary(Counter(), Timings(), set(), {})
    left_out: Counter[str] = Counter()
    for run_steps, run in runs.items():
        trace = tuple(step[0] for step in run_steps if step not in dropped)
        summary.traces[trace] += run.count
        if keep_ids:
            summary.case_ids.setdefault(trace, []).extend(run.ids)
        if run.untimed:
            summary.untimed.add(trace)
        if run.instants:
            summary.timings.add(trace, *_begins_and_ends(run_steps, run, dropped))
        for _, transition in filter(dropped.__contains__, run_steps):
            left_out[transition] += run.count
    if left_out:
        kinds = ", ".join(f"{count:,} {transition}" for transition, count in sorted(left_out.items()))
        note(f"left out events of activities that have complete ones: {kinds}; `discover --lifecycle all` keeps them")
    warn_of_lookalikes("activities", (activity for trace in summary.traces for activity in trace))
    return summary


def _runs(cases: Iterable[Case], keep_ids: bool) -> dict[tuple[_Step, ...], _Run]:
    runs: defaultdict[tuple[_Step, ...], _Run] = defaultdict(_Run)
    for id, events in cases:
        run = runs[tuple([(activity, transition) for activity, _, transition, _ in events])]
        run.count += 1
        if keep_ids:
            run.ids.append(id)
        instants = [round(instant * 1000) for _, instant, _, _ in events if instant is not None]
        if len(instants) < len(events):
            run.untimed = True
            continue
        run.instants.extend(instants)
        run.ends.extend([round(end * 1000) for _, _, _, end in events if end is not None])
    return runs


def _begins_and_ends(
    steps: tuple[_Step, ...], run: _Run, dropped: set[_Step]
) -> tuple[list[Column | None], list[Column]]:
    """An event begins at its own start time, or at the earliest open `start` event of its activity."""
    begins: list[Column | None] = []
    ends: list[Column] = []
    open_starts: defaultdict[str, deque[Column]] = defaultdict(deque)
    for i, (activity, transition) in enumerate(steps):
        instants = run.instants[i :: len(steps)]
        if (activity, transition) in dropped:
            if transition == _START:
                open_starts[activity].append(instants)
        elif run.ends:
            begins.append(instants)
            ends.append(run.ends[i :: len(steps)])
        else:
            begins.append(open_starts[activity].popleft() if open_starts[activity] else None)
            ends.append(instants)
    return begins, ends


def ranked(traces: Traces) -> list[Variant]:
    """Most frequent first. Ties go by the activities' names, so the order of cases in the file does not matter."""
    ordered = sorted(traces.items(), key=lambda item: (-item[1], item[0]))
    return [{"activities": list(activities), "count": count} for activities, count in ordered]
