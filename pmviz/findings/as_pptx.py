"""A report as PowerPoint, with titles that can be edited and each command in its slide's notes."""

import io
import zipfile
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from PIL import Image
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Emu

from pmviz.findings import slide
from pmviz.findings.finding import NOT_FOUND_TITLE, Finding, Report
from pmviz.geometry.shapes import Box
from pmviz.render.text.wording import one_line
from pmviz.text.names import printable
from pmviz.themes.theme import LIGHT

_EMU_A_PIXEL = 7620  # The slide is then 13⅓ by 7½ inches, which is PowerPoint's own size.
_WITH_A_LIST, _TITLE_ONLY = 1, 5  # layouts of python-pptx's template
_NO_DATE = datetime(1980, 1, 1)  # the earliest that a zip file can have


def write(report: Report, pictures: Sequence[bytes]) -> bytes:
    deck = Presentation()
    _widen(deck)
    _add_list(deck, report.title, [each.title for each in report.findings])
    for finding, picture in zip(report.findings, pictures, strict=True):
        _add_finding(deck, finding, picture)
    if report.not_found:
        _add_list(deck, NOT_FOUND_TITLE, [each.reason for each in report.not_found])
    about = deck.core_properties
    about.title, about.author, about.last_modified_by, about.comments = one_line(report.title)[:255], "", "", ""
    about.created = about.modified = _NO_DATE
    deck.save(file := io.BytesIO())
    return _undated(file)


def _widen(deck: Any) -> None:
    """The template is 4 by 3. Its master and layouts are stretched, so that slides which a user adds fit in."""
    old_width = deck.slide_width
    deck.slide_width, deck.slide_height = _emu(slide.WIDTH), _emu(slide.HEIGHT)
    shapes = [shape for each in (deck.slide_master, *deck.slide_layouts) for shape in each.shapes]
    for shape, (left, top, width, height) in [(s, (s.left, s.top, s.width, s.height)) for s in shapes]:
        shape.left, shape.width = (round(each * deck.slide_width / old_width) for each in (left, width))
        shape.top, shape.height = top, height


def _add_slide(deck: Any, layout: int, title: str) -> Any:
    page = deck.slides.add_slide(deck.slide_layouts[layout])
    _fill(page.shapes.title, [title], slide.TITLE, slide.TITLE_FONT, is_bold=True)
    return page


def _add_list(deck: Any, title: str, items: list[str]) -> None:
    _fill(_add_slide(deck, _WITH_A_LIST, title).placeholders[1], items, slide.LIST, slide.LIST_FONT)


def _add_finding(deck: Any, finding: Finding, png: bytes) -> None:
    page = _add_slide(deck, _TITLE_ONLY, finding.title)
    picture = page.shapes.add_picture(io.BytesIO(png), *_rectangle(slide.placed(*Image.open(io.BytesIO(png)).size)))
    picture.element.nvPicPr.cNvPr.set("descr", one_line(finding.title))  # Screen readers say this.
    notes = page.shapes.add_textbox(*_rectangle(slide.NOTES))
    _fill(notes, [" ".join(finding.notes)], slide.NOTES, slide.NOTES_FONT)
    page.notes_slide.notes_text_frame.text = printable(finding.exhibit.command)


def _fill(shape: Any, paragraphs: list[str], box: Box, font: int, *, is_bold: bool = False) -> None:
    paragraphs, frame = list(map(one_line, paragraphs)), shape.text_frame
    _, font = slide.fitted_lines(paragraphs, box, font, is_bold=is_bold)
    shape.left, shape.top, shape.width, shape.height = _rectangle(box)
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, MSO_ANCHOR.TOP
    frame.text = "\n".join(paragraphs)
    for paragraph in frame.paragraphs:
        paragraph.alignment = PP_ALIGN.LEFT
        paragraph.space_before = _emu(font / 2 if len(paragraphs) > 1 else 0)
        for run in paragraph.runs:
            run.font.name, run.font.size, run.font.bold = "Arial", _emu(font), is_bold
            run.font.color.rgb = RGBColor(*bytes.fromhex(LIGHT.ink.removeprefix("#")))


def _rectangle(box: Box) -> list[Emu]:
    left, top, right, bottom = box
    return [_emu(each) for each in (left, top, right - left, bottom - top)]


def _emu(pixels: float) -> Emu:
    return Emu(round(pixels * _EMU_A_PIXEL))


def _undated(file: io.BytesIO) -> bytes:
    """python-pptx stamps each part with the time of day, so the same report would have other bytes each time."""
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(result := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
