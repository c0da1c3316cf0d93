"""`filter`: its options, and what each hides of a log's variants or of a graph.

In a comparison, "most frequent" goes by the larger of the two sides' shares, so that a large side does not crowd out a
small one.
"""

import math
from collections import Counter
from collections.abc import Collection, Container, Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import Annotated, NamedTuple, TypedDict

from pmviz.discovery.variants import CountedVariants, counted
from pmviz.document.graphs import by_key, find_cycle, successors, topological_order
from pmviz.document.kinds import Traits
from pmviz.document.model import Document, Edge, FilterRequest, Graph, Variant, View, edge_ends, object_types
from pmviz.document.stage_checks import cycle_text
from pmviz.errors import PmvizError, unknown_name
from pmviz.options import Option, Range, declared

_PERCENT, _COUNT = Range(0, 100), Range(1)


class FilterOptions(TypedDict, total=False):
    """The options of `filter`. The document records them as a `FilterRequest`."""

    activities: Annotated[
        float | None,
        Option(None, "Keep this percentage of the activities, starting with the most frequent.", "PERCENT", _PERCENT),
    ]
    paths: Annotated[
        float | None,
        Option(
            None,
            "Keep this percentage of the edges, starting with the most frequent. More stay if a node needs "
            "them to lie on a path from start to end.",
            "PERCENT",
            _PERCENT,
        ),
    ]
    variants: Annotated[
        int | None,
        Option(
            None,
            "Keep the N most frequent variants. A variant is a sequence of activities that cases follow.",
            "N",
            _COUNT,
        ),
    ]
    min_frequency: Annotated[
        int | None, Option(None, "Hide activities and edges that occur fewer than N times.", "N", _COUNT)
    ]
    object_types: Annotated[
        Iterable[str],
        Option(
            (), "Keep only this object type of an object-centric net or map. Repeatable.", "NAME", flag="--object-type"
        ),
    ]
    reduce: Annotated[
        bool,
        Option(False, "Drop each dependency that a longer path implies: A to C goes if there are A to B and B to C."),
    ]
    simplify: Annotated[
        bool,
        Option(
            False,
            "Set aside up to four activities that occur at many points of the flow, as `extract-node` would. Of an "
            "object-centric net or map, set aside the resources and the links that another type implies.",
        ),
    ]
    keep_edges: Annotated[
        Iterable[tuple[str, str]],
        Option(
            (),
            "Keep this edge and its two activities in view, however rare they are. Repeatable.",
            "SOURCE TARGET",
            flag="--keep-edge",
        ),
    ]


# These are the filters that need something of the graph. One that is not listed applies to any graph.
_NEED_VARIANTS = ("activities", "variants", "simplify")
_NEED_COUNTS = ("paths", "min_frequency")
_NEED_NO_CYCLE = ("reduce",)
# These work on nodes and edges, so with one of them even a map is not computed from its variants.
GRAPH_FILTERS = ("object_types", "reduce")


def filters_for(traits: Traits, *, has_variants: bool, has_types: bool = False) -> list[str]:
    """The names of the filters that make sense for every graph with these traits.

    `has_types` says that it has the variants of each of its object types.
    """
    if not traits.can_be_filtered:
        return []
    of_types = ("simplify", "activities") if traits.counts_cases else ("simplify",)
    unfit = [
        "keep_edges",  # It hides nothing itself, and needs the names of two nodes.
        *(() if has_variants else set(_NEED_VARIANTS).difference(of_types if has_types else ())),
        *(() if traits.counts_cases else _NEED_COUNTS),
        *(() if traits.acyclic else _NEED_NO_CYCLE),
    ]
    return [name for name in declared(FilterOptions) if name not in unfit]


def kept_variants(variants: Sequence[Variant], request: View) -> CountedVariants:
    most = request.get("filter", {}).get("variants")
    if most is None:
        return counted(variants)
    return counted([variants[i] for i in sorted(ranked_variants(variants)[:most])])


class FilterChoice(NamedTuple):
    """What a view keeps of a log."""

    kept: CountedVariants
    hidden: set[str]
    """The activities of the kept variants that the filter hides."""
    left_out: set[str]
    """The activities that are hidden or extracted. Both kinds are taken out of every case."""


