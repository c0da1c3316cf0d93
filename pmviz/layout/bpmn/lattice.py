"""What the router is given: a lattice, the blocks on it, and the wires to lay between them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from pmviz.layout.bpmn.diagram import Span

SidePrices = tuple[int, int, int, int]
"""The price of meeting a block on its right, bottom, left and top."""
BlockShape = Literal["solid", "frame", "band"]
BARRED = -1
ANYWHERE = 1 << 20
"""The `spread` of a block that takes wires along its whole side."""
LARGE_BUNDLE = 30
"""More flows than this at one node make a comb, and the search spends little on them."""


class MeetingPrices(NamedTuple):
    """The prices of two wires that meet, in the units of the lattice's lengths."""

    crossing: int
    overlap: int
    """The price at each end of a stretch that two wires of different bundles share."""
    touch: int
    """The price at each point within such a stretch, and where two corners touch."""


class WirePrices(NamedTuple):
    """The prices that one wire pays for its shape."""

    sides: tuple[SidePrices, SidePrices]
    """The prices of the four sides at its source, and at its target."""
    bend: int
    weight: int
    """The percentage of a crossing's price that the wire pays. The lighter of two wires counts."""
    share: tuple[int, int]
    """The price of sharing a port with another wire of its bundle: at its source, and at its target."""
    in_pool: int = 0
    """The price of each step along a pool or a part of a folded diagram, for a wire that should run between two."""


class LatticeBlock(NamedTuple):
    shape: BlockShape
    """No wire enters a solid. A frame admits the wires of what it holds, and a band admits all."""
    span: Span
    centre: tuple[int, int]
    spread: tuple[int, int]
    """The numbers of columns and rows by which its ports may lie off the centre."""
    parent: int
    clash: int
    """The price of two wires of different bundles at one port."""
    off_centre: int


class Wire(NamedTuple):
    ends: tuple[int, int]
    bundles: tuple[int, int]
    """The wire's bundle at its source and at its target. Wires that have either in common may share a line."""
    prices: WirePrices
    rows: tuple[int, int]
    """The first and the last row that the wire may use."""


class Lattice(NamedTuple):
    xs: Sequence[int]
    """Where the lattice's columns lie. Their distances are what a wire pays."""
    ys: Sequence[int]
    borders: frozenset[int]
    """The rows that wires may cross but not follow."""
    pooled: frozenset[int]
    blocks: Sequence[LatticeBlock]
    wires: Sequence[Wire]
    prices: MeetingPrices

    def outside_in(self) -> list[int]:
        """Gives the frames, each before those within it, and then the solid blocks in their order."""
        return sorted(range(len(self.blocks)), key=lambda i: (self.blocks[i].shape == "solid", self._depth(i)))

    def _depth(self, block: int) -> int:
        depth = 0
        while self.blocks[block].shape == "frame" and (block := self.blocks[block].parent) >= 0:
            depth += 1
        return depth


class Precedence(NamedTuple):
    """The second block's left side is at least `gap` lines right of the first one's right side, or of its left."""

    first: int
    second: int
    from_left: bool
    gap: int


ABOVE, IN_ROW, BELOW, NOT_IN_COLUMN, NEAR = -1, 0, 1, 2, 3
"""Where a tie wants its second block, seen from the first. It is near if no column lies between the two."""


class Tie(NamedTuple):
    """A price that two blocks pay unless the second lies where it is wanted."""

    first: int
    second: int
    wanted: int
    price: int
