import re

import pytest

from pmviz.document.model import Document
from pmviz.layout.pipeline import layout
from pmviz.render.graph.broken_words import has_broken_word
from pmviz.render.picture import render
from pmviz.text.widths import is_whole, text_width, wrap, wrap_evenly
from pmviz.text.words import words


def drawn(kind="graph", wrap_width=140, **node):
    return layout(Document({"kind": kind, "nodes": [{"id": "a", **node}], "edges": []}), wrap_width=wrap_width)


@pytest.mark.parametrize(
    "pieces",
    [
        "BAM_|MARKDUPLICATES.|SAMTOOLS_|INDEX",
        "/usr/|bin/|run-|all",
        "pay |3.50 |or |-5",
        ".gitignore |__init__.|py",
        "wait... |(see |a.)",
        "注|文|を|チェッ|ク。|「承|認」|SAP",
        "주문 |승인",
        "ไป|ทำ|งา|น",
        "👩\u200d💻|👍🏽",
    ],
)
def test_where_a_line_may_break(pieces):
    assert words(pieces.replace("|", "")) == pieces.split("|")


@pytest.mark.parametrize("wrap_width", [20, 60, 140])
@pytest.mark.parametrize("kind", ["graph", "workflow"])
@pytest.mark.parametrize("word", ["ADMINISTRATION", "Kraftfahrzeughaftpflichtversicherung"])
def test_a_box_grows_for_a_long_word(word, kind, wrap_width):
    for field in ("label", "description"):
        document = drawn(kind, wrap_width, **{field: f"Declaration APPROVED by {word}"})
        assert f"{word}</text>" in render(document).decode()
        assert not has_broken_word(document)


@pytest.mark.parametrize(
    "lines",
    [
        "A_PARTLYSUBMITTED",
        "W_Completeren|aanvraag",
        "01_HOOFD_|030_1",
        "Release A",
        "Send|e-mail",
        "Turning &|Milling -|Machine 4",
        "A big|day",
        "a b|c d|e f",
        "注|文",
    ],
)
def test_no_scrap_stands_alone_on_a_line(lines):
    text = re.sub(r"(?<=[_注])\|", "", lines).replace("|", " ")
    assert wrap_evenly(text, 20, 13) == lines.split("|")


@pytest.mark.parametrize("padding", [6, 12])
def test_a_tall_box_keeps_a_scrap_with_its_word(padding):
    document = Document({"nodes": [{"id": "A_DECLINED", "height": 90}], "edges": []})
    assert b">A_DECLINED</text>" in render(layout(document, wrap_width=60, label_padding=padding))


def test_a_given_box_parts_a_scrap_from_its_word_before_it_breaks_that():
    assert wrap("A_SUBMITTED", 80, 13) == ["A_", "SUBMITTED"]


def test_other_lines_use_the_room_that_a_long_word_makes():
    assert wrap_evenly("sent to the ADMINISTRATION", 20, 13) == ["sent to the", "ADMINISTRATION"]


@pytest.mark.parametrize(
    "text", ["请购单已由采购部门经理审核并批准" * 2, "ตรวจสอบใบแจ้งหนี้และอนุมัติการชำระเงิน", "9f86d0" * 12]
)
def test_text_without_spaces_wraps(text):
    lines = wrap_evenly(text, 100, 13)
    assert "".join(lines) == text
    assert max(text_width(line, 13) for line in lines) <= 100
    assert not has_broken_word(drawn(label=text))


def test_an_endless_name_in_camel_case_is_cut_at_its_humps():
    lines = wrap_evenly("AbstractSingletonProxyFactoryBean" * 3, 140, 13)
    assert len(lines) > 3
    assert all(line[0].isupper() for line in lines)


def test_a_given_box_shrinks_its_font_before_it_breaks_a_word():
    assert not has_broken_word(drawn(label="ADMINISTRATION", width=100, height=80))
    assert has_broken_word(drawn(label="ADMINISTRATION", width=50, height=80))


def test_a_name_that_is_cut_short_counts_as_broken():
    assert has_broken_word(drawn(label="word " * 20, wrap_width=20))
    assert not has_broken_word(drawn(label="word " * 20))
    assert not is_whole("BAM_MARKDUPLICATES", ["BAM_MA", "RKDUPLICATES"])
