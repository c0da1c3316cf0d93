"""Pools, lanes, open subprocesses, and the titles of a file's diagrams."""

import math
from collections.abc import Sequence

from pmviz.document.bpmn import element_of
from pmviz.document.model import Group, Node
from pmviz.geometry.bpmn_sizes import DIAGRAM_TITLE, NAME_BAND, SUBPROCESS_TITLE, TASK_FONT
from pmviz.geometry.frames import frame_box
from pmviz.geometry.placed_text import LINE_PITCH, TextRoom, place_text
from pmviz.geometry.shapes import XY, Box, coordinates, grown, node_box
from pmviz.render.bpmn import signs
from pmviz.render.bpmn.symbols import THIN, SymbolPaint, draw_activity_outline, draw_markers
from pmviz.render.markup import element, rectangle
from pmviz.render.style import Style
from pmviz.render.text.wording import one_line
from pmviz.text.widths import shortened

_FONTS = TASK_FONT, 11.0, 10.0, 9.0, 8.0  # px. A name takes the largest at which it fits.
_DIAGRAM_FONT = 18.0  # px
_LANE_LINE = 1.0  # px wide
_INSET = 8.0  # px from the side of an open subprocess to its title


def draw_pool(group: Group, node: Node, paint: SymbolPaint, style: Style, *, is_empty: bool) -> str:
    """An empty pool is what BPMN calls a black box, and has its name in the middle."""
    box, upright = frame_box(group), _is_upright(group)
    band = box if is_empty else _band(box, upright)
    drawn = rectangle(box, fill="none", stroke=paint.stroke, stroke_width=THIN)
    drawn += rectangle(band, fill=paint.fill, stroke=paint.stroke, stroke_width=THIN)
    drawn += _draw_name(group, band, paint.ink, style, turned=upright == is_empty)
    if not {"parallel", "collection"}.isdisjoint(element_of(node).get("markers", ())):
        drawn += signs.draw_sign(signs.MARKERS["parallel"], (group["x"], box[3] - 9), 1, paint.ink, paint.fill)
    return drawn


def draw_lane(group: Group, around: Sequence[Group], paint: SymbolPaint, style: Style) -> str:
    """As the specification asks, no line sets a lane's name apart. `around` has its pool and lanes, outermost first."""
    upright = _is_upright(group)
    side, free = int(upright), -math.inf
    # Some tools let a lane start at its pool's edge, where its name would lie on the pool's.
    for outer in around:
        is_covered = frame_box(outer)[side] < free - NAME_BAND / 2
        free = (free if is_covered else frame_box(outer)[side]) + NAME_BAND
    left, top, right, bottom = box = frame_box(group)
    if box[side] < free - NAME_BAND / 2:
        box = (left, min(free, bottom), right, bottom) if upright else (min(free, right), top, right, bottom)
    outline = rectangle(box, fill="none", stroke=paint.stroke, stroke_width=_LANE_LINE)
    if "fill" in group.get("bpmn", ()):
        outline += rectangle(grown(_band(box, upright), -THIN / 2), fill=paint.fill)
    return outline + _draw_name(group, _band(box, upright), paint.ink, style, turned=not upright)


def draw_open_subprocess(node: Node, name: str, attached: Sequence[Node], paint: SymbolPaint, style: Style) -> str:
    left, top, _, _ = node_box(node)
    width, name = node["width"] - 2 * _INSET, one_line(name)
    size = next((size for size in _FONTS if shortened(name, width, size) == name), _FONTS[-1])
    at = left + _INSET, top + SUBPROCESS_TITLE / 2 + 2
    title = style.lettering.write([shortened(name, width, size)], at, size, 0, style.theme.ink, "start")
    outline = draw_activity_outline(node, paint._replace(fill="none"))
    on_paper = SymbolPaint(style.theme.background, paint.stroke, style.theme.ink)
    return outline + title + draw_markers(node, attached, on_paper)


def draw_diagram_title(group: Group, style: Style) -> str:
    left, top, right, _ = frame_box(group)
    title = shortened(one_line(group.get("label", "")), right - left, _DIAGRAM_FONT)
    at = left, top + DIAGRAM_TITLE / 2 - 4
    return style.lettering.write([title], at, _DIAGRAM_FONT, 0, style.theme.ink, "start")


def _is_upright(group: Group) -> bool:
    return "bpmn" in group and group["bpmn"].get("vertical", False)


def _band(box: Box, upright: bool) -> Box:
    left, top, right, bottom = box
    if upright:
        return left, top, right, min(top + NAME_BAND, bottom)
    return left, top, min(left + NAME_BAND, right), bottom


def _draw_name(group: Group, box: Box, ink: str, style: Style, *, turned: bool) -> str:
    """A turned name reads from the bottom up."""
    left, top, right, bottom = box
    size: XY = (bottom - top, right - left) if turned else (right - left, bottom - top)
    # The text's margins may lie outside the band, so that two lines fit in it.
    text = place_text(group.get("label", ""), "", TextRoom(size[0], size[1] + 3, 3.0, (0, 0), 0), _FONTS)
    centre = (left + right) / 2, (top + bottom) / 2
    written = style.lettering.write(text.lines, centre, text.size, LINE_PITCH * text.size, ink)
    return element("g", written, transform=f"rotate(-90 {coordinates([centre])})") if turned and written else written
