"""The sizes of BPMN's shapes and labels, which layout, rendering and export share."""

import math

from pmviz.document.bpmn import has_icon, markers_of, name_of, node_type
from pmviz.document.kinds import NodeKind
from pmviz.document.model import Edge, Node
from pmviz.geometry.placed_text import LINE_PITCH, PlacedText, TextRoom, fits_whole, place_text
from pmviz.geometry.shapes import XY, Box, node_box
from pmviz.text.figures import count_text
from pmviz.text.widths import room_for, text_width, widest_word, wrap_evenly, wrap_indented

# All sizes are in pixels, as the common modelling tools have them. A `_LINE` is the distance between lines of text.
TASK_FONT, TASK_LINE = 12.0, 14.4
LABEL_FONT, LABEL_LINE = 11.0, 13.2
LABEL_WIDTH = 90.0
NAME_BAND = 30.0
"""The width of the strip of a pool or lane that holds its name."""
SUBPROCESS_TITLE = 20.0
DIAGRAM_TITLE = 36.0
ICON_ROOM = 25.0, 22.0
MARKER_ROOM = 19.0
TRANSACTION_INSET = 3.0
"""The distance between the two outlines of a transaction."""
ANNOTATION_INSET = 6.0
"""The distance from an annotation's bracket to its text."""

_TASK_PADDING, _ANNOTATION_MARGIN = 4.0, 2.0
_TASK_FONTS, _ANNOTATION_FONTS = (TASK_FONT, 11.0, 10.0, 9.0, 8.0), (TASK_FONT, 11.0, 10.0)
_WIDE_DURATION = "999 min"
_SIZE_STEP = 10  # px, the grid of the modelling tools
_TALLEST_TASK, _WIDEST_ANNOTATION = 200, 300  # px. A task of that size holds some 800 letters.

_USUAL_SIZES: dict[NodeKind, XY] = {
    "task": (100, 80),
    "event": (36, 36),
    "gateway": (50, 50),
    "data": (36, 50),
    "annotation": (100, 30),
    "region": (300, 200),
    "frame": (350, 200),
}
_STORE_SIZE = 50, 50


def usual_size(node: Node) -> XY:
    """The size of a node that is given none. A task or an annotation grows until its text fits with no word broken."""
    if node_type(node) == "dataStoreReference":
        return _STORE_SIZE
    kind = node.get("kind", "task")
    if kind == "annotation":
        return _annotation_size(name_of(node))
    if kind != "task" and kind in _USUAL_SIZES:
        return _USUAL_SIZES[kind]
    (width, height), name = _USUAL_SIZES["task"], name_of(node)
    width = max(width, _rounded_up(widest_word(name, TASK_FONT) + 2 * _TASK_PADDING))
    while (
        not fits_whole(name, frequency_text(node), _task_room(node, width, height), TASK_FONT)
        and height < _TALLEST_TASK
    ):
        # A task grows in width first, which keeps the rows of a diagram level.
        width, height = (width + _SIZE_STEP, height) if width < 2 * height else (width, height + _SIZE_STEP)
    return width, height


def task_text(node: Node, covered: float = 0.0, figure: str | None = None) -> PlacedText:
    """A task's name, and under it its count or a measure's `figure`, clear of the icon and the markers.

    The text also keeps clear of `covered` pixels at the lower edge, unless it would have to shrink for that.
    """
    room, figure = _task_room(node, node["width"], node["height"]), frequency_text(node) if figure is None else figure
    text = place_text(name_of(node), figure, room, _TASK_FONTS)
    if covered > room.foot:
        higher = place_text(name_of(node), figure, room._replace(foot=covered), _TASK_FONTS)
        return higher if higher.is_whole and higher.size == text.size else text
    return text


def annotation_text(node: Node) -> tuple[list[str], float]:
    """An annotation's lines and their font size. They may exceed its height, since no outline closes it."""
    name, width = name_of(node), max(node["width"] - ANNOTATION_INSET - _ANNOTATION_MARGIN, TASK_FONT)
    for size in _ANNOTATION_FONTS:
        lines = wrap_indented(name, room_for(name, width, size), size)
        if LINE_PITCH * size * len(lines) <= node["height"] + _ANNOTATION_MARGIN and widest_word(name, size) <= width:
            break
    return lines, size


def annotation_box(node: Node) -> Box:
    """An annotation's box, extended to the right and downward as far as its text reaches."""
    (left, top, right, bottom), (lines, size) = node_box(node), annotation_text(node)
    right = max(right, left + ANNOTATION_INSET + max(text_width(line, size) for line in lines))
    return left, top, right, max(bottom, top + LINE_PITCH * size * len(lines))


def node_label_lines(node: Node) -> list[str]:
    """The lines that are written beside an event, a gateway or data, centred on `label_at`."""
    return _lines(name_of(node), node) if node.get("kind") in ("event", "gateway", "data") else []


def flow_label_lines(edge: Edge, figure: str | None = None) -> list[str]:
    """The lines that are written beside a flow: its name, and under that its count or a measure's `figure`."""
    lines, count = _lines(edge.get("label", ""), edge), frequency_text(edge)
    name = [] if lines == [count] else lines  # A discovered model's flows have their counts as their labels.
    figure = count if figure is None else figure
    return [*name, figure] if figure else name


def flow_label_room(edge: Edge) -> XY:
    """The room that the layout keeps for a flow's label. If the flow has a wait, that fits in place of its count."""
    width, height = lines_size(flow_label_lines(edge))
    return (max(width, lines_size([_WIDE_DURATION])[0]) if height and "waiting" in edge else width), height


def lines_size(lines: list[str]) -> XY:
    return math.ceil(max((text_width(line, LABEL_FONT) for line in lines), default=0)), LABEL_LINE * len(lines)


def _lines(text: str, item: Node | Edge) -> list[str]:
    return wrap_evenly(text, item.get("label_width", LABEL_WIDTH), LABEL_FONT) if text.strip() else []


def frequency_text(item: Node | Edge) -> str:
    return count_text(item["frequency"]) if "frequency" in item else ""


def _task_room(node: Node, width: float, height: float) -> TextRoom:
    padding = _TASK_PADDING + (TRANSACTION_INSET if node_type(node) == "transaction" else 0)
    return TextRoom(
        width, height, padding, ICON_ROOM if has_icon(node) else (0, 0), MARKER_ROOM * bool(markers_of(node))
    )


def _annotation_size(text: str) -> XY:
    (width, height), margins = _USUAL_SIZES["annotation"], ANNOTATION_INSET + _ANNOTATION_MARGIN
    width = max(width, _rounded_up(widest_word(text, TASK_FONT) + margins))
    while True:
        needed = TASK_LINE * len(wrap_indented(text, width - margins, TASK_FONT)) + 2 * _ANNOTATION_MARGIN
        if needed <= width / 2 or width >= _WIDEST_ANNOTATION:
            lines = wrap_indented(text, width - margins, TASK_FONT)
            used = _rounded_up(max(text_width(line, TASK_FONT) for line in lines) + margins)
            return max(used, _USUAL_SIZES["annotation"][0]), max(height, _rounded_up(needed))
        width += 2 * _SIZE_STEP


def _rounded_up(length: float) -> float:
    return _SIZE_STEP * math.ceil(length / _SIZE_STEP)
