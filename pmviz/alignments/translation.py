"""Turns a model of any kind into a net that can run, and such a net into a document."""

from collections.abc import Collection

from pmviz.alignments.net import RunnableNet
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
    """A transition has the id of the model's node, as far as that is free."""
    taken: set[str] = set()

    def new_id(wanted: str) -> str:
        taken.add(id := unused_id(wanted, taken))
        return id

    ids = [new_id(each.node or f"t{number}") for number, each in enumerate(net.transitions, 1)]
    places: list[Node] = [{"id": new_id(f"p{number}"), "kind": "place"} for number in range(1, len(net.places) + 1)]
    for arc in net.initial:
        places[arc.place] |= {"initial": True, "tokens": arc.weight}
    for arc in net.final:
        places[arc.place]["final"] = True
    nodes: list[Node] = []
    edges: list[Edge] = []
    for id, each in zip(ids, net.transitions, strict=True):
        nodes.append(
            {"id": id, "kind": "transition", "label": each.activity} if each.activity else {"id": id, "kind": "silent"}
        )
        special = {"inhibitor": [arc.place for arc in each.inhibitors], "reset": each.resets}
        edges += [{"source": places[arc.place]["id"], "target": id} for arc in each.inputs]
        for type, sources in special.items():
            edges += [{"source": places[p]["id"], "target": id, "label": arc_label(type, 1, "")} for p in sources]
        edges += [{"source": id, "target": places[arc.place]["id"]} for arc in each.outputs]
    return Document({"kind": "ocpn", "nodes": places + nodes, "edges": edges})
