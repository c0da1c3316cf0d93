"""Edges and their labels."""

from typing import NamedTuple

from pmviz.document.edge_steps import with_mark
from pmviz.document.model import Edge, Node, bypassed, edge_ends, edge_type, traits_of
from pmviz.document.stubs import runs_back
from pmviz.geometry.arrows import Arrow, arrow
from pmviz.geometry.labels import Label, drawn_edge_label
from pmviz.geometry.shapes import number
from pmviz.geometry.sizes import (
    DOUBLE_GAP,
    LABEL_HEIGHT,
    LABEL_PADDING,
    PLAIN_STROKE,
    SMALL_FONT,
    SMALL_LINE,
)
from pmviz.render.graph.legend_entries import draw_glow
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.sides import band_color
from pmviz.render.graph.stubs import draw_stub_marks
from pmviz.render.graph.tooltips import edge_tooltip
from pmviz.render.markup import element, polygon, rectangle, text_element
from pmviz.render.style import FADED, Style
from pmviz.text.widths import text_width
from pmviz.themes.colors import mix
from pmviz.themes.theme import Pen

_HEAVY = 0.6  # From this share of the scale on, a label is filled with its edge's colour.
_MARKED_WIDTH = 2.0  # px; the least width of a selected edge, or of an extraction's bypass
BYPASS_DASHES = "7 4"
_CHEVRON_STROKE = 1.2  # px, on the thinnest line
_LEAST_DOT = 2.5  # px; a shorter dot vanishes when a large map is scaled down
_DOT_GAP = 2.0  # px between the dots of a line, beyond half its width, so that a thin line is still seen to be dotted


class EdgeLook(NamedTuple):
    """How one edge is drawn, once the measure, its object type and the view have all had their say."""

    number: int
    edge: Edge
    source: Node
    target: Node
    object_type: str | None
    pen: Pen
    width: float
    band: float
    """The width of the pale band under the line, or 0."""
    hollow: bool
    faded: bool
    marked: bool
    """The edge is selected, or it bypasses an extracted node."""


def edge_looks(measure: Measure, style: Style) -> list[EdgeLook]:
    """The edges in the order of drawing: the faded ones first, and the heavy and the marked ones last, on top."""
    document, theme = measure.document, style.theme
    looks, ranks = [], []
    for index, (edge, ends) in enumerate(zip(document.edges, edge_ends(document), strict=True)):
        source, target = (document.nodes[end] for end in ends)
        object_type, over = edge_type(edge, source, target), bypassed(edge)
        color, width, hollow, on_top, band = measure.line_paint(index, style)
        if style.focus.picks(edge):
            pen = Pen(theme.selection)
        elif color and ("lines" in measure.mutes or (object_type is None and over != "extracted")):
            pen = Pen(color)
        else:
            pen = Pen(theme.bypass) if over == "extracted" else style.pen(object_type)
        faded, marked = style.focus.fades(edge), edge.get("selected", False) or over == "extracted"
        if faded:
            pen = pen._replace(color=mix(theme.background, pen.color, FADED))
        elif marked:
            width = max(width, _MARKED_WIDTH)
        if "links" in edge:
            pen = pen._replace(dashes=BYPASS_DASHES)
        if over:
            pen = dotted(pen, width) if over == "hidden" else pen._replace(dashes=BYPASS_DASHES)
        looks.append(EdgeLook(index, edge, source, target, object_type, pen, width, band, hollow, faded, marked))
        ranks.append((not faded, marked, on_top, measure.edge_readings[index].share or 0.0))
    return sorted(looks, key=lambda look: ranks[look.number])


def dotted(pen: Pen, width: float) -> Pen:
    """The pen of a filter's bypass. The colour stays, since a filter makes many and they must not stand out."""
    return pen._replace(dashes=f"{number(max(width, _LEAST_DOT))} {number(width / 2 + _DOT_GAP)}")


def draw_bands(looks: list[EdgeLook], style: Style) -> list[str]:
    """The bands lie under all of the lines, so that none of them hides one."""
    return [
        element(
            "path",
            d=style.outlines.arrow(look.number, look.width).path,
            stroke=band_color(style),
            stroke_width=look.band,
            data_band=look.number,
        )
        for look in looks
        if look.band and not look.faded
    ]


def draw_glows(looks: list[EdgeLook], measure: Measure, style: Style) -> list[str]:
    shown = (look for look in looks if look.number in measure.glowing and not look.faded)
    return [draw_glow(arrow(look.edge["route"], look.source, look.target, look.width).path, style) for look in shown]


