"""A routed document as SVG: the layers of the picture, from the bottom up.

Paint is set by attributes, which every converter understands and any style sheet overrides.
"""

import math
from typing import NamedTuple

from pmviz.document.bounds import drawing_box
from pmviz.document.geometry import flatten, grown
from pmviz.document.labels import caption, edge_label
from pmviz.document.model import Document
from pmviz.render.edges import draw_edge, draw_edge_label, edge_looks
from pmviz.render.legend import draw_legend
from pmviz.render.lettering import FONT_FAMILY, Lettering
from pmviz.render.markup import element, layer, rectangle
from pmviz.render.nodes import draw_caption, draw_nodes
from pmviz.render.options import PictureOptions
from pmviz.render.style import style_for

_MARGIN = 20.0


class Svg(NamedTuple):
    text: str
    width: int
    height: int


def draw(document: Document, options: PictureOptions, lettering: Lettering | None = None) -> Svg:
    """Coordinates in the picture are those of the document."""
    style = style_for(document, options, lettering or Lettering())
    looks = edge_looks(document, style)
    labels = [(look, label) for look in looks if (label := edge_label(look.edge))]
    captions = [(index, label) for index, node in enumerate(document.nodes) if (label := caption(node))]
    drawing = drawing_box(document, (flatten(edge["route"]) for edge in document.edges))
    legend, everything = draw_legend(document, style, drawing)
    exact = grown(everything, _MARGIN)
    left, top, right, bottom = *map(math.floor, exact[:2]), *map(math.ceil, exact[2:])
    layers = [
        rectangle((left, top, right, bottom), class_="background", fill=style.theme.background),
        layer("edges", (draw_edge(look, style) for look in looks)),
        layer("captions", (draw_caption(index, label, style) for index, label in captions)),
        layer("nodes", draw_nodes(document, style)),
        layer("edge-labels", (draw_edge_label(look, label, style) for look, label in labels)),
        legend,
    ]
    width, height = right - left, bottom - top
    root = element(
        "svg",
        "\n" + "\n".join(filter(None, layers)) + "\n",
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"{left} {top} {width} {height}",
        class_=f"pmviz {document.kind}",
        aria_label=document.name or None,
        font_family=FONT_FAMILY,
        text_anchor="middle",
        stroke_linejoin="round",
    )
    return Svg(root + "\n", width, height)
