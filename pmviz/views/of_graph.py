"""The view of a net, a workflow or any other graph that has no variants: fold, filter, extract, trace."""

from typing import cast

from pmviz.document.graphs import by_key, find_cycle
from pmviz.document.kinds import Traits
from pmviz.document.model import Document, Edge, FilterRequest, Graph, TraceRequest, View, edge_ends
from pmviz.views.filtering import GRAPH_FILTERS, filtered_graph, without_nodes
from pmviz.views.folded_graph import folded_graph
from pmviz.views.folds import Folds


def graph_view(whole: Graph, traits: Traits, request: View, folds: Folds | None = None) -> tuple[Graph, View]:
    """The graph in view, and the results that the view records beside it."""
    results: View = {}
    asked = request.get("filter", {})
    if folds:
        whole, asked = _folded(whole, traits, asked, folds)
    graph = filtered_graph(whole, traits, asked, results)
    if extracted := set(request.get("extract", ())):
        results["extracted"] = {
            "nodes": [node for node in graph["nodes"] if node["id"] in extracted],
            "edges": [edge for edge in graph["edges"] if {edge["source"], edge["target"]} & extracted],
        }
        bridges = _bridges(graph, extracted) if traits.bridges_extracted else []
        graph = without_nodes(graph, extracted)
        graph["edges"] += bridges
    if "trace" in request:
        graph = _neighbourhood(graph, request["trace"])
    return graph, results


def _folded(whole: Graph, traits: Traits, asked: FilterRequest, folds: Folds) -> tuple[Graph, FilterRequest]:
    """The folded graph, and the filters that are left. Object types and --reduce apply first, to the members."""
    first = cast(FilterRequest, {name: value for name, value in asked.items() if name in GRAPH_FILTERS})
    graph = folded_graph(filtered_graph(whole, traits, first, {}), folds, traits)
    rest = cast(FilterRequest, {name: value for name, value in asked.items() if name not in first})
    ends = edge_ends(Document({"nodes": graph["nodes"], "edges": graph["edges"]}))
    if asked.get("reduce") and not find_cycle(len(graph["nodes"]), ends):
        rest["reduce"] = True
    return graph, rest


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


def _neighbourhood(graph: Graph, trace: TraceRequest) -> Graph:
    """The nodes and edges that a trace reaches."""
    ends = [(edge["source"], edge["target"]) for edge in graph["edges"]]
    back = trace["direction"] == "back"
    onward = by_key((b, (i, a)) if back else (a, (i, b)) for i, (a, b) in enumerate(ends))
    reached, frontier = {trace["node"]}, [trace["node"]]
    walked: set[int] = set()
    depth = 0
    while frontier and depth != trace["depth"]:
        steps = [step for node in frontier for step in onward.get(node, ())]
        walked.update(i for i, _ in steps)
        frontier = list(dict.fromkeys(node for _, node in steps if node not in reached))
        reached.update(frontier)
        depth += 1
    return {
        "nodes": [node for node in graph["nodes"] if node["id"] in reached],
        "edges": [edge for i, edge in enumerate(graph["edges"]) if i in walked],
    }
