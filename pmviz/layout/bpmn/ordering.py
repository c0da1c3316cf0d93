"""`order` for BPMN: a cell of the grid for each item, found together with the flows' ways by simulated annealing.

Needs: layers, as the columns to start from.
Gives: `order`, which is the row, and other layers where that gains. Pools, lanes and frames keep their own.
"""

from collections import Counter
from random import Random
from typing import NamedTuple

from pmviz.document.model import Document, StageRecord, direction_of
from pmviz.layout.bpmn import conventions
from pmviz.layout.bpmn.annealing import GridAnnealer
from pmviz.layout.bpmn.diagram import NONE, Band, Cell, DiagramGraph, diagrams_of, write_layers, write_orders
from pmviz.layout.bpmn.first_rows import FirstRows
from pmviz.layout.bpmn.grid import CellGrid
from pmviz.layout.bpmn.lattice import ABOVE, BELOW, IN_ROW, LARGE_BUNDLE, Lattice, Precedence, Tie, WirePrices
from pmviz.layout.bpmn.moves import Mover
from pmviz.layout.bpmn.records import bpmn_record
from pmviz.layout.bpmn.router import LatticeRouter
from pmviz.layout.bpmn.stacking import Stack, stack_by, stacks
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.xorshift import Xorshift
from pmviz.layout.options import Effort, Options


class _AnnealingBudget(NamedTuple):
    """The work of a search. It is `for_a_pair` for each pair of an item and a link, but at least `least`. Above `cap`,
    it is only `for_a_link` for each link, and it never exceeds `most`.
    """

    for_a_pair: int
    least: int
    cap: int
    for_a_link: int
    most: int


# At `normal`, four times the work gives drawings that are about 1.5% cheaper.
_BUDGETS: dict[Effort, _AnnealingBudget] = {
    "fast": _AnnealingBudget(200, 200_000, 1_500_000, 10_000, 10_000_000),
    "normal": _AnnealingBudget(2_200, 2_000_000, 12_000_000, 90_000, 60_000_000),
    "best": _AnnealingBudget(50_000, 30_000_000, 300_000_000, 2_000_000, 1_500_000_000),
}


class _CoolingRound(NamedTuple):
    """One round of the search, in which the best `tries` results so far each cool from `hot` to `cold`."""

    tries: int
    share: float
    """The round's share of all work."""
    hot: float
    cold: float


# Many short tries find the best arrangement of the branches more often than one long one. The temperatures are in the
# units of `conventions`, where a bend is 28.
_ROUNDS = _CoolingRound(8, 0.35, 10, 4), _CoolingRound(3, 0.35, 22, 6), _CoolingRound(1, 0.3, 18, 0)
# Each try starts by laying all flows. If that would take more work than the search itself, there is only this one.
# So large a model gains little from the search, which therefore gets half the work.
_SINGLE_ROUND = _CoolingRound(1, 1, 10, 0)
_STEPS = 12  # in which the temperature falls from hot to cold
# Each link beyond a spanning tree counts as this many items or links in the budget, for up to 100 such links.
_MESH, _MOST_MESHES = 6, 100
# A try needs this much work for each link, or its result says no more than its start.
_LEAST_FOR_A_LINK = 4_000
# Under `--like`, a link pays this if its target is no longer above, below or level with its source as before. Ends
# within this many pixels count as level.
_STAYING, _LEVEL = 70, 12


class _CellChoice(NamedTuple):
    cost: int
    stack: Stack
    cells: dict[int, Cell]


class _LaidGrid(NamedTuple):
    """A choice of cells with all its flows laid, from which a try starts."""

    grid: CellGrid
    lattice: Lattice
    router: LatticeRouter
    annealer: GridAnnealer


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    record = bpmn_record("order", "bpmn-annealing", options)
    for diagram in diagrams_of(document):
        found = _CellSearch(diagram, options, _old_heights(diagram, like) if like else {}).best()
        spans = CellGrid(diagram, found.stack, found.cells).spans
        write_layers(diagram, {i: span for i, span in spans.items() if not diagram.items[i].is_band})
        write_orders(diagram, spans)
    return record


def _old_heights(diagram: DiagramGraph, like: Document) -> dict[int, int]:
    axes = FlowAxes(direction_of(like))
    across = {node["id"]: round(axes.from_page(node["x"], node["y"])[0]) for node in like.nodes}
    return {i: across[item.node["id"]] for i, item in enumerate(diagram.items) if item.node["id"] in across}


def _teeth(diagram: DiagramGraph) -> set[int]:
    """Gives the items that follow a very wide split, or lead to such a join.

    They keep their first rows, like the teeth of a comb. The search would shorten their flows by spreading them over
    several columns, which is harder to read.
    """
    arcs = [(step.source, step.target) for step in diagram.steps() if not diagram.leaves_event(step)]
    leaving, arriving = Counter(source for source, _ in arcs), Counter(target for _, target in arcs)
    after_a_split = {target for source, target in arcs if leaving[source] > LARGE_BUNDLE}
    return after_a_split | {source for source, target in arcs if arriving[target] > LARGE_BUNDLE}


