"""The extracted nodes, in a column beside the graph."""

from pmviz.document.model import Document, Node, node_text
from pmviz.geometry.shapes import Box, box_around, box_of_boxes
from pmviz.geometry.sizes import BOX_PADDING_X, BOX_PADDING_Y, NODE_FONT, NODE_LINE, SMALL_FONT, SMALL_LINE
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.tooltips import node_tooltip
from pmviz.render.markup import element, layer, rectangle, text_element
from pmviz.render.style import Style
from pmviz.text.widths import text_width, wrap_evenly

_HEADING = "Extracted"
_HEADING_HEIGHT = 22.0  # px
_GAP_BESIDE, _GAP = 32.0, 10.0  # px from the graph to the column, and between its boxes
_WRAP = 130.0  # px; the width at which a name wraps


def extracted_nodes(document: Document) -> list[Node]:
    return document.fields.get("view", {}).get("extracted", {"nodes": []})["nodes"]


def draw_extracted(measure: Measure, style: Style, drawing: Box) -> tuple[str, Box]:
    """The column, and the box that holds it and the drawing."""
    nodes = extracted_nodes(measure.document)
    if not nodes:
        return "", drawing
    theme, write = style.theme, style.lettering.write
    figures = [reading.text or "" for reading in measure.read_nodes(nodes)]
    names = [wrap_evenly(node_text(node) or node["id"], _WRAP, NODE_FONT) for node in nodes]
    details = [style.coded(node["id"], figure) for node, figure in zip(nodes, figures, strict=True)]
    texts = [_HEADING, *details, *(line for lines in names for line in lines)]
    width = max(text_width(text, NODE_FONT) for text in texts) + 2 * BOX_PADDING_X
    x, top = drawing[2] + _GAP_BESIDE + width / 2, drawing[1] + _HEADING_HEIGHT
    drawn = [write([_HEADING], (x, drawing[1] + NODE_LINE / 2), NODE_FONT, NODE_LINE, theme.soft_ink)]
    for index, (node, lines, detail) in enumerate(zip(nodes, names, details, strict=True)):
        key = style.keys.get(node["id"])
        fill, ink = (key.color, key.ink) if key else (theme.background, theme.ink)
        name_height = NODE_LINE * len(lines)
        height = name_height + (SMALL_LINE if detail else 0) + 2 * BOX_PADDING_Y
        box = box_around((x, top + height / 2), width, height)
        body = rectangle(box, rx=6, fill=fill, stroke=theme.outline, stroke_width=1.2, stroke_dasharray="4 3")
        body += write(lines, (x, top + BOX_PADDING_Y + name_height / 2), NODE_FONT, NODE_LINE, ink)
        body += write([detail], (x, top + BOX_PADDING_Y + name_height + SMALL_LINE / 2 + 1), SMALL_FONT, 0, ink)
        tooltip = text_element("title", measure.tooltip(node_tooltip(node, style.working), node))
        drawn.append(element("g", tooltip + body, class_="extracted-node", data_extracted=index))
        top += height + _GAP
    return layer("extracted", drawn), box_of_boxes([drawing, (x - width / 2, drawing[1], x + width / 2, top - _GAP)])
