"""Where each frame's walls pass the layers. `order` writes that into the groups as `borders` for the later stages."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from pmviz.document.graphs import Arc, by_key, topological_order
from pmviz.document.groups import ROOT, Nesting
from pmviz.document.model import Border, Document, edge_ends


class Wall(NamedTuple):
    slot: int
    """The wall stands just before the node or dummy with this `order`."""
    group: int


def write_borders(nesting: Nesting, walls: dict[int, list[Wall]]) -> None:
    """`walls` lists each layer's walls from left to right, so a group's first wall is its left one."""
    for group in nesting.groups:
        group["borders"] = []
    for layer, row in sorted(walls.items()):
        places: dict[int, list[float]] = {}
        for slot, run in groupby(row, key=lambda wall: wall.slot):
            together = list(run)
            for i, wall in enumerate(together, 1):
                places.setdefault(wall.group, []).append(round(slot - 1 + i / (len(together) + 1), 6))
        for number, (left, right) in places.items():
            nesting.groups[number]["borders"].append(Border(layer=layer, left=left, right=right))


def find_borders(document: Document, nesting: Nesting) -> bool:
    """Tells whether the order keeps each group together.

    If the recorded borders do not fit the order, they are replaced by ones that lie tight around the members.
    """
    if not _fit(document, nesting):
        write_borders(nesting, _tight_walls(document, nesting))
    if _fit(document, nesting):
        return True
    for group in nesting.groups:
        del group["borders"]
    return False


def has_borders(document: Document, nesting: Nesting) -> bool:
    return bool(nesting) and _fit(document, nesting)


def _spans(document: Document, nesting: Nesting) -> dict[int, range]:
    layers = {group: [document.nodes[n]["layer"] for n in nodes] for group, nodes in nesting.members().items()}
    return {group: range(min(own), max(own) + 1) for group, own in layers.items()}


def _fit(document: Document, nesting: Nesting) -> bool:
    """Tells whether each layer, from the left, opens and closes the frames like brackets around their own nodes."""
    rows: dict[int, list[tuple[float, int, int]]] = {}
    for node, home in zip(document.nodes, nesting.of_node, strict=True):
        rows.setdefault(node["layer"], []).append((node["order"], 0, home))
    for group, span in _spans(document, nesting).items():
        borders = nesting.groups[group].get("borders", [])
        if [border["layer"] for border in borders] != list(span):
            return False
        for border in borders:
            rows.setdefault(border["layer"], []).extend([(border["left"], 1, group), (border["right"], -1, group)])
    left_of: list[Arc] = []
    for row in rows.values():
        inside, opened = ROOT, []
        for _, step, group in sorted(row):
            if inside != (nesting.parent[group] if step > 0 else group):
                return False
            inside = nesting.parent[group] if step < 0 else group
            opened += [group] * (step > 0)
        left_of += pairwise(opened)
    return len(topological_order(len(nesting.groups), left_of)) == len(nesting.groups)


def _tight_walls(document: Document, nesting: Nesting) -> dict[int, list[Wall]]:
    """Puts walls tight around each group. Where a group has nothing in a layer, it follows its usual left neighbour."""
    held: dict[int, dict[int, list[int]]] = {}
    for layer, order, home in _seats(document, nesting):
        for group in nesting.around(home):
            held.setdefault(layer, {}).setdefault(group, []).append(order)
    left_of = [pair for row in held.values() for pair in pairwise(sorted(row, key=lambda g: (min(row[g]), g)))]
    ranks = {group: i for i, group in enumerate(topological_order(len(nesting.groups), left_of))}
    spans = sorted(_spans(document, nesting).items(), key=lambda entry: ranks.get(entry[0], 0))
    passing = by_key((layer, group) for group, span in spans for layer in span)
    return {layer: list(_walls_in(ROOT, 0, groups, held.get(layer, {}), nesting)) for layer, groups in passing.items()}


def _walls_in(
    outer: int, slot: int, groups: Sequence[int], held: dict[int, list[int]], nesting: Nesting
) -> Iterator[Wall]:
    for group in (group for group in groups if nesting.parent[group] == outer):
        start, slot = (min(held[group]), max(held[group]) + 1) if group in held else (slot, slot)
        yield Wall(start, group)
        yield from _walls_in(group, start, groups, held, nesting)
        yield Wall(slot, group)


def _seats(document: Document, nesting: Nesting) -> Iterator[tuple[int, int, int]]:
    """Gives the layer, the order and the group of each node and dummy."""
    for node, home in zip(document.nodes, nesting.of_node, strict=True):
        yield node["layer"], node["order"], home
    for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True):
        home = nesting.common(nesting.of_node[source], nesting.of_node[target])
        yield from ((dummy["layer"], dummy["order"], home) for dummy in edge["via"])
