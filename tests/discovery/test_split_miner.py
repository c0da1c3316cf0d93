"""`discover --miner split`."""

import json
import random
from collections import Counter

import pytest

from pmviz.alignments.replay import Replayer
from pmviz.discovery.split_miner import split_model, split_net
from pmviz.errors import PmvizError
from tests.support import pmviz

REFUNDS = "examples/refunds.csv"
UNSOUND = "decfff", "eddcaf", "dfceca", "ddcabb"


def log_of(*traces):
    rows = (f"c{i},{step},2024-01-01 10:{j:02}" for i, trace in enumerate(traces) for j, step in enumerate(trace))
    return "\n".join(["case,activity,timestamp", *rows]).encode()


def mined(*flags, stdin=b""):
    return json.loads(pmviz("discover", *flags, "--miner", "split", stdin=stdin).stdout)


def random_traces(seed):
    chance = random.Random(seed)
    return Counter(tuple(chance.choices("abcdef", k=chance.randint(1, 5))) for _ in range(chance.randint(2, 9)))


def test_the_default_is_bpmn_in_which_every_case_counts():
    model = mined(REFUNDS)
    assert model["kind"] == "bpmn"
    assert [edge["frequency"] for edge in model["edges"] if edge["source"] == "start"] == [300]
    assert any("waiting" in edge for edge in model["edges"])


@pytest.mark.parametrize("model", ["petri", "ocpn"])
def test_it_gives_a_net_too(model):
    net = mined(REFUNDS, "--model", model)
    (source,) = [node for node in net["nodes"] if node.get("initial")]
    assert sum(edge["frequency"] for edge in net["edges"] if edge["source"] == source["id"]) == 300
    assert ("object_type" in source) == (model == "ocpn")


@pytest.mark.parametrize("seed", range(12))
def test_the_model_and_the_net_allow_the_runs_of_pm4pys_model(seed):
    from pm4py import discover_bpmn_split_miner
    from pm4py.objects.log.obj import Event, EventLog, Trace

    from pmviz.api.pm4py_models import from_bpmn

    traces = Counter({tuple(name.upper() for name in trace): count for trace, count in random_traces(seed).items()})
    log = EventLog([Trace([Event({"concept:name": name}) for name in trace]) for trace in sorted(traces.elements())])
    models = from_bpmn(discover_bpmn_split_miner(log)), split_model(traces, None), split_net(traces, None, None)
    probes = [*traces, *(trace[::-1] for trace in traces), *(trace + trace[1:] for trace in traces)]

    def costs(model):
        try:
            return [each.cost for each in Replayer(model, "ABCDEF").align(probes).values()]
        except PmvizError as error:
            return error.cause.partition(":")[0]

    theirs, *ours = map(costs, models)
    assert ours == [theirs, theirs]


def test_an_activity_may_have_the_name_of_a_node():
    names = ["start", "xor_1", "__end__", "split1", "flow1"]
    model = mined(stdin=log_of(names, names[:2] + names[3:]))
    assert {node["id"] for node in model["nodes"] if node["kind"] == "task"} == set(names)
    assert len({node["id"] for node in model["nodes"]}) == len(model["nodes"])


@pytest.mark.parametrize(("noise", "unfit"), [(0, 0), (1, 3)])
def test_noise_leaves_rare_steps_out(noise, unfit):
    model = mined("--noise", noise, stdin=log_of(*["abcd"] * 10, *["acd"] * 3, *["aed"] * 2))
    assert model.get("replay", {}).get("unfit", 0) == unfit


@pytest.mark.parametrize("model", ["bpmn", "petri"])
def test_a_model_that_cannot_run_comes_without_counts(model):
    result = pmviz("discover", "--miner", "split", "--model", model, stdin=log_of(*UNSOUND))
    assert b"has no counts or times, because the model" in result.stderr
    edges = json.loads(result.stdout)["edges"]
    assert edges
    assert not any("frequency" in edge or "label" in edge for edge in edges)


def test_a_map_and_an_object_centric_log_are_refused():
    assert b"needs no miner" in pmviz("discover", REFUNDS, "--miner", "split", "--model", "dfg", expect=2).stderr
    assert b"--object-type" in pmviz("discover", "examples/shop-log.json", "--miner", "split", expect=1).stderr
