"""The view of a process map, computed from its variants: filter, extract, trace."""

from collections.abc import Container, Sequence
from itertools import pairwise
from typing import Any, cast

from pmviz.discovery.process_map import Pair
from pmviz.discovery.variants import CountedVariants, counted
from pmviz.document.model import Edge, Graph, HiddenFlow, TraceRequest, Variant, View
from pmviz.text.figures import count_text
from pmviz.views.filtering import filter_choice, frequent_paths
from pmviz.views.projection import Projection, case_count, map_of, projected

_COMPUTED = ("frequency", "cases", "waiting", "service", "bypass", "bypass_of")


def visible_projections(variants: Sequence[Variant], request: View) -> list[Projection]:
    variants = counted(variants)
    kept, hidden = filter_choice(variants, request)
    return projected(kept, variants.terminals, hidden.union(request.get("extract", ())))


def map_view(whole: Graph, variants: Sequence[Variant], request: View) -> tuple[Graph, View]:
    """The graph in view, and what the view has to say beside it."""
    variants = counted(variants)
    terminals, trace, asked = variants.terminals, request.get("trace"), request.get("filter", {})
    (kept, hidden), extracted = filter_choice(variants, request), set(request.get("extract", ()))
    visible = projected(kept, terminals, hidden | extracted)
    graph = map_of(visible, terminals, trace)
    _inherit(graph, whole, _bridging_in_trace(visible, trace) if trace else _bridging(graph, kept))
    results: View = {}

    # Without an extraction, every step in view is one that the filter leaves.
    after_filter = {(edge["source"], edge["target"]) for edge in graph["edges"]}
    if extracted:
        filtered = projected(kept, terminals, hidden)
        after_filter = set[Pair]().union(*(pairwise(each.visits) for each in filtered))
        before = map_of([each for each in filtered if not extracted.isdisjoint(each.visits)], terminals)
        aside = results["extracted"] = {
            "nodes": [node for node in before["nodes"] if node["id"] in extracted],
            "edges": [edge for edge in before["edges"] if {edge["source"], edge["target"]} & extracted],
        }
        _inherit(aside, whole, _bridging(aside, kept))
        _mark_bypasses(aside["edges"], variants.steps, after_filter)
    _mark_bypasses(graph["edges"], variants.steps, after_filter)
    if asked:
        starts, ends = [terminals[0]], [terminals[1]]
        if trace:
            starts, ends = ([], [trace["node"]]) if trace["direction"] == "back" else ([trace["node"]], [])
        shown: Graph = {"nodes": graph["nodes"], "edges": frequent_paths(graph, asked, starts, ends)}
        results["hidden"] = _hidden_flow(variants, kept, hidden, graph, shown)
        graph = shown
    return graph, results


def _bridging(graph: Graph, kept: CountedVariants) -> set[Pair]:
    """The edges that stand, at least once, for a step over events that were taken out."""
    return {step for edge in graph["edges"] if edge["frequency"] > kept.steps[step := (edge["source"], edge["target"])]}


def _bridging_in_trace(projections: Sequence[Projection], trace: TraceRequest) -> set[Pair]:
    """The same as `_bridging`, for a trace. That leaves out direct steps too, so its counts cannot tell such edges."""
    bridging: set[Pair] = set()
    for projection in projections:
        path, (_, steps) = projection.path, projection.covered(trace)
        bridging.update((path[earlier], path[later]) for earlier, later in steps if later - earlier > 1)
    return bridging


def _mark_bypasses(edges: list[Edge], taken: Container[Pair], after_filter: set[Pair]) -> None:
    """Marks the edges that no case of the whole log takes. One that the filter alone makes is a bypass of `hidden`."""
    for edge in edges:
        step = edge["source"], edge["target"]
        if step not in taken:
            edge["bypass"] = True
            if step in after_filter:
                edge["bypass_of"] = "hidden"


def _inherit(graph: Graph, whole: Graph, bridging: set[Pair]) -> None:
    """Copies fields from the whole map: the user's own, and the times of whatever still stands for the same events."""
    nodes = {node["id"]: node for node in whole["nodes"]}
    edges = {(edge["source"], edge["target"]): edge for edge in whole["edges"]}
    for node in graph["nodes"]:
        if old := nodes.get(node["id"]):
            _copy_own_fields(old, node)
            if "service" in old and old.get("frequency") == node["frequency"]:
                node["service"] = old["service"]
    for edge in graph["edges"]:
        pair = edge["source"], edge["target"]
        if old_edge := edges.get(pair):
            label = edge["label"]
            _copy_own_fields(old_edge, edge)
            if old_edge.get("label") == count_text(old_edge.get("frequency", 0)):
                edge["label"] = label
            if "waiting" in old_edge and old_edge.get("frequency") == edge["frequency"] and pair not in bridging:
                edge["waiting"] = old_edge["waiting"]


def _copy_own_fields(old: object, new: object) -> None:
    cast(dict[str, Any], new).update({k: v for k, v in cast(dict[str, Any], old).items() if k not in _COMPUTED})


def _hidden_flow(
    variants: CountedVariants, kept: CountedVariants, hidden: set[str], graph: Graph, shown: Graph
) -> HiddenFlow:
    steps = variants.steps.total()
    kept_steps = sum(count for (_, target), count in kept.steps.items() if target not in hidden)
    on_hidden_paths = sum(e["frequency"] for e in graph["edges"]) - sum(e["frequency"] for e in shown["edges"])
    return {
        "cases": case_count(variants[len(kept) :]),
        "activities": len(variants.activities - (kept.activities - hidden)),
        "paths": len(graph["edges"]) - len(shown["edges"]),
        "share": round((steps - kept_steps + on_hidden_paths) / (steps or 1), 6),
    }
