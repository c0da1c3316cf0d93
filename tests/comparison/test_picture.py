"""The picture of a comparison."""

import math
from itertools import product
from xml.etree import ElementTree

import numpy
import pytest

import pmviz
from pmviz.geometry.shapes import box_around
from pmviz.geometry.sizes import SMALL_FONT, label_size
from pmviz.render.graph.sides import _LABEL_TINTS
from pmviz.themes.colors import contrast, mix
from pmviz.themes.theme import DARK, LIGHT, PRINT
from tests.comparison.logs import LARGE, SMALL, as_table
from tests.generated import as_csv

SVG = "{http://www.w3.org/2000/svg}"
# Machado, Oliveira and Fernandes (2009), at full severity. They apply to linear RGB.
VISIONS = {
    "normal": numpy.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
}


class Picture:
    def __init__(self, document, **options):
        self.document = pmviz.layout(document)
        self.root = ElementTree.fromstring(pmviz.render(self.document, **options))
        self.text = " ".join(each.text for each in self.root.iter(f"{SVG}text"))

    def part(self, kind, source, target):
        index = str([(edge["source"], edge["target"]) for edge in self.document.edges].index((source, target)))
        return next(g for g in self.root.iter() if g.get("data-edge") == index and kind in g.get("class").split())

    def strokes(self, source, target):
        return [path.get("stroke") for path in self.part("edge", source, target).iter(f"{SVG}path")]


@pytest.fixture(scope="module")
def routes():
    first, second = (
        ["ab"] * 19 + ["acb"] * 50 + ["adb"] * 21 + ["axb"] * 10,
        ["ab"] * 310 + ["acb"] * 490 + ["adb"] * 200,
    )
    return pmviz.compare(as_csv(first), as_csv(second + ["ab"] * 1000), names=["<North>", "South & Co"])


def test_colour_shows_the_side_and_the_size_and_grey_shows_chance(routes):
    picture = Picture(routes)
    assert picture.strokes("a", "b") == [LIGHT.second_side[2]]
    assert picture.strokes("a", "c") == [LIGHT.first_side[2]]
    assert picture.strokes("a", "x") == [LIGHT.first_side[1]]
    assert picture.strokes("__start__", "a") == [LIGHT.no_difference]
    for words in ("21% | 10%", "<North>: 100 cases", "South & Co: 2,000 cases", "Fisher's exact test", "5%", "Holm"):
        assert words in picture.text
    classes = {
        g.find(f"{SVG}text").text: g.get("class") for g in picture.root.iter() if "activity" in g.get("class", "")
    }
    assert classes["x"] == "node activity more-first only-first"
    assert classes["a"] == "node activity no-difference"


def test_a_large_difference_between_few_cases_is_grey():
    picture = Picture(pmviz.compare(as_csv(["ab", "ab", "ac"]), as_csv(["ab", "ac", "ac"])))
    assert picture.strokes("a", "b") == [LIGHT.no_difference]


def test_only_what_one_side_lacks_has_the_mark(routes):
    picture = Picture(routes)
    marks = [len(list(picture.part("edge-label", "a", target).iter(f"{SVG}polygon"))) for target in "bcx"]
    assert marks == [0, 0, 1]
    assert "only in <North>" in picture.text
    assert "only in South" not in picture.text


def test_in_print_the_second_side_is_hollow(routes):
    picture = Picture(routes, theme="print")
    assert picture.strokes("a", "b") == ["#000000", PRINT.background]
    assert picture.strokes("a", "c") == ["#000000"]


@pytest.mark.parametrize(
    ("case_times", "measure", "words", "has_grey"),
    [
        (True, "mean", "Mann-Whitney", True),
        (False, "mean", "--case-times", False),
        (True, "max", "not tested", False),
    ],
)
def test_times_are_grey_only_if_they_were_tested(case_times, measure, words, has_grey):
    compared = pmviz.compare(as_table(one=SMALL), as_table(one=LARGE), case_times=case_times)
    picture = Picture(compared, measure=measure)
    assert words in picture.text
    assert any(each.get("stroke") == LIGHT.no_difference for each in picture.root.iter()) == has_grey
    assert picture.strokes("a", "c")[0] in LIGHT.second_side


@pytest.mark.parametrize("hours", [[], ["Mon-Fri 00:00-01:30"]])
@pytest.mark.parametrize("measure", ["frequency", "mean", "total", "max"])
def test_the_layout_keeps_room_for_every_label_at_full_size(measure, hours):
    picture = Picture(pmviz.compare(as_table(one=SMALL), as_table(one=LARGE), working_hours=hours), measure=measure)
    labels = [g for g in picture.root.iter() if g.get("class") == "edge-label"]
    assert len(labels) > 10
    for label in labels:
        edge, pill = picture.document.edges[int(label.get("data-edge"))], label.find(f"{SVG}rect")
        left, _, right, _ = box_around(edge["label_at"], *label_size(picture.document, edge))
        assert left - 0.1 <= float(pill.get("x")) <= right - float(pill.get("width")) + 0.1
        assert float(label.find(f"{SVG}text").get("font-size")) == SMALL_FONT
    boxes = [g for g in picture.root.iter() if "activity" in g.get("class", "")]
    assert all(" | " in box.findall(f"{SVG}text")[-1].text for box in boxes)


def seen(color, vision):
    """In CIELAB, where a distance of 2 is just noticeable."""
    rgb = numpy.array(list(bytes.fromhex(color[1:]))) / 255
    linear = numpy.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    to_xyz = numpy.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    xyz = to_xyz @ numpy.clip(numpy.array(VISIONS[vision]) @ linear, 0, 1) / to_xyz.sum(axis=1)
    x, y, z = numpy.where(xyz > 0.008856, numpy.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_the_scale_stays_apart_for_colour_blind_readers(theme, vision):
    first, second = ([seen(color, vision) for color in side] for side in (theme.first_side, theme.second_side))
    assert min(math.dist(*pair) for pair in product(first, second)) > 45
    assert min(math.dist(color, seen(theme.no_difference, vision)) for color in first + second) > 30
    assert min(abs(side[i][0] - side[i + 1][0]) for side in (first, second) for i in (0, 1)) > 10


@pytest.mark.parametrize("theme", [LIGHT, DARK, PRINT], ids=["light", "dark", "print"])
def test_figures_are_readable_on_the_strongest_fill(theme):
    for side in (theme.first_side, theme.second_side):
        assert contrast(theme.ink, mix(theme.background, side[1], _LABEL_TINTS[-1])) >= 4.5


def test_the_timeline_has_each_sides_share_of_a_row(routes):
    picture = Picture(pmviz.extract_node(routes, "x"), view="timeline")
    rows = [[text.text for text in g.iter(f"{SVG}text")] for g in picture.root.iter() if g.get("class") == "row"]
    assert [row[3:5] for row in rows] == [["29%", "66%"], ["50%", "24%"], ["21%", "10%"]]
