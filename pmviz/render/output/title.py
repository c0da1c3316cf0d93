"""What stands above a picture, centred: the title that a user gives it, and the verdict of a check."""

from typing import NamedTuple

from pmviz.document.deviation_words import verdict_text
from pmviz.document.model import Document, is_checked
from pmviz.geometry.shapes import Box, box_of_boxes
from pmviz.render.graph.deviation_tags import worst_deviations
from pmviz.render.markup import layer
from pmviz.render.style import Style
from pmviz.text.widths import text_width, wrap_evenly

# A picture is seen scaled to its page, so the font grows with it. On a full slide these give about 30 px.
_WIDTH_FOR_A_PIXEL, _HEIGHT_FOR_A_PIXEL = 52.0, 28.0
_LEAST_FONT = 18.0  # px, which is plainly more than the names have
_LEAST_WIDTH = 24.0  # in font sizes, so that a narrow picture does not get a tower of lines
_USUAL_LINES = 2  # A title that needs more lines gets a smaller font first.
_PITCH, _GAP = 1.25, 0.8  # in font sizes; between the lines, and under them
_VERDICT_SHARE, _FINDINGS_SHARE = 0.8, 0.55  # of a title's font size
_LEAST_FINDINGS_FONT = 12.0  # px, as the legend has


class Title(NamedTuple):
    lines: list[str]
    size: float
    box: Box
    role: str
    """The CSS class."""

    def draw(self, style: Style) -> str:
        left, top, right, bottom = self.box
        centre = (left + right) / 2, (top + bottom) / 2
        text = style.lettering.write(self.lines, centre, self.size, _PITCH * self.size, style.theme.ink)
        return layer(self.role, [text])


def titles_over(picture: Box, document: Document, text: str | None) -> tuple[list[Title], Box]:
    """The titles from the lowest up, and the box that holds them and the picture."""
    left, top, right, bottom = picture
    width, middle = right - left, (left + right) / 2
    usual = max(width / _WIDTH_FOR_A_PIXEL, min((bottom - top) / _HEIGHT_FOR_A_PIXEL, width / _LEAST_WIDTH))
    titles: list[Title] = []

    def add(text: str, size: float, role: str, gap: float) -> None:
        lines = wrap_evenly(text, max(width, _LEAST_WIDTH * size), size)
        half, end = max(text_width(line, size) for line in lines) / 2, (titles[-1].box[1] if titles else top) - gap
        titles.append(Title(lines, size, (middle - half, end - len(lines) * _PITCH * size, middle + half, end), role))

    if is_checked(document):
        small = round(max(_FINDINGS_SHARE * usual, _LEAST_FINDINGS_FONT))
        size, findings = round(max(_VERDICT_SHARE * usual, _LEAST_FONT)), worst_deviations(document)
        while findings[1:] and text_width(" ".join(findings), small) > width:
            findings.pop()
        if findings:
            add(" ".join(findings), small, "findings", _GAP * size)
        add(verdict_text(document.fields["conformance"]), size, "verdict", _GAP * size / (4 if findings else 1))
    if text is not None and text.strip():
        size = round(max(min(usual, _USUAL_LINES * width / max(text_width(text, 1), 1)), usual / 2, _LEAST_FONT))
        add(text, size, "picture-title", _GAP * size / (2 if titles else 1))
    return titles, box_of_boxes([picture, *(title.box for title in titles)])
