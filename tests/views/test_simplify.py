"""`filter --simplify` sets aside what floats and nothing else, and `--keep-edge` spares an edge."""

import random
from collections import Counter
from functools import cache
from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.discovery.floating import floating_activities
from tests.generated import as_csv, with_floating
from tests.once import public_graph


def chain(length):
    return [f"Step {i}" for i in range(length)]


def floating(traces):
    return sorted(floating_activities(Counter(map(tuple, traces))))


def set_aside(document):
    return {node["id"]: node.get("usually_between") for node in document.fields["view"]["extracted"]["nodes"]}


@cache
def knot():
    """Call falls anywhere after the third step, and Note anywhere at all."""
    traces = [chain(3) + trace for trace in with_floating([chain(12)[3:]] * 200, ["Call"], share=1)]
    return pmviz.discover(as_csv(with_floating(traces, ["Note"], seed=2)))


@pytest.mark.parametrize("length", [5, 12, 60])
@pytest.mark.parametrize(("names", "share"), [("A", 0.2), ("AB", 1), ("ABCD", 0.6)])
def test_activities_at_random_places_float(length, names, share):
    assert floating(with_floating([chain(length)] * 200, names, share=share)) == list(names)


def test_no_more_than_four_float():
    found = floating(with_floating([chain(10)] * 200, "ABCDEF"))
    assert len(found) == 4
    assert set(found) < set("ABCDEF")


@pytest.mark.parametrize("branches", [(1,), (1, 1, 1), (1, 1, 1, 1, 1), (1, 3), (2, 3), (3, 3, 3), (6, 6)])
@pytest.mark.parametrize("around", [1, 40])
def test_parallel_work_does_not_float(branches, around):
    chance, traces = random.Random(1), []
    for _ in range(200):
        turns = [branch for branch, length in enumerate(branches) for _ in range(length)]
        chance.shuffle(turns)
        block = [f"{branch}.{turns[:i].count(branch)}" for i, branch in enumerate(turns)]
        traces.append(chain(around) + block + chain(2 * around)[around:])
    assert floating(traces) == []


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("xes/Sepsis.xes.gz", ["CRP", "LacticAcid", "Leucocytes"]),
        ("xes/Helpdesk.xes.gz", []),
        ("csv/PurchasingExample.csv", []),
    ],
)
def test_what_floats_in_public_logs(file, names):
    variants = public_graph(file).fields["variants"]
    assert floating(each["activities"] for each in variants for _ in range(each["count"])) == names


def test_it_gives_the_map_of_an_extraction_and_says_where_each_falls():
    simple = pmviz.filter(knot(), simplify=True)
    assert simple.edges == pmviz.extract_node(knot(), "Call", "Note").edges
    assert set_aside(simple)["Call"][0] in ("Step 2", "Step 3", "Step 4")
    picture = pmviz.render(simple).decode()
    assert "many points of the flow" in picture
    assert f"usually between {set_aside(simple)['Call'][0]} and " in picture
    assert pmviz.filter(simple) == knot()


def test_what_is_set_aside_is_not_hidden_and_can_be_restored():
    simple = pmviz.filter(knot(), simplify=True, activities=50)
    assert set(set_aside(simple)) == {"Call", "Note"}
    assert set_aside(pmviz.extract_node(pmviz.filter(knot(), simplify=True), restore=["Call"])) == {"Note": None}


def test_a_kept_edge_stays_with_its_activities():
    view = pmviz.filter(knot(), simplify=True, activities=10, paths=0, keep_edges=[("Step 9", "Note")])
    assert ("Step 9", "Note") in {(edge["source"], edge["target"]) for edge in view.edges}
    assert set(set_aside(view)) == {"Call"}
    with pytest.raises(pmviz.PmvizError, match="Step 99"):
        pmviz.filter(knot(), keep_edges=[("Step 99", "Note")])


def test_many_extracted_nodes_take_little_room():
    def area(document):
        root = ElementTree.fromstring(pmviz.render(document))
        return float(root.get("width")) * float(root.get("height"))

    rest = pmviz.discover(as_csv([chain(24)[:10]]))
    wide = {"direction": "LR"}
    extracted = pmviz.extract_node(as_csv([chain(24)]), *chain(24)[10:])
    assert area(pmviz.layout(extracted, **wide)) < 2 * area(pmviz.layout(rest, **wide))
