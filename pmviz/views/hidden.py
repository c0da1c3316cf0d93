"""Takes nodes out of view and puts them back. They wait under `view.hidden`, each with its place in the whole."""

from collections.abc import Iterable
from typing import TypeVar

from pmviz.document.checks import check_references
from pmviz.document.model import Document, Edge, Hidden

_Item = TypeVar("_Item")


def hide_nodes(document: Document, ids: set[str]) -> Document:
    """The whole graph `document` without these nodes and their edges."""

    def is_hidden(edge: Edge) -> bool:
        return edge["source"] in ids or edge["target"] in ids

    hidden: Hidden = {
        "nodes": [{"index": i, "node": node} for i, node in enumerate(document.nodes) if node["id"] in ids],
        "edges": [{"index": i, "edge": edge} for i, edge in enumerate(document.edges) if is_hidden(edge)],
    }
    fields = document.fields.copy()
    fields["nodes"] = [node for node in document.nodes if node["id"] not in ids]
    fields["edges"] = [edge for edge in document.edges if not is_hidden(edge)]
    fields["view"] = {**fields.get("view", {}), "hidden": hidden}
    return Document(fields)


def whole(document: Document) -> Document:
    """The graph with everything that was hidden back in its place."""
    view = document.fields.get("view", {}).copy()
    hidden = view.pop("hidden", None)
    if hidden is None:
        return document
    fields = document.fields.copy()
    fields["view"] = view
    fields["nodes"] = _merged(document.nodes, ((item["index"], item["node"]) for item in hidden["nodes"]))
    ids = {node["id"] for node in fields["nodes"]}
    # Another program may have removed a node in the meantime, and could not see its hidden edges.
    edges = (item for item in hidden["edges"] if {item["edge"]["source"], item["edge"]["target"]} <= ids)
    fields["edges"] = _merged(document.edges, ((item["index"], item["edge"]) for item in edges))
    result = Document(fields)
    check_references(result)
    return result


def _merged(shown: list[_Item], hidden: Iterable[tuple[int, _Item]]) -> list[_Item]:
    items = shown.copy()
    for index, item in hidden:
        items.insert(index, item)
    return items
