"""A folded group joins no more than its members do."""

import random

import networkx
import pytest

import pmviz
from pmviz.document.json_text import to_json
from pmviz.document.status import operation_states
from tests.support import EXAMPLES
from tests.support import pmviz as run
from tests.views.pictures import scene_of

STATION = b"id,group,predecessors\na,G,\nb,,a\nc,G,b\nd,,c\ne,G,d\n"


def pairs(document):
    return sorted(f"{edge['source']}>{edge['target']}" for edge in document.edges)


def tasks(document):
    return {id for node in document.nodes for id in node.get("folded_group", {"members": [node["id"]]})["members"]}


def test_extracting_a_group_that_is_entered_twice_makes_no_cycle():
    extracted = pmviz.extract_node(STATION, "G")
    assert pairs(extracted) == ["b>d"]
    assert [node["id"] for node in extracted.fields["view"]["extracted"]["nodes"]] == ["G"]


def test_a_cycle_that_an_older_release_invented_goes_with_the_extraction():
    old = pmviz.extract_node(STATION, "G")
    old.edges.append({"source": "d", "target": "b", "bypass": True})
    assert pairs(pmviz.extract_node(old, restore="G")) == ["a>b", "b>c", "c>d", "d>e"]


def test_a_trace_passes_a_folded_group_only_along_its_members():
    table = b"id,group,predecessors\nx,,\ny,,\ng1,G,x\ng2,G,g1\ng3,G,y\nz,,g2\nw,,g3\n"
    folded = pmviz.group(table, fold=["G"])
    assert tasks(pmviz.trace(folded, "z")) == {"x", "g1", "g2", "z"}
    assert pairs(pmviz.trace(folded, "z", depth=2)) == ["G>z", "x>G"]
    assert pairs(pmviz.trace(folded, "z", depth=1)) == ["G>z"]
    assert pairs(pmviz.trace(folded, "y", direction="forward")) == ["G>w", "y>G"]
    assert pairs(pmviz.trace(folded, "G")) == ["x>G", "y>G"]


@pytest.mark.parametrize("seed", range(10))
def test_folds_change_no_dependency(seed):
    chance = random.Random(seed)
    before = {f"t{i}": [f"t{j}" for j in range(i) if chance.random() < 0.15] for i in range(16)}
    groups = {task: "GHK"[i] if i < 3 else chance.choice(["G", "H", "K", "", ""]) for i, task in enumerate(before)}
    rows = "".join(f"{task},{groups[task]},{';'.join(earlier)}\n" for task, earlier in before.items())
    folded = pmviz.group(f"id,group,predecessors\n{rows}".encode(), fold=["G", "H"])
    graph = networkx.DiGraph(before)  # Its edges lead back.
    gone = {task for task in before if groups[task] == "K"}
    last = [task for task in before if task not in gone][-1]
    right = {last, *networkx.descendants(graph, last)}
    assert tasks(pmviz.trace(folded, last)) == right
    assert tasks(pmviz.trace(pmviz.extract_node(folded, "K"), last)) == right - gone


def test_the_totals_of_a_workflow_do_not_change_with_folding():
    folded = pmviz.group(EXAMPLES / "bakery.csv", fold=["*"])
    assert scene_of(folded)["figures"] == [["Operations", "14"], ["Dependencies", "15"]]
    text = " ".join(run("inspect", stdin=to_json(folded)).stdout.decode().split())
    assert "in all 14 nodes and 15 edges" in text
    assert "Croissants 5 nodes" in text


def test_an_extraction_changes_no_state():
    table = b"id,status,predecessors\na,failed,\nb,done,a\nc,,b\n"
    assert operation_states(pmviz.extract_node(table, "b")) == {"a": "failed", "c": "ready"}
