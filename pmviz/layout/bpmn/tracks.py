"""The flows' ways between the cells that `order` chose, on a lattice so fine that each gets a track of its own."""

from collections import Counter
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from pmviz.geometry.shapes import XY
from pmviz.layout.bpmn import conventions
from pmviz.layout.bpmn.annealing import GridAnnealer
from pmviz.layout.bpmn.diagram import DiagramGraph, ItemLink, Span
from pmviz.layout.bpmn.grid import CELL_LENGTH, CellGrid
from pmviz.layout.bpmn.lattice import ANYWHERE, Lattice, LatticeBlock, MeetingPrices, Wire, WirePrices
from pmviz.layout.bpmn.router import LatticeRouter
from pmviz.layout.common.xorshift import Xorshift

Point = tuple[int, int]

PORT_PITCH = 20
"""Pixels between two flows at one side of a task, if it has the room."""
PORT_MARGIN = 14
"""Pixels from a corner to the nearest port."""

# Pixels between two flows at one side, if there is no more room.
_LEAST_PITCH = 10
# The number of tracks between two rows, or two columns.
_CHANNEL = 4
# The fine lattice counts in smaller units than the search, so that a step from one track to the next has a price.
_SCALE = 4
# Two flows on one line are worse than a crossing, since they cannot be told apart.
_OVERLAP = 3 * _SCALE * conventions.CROSSING
PRICES = MeetingPrices(_SCALE * conventions.CROSSING, _OVERLAP, _OVERLAP // 2)
# A port away from the middle of its side costs half a bend, so that a port moves to save one.
_OFF_CENTRE = 14 * _SCALE
# How often each flow is laid again at each temperature, and the most work for all that.
_ROUNDS, _TEMPERATURES, _MOST_WORK = 6, (15 * _SCALE, 5 * _SCALE, 0), 30_000_000


class Tracks(NamedTuple):
    blocks: list[LatticeBlock]
    """The blocks of the diagram's items, and then those of their boundary events."""
    block_of: dict[str, int]
    """The number of each node's block, by the node's id."""
    row_lines: list[int]
    """The lattice's line through each row of the grid."""
    width: int
    lines: dict[int, list[Point]]
    """The corners of each link's line, by the number of the link."""


def lay_tracks(grid: CellGrid, sizes: dict[int, XY]) -> Tracks:
    """Routes the flows on the fine lattice. `sizes` has each solid item's size along and across the flow."""
    diagram = grid.diagram
    wire_prices = grid.wire_prices()
    routed = [i for i, link in enumerate(diagram.links) if not link.ends_on_flow]
    columns, rows = (_lines(_halves(grid, axis)) for axis in (0, 1))
    blocks, block_of = _blocks(grid, sizes, columns, rows)
    bundles, wires = diagram.bundles(), []
    for i in routed:
        link = diagram.links[i]
        top, bottom = grid.rows_of(link)
        room = (0, rows.size - 1) if top < 0 else (rows.centres[top] + 1, rows.centres[bottom] - 1)
        ends = block_of[link.edge["source"]], block_of[link.edge["target"]]
        if grid.gaps and _keeps_between_its_ends(grid, link):
            spans = [blocks[end].span for end in ends]
            room = (
                min(span.top for span in spans),
                max(span.bottom for span in spans) + _CHANNEL * diagram.leaves_event(link),
            )
        wires.append(Wire(ends, bundles[i], scaled(wire_prices[i]), room))
    borders = {rows.centres[row] for pair in grid.borders.values() for row in pair}
    pools = [grid.borders[pool] for pool in diagram.bands if pool.group or grid.gaps]
    pooled = {y for top, bottom in pools for y in range(rows.centres[top], rows.centres[bottom])}
    pooled -= {rows.centres[gap] + y for gap in grid.gaps for y in range(-_CHANNEL, _CHANNEL + 1)}
    places = tuple(columns.places), tuple(rows.places)
    lattice = Lattice(*places, frozenset(borders), frozenset(pooled), tuple(blocks), tuple(wires), PRICES)
    found = {i: line.copy() for i, line in zip(routed, _remembered_lines(lattice), strict=True) if line}
    return Tracks(blocks, block_of, rows.centres, columns.size, found)


def _keeps_between_its_ends(grid: CellGrid, link: ItemLink) -> bool:
    """In a folded diagram, a flow to another part or lane does not go round the whole drawing to save a crossing."""
    changes_lane = grid.diagram.items[link.source].band is not grid.diagram.items[link.target].band
    is_onward = link.is_sequence and not link.is_reversed and not grid.diagram.enters_event(link)
    return is_onward and (changes_lane or grid.is_cut(link))


def event_ports(diagram: DiagramGraph) -> Counter[str]:
    """Counts the lines of the lattice that each boundary event takes. Flows of one type and direction share one."""
    leaving = {(link.edge["source"], link.type, 0) for link in diagram.links if diagram.leaves_event(link)}
    entering = {(link.edge["target"], link.type, 1) for link in diagram.links if diagram.enters_event(link)}
    counts = Counter(id for id, _, _ in leaving | entering)
    # An odd number, so that one of them is in the middle.
    return Counter({event["id"]: counts[event["id"]] | 1 for item in diagram.items for event in item.events})


def scaled(prices: WirePrices) -> WirePrices:
    leaving, arriving = ((a * _SCALE, b * _SCALE, c * _SCALE, d * _SCALE) for a, b, c, d in prices.sides)
    return prices._replace(
        sides=(leaving, arriving), bend=prices.bend * _SCALE, share=(prices.share[0] * _SCALE, prices.share[1] * _SCALE)
    )


def wire_lines(lattice: Lattice) -> list[list[Point]]:
    router = LatticeRouter(lattice)
    annealer = GridAnnealer(router, Xorshift(0), lattice)
    for temperature in _TEMPERATURES:
        annealer.move_wires(_ROUNDS, _MOST_WORK // len(_TEMPERATURES), temperature)
    return [router.line(wire) for wire in range(len(lattice.wires))]


# The gaps do not change a lattice. So `fit` meets the same ones again, as does a folded diagram when the best of its
# drawings is made once more.
_remembered_lines = lru_cache(maxsize=8)(wire_lines)


class _LatticeLines(NamedTuple):
    """The lattice's lines on one axis."""

    centres: list[int]
    halves: list[int]
    """The number of lines that the items of each column or row take on either side of its centre."""
    places: list[int]

    @property
    def size(self) -> int:
        return len(self.places)


def _halves(grid: CellGrid, axis: int) -> list[int]:
    """A column is as wide as its busiest task needs for boundary events, messages and associations."""
    diagram, ports = grid.diagram, event_ports(grid.diagram)
    extra = Counter(end for link in diagram.links if not link.is_sequence for end in (link.source, link.target))
    halves = [0] * (grid.rows if axis else grid.columns)
    for i, item in enumerate(diagram.items):
        for_events = sum(ports[event["id"]] for event in item.events)
        if i in grid.cells:
            line, wanted = grid.cells[i][axis], 1 if axis else max(1, (for_events + 1) // 2, min(extra[i] // 2, 3))
            halves[line] = max(halves[line], wanted)
        elif item.members and not axis:
            halves[grid.spans[i].left + 1] = max(halves[grid.spans[i].left + 1], for_events // 2)
    return halves


def _lines(halves: list[int]) -> _LatticeLines:
    centres, steps = [], [1] * _CHANNEL
    for half in halves:
        steps += [(_SCALE * CELL_LENGTH - _CHANNEL - 1) // (2 * half or 1)] * half
        centres.append(len(steps))
        steps += [(_SCALE * CELL_LENGTH - _CHANNEL - 1) // (2 * half or 1)] * half + [1] * (_CHANNEL + 1)
    return _LatticeLines(centres, halves, list(accumulate(steps[:-1], initial=0)))


def _blocks(
    grid: CellGrid, sizes: dict[int, XY], columns: _LatticeLines, rows: _LatticeLines
) -> tuple[list[LatticeBlock], dict[str, int]]:
    diagram, blocks = grid.diagram, []
    for i, item in enumerate(diagram.items):
        left, top, right, bottom = grid.spans.get(i, Span(0, 0, 0, 0))
        x, y = columns.centres[left], rows.centres[top]
        if i in grid.cells:
            span = Span(x - columns.halves[left], y - rows.halves[top], x + columns.halves[left], y + rows.halves[top])
            has_sides = item.node.get("shape") == "box"
            along, across = (int(side / 2 - PORT_MARGIN) // _LEAST_PITCH if has_sides else 0 for side in sizes[i])
            blocks.append(
                LatticeBlock("solid", span, (x, y), (max(along, 0), max(across, 0)), item.parent, _OVERLAP, _OFF_CENTRE)
            )
            continue
        span = Span(x, y, columns.centres[right], rows.centres[bottom])
        if item.members:
            centre = (span.left + span.right) // 2, rows.centres[grid.cells[first_solid(grid, i)][1]]
            blocks.append(LatticeBlock("frame", span, centre, (ANYWHERE, ANYWHERE), item.parent, _OVERLAP, 1))
        else:
            blocks.append(LatticeBlock("band", span, (x, y), (ANYWHERE, ANYWHERE), item.parent, _OVERLAP, 0))

    block_of, ports = dict(diagram.index), event_ports(diagram)
    for i, item in enumerate(diagram.items):
        for id, (first, last) in _event_places(diagram, i, blocks, ports).items():
            y, block_of[id] = blocks[i].span.bottom, len(blocks)
            span, centre = Span(first, y, last, y), ((first + last) // 2, y)
            blocks.append(LatticeBlock("solid", span, centre, (ANYWHERE, 0), item.parent, _OVERLAP, 0))
    return blocks, block_of


def first_solid(grid: CellGrid, frame: int) -> int:
    """Gives the item at which the flow in a frame starts.

    The flows into and out of the frame are best in line with it.
    """
    while members := grid.diagram.items[frame].members:
        frame = min(members, key=lambda i: (grid.diagram.items[i].is_artifact, grid.spans[i].left))
    return frame


def _event_places(
    diagram: DiagramGraph, host: int, blocks: list[LatticeBlock], ports: Counter[str]
) -> dict[str, Point]:
    """Gives each boundary event's first and last line on its host, as near as can be to the target of its flow.

    Of two events whose flows go the same way, the one with the lower target stands further in, so that they do not
    cross.
    """
    events, block = diagram.items[host].events, blocks[host]
    if not events:
        return {}
    inset = 0 if block.shape == "solid" else 1
    first, last = block.span.left + inset, block.span.right - inset
    targets = {link.edge["source"]: blocks[link.target].centre for link in diagram.links if link.source == host}
    wishes = []
    for event in events:
        x, y = targets.get(event["id"], (last + 1, 0))
        wishes.append((min(max(x, first), last), -y if x > last else y, event["id"]))
    places, needed = {}, sum(ports[event["id"]] for event in events)
    for x, _, id in sorted(wishes):
        start, lines = min(max(x - ports[id] // 2, first), last + 1 - needed), ports[id]
        places[id], first, needed = (start, start + lines - 1), start + lines, needed - lines
    return places
