from itertools import permutations

import networkx
import pytest
from hypothesis import given, note

from pmviz.document.checks import checked
from pmviz.errors import OptionError, PmvizError
from pmviz.layout.cycles import ilp
from pmviz.layout.options import methods_of
from pmviz.layout.pipeline import run_stage
from tests.generated import FAMILIES
from tests.layout.graphs import by_id, documents, flow_arcs, graph, seeded

METHODS = methods_of("break-cycles")


def reversed_edges(document):
    return [edge["source"] + edge["target"] for edge in document.edges if edge["reversed"]]


@seeded(40)
@given(documents())
def test_no_cycle_is_left_and_edges_keep_their_direction(document):
    for method in METHODS:
        note(f"method {method}")
        result = run_stage(document, "break-cycles", cycle_method=method)
        assert networkx.is_directed_acyclic_graph(networkx.DiGraph(flow_arcs(result)))
        assert [{k: v for k, v in edge.items() if k != "reversed"} for edge in result.edges] == document.edges
        assert not any(edge["reversed"] for edge in result.edges if edge["source"] == edge["target"])


@pytest.mark.parametrize("method", METHODS)
def test_a_graph_without_cycles_is_left_alone(method):
    assert reversed_edges(run_stage(graph("dc cb db ba ea"), "break-cycles", cycle_method=method)) == []


@seeded(40)
@given(documents(most_nodes=6, most_edges=18))
def test_ilp_reverses_as_few_as_brute_force(document):
    fewest = min(
        sum(row.index(edge["source"]) > row.index(edge["target"]) for edge in document.edges)
        for row in permutations(by_id(document))
    )
    result = run_stage(document, "break-cycles", cycle_method="ilp")
    assert len(reversed_edges(result)) == fewest
    assert result.fields["layout"]["stages"]["break-cycles"]["optimal"] is True


def test_a_result_cut_short_is_sound_and_not_called_optimal(monkeypatch):
    monkeypatch.setattr(ilp, "_MOST_ROUNDS", 1)
    tournament = networkx.tournament.random_tournament(14, seed=1)
    with pytest.warns(UserWarning, match="stopped at its limit"):
        result = run_stage(graph([(str(a), str(b)) for a, b in tournament.edges]), "break-cycles", cycle_method="ilp")
    assert result.fields["layout"]["stages"]["break-cycles"]["optimal"] is False
    assert networkx.is_directed_acyclic_graph(networkx.DiGraph(flow_arcs(result)))


def test_dfs_starts_at_the_initial_place():
    document = graph("ab bc ca")
    document.nodes[1]["initial"] = True
    assert reversed_edges(run_stage(document, "break-cycles", cycle_method="dfs")) == ["ab"]


def test_flow_reverses_two_rare_edges_to_keep_a_frequent_one():
    document = graph("ab bc ca bd da")
    for edge, frequency in zip(document.edges, [100, 9, 1, 9, 1], strict=True):
        edge["frequency"] = frequency
    assert reversed_edges(run_stage(document, "break-cycles", cycle_method="flow")) == ["ca", "da"]
    assert reversed_edges(run_stage(document, "break-cycles", cycle_method="ilp")) == ["ab"]


def test_a_resource_that_loops_does_not_turn_an_objects_life_cycle_around():
    clerk = [("c0", "ship"), ("ship", "c1"), ("c1", "order"), ("order", "c0")]
    order = [("o0", "order"), ("order", "o1"), ("o1", "ship"), ("ship", "o2")]
    nodes = [{"id": name, "kind": "transition"} for name in ("ship", "order")]
    for name in ("c0", "c1", "o0", "o1", "o2"):
        nodes.append({"id": name, "kind": "place", "object_type": name[0], "initial": name[1] == "0"})
    net = checked({"nodes": nodes, "edges": [{"source": a, "target": b} for a, b in clerk + order]})
    layered = by_id(run_stage(net, "layer"))
    assert layered["order"]["layer"] < layered["ship"]["layer"]


@pytest.mark.parametrize("method", METHODS)
def test_pinned_nodes_end_up_in_the_first_and_last_layer(method):
    document = graph("ab bc cd de ea xy yz zc")
    broken = run_stage(document, "break-cycles", cycle_method=method, first=["d"], last=["b"])
    layers = {name: node["layer"] for name, node in by_id(run_stage(broken, "route")).items()}
    assert (layers["d"], layers["b"]) == (0, max(layers.values()))


def test_bad_pins_are_named():
    with pytest.raises(PmvizError, match="no node 'q'"):
        run_stage(graph("ab"), "break-cycles", first=["q"])
    with pytest.raises(OptionError, match="both"):
        run_stage(graph("ab"), "break-cycles", first=["a"], last=["a"])


def test_a_net_turns_no_more_arcs_than_its_types_life_cycles_need():
    """Sifting finds these five only when it starts from the order of the life cycles."""
    assert sum(edge["reversed"] for edge in run_stage(FAMILIES["ocpn"](0), "break-cycles").edges) == 5
