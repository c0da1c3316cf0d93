"""The pages that `fit` knows, and the units in which a page and its text may be given."""

import re
from numbers import Real
from typing import Any, NamedTuple

from pmviz.errors import OptionError
from pmviz.geometry.shapes import XY
from pmviz.options import Range, plain_number

Page = str | XY
"""A page's name, `WxH` with or without a unit, or its width and height in pixels."""

_POINTS_IN = {"px": 0.75, "pt": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}  # as in CSS
_NUMBER, _UNIT = r"(\d{1,9}(?:\.\d*)?|\.\d+)", f"({'|'.join(_POINTS_IN)})"
_SIDE, _TEXT = Range(100, 100_000), Range(1, 200)  # px


class PageSize(NamedTuple):
    """The width and height of a page, as the drawing measures them and as a printer does."""

    pixels: XY
    points: XY


PAGES = {
    # Presentation programs make a slide 13⅓ by 7½ inches, so its pixels are smaller than those of paper.
    "slide": PageSize((1600, 900), (960, 540)),
    "a4": PageSize((794, 1123), (595.28, 841.89)),
    "a4-landscape": PageSize((1123, 794), (841.89, 595.28)),
    "letter": PageSize((816, 1056), (612, 792)),
}


def page_size(page: Any, flag: str = "--page") -> PageSize:
    if isinstance(page, str) and page.lower() in PAGES:
        return PAGES[page.lower()]
    points = _points_of(page)
    if points is None:
        wanted = f"{', '.join(PAGES)}, or a size in pixels such as 1920x1080, or one such as 85x120mm or 7x5in"
        raise OptionError(f"{flag} is {repr(page)[:60]}, and must be {wanted}")
    width, height = (_rounded(side / _POINTS_IN["px"]) for side in points)
    if not (_SIDE.holds(width) and _SIDE.holds(height)):
        raise OptionError(
            f"{flag} is {repr(page)[:60]}, and each side must be {_SIDE} px",
            hint="A size without a unit is in pixels, of which 100 make 26.5 mm. Add mm or in for paper.",
        )
    return PageSize((width, height), (_rounded(points[0]), _rounded(points[1])))


def _points_of(page: Any) -> list[float] | None:
    """Gives the sides in points. A unit after the height alone holds for both."""
    if isinstance(page, str):
        written = re.fullmatch(rf"{_NUMBER} ?{_UNIT}? ?[x×] ?{_NUMBER} ?{_UNIT}?", page.lower())
        if not written or (written[2] and not written[4]):
            return None
        unit = written[4] or "px"
        return [float(written[1]) * _POINTS_IN[written[2] or unit], float(written[3]) * _POINTS_IN[unit]]
    if isinstance(page, tuple | list) and len(page) == 2 and all(isinstance(side, Real) for side in page):
        return [float(side) * _POINTS_IN["px"] for side in page]
    return None


def text_pixels(size: Any, page: PageSize) -> float:
    """Gives a font size in the page's pixels. It is a number of pixels, or a text such as `14`, `14px` or `9pt`."""
    if isinstance(size, Real):
        pixels = float(size)
    elif isinstance(size, str) and (written := re.fullmatch(rf"(-?{_NUMBER}) ?(px|pt)?", size.lower())):
        pixels = float(written[1])
        if written[3] == "pt":
            pixels *= page.pixels[0] / page.points[0]
    else:
        raise OptionError(f"--min-text is {repr(size)[:60]}, and must be a size such as 14, in pixels, or 9pt")
    if not _TEXT.holds(pixels):
        raise OptionError(f"--min-text is {str(size)[:60]}, and must be {_TEXT} px")
    return _rounded(pixels)


def check_page(page: Any, min_text: Any, flag: str = "--page") -> None:
    """Raises for a page or a text size that cannot be used, so that a command can do so before it reads a long log."""
    size = page_size(page, flag)
    if min_text is not None:
        text_pixels(min_text, size)


def _rounded(length: float) -> float:
    return plain_number(round(length, 2))
