"""A routed document as SVG: the layers of the picture, from the bottom up.

Paint is set by attributes, which every converter understands and any style sheet overrides.

Users style and script the SVG by the classes in docs/pictures.md. These further ones are used too:

- `flow` for the pale bands of a comparison, with `data-band` as an index into the edges.
- `junctions` and `breaks` for where a workflow's lines join and cross.
- `chevrons` and `stub-marks` within an edge, and `of-extracted` or `of-hidden` on a bypass.
- `step` and `hit` within a row of the timeline.
- `band`, `dummy`, `port`, `order`, `reversed`, `crossing` and `stage-caption` in the pictures of `render/debug/`.
"""

import math
from typing import NamedTuple

from pmviz.document.model import Document
from pmviz.geometry.shapes import XY, Box, box_of_boxes, coordinates, grown, number
from pmviz.geometry.sizes import NODE_FONT
from pmviz.render.graph.drawing import draw_beside_graph
from pmviz.render.graph.legend import Legend
from pmviz.render.graph.measures import check_measures, picture_measure
from pmviz.render.graph.measures.totals import with_totals
from pmviz.render.graph.nodes import name_sizes
from pmviz.render.markup import element_lines, layer, rectangle
from pmviz.render.options import PictureOptions
from pmviz.render.output.notations import picture_of
from pmviz.render.output.title import titles_over
from pmviz.render.style import Style, style_for
from pmviz.render.text.lettering import FONT_FAMILY, Lettering
from pmviz.render.text.wording import one_line
from pmviz.render.timeline.rows import check_variants, draw_timeline

_MARGIN, _PANEL_GAP = 20.0, 48.0  # px around the picture, and between the graph and the timeline
_MOST_TIMELINE_ZOOM = 2.5


class Svg(NamedTuple):
    text: str
    width: int
    height: int


def check_drawable(document: Document, options: PictureOptions) -> None:
    """Raises whatever can be known of the picture before the layout runs."""
    if options["view"] != "graph":
        check_variants(document)
    if options["view"] != "timeline":
        check_measures(document, options)


def draw(document: Document, options: PictureOptions, lettering: Lettering | None = None) -> Svg:
    """Draws a routed document. The coordinates in the picture are those of the document."""
    document = with_totals(document)
    measure, style = picture_measure(document, options), style_for(document, options, lettering or Lettering())
    panels, drawing = ([], None) if options["view"] == "timeline" else picture_of(document).draw(measure, style)
    if drawing is None or options["view"] == "both":
        timeline, drawing = _timeline(*draw_timeline(document, style, measure.units), beside=drawing)
        panels.append(timeline)
    legend = Legend(measure, style)
    panels.append(legend.draw(drawing))
    titles, everything = titles_over(legend.box(drawing), document, options["title"])
    panels += (title.draw(style) for title in reversed(titles))
    if name := one_line(options["title"] or ""):
        document = Document(document.fields | {"name": name})
    return page(document, style, panels, everything)


class Surroundings:
    """The title, legend and other parts around a graph whose nodes have sizes. `fit` asks how large they are."""

    def __init__(self, document: Document, options: PictureOptions) -> None:
        document = with_totals(document)
        self._measure = picture_measure(document, options)
        self._style = style_for(document, options, Lettering())
        self._legend = Legend(self._measure, self._style)
        self._timeline = (
            draw_timeline(document, self._style, self._measure.units)[1] if options["view"] == "both" else None
        )

    def picture_size(self, graph: Box) -> tuple[int, int]:
        """The size that `draw` gives if the graph fills this box."""
        _, box = draw_beside_graph(self._measure, self._style, graph)
        if self._timeline:
            _, box = _timeline("", self._timeline, beside=box)
        _, box = titles_over(self._legend.box(box), self._measure.document, self._style.options["title"])
        left, top, right, bottom = _with_margin(box)
        return right - left, bottom - top

    def name_size(self, sized: Document) -> float:
        """The font size of the smallest name, if the nodes are those of this document."""
        return min(name_sizes(sized.nodes, self._measure, self._style), default=NODE_FONT)


def _with_margin(box: Box) -> tuple[int, int, int, int]:
    left, top, right, bottom = grown(box, _MARGIN)
    return math.floor(left), math.floor(top), math.ceil(right), math.ceil(bottom)


def page(document: Document, style: Style, panels: list[str], everything: Box) -> Svg:
    """The panels on a background, with a margin around the box that holds them."""
    left, top, right, bottom = _with_margin(everything)
    layers = [rectangle((left, top, right, bottom), class_="background", fill=style.theme.background), *panels]
    width, height = right - left, bottom - top
    lines = element_lines(
        "svg",
        layers,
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
    return Svg("\n".join([*lines, ""]), width, height)


def _timeline(markup: str, size: XY, beside: Box | None) -> tuple[str, Box]:
    """Places the timeline right of a tall graph or under a wide one, enlarged to match. The box holds them both."""
    width, height = size
    if beside is None:
        return layer("timeline", [markup]), (0, 0, width, height)
    left, top, right, bottom = beside
    under = right - left > 1.6 * (bottom - top)
    fit = (right - left) / width if under else (bottom - top) / height
    zoom = round(min(max(fit, 1.0), _MOST_TIMELINE_ZOOM), 2)
    x, y = (left, bottom + _PANEL_GAP) if under else (right + _PANEL_GAP, top)
    placed = layer("timeline", [markup], transform=f"translate({coordinates([(x, y)])}) scale({number(zoom)})")
    return placed, box_of_boxes([beside, (x, y, x + zoom * width, y + zoom * height)])
