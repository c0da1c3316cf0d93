"""PNG and PDF from the SVG, at a size that their readers can open. Importing this module needs libcairo."""

import gc
import io
import math
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import cairocffi
from cairosvg.parser import Tree
from cairosvg.surface import PDFSurface, PNGSurface

from pmviz.errors import PmvizError
from pmviz.geometry.shapes import XY
from pmviz.messages import note, warn
from pmviz.render.output.svg import Svg
from pmviz.render.text.cairo_fonts import exact_metrics

_DPI, _POINTS_AN_INCH = 96, 72
_NO_DATE = "1970-01-01T00:00:00Z"  # Cairo would write the time of day
PNG_SCALE = 2.0
MOST_PIXELS, MOST_PIXELS_A_SIDE = 80_000_000, 32_767  # The second is Cairo's limit.
_PIXELS_UNASKED = 32_000_000  # The default scale shrinks to stay within this many pixels.
_LONGEST_PDF_SIDE = 19_200  # px, or 200 inches, the largest page that Acrobat opens
_LEAST_READABLE = 0.6  # Below this scale the text is hard to read, so the note becomes a warning.
# CairoSVG takes about 3 kB for each element, so it gets a large picture in parts of this many.
_ELEMENTS_AT_ONCE = 10_000


def to_png(svg: Svg, width: int, height: int, background: str) -> bytes:
    output = io.BytesIO()
    size = {"output_width": width, "output_height": height}
    _drawn(PNGSurface, svg, output, background_color=background, **size).finish()
    return output.getvalue()


def to_pdf(svg: Svg, scale: float) -> bytes:
    return _pdf(svg, scale=scale)


def to_pdf_page(svg: Svg, points: XY, background: str) -> bytes:
    """A page of this size in points. The picture is scaled to fit it, and centred."""
    width, height = (side * _DPI / _POINTS_AN_INCH for side in points)
    return _pdf(svg, output_width=width, output_height=height, background_color=background)


def _pdf(svg: Svg, **options: Any) -> bytes:
    output = io.BytesIO()
    surface = _drawn(PDFSurface, svg, output, **options)
    surface.cairo.set_metadata(cairocffi.PDF_METADATA_CREATE_DATE, _NO_DATE)
    surface.cairo.set_metadata(cairocffi.PDF_METADATA_CREATOR, "pmviz")
    surface.finish()
    return output.getvalue()


def _drawn(kind: Any, svg: Svg, output: io.BytesIO, **options: Any) -> Any:
    class Unhinted(kind):  # type: ignore[misc]
        # A surface draws as it is made. This is its last step before that.
        def set_context_size(self, *arguments: Any) -> None:
            self.context.set_font_options(exact_metrics())
            super().set_context_size(*arguments)

    parts = map(ElementTree.tostring, _parts(ElementTree.fromstring(svg.text)))
    surface = Unhinted(Tree(bytestring=next(parts)), output, _DPI, **options)
    for part in parts:
        surface.draw(Tree(bytestring=part))
        gc.collect(0)  # A tree's nodes refer to each other, and the command line runs without the collector.
    return surface


def _parts(element: ElementTree.Element) -> Iterator[ElementTree.Element]:
    """Copies of an element that share its content among them. Drawn in turn, they give the same picture."""
    part, count = ElementTree.Element(element.tag, element.attrib), 0
    for child in element:
        for piece in _parts(child) if _count(child) > _ELEMENTS_AT_ONCE else [child]:
            if count and count + _count(piece) > _ELEMENTS_AT_ONCE:
                yield part
                part, count = ElementTree.Element(element.tag, element.attrib), 0
            part.append(piece)
            count += _count(piece)
    yield part


def _count(element: ElementTree.Element) -> int:
    return sum(1 for _ in element.iter())


def png_size(svg: Svg, scale: float | None) -> tuple[int, int]:
    """The width and height in pixels. A scale that was asked for is kept or refused, and only the default shrinks."""
    if scale is None:
        scale = min(PNG_SCALE, _largest_scale(svg, _PIXELS_UNASKED))
        if scale < PNG_SCALE:
            say = warn if scale < _LEAST_READABLE else note
            say(
                f"the drawing is {svg.width:,} × {svg.height:,} px, so the PNG has scale {scale:g}, not {PNG_SCALE:g}. "
                "SVG and PDF keep all detail."
            )
    width, height = max(round(svg.width * scale), 1), max(round(svg.height * scale), 1)
    if max(width, height) > MOST_PIXELS_A_SIDE or width * height > MOST_PIXELS:
        raise PmvizError(
            f"the PNG would be {width:,} × {height:,} pixels; "
            f"the limit is {MOST_PIXELS_A_SIDE:,} a side and {MOST_PIXELS:,} in all",
            hint=f"Use --scale {_largest_scale(svg, MOST_PIXELS):g} or less, or write SVG or PDF.",
        )
    return width, height


def pdf_scale(svg: Svg) -> float:
    scale = min(_LONGEST_PDF_SIDE / max(svg.width, svg.height), 1.0)
    if scale < 1:
        note(f"the page is scaled by {scale:.2g} to stay within 200 inches, the most that PDF readers must open")
    return scale


def _largest_scale(svg: Svg, pixels: int) -> float:
    """The largest scale that stays within these pixels, rounded down to two digits with a little to spare."""
    exact = 0.999 * min(MOST_PIXELS_A_SIDE / max(svg.width, svg.height), math.sqrt(pixels / (svg.width * svg.height)))
    unit = 10.0 ** (math.floor(math.log10(exact)) - 1)
    return float(f"{math.floor(exact / unit) * unit:.2g}")
