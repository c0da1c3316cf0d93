"""`discover --model bpmn`."""

from collections import Counter

import pytest

from pmviz.discovery.discover import discover
from pmviz.discovery.load import load
from pmviz.errors import PmvizError
from pmviz.export.export import export
from tests.bpmn_runs import flows_at, needless_gateways
from tests.export.test_pnml_replay import LOGS
from tests.formats.heard import heard
from tests.generated import as_csv, process_traces
from tests.once import public_graph
from tests.support import EXAMPLES
from tests.traces import untimed

pytestmark = pytest.mark.filterwarnings("ignore")


def counts(document):
    return {(edge["source"], edge["target"]): edge["frequency"] for edge in document.edges}


def test_flows_count_the_cases_that_take_them():
    document = discover(as_csv(["abd"] * 5 + ["abcbcbd"] * 2 + ["ad"]), model="bpmn")
    assert counts(document) == {
        ("start", "a"): 8,
        ("a", "split1"): 8,
        ("split1", "join1"): 7,
        ("split1", "join2"): 1,
        ("join1", "b"): 11,
        ("b", "split2"): 11,
        ("split2", "c"): 4,
        ("c", "join1"): 4,
        ("split2", "join2"): 7,
        ("join2", "d"): 8,
        ("d", "end"): 8,
    }
    assert all(edge["label"] == str(edge["frequency"]) for edge in document.edges)


@pytest.mark.parametrize(("seed", "noise"), [(0, 0), (1, 0), (2, 0.2), (3, 0.2)])
def test_counts_are_in_balance_and_have_all_cases(seed, noise):
    traces = process_traces(seed, activities=10, cases=80)
    document, said = heard(discover, as_csv(traces), model="bpmn", noise=noise)
    events, unfit = (
        Counter(name for trace in traces for name in trace),
        document.fields.get("replay", {}).get("unfit", 0),
    )
    assert bool(unfit) == bool(noise) == (f"{unfit} of 80 cases do not fit" in said)
    assert document.edges[0]["frequency"] == document.edges[-1]["frequency"] == 80
    assert needless_gateways(document) == []
    assert all(edge["frequency"] for edge in document.edges)
    for node, flows in zip(document.nodes, flows_at(document).values(), strict=True):
        entering, leaving = ([document.edges[i]["frequency"] for i in side] for side in flows)
        if node["bpmn"]["type"] == "parallelGateway":
            assert len({*entering, *leaving}) == 1
        elif node["kind"] != "event":
            assert sum(entering) == sum(leaving)
        if node["kind"] == "task":
            assert node["frequency"] == events[node["id"]]
            assert noise or entering == [node["frequency"]]


@pytest.mark.parametrize("name", LOGS)
def test_pm4py_reads_the_export_and_replays_its_log_and_no_other(name, tmp_path):
    import pm4py
    from pm4py.objects.log.obj import Event, EventLog, Trace

    def fitness(traces):
        log = EventLog([Trace([Event({"concept:name": name}) for name in trace]) for trace in traces])
        return pm4py.fitness_alignments(log, *net)["average_trace_fitness"]

    (path := tmp_path / "found.bpmn").write_bytes(export(discover(as_csv(LOGS[name]), model="bpmn"), format="bpmn"))
    net = pm4py.convert_to_petri_net(pm4py.read_bpmn(str(path)))
    assert fitness(LOGS[name]) == 1
    assert fitness([["unknown", *LOGS[name][0]]]) < 1


def test_a_flow_that_no_case_takes_goes_with_its_gateways():
    """The tree of this log has two silent ways that no alignment needs."""
    document = discover(as_csv(["a", "bbcbba", "baacbbca"]), model="bpmn")
    assert all(edge["frequency"] for edge in document.edges)
    assert needless_gateways(document) == []
    assert "replay" not in document.fields


def test_with_noise_a_task_that_no_run_reaches_goes_too():
    document = discover(public_graph("xes/Road_Traffic_Fine_Management_Process.xes.gz"), model="bpmn", noise=0.2)
    assert all(edge["frequency"] for edge in document.edges)
    assert needless_gateways(document) == []
    assert "Receive Result Appeal from Prefecture" not in [node["id"] for node in document.nodes]


def test_the_counts_come_back_from_the_file():
    document = discover(as_csv(["ab", "b"]), model="bpmn")
    again = load(export(document, format="bpmn"))
    assert counts(again) == counts(document)
    assert [node.get("frequency") for node in again.nodes] == [node.get("frequency") for node in document.nodes]


def test_the_order_of_the_cases_and_a_map_in_between_change_nothing():
    traces = process_traces(4, activities=9, cases=40)
    direct = discover(as_csv(traces), model="bpmn")
    other = discover(discover(as_csv(traces[::-1])), model="bpmn")
    assert (direct.nodes, untimed(direct.edges)) == (other.nodes, untimed(other.edges))
    assert discover(direct, model="bpmn") is direct
    assert discover(direct, noise=0.2).kind == "bpmn"
    assert discover(direct, model="petri").kind == "ocpn"


def test_an_object_centric_log_needs_one_type():
    with pytest.raises(PmvizError, match="Choose one --object-type of 'item'"):
        discover(EXAMPLES / "shop-log.json", model="bpmn")
    assert discover(EXAMPLES / "shop-log.json", model="bpmn", object_types=["order"]).kind == "bpmn"
