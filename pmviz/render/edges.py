"""Edges and their labels."""

from typing import NamedTuple

from pmviz.document.labels import Label
from pmviz.document.model import Document, Edge, Node, edge_ends
from pmviz.document.sizes import LABEL_HEIGHT, PLAIN_STROKE, SMALL_FONT, SMALL_LINE, edge_shares, stroke_widths
from pmviz.render.arrows import Arrow, arrow
from pmviz.render.colors import mix
from pmviz.render.markup import element, polygon, rectangle, text_element
from pmviz.render.style import Pen, Style
from pmviz.render.tooltips import edge_tooltip

_DOUBLE_GAP = 0.42  # of the full width of a double line
_DOUBLE_HEAD = 0.85  # a double line is light for its width, and so is its head
_HEAVY = 0.6  # from this share on, a label is written light on dark


class EdgeLook(NamedTuple):
    number: int
    edge: Edge
    source: Node
    target: Node
    object_type: str | None
    pen: Pen
    width: float
    share: float | None


def edge_looks(document: Document, style: Style) -> list[EdgeLook]:
    """In the order of drawing: the heavy edges last, so that they lie on top."""
    theme = style.theme
    looks = []
    rows = zip(document.edges, edge_ends(document), stroke_widths(document), edge_shares(document), strict=True)
    for index, (edge, ends, width, share) in enumerate(rows):
        source, target = (document.nodes[end] for end in ends)
        object_type = source.get("object_type", target.get("object_type"))
        pen = style.pen(object_type)
        if share is not None and object_type is None:
            pen = Pen(mix(theme.rare_line, theme.heavy_line, share))
        looks.append(EdgeLook(index, edge, source, target, object_type, pen, width, share))
    return sorted(looks, key=lambda look: look.share or 0.0)


def draw_edge(look: EdgeLook, style: Style) -> str:
    double = look.edge.get("variable", False)
    shape = arrow(look.edge["route"], look.source, look.target, look.width * (_DOUBLE_HEAD if double else 1))
    tooltip = text_element("title", edge_tooltip(look.edge, look.source, look.target, look.object_type))
    return element(
        "g",
        tooltip + draw_arrow(shape, look.pen, look.width, double, style),
        class_="edge variable" if double else "edge",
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


def draw_edge_label(look: EdgeLook, label: Label, style: Style) -> str:
    """A pill in the colour of its edge, so that it is plain whose it is."""
    theme = style.theme
    if look.share is not None and look.share >= _HEAVY:
        fill, ink = look.pen.color, style.ink_on(look.pen.color)
    else:
        fill, ink = theme.background, mix(theme.soft_ink, theme.ink, 1.0 if look.share is None else look.share)
    pill = rectangle(label.box, rx=LABEL_HEIGHT * 0.4, fill=fill, stroke=look.pen.color, stroke_width=0.75)
    text = style.lettering.write(label.lines, label.centre, SMALL_FONT, SMALL_LINE, ink)
    tooltip = text_element("title", edge_tooltip(look.edge, look.source, look.target, look.object_type))
    return element("g", tooltip + pill + text, class_="edge-label", data_edge=look.number)
