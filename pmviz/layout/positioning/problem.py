"""What a method of `position` is given, and what it must deliver."""

from collections.abc import Callable
from typing import NamedTuple

from pmviz.layout.layered import Layered
from pmviz.layout.options import Options, Record
from pmviz.layout.room import Extents, Gaps


class Problem(NamedTuple):
    """One component, or all of them if their rows interleave."""

    graph: Layered
    extents: Extents
    gaps: Gaps
    importance: list[float]
    """For each chain."""
    flow: list[float]
    """For each chain, how much of the flow it carries. All 0 in a graph without frequencies."""
    types: list[str | None]
    """Each node's object type."""
    old_x: list[float | None]
    """Where `--like` has each node, or empty."""

    def separation(self, left: int, right: int) -> float:
        """The least distance between the centres of two neighbours in a row."""
        node_count = len(self.graph.nodes)
        gap = self.gaps[(left >= node_count) + (right >= node_count)]
        return self.extents.right[left] + gap + self.extents.left[right]


Method = Callable[[Problem, Options, Record], list[float]]
"""Gives each vertex's x in the frame, with neighbours at least their separation apart."""
