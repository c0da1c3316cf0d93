# cython: annotation_typing=False
"""Counts the nodes and edges of a process map. It is a kernel, since every view goes through all variants again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


class Count:
    """How often something occurs, and in how many cases."""

    def __init__(self) -> None:
        self.frequency = self.cases = 0
        self._last_variant = -1

    def add(self, variant: int, cases: int) -> None:
        """Counts one occurrence in each case of a variant. A variant's occurrences must come one after the other."""
        self.frequency += cases
        if variant != self._last_variant:
            self._last_variant = variant
            self.cases += cases


class EdgeCount:
    def __init__(self) -> None:
        self.steps, self.direct_steps, self.indirect_steps = Count(), Count(), Count()


class NodeCount:
    def __init__(self) -> None:
        self.events = Count()
        self.edges_from: dict[str, EdgeCount] = {}


class MapCounts:
    """The nodes and edges are in the order in which the variants first reach them."""

    def __init__(self) -> None:
        self.nodes: dict[str, NodeCount] = {}
        self.edges: dict[tuple[str, str], EdgeCount] = {}
        self._variant = 0

    def add(
        self, cases: int, activities: Sequence[str], visits: tuple[str, ...], stretches: Iterable[tuple[int, int]]
    ) -> None:
        """Counts a variant. Its `visits` are the start, those of its `activities` that are in view, and the end.

        Only the `stretches` count. Each is the start and the stop of a slice of the visits, and they do not overlap.
        """
        self._variant += 1
        is_direct = _which_follow_directly(activities, visits)
        for start, stop in stretches:
            for at in range(start, stop):
                node = self.nodes.get(visits[at])
                if node is None:
                    node = self.nodes[visits[at]] = NodeCount()
                node.events.add(self._variant, cases)
                if at == start:
                    continue
                edge = node.edges_from.get(visits[at - 1])
                if edge is None:
                    edge = node.edges_from[visits[at - 1]] = self.edges[visits[at - 1], visits[at]] = EdgeCount()
                edge.steps.add(self._variant, cases)
                (edge.direct_steps if is_direct[at] else edge.indirect_steps).add(self._variant, cases)


def _which_follow_directly(activities: Sequence[str], visits: tuple[str, ...]) -> list[bool]:
    """For each visit, whether the variant has no event out of view just before it."""
    is_direct, at = [True] * len(visits), 1
    for name in activities:
        if at < len(visits) - 1 and name == visits[at]:
            at += 1
        else:
            is_direct[at] = False
    return is_direct
