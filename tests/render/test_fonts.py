from xml.etree import ElementTree

import pytest

from pmviz.errors import OptionError
from pmviz.render.picture import render
from pmviz.render.text.cairo_fonts import CairoLettering, families_with
from tests.drawings import drawing, node
from tests.needs import missing
from tests.support import pmviz

PLAN = b"id,predecessors\nCut,\nWeld,Cut\n"

needs_serif = pytest.mark.skipif("DejaVu Serif" not in families_with("a"), reason="needs DejaVu Serif and fc-list")


def runs(lettering, text, anchor=None):
    """The text and the attributes of each element of a line that is written at x = 100, in 10 px."""
    written = lettering.write([text], (100, 0), 10, 0, "black", anchor)
    return [{"text": run.text, **run.attrib} for run in ElementTree.fromstring(f"<g>{written}</g>")]


@pytest.fixture
def east_asian():
    """Lettering that prefers a font with Chinese and Japanese characters, but with no Latin letters."""
    if "Droid Sans Fallback" not in families_with("確認"):
        missing("the font Droid Sans Fallback")
    return CairoLettering("Droid Sans Fallback")


@pytest.mark.parametrize(("anchor", "left"), [("start", 100), (None, 100 - 43.9 / 2), ("end", 100 - 43.9)])
@pytest.mark.filterwarnings("error")
def test_each_run_of_a_mixed_name_has_a_font_with_its_characters(anchor, left, east_asian):
    found = runs(east_asian, "ID確認 _2", anchor)
    assert [(run["text"], run["font-family"], run["font-size"], run["text-anchor"]) for run in found] == [
        ("ID", "Arial", "10", "start"),
        ("確認", "Droid Sans Fallback", "10", "start"),
        ("_2", "Arial", "10", "start"),
    ]
    # "ID" is 10 px wide, each Japanese character as much, and the space 2.78 px.
    assert [float(run["x"]) - left for run in found] == pytest.approx([0, 10, 32.78], abs=0.02)
    east_asian.warn_of_faults("PNG")


def test_a_japanese_name_has_its_full_size(east_asian):
    [run] = runs(east_asian, "申請作成")
    assert (run["font-family"], run["font-size"], run["x"]) == ("Droid Sans Fallback", "10", "100")


@pytest.mark.parametrize("format", ["png", "pdf"])
@pytest.mark.filterwarnings("error")
def test_a_picture_tells_mixed_names_apart(format, east_asian):
    """Boxes in place of either script would make two of these pictures the same."""
    nodes = [node("a", 0, 0) | {"label": name} for name in ("A1確認", "A2確認", "A1申請")]
    assert len({render(drawing([each]), format=format, font="Droid Sans Fallback") for each in nodes}) == 3


def test_accents_are_joined_and_unseen_characters_are_left_out(east_asian):
    assert [run["text"] for run in runs(east_asian, "か\u3099葛\U000e0100\u200b城")] == ["が葛城"]


@needs_serif
def test_the_named_font_is_the_one_in_the_pdf():
    def pdf(*font):
        return pmviz("render", "--format", "pdf", *font, stdin=PLAN).stdout

    assert runs(CairoLettering("DejaVu Serif"), "Cut")[0]["font-family"] == "DejaVu Serif"
    assert pdf("--font", "DejaVu Serif") != pdf()


@needs_serif
def test_an_unknown_font_gets_the_nearest():
    result = pmviz("render", "--format", "png", "--font", "DejaVu Serf", stdin=PLAN, expect=1)
    assert b"no installed font 'DejaVu Serf'\nThe nearest: 'DejaVu Serif'" in result.stderr


@pytest.mark.filterwarnings("error")
def test_any_installed_font_that_has_the_glyph_is_found():
    fraktur = "\U0001d504"
    if not (families := families_with(fraktur)):
        pytest.skip("needs a font for mathematics")
    lettering = CairoLettering()
    assert runs(lettering, fraktur)[0]["font-family"] in families
    lettering.warn_of_faults("PNG")


@pytest.mark.parametrize(("label", "message"), [("\U0010fffd", "--font"), ("हिन्दी", "does not join")])
@pytest.mark.filterwarnings("ignore:no font")
def test_text_that_comes_out_wrong_is_reported(label, message):
    with pytest.warns(UserWarning, match=message):
        render(drawing([node(label, 0, 0)]), format="png")


def test_svg_takes_no_font():
    with pytest.raises(OptionError, match="for PNG and PDF"):
        render(drawing([node("a", 0, 0)]), font="Arial")
