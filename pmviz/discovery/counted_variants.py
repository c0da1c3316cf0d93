"""What is counted of a log's variants, kept with them so that it is counted once."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from pmviz.discovery.ids import unused_id
from pmviz.discovery.variants import weighted_counts
from pmviz.document.model import Variant


class CountedVariants(list[Variant]):
    """Neither the list nor its variants may change, so no document that a caller gets may hold one."""

    @cached_property
    def activities(self) -> set[str]:
        return set[str]().union(*(variant["activities"] for variant in self))

    @cached_property
    def terminals(self) -> tuple[str, str]:
        """The ids of the start and the end."""
        return unused_id("__start__", self.activities), unused_id("__end__", self.activities)

    @cached_property
    def events(self) -> Counter[str]:
        """How often each activity occurs."""
        return weighted_counts([variant["activities"] for variant in self], [variant["count"] for variant in self])

    @cached_property
    def steps(self) -> Counter[tuple[str, str]]:
        """How often each activity, or the end, directly follows another, or the start."""
        start, end = self.terminals
        steps = [list(pairwise([start, *variant["activities"], end])) for variant in self]
        return weighted_counts(steps, [variant["count"] for variant in self])


def counted(variants: Sequence[Variant]) -> CountedVariants:
    return variants if isinstance(variants, CountedVariants) else CountedVariants(variants)
