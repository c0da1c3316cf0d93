"""The title above the graph."""

from pmviz.document.model import Document
from pmviz.document.prefixes import title_of
from pmviz.geometry.shapes import Box, box_of_boxes
from pmviz.render.markup import layer
from pmviz.render.style import Style
from pmviz.text.widths import text_width, wrap_evenly

# Pixels. The title grows with a large drawing, so that it can be read when all of that is in view.
_LEAST_FONT, _MOST_FONT, _WIDTH_FOR_A_PIXEL = 16.0, 48.0, 100.0
_LEAST_WIDTH = 320.0  # px, so that a narrow drawing does not get a tower of lines
_PITCH, _GAP = 1.25, 0.8  # of the font size


def draw_title(document: Document, style: Style, drawing: Box) -> tuple[str, Box]:
    """The prefix that the nodes leave out, and the box that holds it and the drawing."""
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
