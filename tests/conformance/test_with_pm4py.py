"""On generated models in each notation, the costs are those that pm4py finds."""

import random
from functools import cache
from itertools import pairwise

import pytest

import pmviz
from tests.conformance.models import costs
from tests.generated import as_csv

pytestmark = pytest.mark.filterwarnings("ignore")

LETTERS = "abcdef"


def random_traces(chance):
    return ["".join(chance.choices(LETTERS + "x", k=chance.randrange(8))) for _ in range(10)]


def pm4py_costs(net, traces):
    from pm4py.algo.conformance.alignments.petri_net.variants import dijkstra_no_heuristics
    from pm4py.objects.log.obj import Event, Trace

    found = (dijkstra_no_heuristics.apply(Trace([Event({"concept:name": a}) for a in t]), *net) for t in traces)
    return [alignment["cost"] // 10_000 for alignment in found]


def random_tree(chance, leaves):
    if leaves == 1:
        return chance.choice([*map(repr, LETTERS), "tau"])
    left = chance.randint(1, leaves - 1)
    operator = chance.choice(["->", "->", "X", "+", "*"])
    return f"{operator}( {random_tree(chance, left)}, {random_tree(chance, leaves - left)} )"


@cache
def tree_and_costs(seed):
    import pm4py

    chance = random.Random(seed)
    tree = pm4py.parse_process_tree(f"->( 'a', {random_tree(chance, chance.randint(3, 8))} )")
    traces = random_traces(chance)
    return tree, traces, pm4py_costs(pm4py.convert_to_petri_net(tree), traces)


def process_trees(notation, folder):
    import pm4py

    path = str(folder / f"model.{notation}")
    for seed in range(25):
        tree, traces, right = tree_and_costs(seed)
        if notation == "pnml":
            pm4py.write_pnml(*pm4py.convert_to_petri_net(tree), path)
        elif notation == "ptml":
            pm4py.write_ptml(tree, path)
        else:
            pm4py.write_bpmn(pm4py.convert_to_bpmn(tree), path, auto_layout=False)
        yield pmviz.read(path), traces, right


def test_pm4py_finds_the_same_in_the_pnml_of_a_bpmn_model(tmp_path):
    import pm4py

    for seed in range(5):
        tree, traces, right = tree_and_costs(seed)
        (path := tmp_path / "model.pnml").write_bytes(pmviz.export(pmviz.from_pm4py(tree), format="pnml"))
        assert pm4py_costs(pm4py.read_pnml(str(path)), traces) == right, tree


def pm4py_net(transitions, initial, final):
    """Each transition is its label, the names of its input places, and those of its output places."""
    from pm4py.objects.petri_net.obj import Marking, PetriNet
    from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to, add_place, add_transition

    net = PetriNet()
    place = cache(lambda name: add_place(net, str(name)))
    for number, (label, inputs, outputs) in enumerate(transitions):
        transition = add_transition(net, f"t{number}", label)
        for name in inputs:
            add_arc_from_to(place(name), transition, net)
        for name in outputs:
            add_arc_from_to(transition, place(name), net)
    return net, *(Marking(dict.fromkeys(map(place, names), 1)) for names in (initial, final))


def workflows():
    for seed in range(10):
        chance = random.Random(seed)
        edges = [(a, b) for i, a in enumerate(LETTERS) for b in LETTERS[i + 1 :] if chance.random() < 0.3] + [
            ("a", "f")
        ]
        table = "id,predecessors\n" + "".join(
            f"{b},{';'.join(a for a, to in set(edges) if to == b)}\n" for b in LETTERS
        )
        transitions = [
            (n, [f"before {n}", *{e for e in edges if e[1] == n}], [f"after {n}", *{e for e in edges if e[0] == n}])
            for n in LETTERS
        ]
        net = pm4py_net(transitions, [f"before {n}" for n in LETTERS], [f"after {n}" for n in LETTERS])
        traces = random_traces(chance)
        yield table.encode(), traces, pm4py_costs(net, traces)


def maps():
    for seed in range(10):
        chance = random.Random(seed)
        runs = ["".join(chance.choices(LETTERS, k=chance.randint(2, 5))) for _ in range(4)]
        steps = sorted({step for run in runs for step in pairwise(["start", *run, "end"])})
        net = pm4py_net([(None if b == "end" else b, [a], [b]) for a, b in steps], ["start"], ["end"])
        traces = random_traces(chance)
        yield pmviz.discover(as_csv(runs)), traces, pm4py_costs(net, traces)


@pytest.fixture(scope="module", params=["pnml", "ptml", "bpmn", "workflow", "map"])
def models(request, tmp_path_factory):
    """Each has its traces, and the costs that pm4py finds for them."""
    make = {"workflow": workflows, "map": maps}.get(request.param)
    return list(make() if make else process_trees(request.param, tmp_path_factory.mktemp("models")))


def test_the_costs_are_those_of_pm4py(models, either_method):
    for seed, (model, traces, right) in enumerate(models):
        assert costs(model, traces) == right, seed
