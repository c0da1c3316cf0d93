"""The view of a net, a workflow or any other graph that has no variants: fold, filter, extract, trace."""

import math
from collections import deque
from typing import cast

from pmviz.document.chains import with_counts_shown_once
from pmviz.document.graphs import by_key, find_cycle
from pmviz.document.kinds import Traits
from pmviz.document.model import Document, Edge, FilterRequest, Graph, TraceRequest, View, edge_ends
from pmviz.views.filtering import GRAPH_FILTERS, filtered_graph, without_nodes
from pmviz.views.folded_graph import folded_graph
from pmviz.views.folds import Folds


def graph_view(whole: Graph, traits: Traits, request: View, folds: Folds) -> tuple[Graph, View]:
    """The graph in view, and the results that the view records beside it.

    A folded group may be entered at one member and left at another that does not follow from it. So an extraction and a
    trace go by the edges between the members, and what they leave is folded afterwards.
    """
    results: View = {}
    asked, extracted = request.get("filter", {}), set(request.get("extract", ()))
    if folds and traits.counts_cases:
        # In a map the folded step is the activity, and the filter ranks its merged edges.
        first = cast(FilterRequest, {name: value for name, value in asked.items() if name in GRAPH_FILTERS})
        whole = _folded(filtered_graph(whole, traits, first, {}), traits, asked, folds)
        asked = cast(FilterRequest, {name: value for name, value in asked.items() if name not in first})
        folds = Folds(whole, {})
    graph = filtered_graph(whole, traits, asked, results)
    if extracted:
        before = _folded(graph, traits, asked, folds)
        results["extracted"] = {
            "nodes": [node for node in before["nodes"] if node["id"] in extracted],
            "edges": [edge for edge in before["edges"] if {edge["source"], edge["target"]} & extracted],
        }
        members = {node["id"] for node in graph["nodes"] if folds.shown_as(node["id"]) in extracted}
        bridges = _bridges(graph, members) if traits.bridges_extracted else []
        graph = without_nodes(graph, members)
        graph["edges"] += bridges
    if "trace" in request:
        graph = _neighbourhood(graph, request["trace"], folds)
    graph = _folded(graph, traits, asked, folds)
    if any("repeats_count" in edge for edge in graph["edges"]):
        graph = graph | {"edges": with_counts_shown_once(graph)}  # The arc that had a chain's count may be gone.
    return graph, results


def _folded(graph: Graph, traits: Traits, asked: FilterRequest, folds: Folds) -> Graph:
    """The graph with its groups folded. --reduce then applies once more, unless the folded nodes form a cycle."""
    if not folds:
        return graph
    graph = folded_graph(graph, folds, traits)
    ends = edge_ends(Document({"nodes": graph["nodes"], "edges": graph["edges"]}))
    if asked.get("reduce") and not find_cycle(len(graph["nodes"]), ends):
        return filtered_graph(graph, traits, {"reduce": True}, {})
    return graph


def _bridges(graph: Graph, extracted: set[str]) -> list[Edge]:
    """An edge for each dependency that ran only through extracted nodes."""
    following = by_key((edge["source"], edge["target"]) for edge in graph["edges"])
    bridges: list[Edge] = []
    for source in (source for source in following if source not in extracted):
        seen = {source, *following[source]}
        crossing = [node for node in following[source] if node in extracted]
        for target in (target for node in crossing for target in following.get(node, ())):
            if target not in seen:
                seen.add(target)
                if target in extracted:
                    crossing.append(target)
                else:
                    bridges.append({"source": source, "target": target, "bypass": True})
    return bridges


def _neighbourhood(graph: Graph, trace: TraceRequest, folds: Folds) -> Graph:
    """The nodes and edges that a trace reaches. An edge within a folded group is not seen, so it adds no depth."""
    ends = [(edge["source"], edge["target"]) for edge in graph["edges"]]
    back = trace["direction"] == "back"
    onward = by_key((b, (i, a)) if back else (a, (i, b)) for i, (a, b) in enumerate(ends))
    depths = {node["id"]: 0 for node in graph["nodes"] if folds.shown_as(node["id"]) == trace["node"]}
    queue, walked = deque(depths), set[int]()
    while queue:
        node = queue.popleft()
        for i, other in onward.get(node, ()):
            is_within = node in folds.stand_ins and folds.shown_as(node) == folds.shown_as(other)
            depth = depths[node] + (0 if is_within else 1)
            if trace["depth"] != "all" and depth > trace["depth"]:
                continue
            walked.add(i)
            if depth < depths.get(other, math.inf):
                depths[other] = depth
                queue.insert(0 if is_within else len(queue), other)
    return {
        "nodes": [node for node in graph["nodes"] if node["id"] in depths],
        "edges": [edge for i, edge in enumerate(graph["edges"]) if i in walked],
    }
