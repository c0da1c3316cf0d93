"""The process map: which activity directly follows which, and how often."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.discovery.ids import unused_id
from pmviz.document.model import Edge, Node, Variant
from pmviz.document.sizes import count_text

Pair = tuple[str, str]


class Walk(NamedTuple):
    """What the cases of one variant add to a map."""

    cases: int
    visits: list[str]
    steps: list[Pair]


def terminal_ids(variants: Sequence[Variant]) -> Pair:
    activities = dict.fromkeys(activity for variant in variants for activity in variant["activities"])
    return unused_id("__start__", activities), unused_id("__end__", activities)


def map_graph(variants: Sequence[Variant]) -> tuple[list[Node], list[Edge]]:
    start, end = terminal_ids(variants)
    paths = [[start, *variant["activities"], end] for variant in variants]
    walks = (Walk(v["count"], path, list(pairwise(path))) for v, path in zip(variants, paths, strict=True))
    return tallied(walks, start, end)


def tallied(walks: Iterable[Walk], start: str, end: str) -> tuple[list[Node], list[Edge]]:
    """The nodes and edges, in the order in which the walks first reach them. The main path thus comes first."""
    visits: Counter[str] = Counter()
    visitors: Counter[str] = Counter()
    steps: Counter[Pair] = Counter()
    steppers: Counter[Pair] = Counter()
    for walk in walks:
        for id, times in Counter(walk.visits).items():
            visits[id] += times * walk.cases
            visitors[id] += walk.cases
        for pair, times in Counter(walk.steps).items():
            steps[pair] += times * walk.cases
            steppers[pair] += walk.cases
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