def filter_choice(variants: Sequence[Variant], request: View) -> FilterChoice:
    variants = counted(variants)
    kept = kept_variants(variants, request)
    floating = floating_in(variants, request)
    hidden = _hidden_activities(kept, request) - floating
    return FilterChoice(kept, hidden, hidden.union(floating, request.get("extract", ())))


def floating_in(variants: CountedVariants, request: View) -> set[str]:
    """The activities that the request sets aside. They are told from all cases, so no other filter changes them."""
    if not request.get("filter", {}).get("simplify"):
        return set()
    return set(variants.floating) - staying_activities(request)


def _hidden_activities(kept: CountedVariants, request: View) -> set[str]:
    asked: FilterRequest = request.get("filter", {})
    if "activities" not in asked and "min_frequency" not in asked:
        return set()
    hidden = rare_activities(ranked_activities(kept, kept.events), kept.events, asked)
    return hidden - staying_activities(request)


def staying_activities(request: View) -> set[str]:
    """The activities that stay in the flow whatever the filter: the traced one, and the ends of the kept edges."""
    staying = {end for edge in request.get("filter", {}).get("keep_edges", ()) for end in edge}
    return staying | {request["trace"]["node"]} if "trace" in request else staying


def rare_activities(ranked: list[str], counts: Counter[str], asked: FilterRequest) -> set[str]:
    kept = ranked[: max(_top_share(len(counts), asked.get("activities", 100)), 1)]
    return set(counts).difference(name for name in kept if counts[name] >= asked.get("min_frequency", 0))


def filtered_graph(graph: Graph, traits: Traits, asked: FilterRequest, results: View) -> Graph:
    """Filters a graph by its nodes and edges alone. A summary of what is hidden is written to `results`."""
    for name in _NEED_VARIANTS if traits.counts_cases else _NEED_VARIANTS + _NEED_COUNTS:
        if name in asked:
            flatten = "Make the map of one type with `pmviz discover --object-type NAME`."
            hint = flatten if object_types(graph) else "Give the event log."
            raise PmvizError(f"{declared(FilterOptions)[name].flag} needs a process map with its variants", hint=hint)
    if "object_types" in asked:
        graph = _of_types(graph, asked["object_types"])
    if asked.get("reduce"):
        graph = _reduced(graph)
    if "paths" in asked or "min_frequency" in asked:
        edges = _frequent_by_type(graph, asked)
        flow, shown = (sum(edge.get("frequency", 1) for edge in part) for part in (graph["edges"], edges))
        share = round(1 - shown / flow, 6) if flow else 0
        results["hidden"] = {"cases": 0, "activities": 0, "paths": len(graph["edges"]) - len(edges), "share": share}
        graph = {"nodes": graph["nodes"], "edges": edges}
    return graph


def without_nodes(graph: Graph, ids: Container[str]) -> Graph:
    return {
        "nodes": [node for node in graph["nodes"] if node["id"] not in ids],
        "edges": [edge for edge in graph["edges"] if edge["source"] not in ids and edge["target"] not in ids],
    }


def _of_types(graph: Graph, wanted: list[str]) -> Graph:
    """The graph without the items of other object types, and without untyped nodes that touch no wanted type."""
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
    return without_nodes({"nodes": graph["nodes"], "edges": edges}, outside)


def _frequent_by_type(graph: Graph, asked: FilterRequest) -> list[Edge]:
    """Each type is thinned on its own, so that a rare one keeps its way from start to end."""
    starts, ends = ([n["id"] for n in graph["nodes"] if n.get("kind") == role] for role in ("start", "end"))
    by_type = by_key((edge.get("object_type"), edge) for edge in graph["edges"])
    parts = (frequent_paths({"nodes": graph["nodes"], "edges": part}, asked, starts, ends) for part in by_type.values())
    kept = {id(edge) for part in parts for edge in part}
    return [edge for edge in graph["edges"] if id(edge) in kept]


def _top_share(count: int, percent: float) -> int:
    return math.ceil(count * percent / 100 - 1e-9)


