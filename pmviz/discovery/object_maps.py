"""The process map of an object-centric log, in which the types of objects share their activities."""

from pmviz.discovery.object_types import active_types, described_types
from pmviz.discovery.process_map import process_map
from pmviz.discovery.summary import summarise
from pmviz.document.model import Document, Edge, Node
from pmviz.log.chunks import Cases
from pmviz.log.event_log import ObjectLog
from pmviz.text.names import unused_id


def object_centric_map(log: ObjectLog) -> Document:
    """An activity counts events, and an edge counts the steps that objects of its type take."""
    events = log.event_counts()
    nodes: dict[str, Node] = {}
    edges: list[Edge] = []
    variants = {}
    for object_type, objects in active_types(log).items():
        summary = summarise(Cases.of(log, objects), "sums")
        part, ids = process_map(summary.tally.traces), {}
        summary.write_to(part)
        variants[object_type] = part.fields["variants"]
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
    types = described_types(log, variants)
    return Document({"kind": "dfg", "nodes": list(nodes.values()), "edges": edges, "object_types": types})
