"""What modellers expect of a diagram, as prices: the sides at which flows meet nodes, and what should be in line.

All prices are relative to 10 for a flow's way through one cell of the grid.
"""

import math
from collections import Counter
from collections.abc import Callable

from pmviz.document.bpmn import flow_of, node_type
from pmviz.document.graphs import Arc, predecessors, successors, topological_order
from pmviz.layout.bpmn.diagram import Band, DiagramGraph, Item, ItemLink
from pmviz.layout.bpmn.lattice import BARRED, IN_ROW, NEAR, NOT_IN_COLUMN, SidePrices, Tie, WirePrices

# A flow makes a detour of up to 15 cells to avoid a crossing, and of about 3 to avoid a bend, or 5 on the main path.
CROSSING = 150
_BEND, _MAIN_BEND = 28, 50
# The prices of two flows that leave a node at one point, and that reach one at one point. Leaving together costs more
# if one flow starts with a default or conditional mark, which would seem to belong to both.
_SHARED_PORT, _SHARED_MARK = (8, 2), (35, 2)
# The price of a split and its join that are not in one row.
_OUT_OF_LINE = 35
# The price of a step straight above or below the one before it in its lane. It is about that of the bend that it saves.
_STACKED = 27
# The price of a step that could follow the one before it more closely. It only decides where a short branch stands.
_LAGGING = 5
# On a task's side of fewer pixels, one boundary event leaves no room for other flows. Two events never leave any.
_ROOM_BESIDE_AN_EVENT = 80
# An association pays this percentage of a crossing's price, since a dotted line is seldom taken for a flow.
_ASSOCIATION_WEIGHT = 40

# The price of each side: right, bottom, left and top. A flow leaves to the right and arrives from the left. A loop
# goes round above or below.
_LEAVING: dict[str, SidePrices] = {
    "task": (0, 38, 120, 40),
    "event": (0, 32, 120, 34),
    "frame": (0, 80, 200, 82),
    "gateway": (0, 2, 70, 4),
    "loop": (10, 0, 25, 2),
}
_ARRIVING: dict[str, SidePrices] = {
    "task": (110, 17, 0, 16),
    "event": (90, 12, 0, 11),
    "frame": (200, 80, 0, 80),
    "gateway": (45, 2, 0, 2),
    "loop": (25, 0, 0, 0),
}
_ON_MAIN_PATH: SidePrices = (0, 40, 0, 40)
_BETWEEN_LANES: SidePrices = (0, -15, 0, -15)
# A message leaves and arrives on the side that faces the other pool.
_FACING_DOWN: SidePrices = (45, 0, 45, 130)
_FACING_UP: SidePrices = (45, 130, 45, 0)
_AT_MESSAGE: SidePrices = (45, 0, 45, 0)
_AT_ASSOCIATION: SidePrices = (8, 0, 8, 0)
_AT_ANNOTATION: SidePrices = (30, 0, 0, 0)  # Its bracket is on the left.
# A flow leaves a part of a folded diagram at its end, runs back beneath it, and enters the next part at its start.
_OUT_OF_A_PART: SidePrices = (0, 70, 200, 70)
_INTO_A_PART: SidePrices = (200, 45, 0, 45)
# It pays this for each step of the fine lattice that it takes along a part instead, which triples the price of its way.
_THROUGH_A_PART = 12
_DOWNWARD: SidePrices = (BARRED, 0, BARRED, BARRED)
_AT_BAND: SidePrices = (BARRED, 0, BARRED, 0)
_ROUND_A_CORNER: tuple[SidePrices, SidePrices] = (0, BARRED, BARRED, BARRED), (BARRED, 10, BARRED, 0)


