"""A graph in which one node stands for each folded group, and the edges that have become parallel are one."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

from pmviz.document.conformance_types import Departures, NodeDeviations, deviations_at
from pmviz.document.graphs import by_key
from pmviz.document.groups import group_title
from pmviz.document.kinds import Traits
from pmviz.document.model import Edge, Graph, Node, Variant, edge_type, object_types
from pmviz.document.sides import SIDES, side_variants
from pmviz.text.figures import count_text
from pmviz.views.folds import Folds
from pmviz.views.pooling import in_order, pooled_times

_MOST_LABELS = 3  # A merged edge lists at most this many labels of its parts.
# A merged edge does not inherit these fields even if its parts agree in them, since they have to be added or pooled.
_FIGURES = ("frequency", "cases", "waiting", "sides", "label")


def folded_graph(graph: Graph, folds: Folds, traits: Traits) -> Graph:
    """Folds a graph that has no variants. A figure that cannot be worked out from its edges is left out."""
    folded = _contracted(graph, folds, partial(_merged, is_net=traits.is_net))
    if traits.counts_cases and not object_types(graph) and any(node.get("kind") == "start" for node in graph["nodes"]):
        for node in (node for node in folded["nodes"] if "folded_group" in node):
            entering = [edge for edge in folded["edges"] if edge["target"] == node["id"]]
            if all("frequency" in edge for edge in entering):
                node["frequency"] = sum(edge["frequency"] for edge in entering)
    return folded


def folded_map(whole: Graph, folds: Folds, variants: Sequence[Variant]) -> Graph:
    """Folds a map's whole graph, to carry what the folded variants cannot tell.

    That is the user's own fields, and the extremes and medians of times. The view counts everything else anew.
    """
    is_comparison = all("sides" in variant for variant in variants)
    pools = [_has_only_sums(side_variants(variants, side)) for side in SIDES] if is_comparison else []
    pools_both = _has_only_sums(variants)

    def merged(edges: list[Edge]) -> Edge:
        edge = _agreed(edges) | _together(edges, with_times=pools_both)
        if pools and all("sides" in each for each in edges):
            edge["sides"] = [_together([e["sides"][side] for e in edges], with_times=pools[side]) for side in SIDES]
            for side in edge["sides"]:
                side["cases"] = 0  # The view counts them.
        return cast(Edge, edge)

    return _contracted(whole, folds, merged)


def _has_only_sums(variants: Sequence[Variant]) -> bool:
    """Whether the variants have their summed waits, but not those of each case."""
    return all("waits" in variant for variant in variants) and not all("case_waits" in variant for variant in variants)


def _contracted(graph: Graph, folds: Folds, merged: Callable[[list[Edge]], Edge]) -> Graph:
    """A folded node takes the place of its first member, and a merged edge that of its first part."""
    by_id = {node["id"]: node for node in graph["nodes"]}
    members = by_key((folds.shown_as(node["id"]), node) for node in graph["nodes"])
    nodes = {id: _stand_in(hidden, folds) if id not in by_id else hidden[0].copy() for id, hidden in members.items()}
    for node in (node for node in nodes.values() if "group" in node):
        if (frame := folds.frame_of(node["group"])) is None:
            del node["group"]
        else:
            node["group"] = frame

    parallel: dict[object, list[Edge]] = {}
    for i, edge in enumerate(graph["edges"]):
        source, target = folds.shown_as(edge["source"]), folds.shown_as(edge["target"])
        if source in by_id and target in by_id:
            parallel[i] = [edge]
        elif source != target:
            moved = edge | {"source": source, "target": target}
            object_type = edge_type(edge, by_id[edge["source"]], by_id[edge["target"]])
            if object_type is not None and object_type != edge_type(moved, nodes[source], nodes[target]):
                moved["object_type"] = object_type
            parallel.setdefault((source, target, object_type), []).append(moved)
    return {
        "nodes": list(nodes.values()),
        "edges": [merged(same) if same[1:] else same[0] for same in parallel.values()],
    }


def _stand_in(members: list[Node], folds: Folds) -> Node:
    """The node that stands for the members of a folded group."""
    group = folds.groups[folds.hidden_in[members[0]["id"]]]
    node: Node = {"id": folds.ids[group["id"]], "label": group_title(group).strip() or group["id"]}
    kinds = {member.get("kind") for member in members}
    if kinds & {"place", "silent", "transition"}:
        node["kind"] = "transition"
    elif len(kinds) == 1 and "kind" in members[0]:
        node["kind"] = members[0]["kind"]
    if any(member.get("initial") for member in members):
        node["initial"] = True
    if any(member.get("final") for member in members):
        node["final"] = True
    _add_deviations(node, list(map(deviations_at, members)))
    node["group"] = group["id"]
    node["folded_group"] = {"group": group["id"], "members": [member["id"] for member in members]}
    return node


def _add_deviations(node: Node, members: list[NodeDeviations]) -> None:
    """A case may deviate at several members, so the `cases` of the sum are only the fewest that there can be."""

    def summed(parts: Sequence[Departures]) -> Departures:
        total: Departures = {"cases": max(part["cases"] for part in parts), "count": sum(p["count"] for p in parts)}
        return total | {"rare": True} if all(part.get("rare") for part in parts) else total

    if skipped := [member["skipped"] for member in members if "skipped" in member]:
        node["skipped"] = summed(skipped)
    extra = (steps for member in members for steps in member.get("extra", ()))
    for parts in by_key(((steps["activity"], steps.get("before")), steps) for steps in extra).values():
        total = summed(parts)
        node.setdefault("extra", []).append(parts[0] | {"cases": total["cases"], "count": total["count"]})
        node["extra"][-1]["rare"] = total.get("rare", False)
    if rare := [steps for steps in node.get("extra", ()) if steps.get("rare")]:
        node["rare_extra"] = {"cases": summed(rare)["cases"], "count": summed(rare)["count"]}


def _merged(edges: list[Edge], *, is_net: bool) -> Edge:
    edge = _agreed(edges)
    if all("frequency" in each for each in edges):
        edge["frequency"] = sum(each["frequency"] for each in edges)
    if "mean" in (waiting := pooled_times([each.get("waiting", {}) for each in edges])):
        edge["waiting"] = in_order(waiting)
    # The arcs of a net need not fire together, so their weights do not add up.
    if not is_net and any("weight" in each for each in edges):
        edge["weight"] = sum(each.get("weight", 1) for each in edges)
    if any(each.get("variable") for each in edges):
        edge["variable"] = True
    if "frequency" in edge and all(each.get("label") == count_text(each["frequency"]) for each in edges):
        edge["label"] = count_text(edge["frequency"])
    elif labels := list(dict.fromkeys(each["label"] for each in edges if each.get("label"))):
        edge["label"] = "\n".join(labels if len(labels) <= _MOST_LABELS else [*labels[: _MOST_LABELS - 1], "…"])
    return cast(Edge, edge)


def _agreed(edges: list[Edge]) -> dict[str, Any]:
    """The fields that have the same value on all of the edges."""
    first, *others = cast(list[dict[str, Any]], edges)
    agreed = {name: value for name, value in first.items() if all(other.get(name) == value for other in others)}
    return {name: value for name, value in agreed.items() if name not in _FIGURES}


def _together(parts: Sequence[Any], *, with_times: bool) -> dict[str, Any]:
    """The summed frequency of some edges, or of one side of each, and their pooled waiting times."""
    parts = [part for part in parts if part.get("frequency")]
    counts = [part["frequency"] for part in parts]
    waiting = pooled_times([part.get("waiting", {}) for part in parts], counts) if with_times else {}
    return {"frequency": sum(counts)} | ({"waiting": in_order(waiting)} if "mean" in waiting else {})
