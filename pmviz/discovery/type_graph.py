"""How the object types of a log relate: through the events that they share, and through links between objects."""

from itertools import combinations

from pmviz.discovery.object_links import Meetings, cardinality
from pmviz.discovery.object_types import counted_types
from pmviz.document.model import Cardinality, Document, Edge, Node
from pmviz.log.event_log import ObjectLog


def type_graph(log: ObjectLog) -> Document:
    """A node for each type. An edge for shared events leads from the type whose objects each have more of the other."""
    types = counted_types(log)
    nodes: list[Node] = []
    for each in types:
        name, count = each["name"], each["objects"]
        description = f"{count:,} {'resource' if each['resource'] else 'object'}{'s' * (count != 1)}"
        nodes.append({"id": name, "label": name, "description": description, "frequency": count})
    edges = []
    for (first, of_first), (second, of_second) in combinations(log.objects_by_type().items(), 2):
        if meetings := Meetings(log, of_first, of_second):
            sides = zip((first, second), meetings.cardinalities(), strict=True)
            (source, per_source), (target, per_target) = sorted(sides, key=lambda side: -side[1]["mean"])
            edges.append(_edge(source, target, per_source, per_target))
    for (source, target, qualifier), pairs in sorted(log.related.items()):
        if {source, target}.issubset(log.type_names()):
            edge = _edge(source, target, cardinality(pairs[:, 0]), cardinality(pairs[:, 1]))
            label = f"“{qualifier or 'linked'}”\n{edge['label']}"
            edges.append(edge | {"label": label, "qualifier": qualifier, "links": len(pairs)})
    return Document({"kind": "graph", "nodes": nodes, "edges": edges, "object_types": types})


def _edge(source: str, target: str, per_source: Cardinality, per_target: Cardinality) -> Edge:
    """The label reads in the direction of the arrow, as `1 : 1–16` does from an order to its items."""
    label = f"{_range_text(per_target)} : {_range_text(per_source)}"
    return {"source": source, "target": target, "label": label, "per_source": per_source, "per_target": per_target}


def _range_text(count: Cardinality) -> str:
    if count["min"] == count["max"]:
        return f"{count['min']:,}"
    mean = f"{count['mean']:,.0f}" if count["mean"] >= 100 else f"{count['mean']:.3g}"
    return f"{count['min']:,}–{count['max']:,} ({mean})"
