"""A title, one unit of time, two figures or none, and a fixed scale of colours."""

import json
import re
from datetime import timedelta
from itertools import combinations, permutations
from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.text.figures import units_for
from pmviz.text.widths import text_width
from pmviz.themes.theme import LIGHT
from tests.render.test_exploration import having
from tests.render.test_svg import group, picture, texts
from tests.render.test_times import DAY, WORKING, line, timed_map
from tests.support import EXAMPLES
from tests.support import pmviz as run

LONG_TITLE = "A <long> title & more, " * 9


@pytest.fixture(scope="module")
def repairs():
    return pmviz.layout(EXAMPLES / "repairs.xes")


def labels(root):
    return sorted(map(texts, having(root, "edge-label")))


def boxes(root):
    shapes = [each.find("{*}rect") for kind in ("edge-label", "node") for each in having(root, kind)]
    sizes = ([float(shape.get(n)) for n in ("x", "y", "width", "height")] for shape in shapes if shape is not None)
    return [(x, y, x + width, y + height) for x, y, width, height in sizes]


@pytest.mark.parametrize("kind", ["dfg", "ocpn", "bpmn", "workflow"])
def test_a_long_title_wraps_above_the_drawing(kind):
    step = {"dfg": "activity", "ocpn": "transition", "bpmn": "task", "workflow": "operation"}[kind]
    document = pmviz.Document({"kind": kind, "nodes": [{"id": "Pay", "kind": step}], "edges": []})
    root = picture(document, title=LONG_TITLE)
    lines, (left, top, width, _) = having(root, "picture-title")[0], map(float, root.get("viewBox").split())
    assert len(lines) > 1 and " ".join(texts(lines)) == LONG_TITLE.strip()
    for each in lines:
        x, y, size = (float(each.get(name)) for name in ("x", "y", "font-size"))
        half = text_width(each.text, size) / 2
        assert left < x - half and x + half < left + width and top + size < y < boxes(root)[0][1]


def test_fit_counts_the_room_of_a_title(repairs):
    root = ElementTree.fromstring(pmviz.render(repairs, fit="900x600", min_text=11, title=LONG_TITLE))
    assert 13 * min(900 / int(root.get("width")), 600 / int(root.get("height"))) >= 11


def test_a_page_has_the_title_and_both_figures():
    page = pmviz.render(timed_map(), format="html", title="A <b>", measure=["mean", "frequency"]).decode()
    data = json.loads(re.search(r'id="scene">(.*?)</script>', page)[1])
    assert "<title>A &lt;b&gt;</title>" in page and data["scene"]["name"] == "A <b>"
    drawing = "".join(data["pieces"][i] for i in data["measures"]["mean"]["drawings"]["light"])
    assert re.search(r">200 d</text><text[^>]*>3<", drawing)


@pytest.mark.parametrize(
    ("days", "written"),
    [
        ([949, 1059], ["2.6 y", "2.9 y"]),
        ([7, 949, 1059], ["7 d", "949 d", "1,059 d"]),
        ([0, 0.25, 3], ["0 d", "0.25 d", "3 d"]),
        ([1 / 24, 2], ["1 h", "48 h"]),
        ([1 / 1440, 949, 1059], ["1 min", "949 d", "1,059 d"]),
        ([1 / 1440, 949, 30_156_649], ["1 min", "2.6 y", "82,564 y"]),
    ],
)
def test_times_share_a_unit_where_that_reads_well(days, written):
    durations = [DAY * each for each in days]
    assert list(map(units_for(durations).text, durations)) == written


def test_the_timeline_has_the_unit_of_the_map():
    document = timed_map()
    document.fields["variants"][0]["duration"] = 949 * DAY
    said = " ".join(texts(picture(document, measure="total", view="both")))
    assert "2.6 y" in said and not re.search(r"\d d\b", said)


def test_two_figures_have_the_colours_of_the_first():
    root = picture(timed_map(), measure=["mean", "frequency"])
    assert labels(root) == [["10 d", "1,000"], ["200 d", "3"]]
    assert line(root, 1).get("stroke") == LIGHT.slow_line
    assert "The first figure is the mean waiting time. The second is the frequency." in " ".join(texts(root))


