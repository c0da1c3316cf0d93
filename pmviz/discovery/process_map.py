"""The process map: which activity directly follows which, and how often."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from pmviz.discovery.ids import unused_id
from pmviz.discovery.variants import Traces, ranked
from pmviz.document.model import Document, Edge, Node, Variant
from pmviz.document.sizes import count_text


def process_map(traces: Traces) -> Document:
    variants = ranked(traces)
    nodes, edges = map_graph(variants)
    return Document({"kind": "dfg", "nodes": nodes, "edges": edges, "variants": variants})


def map_graph(variants: Sequence[Variant]) -> tuple[list[Node], list[Edge]]:
    """The nodes and edges, in the order in which the variants first reach them. The main path thus comes first."""
    activities = dict.fromkeys(activity for variant in variants for activity in variant["activities"])
    start, end = unused_id("__start__", activities), unused_id("__end__", activities)
    visits: Counter[str] = Counter()
    visitors: Counter[str] = Counter()
    steps: Counter[tuple[str, str]] = Counter()
    steppers: Counter[tuple[str, str]] = Counter()
    for variant in variants:
        path, count = [start, *variant["activities"], end], variant["count"]
        for id, times in Counter(path).items():
            visits[id] += times * count
            visitors[id] += count
        for pair, times in Counter(pairwise(path)).items():
            steps[pair] += times * count
            steppers[pair] += count
    nodes: list[Node] = [{"id": start, "label": "Start", "kind": "start", "initial": True}]
    nodes += ({"id": activity, "label": activity, "kind": "activity"} for activity in activities)
    nodes.append({"id": end, "label": "End", "kind": "end", "final": True})
    for node in nodes:
        node["frequency"], node["cases"] = visits[node["id"]], visitors[node["id"]]
    edges: list[Edge] = [
        {"source": pair[0], "target": pair[1], "label": count_text(count), "frequency": count, "cases": steppers[pair]}
        for pair, count in steps.items()
    ]
    return nodes, edges
