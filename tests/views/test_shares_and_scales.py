"""What a share is of, and what a colour or a width stands for."""

import pytest

import pmviz
from pmviz.themes.theme import LIGHT
from tests.comparison.logs import as_table
from tests.generated import as_csv
from tests.views.pictures import Picture, scene_of

LOG = as_csv(["ab"] * 4 + ["acb"] * 3 + ["adb", "aeb", "abb"])


def test_a_row_has_its_share_of_all_cases():
    shown = pmviz.select(pmviz.filter(LOG, variants=2), variants=[1])
    texts = Picture(shown, view="timeline", max_rows=1).texts()
    assert "40.0%" in texts
    assert "Not shown: 1 of 2 variants, with 3 cases (30.0%)." in texts
    assert "Selected: 1 variant, 4 cases (40.0%)." in texts
    assert scene_of(shown)["row_total"] == 10


def test_a_row_of_a_trace_has_its_share_of_all_occurrences():
    shown = pmviz.trace(pmviz.filter(LOG, variants=2), "b", depth=1)
    assert {"36.4%", "27.3%"} <= set(Picture(shown, view="timeline").texts())


def test_a_comparison_has_shares_of_all_of_a_sides_cases():
    compared = pmviz.compare(LOG, as_csv(["ab"] * 15 + ["afb"] * 5))
    picture = Picture(pmviz.filter(compared, variants=1), view="both")
    assert picture.label("a", "b") == picture.document.edges[1]["label"] == "40% | 75%"
    assert {"40%", "75%", "63.3%"} <= set(picture.texts("timeline"))
    assert picture.tooltip("a", "b")[1].startswith("A: 4 of 10 cases (40%)")


def test_boxes_and_edges_share_one_scale_of_time():
    day = 86_400
    events = [(name, at * day, at * day) for name, at in {"a": 0, "b": 3, "c": 64}.items()]
    folded = pmviz.group(as_table(one=[events]), set=["G=a", "G=b"], fold=["G"])
    picture = Picture(folded, measure="median")
    assert picture.texts("nodes")[:2] == ["G", "3 d"]
    fills = {rect.get("fill") for rect in picture.root.findall("{*}g[@class='nodes']//{*}rect")}
    assert fills & set(LIGHT.delays) == set(LIGHT.delays[:2])  # The lighter one is that of c, which takes no time.
    assert (picture.label("G", "c"), picture.line("G", "c")[0]) == ("61 d", LIGHT.slow_line)

    events[1:] = ("b", 100 * day, 100 * day), ("c", 101 * day, 101 * day)
    picture = Picture(pmviz.group(as_table(one=[events]), set=["G=a", "G=b"], fold=["G"]), measure="median")
    assert {"Colour: median time", "100 d"} <= set(picture.texts("legend"))
    assert picture.line("G", "c")[0] != LIGHT.slow_line


def test_in_a_comparison_of_times_width_is_the_flow_and_the_line_what_is_compared():
    compared = pmviz.compare(as_csv(["axb"] * 200 + ["ab"] * 96 + ["acb"] * 4), as_csv(["acb"] * 90 + ["ab"] * 10))
    shares, times = Picture(compared), Picture(compared, measure="median")
    assert times.line("a", "x") == (LIGHT.rare_line, shares.line("a", "x")[1])
    assert times.line("a", "x")[1] == pytest.approx(1 + 4.5 * (200 / 300) ** 0.5, abs=0.01)
    assert times.band("a", "c") == shares.line("a", "c")[1] > 5
    assert times.line("a", "c")[1] <= 1.6
    assert "inner line: the smaller share" in times.texts("legend")
    assert shares.band("a", "c") is None
