"""The entries that a legend is made of, and the strokes that the legend and the measures both draw in them."""

from collections.abc import Callable
from typing import NamedTuple

from pmviz.document.model import Document
from pmviz.geometry.shapes import XY, coordinates, number
from pmviz.geometry.sizes import NODE_FONT
from pmviz.render.markup import Value, element
from pmviz.render.style import Style
from pmviz.text.widths import text_width

# All sizes are in pixels.
LEGEND_FONT = 12.0
SAMPLE_LENGTH = 30.0
TEXT_GAP = 6.0
"""The room between a sample and its text."""
_SENTENCE_WIDTH, _NARROWEST_SENTENCE = 460.0, 160.0
_MARGINS = 50.0  # Those on both sides of a picture, and a little to spare.
_GLOW_WIDTH = 18.0  # Over three times the widest edge, so that the eye goes there first.
_GLOW_OPACITY = 0.3  # What lies under the band stays readable.


class LegendEntry(NamedTuple):
    """A sample and the text that explains it. Either may be missing."""

    text: str
    sample_width: float = 0.0
    draw_sample: Callable[[XY], str] | None = None
    """Gives the markup of the sample, centred on a point."""
    below: float = 0.0
    """The room that the sample takes under its row."""
    object_type: str | None = None
    gap: float = 20.0
    """The room up to the next entry of its row."""

    @property
    def width(self) -> float:
        return self.sample_width + (TEXT_GAP + text_width(self.text, LEGEND_FONT) if self.text else 0)


def least_text_width(document: Document) -> float:
    """How wide sentences may be even under a narrow drawing. On a narrow page they must not make the names smaller."""
    fit = document.fields.get("fit", {})
    if "page" not in fit or "min_text" not in fit:
        return _SENTENCE_WIDTH
    room = fit["page"][0] * NODE_FONT / (fit["min_text"] or 1) - _MARGINS
    return min(max(room, _NARROWEST_SENTENCE), _SENTENCE_WIDTH)


def sample_path(centre: XY, length: float = SAMPLE_LENGTH) -> str:
    return f"M{coordinates([(centre[0] - length / 2, centre[1])])}h{number(length)}"


def stroke_sample(color: str, width: float, centre: XY, length: float = SAMPLE_LENGTH) -> str:
    return element("path", d=sample_path(centre, length), stroke=color, stroke_width=width)


def draw_glow(path: str, style: Style, width: float = _GLOW_WIDTH) -> str:
    """The wide, pale band under an edge that a measure singles out, such as a bottleneck."""
    color = style.theme.delays[-2:][0]
    pen: dict[str, Value] = {"stroke": color, "stroke_opacity": _GLOW_OPACITY, "stroke_width": width}
    return element("path", d=path, fill="none", **pen, stroke_linecap="round")
