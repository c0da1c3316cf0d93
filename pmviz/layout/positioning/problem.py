"""What a method of `position` is given, and what it must deliver."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.model import StageRecord
from pmviz.layout.common.frames import Rule, wall_rules
from pmviz.layout.common.layered import Layered
from pmviz.layout.common.room import Extents, Gaps, separation
from pmviz.layout.options import Options

MAIN_PATH = 100.0
"""An edge that carries the whole flow pulls itself straight with this weight.

A plain edge has 1, and cannot bend it.
"""


class PositionProblem(NamedTuple):
    """One component, or all of them if their rows interleave."""

    graph: Layered
    extents: Extents
    gaps: Gaps
    importance: list[float]
    """The weight of each chain."""
    flow: list[float]
    """Each chain's share of the flow. All are 0 in a graph without frequencies."""
    types: list[str | None]
    """Each node's object type."""
    old_x: list[float | None]
    """Each node's x in the drawing of `--like`. The list is empty without that option."""
    merging: Sequence[bool] = ()
    """For each chain, whether it may share a line with others that have an end in common with it."""
    places_elsewhere: int = 0
    """The number of places in the other components whose object type this one lacks."""
    titles: Sequence[Rule] = ()
    """The least distances that keep the titles of frames free."""

    def rules(self) -> Iterator[Rule]:
        """Gives all least distances: of neighbours in a row, of titles, and both ways along each wall."""
        for row in self.graph.rows:
            for left, right in pairwise(row):
                yield left, right, self.separation(left, right)
        yield from self.titles
        yield from wall_rules(self.graph)

    def separation(self, left: int, right: int) -> float:
        """Gives the least distance between the centres of two neighbours in a row."""
        return separation(self.graph, self.extents, self.gaps, left, right)


Method = Callable[[PositionProblem, Options, StageRecord], list[float]]
"""A method gives each vertex's x across the flow, with neighbours at least their separation apart."""
