"""Folds a drawing that is too long for its page into columns, which run in turn with and against its direction."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.stubs import is_stub_mark
from pmviz.geometry.shapes import XY
from pmviz.layout.common.folds import PITCH, RUN_OUT, Fold, lane_width
from pmviz.layout.common.room import Room
from pmviz.layout.positioning.bands import Bands, PlacedComponent

# `--aspect` cuts a drawing only where at most this many edges pass, since more cannot be followed round the turn.
_MOST_EDGES_CUT = 8
# Folding at all, and each edge of the widest cut, must bring the drawing 8% nearer to the wanted aspect.
_FOLD_PENALTY = 0.08
# A cut costs this many pixels times the square of its edges. That is weighed against missing an even split.
_EDGE_PRICE = 1.5
# A stub that has to go round a turn is none any more, so cutting one costs this many pixels more.
_STUB_PRICE = 60.0
# Columns stand this many times `--node-gap` apart, so that they are seen as separate, and at least this many pixels.
_COLUMN_GAP, _LEAST_COLUMN_GAP = 2.0, 28.0
# An empty strip within a column is narrowed to `--node-gap`, but not below this many pixels.
_LEAST_STRIP = 20.0
# Pixels that may be added to each gap of a short column, so that it ends level with the others.
_MOST_JUSTIFYING = 40.0


class Packing(NamedTuple):
    centres: list[XY]
    """The centre of every vertex of every component, in the flow axes."""
    size: XY
    folds: list[Fold]
    """Where each column starts, the first one included. A drawing that is not folded has none."""
    edges_cut: Sequence[int] = ()
    """The number of edges in each turn."""


class _Cut(NamedTuple):
    """The edges between a layer and the one before it."""

    upper_ends: list[int]
    lower_ends: list[int]
    """The ends of those edges are vertices, numbered through all the components."""
    lanes: dict[tuple[int, ...], float]
    """The width of each line that passes the cut."""
    stubs: list[int]
    """The edges among them that are stubs."""

    @property
    def room(self) -> float:
        return RUN_OUT + sum(self.lanes.values()) if self.lanes else 0.0


def mismatch(size: XY, aspect: float) -> float:
    return abs(math.log(size[0] / size[1] / aspect))


class Folder:
    """Folds components that stand side by side, with their left ends at `lefts`."""

    def __init__(
        self, blocks: Sequence[PlacedComponent], lefts: Sequence[float], bands: Bands, room: Room, node_gap: float
    ) -> None:
        self._bands, self._layers = bands, list(bands.centres)
        self._gap = max(_COLUMN_GAP * node_gap, _LEAST_COLUMN_GAP)
        self._strip = max(node_gap, _LEAST_STRIP)
        self._cuts: dict[int, _Cut] = defaultdict(lambda: _Cut([], [], {}, []))
        self._rows: dict[int, list[int]] = defaultdict(list)
        self._xs: list[float] = []
        self._spans: list[XY] = []
        for block, left in zip(blocks, lefts, strict=True):
            first, extents = len(self._xs), block.extents
            for vertex, (item, x) in enumerate(zip(block.items, block.xs, strict=True)):
                self._rows[item["layer"]].append(first + vertex)
                self._xs.append(left + x)
                self._spans.append((left + x - extents.left[vertex], left + x + extents.right[vertex]))
            for edge, chain in zip(block.graph.edges, block.graph.chains, strict=True):
                # The label of a longer edge has its room on a dummy.
                lane = lane_width(room.strokes[edge], room.labels[edge][1] if len(chain) == 2 else 0)
                is_stub = any(is_stub_mark(block.items[end]) for end in (chain[0], chain[-1]))
                for upper, lower in pairwise(chain):
                    cut = self._cuts[block.items[lower]["layer"]]
                    cut.upper_ends.append(first + upper)
                    cut.lower_ends.append(first + lower)
                    cut.stubs.extend([edge] * is_stub)
                    # Edges that leave a node on one line stay on it through the turn.
                    shared = (first + upper,) if room.merging[edge] else (first + upper, edge)
                    cut.lanes[shared] = max(cut.lanes.get(shared, 0), lane)

    def nearest(self, size: XY, aspect: float) -> Packing | None:
        """Gives the folding nearest to the aspect, or None if the unfolded drawing of this size is as good."""
        ideal = math.sqrt(aspect * size[1] / (size[0] + self._gap))
        best, lowest = None, mismatch(size, aspect)
        for columns in range(max(2, int(ideal) - 1), int(ideal) + 3):
            if folding := self.into(columns, _MOST_EDGES_CUT):
                cost = mismatch(folding.size, aspect) + _FOLD_PENALTY * (1 + max(folding.edges_cut))
                if cost < lowest:
                    best, lowest = folding, cost
        return best

    def into(self, count: int, most_edges: float = math.inf) -> Packing | None:
        """Folds into `count` columns, or fewer if there are not enough places to cut.

        Gives None if there is no such place.
        """
        columns = self._columns(count, most_edges)
        if len(columns) < 2:
            return None
        # The room for the turn before each column, and after the last.
        rooms = [0.0, *(self._cuts[column[0]].room for column in columns[1:]), 0.0]
        lengths = [self._bottom(column[-1]) - self._bands.tops[column[0]] for column in columns]
        length = max(own + sum(turns) for own, turns in zip(lengths, pairwise(rooms), strict=True))
        folds, centres, right = [], [(0.0, 0.0)] * len(self._xs), -self._gap
        for number, column in enumerate(columns):
            is_last, sign = number == len(columns) - 1, -1 if number % 2 else 1
            xs, (low, high) = self._narrowed(column, None if is_last else columns[number + 1][0])
            left, right = right + self._gap, right + self._gap + high - low
            shift = rooms[number] - self._bands.tops[column[0]]
            across, along = (left - low, shift) if sign > 0 else (left + high, length - shift)
            folds.append(Fold(column[0], round(across, 2), round(along, 2)))
            spare = 0 if is_last else length - lengths[number] - rooms[number] - rooms[number + 1]
            more = min(spare / max(len(column) - 1, 1), _MOST_JUSTIFYING)
            for i, layer in enumerate(column):
                level = along + sign * (self._bands.centres[layer] + i * more)
                for vertex in self._rows[layer]:
                    centres[vertex] = across + sign * xs[vertex], level
        return Packing(centres, (right, length), folds, [len(self._cuts[fold.layer].lanes) for fold in folds[1:]])

    def _columns(self, count: int, most_edges: float) -> list[list[int]]:
        """Gives the layers of each column.

        Each cut is near an even split of the remaining layers, where few edges pass.
        """
        columns, rest, tops = [], self._layers, self._bands.tops
        for left in range(min(count, len(rest)), 1, -1):
            even = tops[rest[0]] + (self._bands.length - tops[rest[0]]) / left
            choices = []
            for i in range(1, len(rest) - left + 2):
                cut = self._cuts[rest[i]]
                if len(cut.lanes) <= most_edges:
                    miss = abs((self._bottom(rest[i - 1]) + tops[rest[i]]) / 2 - even)
                    price = _EDGE_PRICE * len(cut.lanes) ** 2 + _STUB_PRICE * len(cut.stubs)
                    choices.append((miss + cut.room + price, i))
            if choices:
                _, i = min(choices)
                columns.append(rest[:i])
                rest = rest[i:]
        return [*columns, rest]

    def _bottom(self, layer: int) -> float:
        return 2 * self._bands.centres[layer] - self._bands.tops[layer]

    def _narrowed(self, column: list[int], following: int | None) -> tuple[dict[int, float], XY]:
        """Gives the x of a column's vertices, and the column's left and right end.

        Strips that were kept free only for what now stands in other columns are closed.
        """
        vertices = sorted((vertex for layer in column for vertex in self._rows[layer]), key=self._spans.__getitem__)
        low = reached = self._spans[vertices[0]][0] if vertices else 0.0
        xs, closed = {}, 0.0
        for vertex in vertices:
            start, end = self._spans[vertex]
            closed += max(start - reached - self._strip, 0)
            xs[vertex], reached = self._xs[vertex] - closed, max(reached, end)
        borders = [low, reached - closed]
        # The edges that enter and leave it fan out.
        for ends in self._cuts[column[0]].lower_ends, [] if following is None else self._cuts[following].upper_ends:
            spots = sorted(xs[vertex] for vertex in ends)
            borders += (x - PITCH * i for i, x in enumerate(spots))
            borders += (x + PITCH * i for i, x in enumerate(reversed(spots)))
        return xs, (min(borders), max(borders))
