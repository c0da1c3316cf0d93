"""The view of a comparison. The filter chooses once for both sides, and each side's figures come from its variants."""

from collections.abc import Iterator, Sequence
from typing import Any, cast

from pmviz.discovery.process_map import terminal_ids
from pmviz.discovery.variants import counted
from pmviz.document.edge_steps import STEP_KINDS, direct_only
from pmviz.document.model import Edge, Graph, HiddenOfSide, Node, SideFigures, StepFigures, Variant, View
from pmviz.document.sides import SIDES, Key, case_shares, key_of, share_text, shares_label, side_variants
from pmviz.errors import quoted
from pmviz.messages import warn
from pmviz.views.filtering import filter_choice, kept_variants
from pmviz.views.of_map import map_view

Figures = dict[Key, SideFigures]
"""One side's figures. The key of one kind of an edge's steps is that of the edge, followed by the kind."""

_COMMON_SHARE = 0.05  # Hiding a step that this share of a side's cases take is worth a warning.


def items_of(graph: Graph) -> list[Node | Edge]:
    return [*graph["nodes"], *graph["edges"]]


def side_figures(item: Node | Edge | StepFigures) -> SideFigures:
    return cast(SideFigures, {name: item.get(name) for name in SideFigures.__annotations__ if name in item})


def both_sides(key: Key, figures: Sequence[Figures]) -> list[SideFigures]:
    return [side.get(key, {"frequency": 0, "cases": 0}) for side in figures]


def comparison_view(whole: Graph, variants: Sequence[Variant], request: View) -> tuple[Graph, View]:
    """The graph in view, and the results that the view records beside it."""
    variants = counted(variants)
    kept, hidden, left_out = filter_choice(variants, request)
    totals = [every if in_view else 0 for every, in_view in zip(_cases(variants), _cases(kept), strict=True)]

    # To a side's figures it makes no difference whether an activity is hidden or extracted.
    shape: View = {"extract": sorted(left_out)}
    if "trace" in request:
        shape["trace"] = request["trace"]
    figures = _figures(whole, variants, kept, shape)
    graph, results = map_view(_with_sides(whole, figures), variants, request)
    own_labels = _own_labels(whole, _cases(variants))
    _write(graph, figures, totals, own_labels)
    if "extracted" in results:
        _write(results["extracted"], _figures(whole, variants, kept, {"extract": sorted(hidden)}), totals, own_labels)
    if "hidden" in results:
        results["hidden"]["sides"] = [_hidden_of(side, variants, kept, hidden, figures[side], graph) for side in SIDES]
        results["hidden"]["cases"] = sum(side["cases"] for side in results["hidden"]["sides"])
    return graph, results


def warn_of_unfair_filter(whole: Graph, variants: Sequence[Variant], shown: Graph, request: View) -> None:
    """Warns if a filter hides much of one side. --min-frequency can, since it counts both sides together."""
    if 0 in _cases(kept_variants(variants, request)):
        warn("the filter hides every case of one side, so there is nothing to compare; keep more variants")
    least, totals = request.get("filter", {}).get("min_frequency", 0), _cases(variants)
    in_view = set(map(key_of, items_of(shown)))
    common = [
        (max(share or 0 for share in case_shares(item, totals)), key_of(item))
        for item in items_of(whole)
        if item.get("frequency", least) < least and key_of(item) not in in_view
    ]
    share, key = max(common, default=(0, ()))
    if share >= _COMMON_SHARE:
        name = " → ".join(map(quoted, key))
        warn(
            f"--min-frequency counts both sides together, and hides {name}, which {share_text(share)} of one side's "
            "cases have; --paths and --activities go by each side's shares"
        )


def _cases(variants: Sequence[Variant]) -> list[int]:
    return [sum(variant["sides"][side]["count"] for variant in variants) for side in SIDES]


def _figures(whole: Graph, variants: Sequence[Variant], kept: Sequence[Variant], shape: View) -> list[Figures]:
    """For each side, the figures of its nodes and edges in a view of this shape."""
    found = []
    for side in SIDES:
        own = side_variants(kept, side)
        if terminal_ids(own) != terminal_ids(variants):
            # An activity of the other side has taken the usual id of the start or the end. Empty variants make
            # this side choose the same ids.
            own += ({"activities": variant["activities"], "count": 0} for variant in variants)
        graph, _ = map_view(_one_side(whole, side), own, shape)
        found.append({key_of(item): side_figures(item) for item in items_of(graph) if item["frequency"]})
        for edge in (edge for edge in graph["edges"] if edge["frequency"]):
            found[-1][*key_of(edge), "direct_steps"] = side_figures(direct_only(edge))
            if "indirect_steps" in edge:
                found[-1][*key_of(edge), "indirect_steps"] = side_figures(edge["indirect_steps"])
    return found


def _one_side(whole: Graph, side: int) -> Graph:
    def own(items: Sequence[Any], *names: str) -> Iterator[Any]:
        return ({name: item[name] for name in names} | item["sides"][side] for item in items if "sides" in item)

    return {"nodes": list(own(whole["nodes"], "id")), "edges": list(own(whole["edges"], "source", "target"))}


def _with_sides(whole: Graph, figures: list[Figures]) -> Graph:
    """The graph with the view's edges and their `sides`, which `map_view` carries over and --paths ranks by."""
    edges = {key_of(edge): edge for edge in whole["edges"]}
    for key in (key for side in figures for key in side if len(key) == 2):
        edges[key] = edges.get(key, Edge(source=key[0], target=key[1])) | {"sides": both_sides(key, figures)}
    return {"nodes": whole["nodes"], "edges": list(edges.values())}


def _own_labels(whole: Graph, totals: list[int]) -> set[Key]:
    """The edges whose label another program has written."""
    return {key_of(edge) for edge in whole["edges"] if edge.get("label") not in (None, shares_label(edge, totals))}


def _write(graph: Graph, figures: list[Figures], totals: list[int], own_labels: set[Key]) -> None:
    for item in items_of(graph):
        item["sides"] = both_sides(key_of(item), figures)
    for edge in graph["edges"]:
        for kind in (kind for kind in STEP_KINDS if kind in edge):
            edge[kind]["sides"] = both_sides((*key_of(edge), kind), figures)
        if key_of(edge) not in own_labels:
            edge["label"] = shares_label(edge, totals)


def _hidden_of(
    side: int, variants: Sequence[Variant], kept: Sequence[Variant], hidden: set[str], figures: Figures, shown: Graph
) -> HiddenOfSide:
    def steps(some: Sequence[Variant], without: set[str]) -> int:
        return sum((1 + sum(a not in without for a in v["activities"])) * v["sides"][side]["count"] for v in some)

    on_paths = sum(each["frequency"] for key, each in figures.items() if len(key) == 2)
    on_hidden_paths = on_paths - sum(edge["sides"][side]["frequency"] for edge in shown["edges"])
    everything = steps(variants, set())
    return {
        "cases": _cases(variants)[side] - _cases(kept)[side],
        "share": round((everything - steps(kept, hidden) + on_hidden_paths) / (everything or 1), 6),
    }
