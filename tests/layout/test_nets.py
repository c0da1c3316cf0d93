"""Where a net's initial places stand, and how the places of a type keep together."""

from functools import cache
from statistics import geometric_mean

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.yardstick.compare import COMPARED
from benchmarks.yardstick.geometry import type_spread
from pmviz.discovery.discover import discover
from pmviz.document.checks import checked
from pmviz.layout.common.object_types import Scatter
from pmviz.layout.pipeline import layout, run_stage
from tests.generated import object_log
from tests.layout.graphs import by_id, layered_crossings, seeded
from tests.layout.test_baselines import by_dot
from tests.once import public_drawing


def net(arcs, initial=(), *, typed=True):
    """From "a0>T T>a1". A name in lower case is a place, and its first letter is its type."""
    pairs = [arc.split(">") for arc in arcs.split()]
    nodes = []
    for name in dict.fromkeys(end for pair in pairs for end in pair):
        place = {"kind": "place", "initial": name in initial} | ({"object_type": name[0]} if typed else {})
        nodes.append({"id": name} | (place if name.islower() else {"kind": "transition"}))
    return checked({"kind": "ocpn", "nodes": nodes, "edges": [{"source": a, "target": b} for a, b in pairs]})


@st.composite
def nets(draw):
    """Any arcs between places and transitions, also into initial places. A net of one type may leave it unnamed."""
    types = "abc"[: draw(st.integers(1, 3))]
    place = st.sampled_from([f"{name}{i}" for name in types for i in range(4)])
    transition = st.sampled_from("STUVWX")
    arcs = draw(st.lists(st.tuples(place, transition) | st.tuples(transition, place), min_size=4, max_size=26))
    typed = len(types) > 1 or draw(st.booleans())
    return net(" ".join(map(">".join, arcs)), [f"{name}0" for name in types], typed=typed)


def misplaced(document, exempt=(), axis="layer"):
    """The pairs of an initial place and a connected place of its type that is not below it."""
    joined = networkx.Graph((edge["source"], edge["target"]) for edge in document.edges)
    places = [node for node in document.nodes if node["kind"] == "place" and node["id"] not in exempt]
    return [
        (initial["id"], other["id"])
        for initial in places
        for other in places
        if initial.get("initial") and not other.get("initial")
        if initial.get("object_type") == other.get("object_type") and other[axis] <= initial[axis]
        if networkx.has_path(joined, initial["id"], other["id"])
    ]


@seeded(150)
@given(nets(), st.booleans())
def test_an_initial_place_stands_above_the_other_places_of_its_type(document, keep_layers):
    assert misplaced(run_stage(document, "order", effort="fast", keep_layers=keep_layers)) == []


@seeded(100)
@given(nets(), st.data())
def test_pins_hold_and_only_pinned_places_are_exempt(document, data):
    pinned = data.draw(st.lists(st.sampled_from(list(by_id(document))), min_size=1, max_size=3, unique=True))
    cut = data.draw(st.integers(0, len(pinned)))
    first, last = pinned[:cut], pinned[cut:]
    ordered = run_stage(document, "order", effort="fast", first=first, last=last)
    initial = [node["id"] for node in document.nodes if node.get("initial")]
    exempt = (set(first) - set(initial)) | (set(last) & set(initial))
    assert misplaced(ordered, exempt) == []
    if len(pinned) == 1:
        layers = {name: node["layer"] for name, node in by_id(ordered).items()}
        assert layers[pinned[0]] == (0 if first else max(layers.values()))


@seeded(60)
@given(nets(), nets())
def test_an_initial_place_stands_on_top_whatever_the_older_drawing(old, new):
    assert misplaced(run_stage(new, "order", like=layout(old, effort="fast"), effort="fast")) == []


# A resource enters its loop at the place where that is cut, which is below all the activities.
RESOURCE = "r0>S S>r1 r1>L L>r2 r2>A r2>B r2>C A>r1 B>r1 C>r1 r2>E E>r3 o0>A A>o1 o1>B B>o2 o2>C C>o3"


def test_a_resource_starts_at_the_top_and_turns_only_the_arc_that_closes_its_loop():
    drawn = layout(net(RESOURCE, ["r0", "o0"]))
    assert misplaced(drawn, axis="y") == []
    assert sum(edge["reversed"] for edge in drawn.edges) == 1
    assert misplaced(layout(drawn, layer_method="simplex")) == [("r0", "r2"), ("r0", "r3")]


