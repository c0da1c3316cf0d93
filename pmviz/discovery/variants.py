"""The distinct sequences of activities in a log."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from itertools import chain
from typing import TypeVar

from pmviz.document.model import Variant

Trace = tuple[str, ...]
Traces = Counter[Trace]
"""How many cases follow each sequence of activities."""
_Item = TypeVar("_Item", bound=Hashable)


def ranked(traces: Traces) -> list[Variant]:
    """Most frequent first. Ties go by the activities' names, so the order of cases in the file does not matter."""
    ordered = sorted(traces.items(), key=lambda item: (-item[1], item[0]))
    return [{"activities": list(activities), "count": count} for activities, count in ordered]


def weighted_counts(groups: Sequence[Collection[_Item]], weights: Sequence[int]) -> Counter[_Item]:
    """Each item counts with the weight of its group. They are in the order in which they first come."""
    # Most variants have a single case, and `Counter` goes through them much faster than a loop does.
    counts = Counter(chain.from_iterable(groups))
    for group, weight in zip(groups, weights, strict=True):
        if weight != 1:
            for item in group:
                counts[item] += weight - 1
    return counts


def event_counts(traces: Traces) -> Counter[str]:
    events: Counter[str] = Counter()
    for trace, count in traces.items():
        for activity in trace:
            events[activity] += count
    return events
