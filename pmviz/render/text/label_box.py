"""Fits a label into a box, which may have been sized by someone else."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pmviz.geometry.sizes import BOX_PADDING_X, BOX_PADDING_Y, NODE_FONT, NODE_LINE, SMALL_FONT, SMALL_LINE
from pmviz.text.widths import breaks_a_word, shortened, text_width, wrap, wrap_evenly, wrap_within

_TIGHT_X, _TIGHT_Y = 4.0, 1.5  # px; the least padding beside and above the text
_COMFORTABLE_FONTS, _SMALL_FONTS = (NODE_FONT, 12.0, 11.0, 10.0), (9.0, 8.0)
_ROUNDING = 0.5  # px of slack, since the sizes in a document are rounded


class BoxText(NamedTuple):
    """The lines of a label, and the small line under them if there is room for it."""

    lines: list[str]
    size: float
    detail: str

    @property
    def pitch(self) -> float:
        return self.size * NODE_LINE / NODE_FONT

    @property
    def detail_size(self) -> float:
        return self.size * SMALL_FONT / NODE_FONT

    @property
    def detail_height(self) -> float:
        return self.size * SMALL_LINE / NODE_FONT if self.detail else 0.0

    @property
    def height(self) -> float:
        return self.pitch * len(self.lines) + self.detail_height

    @property
    def width(self) -> float:
        return max(text_width(self.detail, self.detail_size), *(text_width(line, self.size) for line in self.lines))


@lru_cache(4096)  # A picture asks several times whether a box has room for its figure.
def fit_text(text: str, detail: str, width: float, height: float) -> BoxText:
    """Fits a name, and a detail such as a count under it, into a box.

    A text that is too long gives up, in this order: padding, some font size, the detail, more font size, whole words,
    and its end.
    """
    inner = width - 2 * BOX_PADDING_X + _ROUNDING
    roomy = BoxText(wrap_evenly(text, inner, NODE_FONT), NODE_FONT, detail)
    width, height = width - 2 * _TIGHT_X, height - 2 * _TIGHT_Y
    if roomy.width <= width and roomy.height <= height - BOX_PADDING_Y:
        return roomy
    for candidate in _tighter(text, detail, width):
        if candidate.width <= width and candidate.height <= height:
            return candidate
    smallest = BoxText(wrap(text, width, _SMALL_FONTS[-1]), _SMALL_FONTS[-1], "")
    *kept, last = smallest.lines[: max(int(height // smallest.pitch), 1)]
    return smallest._replace(lines=[*kept, shortened(last + "…", width, smallest.size)])


def _tighter(text: str, detail: str, width: float) -> Iterator[BoxText]:
    attempts = [(size, shown) for shown in dict.fromkeys((detail, "")) for size in _COMFORTABLE_FONTS]
    attempts += [(size, "") for size in _SMALL_FONTS]
    for size, shown in sorted(attempts, key=lambda attempt: breaks_a_word(text, width, attempt[0])):
        yield BoxText(wrap_within(text, width, size), size, shown)
