"""Where the parts of a page stand, in PDF and in PowerPoint. All lengths are in pixels of a slide."""

from pmviz.geometry.shapes import Box
from pmviz.text.widths import wrap

WIDTH, HEIGHT = 1600, 900
TITLE: Box = 50, 24, 1550, 124
PICTURE: Box = 50, 128, 1550, 788
NOTES: Box = 50, 794, 1550, 856
COMMAND: Box = 50, 858, 1550, 894
LIST: Box = 50, 150, 1550, 850
TITLE_FONT, NOTES_FONT, LIST_FONT, COMMAND_FONT = 38, 21, 28, 13
PITCH = 1.2
"""The distance between lines, in font sizes."""
_LEAST_FONT = 6
_BOLD = 1.1  # Bold letters are about so much wider than those that are measured.


def fitted_lines(paragraphs: list[str], box: Box, font: int, *, is_bold: bool = False) -> tuple[list[str], int]:
    """The lines of a text, and the largest size up to `font` at which they fit the box."""
    left, top, right, bottom = box
    while True:
        lines = [line for text in paragraphs for line in wrap(text, (right - left) / (_BOLD if is_bold else 1), font)]
        if len(lines) * PITCH * font <= bottom - top or font <= _LEAST_FONT:
            return lines, font
        font -= 1


def placed(width: float, height: float) -> Box:
    """Where a picture of this size stands: in the middle of its room, and as large as that allows."""
    left, top, right, bottom = PICTURE
    scale = min((right - left) / width, (bottom - top) / height)
    x, y = (left + right - scale * width) / 2, (top + bottom - scale * height) / 2
    return x, y, x + scale * width, y + scale * height
