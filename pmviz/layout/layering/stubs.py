"""Chooses the edges of a map that `--stubs` cuts short."""

from typing import cast

from pmviz.document.graphs import by_key, successors, topological_order
from pmviz.document.model import Document, Edge, StubMark, edge_ends, traits_of
from pmviz.layout.options import Stubs

# An edge is long if it skips a row of this many steps, and rare if it has at most this share of the heaviest's flow.
_LONG, _RARE = 4, 0.25
# A reader does not keep more than six pairs of marks apart.
_PAIR_NAMES = "ABCDEF"


def choose_stubs(document: Document, wanted: Stubs | None) -> None:
    """Gives the chosen edges marks that have no place yet. It changes the document in place."""
    if wanted in (None, "none") or not traits_of(document).counts_cases:
        return
    ends = {node["id"]: node for node in document.nodes if node.get("kind") == "end"}
    entering = by_key((edge["target"], edge) for edge in document.edges if edge["target"] in ends)
    for id, edges in entering.items():
        is_plain = not any(edge["source"] == id for edge in document.edges) and not any(
            e.get("reversed") for e in edges
        )
        for edge in edges[1:] if is_plain else ():
            given = {name: value for name, value in ends[id].items() if name in ("shape", "width", "height")}
            edge["own_end"] = cast(StubMark, given)
    if wanted == "all":
        for name, edge in zip(_PAIR_NAMES, _long_and_rare(document, set(ends)), strict=False):
            edge["own_end"], edge["resumed"] = {}, {"name": name, "start": {}}


def _long_and_rare(document: Document, ends: set[str]) -> list[Edge]:
    """Gives the edges in the order of their sources. Other edges keep the two ends of each in their order."""
    edges, size = document.edges, len(document.nodes)
    true_ends = edge_ends(document)
    arcs = {i: (b, a) if edges[i].get("reversed") else (a, b) for i, (a, b) in enumerate(true_ends) if a != b}
    following, order = successors(size, list(arcs.values())), topological_order(size, list(arcs.values()))
    # For each node, the most steps in which it reaches each later one.
    steps: dict[int, dict[int, int]] = {}
    for node in reversed(order):
        steps[node] = {node: 0}
        for head in following[node]:
            steps[node] |= {far: count + 1 for far, count in steps[head].items() if count >= steps[node].get(far, 0)}
    heaviest = max((edges[i].get("frequency", 1) for i in arcs), default=0)
    kept = document.fields.get("view", {}).get("filter", {}).get("keep_edges", [])
    spans = {
        i: steps[tail][head]
        for i, (tail, head) in arcs.items()
        if steps[tail][head] >= _LONG
        and edges[i].get("frequency", 1) <= _RARE * heaviest
        and edges[i]["target"] not in ends
        and [edges[i]["source"], edges[i]["target"]] not in kept
    }
    chosen = sorted(spans, key=lambda i: (-spans[i], edges[i].get("frequency", 1)))[: len(_PAIR_NAMES)]
    return [edges[i] for i in sorted(chosen, key=lambda i: order.index(true_ends[i][0]))]
