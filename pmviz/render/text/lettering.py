"""Lines of text, centred on a point."""

import unicodedata

from pmviz.geometry.shapes import XY
from pmviz.render.markup import text_element

FONT_FAMILY = "Arial, Helvetica, 'Liberation Sans', sans-serif"
FONT_FAMILIES = (
    "Arial",
    "Liberation Sans",
    "DejaVu Sans",
    "Noto Sans",
    "Noto Sans CJK SC",
    "Droid Sans Fallback",
    "WenQuanYi Zen Hei",
    "Arial Unicode MS",
    "Microsoft YaHei",
)
"""A PNG or a PDF takes each character from the first of these that has it."""
_HALF_CAPITAL = 0.35  # In font sizes. It centres text by hand, since not every viewer knows `dominant-baseline`.
_OTHER_END = {"start": "end", "end": "start"}


class Lettering:
    """Writes text for a viewer that has a font with the assumed widths, and that orders and joins glyphs itself."""

    def write(self, lines: list[str], at: XY, size: float, pitch: float, color: str, anchor: str | None = None) -> str:
        """Writes lines `pitch` apart, centred on a point. The `anchor` "start" is their left end, whichever way they
        run.
        """
        centres = [(at[0], at[1] + pitch * (i - (len(lines) - 1) / 2)) for i in range(len(lines))]
        return self.write_at(lines, centres, size, color, anchor)

    def write_at(self, lines: list[str], centres: list[XY], size: float, color: str, anchor: str | None = None) -> str:
        """Writes the lines of one text, each at a centre of its own."""
        direction = "rtl" if runs_right_to_left(lines) else None
        if direction and anchor:
            anchor = _OTHER_END.get(anchor, anchor)
        return "".join(
            text_run(line, centre, size, color, anchor=anchor, direction=direction)
            for line, centre in zip(lines, centres, strict=True)
            if line
        )


def text_run(
    text: str,
    at: XY,
    size: float,
    color: str,
    *,
    anchor: str | None,
    family: str | None = None,
    direction: str | None = None,
) -> str:
    """An element for text in one font, whose capitals are centred on the height of a point."""
    return text_element(
        "text",
        text,
        x=at[0],
        y=at[1] + _HALF_CAPITAL * size,
        font_size=size,
        font_family=family,
        text_anchor=anchor,
        direction=direction,
        fill=color,
    )


def runs_right_to_left(lines: list[str]) -> bool:
    """Whether the first letter of the text is written from right to left, which is Unicode's rule."""
    classes = map(unicodedata.bidirectional, "".join(lines))
    return next((found for found in classes if found in ("L", "R", "AL")), "L") != "L"


def has_right_to_left(text: str) -> bool:
    return not {"R", "AL", "AN"}.isdisjoint(map(unicodedata.bidirectional, text))
