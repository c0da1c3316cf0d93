"""A BPMN model or a Petri net from a log, by pm4py's Split Miner.

Source: Augusto, Conforti, Dumas, La Rosa and Polyvyanyy, "Split miner: automated discovery of accurate and simple
business process models from event logs".

pm4py's own last step numbers the flows at random and walks over sets, so the model is made here from its working graph.
"""

import io
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from itertools import pairwise
from typing import Any

from pmviz.alignments.aligner import Aligner
from pmviz.alignments.net import Arc, Firing, RunnableNet
from pmviz.alignments.reachability import reachability_graph
from pmviz.alignments.tokens import TokenGame
from pmviz.alignments.translation import net_document, runnable_net
from pmviz.discovery.reduction import SINK, SOURCE, NetTransition, reduced
from pmviz.discovery.variants import Traces
from pmviz.document.bpmn_elements import KIND_OF, SHAPE_OF
from pmviz.document.model import Document, Edge, Node
from pmviz.errors import PmvizError
from pmviz.messages import progress, warn
from pmviz.text.names import unused_id

_USUAL_NOISE = 0.4  # the threshold η, as pm4py has it
_TYPES = {
    "start": "startEvent",
    "end": "endEvent",
    "task": "task",
    "xor": "exclusiveGateway",
    "and": "parallelGateway",
    "or": "inclusiveGateway",
}


def split_model(traces: Traces, noise: float | None) -> Document:
    # Numbers stand in for the names, which could be taken for the miner's own ids. They sort as the names do.
    names = {f"{i:07}": name for i, name in enumerate(sorted({activity for trace in traces for activity in trace}))}
    with progress("Mining the model"):
        graph = _mined(
            traces, {name: number for number, name in names.items()}, _USUAL_NOISE if noise is None else noise
        )
    for task in sorted(graph.self_loops & names.keys() & graph.nodes.keys()):
        _add_loop(graph, task)
    while any([_merge_gateway(graph, id) for id in list(graph.nodes)]):  # noqa: C419 (a pass visits every node)
        pass
    return _document(graph, names)


def split_net(traces: Traces, noise: float | None, object_type: str | None) -> Document:
    document = net_document(_shrunk(runnable_net(split_model(traces, noise))))
    for node in document.nodes:
        node.pop("tokens", None)
        if node["kind"] == "transition":
            node["label"] = node["id"]  # That is the activity as the log spells it, with any line break.
        if object_type and node["kind"] == "place":
            node["object_type"] = object_type
    return document


def can_run(model: Document) -> bool:
    """Whether cases can be aligned with the model. If not, it warns: the Split Miner does not promise a sound one."""
    try:
        Aligner(runnable_net(model))
    except PmvizError as error:
        warn(f"the model has no counts or times, because {error.cause}; try another --noise, or --miner inductive")
        return False
    return True


def _mined(traces: Traces, numbers: dict[str, str], noise: float) -> Any:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # The import prints a banner.
        from pm4py.algo.discovery.split_miner.dtypes.log import END_LABEL, START_LABEL
        from pm4py.algo.discovery.split_miner.variants.classic import ClassicSplitMiner, Parameters

    paths = {(START_LABEL, *map(numbers.__getitem__, trace), END_LABEL): traces[trace] for trace in sorted(traces)}
    paths.pop((START_LABEL, END_LABEL), None)
    steps = Counter[tuple[str, str]]()
    for path, cases in paths.items():
        for step in pairwise(path):
            steps[step] += cases
    # The miner gets each variant once. Its loops do not depend on the number of cases, and its steps are counted here.
    miner = ClassicSplitMiner()
    _, loops = miner.do_dfg_discovery(list(paths))
    miner.do_extract_traces = lambda log, parameters: log
    miner.do_dfg_discovery = lambda traces, parameters: (dict(steps), loops)
    miner.do_export_bpmn = lambda graph, parameters: graph
    try:
        return miner.apply(list(paths), {Parameters.ETA.value: noise})
    except RecursionError:
        raise PmvizError("the process is too long for the Split Miner", hint="Use --model dfg.") from None


