"""Without a text size, `fit` draws the clearest map: the main flow in large names, and the answer of its view."""

import random
from datetime import datetime, timedelta
from functools import cache

import pytest

import pmviz
from pmviz.document.json_text import to_json
from tests.fitting.reading import flow_shown, name_size, page_used
from tests.generated import as_csv, process_traces, with_floating
from tests.once import public_graph

pytestmark = pytest.mark.filterwarnings("error:on a page of")

MAIN = ["Open", "Check", "Decide", "Order", "Deliver", "Bill", "Close"]


@cache
def knot():
    return pmviz.discover(as_csv(with_floating([MAIN] * 200, ["Call", "Note"])))


def pairs(document):
    return {(edge["source"], edge["target"]) for edge in document.edges}


def timed(cases):
    """Each case is a list of activities, with the hours before each."""
    lines = ["case,activity,time"]
    for number, steps in enumerate(cases):
        time = datetime(2024, 1, 1)
        for activity, hours in steps:
            time += timedelta(hours=hours)
            lines.append(f"{number},{activity},{time}")
    return pmviz.discover("\n".join(lines).encode(), case_times=True)


@pytest.mark.parametrize("file", ["xes/Sepsis.xes.gz", "xes/Helpdesk.xes.gz", "csv/PurchasingExample.csv"])
def test_a_public_log_shows_its_main_flow_in_large_names(file):
    whole = public_graph(file)
    fitted = pmviz.fit(whole)
    picture = pmviz.render(fitted)
    assert name_size(picture) >= 16
    assert page_used(picture) >= 0.85
    assert flow_shown(fitted, pmviz.filter(whole, simplify=True)) >= 0.96
    assert len(fitted.edges) <= 2.3 * len(fitted.nodes)


def test_a_knot_is_simplified_unless_a_size_or_the_activities_are_given():
    fitted = pmviz.fit(knot())
    assert fitted.fields["fit"]["filter"] == {"simplify": True}
    assert [node["id"] for node in fitted.nodes[1:-1]] == MAIN
    assert "extracted" not in pmviz.fit(knot(), min_text=14).fields.get("view", {})
    assert "extracted" not in pmviz.fit(pmviz.filter(knot(), activities=100)).fields.get("view", {})


def test_activities_of_a_few_cases_take_no_room():
    fitted = pmviz.fit(as_csv([MAIN] * 100 + [[*MAIN[:3], f"Error {i}", *MAIN[3:]] for i in range(5)]))
    assert [node["id"] for node in fitted.nodes[1:-1]] == MAIN


def test_a_few_cases_are_all_shown():
    assert "view" not in pmviz.fit(as_csv([MAIN] * 5 + [[*MAIN[:3], "Error", *MAIN[3:]]])).fields


@pytest.mark.parametrize("measure", ["median", "total", "max"])
def test_the_longest_wait_stays_however_rare(measure):
    usual = [(name, 1) for name in MAIN]
    log = timed([usual] * 400 + [[*usual[:2], ("Escalate", 1), ("Sue", 9000), *usual[2:]]])
    picture = pmviz.render(log, fit="slide", measure=measure).decode()
    assert "Escalate → Sue" in picture
    assert "Escalate" not in pmviz.render(log, fit="slide").decode()


def test_an_activity_that_holds_the_answer_is_not_set_aside():
    from pmviz.fitting.fit import fit_to_page

    traces = with_floating([MAIN] * 200, ["Call", "Note"])
    log = timed([[(name, 500 if name == "Call" else 1) for name in trace] for trace in traces])
    fitted = fit_to_page(log, "slide", picture={"measure": "total"}).document
    assert [node["id"] for node in fitted.fields["view"]["extracted"]["nodes"]] == ["Note"]
    assert max(fitted.edges, key=lambda edge: edge.get("waiting", {}).get("total", 0))["target"] == "Call"


def test_a_comparison_keeps_its_difference_and_is_not_simplified():
    chance = random.Random(1)
    first, second = with_floating([MAIN] * 3000, ["Call"]), with_floating([MAIN] * 3000, ["Call"], seed=2)
    for trace in chance.sample(second, 20):
        trace.append("Refund")
    fitted = pmviz.fit(pmviz.compare(as_csv(first), as_csv(second)))
    assert ("Refund", "__end__") in pairs(fitted)
    assert "Refund" not in {node["id"] for node in pmviz.fit(as_csv(second)).nodes}
    assert "simplify" not in fitted.fields["fit"]["filter"]


def test_the_choices_are_options_and_another_fit_chooses_anew():
    whole = pmviz.discover(as_csv(with_floating(process_traces(2, 12), ["Call"])))
    fitted = pmviz.fit(whole)
    chosen = fitted.fields["fit"]
    again = pmviz.layout(pmviz.filter(whole, **chosen["filter"]), **chosen["layout"])
    assert again.fields == {name: value for name, value in fitted.fields.items() if name != "fit"}
    assert to_json(pmviz.fit(pmviz.read(to_json(fitted)), min_text=13)) == to_json(pmviz.fit(whole, min_text=13))


def test_on_a_very_wide_page_the_process_never_runs_upward():
    chain = pmviz.discover(as_csv([[f"A rather long name of step {number}" for number in range(14)]] * 5))
    assert pmviz.fit(chain, page="1500x660").fields["fit"]["layout"]["direction"] == "LR"
    assert "direction" not in pmviz.fit(chain, page="1500x660", direction="TB").fields["fit"]["layout"]
