"""The filters that `fit` chooses from, and how much of the flow each shows.

A ladder keeps some activities, and each of its rungs keeps one more path than the one below.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from heapq import nlargest
from typing import NamedTuple

from pmviz.document.model import Edge, FilterRequest, Graph

_Key = tuple[str, str, str | None]
_ROUNDING = 1e-12  # A sum of shares may be this much above the share of their sum.


class Rung(NamedTuple):
    filter: FilterRequest
    """The settings that the rung adds to the user's filter."""
    graph: Graph
    flow: float
    """The share of the flow that its graph shows."""


class FlowTotals:
    """The true frequency of each edge, against which the share of the flow in a view is measured."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self._true = _frequencies(edges)
        self._total = sum(self._true.values()) or 1

    def shown(self, edges: Sequence[Edge]) -> float:
        """Sums the frequencies in view, each counted only up to its true one, and divides by the sum of all."""
        return sum(self._counted(edges)) / self._total

    def shares(self, edges: Sequence[Edge]) -> list[float]:
        """Gives the share of the flow that each edge shows."""
        return [count / self._total for count in self._counted(edges)]

    def _counted(self, edges: Sequence[Edge]) -> list[float]:
        return [min(count, self._true[key]) for key, count in _frequencies(edges).items()]


def _frequencies(edges: Sequence[Edge]) -> dict[_Key, float]:
    counts: dict[_Key, float] = defaultdict(float)
    for edge in edges:
        counts[edge["source"], edge["target"], edge.get("object_type")] += edge.get("frequency", 1)
    return counts


class Ladder:
    """The filters that keep one set of activities. Rung n keeps the n most frequent paths among them.

    `rough_view` makes the graph with all its paths, and `thinned` filters that graph's paths. `nodes` and the paths'
    `shares` of the flow are known without either, so that a search can pass a ladder over cheaply.
    """

    def __init__(
        self,
        filter: FilterRequest,
        nodes: int,
        shares: list[float],
        rough_view: Callable[[], Graph],
        thinned: Callable[[Graph, FilterRequest], Graph],
        flow: FlowTotals,
        *,
        chooses_paths: bool,
    ) -> None:
        self.filter, self.nodes, self._shares = filter, nodes, shares
        self.most_flow = math.fsum(shares) - _ROUNDING
        self._rough_view, self._thinned, self._flow, self._chooses_paths = rough_view, thinned, flow, chooses_paths
        self._rungs: dict[int, Rung] = {}

    @property
    def is_last_resort(self) -> bool:
        """Whether the ladder hides object types.

        A map is about how they meet, so none goes just for a few more paths.
        """
        return "object_types" in self.filter

    def most_gain(self, price: float, most_paths: int) -> float:
        """Gives the most flow that a rung of so many paths can have left after paying this share for each."""
        gains = [share - price for share in nlargest(most_paths, self._shares)]
        # Each node needs a path that leads to it, however rare.
        return sum(gains[: self.nodes]) + sum(gain for gain in gains[self.nodes :] if gain > 0)

    @cached_property
    def _graph(self) -> Graph:
        return self._rough_view()

    @property
    def top(self) -> int:
        """The number of the rung that has every path."""
        return len(self._graph["edges"]) if self._chooses_paths else 0

    def rung(self, number: int) -> Rung:
        if number not in self._rungs:
            paths: FilterRequest = {"paths": percent_for(number, self.top)} if number < self.top else {}
            graph = self._thinned(self._graph, paths)
            if len(graph["edges"]) == len(self._graph["edges"]):
                paths = {}
            self._rungs[number] = Rung(self.filter | paths, graph, self._flow.shown(graph["edges"]))
        return self._rungs[number]

    def first_above(self, flow: float) -> int:
        """Gives the lowest rung that shows more than this share of the flow, or one past the top."""
        return bisect_right(range(self.top + 1), flow, key=lambda number: self.rung(number).flow)


def percent_for(count: int, total: int) -> float:
    """Gives the percentage with the fewest decimals at which `filter`, which rounds up, keeps `count` of `total`."""
    for decimals in range(9):
        percent = math.floor(100 * 10**decimals * count / total) / 10**decimals
        if math.ceil(total * percent / 100 - 1e-9) == count:
            break
    return int(percent) if percent.is_integer() else percent
