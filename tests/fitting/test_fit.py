"""`fit` meets its target, shows as much as it can at a given text size, and leaves what the user has set."""

import json
import re
from functools import cache
from statistics import mean

import pytest

import pmviz
from pmviz.document.json_text import to_json
from pmviz.fitting.filters import ladders_of
from pmviz.fitting.ladders import percent_for
from pmviz.fitting.pages import page_size
from pmviz.render.graph.broken_words import has_broken_word
from tests.fitting.reading import assert_readable, flow_shown, name_size, page_used
from tests.generated import as_csv, dependencies, fine_traces, object_log, process_traces
from tests.once import public_graph
from tests.support import EXAMPLES

pytestmark = pytest.mark.filterwarnings("error:on a page of")


@cache
def log(seed=1, activities=24):
    return pmviz.discover(as_csv(process_traces(seed, activities, noise=0.02)))


def fitted(seed=1, activities=24, page="slide"):
    return fitted_once(seed, activities, page)


@cache
def fitted_once(seed, activities, page):
    return pmviz.fit(log(seed, activities), page=page, min_text=11)


@cache
def comparison():
    return pmviz.compare(as_csv(process_traces(3, 12)), as_csv(process_traces(3, 12, cases=200, noise=0.01)))


@cache
def fines():
    return pmviz.discover(as_csv(fine_traces(600)))


def position(document):
    return document.fields["layout"]["stages"]["position"] | {"direction": document.fields["layout"]["direction"]}


def filter_of(document):
    return document.fields.get("view", {}).get("filter", {})


def steps(count):
    return pmviz.discover(as_csv([[f"Step number {i}" for i in range(count)]] * 3))


SAMPLE = [(1, 24), (2, 12), (3, 18), (4, 32), (5, 40)]


def test_generated_logs_can_be_read_and_show_nearly_all_of_their_flow():
    for each in SAMPLE:
        assert_readable(fitted(*each))
        assert not has_broken_word(fitted(*each))
        assert page_used(pmviz.render(fitted(*each))) > 0.6
    assert mean(flow_shown(fitted(*each), log(*each)) for each in SAMPLE) >= 0.96


@pytest.mark.parametrize(
    ("file", "least"),
    [
        ("xes/Helpdesk.xes.gz", 0.998),
        ("xes/Sepsis.xes.gz", 0.869),
        ("csv/PurchasingExample.csv", 0.996),
        ("csv/ExampleLog.csv", 0.915),
        ("csv/receipt.parquet", 0.977),
    ],
)
def test_public_logs_show_what_trying_all_flags_would(file, least):
    whole = public_graph(file)
    result = pmviz.fit(whole, min_text=11)
    assert_readable(result)
    assert flow_shown(result, whole) >= least


@pytest.mark.parametrize("page", ["a4", "700x500", (2400, 500)])
def test_every_page_gets_its_own_picture(page):
    assert_readable(fitted(page=page), page_size(page).pixels)


def test_larger_text_shows_less():
    large = pmviz.fit(log(2, 12), min_text=22)
    assert_readable(large, min_text=22)
    assert flow_shown(large, log(2, 12)) < flow_shown(fitted(2, 12), log(2, 12))


def test_a_map_that_fits_whole_is_not_filtered_or_folded():
    whole = pmviz.discover(EXAMPLES / "claims.csv")
    result = pmviz.fit(whole, min_text=11)
    assert "view" not in result.fields
    assert "folds" not in position(result)


def test_a_long_process_is_folded_rather_than_cut():
    result = pmviz.fit(steps(36))
    assert len(result.nodes) == 38
    assert position(result)["columns"] > 1
    assert_readable(result)


def test_no_fold_is_made_for_a_few_rare_steps():
    main = ["Receive", "Check", "Decide", "Pay", "Close"]
    rare = [*main[:2], *(f"Rare step {i}" for i in range(14)), *main[2:]]
    for cases, is_folded in ((2000, False), (20, True)):
        result = pmviz.fit(as_csv([main] * cases + [rare]), min_text=11)
        assert ("folds" in position(result)) == is_folded
        assert (len(result.nodes) == 21) == is_folded


def test_the_picture_says_what_it_hides():
    hidden = fitted(4, 32).fields["view"]["hidden"]
    assert re.search(
        rf"The filter hides [\d.]+% of the flow: [^<]*{hidden['paths']} paths", pmviz.render(fitted(4, 32)).decode()
    )


