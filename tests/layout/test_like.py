from itertools import combinations

import pytest
from hypothesis import given

from pmviz.discovery.load import load
from pmviz.discovery.process_map import map_graph
from pmviz.document.model import Document
from pmviz.layout.pipeline import layout
from tests.layout.graphs import assert_clean, by_id, documents, graph, seeded
from tests.support import EXAMPLES, pmviz


def swapped_pairs(old, new, axis):
    before, after = by_id(old), by_id(new)
    pairs = combinations([name for name in before if name in after], 2)
    return [(a, b) for a, b in pairs if (before[a][axis] - before[b][axis]) * (after[a][axis] - after[b][axis]) < 0]


def first_variants(document, count):
    nodes, edges = map_graph(document.fields["variants"][:count])
    return Document({"kind": "dfg", "nodes": nodes, "edges": edges})


@pytest.mark.parametrize("seed", range(4))
def test_a_map_that_grows_or_shrinks_keeps_its_layers_and_sides(seed):
    whole = load(EXAMPLES / "claims.csv")
    part = first_variants(whole, 6)
    for before, after in ((whole, part), (part, whole)):
        old = layout(before, seed=seed)
        new = layout(after, like=old, seed=seed + 1)
        assert swapped_pairs(old, new, "layer") == swapped_pairs(old, new, "x") == []
        assert_clean(new)


def test_a_mirrored_drawing_stays_mirrored_and_keeps_its_direction():
    old = layout(graph("ab ac bd ce cf"), direction="LR")
    for node in old.nodes:
        node["y"] = -node["y"]
    for edge in old.edges:
        del edge["route"]
    new = layout(graph("ab ac bd ce cf dg"), like=old)
    assert new.fields["layout"]["direction"] == "LR"
    assert swapped_pairs(old, new, "y") == []


def test_a_new_dependency_wins_over_the_old_order():
    new = layout(graph("ba"), like=layout(graph("ab")))
    assert not new.edges[0]["reversed"]


@seeded(40)
@given(documents(), documents())
def test_any_drawing_can_be_the_model_for_any_graph(old, new):
    assert_clean(layout(new, like=layout(old, effort="fast"), effort="fast"))


def test_the_flag_reads_a_file_and_names_it_when_it_is_bad(tmp_path):
    old = tmp_path / "old.json"
    pmviz("layout", EXAMPLES / "claims.csv", "--direction", "LR", "-o", old)
    assert b'"direction":"LR"' in pmviz("position", EXAMPLES / "claims.csv", "--like", old).stdout
    old.write_text("{")
    assert b"old.json: " in pmviz("layout", EXAMPLES / "claims.csv", "--like", old, expect=1).stderr
