"""The reinsertion search, and the integer program that is its oracle."""

import random
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pmviz.document.json_text import to_json
from pmviz.document.model import edge_ends
from pmviz.errors import PmvizError
from pmviz.layout.common.layered import components, read_layered
from pmviz.layout.common.xorshift import Xorshift
from pmviz.layout.ordering.annealing import Annealer
from pmviz.layout.ordering.board import Board
from pmviz.layout.ordering.sweeps import Sweeps
from pmviz.layout.pipeline import run_stage
from tests.layout.graphs import by_id, documents, graph, layered_crossings, rows, seeded


def random_graph(seed, nodes, edges):
    rng = random.Random(seed)
    tree = [(rng.randrange(i), i) for i in range(1, nodes)]
    more = [sorted(rng.sample(range(nodes), 2)) for _ in range(edges - len(tree))]
    return graph([(str(a), str(b)) for a, b in tree + more])


def three_layers(seed, width, edges):
    rng = random.Random(seed)
    pairs = [(f"{layer}.{a}", f"{layer + 1}.{b}") for layer in (0, 1) for a in range(width) for b in range(width)]
    document = graph(rng.sample(pairs, edges))
    for node in document.nodes:
        node["layer"] = int(node["id"][0])
    return document


def layers(document):
    return [node["layer"] for node in document.nodes]


@pytest.mark.parametrize("seed", range(8))
def test_ilp_finds_the_fewest_crossings_of_all_orders(seed):
    result = run_stage(three_layers(seed, 3, 11), "order", order_method="ilp")
    found = layered_crossings(result)
    counts = []
    for arrangement in product(*map(permutations, rows(result).values())):
        for row in arrangement:
            for order, item in enumerate(row):
                item["order"] = order
        counts.append(layered_crossings(result))
    assert found == min(counts)
    assert result.fields["layout"]["stages"]["order"]["optimal"] is True


@pytest.mark.parametrize("seed", range(8))
def test_the_search_reaches_the_proven_minimum(seed):
    document = three_layers(seed, 5, 19)
    proven = run_stage(document, "order", order_method="ilp")
    assert proven.fields["layout"]["stages"]["order"]["optimal"] is True
    assert layered_crossings(run_stage(document, "order")) == layered_crossings(proven)


def test_ilp_says_when_it_was_cut_short_or_the_graph_is_too_large():
    with pytest.warns(UserWarning, match="stopped at its limit"):
        result = run_stage(three_layers(1, 6, 24), "order", order_method="ilp", solver_limit=1)
    assert result.fields["layout"]["stages"]["order"]["optimal"] is False
    with pytest.raises(PmvizError, match="constraints"):
        run_stage(three_layers(1, 30, 300), "order", order_method="ilp")


@seeded(30)
@given(st.integers(0, 999), st.integers(4, 25))
def test_the_running_cost_is_the_true_cost_after_any_moves(seed, nodes):
    document = run_stage(random_graph(seed, nodes, 2 * nodes), "layer")
    ends = edge_ends(document)
    layered, _ = read_layered(document, ends, components(nodes, ends)[0])
    rng = random.Random(seed)
    weights = [rng.randint(1, 30) for _ in layered.chains]
    keys = [rng.randint(-1, 3) for _ in range(nodes)]

    def cost_of(board, size):
        return (
            Sweeps(board, Xorshift(0)).crossing_cost()
            + board.span_total()
            + board.set_keys(keys + [-1] * (size - nodes), 7)
        )

    board = Board(layered, weights, weights)
    start = cost_of(board, layered.size)
    board.keep()
    annealer = Annealer(board, Xorshift(seed), [0] * nodes, [len(layered.rows) - 1] * nodes)
    cost, kept = annealer.run(200_000, 200.0, start, -1, start)
    assert cost == cost_of(board, layered.size)
    best = board.kept_graph()
    assert kept == cost_of(Board(best, weights, weights), best.size) <= start


K22 = "ac ad bc bd"


def test_nodes_change_layers_to_save_a_crossing_only_after_the_default_layering():
    assert layered_crossings(run_stage(graph(K22), "order")) == 0
    assert layered_crossings(run_stage(graph(K22), "order", keep_layers=True)) == 1
    named = run_stage(graph(K22), "layer", layer_method="simplex")
    assert layers(run_stage(named, "order")) == layers(named)
    edited = run_stage(graph(K22), "layer")
    for node in edited.nodes:
        node["layer"] += 1
    assert layers(run_stage(edited, "order")) == layers(edited)


@seeded(40)
@given(documents())
def test_the_search_keeps_the_direction_of_every_edge(document):
    layered = run_stage(document, "layer")
    ordered = run_stage(layered, "order", effort="fast")
    assert [edge["reversed"] for edge in ordered.edges] == [edge["reversed"] for edge in layered.edges]
    assert set(layers(ordered)) == set(range(len(set(layers(ordered)))))


def test_more_effort_pays():
    saved = []
    for seed in range(6):
        document = random_graph(seed, 40, 80)
        sweeps = layered_crossings(run_stage(document, "order", order_method="barycenter"))
        fast, normal = (layered_crossings(run_stage(document, "order", effort=each)) for each in ("fast", "normal"))
        assert normal <= fast < sweeps
        saved.append(fast - normal)
    assert sum(saved) >= 3 * len(saved)


def test_the_seed_decides():
    document = random_graph(3, 40, 80)
    fast = run_stage(document, "order", effort="fast")
    assert to_json(fast) == to_json(run_stage(document, "order", effort="fast"))
    assert fast.nodes != run_stage(document, "order", effort="fast", seed=1).nodes


def test_rare_edges_cross_so_that_frequent_ones_need_not():
    document = graph(K22, kind="dfg")
    for edge, frequency in zip(document.edges, [1, 1000, 1000, 1], strict=True):
        edge["frequency"] = frequency
    nodes = by_id(run_stage(document, "order", keep_layers=True))
    assert (nodes["a"]["order"], nodes["b"]["order"]) == (nodes["d"]["order"], nodes["c"]["order"])
