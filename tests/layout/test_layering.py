from itertools import product

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from pmviz.layout.common.network_simplex import RIGID, NetworkSimplex
from pmviz.layout.options import methods_of
from pmviz.layout.pipeline import run_stage
from tests.layout.graphs import by_id, documents, flow_arcs, graph, seeded, total_span

METHODS = methods_of("layer")


@seeded(40)
@given(documents())
def test_edges_point_down_with_a_dummy_in_each_layer_between(document):
    for method in METHODS:
        note(f"method {method}")
        result = run_stage(document, "layer", layer_method=method)
        layer = {name: node["layer"] for name, node in by_id(result).items()}
        assert set(layer.values()) == set(range(len(set(layer.values()))))
        assert all(layer[tail] < layer[head] for tail, head in flow_arcs(result))
        for edge in result.edges:
            start, end = layer[edge["source"]], layer[edge["target"]]
            step = -1 if edge["reversed"] else 1
            assert [dummy["layer"] for dummy in edge["via"]] == list(range(start + step, end, step))


@pytest.mark.parametrize("method", ["simplex", "ilp"])
@seeded(30)
@given(documents(most_nodes=5, most_edges=8))
def test_exact_methods_match_brute_force(method, document):
    result = run_stage(document, "layer", layer_method=method)
    ids, arcs = list(by_id(result)), flow_arcs(result)
    layerings = (dict(zip(ids, layers, strict=True)) for layers in product(range(len(ids)), repeat=len(ids)))
    spans = ([layer[head] - layer[tail] for tail, head in arcs] for layer in layerings)
    assert total_span(result) == min(sum(each) for each in spans if all(span > 0 for span in each))


@seeded(25)
@given(documents(most_nodes=40, most_edges=90))
def test_simplex_reaches_the_solvers_optimum(document):
    spans = [total_span(run_stage(document, "layer", layer_method=method)) for method in ("simplex", "ilp")]
    assert spans[0] == spans[1]


def test_longest_path_keeps_sources_on_top_and_simplex_lowers_them():
    document = graph("ab bc cd xd")
    assert by_id(run_stage(document, "layer", layer_method="longest-path"))["x"]["layer"] == 0
    assert by_id(run_stage(document, "layer", layer_method="simplex"))["x"]["layer"] == 2


def test_a_map_keeps_its_frequent_edges_short():
    """`x` can stand in any layer between `a` and `e`. Two rare edges pull it up, and one frequent edge down."""
    for kind, layer in (("dfg", 4), ("graph", 2)):
        document = graph("za ab bc cd de zx ax xe", kind=kind)
        for edge in document.edges:
            edge["frequency"] = 1000 if edge["target"] == "e" else 1
        assert by_id(run_stage(document, "layer"))["x"]["layer"] == layer


@pytest.mark.parametrize("method", METHODS)
def test_every_method_honours_pins_across_components(method):
    broken = run_stage(graph("ab bc cd xd ay pq"), "break-cycles", first=["x"], last=["y", "q"])
    nodes = by_id(run_stage(broken, "layer", layer_method=method))
    assert [nodes[name]["layer"] for name in "xyq"] == [0, 3, 3]


node, small = st.integers(0, 3), st.integers(0, 3)


@seeded(100)
@given(st.lists(st.tuples(node, node, st.integers(-1, 1), small, small), max_size=8))
def test_springs_rest_at_the_least_cost(springs):
    springs = [spring for spring in springs if spring[0] != spring[1]]

    def cost(x):
        stretches = [(x[head] - x[tail] - length, pull, push) for tail, head, length, pull, push in springs]
        return sum(max(stretch * pull, -stretch * push) for stretch, pull, push in stretches)

    solver = NetworkSimplex([0, 5, -3, 9], springs)
    assert solver.solve()
    assert cost(solver.coordinates()) == min(cost((0, *x)) for x in product(range(-3, 4), repeat=3))


def test_a_parent_is_centred_over_two_children():
    solver = NetworkSimplex([0, 0, 0], [(0, 1, 0, 1, 1), (0, 2, 0, 1, 1), (1, 2, 10, 0, RIGID)])
    solver.solve()
    parent, left, right = solver.centred(0)
    assert (left - parent, right - parent) == (-5, 5)
