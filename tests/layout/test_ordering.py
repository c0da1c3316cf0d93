import pytest
from hypothesis import given, note

from pmviz.document.checks import checked
from pmviz.document.model import edge_ends
from pmviz.errors import PmvizError
from pmviz.layout.common.layered import Layered, components, read_layered
from pmviz.layout.options import DEFAULTS, methods_of
from pmviz.layout.ordering.barycenter import Sweeper, barycenter
from pmviz.layout.ordering.crossings import count_crossings
from pmviz.layout.ordering.problem import NO_TYPE, OrderProblem
from pmviz.layout.pipeline import run_stage
from tests.layout.graphs import by_id, documents, flow_arcs, graph, layered_crossings, rows, seeded

METHODS = methods_of("order")


@seeded(40)
@given(documents(most_nodes=8, most_edges=12))
def test_each_layer_is_numbered_from_zero_with_its_dummies(document):
    for method in METHODS:
        note(f"method {method}")
        result = run_stage(document, "order", order_method=method)
        for row in rows(result).values():
            assert [item["order"] for item in row] == list(range(len(row)))
        nodes = by_id(result)
        assert all(nodes[tail]["layer"] < nodes[head]["layer"] for tail, head in flow_arcs(result))
        for edge in result.edges:
            assert len(edge["via"]) == max(abs(nodes[edge["source"]]["layer"] - nodes[edge["target"]]["layer"]) - 1, 0)


@seeded(60)
@given(documents(most_nodes=14, most_edges=40))
def test_the_fast_count_agrees_with_comparing_every_pair(document):
    result = run_stage(document, "order", order_method="barycenter")
    ends = edge_ends(result)
    counts = [count_crossings(read_layered(result, ends, part)[0]) for part in components(len(result.nodes), ends)]
    assert sum(map(sum, counts)) == layered_crossings(result)


@pytest.mark.parametrize("method", METHODS)
def test_a_shuffled_tree_has_no_crossing(method):
    document = graph("ab ac bd be cf cg dh gi", nodes="ifdgebhca")
    assert layered_crossings(run_stage(document, "order", order_method=method)) == 0


def net_problem():
    """Places 0 and 1 lead through the transition 2 to the places 3 and 4, whose types are the other way round."""
    layered = Layered([0, 1, 2, 3, 4], [0, 1, 2, 3], [[0, 2], [1, 2], [2, 3], [2, 4]], [[0, 1], [2], [3, 4]], 0)
    return OrderProblem(layered, [0, 1, NO_TYPE, 1, 0], [28] * 5, [1] * 4, 0.15, [0] * 5, [2] * 5, [], 1)


@pytest.mark.parametrize(("alpha", "last_row"), [(0, [3, 4]), (0.1, [4, 3])])
def test_alpha_pulls_places_to_their_type_and_ties_stay(alpha, last_row):
    assert barycenter(net_problem(), DEFAULTS | {"alpha": alpha}, {}).rows == [[0, 1], [2], last_row]


def test_the_score_is_crossings_plus_alpha_times_attraction():
    assert Sweeper(net_problem(), DEFAULTS | {"alpha": 0.25}).score() == 0 + 0.25 * 4


def test_sweeps_stop_at_a_repeated_order_or_after_k_without_gain(monkeypatch):
    sweeps = []
    sweep = Sweeper.sweep
    monkeypatch.setattr(Sweeper, "sweep", lambda self: (sweeps.append(1), sweep(self)))
    barycenter(net_problem(), DEFAULTS, {})
    assert len(sweeps) == 2

    sweeps.clear()
    monkeypatch.setattr(Sweeper, "snapshot", lambda self: ((len(sweeps),),))
    barycenter(net_problem(), DEFAULTS | {"patience": 4}, {})
    assert len(sweeps) == 1 + 4


@pytest.mark.parametrize("method", ["auto", "barycenter"])
@pytest.mark.parametrize("wanted", ["xyz", "zxy"])
def test_object_types_come_in_the_given_order(method, wanted):
    nodes = [{"id": "t"}] + [{"id": t + i, "kind": "place", "object_type": t} for t in "yxz" for i in "01"]
    edges = [{"source": a, "target": b} for t in "yxz" for a, b in ((t + "0", "t"), ("t", t + "1"))]
    result = run_stage(checked({"nodes": nodes, "edges": edges}), "order", order_method=method, type_order=list(wanted))
    assert ["".join(place["object_type"] for place in rows(result)[layer]) for layer in (0, 2)] == [wanted] * 2


def test_an_unknown_object_type_is_named():
    with pytest.raises(PmvizError, match="no object type 'x'"):
        run_stage(graph("ab"), "order", type_order=["x"])
