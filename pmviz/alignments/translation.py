"""Turns a model of any kind into a net that can run, and such a net into a document."""

from collections import Counter
from collections.abc import Collection, Iterable

from pmviz.alignments.net import Arc, RunnableNet
from pmviz.alignments.of_graphs import of_map, of_petri_net, of_workflow
from pmviz.document.arc_labels import arc_label
from pmviz.document.model import Document, Edge, Node, traits_of
from pmviz.text.names import unused_id


def runnable_net(model: Document, logged: Collection[str] | None = None, object_type: str | None = None) -> RunnableNet:
    """`logged` are the activities of the log that is to be aligned, and `object_type` is the type of its cases."""
    traits = traits_of(model)
    if traits.notation == "bpmn":
        from pmviz.alignments.of_bpmn import of_bpmn

        return of_bpmn(model, logged)
    if traits.is_net:
        return of_petri_net(model, object_type)
    return of_workflow(model) if traits.acyclic else of_map(model)


def net_document(net: RunnableNet) -> Document:
    """An activity's transition has the id of the model's node, as far as that is free. Unused places are left out."""
    taken: set[str] = set()

    def new_id(wanted: str) -> str:
        taken.add(id := unused_id(wanted, taken))
        return id

    named = {i: new_id(each.node) for i, each in enumerate(net.transitions) if each.activity and each.node}
    arcs = [arc for each in net.transitions for arc in (*each.inputs, *each.outputs)]
    used = sorted({arc.place for arc in (*net.initial, *net.final, *arcs)})
    places: dict[int, Node] = {place: {"id": new_id(f"p{i}"), "kind": "place"} for i, place in enumerate(used, 1)}
    for place, tokens in _weights(net.initial).items():
        places[place] |= {"initial": True, "tokens": tokens}
    for place, tokens in _weights(net.final).items():
        places[place] |= {"final": True, "final_tokens": tokens} if tokens > 1 else {"final": True}
    nodes: list[Node] = list(places.values())
    edges: list[Edge] = []
    for i, each in enumerate(net.transitions):
        id = named[i] if i in named else new_id(f"t{i + 1}")
        nodes.append(
            {"id": id, "kind": "transition", "label": each.activity} if each.activity else {"id": id, "kind": "silent"}
        )
        entering = {None: each.inputs, "inhibitor": each.inhibitors, "reset": list(map(Arc, set(each.resets)))}
        for type, own in entering.items():
            edges += [_arc(places[p]["id"], id, weight, type) for p, weight in _weights(own).items() if p in places]
        edges += [_arc(id, places[p]["id"], weight, None) for p, weight in _weights(each.outputs).items()]
    return Document({"kind": "ocpn", "nodes": nodes, "edges": edges})


def _weights(arcs: Iterable[Arc]) -> Counter[int]:
    """Arcs that share their place become one."""
    weights = Counter[int]()
    for arc in sorted(arcs, key=lambda arc: arc.place):
        weights[arc.place] += arc.weight
    return weights


def _arc(source: str, target: str, weight: int, type: str | None) -> Edge:
    edge: Edge = {"source": source, "target": target}
    if weight > 1:
        edge["weight"] = weight
    if label := arc_label(type, weight, ""):
        edge["label"] = label
    return edge
