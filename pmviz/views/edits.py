"""Carries what another program changed in a view over to the whole graph, so that the next view still has it."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any, cast

from pmviz.document.edge_steps import STEP_KINDS
from pmviz.document.model import Graph
from pmviz.document.sides import is_shares_label

_Items = dict[Hashable, dict[str, Any]]


def with_edits(whole: Graph, computed: Graph, found: Graph) -> Graph:
    """The whole graph with the changes between `computed`, the view as pmviz wrote it, and `found`, as it came back."""
    nodes = _merged(*(_keyed(graph["nodes"], ("id",)) for graph in (whole, computed, found)))
    edges = _merged(
        *(_keyed(graph["edges"], ("source", "target", "object_type")) for graph in (whole, computed, found))
    )
    ids = {node["id"] for node in nodes}
    graph = {"nodes": nodes, "edges": [e for e in edges if e["source"] in ids and e["target"] in ids]}
    if "groups" in whole or "groups" in found:
        groups = _merged(*(_keyed(each.get("groups", ()), ("id",)) for each in (whole, computed, found)))
        known = {group["id"] for group in groups}
        graph["nodes"] = _referring_to(known, nodes, "group")
        if groups:
            graph["groups"] = _referring_to(known, groups, "parent")
    return cast(Graph, graph)


def _referring_to(groups: set[str], items: list[dict[str, Any]], field: str) -> list[dict[str, Any]]:
    """The items without their references to deleted groups, which a node that is out of view may still have."""
    return [{name: v for name, v in item.items() if name != field or str(v) in groups} for item in items]


def _keyed(items: Iterable[Any], names: tuple[str, ...]) -> _Items:
    """The items by the values of these fields. Items that agree in them, as parallel edges do, are numbered."""
    seen: Counter[Hashable] = Counter()
    keyed: _Items = {}
    for item in items:
        key = tuple(item.get(name) for name in names)
        seen[key] += 1
        keyed[key, seen[key]] = item
    return keyed


def _merged(whole: _Items, computed: _Items, found: _Items) -> list[dict[str, Any]]:
    """A three-way merge: what was added, changed or removed between `computed` and `found` is so in `whole` too."""
    merged = {key: item for key, item in whole.items() if key in found or key not in computed}
    for key, item in found.items():
        if key not in computed:
            # Only a view makes a bypass or a folded node. An older release may have made some that this one does not.
            if not item.get("bypass") and "folded_group" not in item:
                merged[key] = item
        elif key in whole and (item := _without_measured(item, computed[key])) != computed[key]:
            kept = {name: value for name, value in whole[key].items() if name in item or name not in computed[key]}
            merged[key] = kept | {name: v for name, v in item.items() if (name, v) not in computed[key].items()}
    return list(merged.values())


def _without_measured(item: dict[str, Any], computed: dict[str, Any]) -> dict[str, Any]:
    """The item without the differences that are not edits, since they hold only for its view.

    A command that had the log has added the times that the document cannot give. An older release has labelled a
    comparison with other shares, and has not told the kinds of step apart.
    """
    own: list[str] = [*STEP_KINDS]
    for name in ("waiting", "service"):
        if name in item and "cases" in computed and computed.get(name, {}).items() < item[name].items():
            own.append(name)
    if "sides" in computed and is_shares_label(item.get("label", "")):
        own.append("label")
    others = {name: value for name, value in item.items() if name not in own}
    return others | {name: computed[name] for name in own if name in computed}
