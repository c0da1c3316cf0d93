"""The events of each transition, and the tokens on each arc."""

import json
import random
from collections import Counter
from itertools import product

import pytest

import pmviz
from pmviz.alignments.figures import add_counts
from pmviz.alignments.replay import Replayer
from pmviz.discovery.nets import _joined
from pmviz.discovery.process_tree import Block
from pmviz.discovery.reduction import SINK, SOURCE
from pmviz.discovery.workflow_net import workflow_net
from tests.discovery.test_nets import behaviour
from tests.generated import as_csv, process_traces
from tests.support import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore")


def check_balance(net, tokens_of_type):
    entering, leaving = Counter(), Counter()
    for edge in net.edges:
        leaving[edge["source"]] += edge["frequency"]
        entering[edge["target"]] += edge["frequency"]
    for place in (node for node in net.nodes if node["kind"] == "place"):
        tokens = tokens_of_type[place.get("object_type")]
        assert entering[place["id"]] + tokens * ("initial" in place) == leaving[place["id"]] + tokens * (
            "final" in place
        )


def events_of(net):
    return {node["label"]: node["frequency"] for node in net.nodes if node["kind"] == "transition"}


@pytest.mark.parametrize("seed", range(12))
def test_every_event_moves_one_token_on_each_arc_of_its_transition(seed):
    traces = process_traces(seed, activities=9, cases=80, noise=0.1 * (seed % 2))
    net = pmviz.discover(as_csv(traces), model="petri")
    assert events_of(net) == Counter(activity for trace in traces for activity in trace)
    firings = {node["id"]: node["frequency"] for node in net.nodes if node["kind"] != "place"}
    assert all(edge["frequency"] == firings.get(edge["source"], firings.get(edge["target"])) for edge in net.edges)
    check_balance(net, {None: len(traces)})
    assert "replay" not in net.fields


def test_cases_that_do_not_fit_count_as_the_nearest_run():
    net = pmviz.discover(as_csv(["abc"] * 20 + ["cab"]), model="petri", noise=0.2)
    assert net.fields["replay"] == {"unit": "case", "fitting": 20, "unfit": 1, "aligned": True}
    assert (events_of(net), {edge["frequency"] for edge in net.edges}) == (dict.fromkeys("abc", 21), {21})
    assert b"1 of 21 cases do not fit" in pmviz.render(net)


def test_an_arc_of_an_object_centric_net_counts_objects():
    log = json.loads((EXAMPLES / "shop-log.json").read_text())
    types = {each["id"]: each["type"] for each in log["objects"]}
    related = [(event["type"], {link["objectId"] for link in event["relationships"]}) for event in log["events"]]
    moved = Counter((activity, types[id]) for activity, ids in related for id in ids)
    net = pmviz.discover(EXAMPLES / "shop-log.json")
    assert events_of(net) == Counter(activity for activity, _ in related)
    type_of = {node["id"]: node.get("object_type") for node in net.nodes}
    for edge in (edge for edge in net.edges if edge["target"] in events_of(net)):
        assert edge["frequency"] == moved[edge["target"], type_of[edge["source"]]]
    check_balance(net, Counter(types[id] for id in set().union(*(ids for _, ids in related))))
    assert f">{max(moved.values()):,}<".encode() in pmviz.render(net)


def random_tree(chance, leaves):
    if len(leaves) == 1:
        return leaves[0]
    cuts = [0, *sorted(chance.sample(range(1, len(leaves)), chance.randint(1, min(2, len(leaves) - 1)))), None]
    children = [random_tree(chance, leaves[cuts[i] : cuts[i + 1]]) for i in range(len(cuts) - 1)]
    return Block(chance.choice(["sequence", "choice", "parallel", "loop", "loop"]), children)


def test_a_trace_fits_exactly_when_the_net_can_fire_it():
    traces = Counter(trace for length in range(6) for trace in product("abc", repeat=length))
    for seed in range(80):
        chance = random.Random(seed)
        net = workflow_net(random_tree(chance, chance.sample(["a", "b", "c", None, None, None], chance.randint(3, 6))))
        fired = behaviour([(t.activity, set(t.inputs), set(t.outputs)) for t in net], SOURCE, SINK)
        document = _joined({None: net}, ())
        replayer = Replayer(document, "abc")
        fitting = {trace for trace, found in replayer.align(traces).items() if not found.cost}
        assert fitting == {run for run, complete in fired if complete}, seed
        add_counts(document, replayer, traces)
        check_balance(document, {None: len(traces)})
