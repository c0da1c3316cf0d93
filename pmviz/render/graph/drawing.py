"""The whole drawing of a graph of boxes and arrows: its layers, its title, and the extracted nodes beside it."""

from pmviz.document.model import Document, direction_of, traits_of
from pmviz.document.prefixes import title_of
from pmviz.geometry.junctions import crossings, junctions
from pmviz.geometry.shapes import Box, box_of_boxes, coordinates, number
from pmviz.render.graph.deviation_tags import draw_tags
from pmviz.render.graph.edges import draw_bands, draw_edge, draw_edge_label, draw_glows, edge_looks
from pmviz.render.graph.extracted import draw_extracted
from pmviz.render.graph.frames import draw_frames
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.nodes import draw_captions, draw_nodes
from pmviz.render.markup import circle, element, layer
from pmviz.render.style import Style
from pmviz.text.widths import text_width, wrap_evenly

# The title's font has a pixel for every 100 of the drawing's width, so that it can be read with all of that in view.
_LEAST_FONT, _MOST_FONT, _WIDTH_FOR_A_PIXEL = 16.0, 48.0, 100.0
_LEAST_WIDTH = 320.0  # px, so that a narrow drawing does not get a tower of lines
_PITCH, _GAP = 1.25, 0.8  # in font sizes; between the title's lines, and under it
# These are the radius of a junction's dot, and the gap on either side of a line that is crossed, in pixels.
_DOT, _BREAK = 3.4, 2.2
# A break is this many pixels wider than the line that it hides, for the soft edge that a screen gives a line.
_BLEED = 1.2


def draw_graph(measure: Measure, style: Style) -> tuple[list[str], Box]:
    """The SVG layers of the measure's document, from the bottom up, and the box that holds them."""
    document, looks = measure.document, edge_looks(measure, style)
    beside, box = draw_beside_graph(measure, style, style.outlines.box)
    return [
        layer("groups", draw_frames(measure, style)),
        layer("bottlenecks", draw_glows(looks, measure, style)),
        layer("flow", draw_bands(looks, style), fill="none"),
        layer("edges", (draw_edge(look, measure, style) for look in looks)),
        *_draw_meetings(document, style, [look.width for look in looks]),
        layer("captions", draw_captions(document, style)),
        layer("nodes", draw_nodes(measure, style)),
        layer("edge-labels", (draw_edge_label(look, measure, style) for look in looks)),
        draw_tags(document, style),
        *beside,
    ], box


def draw_beside_graph(measure: Measure, style: Style, graph: Box) -> tuple[list[str], Box]:
    """The extracted nodes and the title, and the box that holds them and the graph."""
    extracted, box = draw_extracted(measure, style, graph)
    title, box = _draw_title(measure.document, style, box)
    return [extracted, title], box


def _draw_title(document: Document, style: Style, drawing: Box) -> tuple[str, Box]:
    """The title, which is the prefix that the nodes leave out, and the box that holds it and the drawing."""
    title = title_of(document)
    if not title:
        return "", drawing
    left, top, right, _ = drawing
    size = round(min(max((right - left) / _WIDTH_FOR_A_PIXEL, _LEAST_FONT), _MOST_FONT))
    lines = wrap_evenly(title, max(right - left, _LEAST_WIDTH), size)
    width, height = max(text_width(line, size) for line in lines), len(lines) * _PITCH * size
    bottom = top - _GAP * size
    text = style.lettering.write(lines, (left, bottom - height / 2), size, _PITCH * size, style.theme.ink, "start")
    return layer("title", [text]), box_of_boxes([drawing, (left, bottom - height, left + width, bottom)])


def _draw_meetings(document: Document, style: Style, widths: list[float]) -> list[str]:
    """Draws a dot where orthogonal edges join, and a break in one line where they only cross."""
    if not traits_of(document).merges_edges:
        return []
    dots = junctions(document)
    # The line that runs across the flow is the one that breaks.
    axis = 0 if direction_of(document) in ("TB", "BT") else 1
    breaks = []
    for (x, y), whole, broken in crossings(document, widths, axis, set(dots)):
        for side in (-1, 1):
            step = side * _BREAK
            start, stroke = side * (whole + _BLEED / 2) / 2, broken + _BLEED
            if axis == 0:
                breaks.append((stroke, f"M{coordinates([(x + start, y)])}h{number(step)}"))
            else:
                breaks.append((stroke, f"M{coordinates([(x, y + start)])}v{number(step)}"))
    paths = (
        element("path", d="".join(move for own, move in breaks if own == stroke), stroke_width=stroke)
        for stroke in sorted({stroke for stroke, _ in breaks})
    )
    return [
        layer("breaks", paths, fill="none", stroke=style.theme.background, pointer_events="none"),
        layer("junctions", (circle(point, _DOT, fill=style.theme.line) for point in dots)),
    ]
