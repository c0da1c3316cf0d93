"""The options of `fit`."""

from typing import Annotated, TypedDict

from pmviz.document.model import Direction
from pmviz.fitting.pages import PAGES, Page
from pmviz.options import Option
from pmviz.render.options import RenderOptions

_PAGE_WORDS = "|".join([*PAGES, "WxH"])


class _PageOption(TypedDict, total=False):
    page: Annotated[
        Page,
        Option(
            "slide",
            "The page to fit, by name or as a size such as 1920x1080 in pixels, 85x120mm or 7x5in. "
            "A slide is 1600 by 900 pixels.",
            _PAGE_WORDS,
        ),
    ]


class _TextOption(TypedDict, total=False):
    min_text: Annotated[
        float | str | None,
        Option(
            None,
            "Show as much as can be read with names of this font size on the page, such as 14 in pixels, or 9pt. "
            "Without it, the picture is the clearest one, and not the fullest.",
            "SIZE",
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
        ),
    ]


class FittedRenderOptions(RenderOptions, _FitOption, _TextOption):
    """The options of the command `render`."""