@pytest.mark.parametrize("make", [log, comparison, lambda: pmviz.read(EXAMPLES / "shop-net.json")])
def test_the_recorded_options_give_the_same_drawing(make):
    result = pmviz.fit(make(), page=(1500, 1100), min_text=9)
    chosen = result.fields["fit"]
    assert chosen["filter"] == filter_of(result)
    again = pmviz.layout(pmviz.filter(make(), **chosen["filter"]), **chosen["layout"])
    assert again.fields == {name: value for name, value in result.fields.items() if name != "fit"}


def test_a_fitted_document_is_fitted_to_another_page_like_the_log_itself():
    assert to_json(pmviz.fit(fitted(), page="a4", min_text=11)) == to_json(fitted(page="a4"))
    assert to_json(pmviz.fit(fitted(page="700x500"), min_text=11)) == to_json(fitted())


def test_what_the_user_sets_after_a_fit_stays_in_the_next():
    small = fitted(page="700x500")
    chosen = small.fields["fit"]
    result = pmviz.fit(pmviz.filter(small, activities=chosen["filter"]["activities"]))
    assert filter_of(result)["activities"] == chosen["filter"]["activities"] != filter_of(fitted()).get("activities")
    sideways = pmviz.fit(steps(6), page="1600x300")
    assert position(sideways)["direction"] == "LR"
    assert position(pmviz.fit(sideways, page="a4"))["direction"] == "TB"
    assert position(pmviz.fit(pmviz.layout(sideways, direction="LR"), page="a4"))["direction"] == "LR"


def test_a_default_stays_only_if_it_was_asked_for():
    def direction(document, **options):
        return position(pmviz.fit(document, page="1600x300", min_text=3, **options))["direction"]

    asked = pmviz.layout(steps(6), direction="TB")
    assert direction(pmviz.layout(steps(6))) == "LR"
    assert direction(asked) == direction(pmviz.layout(asked, seed=2)) == direction(steps(6), direction="TB") == "TB"
    assert direction(pmviz.fit(asked)) == "TB"
    assert direction(pmviz.layout(asked, fresh=True)) == "LR"


@pytest.mark.parametrize(
    "options",
    [
        {"direction": "RL", "node_gap": 40},
        {"layer_gap": 48, "wrap_width": 200, "label_padding": 12},
        {"columns": 1},
        {"aspect": 1.5},
        {"style": "glyphs"},
    ],
)
def test_layout_options_stay(options):
    result = pmviz.fit(pmviz.layout(log(2, 8), effort="fast", **options))
    assert position(result).items() >= options.items()
    assert result.fields["fit"]["layout"].keys().isdisjoint(options)


def test_methods_and_seeds_stay():
    result = pmviz.fit(pmviz.layout(log(3, 18), effort="fast", seed=7, route_method="polyline", cycle_method="dfs"))
    stages = result.fields["layout"]["stages"]
    assert (stages["order"]["seed"], stages["route"]["method"], stages["break-cycles"]["method"]) == (
        7,
        "polyline",
        "dfs",
    )
    assert filter_of(result)
    assert_readable(result)


def test_a_ring_stays_a_ring():
    result = pmviz.fit(pmviz.layout(log(2, 12), preset="circular"))
    assert position(result)["method"] == "ring"
    assert pmviz.metrics(result).fields["metrics"]["crossings"] <= len(result.edges) / 4


@pytest.mark.parametrize("asked", [{"activities": 50}, {"paths": 60}, {"variants": 40}, {"min_frequency": 3}])
def test_a_filter_stays(asked):
    result = pmviz.fit(pmviz.filter(log(2, 12), **asked), page="600x420")
    assert filter_of(result).items() > asked.items()
    assert_readable(result, (600, 420))


def test_other_views_stay():
    first, second = (node["id"] for node in log().nodes[3:5])
    viewed = pmviz.select(pmviz.trace(pmviz.extract_node(log(), first), second, direction="forward"), variants=[1])
    result = pmviz.fit(viewed, page="1000x700")
    assert all(result.fields["view"][name] == viewed.fields["view"][name] for name in ("extract", "trace", "select"))
    assert filter_of(result)
    assert_readable(result, (1000, 700))


