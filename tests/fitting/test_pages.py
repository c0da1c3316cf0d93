"""Pages and text in the units of print, and what stands around a graph on a small page."""

import re
import zlib
from functools import cache
from xml.etree import ElementTree

import pytest

import pmviz
from tests.fitting.reading import name_size
from tests.generated import as_csv, fine_traces


@cache
def fines():
    return pmviz.discover(as_csv(fine_traces(300)))


def page_of(pdf):
    streams = re.findall(rb"/ObjStm.*?stream\r?\n(.*?)endstream", pdf, re.DOTALL)
    box = re.search(rb"/MediaBox \[ 0 0 ([\d.]+) ([\d.]+) \]", b"".join([pdf, *map(zlib.decompress, streams)]))
    return float(box[1]), float(box[2])


@pytest.mark.parametrize(
    ("page", "points"),
    [
        ("a4", (595.28, 841.89)),
        ("slide", (960, 540)),
        ("85x120mm", (240.94, 340.16)),
        ("7in x 5in", (504, 360)),
        ((800, 600), (600, 450)),
    ],
)
def test_a_fitted_pdf_has_the_size_of_its_page(page, points):
    fitted = pmviz.read(pmviz.fit(as_csv([["Open", "Close"]]), page=page))
    assert page_of(pmviz.render(fitted, format="pdf")) == pytest.approx(points, abs=0.01)


@pytest.mark.parametrize(("page", "size", "pixels"), [("a4", "9pt", 12), ("slide", "9pt", 15), ("slide", "13px", 13)])
def test_a_point_is_one_of_the_page_in_print(page, size, pixels):
    assert pmviz.fit(as_csv([["Open", "Close"]]), page=page, min_text=size).fields["fit"]["min_text"] == pixels


@pytest.mark.filterwarnings("error")
def test_the_legend_keeps_within_a_column_of_a_paper():
    picture = pmviz.render(fines(), fit="85x200mm", min_text="8pt", measure="median")
    assert name_size(picture, (85 / 25.4 * 72, 200 / 25.4 * 72)) >= 8


def test_the_legend_of_a_large_drawing_is_no_larger_than_its_names():
    long = pmviz.discover(as_csv([[f"Step {i}" for i in range(40)]]))
    legend = ElementTree.fromstring(pmviz.render(long, measure="mean")).find(".//{*}g[@class='legend']")
    assert "scale" not in legend.get("transform")
    assert max(float(text.get("font-size")) for text in legend.iterfind(".//{*}text")) <= 13
