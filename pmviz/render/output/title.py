"""The title that a user gives a picture. It stands above all else, centred."""

from typing import NamedTuple

from pmviz.geometry.shapes import Box, box_of_boxes
from pmviz.render.markup import layer
from pmviz.render.style import Style
from pmviz.text.widths import text_width, wrap_evenly

# A picture is seen scaled to its page, so the font grows with it. On a full slide these give about 30 px.
_WIDTH_FOR_A_PIXEL, _HEIGHT_FOR_A_PIXEL = 52.0, 28.0
_LEAST_FONT = 18.0  # px, which is plainly more than the names have
_LEAST_WIDTH = 24.0  # in font sizes, so that a narrow picture does not get a tower of lines
_USUAL_LINES = 2  # A title that needs more lines gets a smaller font first.
_PITCH, _GAP = 1.25, 0.8  # in font sizes; between the lines, and under them


class Title(NamedTuple):
    lines: list[str]
    size: float
    box: Box

    def draw(self, style: Style) -> str:
        left, top, right, bottom = self.box
        centre = (left + right) / 2, (top + bottom) / 2
        text = style.lettering.write(self.lines, centre, self.size, _PITCH * self.size, style.theme.ink)
        return layer("picture-title", [text])


def title_over(picture: Box, text: str | None) -> tuple[Title | None, Box]:
    """The title, if there is one, and the box that holds it and the picture."""
    if text is None or not text.strip():
        return None, picture
    left, top, right, bottom = picture
    width = right - left
    size = max(width / _WIDTH_FOR_A_PIXEL, min((bottom - top) / _HEIGHT_FOR_A_PIXEL, width / _LEAST_WIDTH))
    size = round(max(min(size, _USUAL_LINES * width / max(text_width(text, 1), 1)), size / 2, _LEAST_FONT))
    lines = wrap_evenly(text, max(width, _LEAST_WIDTH * size), size)
    half, middle, end = max(text_width(line, size) for line in lines) / 2, (left + right) / 2, top - _GAP * size
    box = middle - half, end - len(lines) * _PITCH * size, middle + half, end
    return Title(lines, size, box), box_of_boxes([picture, box])
