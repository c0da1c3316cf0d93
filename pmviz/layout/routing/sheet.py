"""What a method of `route` is given, and what it must deliver."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from types import MappingProxyType
from typing import Literal, NamedTuple

from pmviz.document.graphs import Arc
from pmviz.document.model import Document
from pmviz.geometry.frames import frame_box, is_placed, title_box
from pmviz.geometry.shapes import XY
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.borders import has_borders
from pmviz.layout.common.frames import title_passages
from pmviz.layout.common.layered import Layered, Subgraph, components, joined, read_layered
from pmviz.layout.common.room import Extents, Gaps, Room
from pmviz.layout.routing.outline import Outline

# Pixels by which neighbours may seem to overlap, since coordinates are written in hundredths.
_ROUNDING = 0.03


class RoutingSheet(NamedTuple):
    """Components whose layers lie at the same heights, with all that routing needs of them in the flow axes."""

    graph: Layered
    extents: Extents
    gaps: Gaps
    x: list[float]
    y: list[float]
    tops: list[float]
    bottoms: list[float]
    outlines: list[Outline]
    strokes: list[float]
    labels: list[float]
    """For each chain, the width of its line and that of its label."""
    merging: list[bool]
    """For each chain, whether it may share a line with others at its ends."""
    curvature: float = 1.0
    """The share of the widest curve that a bend may take."""
    beside_titles: Mapping[tuple[int, int], float] = MappingProxyType({})
    """The least x of the edges that must pass a frame's title, by their vertex and its side: -1 for the top."""


class RouteLine(NamedTuple):
    type: Literal["polyline", "bezier"]
    points: list[XY]


Method = Callable[[RoutingSheet], list[RouteLine]]
"""A method gives each chain's line from the top down.

A line starts and ends on the outlines, and meets no other node.
"""


def read_sheets(
    document: Document, ends: Sequence[Arc], axes: FlowAxes, room: Room, gaps: Gaps, fixed_layers: Sequence[int] = ()
) -> list[RoutingSheet] | None:
    """Gives None if the coordinates do not follow the layers and their order, as another program's may not."""
    sheets = []
    for part in _shelves(document, ends, axes, room):
        graph, items = read_layered(document, ends, part)
        extents = room.extents(graph, items)
        for layer in fixed_layers:
            if not 0 <= layer - graph.first_layer < len(graph.rows):
                continue
            for vertex in graph.rows[layer - graph.first_layer]:
                extents.solid[vertex] = True
                extents.left[vertex] = extents.right[vertex] = 0
        x, y = map(list, zip(*(axes.from_page(item.get("x", 0), item.get("y", 0)) for item in items), strict=True))
        rows = (
            [[vertex for vertex in row if "x" in items[vertex]] for row in graph.rows] if graph.frames else graph.rows
        )
        sheet = RoutingSheet(
            graph,
            extents,
            gaps,
            x,
            y,
            [min((y[v] - extents.half_length[v] for v in row), default=math.inf) for row in rows],
            [max((y[v] + extents.half_length[v] for v in row), default=-math.inf) for row in rows],
            [Outline(document.nodes[node], axes) for node in graph.nodes],
            [room.strokes[edge] for edge in graph.edges],
            [room.labels[edge][0] for edge in graph.edges],
            [room.merging[edge] for edge in graph.edges],
        )
        sheet = _with_frames(sheet, room) if graph.frames else sheet
        if not _is_layered(sheet):
            return None
        sheets.append(sheet)
    return sheets


def _with_frames(sheet: RoutingSheet, room: Room) -> RoutingSheet:
    """Puts the walls on the frames' sides, and thickens the layers to hold the frames' ends and titles.

    No edge goes sideways within a layer, so none then runs along a frame's end or through its title.
    """
    graph, axes, row_of = sheet.graph, room.axes, sheet.graph.row_numbers()
    for number, left, right in graph.frames:
        group = room.nesting.groups[number]
        x0, y0, x1, y1 = axes.box_from_page(frame_box(group))
        for a, b in zip(left, right, strict=True):
            sheet.x[a], sheet.x[b] = x0, x1
        _, title_start, _, title_end = axes.box_from_page(title_box(group))
        first, last = row_of[left[0]], row_of[left[-1]]
        of_title = last if axes.backward else first
        for row, level in ((first, y0), (last, y1), (of_title, title_start), (of_title, title_end)):
            sheet.tops[row], sheet.bottoms[row] = min(sheet.tops[row], level), max(sheet.bottoms[row], level)
    floors: dict[tuple[int, int], float] = {}
    for sides, vertex, _, clear_of in title_passages(graph, room.nesting, axes):
        key = vertex, 1 if axes.backward else -1
        floors[key] = max(floors.get(key, -math.inf), sheet.x[sides.left[0]] + clear_of)
    return sheet._replace(beside_titles=floors)


def _shelves(document: Document, ends: Sequence[Arc], axes: FlowAxes, room: Room) -> list[Subgraph]:
    """Gives the components, joined where they overlap along the flow."""
    along = [axes.from_page(node["x"], node["y"])[1] for node in document.nodes]
    has_frames = has_borders(document, room.nesting) and all(map(is_placed, room.nesting.groups[1:]))
    spans = [
        (
            min(along[node] - room.nodes[node][1] / 2 for node in part.nodes),
            max(along[node] + room.nodes[node][1] / 2 for node in part.nodes),
            part,
        )
        for part in components(len(along), ends, room.nesting if has_frames else None)
    ]
    shelves: list[list[Subgraph]] = []
    reached = -math.inf
    for start, end, part in sorted(spans, key=lambda span: (*span[:2], span[2].nodes)):
        if start > reached:
            shelves.append([])
        shelves[-1].append(part)
        reached = max(reached, end)
    return [joined(parts) for parts in shelves]


def _is_layered(sheet: RoutingSheet) -> bool:
    filled = [i for i, row in enumerate(sheet.graph.rows) if row]
    x, (left, right, _, _) = sheet.x, sheet.extents
    ends = _trunk_ends(sheet)

    def share_a_trunk(a: int, b: int) -> bool:
        return x[a] == x[b] and not ends.get(a, set()).isdisjoint(ends.get(b, ()))

    return all(sheet.bottoms[upper] < sheet.tops[lower] for upper, lower in pairwise(filled)) and all(
        x[a] + right[a] <= x[b] - left[b] + _ROUNDING or share_a_trunk(a, b)
        for row in sheet.graph.rows
        for a, b in pairwise(row)
    )


def _trunk_ends(sheet: RoutingSheet) -> dict[int, set[int]]:
    """Gives the two nodes of the edge of each dummy that may share its spot."""
    chains = (chain for chain, merges in zip(sheet.graph.chains, sheet.merging, strict=True) if merges)
    return {dummy: {chain[0], chain[-1]} for chain in chains for dummy in chain[1:-1]}
