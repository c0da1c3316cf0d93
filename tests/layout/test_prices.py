"""Each price pays for its code: with the price switched off, the figure that it is there for gets worse."""

from functools import cache
from importlib import import_module

import pytest

import pmviz
from benchmarks.yardstick.geometry import flatten, quarter_turns, type_spread
from pmviz.fitting import shaping
from pmviz.fitting.fit import fit_to_page
from pmviz.layout.ordering import sideways
from pmviz.layout.positioning.tracks import TrackSegment, plan_tracks
from tests.generated import as_csv, process_traces
from tests.generated_workflows import KINDS
from tests.layout.graphs import generated_graph
from tests.once import map_of_fines
from tests.support import EXAMPLES

NEVER = 10**9
INK_FAULTS = ("merged", "heads_hidden", "grazing", "labels_unclear")
GRAPHS = {
    "workflows": lambda: [make(seed) for make in KINDS.values() for seed in range(3)],
    "maps": lambda: [map_of_fines(), as_csv(process_traces(1, 10, noise=0.2))],
    "nets": lambda: [generated_graph("ocpn", seed) for seed in range(4)],
}


@cache
def ordered(graphs):
    return [pmviz.order(source, effort="fast") for source in GRAPHS[graphs]()]


def figure_of(drawn, figure):
    """Lower is better."""
    match figure:
        case "turns":
            return sum(quarter_turns(flatten(edge["route"])) for edge in drawn.edges)
        case "area":
            return drawn.fields["layout"]["width"] * drawn.fields["layout"]["height"]
        case "type spread":
            return type_spread(drawn.nodes)
        case "wobble":
            x = {node["id"]: node["x"] for node in drawn.nodes}
            return sum(edge["frequency"] * abs(x[edge["source"]] - x[edge["target"]]) for edge in drawn.edges)
    metrics = pmviz.metrics(drawn).fields["metrics"]
    return sum(metrics[name] for name in (INK_FAULTS if figure == "ink" else [figure]))


def drawings(sample):
    direction = "LR" if sample.startswith("sideways") else "TB"
    return [pmviz.layout(graph, direction=direction) for graph in ordered(sample.removeprefix("sideways "))]


usual_drawings = cache(drawings)


@pytest.mark.parametrize(
    ("price", "off", "sample", "figure"),
    [
        ("positioning.tracks._MOST_BUNDLES_TO_SORT", 0, "workflows", "crossings"),
        ("positioning.alignment._PRICE_OF_A_STEP", NEVER, "workflows", "area"),
        ("positioning.alignment._NEAR", 0, "workflows", "turns"),
        ("positioning.straight._NARROWNESS", 0, "workflows", "area"),
        ("positioning.wiring._MOST_APART", 0, "workflows", "turns"),
        ("positioning.simplex._BY_DUMMIES_WITH_LANES", (1.0, 1.5, 6.0), "nets", "turns"),
        ("positioning.simplex._NARROWNESS", 0, "nets", "area"),
        ("positioning.simplex._LANE_SOLVES", 1, "nets", "type spread"),
        ("positioning.simplex._END_TO_END", 0, "maps", "wobble"),
        ("positioning.lanes._WIDENING_PIXELS", 0, "nets", "type spread"),
        ("positioning.bands._FLATTEST_BEFORE_BEND", 9, "maps", "turns"),
        ("positioning.bands._MOST_FOR_CROSSING", 0, "sideways maps", "turns"),
        ("positioning.rims._MODEST_SIDEWAYS", 0, "sideways maps", "ink"),
        ("positioning.rims._MOST_OF_SIDE", NEVER, "sideways maps", "ink"),
        ("routing.ports._LEAST_SQUEEZE", NEVER, "maps", "turns"),
        ("routing.ports._FLAT_SLOPE", NEVER, "maps", "turns"),
        ("routing.stations._LABEL_PLAY", 0, "maps", "turns"),
        ("routing.labels._RIM", -1, "maps", "ink"),
        ("routing.labels._COVERED_HEAD", 0, "sideways maps", "ink"),
    ],
)
def test_a_drawing_is_worse_without(price, off, sample, figure, monkeypatch):
    usual = sum(figure_of(drawn, figure) for drawn in usual_drawings(sample))
    module, _, name = price.rpartition(".")
    monkeypatch.setattr(import_module(f"pmviz.layout.{module}"), name, off)
    assert sum(figure_of(drawn, figure) for drawn in drawings(sample)) > usual


def test_a_net_turns_more_if_the_search_does_not_price_bends(monkeypatch):
    def turns():
        return sum(figure_of(pmviz.layout(net, effort="fast"), "turns") for net in GRAPHS["nets"]())

    usual = turns()
    monkeypatch.setattr(sideways, "_BEND", 0)
    assert turns() > usual


@pytest.mark.parametrize("price", ["_EMPTINESS_PRICE", "_SHARE_OF_MORE"])
def test_a_fitted_map_has_smaller_names_without(price, monkeypatch):
    small = pmviz.read(as_csv(process_traces(2, 10, cases=60, noise=0)))
    usual = fit_to_page(small, (1600, 900), min_text=11).text_size
    monkeypatch.setattr(shaping, price, 0)
    assert fit_to_page(small, (1600, 900), min_text=11).text_size < usual


def test_a_small_page_has_smaller_names_if_looks_count_fully_while_the_text_is_too_small(monkeypatch):
    net = pmviz.order(EXAMPLES / "shop-net.json")
    usual = fit_to_page(net, (200, 300)).text_size
    monkeypatch.setattr(shaping, "_DISCOUNT", 1)
    assert fit_to_page(net, (200, 300)).text_size < usual


def test_tracks_are_ordered_so_that_no_edge_comes_down_on_the_line_where_another_starts():
    """One branch of the fork ends at 0, where the single edge starts. On the higher track it would need a detour."""
    segments = [TrackSegment(50, 0, "fork", 1), TrackSegment(50, 150, "fork", 1), TrackSegment(0, 100, "single", 1)]
    assert plan_tracks(segments, 8).runs == [[(1, 0)], [(1, 150)], [(0, 100)]]