def _add_loop(graph: Any, task: str) -> None:
    join, split = graph.add_node("xor"), graph.add_node("xor")
    before, after = graph.predecessors(task), graph.successors(task)
    for flow in [*((each, task) for each in before), *((task, each) for each in after)]:
        graph.remove_edge(*flow)
    loop = (join, task), (task, split), (split, join)
    for flow in [*((each, join) for each in before), *loop, *((split, each) for each in after)]:
        graph.add_edge(*flow)


def _merge_gateway(graph: Any, id: str) -> bool:
    """Removes a gateway that changes nothing, or that goes on with a split or leads into a join of its own type."""
    if id not in graph.nodes or (kind := graph.nodes[id].kind) not in ("xor", "and"):
        return False
    before, after = graph.predecessors(id), graph.successors(id)
    is_idle = len(before) == len(after) == 1
    goes_on = len(before) == 1 and graph.nodes[before[0]].kind == kind and len(graph.predecessors(before[0])) == 1
    leads_in = len(after) == 1 and graph.nodes[after[0]].kind == kind and len(graph.successors(after[0])) == 1
    flows = [(source, target) for source in before for target in after]
    # The graph cannot hold a flow twice.
    if not (is_idle or goes_on or leads_in) or any(b == a or b in graph.successors(a) for a, b in flows):
        return False
    graph.remove_node(id)
    for flow in flows:
        graph.add_edge(*flow)
    return True


def _document(graph: Any, names: dict[str, str]) -> Document:
    """A task's id is its name. The other nodes are numbered as the flow reaches them."""
    order = [graph.start_id]
    seen = set(order)
    for key in order:
        order += [each for each in sorted(graph.successors(key)) if each not in seen]
        seen.update(graph.successors(key))
    taken, numbers = set(names.values()), Counter[str]()
    nodes: dict[str, Node] = {}
    for key in order + sorted(graph.nodes.keys() - seen):
        word = graph.nodes[key].kind
        type = _TYPES[word]
        if KIND_OF[type] == "gateway":
            word = "split" if len(graph.successors(key)) > 1 else "join"
            numbers[word] += 1
            word += str(numbers[word])
        taken.add(id := names[key] if key in names else unused_id(word, taken))
        nodes[key] = {"id": id, "label": names.get(key, ""), "kind": KIND_OF[type]}
        nodes[key] |= {"shape": SHAPE_OF.get(KIND_OF[type], "box"), "bpmn": {"type": type}}
    flows = [(nodes[key]["id"], nodes[target]["id"]) for key in nodes for target in sorted(graph.successors(key))]
    edges: list[Edge] = [
        {"source": source, "target": target, "bpmn": {"type": "sequenceFlow", "id": unused_id(f"flow{i}", taken)}}
        for i, (source, target) in enumerate(flows, 1)
    ]
    return Document({"kind": "bpmn", "nodes": list(nodes.values()), "edges": edges})


def _shrunk(net: RunnableNet) -> RunnableNet:
    """The net without its needless silent transitions, if it is one of those for which that keeps the runs."""
    try:
        game = TokenGame(net)
        graph = reachability_graph(game)
    except PmvizError:
        return net
    is_plain = not any(each.inhibitors or each.resets for each in net.transitions)
    if not (graph and is_plain and all(map(game.is_safe, graph.markings))):
        return net
    assert (net.initial, net.final) == ([Arc(SOURCE)], [Arc(SINK)])
    steps = [
        NetTransition(each.activity and each.node, [a.place for a in each.inputs], [a.place for a in each.outputs])
        for each in net.transitions
    ]
    kept = [
        Firing(each.activity, [*map(Arc, each.inputs)], [*map(Arc, each.outputs)], each.activity)
        for each in reduced(steps)
    ]
    return RunnableNet(net.places, kept, net.initial, net.final)
