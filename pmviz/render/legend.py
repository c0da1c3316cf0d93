"""The key under a net: its object types, and the signs that it uses."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pmviz.document.geometry import XY, Box, box_of_boxes
from pmviz.document.model import Document, Node
from pmviz.document.sizes import DOUBLE_STROKE, PLAIN_STROKE
from pmviz.document.text import printable, shortened, text_width
from pmviz.render.arrows import Arrow
from pmviz.render.edges import draw_arrow
from pmviz.render.markup import coordinates, element, layer, number
from pmviz.render.nodes import draw_mark
from pmviz.render.style import Style

_FONT, _ROW, _ENTRY_GAP, _TEXT_GAP, _GAP_ABOVE = 12.0, 24.0, 20.0, 6.0, 22.0
_PLACE, _LINE = 15.0, 30.0
_LEAST_WIDTH, _LONGEST_NAME = 320.0, 280.0
_USUAL_SIDE, _MOST_ZOOM = 1400.0, 3.0


class _Entry(NamedTuple):
    text: str
    sample_width: float
    draw_sample: Callable[[XY], str]
    object_type: str | None = None

    @property
    def width(self) -> float:
        return self.sample_width + _TEXT_GAP + text_width(self.text, _FONT)


def draw_legend(document: Document, style: Style, drawing: Box) -> tuple[str, Box]:
    """The legend, centred under the drawing, and the box that holds them both."""
    left, top, right, bottom = drawing
    # A large drawing is seen scaled down, so its legend is scaled up.
    zoom = round(min(max(max(right - left, bottom - top) / _USUAL_SIDE, 1.0), _MOST_ZOOM), 1)
    room = max((right - left) / zoom, _LEAST_WIDTH)
    rows = _rows(_type_entries(style), room) + _rows(_sign_entries(document, style), room)
    if not rows:
        return "", drawing
    drawn = []
    for i, row in enumerate(rows):
        x = -_row_width(row) / 2
        for entry in row:
            drawn.append(_draw_entry(entry, x, (i + 0.5) * _ROW, style))
            x += entry.width + _ENTRY_GAP
    middle, start = (left + right) / 2, bottom + _GAP_ABOVE * zoom
    half_width = zoom * max(map(_row_width, rows)) / 2
    box = middle - half_width, start, middle + half_width, start + zoom * _ROW * len(rows)
    transform = f"translate({coordinates([(middle, start)])}) scale({number(zoom)})"
    return layer("legend", drawn, transform=transform), box_of_boxes([drawing, box])


def _draw_entry(entry: _Entry, x: float, y: float, style: Style) -> str:
    at = x + entry.sample_width + _TEXT_GAP, y
    ink = style.theme.soft_ink if entry.object_type is None else style.theme.ink
    text = style.lettering.write([entry.text], at, _FONT, _FONT, ink, anchor="start")
    sample = entry.draw_sample((x + entry.sample_width / 2, y))
    return element("g", sample + text, class_="legend-entry", data_object_type=entry.object_type)


def _type_entries(style: Style) -> list[_Entry]:
    return [
        _Entry(
            shortened(" ".join(printable(name).split()), _LONGEST_NAME, _FONT),
            _LINE + _PLACE,
            partial(_type_sample, name, style),
            name,
        )
        for name in style.type_pens
    ]


def _sign_entries(document: Document, style: Style) -> list[_Entry]:
    def mark(text: str, sample: Node, width: float = _PLACE) -> _Entry:
        return _Entry(text, width, partial(_mark_sample, sample, style))

    places = [node for node in document.nodes if node.get("kind") == "place"]
    entries = []
    if any(place.get("initial") and not place.get("tokens") for place in places):
        entries.append(mark("initial place", _place() | {"initial": True}))
    if marked := [place for place in places if place.get("tokens")]:
        entries.append(mark("token", _place() | {"tokens": 1, "initial": marked[0].get("initial", False)}))
    if any(place.get("final") for place in places):
        entries.append(mark("final place", _place() | {"final": True}))
    if any(node.get("kind") == "silent" for node in document.nodes):
        entries.append(mark("silent transition", {"id": "", "kind": "silent", "width": 20, "height": 9}, 20))
    if any(edge.get("variable") for edge in document.edges):
        entries.append(_Entry("variable arc", _LINE, partial(_line_sample, None, _LINE, True, style)))
    return entries


def _place() -> Node:
    return {"id": "", "kind": "place", "shape": "circle", "width": _PLACE, "height": _PLACE}


def _mark_sample(node: Node, style: Style, centre: XY) -> str:
    return draw_mark(node | {"x": centre[0], "y": centre[1]}, style)


def _line_sample(object_type: str | None, length: float, double: bool, style: Style, centre: XY) -> str:
    x, y = centre
    line = Arrow(f"M{coordinates([(x - length / 2, y)])}h{number(length)}", [])
    return draw_arrow(line, style.pen(object_type), DOUBLE_STROKE if double else 1.5 * PLAIN_STROKE, double, style)


def _type_sample(name: str, style: Style, centre: XY) -> str:
    x, y = centre
    line = _line_sample(name, _LINE, False, style, (x - _PLACE / 2, y))
    return line + _mark_sample(_place() | {"object_type": name}, style, (x + _LINE / 2, y))


def _rows(entries: list[_Entry], room: float) -> list[list[_Entry]]:
    rows: list[list[_Entry]] = []
    for entry in entries:
        if rows and _row_width([*rows[-1], entry]) <= room:
            rows[-1].append(entry)
        else:
            rows.append([entry])
    return rows


def _row_width(row: list[_Entry]) -> float:
    return sum(entry.width for entry in row) + _ENTRY_GAP * (len(row) - 1)