def draw_edge(look: EdgeLook, measure: Measure, style: Style) -> str:
    key = "edge", look.number, look.pen, look.width, look.hollow, "lines" in measure.mutes, *measure.classes(look.edge)
    return style.once(key, lambda: _draw_edge(look, measure, style))


def _draw_edge(look: EdgeLook, measure: Measure, style: Style) -> str:
    double = look.edge.get("variable", False)
    shape = style.outlines.arrow(look.number, look.width)
    drawn = draw_arrow(shape, look.pen, look.width, double or look.hollow, style)
    classes = ["edge", *(role for role in ("variable", "bypass", "selected") if look.edge.get(role))]
    if "indirect_steps" in look.edge:
        classes.append("has-indirect")
    if "resumed" in look.edge:
        second = style.outlines.resumed_arrow(look.number, look.width)
        drawn += draw_arrow(second, look.pen, look.width, double or look.hollow, style)
    if "own_end" in look.edge:
        drawn += draw_stub_marks(look.edge, look.target, style, muted="lines" in measure.mutes)
    if runs_back(look.edge):
        classes.append("against-flow")
        drawn += draw_chevrons(style.outlines.chevrons(look.number, look.width), look.width, look.pen.color)
    if over := bypassed(look.edge):
        classes.append(f"of-{over}")
    classes += measure.classes(look.edge)
    return element(
        "g",
        _tooltip(look, measure, style) + drawn,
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
        gap = width * DOUBLE_GAP
        line += element("path", d=shape.path, fill="none", stroke=style.theme.background, stroke_width=gap)
    return line + (polygon(shape.head, fill=pen.color) if shape.head else "")


def draw_chevrons(path: str, width: float, color: str) -> str:
    stroke = round(_CHEVRON_STROKE + width / 6, 2)
    return element("path", d=path, class_="chevrons", fill="none", stroke=color, stroke_width=stroke) if path else ""


def draw_edge_label(look: EdgeLook, measure: Measure, style: Style) -> str:
    document, figure = measure.document, measure.edge_readings[look.number].text
    label = drawn_edge_label(document, look.edge, figure)
    # In a map the label is the count, so a measure's figure replaces all of it. A model's edges keep their own text.
    replaces = figure is not None and traits_of(document).counts_cases
    if label is None or (replaces and not figure):
        return ""
    figure = figure and "\n".join(with_mark(line, look.edge) for line in figure.split("\n"))
    drawn = measure.draw_edge_label(look.number, figure, label, look.pen.color, style) if figure else ""
    share = measure.edge_readings[look.number].share

    def pill() -> str:
        if not (replaces and figure):
            return _draw_pill(look, label, SMALL_FONT, share, style)
        room = style.outlines.label_room(look.number) or label.width
        return _draw_pill(look, *_holding(figure, label, room), share, style)

    drawn = drawn or style.once(("pill", look.number, look.pen, figure, share), pill)
    return element("g", _tooltip(look, measure, style) + drawn, class_="edge-label", data_edge=look.number)


def _holding(figure: str, label: Label, room: float) -> tuple[Label, float]:
    """The label with the figure as its text, and its font size. It stays within the room that the layout has kept."""
    lines = figure.split("\n")
    widest = max(text_width(line, 1) for line in lines)
    size = min(SMALL_FONT, (room - LABEL_PADDING) / widest)
    width, height = min(widest * size + 2 * LABEL_PADDING, room), LABEL_HEIGHT + SMALL_LINE * (len(lines) - 1)
    return label._replace(lines=lines, width=width, height=height), size


def _draw_pill(look: EdgeLook, label: Label, size: float, share: float | None, style: Style) -> str:
    """The label has the colour of its edge, so that it is plain whose it is."""
    theme = style.theme
    if look.faded:
        fill, ink = theme.background, mix(theme.background, theme.soft_ink, 1.5 * FADED)
    elif look.marked or (share or 0.0) >= _HEAVY:
        fill, ink = look.pen.color, style.ink_on(look.pen.color)
    else:
        fill, ink = theme.background, mix(theme.soft_ink, theme.ink, 1.0 if share is None else share)
    pill = rectangle(label.box, rx=LABEL_HEIGHT * 0.4, fill=fill, stroke=look.pen.color, stroke_width=0.75)
    return pill + style.lettering.write(label.lines, label.centre, size, SMALL_LINE, ink)


def _tooltip(look: EdgeLook, measure: Measure, style: Style) -> str:
    if not style.edge_tooltips:
        return ""
    text = edge_tooltip(look.edge, look.source, look.target, look.object_type, style.working)
    return text_element("title", measure.tooltip(text, look.edge))
