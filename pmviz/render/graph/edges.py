"""Edges and their labels."""

from typing import NamedTuple

from pmviz.document.model import Document, Edge, Node, bypassed, edge_ends, edge_type
from pmviz.geometry.arrows import Arrow, arrow, edge_arrow
from pmviz.geometry.labels import drawn_edge_label
from pmviz.geometry.shapes import flatten, number
from pmviz.geometry.sizes import (
    LABEL_HEIGHT,
    LABEL_PADDING,
    LEAST_PAINTED,
    ONLY_MARK_ROOM,
    PLAIN_STROKE,
    SMALL_FONT,
    SMALL_LINE,
    label_size,
    stroke_width,
)
from pmviz.render.diverging import Scale
from pmviz.render.focus import FADED
from pmviz.render.graph.chevrons import draw_chevrons
from pmviz.render.graph.measures import TIMES, bottlenecks, edge_readings, width_shares
from pmviz.render.graph.sides import (
    HAIRLINE,
    LEAST_HOLLOW,
    difference_class,
    difference_pen,
    draw_pair,
    is_hollow,
)
from pmviz.render.graph.tooltips import edge_tooltip, with_sides
from pmviz.render.markup import element, polygon, rectangle, text_element
from pmviz.render.style import Style
from pmviz.text.widths import text_width
from pmviz.themes.colors import mix
from pmviz.themes.pens import Pen

_DOUBLE_GAP = 0.42  # of the full width of a double line
_HEAVY = 0.6  # from this share on, a label is written light on dark
_LIT_SHARE = 0.55  # a rare step of a selected variant is at least this dark
_MARKED_WIDTH = 2.0
BYPASS_DASHES = "7 4"
_LEAST_DOT = 2.5  # px; a shorter dot vanishes when a large map is scaled down
_DOT_GAP = 2.0  # px between the dots of a line, beyond half its width, so that a thin line is still seen to be dotted
_GLOW_WIDTH = 18.0  # px; over three times the widest edge, so that the eye goes there first
_GLOW_OPACITY = 0.3  # what lies under it stays readable


class EdgeLook(NamedTuple):
    number: int
    edge: Edge
    source: Node
    target: Node
    object_type: str | None
    pen: Pen
    width: float
    share: float | None
    text: str | None
    """What it shows in place of its label."""
    faded: bool
    marked: bool
    bottleneck: bool
    hollow: bool = False


def edge_looks(document: Document, style: Style) -> list[EdgeLook]:
    """In the order of drawing: the faded edges first, and the heavy and the marked ones last, on top."""
    looks = []
    measure = style.options["measure"]
    weights, worst = width_shares(document, measure), set(bottlenecks(document, measure))
    rows = zip(document.edges, edge_ends(document), edge_readings(document, measure), strict=True)
    for index, (edge, ends, (text, share)) in enumerate(rows):
        source, target = (document.nodes[end] for end in ends)
        object_type = edge_type(edge, source, target)
        faded, marked = style.focus.fades(edge), edge.get("selected", False) or bypassed(edge) == "extracted"
        pen, width = _pen(edge, object_type, share, style), stroke_width(edge, weights[index])
        hollow = False
        if style.scale:
            pen, width, hollow = _compared(edge, width, style.scale, style)
        if faded:
            pen = pen._replace(color=mix(style.theme.background, pen.color, FADED))
        elif marked:
            width = max(width, _MARKED_WIDTH)
        if bypassed(edge) == "hidden":
            pen = dotted(pen, width)
        look = EdgeLook(
            index, edge, source, target, object_type, pen, width, share, text, faded, marked, index in worst
        )
        looks.append(look._replace(hollow=hollow))
    return sorted(looks, key=lambda look: (not look.faded, look.marked, _differs(look, style), look.share or 0.0))


def _compared(edge: Edge, width: float, scale: Scale, style: Style) -> tuple[Pen, float, bool]:
    """The pen, the width, and whether the line is hollow. A bypass keeps its dashes, and takes the scale's colour."""
    difference = scale.difference(edge)
    pen, lean = difference_pen(difference, scale, style), scale.lean(difference)
    if style.focus.picks(edge):
        pen, lean = Pen(style.theme.selection), None
    hollow = lean is not None and is_hollow(lean.side, style)
    if difference.gap is None:
        width = HAIRLINE
    elif lean:
        width = max(width, LEAST_HOLLOW if hollow else LEAST_PAINTED)
    return pen._replace(dashes=BYPASS_DASHES if bypassed(edge) == "extracted" else None), width, hollow


def _differs(look: EdgeLook, style: Style) -> bool:
    return style.scale is not None and style.scale.lean(style.scale.difference(look.edge)) is not None


def dotted(pen: Pen, width: float) -> Pen:
    """The pen of a filter's bypass. It keeps its colour, since a filter makes many and they must not stand out."""
    return pen._replace(dashes=f"{number(max(width, _LEAST_DOT))} {number(width / 2 + _DOT_GAP)}")


