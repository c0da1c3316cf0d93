"""Petri nets, workflows and maps as nets that can run."""

from pmviz.alignments.net import Arc, Firing, RunnableNet, activity_name
from pmviz.document.arc_labels import arc_text
from pmviz.document.model import Document, Node, is_join_point, node_text, object_types
from pmviz.errors import PmvizError, listed


def of_petri_net(model: Document, object_type: str | None) -> RunnableNet:
    """Of an object-centric net, only the places of one type are taken."""
    types = object_types({"nodes": model.nodes, "edges": []})
    if len(types) > 1 and object_type not in types:
        hint = f"Choose one --object-type of {listed(sorted(types))}."
        raise PmvizError("a case has one type, and the model is an object-centric net", hint=hint)
    net = RunnableNet()
    nodes = [node for node in model.nodes if node.get("kind") == "place"]
    nodes = [node for node in nodes if len(types) < 2 or node.get("object_type") == object_type]
    places = {node["id"]: net.place(node_text(node) or node["id"]) for node in nodes}
    transitions = {
        node["id"]: Firing(_activity(node), [], [], node["id"]) for node in model.nodes if node.get("kind") != "place"
    }
    for index, edge in enumerate(model.edges):
        is_input = edge["source"] in places
        place, transition = (edge["source"], edge["target"]) if is_input else (edge["target"], edge["source"])
        if place in places and transition in transitions:
            arc = Arc(places[place], int(edge.get("weight", 1)), index)
            _connect(transitions[transition], arc, (arc_text(edge).type or "").lower(), is_input=is_input)
    net.transitions = [each for each in transitions.values() if each.inputs or each.outputs]
    if any("guard" in node for node in model.nodes):
        net.ignored.append("the guards of transitions")

    entered = {arc.place for each in net.transitions for arc in each.outputs}
    left = {arc.place for each in net.transitions for arc in each.inputs}
    marked = [node for node in nodes if node.get("tokens") or node.get("initial")]
    marked = marked or [node for node in nodes if places[node["id"]] in left - entered]
    net.initial = [Arc(places[node["id"]], node.get("tokens") or 1) for node in marked]
    net.final = [Arc(places[node["id"]], node.get("final_tokens") or 1) for node in nodes if node.get("final")]
    if not net.initial:
        raise PmvizError("the model has no initial marking, and no place that nothing enters")
    if not net.final:
        if left == set(places.values()):
            raise PmvizError("the model has no final marking, and no place that nothing leaves")
        # The run is over when all tokens have reached places that nothing leaves, whichever those are.
        for sink in sorted(set(places.values()) - left):
            net.add(None, [Arc(sink)], [])
    return net


def _connect(transition: Firing, arc: Arc, type: str, *, is_input: bool) -> None:
    if type == "inhibitor":
        transition.inhibitors.append(arc)
    elif type == "reset":
        transition.resets.append(arc.place)
    elif type in ("read", "test"):
        transition.inputs.append(arc)
        transition.outputs.append(arc._replace(edge=None))
    else:
        (transition.inputs if is_input else transition.outputs).append(arc)


def of_workflow(model: Document) -> RunnableNet:
    """Each operation runs once, after all that it depends on."""
    net = RunnableNet()
    operations = {node["id"]: net.add(_activity(node), [], [], node["id"]) for node in model.nodes}
    for index, edge in enumerate(model.edges):
        place = net.place(edge["target"])
        operations[edge["source"]].outputs.append(Arc(place))
        operations[edge["target"]].inputs.append(Arc(place, edge=index))
    for id, operation in operations.items():
        if not operation.inputs:
            operation.inputs.append(Arc(net.place(id)))
            net.initial += operation.inputs
    return net


def of_map(model: Document) -> RunnableNet:
    """Each edge is a step that is allowed. A graph with no start and end has them where no edge enters or leaves."""
    if len(object_types({"nodes": [], "edges": model.edges})) > 1:
        hint = "Keep one with `pmviz filter --object-type`."
        raise PmvizError("a case has one type, and the model is a map of several", hint=hint)
    net, nodes = RunnableNet(), {node["id"]: node for node in model.nodes}
    net.initial = [Arc(net.place("the start"))]
    after = {id: net.place(id) for id in nodes}
    for index, edge in enumerate(model.edges):
        target = edge["target"]
        net.add(_activity(nodes[target]), [Arc(after[edge["source"]], edge=index)], [Arc(after[target])], target)
    sources, targets = ({edge[end] for edge in model.edges} for end in ("source", "target"))
    starts = [id for id, node in nodes.items() if node.get("kind") == "start" or node.get("initial")]
    ends = [id for id, node in nodes.items() if node.get("kind") == "end" or node.get("final")]
    for id in starts or [id for id in nodes if id not in targets]:
        net.add(_activity(nodes[id]), net.initial, [Arc(after[id])], id)
    for id in ends or [id for id in nodes if id not in sources]:
        net.add(None, [Arc(after[id])], [])
    return net


def _activity(node: Node) -> str | None:
    return None if is_join_point(node) else activity_name(node_text(node)) or None