def wire_prices(
    diagram: DiagramGraph, tops: dict[Band, int], is_cut: Callable[[ItemLink], bool] = lambda _: False
) -> list[WirePrices]:
    """Gives the prices for each link. `tops` has each band's top row, and is empty if the bands are not stacked yet.

    A link `is_cut` if it leads from one part of a folded diagram to another.
    """
    main = {id(link.edge) for link in main_path(diagram)}
    ways_on = Counter(step.source for step in diagram.steps())
    found = []
    for link in diagram.links:
        source, target = diagram.items[link.source], diagram.items[link.target]
        if link.is_sequence:
            if is_cut(link) and not link.is_reversed:
                prices = _to_the_next_part(target, splits=ways_on[link.source] > 1 and _kind(source) == "gateway")
            else:
                prices = _of_sequence_flow(source, target, link.is_reversed, is_main=id(link.edge) in main)
            if flow_of(link.edge).get("default") or flow_of(link.edge).get("conditional"):
                prices = prices._replace(share=_SHARED_MARK)
        elif link.is_message:
            heights = [tops[item.band] for item in (source, target) if item.band in tops]
            prices = WirePrices(_facing(*heights), _BEND, 100, share=(40, 40), in_pool=1)
        else:
            leaving, arriving = (
                _AT_ANNOTATION if _kind(end) == "annotation" else _AT_ASSOCIATION for end in (source, target)
            )
            prices = WirePrices((leaving, arriving), _BEND // 2, _ASSOCIATION_WEIGHT, share=(20, 20))
        found.append(prices._replace(sides=_possible_sides(diagram, link, prices.sides)))
    return found


def _kind(item: Item) -> str:
    return item.node.get("kind", "task")


def _of_sequence_flow(source: Item, target: Item, is_loop: bool, *, is_main: bool) -> WirePrices:
    first, second = (
        "loop" if is_loop else kind if kind in _LEAVING else "task" for kind in map(_kind, (source, target))
    )
    leaving, arriving = _LEAVING[first], _ARRIVING[second]
    if source.band is not target.band:
        return WirePrices((_sum(leaving, _BETWEEN_LANES), _sum(arriving, _BETWEEN_LANES)), _BEND, 100, _SHARED_PORT)
    if is_main:
        return WirePrices((_sum(leaving, _ON_MAIN_PATH), _sum(arriving, _ON_MAIN_PATH)), _MAIN_BEND, 100, _SHARED_PORT)
    return WirePrices((leaving, arriving), _BEND, 100, _SHARED_PORT)


def _to_the_next_part(target: Item, *, splits: bool) -> WirePrices:
    leaving = _LEAVING["gateway"] if splits else _OUT_OF_A_PART
    arriving = _ARRIVING["gateway"] if _kind(target) == "gateway" else _INTO_A_PART
    return WirePrices((leaving, arriving), _BEND, 100, _SHARED_PORT, in_pool=_THROUGH_A_PART)


def _facing(source: int = 0, target: int = 0) -> tuple[SidePrices, SidePrices]:
    if source == target:
        return _AT_MESSAGE, _AT_MESSAGE
    return (_FACING_DOWN, _FACING_UP) if source < target else (_FACING_UP, _FACING_DOWN)


def _possible_sides(
    diagram: DiagramGraph, link: ItemLink, sides: tuple[SidePrices, SidePrices]
) -> tuple[SidePrices, SidePrices]:
    leaving, arriving = _ROUND_A_CORNER if link.source == link.target else sides
    leaving = _beside_events(diagram.items[link.source], leaving)
    arriving = _beside_events(diagram.items[link.target], arriving)
    leaving = _DOWNWARD if diagram.leaves_event(link) else _AT_BAND if diagram.items[link.source].is_band else leaving
    arriving = _DOWNWARD if diagram.enters_event(link) else _AT_BAND if diagram.items[link.target].is_band else arriving
    if link.source == link.target and leaving == _DOWNWARD != arriving:
        return leaving, (10, BARRED, 0, 10)
    return leaving, arriving


def _beside_events(item: Item, sides: SidePrices) -> SidePrices:
    is_small = min(item.node.get("width", math.inf), item.node.get("height", math.inf)) < _ROOM_BESIDE_AN_EVENT
    is_full = item.is_solid and len(item.events) >= (1 if is_small else 2)
    return (sides[0], BARRED, sides[2], sides[3]) if is_full else sides


def _sum(one: SidePrices, other: SidePrices) -> SidePrices:
    right, bottom, left, top = (max(a + b, 0) for a, b in zip(one, other, strict=True))
    return right, bottom, left, top


def _onward(diagram: DiagramGraph) -> list[ItemLink]:
    """Gives the steps of the usual course, without loops and exceptions."""
    return [step for step in diagram.steps() if not step.is_reversed and not diagram.leaves_event(step)]


def main_path(diagram: DiagramGraph) -> list[ItemLink]:
    """Gives the way from each start to an end that most cases take, or without counts the one with most steps."""
    steps = _onward(diagram)
    leaving: list[list[ItemLink]] = [[] for _ in diagram.items]
    for step in steps:
        leaving[step.source].append(step)
    ahead = [0] * len(diagram.items)
    for i in reversed(topological_order(len(ahead), [(step.source, step.target) for step in steps])):
        node = diagram.items[i].node
        is_failure = node_type(node) == "endEvent" and {"error", "cancel"} & {*node["bpmn"].get("triggers", ())}
        ahead[i] = max((1 + ahead[step.target] for step in leaving[i]), default=-len(ahead) if is_failure else 0)

    entered = {step.target for step in steps} | {step.target for step in diagram.steps() if diagram.leaves_event(step)}
    path, passed = [], set()
    for i in sorted(set(range(len(ahead))) - entered, key=lambda i: (-ahead[i], i)):
        found = []
        while leaving[i] and i not in passed:
            passed.add(i)
            found.append(max(leaving[i], key=lambda step: (step.edge.get("frequency", 0), ahead[step.target])))
            i = found[-1].target
        # A second way in joins the main path from the side.
        path += found[:-1] if i in passed else found
        passed.add(i)
    return path


def ties(diagram: DiagramGraph) -> list[Tie]:
    stacked = [
        Tie(step.source, step.target, NOT_IN_COLUMN, _STACKED)
        for step in _onward(diagram)
        if _kind(target := diagram.items[step.target]) != "event" and target.band is diagram.items[step.source].band
    ]
    arriving = Counter(step.target for step in _onward(diagram))
    near = [Tie(step.source, step.target, NEAR, _LAGGING) for step in _onward(diagram) if arriving[step.target] == 1]
    return stacked + near + _splits_and_joins(diagram)


def _splits_and_joins(diagram: DiagramGraph) -> list[Tie]:
    """Ties each split to the join that all its branches, and no others, lead to."""
    count = len(diagram.items)
    arcs = sorted({(step.source, step.target) for step in _onward(diagram)})
    split_of, join_of = _dominators(count, arcs), _dominators(count, [(head, tail) for tail, head in arcs])
    following = successors(count, arcs)
    return [
        Tie(split, join, IN_ROW, _OUT_OF_LINE)
        for split, join in join_of.items()
        if len(following[split]) > 1
        and split_of.get(join) == split
        and diagram.items[split].band is diagram.items[join].band
    ]


def _dominators(count: int, arcs: list[Arc]) -> dict[int, int]:
    """Gives each node's immediate dominator in a graph without cycles: the nearest node on all the ways to it."""
    before = predecessors(count, arcs)
    root = count
    dominator, depth = {root: root}, {root: 0}
    for node in topological_order(count, arcs):
        common, *others = before[node] or [root]
        for other in others:
            while common != other:
                common, other = (
                    (dominator[common], other) if depth[common] > depth[other] else (common, dominator[other])
                )
        dominator[node], depth[node] = common, depth[common] + 1
    return {node: above for node, above in dominator.items() if above != root}
