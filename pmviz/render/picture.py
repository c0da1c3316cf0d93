"""From a document to the bytes of a picture."""

from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import PurePath
from typing import Literal, get_args

from pmviz.document.model import Document
from pmviz.document.status import with_statuses
from pmviz.errors import OptionError, PmvizError, listed, quoted
from pmviz.layout.options import NodeStyle
from pmviz.layout.pipeline import complete
from pmviz.messages import timed
from pmviz.render.options import MAX_ROWS, Measure, PictureOptions, PictureView
from pmviz.render.page_size import pdf_scale, png_size
from pmviz.render.svg import check_drawable, draw
from pmviz.render.theme import DARK, LIGHT, Theme
from pmviz.render.theme_file import ThemeSource, find_theme
from pmviz.views.alignment import RowOrder

PictureFormat = Literal["svg", "png", "pdf", "html"]
_FORMATS: tuple[PictureFormat, ...] = get_args(PictureFormat)
BINARY_FORMATS = ("png", "pdf")
_OTHER_PICTURES = {"bmp", "eps", "gif", "jpeg", "jpg", "ps", "svgz", "tif", "tiff", "webp"}
_MOST_SCALE = 100


@timed("render")
def render(
    document: Document,
    *,
    format: PictureFormat = "svg",
    scale: float | None = None,
    view: PictureView = "graph",
    measure: Measure = "frequency",
    style: NodeStyle | None = None,
    rows: RowOrder = "frequency",
    max_rows: int | None = MAX_ROWS,
    colors: Mapping[str, str] | None = None,
    theme: ThemeSource = "light",
    status: Mapping[str, str] | None = None,
    font: str | None = None,
    debug: bool = False,
) -> bytes:
    """The picture of a document, which is laid out first if it has to be.

    `scale` is a PNG's pixels for each pixel of the drawing: by default 2, or less if the drawing is huge.
    `rows` orders the timeline, and `max_rows=None` shows all of it.
    `colors` maps object types to CSS colour names or to `#rrggbb`, and `status` maps ids to statuses.
    `font` is the installed family that a PNG or PDF uses for every label whose characters it has.
    `theme` is `light`, `dark`, `print`, the path of a theme file, or a `Theme`.
    `debug` runs no layout stage, and draws the last one that the document has been through.
    """
    check_options(format, scale, font)
    paint = find_theme(theme)
    check_look(format, paint, view, style, debug=debug)
    options = PictureOptions(view, measure, style, rows, max_rows, colors or {}, "dark" if paint == DARK else "light")
    if format != "html":
        options = replace(options, paint=paint)
    check_drawable(document, options)
    drawn = draw
    if debug:
        from pmviz.render.debug.svg import draw_debug

        drawn = draw_debug
    elif view != "timeline" or format == "html":
        document = complete(document, style=style)
    if status is not None:
        document = with_statuses(document, status)
    if format == "html":
        from pmviz.render.html import to_html

        return to_html(document, options)
    if format == "svg":
        return drawn(document, options).text.encode()

    from pmviz.render.cairo_fonts import CairoLettering
    from pmviz.render.cairo_output import to_pdf, to_png

    lettering = CairoLettering(font)
    svg = drawn(document, options, lettering)
    lettering.warn_of_faults(format.upper())
    if format == "pdf":
        return to_pdf(svg, pdf_scale(svg))
    return to_png(svg, *png_size(svg, scale), paint.background)


def check_options(format: str, scale: float | None, font: str | None = None) -> None:
    """Raises what can be known before any input is read."""
    if format not in _FORMATS:
        raise OptionError(f"there is no picture format {quoted(format)}", hint=f"Choose from {listed(_FORMATS)}.")
    if scale is not None and not 0 < scale <= _MOST_SCALE:
        raise OptionError(f"the scale must be above 0 and at most {_MOST_SCALE}, not {scale:g}")
    if scale is not None and format != "png":
        raise OptionError(f"only a PNG has a scale, and this is {format.upper()}", hint="Add --format png.")
    if format in BINARY_FORMATS:
        _require_cairo(format)
    if font is not None:
        if format not in BINARY_FORMATS:
            raise OptionError(
                f"--font is for PNG and PDF, and {format.upper()} leaves fonts to the viewer", hint="Add --format png."
            )
        from pmviz.render.installed_fonts import check_installed

        check_installed(font)


def check_look(format: str, theme: Theme, view: PictureView, style: NodeStyle | None, *, debug: bool) -> None:
    """Raises for options that do not go together."""
    if format == "html" and theme not in (LIGHT, DARK):
        raise OptionError("an HTML page has only the themes light and dark", hint="Write SVG, PNG or PDF.")
    if debug and format == "html":
        raise OptionError("--debug draws a still picture, not an HTML page", hint="Write SVG, PNG or PDF.")
    if debug and view != "graph":
        raise OptionError(f"--debug draws only the graph, not --view {view}")
    if debug and style is not None:
        raise OptionError("--debug moves no node, and --style would", hint="Give --style to `pmviz position`.")


def format_for(file_name: str | None) -> PictureFormat:
    """The format that a file's name asks for: SVG unless it says otherwise."""
    suffix = PurePath(file_name or "").suffix.lower().lstrip(".")
    if suffix in _OTHER_PICTURES:
        raise OptionError(
            f"pmviz does not write .{suffix} pictures", hint="End the name with .svg, .png, .pdf or .html."
        )
    if suffix == "htm":
        return "html"
    return next((format for format in _FORMATS if format == suffix), "svg")


def _require_cairo(format: str) -> None:
    try:
        import_module("cairocffi")
    except (ImportError, OSError):
        raise PmvizError(
            f"{format.upper()} needs the Cairo library, which was not found on this machine",
            hint="Install it (`apt install libcairo2`, `brew install cairo`), or write SVG, which needs nothing.",
        ) from None
