"""Rows in which every group stands between its two walls, and a start for the search among them.

Source: the sweeps are those of Forster, "Applying crossing reduction strategies to layered compound graphs" (2002).
"""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from pmviz.document.graphs import by_key, predecessors, successors
from pmviz.document.groups import ROOT, Nesting
from pmviz.layout.common.layered import FrameWalls, Layered
from pmviz.layout.common.xorshift import Xorshift

# The sweeps only give the search a start, and after this many the order of the groups has mostly settled.
_SWEEPS = 6
# A random starting position is one of this many values.
_KEYS = 1 << 20


class Framing:
    """Adds walls to a graph whose nodes stay in their rows. A dummy belongs to the innermost group around its edge."""

    def __init__(self, graph: Layered, nesting: Nesting) -> None:
        self._graph, self._nesting = graph, nesting
        self._home = [nesting.of_node[node] for node in graph.nodes]
        for chain in graph.chains:
            self._home += [nesting.common(self._home[chain[0]], self._home[chain[-1]])] * (len(chain) - 2)
        size = len(self._home)
        self._rows = [[vertex for vertex in row if vertex < size] for row in graph.rows]
        rows_of: dict[int, list[int]] = {}
        for number, row in enumerate(self._rows):
            for group in {group for home in {self._home[v] for v in row} for group in nesting.around(home)}:
                rows_of.setdefault(group, []).append(number)

        self._frames: list[FrameWalls] = []
        self._walls: list[dict[int, tuple[int, int]]] = [{} for _ in graph.rows]
        for group, rows in sorted(rows_of.items()):
            count = rows[-1] - rows[0] + 1
            self._frames.append(
                FrameWalls(group, [*range(size, size + count)], [*range(size + count, size + 2 * count)])
            )
            for i in range(count):
                self._walls[rows[0] + i][group] = size + i, size + count + i
            size += 2 * count
        walls = (wall for sides in self._frames for wall in (sides.left, sides.right))
        segments = [segment for chain in (*graph.chains, *walls) for segment in pairwise(chain)]
        self._above, self._below = predecessors(size, segments), successors(size, segments)

    def like(self, keys: Sequence[float]) -> Layered:
        """Gives rows that are as near to the order of these keys as the groups allow."""
        wanted = dict(enumerate(keys))
        ranks = self._group_values(wanted)
        return self._framed([self._arranged(row, wanted, ranks) for row in range(len(self._rows))])

    def swept(self, random: Xorshift) -> Layered:
        """From a random order, each row in turn is sorted by its neighbours in the row before."""
        shares = {vertex: random.below(_KEYS) / _KEYS for vertex in range(len(self._above))}
        ranks = {sides.group: random.below(_KEYS) / _KEYS for sides in self._frames}
        rows: list[list[int]] = [[] for _ in self._rows]
        for sweep in range(random.below(2), _SWEEPS):
            wanted: dict[int, float] = {}
            is_down = sweep % 2 == 0
            for number in range(len(rows)) if is_down else reversed(range(len(rows))):
                for vertex in (*self._rows[number], *(wall for pair in self._walls[number].values() for wall in pair)):
                    if neighbours := (self._above if is_down else self._below)[vertex]:
                        shares[vertex] = sum(map(shares.__getitem__, neighbours)) / len(neighbours)
                        if vertex < len(self._home):
                            wanted[vertex] = shares[vertex]
                rows[number] = self._arranged(number, shares, ranks)
                shares.update((vertex, (i + 0.5) / len(rows[number])) for i, vertex in enumerate(rows[number]))
            # Groups can change sides only between two sweeps, since all rows must agree on them.
            ranks |= self._group_values(wanted)
        return self._framed(rows)

    def _group_values(self, values: dict[int, float]) -> dict[int, float]:
        around = self._nesting.around
        of_group = by_key((group, value) for vertex, value in values.items() for group in around(self._home[vertex]))
        return {group: fmean(own) for group, own in of_group.items()}

    def _arranged(self, row: int, values: dict[int, float], ranks: dict[int, float]) -> list[int]:
        """Sorts a row by the vertices' values, with each group as one item at the mean value of its members.

        Sibling groups then fill those places in the order of their `ranks`, which is the same in all rows.
        """
        loose: dict[int, list[tuple[float, list[int]]]] = {group: [] for group in (ROOT, *self._walls[row])}
        framed: dict[int, list[tuple[float, int, float, list[int]]]] = {group: [] for group in loose}
        for vertex in self._rows[row]:
            loose[self._home[vertex]].append((values[vertex], [vertex]))
        for group in sorted(loose, reverse=True):
            places = sorted(value for _, _, value, _ in framed[group])
            contents = [vertices for *_, vertices in sorted(framed[group])]
            items = sorted([*loose[group], *zip(places, contents, strict=True)], key=lambda item: item[0])
            vertices = [vertex for _, own in items for vertex in own]
            if group == ROOT:
                return vertices
            left, right = self._walls[row][group]
            own = [values[vertex] for vertex in (*vertices, left, right) if vertex in values]
            value = fmean(own) if own else ranks[group]
            framed[self._nesting.parent[group]].append((ranks[group], group, value, [left, *vertices, right]))
        raise AssertionError("the root is always last")

    def _framed(self, rows: list[list[int]]) -> Layered:
        return self._graph._replace(rows=rows, frames=self._frames)