class _CellSearch:
    def __init__(self, diagram: DiagramGraph, options: Options, old: dict[int, int]) -> None:
        """`old` has where an older drawing has the items, across the flow."""
        self.diagram, self.old, self.keeps_columns = diagram, old, options["keep_layers"]
        self.ties = conventions.ties(diagram) + self._ties_to_old()
        self.teeth = _teeth(diagram)
        self.seed, self.random = options["seed"], Xorshift(options["seed"])
        budget = _BUDGETS[options["effort"]]
        links = sum(self.teeth.isdisjoint((link.source, link.target)) for link in diagram.links)
        # A model that is nearly a tree has little to find. The links beyond a tree's are what makes crossings.
        meshes = min(max(links - len(diagram.items), 0), _MOST_MESHES)
        work = max(budget.for_a_pair * (len(diagram.items) + _MESH * meshes) * links, budget.least if links else 0)
        self.work = min(work, max(budget.cap, budget.for_a_link * (links + _MESH * meshes)), budget.most)
        self.wire_prices: dict[tuple[Band, ...], list[WirePrices]] = {}

    def best(self) -> _CellChoice:
        columns = {i: self.diagram.items[i].node["layer"] for i in self.diagram.solids()}
        first_rows = FirstRows(self.diagram, columns, self.old)
        affordable = int(self.work * _ROUNDS[0].share / _LEAST_FOR_A_LINK / (len(self.diagram.links) or 1))
        tries = max(min(_ROUNDS[0].tries, affordable), 1)
        likely = [stack_by(self.diagram, self.old)] if self.old else stacks(self.diagram, tries)
        random = Random(self.seed)
        found = [_CellChoice(0, likely[0], first_rows.cells(random))]
        if not (self.diagram.solids() and self.work):
            return found[0]
        first = self._laid(found[0])
        setting_up = first.router.work + first.router.width * first.router.height
        if setting_up * sum(min(cooling.tries, tries) for cooling in _ROUNDS) > self.work:
            return self._annealed(first, _SINGLE_ROUND, max(self.work // 2 - setting_up, 0))
        found += [_CellChoice(0, likely[i % len(likely)], first_rows.cells(random)) for i in range(1, tries)]
        for cooling in _ROUNDS:
            starts = found[: cooling.tries]
            work = int(self.work * cooling.share / len(starts))
            found = sorted(
                (self._annealed(self._laid(each), cooling, work) for each in starts), key=lambda each: each.cost
            )
        return found[0]

    def _ties_to_old(self) -> list[Tie]:
        found = []
        for link in self.diagram.links:
            source, target = self.diagram.items[link.source], self.diagram.items[link.target]
            are_old = link.source in self.old and link.target in self.old
            if are_old and source.band is target.band and source is not target:
                drop = self.old[link.target] - self.old[link.source]
                wanted = IN_ROW if abs(drop) <= _LEVEL else BELOW if drop > 0 else ABOVE
                found.append(Tie(link.source, link.target, wanted, _STAYING))
        return found

    def _laid(self, start: _CellChoice) -> _LaidGrid:
        grid = CellGrid(self.diagram, start.stack, start.cells, spare=1)
        if (stack := tuple(start.stack)) not in self.wire_prices:
            self.wire_prices[stack] = grid.wire_prices()
        lattice = grid.coarse_lattice(self.wire_prices[stack])
        router = LatticeRouter(lattice)
        return _LaidGrid(grid, lattice, router, GridAnnealer(router, self.random, lattice, self.ties))

    def _annealed(self, start: _LaidGrid, cooling: _CoolingRound, work: int) -> _CellChoice:
        grid, lattice, router, annealer = start
        rows = [(NONE, NONE)] * len(self.diagram.items)
        for i, item in enumerate(self.diagram.items):
            if item.band and lattice.blocks[i].shape != "band":
                top, bottom = grid.borders[item.band]
                rows[i] = 2 * top + 3, 2 * bottom - 1
        for i in self.teeth & grid.cells.keys():
            rows[i] = lattice.blocks[i].span.top, lattice.blocks[i].span.bottom
        mover = Mover(router, self.random, lattice, rows, self._precedences(grid), self.keeps_columns)
        for step in range(_STEPS):
            temperature = cooling.hot + (cooling.cold - cooling.hot) * step / (_STEPS - 1)
            annealer.move_items(mover, work // _STEPS, round(temperature))
        spans = annealer.spans()
        cells = {i: (spans[i].left // 2, spans[i].top // 2) for i in grid.cells}
        return _CellChoice(annealer.cost(), grid.stack, cells)

    def _precedences(self, grid: CellGrid) -> list[Precedence]:
        """Keeps a step from leading left and a loop from leading right.

        A step into or out of a frame must lead right.
        """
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
