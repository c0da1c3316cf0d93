"""Ways for the flows between nodes that an author or another program has placed."""

from bisect import bisect_left

from pmviz.document.model import Direction
from pmviz.geometry.frames import frame_box, is_placed
from pmviz.geometry.shapes import XY, Box, grown, nearest_in, node_box
from pmviz.layout.bpmn import conventions
from pmviz.layout.bpmn.diagram import NONE, DiagramGraph, Item, Span
from pmviz.layout.bpmn.grid import check_cells
from pmviz.layout.bpmn.lattice import ANYWHERE, BARRED, Lattice, LatticeBlock, SidePrices, Wire, WirePrices
from pmviz.layout.bpmn.tracks import PORT_PITCH, PRICES, scaled, wire_lines
from pmviz.layout.common.axes import FlowAxes

# Pixels around a node that flows keep clear of, and between the tracks that lie in the free room.
_CLEARANCE, _TRACK = 6, 16
_TRACKS_BESIDE_A_NODE = 2
# The lattice is held to the size of that of `tracks`, which has this many lines for a row or a column.
_LINES_OF_A_CELL = 7
# One unit of the lattice's prices is this many pixels, so that a cell of about 130 pixels costs 40 as in `tracks`.
_PIXELS = 3
_FORBIDDING = PRICES.overlap


def lines_between_given_places(diagram: DiagramGraph, direction: Direction) -> dict[int, list[XY]]:
    """Gives the line of each edge that has found a way, by the Python `id` of the edge. Frames are no obstacles."""
    axes = FlowAxes(direction)
    items = [*diagram.items, *(Item(event, parent=item.parent) for item in diagram.items for event in item.events)]
    block_of = diagram.index | {items[i].node["id"]: i for i in range(len(diagram.items), len(items))}
    boxes = [_turned(axes, _box(item)) for item in items]
    is_solid = [item.is_solid and item.node.get("kind") != "region" for item in items]
    xs, ys = (_lines([box[axis::2] for box in boxes], is_solid) for axis in (0, 1))
    check_cells(len(xs) // _LINES_OF_A_CELL, len(ys) // _LINES_OF_A_CELL)

    blocks = []
    for item, box, solid in zip(items, boxes, is_solid, strict=True):
        left, top, right, bottom = grown(box, _CLEARANCE if solid else 0)
        span = Span(_line(xs, left), _line(ys, top), _line(xs, right), _line(ys, bottom))
        centre = _line(xs, (left + right) / 2), _line(ys, (top + bottom) / 2)
        has_sides = item.node.get("shape") == "box" and min(right - left, bottom - top) > 3 * PORT_PITCH
        spread = int(has_sides) if solid else ANYWHERE
        # An author's frame need not hold all its members, so frames are no obstacles here.
        blocks.append(
            LatticeBlock("solid" if solid else "band", span, centre, (spread, spread), NONE, _FORBIDDING, 40 * solid)
        )

    links, bundles, wires = [], diagram.bundles(), []
    for i, (link, prices) in enumerate(zip(diagram.links, conventions.wire_prices(diagram, {}), strict=True)):
        if not link.ends_on_flow:
            ends = block_of[link.edge["source"]], block_of[link.edge["target"]]
            links.append(link)
            wires.append(Wire(ends, bundles[i], scaled(_unbarred(prices)), (0, len(ys) - 1)))
    outlines = [_turned(axes, frame_box(group)) for group in diagram.groups if is_placed(group)]
    borders = {
        y for y, at in enumerate(ys) if any(abs(at - side) < _CLEARANCE for box in outlines for side in box[1::2])
    }
    borders -= {block.centre[1] for block in blocks if block.shape == "solid"}
    columns, rows = ([round(at / _PIXELS) for at in lines] for lines in (xs, ys))
    found = {}
    lines = wire_lines(Lattice(columns, rows, frozenset(borders), frozenset(), blocks, wires, PRICES))
    for link, wire, line in zip(links, wires, lines, strict=True):
        if points := [(xs[x], ys[y]) for x, y in line]:
            points[0] = nearest_in(boxes[wire.ends[0]], points[0])
            points[-1] = nearest_in(boxes[wire.ends[1]], points[-1])
            found[id(link.edge)] = [(x, y) for x, y in axes.to_page([(y, x) for x, y in points])]
    return found


def _box(item: Item) -> Box:
    if "x" in item.node:
        return node_box(item.node)
    return frame_box(item.group) if item.group and is_placed(item.group) else (0, 0, 0, 0)


def _turned(axes: FlowAxes, box: Box) -> Box:
    """Converts a box on the page to the lattice's axes, in which the flow runs from left to right."""
    top, left, bottom, right = axes.box_from_page(box)
    return left, top, right, bottom


def _lines(extents: list[tuple[float, ...]], is_solid: list[bool]) -> list[float]:
    """Gives the lattice's lines on one axis: through each node's centre, along its sides, and as tracks between."""
    needed, wanted = set(), set()
    for (low, high), solid in zip(extents, is_solid, strict=True):
        clearance, middle = _CLEARANCE if solid else 0, (low + high) / 2
        needed |= {round(at, 2) for at in (low - clearance, middle, high + clearance)}
        for distance in range(_TRACK, _TRACK * _TRACKS_BESIDE_A_NODE + 1, _TRACK):
            wanted |= {low - clearance - distance, high + clearance + distance}
        wanted |= {middle - PORT_PITCH, middle + PORT_PITCH}
    lines = sorted(needed)
    for at in sorted(wanted):
        place = bisect_left(lines, at)
        if all(abs(at - near) >= _TRACK / 2 for near in lines[max(place - 1, 0) : place + 1]):
            lines.insert(place, round(at, 2))
    return lines


def _line(lines: list[float], at: float) -> int:
    return bisect_left(lines, round(at, 2))


def _unbarred(prices: WirePrices) -> WirePrices:
    """Opens the barred sides at a price, since an author may put a boundary event on any side and a pool upright."""

    def opened(sides: SidePrices) -> SidePrices:
        right, bottom, left, top = (conventions.CROSSING if price == BARRED else price for price in sides)
        return right, bottom, left, top

    is_loop = prices.sides[0][1:] == (BARRED,) * 3
    return prices if is_loop else prices._replace(sides=(opened(prices.sides[0]), opened(prices.sides[1])))
