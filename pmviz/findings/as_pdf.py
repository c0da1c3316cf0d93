"""A report as PDF. Each picture is its own PDF, placed on a page, so all text stays text."""

import io
from collections.abc import Sequence

from pypdf import PageObject, PdfReader, PdfWriter, Transformation

from pmviz.findings import slide
from pmviz.findings.finding import NOT_FOUND_TITLE, Report
from pmviz.geometry.shapes import Box
from pmviz.render.markup import element
from pmviz.render.output.cairo_output import to_pdf
from pmviz.render.output.svg import Svg
from pmviz.render.text.cairo_fonts import CairoLettering
from pmviz.render.text.lettering import FONT_FAMILY
from pmviz.render.text.wording import one_line
from pmviz.text.names import printable
from pmviz.themes.theme import LIGHT

_SCALE = 0.8  # The pages are then 13⅓ by 7½ inches, as PowerPoint's are.


def write(report: Report, pictures: Sequence[bytes]) -> bytes:
    writer, lettering = PdfWriter(), CairoLettering(None)

    def text(paragraphs: list[str], box: Box, font: int, color: str = LIGHT.ink, *, is_bold: bool = False) -> str:
        lines, font = slide.fitted_lines(list(map(one_line, paragraphs)), box, font, is_bold=is_bold)
        at = box[0], box[1] + len(lines) * slide.PITCH * font / 2
        written = lettering.write(lines, at, font, slide.PITCH * font, color, "start")
        return element("g", written, font_weight="bold" if is_bold else None)

    def add_page(title: str, content: str) -> PageObject:
        content = text([title], slide.TITLE, slide.TITLE_FONT, is_bold=True) + content
        size = {"width": slide.WIDTH, "height": slide.HEIGHT}
        markup = element("svg", content, xmlns="http://www.w3.org/2000/svg", font_family=FONT_FAMILY, **size)
        page = writer.add_page(_first_page(to_pdf(Svg(markup, slide.WIDTH, slide.HEIGHT), _SCALE)))
        writer.add_outline_item(title=printable(title), page_number=page)
        return page

    def listed(items: list[str]) -> str:
        return text([line for item in items for line in (item, "")], slide.LIST, slide.LIST_FONT)

    add_page(report.title, listed([f"{i}. {each.title}" for i, each in enumerate(report.findings, 1)]))
    for finding, picture in zip(report.findings, pictures, strict=True):
        notes = text([" ".join(finding.notes)], slide.NOTES, slide.NOTES_FONT)
        command = text([finding.exhibit.command], slide.COMMAND, slide.COMMAND_FONT, LIGHT.soft_ink)
        _place(_first_page(picture), add_page(finding.title, notes + command))
    if report.not_found:
        add_page(NOT_FOUND_TITLE, listed([each.reason for each in report.not_found]))
    lettering.warn_of_faults("PDF")
    writer.metadata = {"/Title": printable(report.title), "/Creator": "pmviz"}
    writer.write(file := io.BytesIO())
    return file.getvalue()


def _first_page(pdf: bytes) -> PageObject:
    return PdfReader(io.BytesIO(pdf)).pages[0]


def _place(picture: PageObject, page: PageObject) -> None:
    width, height = float(picture.mediabox.width), float(picture.mediabox.height)
    left, _, right, bottom = slide.placed(width, height)
    points = float(page.mediabox.width) / slide.WIDTH  # for each pixel
    # PDF counts from the lower left corner.
    moved = Transformation().scale(points * (right - left) / width)
    page.merge_transformed_page(picture, moved.translate(points * left, points * (slide.HEIGHT - bottom)))
    page.compress_content_streams()