def _pen(edge: Edge, object_type: str | None, share: float | None, style: Style) -> Pen:
    theme, timed = style.theme, style.options["measure"] in TIMES
    if style.focus.picks(edge):
        return Pen(theme.selection, BYPASS_DASHES if edge.get("bypass") else None)
    if bypassed(edge) == "extracted":
        return Pen(theme.bypass, BYPASS_DASHES)
    if object_type is not None or (share is None and not timed):
        return style.pen(object_type)
    darkness = max(share or 0.0, _LIT_SHARE if edge.get("selected") else 0.0)
    return time_pen(darkness, style) if timed else Pen(mix(theme.rare_line, theme.heavy_line, darkness))


def time_pen(share: float, style: Style) -> Pen:
    return Pen(mix(style.theme.rare_line, style.theme.slow_line, share))


def draw_glow(path: str, style: Style, width: float = _GLOW_WIDTH) -> str:
    """The band that marks a bottleneck."""
    color = style.theme.delays[-2:][0]
    return element(
        "path",
        d=path,
        fill="none",
        stroke=color,
        stroke_opacity=_GLOW_OPACITY,
        stroke_width=width,
        stroke_linecap="round",
    )


def draw_bottlenecks(looks: list[EdgeLook], style: Style) -> list[str]:
    shown = (look for look in looks if look.bottleneck and not look.faded)
    return [draw_glow(arrow(look.edge["route"], look.source, look.target, look.width).path, style) for look in shown]


def draw_edge(document: Document, look: EdgeLook, style: Style) -> str:
    double = look.edge.get("variable", False)
    shape = edge_arrow(look.edge, look.source, look.target, look.width)
    drawn = draw_arrow(shape, look.pen, look.width, double or look.hollow, style)
    classes = ["edge", *(role for role in ("variable", "bypass", "selected") if look.edge.get(role))]
    if look.edge.get("reversed"):
        classes.append("against-flow")
        label = drawn_edge_label(document, look.edge)
        drawn += draw_chevrons(flatten(look.edge["route"]), look.width, look.pen.color, label and label.box)
    if over := bypassed(look.edge):
        classes.append(f"of-{over}")
    if style.scale:
        classes += difference_class(style.scale.difference(look.edge), style.scale).split()
    return element(
        "g",
        _tooltip(look, style) + drawn,
        class_=" ".join(classes),
        data_edge=look.number,
        data_object_type=look.object_type,
    )


def draw_arrow(shape: Arrow, pen: Pen, width: float, double: bool, style: Style) -> str:
    # A round cap, hidden under the source, fills the wedge where a wide line leaves it at a slant.
    cap = "round" if width > PLAIN_STROKE and not double and not pen.dashes else None
    stroke = {"stroke": pen.color, "stroke_dasharray": pen.dashes, "stroke_linecap": cap}
    line = element("path", d=shape.path, fill="none", stroke_width=width, **stroke)
    if double:
        gap = width * _DOUBLE_GAP
        line += element("path", d=shape.path, fill="none", stroke=style.theme.background, stroke_width=gap)
    return line + (polygon(shape.head, fill=pen.color) if shape.head else "")


def draw_edge_label(document: Document, look: EdgeLook, style: Style) -> str:
    """A pill in the colour of its edge, so that it is plain whose it is."""
    theme, label, size = style.theme, drawn_edge_label(document, look.edge), SMALL_FONT
    if label is None or look.text == "":
        return ""
    if style.scale and look.text:
        difference = style.scale.difference(look.edge)
        room = label_size(document, look.edge)[0] or label.width + ONLY_MARK_ROOM
        lean, color = style.scale.lean(difference), look.pen.color
        pair = draw_pair(look.text, label.centre, room, lean, difference.only, color, style, look.faded)
        return element("g", _tooltip(look, style) + pair, class_="edge-label", data_edge=look.number)
    if look.text is not None:
        # A long figure gives up padding, and then font size, to stay in the room that layout kept.
        room = label_size(document, look.edge)[0] or label.width
        size = min(SMALL_FONT, (room - LABEL_PADDING) / text_width(look.text, 1))
        width = min(text_width(look.text, size) + 2 * LABEL_PADDING, room)
        label = label._replace(lines=[look.text], width=width, height=LABEL_HEIGHT)
    if look.faded:
        fill, ink = theme.background, mix(theme.background, theme.soft_ink, 1.5 * FADED)
    elif look.marked or (look.share or 0.0) >= _HEAVY:
        fill, ink = look.pen.color, style.ink_on(look.pen.color)
    else:
        fill, ink = theme.background, mix(theme.soft_ink, theme.ink, 1.0 if look.share is None else look.share)
    pill = rectangle(label.box, rx=LABEL_HEIGHT * 0.4, fill=fill, stroke=look.pen.color, stroke_width=0.75)
    text = style.lettering.write(label.lines, label.centre, size, SMALL_LINE, ink)
    return element("g", _tooltip(look, style) + pill + text, class_="edge-label", data_edge=look.number)


def _tooltip(look: EdgeLook, style: Style) -> str:
    if not style.edge_tooltips:
        return ""
    text = edge_tooltip(look.edge, look.source, look.target, look.object_type, style.working)
    return text_element("title", with_sides(text, look.edge, style))
