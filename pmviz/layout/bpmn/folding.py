"""Cuts a long diagram between its columns, so that it goes on in further rows, as the lines of a text do.

Each row of the drawing is called a part here, since the grid has rows of its own. A part stands under the one before
it within every pool and lane, so each of those stays one band.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from pmviz.document.graphs import by_key
from pmviz.layout.bpmn.diagram import Band
from pmviz.layout.bpmn.grid import CellGrid
from pmviz.layout.bpmn.spacing import BpmnSpacing

Cuts = tuple[int, ...]
"""The first column of each part but the first."""

# What each flow through a cut adds to its tangle. A loop is hard to follow from part to part, and a message or an
# association no longer shows what belongs together.
_ONWARD, _LOOP, _BESIDE = 1, 6, 3
# What a flow adds that has to pass through another part on its way to another lane or pool.
_THROUGH = 12
# A drawing must be this much larger for each unit of tangle, and for each crossing, to be as good.
_TANGLE_PRICE, _CROSSING_PRICE = 0.02, 0.04
# A part that is empty would cost this many units of tangle, and one that is half full a quarter of that. The last
# part of a diagram may well be short.
_SHORT_PART, _SHORT_LAST_PART = 6, 1.5
# The lengths that are tried for the longest part, as shares of the ideal one.
_LENGTHS = [0.6 * 1.04**step for step in range(36)]
# No more cuts than this are looked at, since the search grows with their square.
_MOST_CUTS = 150
# Pixels between two parts, which hold the flow that leads back.
_BETWEEN_PARTS = 30


def merit(length: float, breadth: float, aspect: float | None, tangle: int, crossings: int = 0) -> float:
    """Rates a drawing by how large it comes out on a page of this aspect, or without one by how short it is."""
    scale = min(aspect / length, 1 / breadth) if aspect else 1 / length
    return scale / (1 + _TANGLE_PRICE * tangle + _CROSSING_PRICE * crossings)


class GridFolder:
    def __init__(self, grid: CellGrid, spacing: BpmnSpacing) -> None:
        self._grid, self._spacing = grid, spacing
        self._in_column: list[list[int]] = [[] for _ in range(grid.columns)]
        for i, (column, _) in grid.cells.items():
            self._in_column[column].append(i)
        self._reach = self._estimated_reach()
        self._tangles = self._possible_cuts()

    def tangle(self, cuts: Cuts) -> int:
        """Says how hard the parts are to follow: by the flows that are cut, and those that pass through other parts."""
        grid, part_of = self._grid, self._parts(cuts)
        level = {band: number for number, band in enumerate(grid.stack)}
        places = {i: (level[band], part) for i, part in part_of.items() if (band := grid.diagram.items[i].band)}
        stacked, passing = sorted(set(places.values())), 0
        for link in grid.diagram.links:
            ends = [places[end] for end in (link.source, link.target) if end in places]
            # A pool at the end of a message has no part, and begins above all of its own.
            pools = [
                band
                for end in (link.source, link.target)
                if end not in places and (band := grid.diagram.items[end].band)
            ]
            heights = [*ends, *((level[pool.leaves()[0]], -1) for pool in pools)]
            if ends and (link.is_sequence or link.is_message) and min(heights)[0] != max(heights)[0]:
                between = stacked[bisect_right(stacked, min(heights)) : bisect_left(stacked, max(heights))]
                passing += any(all(part != own for _, own in ends) for _, part in between)
        return sum(self._tangles[cut] for cut in cuts) + _THROUGH * passing

    def choices(self, parts: int | None, aspect: float | None) -> list[Cuts]:
        """Gives ways to cut the diagram, the most promising first. `aspect` is along the flow, over across it.

        They have so many `parts` if those are given, or as many as the diagram allows.
        """
        length, breadth = self._size(())
        ideal = length / parts if parts else min(math.sqrt((aspect or 1) * length * breadth), length)
        found = [self._cheapest(ideal * share) for share in _LENGTHS]
        if parts:
            found = [self._with_parts(cuts, parts) for cuts in (*found, ()) if len(cuts) < parts]
        return sorted(dict.fromkeys(found), key=lambda cuts: -merit(*self._size(cuts), aspect, self.tangle(cuts)))

    def folded(self, cuts: Cuts) -> CellGrid:
        grid, part_of = self._grid, self._parts(cuts)
        lefts = [1, *cuts]
        cells = {
            i: (column - lefts[part_of[i]], row + part_of[i] * grid.rows) for i, (column, row) in grid.cells.items()
        }
        return CellGrid(grid.diagram, grid.stack, cells, part_of=part_of)

    def _parts(self, cuts: Cuts) -> dict[int, int]:
        grid = self._grid
        return {i: bisect_right(cuts, span.left) for i, span in grid.spans.items() if grid.shape(i) != "band"}

    def _estimated_reach(self) -> list[float]:
        """Gives the pixels that the diagram needs before each column, if every item stands as early as it can."""
        grid, spacing = self._grid, self._spacing
        entering = by_key((step.target, step) for step in grid.diagram.steps())
        reach, in_row = [0.0], defaultdict[int, float](float)
        ends: dict[int, float] = {}
        for column, items in enumerate(self._in_column):
            for i in items:
                earliest = [in_row[grid.cells[i][1]] + spacing.between_nodes[0]]
                for step in entering.get(i, ()):
                    if grid.spans[step.source].right < column:
                        gap = max(spacing.between_nodes[0], spacing.flow_label(step.edge)[0])
                        earliest.append(ends.get(step.source, reach[-1]) + gap)
                # An item that follows no earlier column, such as one under its predecessor, starts with its own.
                start = max(earliest) if len(earliest) > 1 else max(*earliest, reach[-1] + spacing.between_nodes[0])
                node = grid.diagram.items[i].node
                ends[i] = in_row[grid.cells[i][1]] = start + max(spacing.size(node)[0], spacing.node_label(node)[0])
            reach.append(max([reach[-1], *(ends[i] for i in items)]))
        return reach

    def _possible_cuts(self) -> dict[int, int]:
        """Gives the tangle of each cut that passes through no frame and leaves something on both sides."""
        grid, diagram = self._grid, self._grid.diagram
        spans = [span for i, span in grid.spans.items() if grid.shape(i) != "band"]
        framed = {column for span in spans for column in range(span.left + 1, span.right + 1)}
        for region in diagram.outlines:
            lefts = [grid.spans[member].left for member in diagram.members_of(region) if member in grid.spans]
            framed.update(range(min(lefts, default=0) + 1, max(lefts, default=0) + 1))
        possible = sorted({span.left for span in spans} - framed)[1:]
        # Flows with one target can share their way back, and so count once.
        passing: dict[int, dict[int, int]] = {cut: {} for cut in possible}
        for link, (_, bundle) in zip(diagram.links, diagram.bundles(), strict=True):
            if "band" not in (grid.shape(link.source), grid.shape(link.target)):
                ends = sorted(grid.spans[end].left for end in (link.source, link.target))
                tangle = _BESIDE if not link.is_sequence else _LOOP if link.is_reversed else _ONWARD
                for cut in possible[bisect_right(possible, ends[0]) : bisect_right(possible, ends[1])]:
                    passing[cut][bundle] = tangle
        tangles = {cut: 1 + sum(passing[cut].values()) for cut in possible}
        run = 1 + len(possible) // _MOST_CUTS
        best = (min(possible[i : i + run], key=tangles.__getitem__) for i in range(0, len(possible), run))
        return {cut: tangles[cut] for cut in best}

    def _length(self, first: int, end: int) -> float:
        return self._reach[end] - self._reach[first]

    def _ends(self, cuts: Sequence[int]) -> list[tuple[int, int]]:
        return list(pairwise([0, *cuts, self._grid.columns]))

    def _size(self, cuts: Cuts) -> tuple[float, float]:
        grid, spacing = self._grid, self._spacing
        breadths: dict[Band | None, float] = dict.fromkeys(grid.stack, 0.0)
        for first, end in self._ends(cuts):
            rows: dict[tuple[Band | None, int], float] = {}
            for i in (i for items in self._in_column[first:end] for i in items):
                item = grid.diagram.items[i]
                row = item.band, grid.cells[i][1]
                rows[row] = max(rows.get(row, 0), spacing.size(item.node)[1] + spacing.between_nodes[1])
            for (band, _), breadth in rows.items():
                breadths[band] += breadth
        breadth = sum(max(breadths[band], spacing.least_breadth(band)) for band in grid.stack)
        return max(self._length(*ends) for ends in self._ends(cuts)) or 1, breadth + _BETWEEN_PARTS * len(cuts) or 1

    def _cheapest(self, longest: float) -> Cuts:
        """Breaks the diagram as Knuth and Plass (1981) break a paragraph. A part is longer only if it has no cut."""
        best: dict[int, tuple[float, Cuts]] = {0: (0, ())}
        for end in [*self._tangles, self._grid.columns]:
            firsts = [first for first in best if self._length(first, end) <= longest] or [max(best)]
            price = _SHORT_PART if end in self._tangles else _SHORT_LAST_PART
            cost, cuts = min(
                (best[first][0] + price * (1 - self._length(first, end) / longest) ** 2, best[first][1])
                for first in firsts
            )
            best[end] = cost + self._tangles.get(end, 0), (*cuts, end)
        return best[self._grid.columns][1][:-1]

    def _with_parts(self, cuts: Cuts, parts: int) -> Cuts:
        """Cuts the longest part near its middle, until there are enough."""
        while len(cuts) + 1 < parts and len(cuts) < len(self._tangles):
            inner = [(first, cut, end) for first, end in self._ends(cuts) for cut in self._tangles if first < cut < end]
            _, cut, _ = max(
                inner, key=lambda at: min(self._length(*at[:2]), self._length(*at[1:])) / self._tangles[at[1]]
            )
            cuts = tuple(sorted((*cuts, cut)))
        return cuts
