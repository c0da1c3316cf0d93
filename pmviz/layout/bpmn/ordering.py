"""`order` for BPMN: a cell of the grid for each item, found together with the flows' ways by simulated annealing.

Needs: layers, as the columns to start from.
Gives: `order`, which is the row, and other layers where that gains. Pools, lanes and frames keep their own.
"""

from random import Random
from typing import NamedTuple

from pmviz.document.model import Document, StageRecord, direction_of
from pmviz.layout.bpmn import conventions
from pmviz.layout.bpmn.annealing import Annealer
from pmviz.layout.bpmn.cells import Cell, write_layers, write_orders
from pmviz.layout.bpmn.diagram import NONE, Band, Diagram, diagrams_of
from pmviz.layout.bpmn.first_rows import FirstRows
from pmviz.layout.bpmn.grid import Grid
from pmviz.layout.bpmn.moves import Mover
from pmviz.layout.bpmn.records import bpmn_record
from pmviz.layout.bpmn.router import Router
from pmviz.layout.bpmn.stacking import Stack, stack_by, stacks
from pmviz.layout.bpmn.wiring import ABOVE, BELOW, IN_ROW, Manner, Precedence, Tie
from pmviz.layout.common.frame import Frame
from pmviz.layout.common.xorshift import Xorshift
from pmviz.layout.options import Effort, Options


class _Budget(NamedTuple):
    """Work grows with the pairs of an item and a link up to `cap`, and from there only with the links."""

    for_a_pair: int
    least: int
    cap: int
    for_a_link: int


# At `normal`, four times the work gives drawings that are about 1.5% cheaper.
_BUDGETS: dict[Effort, _Budget] = {
    "fast": _Budget(200, 200_000, 1_500_000, 10_000),
    "normal": _Budget(2_200, 2_000_000, 12_000_000, 90_000),
    "best": _Budget(50_000, 30_000_000, 300_000_000, 2_000_000),
}


class _Heat(NamedTuple):
    """A round of the search."""

    tries: int
    share: float
    """Of all work."""
    hot: float
    cold: float


# Many short tries find the best arrangement of the branches more often than one long one. The temperatures are in the
# units of `conventions`, where a bend is 28.
_HEATS = _Heat(8, 0.35, 10, 4), _Heat(3, 0.35, 22, 6), _Heat(1, 0.3, 18, 0)
_STEPS = 12  # in which the temperature falls from hot to cold
# A link that closes a mesh counts as so many items, or links, in the budget.
_MESH, _MOST_MESHES = 6, 100
# Work that a try needs for each link, to tell more than its start does.
_LEAST_FOR_A_LINK = 4_000
# Under `--like`: the price of a link whose ends lie otherwise than before, and the pixels within which they were level.
_STAYING, _LEVEL = 70, 12


class _Found(NamedTuple):
    cost: int
    stack: Stack
    cells: dict[int, Cell]


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    record = bpmn_record("order", "bpmn-annealing", options)
    for diagram in diagrams_of(document):
        found = _Search(diagram, options, _old_heights(diagram, like) if like else {}).best()
        spans = Grid(diagram, found.stack, found.cells).spans
        write_layers(diagram, {i: span for i, span in spans.items() if not diagram.items[i].is_band})
        write_orders(diagram, spans)
    return record


def _old_heights(diagram: Diagram, like: Document) -> dict[int, int]:
    frame = Frame(direction_of(like))
    across = {node["id"]: round(frame.from_page(node["x"], node["y"])[0]) for node in like.nodes}
    return {i: across[item.node["id"]] for i, item in enumerate(diagram.items) if item.node["id"] in across}


