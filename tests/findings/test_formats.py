"""A report as HTML, PDF and PowerPoint."""

import base64
import io
import shlex
import time
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from pptx import Presentation
from pypdf import PdfReader

import pmviz
from tests import support
from tests.findings.logs import plain_cases, report, slowed, table

NAME = "<script>a & 'b' $(c) \"d\"</script>"
TITLE = "Q1 <b>&amp;"


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    cases = [({"Region": NAME if n % 3 else "East"}, ["Open", NAME], c[2]) for n, c in enumerate(plain_cases(0, 90))]
    path = tmp_path_factory.mktemp("log") / "my 'log'.csv"
    path.write_bytes(table(slowed(cases, 3, lambda own: own["Region"] == NAME)))
    return path


@pytest.fixture(scope="module")
def findings(log):
    findings = report(log)["findings"]
    assert NAME in findings[-1]["title"]
    return findings


def written_twice(log, format, monkeypatch):
    """Gives the report, which must have the same bytes on another day."""
    first = support.pmviz("report", log, "--title", TITLE, "-o", log.with_suffix(f".{format}"))
    assert first.stdout == b""
    monkeypatch.setattr(time, "time", lambda: 2_000_000_000.0)
    again = pmviz.report(log, format=format, title=TITLE)
    assert again == log.with_suffix(f".{format}").read_bytes()
    return again


class _Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.addresses, self.texts = [], [], {}
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, text):
        self.texts.setdefault(self.tags[-1] if self.tags else "", []).append(text)


def test_html_is_one_file_in_which_names_stay_text(log, findings, monkeypatch):
    page = _Page(written_twice(log, "html", monkeypatch).decode())
    assert "script" not in page.tags and TITLE in page.texts["h1"]
    for each in findings:
        assert each["title"] in page.texts["h2"] and each["command"] in page.texts["code"]
    images = [each.removeprefix("data:image/svg+xml;base64,") for each in page.addresses if not each.startswith("#")]
    assert [ElementTree.fromstring(base64.b64decode(each)).tag[-3:] for each in images] == ["svg"] * len(findings)


def test_html_fits_a_phone_and_prints_a_finding_to_a_page(log, findings, browser):
    with browser.new_page(viewport={"width": 375, "height": 700}) as page:
        page.set_content(pmviz.report(log).decode())
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(printed) == len(findings) + 2
    assert all("pmviz" in each.extract_text() for each in printed[1:-1])


def test_a_pdf_has_real_text(log, findings, monkeypatch):
    pages = PdfReader(io.BytesIO(written_twice(log, "pdf", monkeypatch))).pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    for each, text in zip(findings, texts[1:-1], strict=True):
        assert "".join(each["title"].split()) in text and "".join(each["command"].split()) in text
    assert "Open" in texts[2]  # a name in the picture


def test_slides_have_titles_and_the_commands_in_their_notes(log, findings, monkeypatch):
    first, *slides, last = Presentation(io.BytesIO(written_twice(log, "pptx", monkeypatch))).slides
    assert (first.shapes.title.text, last.shapes.title.text) == (TITLE, "Also looked for, and not found")
    for each, slide in zip(findings, slides, strict=True):
        assert slide.shapes.title.text == each["title"]
        assert slide.notes_slide.notes_text_frame.text == each["command"]
        assert sum(hasattr(shape, "image") for shape in slide.shapes) == 1


def test_names_stay_text_in_a_command(log, findings):
    words = shlex.split(findings[-1]["command"])
    assert words[2] == str(log)
    assert len(pmviz.cases(log, where=[words[words.index("--split") + 1]])) == findings[-1]["cases"] == 60


def test_a_report_never_replaces_its_log_or_takes_an_ending_that_it_cannot_write(log):
    before = log.read_bytes()
    assert support.pmviz("report", log, "--format", "json", "-o", log, expect=None).returncode
    assert log.read_bytes() == before
    assert b"pptx" in support.pmviz("report", log, "-o", log.with_suffix(".svg"), expect=2).stderr


@pytest.mark.parametrize("command", [["report", "--format", "json"], ["cases", "--by", "month"]])
def test_an_unclear_table_suggests_the_users_own_command(command, tmp_path):
    (path := tmp_path / "log.csv").write_text("case,activity,time\n1,a,02/03/2024\n1,b,03/03/2024\n")
    suggested = shlex.split(support.pmviz(*command, path, expect=1).stderr.decode().partition("The likeliest:")[2])
    assert suggested == ["pmviz", *command, str(path), "--date-order", "dmy"]
    assert b"2024-03" in support.pmviz(*suggested[1:]).stdout
