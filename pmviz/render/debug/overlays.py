"""What the debug picture adds to nodes and lines: dummies, order numbers, ports and crossings."""

from pmviz.document.model import Document, Dummy
from pmviz.geometry.shapes import XY, box_around, node_box
from pmviz.render.markup import circle, element, rectangle
from pmviz.render.style import Style
from pmviz.text.widths import text_width
from pmviz.themes.colors import mix

_ORDER_FONT, _BADGE = 9.0, 12.0
_DUMMY, _PORT, _CROSSING = 3.5, 4.5, 6.0


def placed_dummies(document: Document) -> list[tuple[int, Dummy]]:
    """Each with the index of its edge. Another program may have placed only the nodes."""
    edges = enumerate(document.edges)
    return [(i, dummy) for i, edge in edges for dummy in edge.get("via", ()) if "x" in dummy and "y" in dummy]


def draw_dummies(document: Document, style: Style) -> list[str]:
    paint = {"fill": style.theme.background, "stroke": style.theme.outline}
    return [
        circle((dummy["x"], dummy["y"]), _DUMMY, class_="dummy", data_edge=edge, **paint)
        for edge, dummy in placed_dummies(document)
    ]


def draw_orders(document: Document, badges: dict[int, str], style: Style) -> list[str]:
    """Draws the badges on the upper left corners of the nodes with these indexes, and each dummy's order beside it."""
    theme, drawn = style.theme, []
    for index, text in badges.items():
        corner = node_box(document.nodes[index])[:2]
        width = max(text_width(text, _ORDER_FONT) + 5, _BADGE)
        badge = rectangle(box_around(corner, width, _BADGE), rx=_BADGE / 2, fill=mix(theme.ink, theme.background, 0.15))
        number = style.lettering.write([text], corner, _ORDER_FONT, 0, theme.background)
        drawn.append(element("g", badge + number, class_="order", data_node=index))
    for edge, dummy in placed_dummies(document):
        if "order" in dummy:
            at = dummy["x"] - _DUMMY - 1, dummy["y"] - _DUMMY - 2
            number = style.lettering.write([str(dummy["order"])], at, _ORDER_FONT, 0, theme.ink, anchor="end")
            drawn.append(element("g", number, class_="order", data_edge=edge))
    return drawn


def draw_ports(document: Document, style: Style) -> list[str]:
    paint = {"fill": style.theme.start, "stroke": style.theme.background}
    return [
        rectangle(box_around((x, y), _PORT, _PORT), class_="port", data_edge=index, stroke_width=0.6, **paint)
        for index, edge in enumerate(document.edges)
        for x, y in (edge["route"]["points"][0], edge["route"]["points"][-1])
    ]


def draw_crossings(spots: list[XY], style: Style) -> list[str]:
    color = style.theme.slow_line
    paint = {"fill": color, "stroke": color}
    return [circle(spot, _CROSSING, class_="crossing", fill_opacity=0.18, stroke_width=1.4, **paint) for spot in spots]