@pytest.mark.parametrize(
    "picture", [{"measure": "total"}, {"measure": "median", "theme": "print"}, {"view": "both", "max_rows": 5}]
)
@pytest.mark.parametrize("make", [fines, comparison])
def test_render_fits_the_picture_that_it_draws(make, picture):
    page = 1300, 700
    assert name_size(pmviz.render(make(), fit=page, **picture), page) >= 11


def test_render_with_fit_is_fit_and_then_render():
    assert pmviz.render(log(2, 12), fit="slide", min_text=11) == pmviz.render(fitted(2, 12))


def test_a_comparison_can_be_read():
    result = pmviz.fit(comparison())
    assert_readable(result)
    assert flow_shown(result, comparison()) > 0.9


def test_a_map_of_object_types_keeps_its_types_while_it_can():
    whole = pmviz.discover(object_log(5, types=3, activities=10), model="dfg")

    def types(document):
        return {edge["object_type"] for edge in document.edges}

    thinned = pmviz.fit(whole, page="800x560")
    assert types(thinned) == types(whole)
    assert len(thinned.edges) < len(whole.edges)
    small = pmviz.fit(whole, page="500x360")
    assert_readable(small, (500, 360))
    gone = ", ".join(sorted(types(whole) - types(small)))
    assert re.search(rf"The filter hides \d object types?: {gone}\.", pmviz.render(small).decode())


@pytest.mark.parametrize("make", [lambda: pmviz.read(EXAMPLES / "shop-net.json"), lambda: dependencies(1, "workflow")])
def test_nets_and_workflows_stay_whole_and_the_warning_has_the_true_size(make):
    whole, page = pmviz.read(make()), (300, 200)
    with pytest.warns(UserWarning, match=r"names of [\d.]+ px, not 11\. Nothing is hidden") as caught:
        result = pmviz.fit(whole, page=page)
    assert (len(result.nodes), len(result.edges)) == (len(whole.nodes), len(whole.edges))
    size = name_size(pmviz.render(result), page)
    assert 0 <= size - float(re.search(r"names of ([\d.]+)", str(caught[0].message))[1]) < 0.1
    assert size > name_size(pmviz.render(whole), page)


def test_a_filter_that_leaves_too_much_is_kept_and_told():
    with pytest.warns(UserWarning, match=r"\d+ crossings among \d+ edges"):
        result = pmviz.fit(pmviz.filter(log(), activities=100, paths=100), min_text=11)
    assert len(result.edges) == len(log().edges)


def test_a_size_that_nothing_reaches_is_told():
    with pytest.warns(UserWarning, match=r"names of [\d.]+ px, not 200"):
        assert pmviz.fit(log(2, 12), min_text=200).nodes


@pytest.mark.parametrize("kind", ["dfg", "ocpn", "workflow", "graph"])
@pytest.mark.parametrize("nodes", [[], [{"id": "a"}], [{"id": "a"}, {"id": "b"}]])
def test_a_graph_without_edges(kind, nodes):
    assert len(pmviz.fit(json.dumps({"kind": kind, "nodes": nodes, "edges": []}).encode()).nodes) == len(nodes)


def test_the_input_is_left_as_it_was():
    before = to_json(document := fitted(2, 12))
    pmviz.layout(pmviz.filter(pmviz.fit(document, page="a4"), paths=5), direction="LR", effort="fast")
    pmviz.filter(document, paths=5)
    assert to_json(document) == before


@pytest.mark.parametrize("total", [1, 7, 100, 135, 4821])
def test_a_percentage_keeps_just_so_many(total):
    for count in {0, 1, total // 3, total - 1, total}:
        assert count - 1 < total * percent_for(count, total) / 100 <= count


@pytest.mark.parametrize("make", [log, comparison, lambda: pmviz.filter(log(), variants=60, min_frequency=2)])
def test_a_sketch_has_the_nodes_and_edges_of_the_real_view(make):
    def plain(nodes, edges):
        return [node["id"] for node in nodes], [(edge["source"], edge["target"], edge["frequency"]) for edge in edges]

    for ladder in ladders_of(make())[::4]:
        rung = ladder.rung(ladder.top // 3)
        view = pmviz.filter(make(), **rung.filter) if rung.filter else make()
        assert plain(**rung.graph) == plain(view.nodes, view.edges)
