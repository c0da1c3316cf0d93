"""The view of a net, a workflow or any other graph that has no variants: filter, extract, trace."""

from collections.abc import Container

from pmviz.document.model import Edge, FilterRequest, Graph, Kind, TraceRequest, View
from pmviz.errors import PmvizError, unknown_name
from pmviz.views.paths import frequent_paths
from pmviz.views.reduction import reduced


def graph_view(whole: Graph, kind: Kind, request: View) -> tuple[Graph, View]:
    """The graph in view, and what the view has to say beside it."""
    results: View = {}
    graph = _filtered(whole, kind, request.get("filter", {}), results)
    if extracted := set(request.get("extract", ())):
        results["extracted"] = {
            "nodes": [node for node in graph["nodes"] if node["id"] in extracted],
            "edges": [edge for edge in graph["edges"] if {edge["source"], edge["target"]} & extracted],
        }
        bridges = _bridges(graph, extracted) if kind == "workflow" else []
        graph = _without(graph, extracted)
        graph["edges"] += bridges
    if "trace" in request:
        graph = _neighbourhood(graph, request["trace"])
    return graph, results


def _filtered(graph: Graph, kind: Kind, asked: FilterRequest, results: View) -> Graph:
    for name in ("activities", "variants", *(() if kind == "dfg" else ("paths", "min_frequency"))):
        if name in asked:
            raise PmvizError(
                f"--{name.replace('_', '-')} needs a process map with its variants", hint="Give the event log."
            )
    if "object_types" in asked:
        graph = _without(graph, _outside_types(graph, asked["object_types"]))
    if asked.get("reduce"):
        graph = reduced(graph)
    if "paths" in asked or "min_frequency" in asked:
        starts, ends = ([n["id"] for n in graph["nodes"] if n.get("kind") == role] for role in ("start", "end"))
        edges = frequent_paths(graph, asked, starts, ends)
        flow, shown = (sum(edge.get("frequency", 1) for edge in part) for part in (graph["edges"], edges))
        share = round(1 - shown / flow, 6) if flow else 0
        results["hidden"] = {"cases": 0, "activities": 0, "paths": len(graph["edges"]) - len(edges), "share": share}
        graph = {"nodes": graph["nodes"], "edges": edges}
    return graph


def _without(graph: Graph, ids: Container[str]) -> Graph:
    return {
        "nodes": [node for node in graph["nodes"] if node["id"] not in ids],
        "edges": [edge for edge in graph["edges"] if edge["source"] not in ids and edge["target"] not in ids],
    }


def _outside_types(net: Graph, wanted: list[str]) -> set[str]:
    """The nodes of other types, and the untyped ones that touch no node of a wanted type."""
    known = sorted({node["object_type"] for node in net["nodes"] if "object_type" in node})
    if not known:
        raise PmvizError("this graph has no object types", hint="--object-type applies to object-centric nets.")
    for name in wanted:
        if name not in known:
            raise unknown_name("object type", name, known)
    places = {node["id"] for node in net["nodes"] if node.get("object_type") in wanted}
    untyped = {node["id"] for node in net["nodes"] if "object_type" not in node}
    touching = {edge["target"] for edge in net["edges"] if edge["source"] in places}
    touching |= {edge["source"] for edge in net["edges"] if edge["target"] in places}
    return {node["id"] for node in net["nodes"]} - places - (touching & untyped)


def _bridges(graph: Graph, extracted: set[str]) -> list[Edge]:
    """An edge for each dependency that ran only through extracted nodes."""
    following: dict[str, list[str]] = {}
    for edge in graph["edges"]:
        following.setdefault(edge["source"], []).append(edge["target"])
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
    back = trace["direction"] == "back"
    onward: dict[str, list[tuple[int, str]]] = {}
    for i, edge in enumerate(graph["edges"]):
        onward.setdefault(edge["target"] if back else edge["source"], []).append(
            (i, edge["source"] if back else edge["target"])
        )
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
