"""The encodings of docs/inputs.md."""

import codecs
import gzip

import pytest

from pmviz import discover
from pmviz.errors import PmvizError
from pmviz.formats.rows import text_file
from pmviz.formats.source import CHUNK_SIZE, opened
from pmviz.formats.syntax.encoding import decoded
from tests.formats.heard import heard

XES = '<log><trace><event><string key="concept:name" value="Prüfen"/></event></trace></log>'
ROW = b"1,a,2024-01-31\n"
LONG = ROW * (text_file.LARGE // len(ROW) + 1)


def kept_text(origin):
    with opened(origin) as source:
        text = text_file.TextFile(source)
        return "".join(text.lines()), text.path


@pytest.fixture(params=["file", "pipe", "gzip"])
def given(request, tmp_path):
    """Turns bytes into an input of each kind, since only a plain file can be read twice."""

    def origin(data):
        (path := tmp_path / "log").write_bytes(gzip.compress(data, 1) if request.param == "gzip" else data)
        return data if request.param == "pipe" else path

    return origin


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_wins_over_the_flag(encoding):
    assert decoded("\ufeffPrüfen".encode(encoding), "cp1251") == "Prüfen"


@pytest.mark.parametrize("name", ["é", "Größe", "Créée", "AÇÃO", "Äänestys", "5\xa0€", "“é”", "Wait… – 20 °C"])
def test_western_names_are_read_as_windows_1252(name):
    text, said = heard(decoded, f"a\n{name}\n".encode("cp1252"))
    assert text == f"a\n{name}\n"
    assert said.startswith("line 2 is not UTF-8, so the file was read as Windows-1252")


@pytest.mark.parametrize(("name", "encoding"), [("Да", "cp1251"), ("支払い完了", "cp932"), ("Prüfen", "cp850")])
def test_other_code_pages_need_the_flag(name, encoding):
    data = f"a\n{name}\n".encode(encoding)
    with pytest.raises(PmvizError, match=r"line 2: the text is not valid UTF-8\n.*--encoding"):
        decoded(data)
    assert decoded(data, encoding) == f"a\n{name}\n"


def test_a_late_byte_of_windows_1252(given):
    (text, _), said = heard(kept_text, given(LONG + b"\xe9"))
    assert text == LONG.decode() + "é"
    assert said.startswith(f"line {len(LONG.splitlines()) + 1} is not UTF-8")


@pytest.mark.parametrize("start", ["é".encode(), codecs.BOM_UTF8])
def test_a_late_bad_byte_in_utf8_is_refused(given, start):
    with pytest.raises(PmvizError, match=f"line {len(LONG.splitlines()) + 1}: the text is not valid UTF-8"):
        kept_text(given(start + LONG + b"\xe9\n"))


def test_a_large_file_in_utf8_is_not_copied(tmp_path):
    data = LONG[: CHUNK_SIZE - 1] + "é".encode() + LONG  # the letter lies across two chunks
    (path := tmp_path / "log.csv").write_bytes(data)
    assert kept_text(path) == (data.decode(), str(path))


def test_xml_that_was_converted_and_still_declares_utf16():
    document, _ = heard(discover, f'<?xml version="1.0" encoding="UTF-16"?>{XES}'.encode())
    assert document.fields["variants"][0]["activities"] == ["Prüfen"]


@pytest.mark.parametrize(("encoding", "named"), [("cp1252", None), ("utf-32-le", "utf-32")])
def test_xml_in_another_encoding_than_the_expected_one(encoding, named):
    with pytest.raises(PmvizError, match=r"line 1: the text is not valid UTF-(8|32)\n.*in the first line"):
        discover(XES.encode(encoding), encoding=named)
