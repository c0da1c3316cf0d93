"""The process map of an object-centric log, in which the types of objects share their activities."""

from pmviz.discovery.process_map import process_map
from pmviz.discovery.summary import summarise
from pmviz.document.model import Document, Edge, Node
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask
from pmviz.log.event_log import ObjectLog
from pmviz.messages import note
from pmviz.text.names import unused_id


def active_types(log: ObjectLog) -> dict[str, Mask]:
    """The objects that have events, by their type. A note names the types that have none."""
    objects = log.objects_by_type()
    if idle := [name for name in log.type_names() if name not in objects]:
        note(f"left out the object types that no event refers to: {', '.join(idle)}")
    return objects


def object_centric_map(log: ObjectLog) -> Document:
    """An activity counts events, and an edge counts the steps that objects of its type take."""
    events = log.event_counts()
    nodes: dict[str, Node] = {}
    edges: list[Edge] = []
    for object_type, objects in active_types(log).items():
        summary = summarise(Cases.of(log, objects), "duration")
        part, ids = process_map(summary.tally.traces), {}
        summary.write_to(part)
        for node in part.nodes:
            id = node["id"]
            if node["kind"] == "activity":
                nodes.setdefault(id, {"id": id, "label": id, "kind": "activity", "frequency": events[id]})
            else:
                ids[id] = own = unused_id(f"{object_type}:{node['kind']}", events.keys() | nodes.keys())
                nodes[own] = node | {
                    "id": own,
                    "label": f"{node['label']} of {object_type}",
                    "object_type": object_type,
                }
        for edge in part.edges:
            source, target = (ids.get(end, end) for end in (edge["source"], edge["target"]))
            edges.append(edge | {"source": source, "target": target, "object_type": object_type})
    return Document({"kind": "dfg", "nodes": list(nodes.values()), "edges": edges})
