"""A diagram's items on one grid, with a row for each border between bands, and the lattice that is spread over it."""

from pmviz.document.graphs import by_key
from pmviz.errors import PmvizError
from pmviz.layout.bpmn import conventions
from pmviz.layout.bpmn.diagram import Band, Cell, DiagramGraph, ItemLink, Span, frame_cells
from pmviz.layout.bpmn.lattice import ANYWHERE, BlockShape, Lattice, LatticeBlock, MeetingPrices, Wire, WirePrices
from pmviz.layout.bpmn.stacking import Stack
from pmviz.layout.forms import BPMN

CELL_LENGTH = 10
"""The price of a flow's way through one cell, which is the unit of all other prices."""
# An overlap is cheap on the search's coarse lattice, since wires in one channel may get tracks of their own later.
_COARSE = MeetingPrices(conventions.CROSSING, overlap=75, touch=1)
# The price of two wires of different bundles at one side. A task has room for both, and an event or a gateway has not.
_CLASH_AT_TASK, CLASH = 5, 400
# A cell has some 50 points of the fine lattice, so this many take about a gigabyte.
_MOST_CELLS = 600_000


def check_cells(columns: int, rows: int) -> None:
    if columns * rows > _MOST_CELLS:
        raise PmvizError(
            f"the diagram needs a grid of {columns:,} columns and {rows:,} rows, "
            f"and a {BPMN.noun} can take {_MOST_CELLS:,} cells",
            hint=BPMN.advice,
        )


class CellGrid:
    """The cells of a diagram's items and the borders of its bands. The outermost columns hold only the bands' sides."""

    def __init__(
        self,
        diagram: DiagramGraph,
        stack: Stack,
        cells: dict[int, Cell],
        spare: int = 0,
        part_of: dict[int, int] | None = None,
    ) -> None:
        """Only the order of the rows within a band counts. Each band gets `spare` free rows on both sides.

        If the diagram is folded, `part_of` numbers the part that each item is in, and a free row follows each part.
        """
        self.diagram, self.stack, self.part_of = diagram, stack, part_of or {}
        self.pool_of = {band: pool for pool in diagram.bands for band in pool.within()}
        given = frame_cells(diagram, cells)
        used: dict[Band | None, set[float]] = {leaf: set() for leaf in stack}
        for i, span in given.items():
            used[diagram.items[i].band].update((span.top, span.bottom))
        bottoms_of = by_key(((diagram.items[i].band, part), given[i].bottom) for i, part in self.part_of.items())
        gaps = [(band, max(bottoms) + 0.5) for (band, _), bottoms in bottoms_of.items()]
        for band, row in gaps:
            used[band].add(row)

        self.borders: dict[Band, tuple[int, int]] = {}
        row_of: dict[tuple[Band | None, float], int] = {}
        border = -1
        for i, leaf in enumerate(stack):
            top = border if i and self.pool_of[leaf] is self.pool_of[stack[i - 1]] else border + 1
            free = spare if used[leaf] else 0
            row_of |= {(leaf, row): top + 1 + free + j for j, row in enumerate(sorted(used[leaf]))}
            border = top + 1 + max(len(used[leaf]), 1) + 2 * free
            self.borders[leaf] = top, border
        for band in self.pool_of:
            tops, bottoms = zip(*(self.borders[leaf] for leaf in band.leaves()), strict=True)
            self.borders[band] = min(tops), max(bottoms)

        self.gaps = sorted(row_of[gap] for gap in gaps)
        """The free rows between the parts."""
        shift = 1 + spare - min((span.left for span in given.values()), default=0)
        self.cells = {i: (column + shift, row_of[diagram.items[i].band, row]) for i, (column, row) in cells.items()}
        self.spans = frame_cells(diagram, self.cells)
        self.rows, self.columns = border + 1, max((span.right for span in self.spans.values()), default=1) + spare + 2
        check_cells(self.columns, self.rows)
        for band, (top, bottom) in self.borders.items():
            if band.item >= 0:
                self.spans[band.item] = Span(0, top, self.columns - 1, bottom)

    def shape(self, item: int) -> BlockShape:
        return "solid" if item in self.cells else "frame" if self.diagram.items[item].members else "band"

    def is_cut(self, link: ItemLink) -> bool:
        """Tells whether a link leads from one part of a folded diagram to another."""
        return len({self.part_of[end] for end in (link.source, link.target) if end in self.part_of}) > 1

    def rows_of(self, link: ItemLink) -> tuple[int, int]:
        """Gives the rows between which a link must stay: the outer borders of the pools at its ends."""
        ends = [self.diagram.items[end] for end in (link.source, link.target)]
        pools = [self.pool_of[end.band] for end in ends if end.band]
        if len(pools) < 2 or (pools[0] is pools[1] and any(end.is_band for end in ends)):
            return -1, self.rows
        tops, bottoms = zip(*(self.borders[pool] for pool in pools), strict=True)
        return min(tops), max(bottoms)

    def wire_prices(self) -> list[WirePrices]:
        tops = {band: top for band, (top, _) in self.borders.items()}
        return conventions.wire_prices(self.diagram, tops, self.is_cut)

    def coarse_lattice(self, wire_prices: list[WirePrices]) -> Lattice:
        """The search's lattice has a line through each row and column, and one between each two."""
        blocks = []
        for i, item in enumerate(self.diagram.items):
            span = Span(*(2 * line + 1 for line in self.spans.get(i, Span(0, 0, 0, 0))))
            centre = (span.left + span.right) // 2, (span.top + span.bottom) // 2
            clash = CLASH if item.node.get("kind") in ("event", "gateway") else _CLASH_AT_TASK
            blocks.append(
                LatticeBlock(self.shape(i), span, centre, (ANYWHERE, ANYWHERE), item.parent, clash, off_centre=0)
            )
        wires = []
        for link, bundles, prices in zip(self.diagram.links, self.diagram.bundles(), wire_prices, strict=True):
            top, bottom = self.rows_of(link)
            wires.append(
                Wire((link.source, link.target), bundles, prices._replace(in_pool=0), (2 * top + 2, 2 * bottom))
            )
        borders = {2 * row + 1 for rows in self.borders.values() for row in rows}
        xs, ys = ([line * CELL_LENGTH // 2 for line in range(2 * size + 1)] for size in (self.columns, self.rows))
        return Lattice(xs, ys, frozenset(borders), frozenset(), blocks, wires, _COARSE)
