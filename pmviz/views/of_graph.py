"""The view of a net, a workflow or any other graph that has no variants: filter, extract, trace."""

from collections.abc import Container

from pmviz.document.model import Edge, FilterRequest, Graph, Kind, TraceRequest, View, object_types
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
            flatten = "Make the map of one type with `pmviz discover --object-type NAME`."
            hint = flatten if object_types(graph) else "Give the event log."
            raise PmvizError(f"--{name.replace('_', '-')} needs a process map with its variants", hint=hint)
    if "object_types" in asked:
        graph = _of_types(graph, asked["object_types"])
    if asked.get("reduce"):
        graph = reduced(graph)
    if "paths" in asked or "min_frequency" in asked:
        edges = _frequent_by_type(graph, asked)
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


def _of_types(graph: Graph, wanted: list[str]) -> Graph:
    """Without what has another type, and without the untyped nodes that touch nothing of a wanted type."""
    known = sorted(object_types(graph))
    if not known:
        raise PmvizError("this graph has no object types", hint="--object-type applies to object-centric graphs.")
    for name in wanted:
        if name not in known:
            raise unknown_name("object type", name, known)
    typed = {node["id"] for node in graph["nodes"] if node.get("object_type") in wanted}
    untyped = {node["id"] for node in graph["nodes"] if "object_type" not in node}
    edges = [edge for edge in graph["edges"] if edge.get("object_type") in (None, *wanted)]
    touching = {
        end
        for edge in edges
        for end in (edge["source"], edge["target"])
        if "object_type" in edge or edge["source"] in typed or edge["target"] in typed
    }
    outside = {node["id"] for node in graph["nodes"]} - typed - (touching & untyped)
    return _without({"nodes": graph["nodes"], "edges": edges}, outside)


def _frequent_by_type(graph: Graph, asked: FilterRequest) -> list[Edge]:
    """Each type is thinned on its own, so that a rare one keeps its way from start to end."""
    starts, ends = ([n["id"] for n in graph["nodes"] if n.get("kind") == role] for role in ("start", "end"))
    by_type: dict[str | None, list[Edge]] = {}
    for edge in graph["edges"]:
        by_type.setdefault(edge.get("object_type"), []).append(edge)
    parts = (frequent_paths({"nodes": graph["nodes"], "edges": part}, asked, starts, ends) for part in by_type.values())
    kept = {id(edge) for part in parts for edge in part}
    return [edge for edge in graph["edges"] if id(edge) in kept]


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
