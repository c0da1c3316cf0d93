"""From a document to the bytes of a picture."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import PurePath
from typing import Literal, get_args

from pmviz.document.model import Document
from pmviz.document.status import with_statuses
from pmviz.errors import OptionError, PmvizError, listed, quoted
from pmviz.layout.options import NodeStyle
from pmviz.layout.pipeline import complete
from pmviz.render.options import MAX_ROWS, Measure, PictureOptions, PictureView, ThemeName
from pmviz.render.page_size import pdf_scale, png_size
from pmviz.render.svg import check_drawable, draw
from pmviz.render.theme import THEMES
from pmviz.views.alignment import RowOrder

PictureFormat = Literal["svg", "png", "pdf", "html"]
_FORMATS: tuple[PictureFormat, ...] = get_args(PictureFormat)
BINARY_FORMATS = ("png", "pdf")
_OTHER_PICTURES = {"bmp", "eps", "gif", "jpeg", "jpg", "ps", "svgz", "tif", "tiff", "webp"}
_MOST_SCALE = 100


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
    theme: ThemeName = "light",
    status: Mapping[str, str] | None = None,
    font: str | None = None,
) -> bytes:
    """The picture of a document, which is laid out first if it has to be.

    `scale` is a PNG's pixels for each pixel of the drawing: by default 2, or less if the drawing is huge.
    `rows` orders the timeline, and `max_rows=None` shows all of it.
    `colors` maps object types to CSS colour names or to `#rrggbb`, and `status` maps ids to statuses.
    `font` is the installed family that a PNG or PDF uses for every label whose characters it has.
    """
    check_options(format, scale, font)
    options = PictureOptions(view, measure, style, rows, max_rows, colors or {}, theme)
    check_drawable(document, options)
    if view != "timeline" or format == "html":
        document = complete(document, style=style)
    if status is not None:
        document = with_statuses(document, status)
    if format == "html":
        from pmviz.render.html import to_html

        return to_html(document, options)
    if format == "svg":
        return draw(document, options).text.encode()

    from pmviz.render.cairo_fonts import CairoLettering
    from pmviz.render.cairo_output import to_pdf, to_png

    lettering = CairoLettering(font)
    svg = draw(document, options, lettering)
    lettering.warn_of_faults(format.upper())
    if format == "pdf":
        return to_pdf(svg, pdf_scale(svg))
    return to_png(svg, *png_size(svg, scale), THEMES[theme].background)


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
