"""A command that has the log gives a view every time that `discover --case-times` would have kept."""

from functools import partial

import pytest

import pmviz
from pmviz.views.apply import apply_view
from tests import generated, support
from tests.cases.tickets import as_csv, as_xes, tickets
from tests.generated import process_traces, with_floating
from tests.needs import shared

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CASES = tickets(120)
FIRST, SECOND, THIRD = max((case.trace for case in CASES), key=len)[:3]
VIEWS = {
    "filter": partial(pmviz.filter, activities=30),
    "variants": partial(pmviz.filter, variants=7),
    "extract": lambda source: pmviz.extract_node(source, SECOND),
    "trace": lambda source: pmviz.trace(source, THIRD, depth=1),
    "fold": partial(pmviz.group, set={"Early": [SECOND, THIRD]}, fold=["Early"]),
}


def times(document):
    graphs = [document.fields, *filter(None, [document.fields["view"].get("extracted")])]
    return [[item.get("waiting") or item.get("service") for item in (*g["nodes"], *g["edges"])] for g in graphs]


@pytest.mark.parametrize("written", [as_csv, as_xes])
@pytest.mark.parametrize("view", VIEWS)
def test_a_view_of_a_log_has_all_times(written, view):
    log, make = written(CASES), VIEWS[view]
    found = make(log)
    assert times(found) == times(make(pmviz.discover(log, case_times=True))) != times(make(pmviz.discover(log)))
    # They are no edits of the user's, which the next view would carry over to the whole map.
    undone = apply_view(found, {})
    assert undone == apply_view(make(pmviz.discover(log)), {})


def test_a_case_without_times_does_not_hide_those_of_the_others():
    def trace(*seconds):
        stamps = [f'<date key="time:timestamp" value="2024-01-01T00:00:0{second}Z"/>' for second in seconds]
        events = zip("abc", stamps or [""] * 3, strict=True)
        return "".join(f'<event><string key="concept:name" value="{name}"/>{stamp}</event>' for name, stamp in events)

    log = f"<log>{''.join(f'<trace>{each}</trace>' for each in (trace(0, 1, 3), trace(), trace(0, 2, 7)))}</log>"
    [edge] = (edge for edge in pmviz.extract_node(log.encode(), "b").edges if edge.get("bypass"))
    assert edge["waiting"] == {"mean": 5, "median": 5, "min": 3, "max": 7, "total": 10}


FITTED = ["--fit", "700x500", "--measure", "median"]


def test_the_fitted_picture_of_sepsis_has_no_dash():
    picture = support.pmviz("render", shared("data/xes/Sepsis.xes.gz"), *FITTED).stdout.decode()
    assert "The filter hides" in picture and ">–<" not in picture


def test_a_fitted_picture_of_a_log_has_no_dash(tmp_path):
    (log := tmp_path / "log.xes").write_bytes(generated.as_xes(with_floating(process_traces(2, 10, 200), ["Call"])))

    def piped(*first):
        return support.pmviz("render", *FITTED, stdin=support.pmviz("discover", log, *first).stdout).stdout.decode()

    picture = support.pmviz("render", log, *FITTED).stdout.decode()
    assert (">–<" in piped(), ">–<" in picture) == (True, False)
    assert picture == piped("--case-times")
    assert ">–<" not in pmviz.render(pmviz.fit(log, page=(700, 500)), measure="median").decode()
