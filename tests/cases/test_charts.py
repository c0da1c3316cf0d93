"""The charts of `pmviz cases`, read through the text of their SVG."""

from xml.etree import ElementTree

import matplotlib
import pytest

import pmviz as api
from pmviz.errors import PmvizError
from pmviz.themes.theme import DARK
from tests.cases.tickets import as_csv, tickets
from tests.support import EXAMPLES, pmviz

ORDERS = EXAMPLES / "orders.csv"
ODD = "_$x^$ <b>&"


def table(*hours):
    """A case for each duration, which starts a day after the one before."""
    rows = (
        f"{case},{activity},{1_704_067_200 + 86_400 * case + round(3600 * after)},{ODD if case % 2 else 'plain'}\n"
        for case, length in enumerate(hours)
        for activity, after in ((ODD, 0), ("b", length))
    )
    return ("case,activity,timestamp,team\n" + "".join(rows)).encode()


def texts(source, **options):
    svg = ElementTree.fromstring(api.cases(source, format="svg", **options))
    return [element.text for element in svg.iter("{http://www.w3.org/2000/svg}text")]


def test_a_histogram_marks_the_median_and_p90():
    assert {"median: 6 h", "p90: 10 h", "Duration, in hours", "11 cases."} <= set(texts(table(*range(1, 12))))


def test_a_long_tail_does_not_flatten_a_histogram():
    assert "≥ 10.5" in texts(table(*[1 + i % 10 for i in range(200)], 50_000))
    assert {"Duration, on a logarithmic scale", "0", "1 h", "7 d"} <= set(
        texts(table(0, *(1.5**i for i in range(-3, 20))))
    )


def test_bars_are_ranked_and_have_their_number_of_cases():
    found = texts(table(1, 5, 1), by="team")
    for from_the_top in ([ODD, "plain"], ["5 h", "1 h"], ["1 case", "2 cases"]):
        assert [text for text in found if text in from_the_top] == from_the_top


@pytest.mark.parametrize(("days", "is_unfinished"), [(10, True), (14, False)])
def test_lines_mark_an_unfinished_period(days, is_unfinished):
    found = texts(table(*[1] * days), by=["week", "team"], figure="cases")
    assert {"2024-W01", "2024-W02", f"{ODD} ({days // 2})", f"plain ({days // 2})"} <= set(found)
    assert ("unfinished week" in found) == is_unfinished


def test_a_dotted_chart_is_small_and_the_same_in_every_engine(one_duckdb):
    log = as_csv(tickets(400))
    first, second = (api.cases(log, events=True, format="svg", engine=e) for e in ("python", "duckdb"))
    assert first == second and b"<image" in first and len(first) < 100_000
    assert {ODD, "b"} <= set(texts(table(1, 2), events=True))


def test_the_heading_says_what_is_shown():
    options = {"where": "Channel=Web", "merge_repeats": True, "working_hours": "Mon-Fri 9-17", "time_zone": "UTC"}
    found = " ".join(texts(ORDERS, by="Region", title="Ours", **options))
    assert all(part in found for part in ("Ours", "whose Channel is “Web”", "merged repeats", "has 8 hours"))


@pytest.mark.parametrize("options", [{}, {"by": "day"}, {"figure": "share(@duration>1h)"}, {"events": True}])
def test_one_case_that_takes_no_time_can_be_drawn(options):
    assert "1 case." in " ".join(texts(table(0), **options))


@pytest.mark.parametrize(("ending", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_same_input_gives_the_same_bytes(ending, start, tmp_path, monkeypatch):
    pmviz("cases", "--theme", "dark", "-o", tmp_path / f"chart.{ending}", stdin=table(1, 2))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True}):
        again = api.cases(table(1, 2), format=ending, theme="dark")
    assert again == (tmp_path / f"chart.{ending}").read_bytes() and again.startswith(start)
    assert (DARK.background.encode() in again) == (ending == "svg")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"column": ["@events", "@duration"]}, "one --column"),
        ({"column": "team"}, "holds no numbers"),
        ({"column": "@time(b->b)"}, "no case has a value"),
        ({"figure": "cases", "by": "team", "where": "@events>5"}, "nothing to draw"),
        ({"figure": "min(@start)"}, "is a time"),
    ],
)
def test_what_cannot_be_drawn_is_named(options, said):
    with pytest.raises(PmvizError, match=said):
        api.cases(table(1, 2), format="svg", **options)
