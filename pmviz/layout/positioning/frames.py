"""Frames in the positioning: room for each title, and how far a frame reaches along the flow."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pmviz.geometry.frames import FRAME_PADDING, TITLE_INSET, set_frame, title_size, title_strip
from pmviz.geometry.shapes import XY, box_of_points
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.frames import Rule, title_passages
from pmviz.layout.common.layered import Layered
from pmviz.layout.common.room import Extents, Room

# Pixels from the middle of a node to its outermost port, for each edge beyond the first.
_HALF_PITCH = 6.0


def title_rules(graph: Layered, extents: Extents, room: Room) -> Iterator[Rule]:
    """A frame is as wide as its title, and the edges that come in from above pass on the right of that."""
    for sides in graph.frames if not room.axes.sideways else ():
        yield sides.left[0], sides.right[0], title_size(room.nesting.groups[sides.group])[0] + 2 * TITLE_INSET
    for sides, vertex, edges, clear_of in title_passages(graph, room.nesting, room.axes):
        ports = min(_HALF_PITCH * (edges - 1), extents.left[vertex]) if vertex < len(graph.nodes) else 0
        yield sides.left[0], vertex, clear_of + ports + 1


class Reaches(NamedTuple):
    """How many pixels frames reach from the middle of a row, as pairs: against the flow, and with it."""

    of_frames: dict[int, XY]
    """For each group, the reach from its first row and that from its last."""
    of_rows: dict[int, XY]
    """For each row in which frames or titles end, their furthest reach either way."""


def frame_reaches(graph: Layered, extents: Extents, room: Room) -> Reaches:
    reaches, axes = Reaches({}, {}), room.axes
    row_of, place = (graph.row_numbers(), graph.places()) if graph.frames else ([], [])
    # A wall's reach stands for that of its frame when the frame around it is measured.
    before, after = extents.half_length.copy(), extents.half_length.copy()
    for group, left, right in reversed(graph.frames):
        paddings, title_end = [FRAME_PADDING, FRAME_PADDING], int(axes.backward)
        if not axes.sideways:
            paddings[title_end] = title_strip(room.nesting.groups[group])
        own, rows = [], [row_of[left[0]], row_of[left[-1]]]
        for end, padding, row, taken in zip((0, -1), paddings, rows, (before, after), strict=True):
            own.append(padding + max(taken[v] for v in graph.rows[row][place[left[end]] : place[right[end]]]))
        # A title along a wall has to end within its row, since edges cross the wall between rows.
        rest = title_size(room.nesting.groups[group])[0] + 2 * TITLE_INSET - own[title_end] if axes.sideways else 0
        if len(left) == 1 and (short := rest - own[1 - title_end]) > 0:
            own, rest = [reach + short / 2 for reach in own], 0
        before[left[0]], after[left[-1]] = own
        reaches.of_frames[group] = own[0], own[1]
        _widen(reaches.of_rows, rows[0], own[0], 0 if axes.backward else rest)
        _widen(reaches.of_rows, rows[1], rest if axes.backward else 0, own[1])
    return reaches


def _widen(rows: dict[int, XY], row: int, before: float, after: float) -> None:
    known = rows.get(row, (0.0, 0.0))
    rows[row] = max(known[0], before), max(known[1], after)


def write_frames(graph: Layered, reaches: Reaches, centres: Sequence[XY], room: Room, axes: FlowAxes) -> None:
    for group, left, right in graph.frames:
        (x0, y0), (x1, y1), (before, after) = centres[left[0]], centres[right[-1]], reaches.of_frames[group]
        corners = axes.to_page([(x0, y0 - before), (x1, y1 + after)])
        set_frame(room.nesting.groups[group], box_of_points((x, y) for x, y in corners))
