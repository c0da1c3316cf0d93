"""A BPMN model in the formats that are not its own."""

import csv
import io
import json
from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.errors import PmvizError
from tests.bpmn_sheet import collaboration
from tests.support import pmviz as pmviz_command

SHOP = json.dumps(collaboration()).encode()


@pytest.mark.parametrize("format", ["dot", "drawio", "ocpn"])
def test_a_format_that_would_lose_the_symbols_is_refused(format):
    with pytest.raises(PmvizError, match=r"(?s)this is a BPMN model.*--format bpmn"):
        pmviz.export(SHOP, format=format)


def test_pnml_gets_a_net_that_pm4py_can_replay(tmp_path):
    import pm4py
    from pm4py.objects.log.obj import Event, EventLog, Trace

    pmviz_command("export", "examples/refunds.bpmn", "-o", tmp_path / "net.pnml")
    start = ["Register request", "Inspect item", "Check receipt"]
    traces = [[*start, "Send rejection"], [*start, "Pay refund", "Notify customer"]]
    log = EventLog([Trace([Event({"concept:name": name}) for name in trace]) for trace in traces])
    aligned = pm4py.conformance_diagnostics_alignments(log, *pm4py.read_pnml(str(tmp_path / "net.pnml")))
    assert [each["cost"] // 10_000 for each in aligned] == [0, 1]


def test_pnml_says_what_it_leaves_out():
    said = pmviz_command("export", "examples/library.bpmn", "--format", "pnml").stderr.decode()
    assert "left out of the net: message flows; the times of timers" in said


def test_a_table_says_what_each_flow_joins():
    rows = list(csv.DictReader(io.StringIO(pmviz.export(SHOP, format="csv").decode())))
    [late] = (row for row in rows if row["source"] == "Late")
    assert list(late.values())[-5:] == [
        "sequence flow",
        "timer boundary event",
        "end event",
        "Shop / Sales",
        "Shop / Back office / Store",
    ]
    assert [row["type"] for row in rows if row["target"] == "Pack"] == ["default sequence flow"]


def test_graphml_has_each_frame_once_and_every_type():
    root = ElementTree.fromstring(pmviz.export(SHOP, format="graphml"))
    [key] = root.iterfind("{*}key[@for='node'][@attr.name='bpmn_type']")
    found = [
        (node.get("id"), node.findtext(f"{{*}}data[@key='{key.get('id')}']")) for node in root.iterfind(".//{*}node")
    ]
    items = collaboration()["nodes"] + collaboration()["groups"]
    assert sorted(found) == sorted({(item["id"], item["bpmn"]["type"]) for item in items})
    assert [node.get("id") for node in root.iterfind(".//{*}node[@id='Pack']/{*}graph/{*}node")] == [
        "begin",
        "Wrap",
        "finish",
    ]
