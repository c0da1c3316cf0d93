"""The options of `fit`, and the pages that it knows."""

import re
from numbers import Real
from typing import Annotated, Any, TypedDict

from pmviz.document.model import Direction
from pmviz.errors import OptionError
from pmviz.geometry.shapes import XY
from pmviz.options import Option, Range, plain_number
from pmviz.render.options import RenderOptions

Page = str | XY
"""A page's name, `WxH`, or its width and height in pixels."""

# Each page's width and height in pixels. Paper has 96 to the inch, as in CSS.
PAGES: dict[str, XY] = {"slide": (1600, 900), "a4": (794, 1123), "a4-landscape": (1123, 794), "letter": (816, 1056)}
_PAGE_WORDS = "|".join([*PAGES, "WxH"])
_SIDE = Range(100, 100_000)


def page_size(page: Any, flag: str = "--page") -> XY:
    sides = page
    if isinstance(page, str):
        written = re.fullmatch(r"(\d{1,9}(?:\.\d+)?)[x×](\d{1,9}(?:\.\d+)?)", page.lower())
        sides = tuple(map(float, written.groups())) if written else PAGES.get(page.lower())
    if not isinstance(sides, tuple | list) or len(sides) != 2 or not all(isinstance(side, Real) for side in sides):
        wanted = f"{', '.join(PAGES)}, or a size in pixels such as 1920x1080"
        raise OptionError(f"{flag} is {repr(page)[:60]}, and must be {wanted}")
    if not all(map(_SIDE.holds, sides)):
        raise OptionError(f"{flag} is {repr(page)[:60]}, and each side must be {_SIDE} px")
    return plain_number(float(sides[0])), plain_number(float(sides[1]))


class _PageOption(TypedDict, total=False):
    page: Annotated[
        Page,
        Option(
            "slide",
            "The page to fit, by name or as a size in pixels. A slide is 1600 by 900.",
            _PAGE_WORDS,
            parse=page_size,
        ),
    ]


class _TextOption(TypedDict, total=False):
    min_text: Annotated[
        float,
        Option(
            11,
            "The smallest font size that a node's name may have once the picture is scaled to the page.",
            "PX",
            Range(1, 200),
        ),
    ]


class FitOptions(_PageOption, _TextOption, total=False):
    direction: Annotated[
        Direction | None,
        Option(
            None,
            "Which way the process flows. By default it is TB (top to bottom) or LR (left to right), "
            "whichever fits better.",
        ),
    ]


class _FitOption(TypedDict, total=False):
    fit: Annotated[
        Page | None,
        Option(
            None,
            "Filter and lay out the graph so that it can be read on this page, as `fit` does.",
            _PAGE_WORDS,
            parse=lambda page: page_size(page, "--fit"),
        ),
    ]


class FittedRenderOptions(RenderOptions, _FitOption, _TextOption):
    """The options of the command `render`."""