def test_places_that_are_marked_after_the_layers_were_made_do_not_upset_the_search():
    layered = run_stage(net(RESOURCE), "layer")
    by_id(layered)["r0"]["initial"] = True
    assert layered_crossings(run_stage(layered, "order")) == layered_crossings(run_stage(net(RESOURCE), "order"))


def test_no_arc_turns_where_one_type_makes_another_or_a_plain_net_has_several_tokens():
    spawning = net("a0>T T>a1 T>b0 b0>U U>b1", ["a0", "b0"])
    buffer = net("p0>T T>p1 p1>U U>p2", ["p0", "p2"], typed=False)
    for document in (spawning, buffer):
        assert not any(edge["reversed"] for edge in run_stage(document, "break-cycles").edges)


def test_the_types_of_order_management_start_at_the_top():
    assert misplaced(public_drawing("ocel/order-management.json.gz")) == []


def spread(document, drawn=None):
    """The yardstick's type spread, with its slack. `drawn` has the same nodes, placed by another program."""
    pairs = zip(document.nodes, (drawn or document).nodes, strict=True)
    return type_spread([node | {"x": placed["x"]} for node, placed in pairs]) + COMPARED["type_spread"]


# The net whose types run in parallel branches that share activities. It has its fewest crossings with the types split.
INTERWOVEN = 6


@cache
def drawings(counts):
    """From nets with no crossing to one with dozens."""
    sizes = [(2, 6), (2, 10), (3, 8), (3, 14), (4, 10), (4, 16), (5, 12), (6, 10)]
    documents = [discover(object_log(seed, *size)) for seed, size in enumerate(sizes, 200)]
    for document in () if counts else documents:
        for item in [*document.nodes, *document.edges]:
            item.pop("frequency", None)
    return [layout(document) for document in documents]


@pytest.mark.parametrize("counts", [False, True])
@pytest.mark.parametrize("other", ["paper", "dot"])
def test_each_net_keeps_its_types_together_as_well_as_another_layout(other, counts):
    ratios = []
    for drawn in drawings(counts):
        theirs = by_dot(drawn) if other == "dot" else layout(drawn, fresh=True, preset="paper")
        ratios.append(spread(drawn) / spread(drawn, theirs))
    assert geometric_mean(ratios) <= 0.7
    assert ratios.pop(INTERWOVEN) <= 2.1
    assert max(ratios) <= 1.1


def test_a_high_alpha_gives_crossings_for_lanes():
    usual = drawings(False)[INTERWOVEN]
    keen = layout(usual, fresh=True, alpha=1)
    paper = layout(usual, fresh=True, preset="paper")
    assert spread(keen) < 0.75 * spread(usual)
    assert layered_crossings(keen) < layered_crossings(paper) / 2


def test_both_the_order_and_the_positions_serve_the_types():
    both = geometric_mean(map(spread, drawings(False)))
    no_pull = geometric_mean(spread(run_stage(drawn, "position", alpha=0)) for drawn in drawings(False))
    unordered = [run_stage(run_stage(drawn, "layer"), "order", alpha=0) for drawn in drawings(False)]
    only_pull = geometric_mean(spread(run_stage(ordered, "position")) for ordered in unordered)
    assert both < 0.9 * min(no_pull, only_pull)


def test_a_type_that_is_a_component_of_its_own_gets_a_lane_too():
    document = net("a0>T T>a1 a1>U a1>V U>a2 V>a3 a2>W W>a4 a4>X X>a3 b0>Y Y>b1", ["a0", "b0"])
    drawn = layout(document)
    assert len({node["x"] for node in drawn.nodes if node.get("object_type") == "a"}) == 1
    assert spread(drawn) < spread(layout(document, alpha=0))


@pytest.mark.parametrize(("within", "between"), [(10, 1000), (400, 400), (900, 20)])
def test_the_slopes_are_those_of_the_cost(within, between):
    here, step = Scatter(within, between), 1e-4
    rise = (Scatter(within + step, between).cost() - here.cost()) / step
    fall = (here.cost() - Scatter(within, between + step).cost()) / step
    assert here.slopes() == pytest.approx((rise, fall), rel=1e-3)
