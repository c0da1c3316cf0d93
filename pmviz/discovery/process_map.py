"""The process map: which activity directly follows which, and how often."""

from collections.abc import Sequence

from pmviz.discovery.map_counts import Count, MapCounts
from pmviz.discovery.variants import Traces, counted, ranked
from pmviz.document.model import Document, Edge, Node, StepFigures, Variant
from pmviz.text.figures import count_text

Pair = tuple[str, str]


def terminal_ids(variants: Sequence[Variant]) -> Pair:
    return counted(variants).terminals


def process_map(traces: Traces) -> Document:
    variants = ranked(traces)
    nodes, edges = map_graph(variants)
    return Document({"kind": "dfg", "nodes": nodes, "edges": edges, "variants": variants})


def map_graph(variants: Sequence[Variant]) -> tuple[list[Node], list[Edge]]:
    variants = counted(variants)
    return nodes_and_edges(variants.counts, *variants.terminals)


def nodes_and_edges(counts: MapCounts, start: str, end: str) -> tuple[list[Node], list[Edge]]:
    """They are in the order in which the variants first reach them, so the main path comes first."""
    nodes: list[Node] = [{"id": start, "label": "Start", "kind": "start", "initial": True}]
    nodes += ({"id": id, "label": id, "kind": "activity"} for id in counts.nodes if id not in (start, end))
    nodes.append({"id": end, "label": "End", "kind": "end", "final": True})
    nodes = [node for node in nodes if node["id"] in counts.nodes]
    for node in nodes:
        events = counts.nodes[node["id"]].events
        node["frequency"], node["cases"] = events.frequency, events.cases
    edges: list[Edge] = []
    for (source, target), own in counts.edges.items():
        edge: Edge = {"source": source, "target": target, "label": count_text(own.steps.frequency)}
        edge["frequency"], edge["cases"] = own.steps.frequency, own.steps.cases
        if own.indirect_steps.frequency:
            edge["direct_steps"], edge["indirect_steps"] = _figures(own.direct_steps), _figures(own.indirect_steps)
        edges.append(edge)
    return nodes, edges


def _figures(count: Count) -> StepFigures:
    return {"frequency": count.frequency, "cases": count.cases}