@pytest.mark.parametrize("options", [{}, {"fit": "slide"}, {"view": "both"}])
def test_two_figures_have_room_in_a_document_that_was_laid_out(repairs, options):
    root = ElementTree.fromstring(pmviz.render(repairs, measure=["cases", "frequency"], **options))
    for a, b in combinations(boxes(root), 2):
        assert min(a[2], b[2]) <= max(a[0], b[0]) or min(a[3], b[3]) <= max(a[1], b[1])
    assert {len(label) for label in labels(root)} == {2}
    for node in having(root, "activity"):
        assert re.search(r"\d · \d", texts(node)[-1]) and node.find("{*}text").get("font-size") == "13"


def test_two_figures_have_room_on_a_step_and_its_way_back():
    nodes = [{"id": f"A long name of step {i} " * 2, "kind": "activity", "frequency": 9, "cases": 9} for i in range(4)]
    counts = {"label": "123,456", "frequency": 123_456, "cases": 9}
    edges = [{"source": a["id"], "target": b["id"], **counts} for a, b in permutations(nodes, 2)]
    document = pmviz.layout(pmviz.Document({"kind": "dfg", "nodes": nodes, "edges": edges}), direction="LR")
    for a, b in combinations(boxes(picture(document, measure=["frequency", "cases"])), 2):
        assert min(a[2], b[2]) <= max(a[0], b[0]) or min(a[3], b[3]) <= max(a[1], b[1])


def test_none_leaves_the_colours_and_the_names():
    for measure, painted in (("none", "frequency"), (["mean", "none"], "mean")):
        root = picture(timed_map(), measure=measure)
        assert labels(root) == [] and texts(having(root, "nodes")[0]) == ["Fine", "Pay", "Sue"]
        assert line(root, 1).get("stroke") == line(picture(timed_map(), measure=painted), 1).get("stroke")


@pytest.mark.parametrize("model", ["petri", "bpmn"])
def test_none_takes_the_counts_off_a_model(repairs, model):
    document = pmviz.layout(pmviz.discover(repairs, model=model))
    assert any(text.isdigit() for text in texts(picture(document)))
    assert not any(text.isdigit() for text in texts(picture(document, measure="none")))


@pytest.mark.parametrize(
    ("measure", "top", "said"), [("mean", "3w", "21 d or more"), ("frequency", 500, "500 or more")]
)
def test_a_fixed_scale_gives_a_value_one_colour(measure, top, said):
    def colours(document, **options):
        root = picture(document, measure=measure, **options)
        return line(root, int(measure == "frequency")).get("stroke"), group(root, "node", 2).find("{*}rect").get("fill")

    other = timed_map()
    other.edges[1]["waiting"]["mean"], other.edges[0]["frequency"] = 12 * DAY, 5
    other.nodes[0]["frequency"] = other.nodes[1]["frequency"] = 5
    assert colours(timed_map()) != colours(other)
    assert colours(timed_map(), color_max=top) == colours(other, color_max=top)
    root = picture(timed_map(), measure=measure, color_max=top)
    assert said in texts(root)
    assert {LIGHT.slow_line, LIGHT.heavy_line} & {line(root, i).get("stroke") for i in (0, 1)}


def test_python_takes_a_timedelta():
    assert pmviz.render(timed_map(), measure="mean", color_max=timedelta(days=2)) == pmviz.render(
        timed_map(), measure="mean", color_max="48h"
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"measure": ["mean", "min", "max"]}, "room for two"),
        ({"measure": ["none", "mean"]}, "writes no figures"),
        ({"measure": ["mean", "median"]}, "median needs times"),
        ({"measure": "mean", "color_max": 30}, "is a count.*stand for a time"),
        ({"color_max": "30d"}, "is a time.*stand for a count"),
        *(({"color_max": bad}, "must be a count") for bad in (0, -1, "nan", "1e999", "3 moons", "1,5d", "120%")),
    ],
)
def test_what_cannot_be_drawn_is_refused(options, cause):
    with pytest.raises(pmviz.PmvizError, match=cause):
        pmviz.render(timed_map(), **options)


def test_a_scale_needs_colours_and_a_plain_unit():
    with pytest.raises(pmviz.PmvizError, match="working days"):
        pmviz.render(timed_map(working_time=WORKING), measure="mean", color_max="2d")
    with pytest.raises(pmviz.PmvizError, match="no colour of this graph"):
        pmviz.render(pmviz.Document({"nodes": [{"id": "a"}], "edges": []}), color_max=5)


def test_the_flag_can_be_given_twice():
    log = EXAMPLES / "repairs.xes"
    done = run("render", log, "--measure", "median", "--measure", "cases")
    assert done.stdout == pmviz.render(log, measure=["median", "cases"]) != pmviz.render(log, measure="cases")
