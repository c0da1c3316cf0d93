import io
import re
import unicodedata

import pytest
from PIL import Image, ImageOps

from pmviz.document.model import Document
from pmviz.layout.pipeline import layout
from pmviz.render.picture import render
from pmviz.render.text.cairo_fonts import families_with, glyphs_from_the_left
from pmviz.render.text.lettering import Lettering
from pmviz.render.text.visual_order import visual_order
from pmviz.render.text.wording import step_text
from tests.needs import missing

LABELS = [
    "אישור הזמנה (SAP) מספר 12.",
    "שלב 2: בדיקת (Credit Check Level B) ללקוח",
    "Check חשבונית (חדשה) 3 times",
    "مراجعة الطلب [رقم 45] في نظام ERP قبل الدفع!",
    "درخواست پرداخت گچ ۱۲ تا 50%",
]
# Each line's characters by where the browser has put them, from left to right.
AS_SEEN = """texts => texts.map(text => [...text.textContent]
    .map((character, i) => [text.getExtentOfChar(i).x, character]).sort((a, b) => a[0] - b[0])
    .map(([, character]) => character).join(""))"""


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_page() as page:
        yield page


def drawn(label):
    return layout(Document({"nodes": [{"id": label}], "edges": []}))


@pytest.mark.parametrize("label", LABELS)
def test_wrapped_lines_are_ordered_as_a_browser_orders_the_svg(label, page):
    svg = render(drawn(label)).decode()
    page.set_content(svg)
    seen = page.eval_on_selector_all("text", AS_SEEN)
    lines = glyphs_from_the_left(re.findall(r"<text[^>]*>([^<]*)</text>", svg))
    assert len(lines) > 1
    either_way = str.maketrans(")]", "([")  # the browser turns a bracket's glyph, and keeps its character
    plain = [unicodedata.normalize("NFKC", line).translate(either_way) for line in lines]
    assert plain == [line.translate(either_way) for line in seen]


@pytest.mark.parametrize(
    ("line", "glyphs"),
    [
        ("אב (גד)", ["(", "ד", "ג", ")", " ", "ב", "א"]),
        ("אב f(x) [[ג]]", ["[[", "ג", "]] f(x) ", "ב", "א"]),
        ("א < 12", ["12 > ", "א"]),
        ("طلب", ["\ufe90", "\ufee0", "\ufec3"]),  # final beh, medial lam, initial tah
        ("ب\u200d لا", ["\ufefb", " ", "ب"]),  # lam and alef are one glyph
        ("ب\u200cب", ["ب", "ب"]),  # kept apart, as Persian does
    ],
)
def test_letters_join_and_brackets_turn(line, glyphs):
    assert visual_order(line, right_to_left=True) == "".join(glyphs)


def test_an_arrow_points_from_the_source_to_the_target():
    assert glyphs_from_the_left([step_text("א", "ב")]) == ["א → ב"]
    assert step_text("a", "b") == "a → b"


def test_a_text_keeps_its_side_of_an_anchor(page):
    page.set_content(f"<svg>{Lettering().write(['שלום'], (100, 20), 13, 0, 'black', 'start')}</svg>")
    assert page.eval_on_selector("text", "text => text.getBBox().x") == pytest.approx(100, abs=1)


@pytest.mark.filterwarnings("error")
def test_png_and_pdf_begin_on_the_right_and_do_not_warn():
    if not families_with("aאب\ufe90"):
        missing("a font with Hebrew and Arabic, such as DejaVu Sans")
    assert render(drawn(LABELS[3]), format="pdf").startswith(b"%PDF")
    png = render(drawn("םםםם ...."), format="png", scale=2)
    ink = ImageOps.crop(Image.open(io.BytesIO(png)).convert("L"), 52).point(lambda grey: grey < 128)
    left, right = (ink.crop((x, 0, x + ink.width // 2, ink.height)).histogram()[1] for x in (0, ink.width // 2))
    assert right > 1.3 * left