def frequent_paths(graph: Graph, request: FilterRequest, starts: Collection[str], ends: Collection[str]) -> list[Edge]:
    """Hides the rare edges of a map, and keeps each node on a path from start to end."""
    edges = graph["edges"]
    weights = edge_weights(edges)
    ranked = sorted(range(len(edges)), key=lambda i: -weights[i])
    ranked = ranked[: _top_share(len(edges), request.get("paths", 100))]
    kept = {i for i in ranked if edges[i].get("frequency", 1) >= request.get("min_frequency", 0)}
    if staying := request.get("keep_edges"):
        kept.update(i for i, edge in enumerate(edges) if [edge["source"], edge["target"]] in staying)
    _connect(edges, weights, kept, starts, forward=True)
    _connect(edges, weights, kept, ends, forward=False)
    return [edge for i, edge in enumerate(edges) if i in kept]


def _connect(edges: list[Edge], weights: list[float], kept: set[int], roots: Collection[str], *, forward: bool) -> None:
    """Adds edges to `kept` until the roots reach every node, each time the most frequent edge that leads on."""
    onward: dict[str, list[tuple[bool, float, int, str]]] = {}
    for i, edge in enumerate(edges):
        near, far = (edge["source"], edge["target"]) if forward else (edge["target"], edge["source"])
        onward.setdefault(near, []).append((i not in kept, -weights[i], i, far))
    reached = set(roots)
    queue = [step for root in roots for step in onward.get(root, ())]
    heapify(queue)
    while queue:
        _, _, i, node = heappop(queue)
        if node not in reached:
            reached.add(node)
            kept.add(i)
            for step in onward.get(node, ()):
                heappush(queue, step)


def _reduced(graph: Graph) -> Graph:
    """The transitive reduction: the graph without the dependencies that a longer path implies."""
    document = Document({"nodes": graph["nodes"], "edges": graph["edges"]})
    count, ends = len(document.nodes), edge_ends(document)
    if cycle := find_cycle(count, ends):
        raise PmvizError(f"--reduce needs a graph without cycles, and this has {cycle_text(document, cycle)}")
    following = successors(count, ends)
    # For each node, these are bit sets of the nodes that it reaches in one step or more, and in two or more.
    reached, implied = [0] * count, [0] * count
    for node in reversed(topological_order(count, ends)):
        for head in following[node]:
            implied[node] |= reached[head]
            reached[node] |= reached[head] | 1 << head
    edges = [edge for edge, (a, b) in zip(graph["edges"], ends, strict=True) if not implied[a] >> b & 1]
    return {"nodes": graph["nodes"], "edges": edges}


def ranked_variants(variants: Sequence[Variant]) -> list[int]:
    """The indexes of the variants, in the order in which a filter keeps them."""
    if not all("sides" in variant for variant in variants):
        return list(range(len(variants)))
    return _by_weight(_larger_shares([[side["count"] for side in variant["sides"]] for variant in variants]))


def ranked_activities(variants: Sequence[Variant], counts: Counter[str]) -> list[str]:
    """The activities in the order in which a filter keeps them. `counts` has how often each occurs."""
    if not all("sides" in variant for variant in variants):
        return [activity for activity, _ in counts.most_common()]
    by_side = {activity: [0, 0] for activity in counts}
    for variant in variants:
        for activity in variant["activities"]:
            for side, part in enumerate(variant["sides"]):
                by_side[activity][side] += part["count"]
    names = list(by_side)
    return [names[i] for i in _by_weight(_larger_shares(list(by_side.values())))]


def edge_weights(edges: Sequence[Edge]) -> list[float]:
    if not all("sides" in edge for edge in edges):
        return [edge.get("frequency", 1) for edge in edges]
    return _larger_shares([[side["frequency"] for side in edge["sides"]] for edge in edges])


def _larger_shares(counts: Sequence[Sequence[float]]) -> list[float]:
    totals = [sum(side) or 1 for side in zip(*counts, strict=True)]
    return [max(count / total for count, total in zip(pair, totals, strict=True)) for pair in counts]


def _by_weight(weights: list[float]) -> list[int]:
    return sorted(range(len(weights)), key=lambda i: -weights[i])