class _Search:
    def __init__(self, diagram: Diagram, options: Options, old: dict[int, int]) -> None:
        """`old` has where an older drawing has the items, across the flow."""
        self.diagram, self.old, self.keeps_columns = diagram, old, options["keep_layers"]
        self.ties = conventions.ties(diagram) + self._ties_to_old()
        self.seed, self.random = options["seed"], Xorshift(options["seed"])
        budget, links = _BUDGETS[options["effort"]], len(diagram.links)
        # A model that is nearly a tree has little to find. The links beyond a tree's are what makes crossings.
        meshes = min(max(links - len(diagram.items), 0), _MOST_MESHES)
        work = max(budget.for_a_pair * (len(diagram.items) + _MESH * meshes) * links, budget.least if links else 0)
        self.work = min(work, max(budget.cap, budget.for_a_link * (links + _MESH * meshes)))
        self.manners: dict[tuple[Band, ...], list[Manner]] = {}

    def best(self) -> _Found:
        first_rows = FirstRows(
            self.diagram, {i: self.diagram.items[i].node["layer"] for i in self.diagram.solids()}, self.old
        )
        likely, random = [stack_by(self.diagram, self.old)] if self.old else stacks(self.diagram), Random(self.seed)
        affordable = int(self.work * _HEATS[0].share / _LEAST_FOR_A_LINK / (len(self.diagram.links) or 1))
        tries = max(min(_HEATS[0].tries, affordable), 1)
        found = [_Found(0, likely[i % len(likely)], first_rows.cells(random)) for i in range(tries)]
        for heat in _HEATS if self.diagram.solids() else ():
            starts = found[: heat.tries]
            work = int(self.work * heat.share / len(starts))
            found = sorted((self._annealed(start, heat, work) for start in starts), key=lambda each: each.cost)
        return found[0]

    def _ties_to_old(self) -> list[Tie]:
        found = []
        for link in self.diagram.links:
            source, target = self.diagram.items[link.source], self.diagram.items[link.target]
            if (
                link.source in self.old
                and link.target in self.old
                and source.band is target.band
                and source is not target
            ):
                drop = self.old[link.target] - self.old[link.source]
                wanted = IN_ROW if abs(drop) <= _LEVEL else BELOW if drop > 0 else ABOVE
                found.append(Tie(link.source, link.target, wanted, _STAYING))
        return found

    def _annealed(self, start: _Found, heat: _Heat, work: int) -> _Found:
        grid = Grid(self.diagram, start.stack, start.cells, spare=1)
        if (stack := tuple(start.stack)) not in self.manners:
            self.manners[stack] = grid.manners()
        board = grid.coarse_board(self.manners[stack])
        router = Router(board)
        annealer = Annealer(router, self.random, board, self.ties)
        rows = [(NONE, NONE)] * len(self.diagram.items)
        for i, item in enumerate(self.diagram.items):
            if item.band and board.blocks[i].shape != "band":
                top, bottom = grid.borders[item.band]
                rows[i] = 2 * top + 3, 2 * bottom - 1
        mover = Mover(router, self.random, board, rows, self._precedences(grid), self.keeps_columns)
        for step in range(_STEPS):
            temperature = heat.hot + (heat.cold - heat.hot) * step / (_STEPS - 1)
            annealer.move_items(mover, work // _STEPS, round(temperature))
        spans = annealer.spans()
        return _Found(annealer.cost(), start.stack, {i: (spans[i].left // 2, spans[i].top // 2) for i in start.cells})

    def _precedences(self, grid: Grid) -> list[Precedence]:
        """A step never leads left, and a loop never right. Only beside a frame it cannot lead straight up or down."""
        found = []
        for step in self.diagram.steps():
            first, second = (step.target, step.source) if step.is_reversed else (step.source, step.target)
            has_frame = not (self.diagram.items[first].is_solid and self.diagram.items[second].is_solid)
            is_beside = has_frame and not step.is_reversed and not self.diagram.leaves_event(step)
            if is_beside and grid.spans[first].right < grid.spans[second].left:
                found.append(Precedence(first, second, from_left=False, gap=2))
            elif grid.spans[first].left <= grid.spans[second].left:
                found.append(Precedence(first, second, from_left=True, gap=0))
        return found
