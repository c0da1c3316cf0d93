import io

import pytest
from PIL import Image, ImageChops

from pmviz.render.output import cairo_output
from tests.support import EXAMPLES, pmviz


@pytest.mark.parametrize("arguments", [["repairs.xes", "--view", "both"], ["library.bpmn"]], ids=["map", "BPMN"])
def test_a_picture_that_is_drawn_in_parts_is_the_same(arguments, monkeypatch):
    def picture():
        png = pmviz("render", EXAMPLES / arguments[0], *arguments[1:], "--format", "png", "--scale", 1).stdout
        return Image.open(io.BytesIO(png)).convert("RGB")

    whole = picture()
    monkeypatch.setattr(cairo_output, "_ELEMENTS_AT_ONCE", 20)
    assert ImageChops.difference(whole, picture()).getbbox() is None
