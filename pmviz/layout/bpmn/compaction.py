"""From a lattice to pixels: everything keeps its order, with the least length and area that the gaps allow.

This is the compaction of orthogonal drawing (Tamassia, 1987), one axis at a time, by the network simplex method.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from pmviz.layout.common.network_simplex import NetworkSimplex, Spring

Role = Literal["node", "event", "line", "label", "wall", "border"]
Interval = tuple[float, float]

# The prices of each pixel by which a rule is broken. Any rule can be broken, so that there is always a solution, but a
# weaker rule always gives way to a firmer one.
UNBREAKABLE, FIRM, YIELDING = 1 << 36, 1 << 26, 1 << 16
# Pixels around each piece within which another counts as beside it.
_MARGIN = 4
# A piece keeps its gap to this many pieces before it. Those further back are held off by the nearer ones.
_REMEMBERED = 5


class Mark(NamedTuple):
    """A coordinate, at a fixed distance from a variable."""

    variable: int
    offset: float = 0

    def moved(self, distance: float) -> "Mark":
        return Mark(self.variable, self.offset + distance)


class Piece(NamedTuple):
    """A rectangle or a line. Each field has the axis along the flow first."""

    role: Role
    lattice: tuple[Interval, Interval]
    sides: tuple[tuple[Mark, Mark], tuple[Mark, Mark]]


class Axis:
    def __init__(self) -> None:
        self._same_as: list[int] = []
        self._springs: list[tuple[Mark, Mark, float, int, int]] = []
        self._values: list[int] = []
        self._origin = self.mark()

    def mark(self) -> Mark:
        self._same_as.append(len(self._same_as))
        return Mark(len(self._same_as) - 1)

    def unite(self, one: Mark, other: Mark) -> None:
        self._same_as[self.variable(one)] = self.variable(other)

    def variable(self, mark: Mark) -> int:
        variable = mark.variable
        while self._same_as[variable] != variable:
            self._same_as[variable] = variable = self._same_as[self._same_as[variable]]
        return variable

    def keep(self, low: Mark, high: Mark, gap: float, firmness: int = FIRM) -> None:
        self._springs.append((low, high, gap, 0, firmness))

    def pull(self, one: Mark, other: Mark, price: int, distance: float = 0) -> None:
        """Charges the price for each pixel by which `other` is not exactly `distance` beyond `one`."""
        self._springs.append((one, other, distance, price, price))

    def solve(self, anchor: Mark) -> None:
        """Finds the cheapest coordinates. A variable that has leeway stands in the middle of it."""
        springs: list[Spring] = []
        for low, high, gap, pull, push in self._springs:
            tail, head = self.variable(low), self.variable(high)
            if tail != head:
                springs.append((tail, head, round(gap + low.offset - high.offset), pull, push))
        simplex = NetworkSimplex([0] * len(self._same_as), springs)
        simplex.solve()
        used = {variable for spring in springs for variable in spring[:2]}
        centred = simplex.centred(self.variable(anchor))
        self._values = [int(value // 1) if variable in used else 0 for variable, value in enumerate(centred)]

    def at(self, mark: Mark) -> float:
        return self._values[self.variable(mark)] + mark.offset


Gap = Callable[[Role, Role, int], tuple[float, int]]
"""Gives the least gap between two pieces on an axis, and its firmness."""


def compact(axes: tuple[Axis, Axis], pieces: Sequence[Piece], gap: Gap, anchors: tuple[Mark, Mark]) -> None:
    """Solves the axis along the flow, and then the one across it.

    Along the flow, two pieces keep apart if they share a row of the lattice. Across it, all pieces keep apart whose
    pixels now overlap along the flow.
    """
    _separate(axes[0], 0, pieces, [piece.lattice[1] for piece in pieces], gap)
    axes[0].solve(anchors[0])
    along = [(axes[0].at(piece.sides[0][0]) - _MARGIN, axes[0].at(piece.sides[0][1]) + _MARGIN) for piece in pieces]
    _separate(axes[1], 1, pieces, along, gap)
    axes[1].solve(anchors[1])


def _separate(axis: Axis, number: int, pieces: Sequence[Piece], beside: Sequence[Interval], gap: Gap) -> None:
    """Sweeps over the pieces that have a fixed size on this axis. The others stretch between those."""
    rigid = [i for i, piece in enumerate(pieces) if len({mark.variable for mark in piece.sides[number]}) == 1]
    stops = sorted({low for i in rigid for low in beside[i][:1]})
    latest: list[list[int]] = [[] for _ in stops]
    for i in sorted(rigid, key=lambda i: pieces[i].lattice[number]):
        piece, before = pieces[i], set()
        for stop in range(bisect_left(stops, beside[i][0]), bisect_right(stops, beside[i][1])):
            before.update(latest[stop][-_REMEMBERED:])
            latest[stop].append(i)
        for other in (pieces[j] for j in sorted(before)):
            if other.lattice[number][1] < piece.lattice[number][0]:
                axis.keep(other.sides[number][1], piece.sides[number][0], *gap(other.role, piece.role, number))
