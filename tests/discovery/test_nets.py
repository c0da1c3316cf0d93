"""The mined nets, against pm4py's own and against the meaning of a process tree."""

import gzip
import json
from collections import Counter

import pytest

from pmviz.discovery.discover import discover
from pmviz.views.requests import filter_document
from tests.generated import object_log
from tests.needs import shared
from tests.support import EXAMPLES, pmviz

pytestmark = pytest.mark.filterwarnings("ignore")

OWN = {"shop": (EXAMPLES / "shop-log.json").read_bytes, "generated": lambda: object_log(0)}


def behaviour(transitions, source, sink, length=5):
    """Every run of up to `length` activities, and whether it may end there. The nets hold a token a place at most."""
    waiting = [((), frozenset([source]))]
    seen = set(waiting)
    while waiting:
        run, marking = waiting.pop()
        for label, inputs, outputs in transitions:
            state = ((*run, label) if label else run, marking - inputs | outputs)
            if inputs <= marking and len(state[0]) <= length and state not in seen:
                seen.add(state)
                waiting.append(state)
    complete = {run for run, marking in seen if marking == {sink}}
    return {(run, run in complete) for run, _ in seen}


def our_behaviour(net, length=5):
    transitions = [
        (
            node.get("label"),
            {edge["source"] for edge in net.edges if edge["target"] == node["id"]},
            {edge["target"] for edge in net.edges if edge["source"] == node["id"]},
        )
        for node in net.nodes
        if node["kind"] != "place"
    ]
    (source,), (sink,) = ([node["id"] for node in net.nodes if node.get(end)] for end in ("initial", "final"))
    return behaviour(transitions, source, sink, length)


def pm4py_behaviour(net, initial, final, length=5):
    transitions = [(t.label, {a.source for a in t.in_arcs}, {a.target for a in t.out_arcs}) for t in net.transitions]
    return behaviour(transitions, *initial, *final, length)


@pytest.mark.parametrize("noise", [0, 0.2])
def test_petri_net_behaves_as_that_of_pm4py(noise):
    import pandas
    import pm4py

    table = pandas.read_csv(EXAMPLES / "claims.csv", parse_dates=["Timestamp"])
    theirs = pm4py.discover_petri_net_inductive(
        table, noise_threshold=noise, activity_key="Activity", case_id_key="Case ID", timestamp_key="Timestamp"
    )
    ours = discover(EXAMPLES / "claims.csv", model="petri", noise=noise)
    assert our_behaviour(ours, 8) == pm4py_behaviour(*theirs, 8)


@pytest.mark.parametrize("name", ["ocel20_example.json.gz", "ocel1_example.jsonocel", "ocpa_p2p-normal.jsonocel", *OWN])
def test_object_centric_net_is_that_of_pm4py(name, tmp_path):
    import pm4py

    data = OWN[name]() if name in OWN else shared(f"data/ocel/{name}").read_bytes()
    data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    is_version_1 = b"ocel:events" in data
    required_by_pm4py = {"ocel:global-event": {}, "ocel:global-object": {}} if is_version_1 else {}
    (path := tmp_path / "log.jsonocel").write_text(json.dumps(required_by_pm4py | json.loads(data)))
    read = pm4py.read_ocel_json if is_version_1 else pm4py.read_ocel2_json
    theirs, ours = pm4py.discover_oc_petri_net(read(str(path))), discover(data)
    assert {node.get("object_type") for node in ours.nodes} == {None, *theirs["petri_nets"]}
    for object_type, net in theirs["petri_nets"].items():
        part = filter_document(ours, object_types=[object_type])
        assert our_behaviour(part) == pm4py_behaviour(*net)
        places = {node["id"] for node in part.nodes if node["kind"] == "place"}
        variable = {edge[end] for edge in part.edges if edge.get("variable") for end in ("source", "target")} - places
        assert variable == {name for name, double in theirs["double_arcs_on_activity"][object_type].items() if double}


def test_without_noise_the_net_can_replay_every_case():
    net = discover(EXAMPLES / "repairs.xes", model="petri")
    runs = our_behaviour(net, 10)
    assert all((tuple(variant["activities"]), True) in runs for variant in net.fields["variants"])


def test_activities_may_be_named_like_places():
    net = discover(b"case,activity,time\n1,source,1\n1,p1,2\n1,sink,3\n2,source,1\n2,tau1,2\n", model="petri")
    assert Counter(node["id"] for node in net.nodes).most_common(1)[0][1] == 1
    assert {node["id"] for node in net.nodes if node["kind"] == "transition"} == {"source", "p1", "sink", "tau1"}


def test_pm4py_says_nothing():
    result = pmviz("discover", EXAMPLES / "shop-log.json")
    assert result.stderr == b""
    assert json.loads(result.stdout)["kind"] == "ocpn"
