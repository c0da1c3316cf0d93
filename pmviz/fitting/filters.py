"""Builds the ladders of filters that a document has.

A real view of a large log takes as long as a layout. So the rungs hold rough views, which have the real view's nodes
and edges in the same order, but not the times that would have to be summed anew.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import cast

from pmviz.discovery.process_map import Pair, terminal_ids
from pmviz.discovery.variants import counted, weighted_counts
from pmviz.document.model import Document, Edge, FilterRequest, Graph, HiddenFlow, SideFigures, Variant, View, traits_of
from pmviz.document.sides import SIDES, is_comparison
from pmviz.document.stages import drop_layout
from pmviz.fitting.ladders import FlowTotals, Ladder, percent_for
from pmviz.text.figures import count_text
from pmviz.views.apply import apply_view, request_of
from pmviz.views.filtering import (
    GRAPH_FILTERS,
    filtered_graph,
    floating_in,
    frequent_paths,
    kept_variants,
    ranked_activities,
    staying_activities,
)
from pmviz.views.folded_variants import variants_in_view
from pmviz.views.set_aside import usual_neighbours

# These figures stand in for what a filter will hide, so that a search leaves room for a caption of the usual length.
_USUALLY_HIDDEN: HiddenFlow = {"cases": 0, "activities": 10, "paths": 100, "share": 0.125}


def with_filter(document: Document, more: FilterRequest) -> Document:
    """Gives the real view with these settings added to its filter."""
    return apply_view(document, _request_with(document, more)) if more else document


def sample_view(document: Document, more: FilterRequest) -> Document:
    """Gives a view whose legend and boxes beside the graph are about those of the views with these settings."""
    sample, request = drop_layout(document), _request_with(document, more)
    view = sample.fields["view"] = View(hidden=_USUALLY_HIDDEN) | sample.fields.get("view", {}) | request
    if more.get("simplify"):
        variants = counted(variants_in_view(document))
        floating = floating_in(variants, request)
        aside = [
            node | {"usually_between": usual_neighbours(node["id"], variants, floating)}
            for node in sample.nodes
            if node["id"] in floating
        ]
        view["extracted"] = {"nodes": [*view.get("extracted", {"nodes": []})["nodes"], *aside], "edges": []}
    return sample


def _request_with(document: Document, more: FilterRequest) -> View:
    request = request_of(document)
    return request | {"filter": request.get("filter", {}) | more} if more else request


def ladders_of(document: Document, more: FilterRequest | None = None, most_nodes: float = math.inf) -> list[Ladder]:
    """Gives the ladders from the one with the fewest nodes to the one with all.

    The user's own filter stays in each, and so do the settings in `more`, which their rungs do not repeat. Only
    the first may have more nodes than `most_nodes`, if activities can be hidden.
    """
    request, traits = _request_with(document, more or {}), traits_of(document)
    asked = request.get("filter", {})
    graph: Graph = {"nodes": document.nodes, "edges": document.edges}
    flow = FlowTotals(document.edges)
    if not traits.counts_cases or not document.edges:
        return [Ladder({}, len(document.nodes), [1], lambda: graph, lambda graph, _: graph, flow, chooses_paths=False)]
    if "variants" in document.fields and asked.keys().isdisjoint(GRAPH_FILTERS):
        return _VariantLadders(document, request).ladders(most_nodes)
    return _type_ladders(document, request)


def _type_ladders(document: Document, request: View) -> list[Ladder]:
    """Gives the ladders of a map without variants. It keeps its activities, but its rarest object types can go."""
    asked, traits = request.get("filter", {}), traits_of(document)
    # The ladders work on the graph alone, so what needs the variants of its types is done first.
    early = ("simplify", "activities")
    first = cast(FilterRequest, {name: value for name, value in asked.items() if name in (*early, "object_types")})
    unfiltered = drop_layout(apply_view(document, request | {"filter": first}) if asked != first else document)
    asked = cast(FilterRequest, {name: value for name, value in asked.items() if name not in early})
    graph: Graph = {"nodes": unfiltered.nodes, "edges": unfiltered.edges}
    flow = FlowTotals(unfiltered.edges)
    by_type: Counter[str] = Counter()
    for edge in document.edges:
        if "object_type" in edge:
            by_type[edge["object_type"]] += round(edge.get("frequency", 1))
    ranked = [] if "object_types" in asked else [name for name, _ in by_type.most_common()]
    ladders = []
    for types in [*(sorted(ranked[:count]) for count in range(1, len(ranked))), []]:
        own: FilterRequest = {"object_types": types} if types else {}
        rough_view = filtered_graph(graph, traits, asked | own, {})

        def thinned(_: Graph, paths: FilterRequest, own: FilterRequest = own) -> Graph:
            return filtered_graph(graph, traits, asked | own | paths, {})

        most, free = flow.shares(rough_view["edges"]), "paths" not in asked
        ladders.append(Ladder(own, len(rough_view["nodes"]), most, rough_view.copy, thinned, flow, chooses_paths=free))
    return ladders


class _VariantLadders:
    """The ladders of a map that has its variants: one for each number of activities."""

    def __init__(self, document: Document, request: View) -> None:
        self._document, self._request, self._asked = document, request, request.get("filter", {})
        self._variants = counted(variants_in_view(document))
        self._terminals = terminal_ids(self._variants)
        whole = document.fields.get("view", {}).get("whole", Graph(nodes=document.nodes, edges=document.edges))
        whole_map = drop_layout(Document({"nodes": whole["nodes"], "edges": whole["edges"]}))
        self._nodes = {node["id"]: node for node in [*whole_map.nodes, *drop_layout(document).nodes]}
        self._edges = {(edge["source"], edge["target"]): edge for edge in whole_map.edges}
        self._kept = kept_variants(self._variants, request)

    def ladders(self, most_nodes: float) -> list[Ladder]:
        ranked = ranked_activities(self._kept, self._kept.events)
        in_view = {node["id"] for node in self._document.nodes} - floating_in(self._variants, self._request)
        always = {*self._terminals, *staying_activities(self._request)}
        every_path = self._rough_view({}, in_view)["edges"] if self._request else drop_layout(self._document).edges
        flow = FlowTotals(every_path)
        # A count whose last activity is out of view already gives the same graph as the count below it.
        sizes = [size for size, name in enumerate(ranked, 1) if name in in_view - always][:-1]
        ladders: list[Ladder] = []
        for size in [*(() if "activities" in self._asked else sizes), 0]:
            kept = in_view.intersection([*always, *ranked[:size]]) if size else in_view
            if ladders and len(kept) > most_nodes:
                break
            own: FilterRequest = {"activities": percent_for(size, len(ranked))} if size else {}
            most = flow.shares([edge for edge in every_path if edge["source"] in kept and edge["target"] in kept])
            rough_view = partial(self._rough_view, own, kept)
            ladders.append(
                Ladder(own, len(kept), most, rough_view, self._thinned, flow, chooses_paths="paths" not in self._asked)
            )
        return ladders

    def _thinned(self, graph: Graph, paths: FilterRequest) -> Graph:
        starts, ends = [self._terminals[0]], [self._terminals[1]]
        if trace := self._request.get("trace"):
            starts, ends = ([], [trace["node"]]) if trace["direction"] == "back" else ([trace["node"]], [])
        return {"nodes": graph["nodes"], "edges": frequent_paths(graph, self._asked | paths, starts, ends)}

    def _rough_view(self, own: FilterRequest, kept: set[str]) -> Graph:
        if "trace" in self._request:
            # A trace's stretches overlap, and only the real view counts them right.
            every_path = self._asked | own | {"paths": 100}
            view = drop_layout(apply_view(self._document, self._request | {"filter": every_path}))
            return {"nodes": view.nodes, "edges": view.edges}
        if not self._request and not own:
            view = drop_layout(self._document)
            return {"nodes": view.nodes, "edges": view.edges}
        start, end = self._terminals
        paths = [[start, *filter(kept.__contains__, variant["activities"]), end] for variant in self._kept]
        steps = [list(pairwise(path)) for path in paths]
        counts = weighted_counts(steps, [variant["count"] for variant in self._kept])
        edges = [self._edge(pair, count) for pair, count in counts.items()]
        if is_comparison(self._document):
            self._add_sides(edges, steps, self._kept)
        visited = dict.fromkeys(target for _, target in counts if target != end)
        return {"nodes": [self._nodes[id] for id in (start, *visited, end) if id in self._nodes], "edges": edges}

    def _edge(self, pair: Pair, count: int) -> Edge:
        known = self._edges.get(pair, Edge(source=pair[0], target=pair[1], label=""))
        own_label = known.get("label") not in ("", count_text(known.get("frequency", 0)))
        return known | {"frequency": count} | ({} if own_label else {"label": count_text(count)})

    def _add_sides(self, edges: list[Edge], steps: list[list[Pair]], variants: Sequence[Variant]) -> None:
        counts = [weighted_counts(steps, [variant["sides"][side]["count"] for variant in variants]) for side in SIDES]
        totals = [sum(variant["sides"][side]["count"] for variant in variants) for side in SIDES]
        for edge in edges:
            old = edge.get("sides", [SideFigures(frequency=0, cases=0)] * 2)
            edge["sides"] = []
            for side in SIDES:
                count = counts[side][edge["source"], edge["target"]]
                cases = old[side]["cases"] if count == old[side]["frequency"] else count
                edge["sides"].append(old[side] | {"frequency": count, "cases": min(cases, totals[side])})
