import re
from xml.etree import ElementTree

import pytest

from pmviz.discovery.load import load
from pmviz.document.status import STATES, operation_states, with_statuses
from pmviz.formats.statuses import read_statuses
from pmviz.layout.pipeline import layout
from pmviz.render.picture import render
from pmviz.views.requests import trace
from tests.support import EXAMPLES, pmviz

BICYCLE = EXAMPLES / "bicycle.csv"


def test_spellings_are_known_and_ready_is_derived():
    document = with_statuses(load(BICYCLE), {"40": "Completed", "90": "IN_PROGRESS", "140": "rework", "50": ""})
    states = operation_states(document)
    assert [states[id] for id in ("40", "90", "140", "50", "100", "120")] == [
        "done",
        "running",
        "rework",
        "ready",
        "ready",
        "waiting",
    ]
    assert operation_states(load(b"digraph { a -> b }")) == {}


def test_a_hidden_predecessor_still_holds_an_operation_back():
    assert operation_states(trace(load(BICYCLE), "120", direction="forward"))["120"] == "waiting"


def test_every_state_has_its_own_shape_and_the_legend_counts():
    svg = render(load(BICYCLE), status={"170": "<b>"})
    shapes = {}
    for group in ElementTree.fromstring(svg).iter():
        if state := group.get("data-status"):
            marks = [part for part in group if not re.search("title|rect|text", part.tag)]
            shapes[state] = tuple((part.tag, part.get("d", "").count(",")) for part in marks)
    assert set(shapes) == {*STATES, "<b>"}
    assert len(set(shapes.values())) == len(shapes)
    assert b">done 6<" in svg
    assert b">&lt;b&gt; 1<" in svg


def test_a_status_file_recolours_and_nothing_moves(tmp_path):
    table = tmp_path / "now.csv"
    table.write_text("ID;State\n40;done\n40;failed\nnope;done\n")
    result = pmviz("render", BICYCLE, "--status", table)
    assert b"'nope', but no such node" in result.stderr
    assert b">failed 2<" in result.stdout
    boxes = rb'<rect x="[^"]*" y="[^"]*" width="[^"]*" height="[^"]*" rx'
    assert re.findall(boxes, result.stdout) == re.findall(boxes, render(layout(load(BICYCLE))))


@pytest.mark.parametrize("text", ['{"1": "done"}', '[{"id": 1, "status": "done"}]', "task,status\n1,done"])
def test_status_tables(text):
    assert read_statuses(text.encode()) == {"1": "done"}
