import sys

import pytest
from hypothesis import given, note

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json, to_json
from pmviz.document.stages import STAGES, drop_layout
from pmviz.errors import OptionError, PmvizError
from pmviz.layout.options import PRESETS, STAGE_OPTIONS
from pmviz.layout.pipeline import complete, layout, run_stage
from tests.layout.graphs import assert_clean, by_id, documents, graph, rows, seeded

FAST = {"effort": "fast"}


def through_a_pipe(document):
    return checked(parse_json(to_json(document)))


def methods(document):
    return [record["method"] for record in document.fields["layout"]["stages"].values()]


@seeded(25)
@given(documents())
def test_piped_stages_give_the_bytes_of_layout(document):
    for preset in (None, "paper", "tree"):
        note(f"preset {preset}")
        piped, chosen = document, PRESETS.get(preset, FAST)
        for stage in STAGES:
            options = {name: value for name, value in chosen.items() if name in STAGE_OPTIONS[stage]}
            piped = through_a_pipe(run_stage(piped, stage, **options))
        assert to_json(piped) == to_json(layout(document, **{"preset": preset} if preset else FAST))


@seeded(30)
@given(documents())
def test_a_layout_can_be_dropped_and_made_again(document):
    before = to_json(document)
    drawn = through_a_pipe(layout(document, **FAST))
    assert to_json(document) == before
    assert to_json(drop_layout(drawn)) == before
    assert to_json(layout(drawn, fresh=True, **FAST)) == to_json(layout(drawn)) == to_json(drawn)


def test_the_paper_preset_names_the_papers_methods():
    assert methods(layout(graph("ab ba"), preset="paper")) == [
        "greedy",
        "ilp",
        "barycenter",
        "brandes-koepf",
        "polyline",
    ]


def test_layout_keeps_what_is_done_unless_it_is_asked():
    layered = run_stage(graph("ab bc cd xd"), "layer", layer_method="longest-path")
    assert by_id(layout(layered, direction="LR"))["x"]["layer"] == 0
    assert by_id(layout(layered, layer_method="simplex"))["x"]["layer"] == 2


def test_running_a_stage_drops_the_later_ones():
    drawn = layout(graph("ab bc ac"))
    drawn.fields["metrics"] = {"crossings": 0}
    result = run_stage(drawn, "layer")
    assert [set(node) for node in result.nodes] == [{"id", "layer"}] * 3
    assert result.edges[2] == {"source": "a", "target": "c", "reversed": False, "via": [{"layer": 1}]}
    assert list(result.fields["layout"]["stages"]) == ["break-cycles", "layer"]
    assert "metrics" not in result.fields


def test_unknown_fields_pass_through():
    document = graph("ab", owner={"team": None})
    document.nodes[0]["cost"], document.edges[0]["note"] = [1, 2.5], None
    result = through_a_pipe(layout(document))
    assert (result.fields["owner"], result.nodes[0]["cost"], result.edges[0]["note"]) == (
        {"team": None},
        [1, 2.5],
        None,
    )


def given_fields(arcs, **fields):
    document = graph(arcs)
    for name, values in fields.items():
        for item, value in zip(document.edges if name == "reversed" else document.nodes, values, strict=False):
            item[name] = value
    return document


def test_another_program_can_stand_in_for_each_stage():
    assert [node["layer"] for node in complete(given_fields("ab bc ca", reversed=[True])).nodes] == [2, 0, 1]

    layered = complete(given_fields("ab bc ca", layer=[0, 3, 7]))
    assert [node["layer"] for node in layered.nodes] == [0, 3, 7]
    assert_clean(layered)

    ordered = complete(given_fields("ab ac bd ad", layer=[0, 1, 1, 2], order=[0, 2, 0, 0]))
    assert [item.get("id") for item in rows(ordered)[1]] == ["c", None, "b"]
    assert_clean(ordered)

    no_room_left = complete(given_fields("ab ac bd ad", layer=[0, 1, 1, 2], order=[0, 1, 0, 0]))
    assert [item["id"] for item in rows(no_room_left)[1] if "id" in item] == ["c", "b"]


def test_interleaved_components_keep_their_given_order():
    result = complete(given_fields("ab cd", layer=[0, 1, 0, 1], order=[0, 1, 1, 0]))
    a, b, c, d = (node["x"] for node in result.nodes)
    assert a < c
    assert d < b
    assert_clean(result)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (given_fields("ab bc ca", reversed=[False] * 3), "a cycle is left .*'a' → 'b' → 'c' → 'a'"),
        (given_fields("ab", layer=[1, 1]), "'a' → 'b' lies within layer 1"),
        (given_fields("ab", layer=[1, 0], reversed=[False]), "from layer 1 to layer 0, but `reversed` is false"),
        (given_fields("ab ac", layer=[0, 1, 1], order=[0, 0, 0]), "'b' and the node 'c' both have order 0 in layer 1"),
        (given_fields("ab", layer=[0, 9_000_000]), "a layout can take 500,000"),
    ],
)
def test_what_another_program_wrote_is_checked(document, message):
    with pytest.raises(PmvizError, match=message):
        complete(document)


def test_a_stage_replaces_a_faulty_result_of_its_own():
    assert [node["layer"] for node in run_stage(given_fields("ab", layer=[1, 1]), "layer").nodes] == [0, 1]


def test_a_partial_result_is_made_again_with_a_warning():
    with pytest.warns(UserWarning, match="only 1 of 2 nodes have the result of `layer`"):
        assert [node["layer"] for node in complete(given_fields("ab", layer=[5])).nodes] == [0, 1]


@pytest.mark.parametrize("options", [{"alpha": 2}, {"node_gap": float("nan")}, {"direction": "up"}, {"preset": "x"}])
def test_bad_options_are_refused(options):
    with pytest.raises(OptionError, match="must be"):
        layout(graph("ab"), **options)


@pytest.mark.parametrize("preset", [None, "paper", "tree"])
def test_a_chain_of_more_nodes_than_python_can_recurse_is_one_straight_line(preset):
    count = sys.getrecursionlimit() + 500
    result = layout(graph([(str(i), str(i + 1)) for i in range(count - 1)]), preset=preset)
    assert [node["layer"] for node in result.nodes] == list(range(count))
    assert len({node["x"] for node in result.nodes}) == 1
