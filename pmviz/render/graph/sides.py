"""The signs of a comparison. The first side is always on the left, so place tells the sides apart as colour does."""

from pmviz.comparison.differences import Difference
from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, Box, box_around, coordinates, grown, node_box, number
from pmviz.geometry.sizes import BOX_STROKE, LABEL_HEIGHT, LABEL_PADDING, ONLY_MARK_ROOM, SMALL_FONT, SMALL_LINE
from pmviz.render.diverging import Lean
from pmviz.render.markup import element, polygon, rectangle
from pmviz.render.style import FADED, Style
from pmviz.text.widths import text_width
from pmviz.themes.colors import is_grey, mix

LEAST_HOLLOW = 3.0  # px; a thinner line has no room for a gap
# For each step of the scale, how much of the side's colour a fill has. The theme's ink stays readable on all.
_LABEL_TINTS, _BOX_TINTS = (0.25, 0.42, 0.6), (0.12, 0.24, 0.38)
_GREY_TINT = 0.6  # A grey has no hue to set it off from the text, so its fills are lighter by this factor.
_CORNER = LABEL_HEIGHT * 0.4
_INNER_OUTLINE = 2.4  # px inside a box, where the second side's outline is double as its lines are
_BAR_HEIGHT, _BAR_INSET, _BAR_GAP, _LONGEST_BAR = 3.0, 5.0, 1.0, 32.0  # px; all bars have one length, to be comparable


def is_hollow(side: int, style: Style) -> bool:
    """Where the theme gives both sides the same greys, the second side's lines are hollow."""
    return side == 1 and style.theme.first_side == style.theme.second_side


def band_color(style: Style) -> str:
    return mix(style.theme.no_difference, style.theme.background, 0.4)


def difference_color(difference: Difference, lean: Lean | None, style: Style) -> str:
    """The colour of an edge. The light grey is kept for the edges in which a test has found no difference."""
    if lean:
        return style.side_color(*lean)
    if difference.gap is None:
        return style.theme.rare_line
    return style.theme.no_difference if difference.significant is False else style.theme.soft_ink


def draw_pair(
    text: str,
    centre: XY,
    room: float,
    lean: Lean | None,
    only: int | None,
    line: str,
    style: Style,
    faded: bool = False,
) -> str:
    """Draws a label such as "19% | 31%", with the larger figure on its side's colour.

    `room` is the most width that it may take, `only` the side that alone has the edge, and `line` the edge's colour.
    """
    theme, mark_room = style.theme, 0 if only is None else ONLY_MARK_ROOM
    size = min(SMALL_FONT, (room - mark_room - LABEL_PADDING) / text_width(text, 1))
    written = text_width(text, size)
    box = box_around(centre, min(written + 2 * LABEL_PADDING + mark_room, room), LABEL_HEIGHT)
    middle = centre[0] + (mark_room / 2 if only == 0 else -mark_room / 2)
    drawn = rectangle(box, rx=_CORNER, fill=theme.background)
    if lean and not faded and " | " in text:
        divide = middle - written / 2 + text_width(text.partition("|")[0], size) + text_width("|", size) / 2
        drawn += _end_of_pill(box, divide, lean.side, _tint(lean, _LABEL_TINTS, style))
    drawn += rectangle(box, rx=_CORNER, fill="none", stroke=line, stroke_width=0.9)
    ink = mix(theme.background, theme.soft_ink, 1.5 * FADED) if faded else theme.ink if lean else theme.soft_ink
    if only is not None:
        drawn += draw_only_mark(only, ((box[2] - 6.5 if only else box[0] + 6.5), centre[1]), ink)
    return drawn + style.lettering.write([text], (middle, centre[1]), size, SMALL_LINE, ink)


def draw_only_mark(side: int, centre: XY, color: str) -> str:
    """Draws a triangle that points to the side that alone has a step."""
    (x, y), reach = centre, 3.0 if side else -3.0
    return polygon([(x + reach, y), (x - reach, y - 3.6), (x - reach, y + 3.6)], class_="only-mark", fill=color)


def activity_paint(difference: Difference, lean: Lean | None, style: Style) -> tuple[str, str, float]:
    """The fill of an activity's box, the colour of its outline, and the width of that."""
    theme = style.theme
    if lean:
        return _tint(lean, _BOX_TINTS, style), style.side_color(*lean), 1.8
    if difference.significant is False:
        grey = theme.no_difference
        return mix(theme.background, grey, 0.2), mix(grey, theme.soft_ink, 0.3), BOX_STROKE
    return theme.background, theme.line, BOX_STROKE


def draw_activity_signs(node: Node, difference: Difference, lean: Lean | None, style: Style, *, bars: bool) -> str:
    """Draws the mark of a side that alone has the activity, and with `bars` each side's share of cases."""
    left, top, right, bottom = node_box(node)
    drawn = ""
    if lean and is_hollow(lean.side, style) and node.get("shape", "box") == "box":
        inner = grown(node_box(node), -_INNER_OUTLINE)
        drawn += rectangle(
            inner, rx=_CORNER - _INNER_OUTLINE, fill="none", stroke=style.side_color(*lean), stroke_width=0.8
        )
    reach = min(_LONGEST_BAR, (right - left) / 2 - _CORNER)
    for side, share in enumerate(difference.shares if bars else ()):
        outward, y = (1 if side else -1), bottom - _BAR_INSET
        start = f"M{coordinates([(node['x'] + outward * _BAR_GAP, y)])}"
        color = style.side_color(side, 1 + (lean.side == side)) if lean else style.theme.soft_ink
        for length, opacity in ((reach, 0.18), (reach * (share or 0), None if lean else 0.55)):
            path = f"{start}h{number(outward * length)}"
            drawn += element("path", d=path, stroke=color, stroke_width=_BAR_HEIGHT, stroke_opacity=opacity)
    if (only := difference.only) is not None:
        # A glyph has its caption beside it, so its mark stands higher.
        at = (right if only else left), node["y"] if node.get("shape", "box") == "box" else top + 2
        badge = rectangle(box_around(at, 13, 13), rx=6.5, fill=style.theme.background, stroke=style.theme.ink)
        drawn += badge + draw_only_mark(only, (at[0] + (0.8 if only else -0.8), at[1]), style.theme.ink)
    return drawn


def _tint(lean: Lean, tints: tuple[float, ...], style: Style) -> str:
    color = style.side_color(lean.side, 1)
    return mix(style.theme.background, color, tints[lean.step] * (_GREY_TINT if is_grey(color) else 1))


def _end_of_pill(box: Box, divide: float, side: int, fill: str) -> str:
    """Fills one side's end of a label, from the x coordinate `divide` outward."""
    left, top, right, bottom = box
    end, inward = (right, -_CORNER) if side else (left, _CORNER)
    arc = f"A{number(_CORNER)} {number(_CORNER)} 0 0 {side} "
    path = (
        f"M{coordinates([(divide, top)])}H{number(end + inward)}{arc}{coordinates([(end, top + _CORNER)])}"
        f"V{number(bottom - _CORNER)}{arc}{coordinates([(end + inward, bottom)])}H{number(divide)}Z"
    )
    return element("path", d=path, fill=fill)
