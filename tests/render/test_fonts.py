import pytest

from pmviz.errors import OptionError
from pmviz.render.picture import render
from pmviz.render.text.cairo_fonts import CairoLettering, families_with
from tests.drawings import drawing, node
from tests.support import pmviz

PLAN = b"id,predecessors\nCut,\nWeld,Cut\n"

needs_serif = pytest.mark.skipif("DejaVu Serif" not in families_with("a"), reason="needs DejaVu Serif and fc-list")


@needs_serif
def test_the_named_font_is_the_one_in_the_pdf():
    def pdf(*font):
        return pmviz("render", "--format", "pdf", *font, stdin=PLAN).stdout

    assert CairoLettering("DejaVu Serif").font_for(["Cut"], 13)[0] == "DejaVu Serif"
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
    assert lettering.font_for([fraktur], 13)[0] in families
    lettering.warn_of_faults("PNG")


@pytest.mark.parametrize(("label", "message"), [("\U0010fffd", "--font"), ("हिन्दी", "does not join")])
@pytest.mark.filterwarnings("ignore:no font")
def test_text_that_comes_out_wrong_is_reported(label, message):
    with pytest.warns(UserWarning, match=message):
        render(drawing([node(label, 0, 0)]), format="png")


def test_svg_takes_no_font():
    with pytest.raises(OptionError, match="for PNG and PDF"):
        render(drawing([node("a", 0, 0)]), font="Arial")
