"""The distinct sequences of activities in a log."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Sequence
from functools import cached_property
from itertools import chain
from typing import TypeVar

from pmviz.discovery.map_counts import MapCounts
from pmviz.document.model import Variant
from pmviz.log import Trace
from pmviz.text.names import unused_id

Traces = Counter[Trace]
"""How many cases follow each sequence of activities."""
_Item = TypeVar("_Item", bound=Hashable)


def ranked(traces: Traces) -> list[Variant]:
    """The variants, the most frequent first. Ties go by the activities' names, so the file's order does not matter."""
    ordered = sorted(traces.items(), key=lambda item: (-item[1], item[0]))
    return [{"activities": list(activities), "count": count} for activities, count in ordered]


def weighted_counts(groups: Sequence[Collection[_Item]], weights: Sequence[int]) -> Counter[_Item]:
    """Counts each item with the weight of its group. The items are in the order in which they first come."""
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


class CountedVariants(list[Variant]):
    """A list of variants that keeps what has been counted of them, so that many views count it only once.

    Neither the list nor its variants may change, so no document that a caller gets may hold one.
    """

    @cached_property
    def activities(self) -> set[str]:
        return set[str]().union(*(variant["activities"] for variant in self))

    @cached_property
    def terminals(self) -> tuple[str, str]:
        """The ids of the start and the end."""
        return unused_id("__start__", self.activities), unused_id("__end__", self.activities)

    @cached_property
    def counts(self) -> MapCounts:
        """Those of the whole map."""
        (start, end), counts = self.terminals, MapCounts()
        for variant in self:
            visits = (start, *variant["activities"], end)
            counts.add(variant["count"], variant["activities"], visits, [(0, len(visits))])
        return counts

    @cached_property
    def events(self) -> Counter[str]:
        """How often each activity occurs."""
        nodes = self.counts.nodes.items()
        return Counter({name: node.events.frequency for name, node in nodes if name not in self.terminals})

    @cached_property
    def steps(self) -> Counter[tuple[str, str]]:
        """How often each activity, or the end, directly follows another, or the start."""
        return Counter({pair: edge.steps.frequency for pair, edge in self.counts.edges.items()})

    @cached_property
    def usual_places(self) -> dict[str, float]:
        """How far through its cases each activity first occurs on average, from 0 to 1."""
        sums: defaultdict[str, float] = defaultdict(float)
        cases: Counter[str] = Counter()
        for variant in self:
            activities, count = variant["activities"], variant["count"]
            # The first index of an activity is the last one to be written.
            firsts = dict(zip(reversed(activities), range(len(activities), 0, -1), strict=True))
            for activity, first in firsts.items():
                sums[activity] += count * first / (len(activities) + 1)
                cases[activity] += count
        return {activity: sums[activity] / count for activity, count in cases.items() if count}

    @cached_property
    def usual_steps(self) -> dict[str, tuple[list[str], list[str]]]:
        """The steps that usually come before and after an activity. Views add each activity that they set aside."""
        return {}

    @cached_property
    def floating(self) -> list[str]:
        """The activities that occur at many points of the flow."""
        from pmviz.discovery.floating import floating_activities  # The layout's stages start sooner without it.

        traces: Traces = Counter()
        for variant in self:
            traces[tuple(variant["activities"])] += variant["count"]
        return floating_activities(traces)


def counted(variants: Sequence[Variant]) -> CountedVariants:
    return variants if isinstance(variants, CountedVariants) else CountedVariants(variants)
