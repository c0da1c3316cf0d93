"""What a view leaves out, and why, so that a page's search can find it."""

from collections.abc import Callable, Iterator
from typing import Any

from pmviz.document.graphs import by_key
from pmviz.document.groups import enclosing, group_title
from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, Graph, Node, before_view, edge_type, groups_of, node_text, object_types
from pmviz.document.status import all_states
from pmviz.render.text.wording import one_line
from pmviz.views.folds import Folds

_SEARCHED = ("id", "kind", "object_type", "status", "description")
_WHERE = {
    ("filter",): "hidden by the filter",
    ("trace",): "outside the trace",
    ("trace", "filter"): "left out by the trace or the filter",
}


def out_of_view(document: Document, name_of: Callable[[Node], str]) -> list[dict[str, Any]]:
    """The nodes and groups that are neither drawn nor extracted.

    Each has the parts of the view that may be its `causes`, and says in words `where` it is. One in a folded group
    also has the groups to `unfold`, and the node that it is `shown_as` if that is in view.
    """
    whole, view = before_view(document), document.fields.get("view", {})
    if not whole["nodes"]:
        return []
    shown = {node["id"] for node in [*document.nodes, *view.get("extracted", {"nodes": []})["nodes"]]}
    folds, states = Folds(whole, view), all_states(document)
    named = {*view.get("extract", ()), view["trace"]["node"] if "trace" in view else None}
    folded = {group for group, id in folds.ids.items() if id in named}.union(view.get("fold", ()))
    others = tuple(part for part in ("trace", "filter") if part in view)

    def whereabouts(home: str | None) -> dict[str, Any]:
        around = [group for group in enclosing(folds.groups, home if folded else None) if group in folded]
        if holder := next((group for group in around if folds.ids[group] in shown), None):
            where = f"folded in {one_line(group_title(folds.groups[holder])) or holder}"
            return {"causes": ["fold"], "where": where, "unfold": around, "shown_as": folds.ids[holder]}
        causes = ["fold"] * bool(around) + list(others)
        return {"causes": causes, "where": _WHERE.get(others, "out of view"), "unfold": around}

    kept_types = object_types({"nodes": document.nodes, "edges": document.edges})
    types_at = by_key(_types_at_nodes(whole)) if "filter" in view else {}
    found = []
    for node in whole["nodes"]:
        if node["id"] not in shown and _is_worth_finding(node, kept_types):
            entry = {field: node.get(field) for field in _SEARCHED if field in node} | whereabouts(node.get("group"))
            if (types := types_at.get(node["id"])) and kept_types.isdisjoint(types):
                entry["object_types"] = sorted(set(types))
            found.append(entry | {"name": name_of(node), "state": states.get(node["id"])})
    # A BPMN pool is both a node and a group, and is listed once.
    told = {group["id"] for group in groups_of(document)}
    told.update(node["id"] for node in whole["nodes"] if node.get("kind") == "frame")
    for id, group in folds.groups.items():
        if id not in told and folds.ids[id] not in shown:
            name = one_line(group_title(group)) or id
            found.append({"id": id, "name": name, "is_group": True} | whereabouts(group.get("parent")))
    return found


def _is_worth_finding(node: Node, kept_types: set[str]) -> bool:
    """Places and other marks have no name to search for. A hidden object type is found by its start."""
    if node.get("kind") not in MARK_KINDS or node_text(node):
        return True
    is_start = node.get("kind") == "start" or node.get("initial", False)
    return is_start and "object_type" in node and node["object_type"] not in kept_types


def _types_at_nodes(graph: Graph) -> Iterator[tuple[str, str]]:
    nodes = {node["id"]: node for node in graph["nodes"]}
    for edge in graph["edges"]:
        if (name := edge_type(edge, nodes[edge["source"]], nodes[edge["target"]])) is not None:
            yield edge["source"], name
            yield edge["target"], name
