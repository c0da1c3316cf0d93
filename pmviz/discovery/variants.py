"""From cases to their distinct sequences of activities."""

from collections import Counter
from collections.abc import Iterable

from pmviz.document.model import Variant
from pmviz.formats.log import Case
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.messages import note

Traces = Counter[tuple[str, ...]]
"""How many cases follow each sequence of activities."""

_COMPLETE = "complete"


def count_traces(cases: Iterable[Case], *, only_complete: bool) -> Traces:
    """With `only_complete`, an activity that has complete events loses those of its other lifecycle transitions."""
    # Which activities those are is known only at the end, so the transitions are counted along. Cases are not kept.
    runs = Counter(tuple([(activity, transition) for activity, _, transition in case.events]) for case in cases)
    steps = {step for run in runs for step in run} if only_complete else set()
    dropped = {step for step in steps if step[1] not in (_COMPLETE, "") and (step[0], _COMPLETE) in steps}
    traces: Traces = Counter()
    left_out: Counter[str] = Counter()
    for run, count in runs.items():
        traces[tuple(step[0] for step in run if step not in dropped)] += count
        for _, transition in filter(dropped.__contains__, run):
            left_out[transition] += count
    if left_out:
        kinds = ", ".join(f"{count:,} {transition}" for transition, count in sorted(left_out.items()))
        note(f"left out events of activities that have complete ones: {kinds}; `discover --lifecycle all` keeps them")
    warn_of_lookalikes("activities", (activity for trace in traces for activity in trace))
    return traces


def ranked(traces: Traces) -> list[Variant]:
    """Most frequent first. Ties go by the activities' names, so the order of cases in the file does not matter."""
    ordered = sorted(traces.items(), key=lambda item: (-item[1], item[0]))
    return [{"activities": list(activities), "count": count} for activities, count in ordered]
