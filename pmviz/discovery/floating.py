"""Finds the activities that float: those that occur at many points of the flow, and so tie its map into a knot."""

from collections import Counter
from collections.abc import Mapping
from itertools import accumulate, pairwise

from pmviz.log import Trace

_MOST_FLOATING = 4
_FLOW = 0.95
_LEAST_SAVED = 8


def floating_activities(traces: Mapping[Trace, int]) -> list[str]:
    """Gives the activities whose absence saves the most paths, the one that saves the most first."""
    found: list[str] = []
    names = sorted({name for trace in traces for name in trace})
    while len(found) < _MOST_FLOATING and len(names) <= 100:
        paths = {name: _paths(traces, {*found, name}) for name in names if name not in found}
        best = min(paths, key=paths.__getitem__, default=None)
        if best is None or _paths(traces, set(found)) - paths[best] < _LEAST_SAVED:
            break
        found.append(best)
    return found


def _paths(traces: Mapping[Trace, int], without: set[str]) -> int:
    steps: Counter[tuple[str | None, str | None]] = Counter()
    for trace, count in traces.items():
        for step in pairwise([None, *(name for name in trace if name not in without), None]):
            steps[step] += count
    return sum(flow < _FLOW * steps.total() for flow in accumulate(sorted(steps.values(), reverse=True)))
