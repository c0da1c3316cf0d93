"""Nets without needless silent transitions, against pm4py's nets of the same trees."""

import random

import pytest

from pmviz.discovery.process_tree import Block
from pmviz.discovery.reduction import SINK, SOURCE
from pmviz.discovery.workflow_net import workflow_net
from tests.once import public_graph

pytestmark = pytest.mark.filterwarnings("ignore")

SIGNS = {"sequence": "->", "choice": "X", "parallel": "+", "loop": "*"}


def random_tree(chance, names, depth=3):
    if not depth or not names or chance.random() < 0.2:
        return names.pop() if names and chance.random() < 0.6 else None
    operator = chance.choice(list(SIGNS))
    count = 2 if operator == "loop" else chance.randint(2, 3)
    return Block(operator, [random_tree(chance, names, depth - 1) for _ in range(count)])


def spelled(tree):
    if not isinstance(tree, Block):
        return f"'{tree}'" if tree else "tau"
    return f"{SIGNS[tree.operator]}( {', '.join(map(spelled, tree.children))} )"


def as_pm4py(transitions):
    from pm4py import Marking, PetriNet
    from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to, add_place, add_transition

    net = PetriNet()
    places = {p: add_place(net, f"p{p}") for p in {p for each in transitions for p in each.inputs + each.outputs}}
    for number, each in enumerate(transitions):
        transition = add_transition(net, f"t{number}", each.activity)
        for place in each.inputs:
            add_arc_from_to(places[place], transition, net)
        for place in each.outputs:
            add_arc_from_to(transition, places[place], net)
    return net, Marking({places[SOURCE]: 1}), Marking({places[SINK]: 1})


def played_out(net, initial, final, length=4):
    """Every complete run of up to `length` activities, by pm4py's rules of firing."""
    from pm4py.objects.petri_net.semantics import enabled_transitions, weak_execute

    seen, waiting = {((), initial)}, [((), initial)]
    while waiting:
        run, marking = waiting.pop()
        for each in enabled_transitions(net, marking):
            state = (*run, each.label) if each.label else run, weak_execute(each, marking)
            if len(state[0]) <= length and state not in seen:
                seen.add(state)
                waiting.append(state)
    return {run for run, marking in seen if marking == final}


def test_random_trees_keep_their_language():
    import pm4py

    chance = random.Random(1)
    for _ in range(150):
        tree = random_tree(chance, list("abcd"))
        ours = workflow_net(tree)
        theirs = pm4py.convert_to_petri_net(pm4py.parse_process_tree(spelled(tree)))
        assert played_out(*as_pm4py(ours)) == played_out(*theirs), tree
        assert not any(SOURCE in each.outputs or SINK in each.inputs for each in ours)


def test_pm4py_replays_the_long_runs_of_each_net_on_the_other():
    import pm4py
    from pm4py.algo.simulation.playout.petri_net.algorithm import apply as play

    chance = random.Random(2)
    for _ in range(12):
        tree = Block("sequence", ["start", random_tree(chance, list("abcdef"))])
        nets = as_pm4py(workflow_net(tree)), pm4py.convert_to_petri_net(pm4py.parse_process_tree(spelled(tree)))
        for played, replayed in (nets, nets[::-1]):
            log = play(*played, parameters={"noTraces": 4, "maxTraceLength": 12, "add_only_if_fm_is_reached": True})
            assert all(pm4py.check_is_fitting(trace, *replayed) for trace in log), tree


@pytest.mark.parametrize(
    ("tree", "silent"),
    [
        (Block("sequence", ["a", Block("loop", [None, Block("choice", ["b", "c"])]), "d"]), 0),
        (Block("sequence", ["a", Block("choice", [None, Block("loop", ["b", None])]), "c"]), 0),
        (Block("sequence", ["a", Block("loop", ["b", None]), "c"]), 1),
        (Block("choice", [None, Block("sequence", [Block("choice", [None, name]) for name in "ab"])]), 2),
        (Block("sequence", ["a", Block("parallel", [None, "b", "c"]), "d"]), 0),
    ],
)
def test_only_the_needed_silent_transitions_stay(tree, silent):
    assert sum(each.activity is None for each in workflow_net(tree)) == silent


@pytest.mark.parametrize(("name", "silent"), [("container_logistics.json.gz", 17), ("ocpa_logistics.sqlite", 8)])
def test_public_logs(name, silent):
    net = public_graph(f"ocel/{name}")
    counts = [node["frequency"] for node in net.nodes if node["kind"] == "silent"]
    assert len(counts) == silent
    assert all(counts)
    assert "replay" not in net.fields
