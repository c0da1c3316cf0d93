"""The process map: which activity directly follows which, and how often."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.discovery.variants import Traces, counted, ranked, weighted_counts
from pmviz.document.model import Document, Edge, Node, Variant
from pmviz.text.figures import count_text

Pair = tuple[str, str]


class Walk(NamedTuple):
    """What the cases of one variant add to a map."""

    cases: int
    visits: Sequence[str]
    steps: list[Pair]


def terminal_ids(variants: Sequence[Variant]) -> Pair:
    return counted(variants).terminals


def process_map(traces: Traces) -> Document:
    variants = ranked(traces)
    nodes, edges = map_graph(variants)
    return Document({"kind": "dfg", "nodes": nodes, "edges": edges, "variants": variants})


def map_graph(variants: Sequence[Variant]) -> tuple[list[Node], list[Edge]]:
    start, end = terminal_ids(variants)
    paths = [[start, *variant["activities"], end] for variant in variants]
    walks = (Walk(v["count"], path, list(pairwise(path))) for v, path in zip(variants, paths, strict=True))
    return tallied(walks, start, end)


def tallied(walks: Iterable[Walk], start: str, end: str) -> tuple[list[Node], list[Edge]]:
    """The nodes and edges, in the order in which the walks first reach them. The main path thus comes first."""
    walks = list(walks)
    cases = [walk.cases for walk in walks]
    visits = weighted_counts([walk.visits for walk in walks], cases)
    visitors = weighted_counts([set(walk.visits) for walk in walks], cases)
    steps = weighted_counts([walk.steps for walk in walks], cases)
    steppers = weighted_counts([set(walk.steps) for walk in walks], cases)
    nodes: list[Node] = [{"id": start, "label": "Start", "kind": "start", "initial": True}]
    nodes += ({"id": id, "label": id, "kind": "activity"} for id in visits if id not in (start, end))
    nodes.append({"id": end, "label": "End", "kind": "end", "final": True})
    for node in nodes:
        node["frequency"], node["cases"] = visits[node["id"]], visitors[node["id"]]
    edges: list[Edge] = [
        {"source": pair[0], "target": pair[1], "label": count_text(count), "frequency": count, "cases": steppers[pair]}
        for pair, count in steps.items()
    ]
    return [node for node in nodes if node["id"] in visits], edges
