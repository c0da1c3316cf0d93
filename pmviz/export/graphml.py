"""GraphML, with each plain field of a node or an edge as a typed attribute."""

from collections.abc import Mapping
from typing import Any, cast
from xml.etree.ElementTree import Element

from pmviz.document.edge_steps import kinds_of_step
from pmviz.document.groups import ROOT, Nesting, group_title
from pmviz.document.model import Document, Edge
from pmviz.document.sides import SIDE_WORDS
from pmviz.export.ids import respelled_ids, unused_id
from pmviz.export.xml_file import child, xml_file
from pmviz.geometry.shapes import coordinates
from pmviz.text.names import printable

_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_Values = dict[str, bool | int | float | str]


def write(document: Document) -> str:
    ids = respelled_ids(document, printable)
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph = Element("graph", edgedefault="directed")
    whole = [
        (graph, _values({"name": document.name or None, "kind": document.kind, "sides": document.fields.get("sides")}))
    ]
    _add_data(root, "graph", whole)
    _add_nodes(root, graph, document, ids)
    edges = []
    for edge in document.edges:
        route = edge["route"]
        line: _Values = {"route_type": route["type"], "route": coordinates((x, y) for x, y in route["points"])}
        element = child(graph, "edge", source=ids[edge["source"]], target=ids[edge["target"]])
        edges.append((element, _values(edge) | line))
    _add_data(root, "edge", edges)
    root.append(graph)
    return xml_file(root)


def _add_nodes(root: Element, graph: Element, document: Document, ids: dict[str, str]) -> None:
    """A group is a node that holds a graph, where its first member would stand."""
    nesting, taken = Nesting(document), set(ids.values())
    graphs, items, holders = {ROOT: graph}, [], []
    # A BPMN frame is a node and a group. Here one element is both.
    numbers = {group["id"]: number for number, group in enumerate(nesting.groups) if number != ROOT}
    frames = {node["id"]: node for node in document.nodes if node.get("kind") == "frame" and node["id"] in numbers}
    for node, own in zip(document.nodes, nesting.of_node, strict=True):
        home = numbers[node["id"]] if node["id"] in frames else own
        for number in reversed([number for number in nesting.around(home) if number not in graphs]):
            group = nesting.groups[number]
            id = ids[group["id"]] if group["id"] in frames else unused_id(printable(group["id"]), taken)
            # Without yEd's mark, networkx does not look inside.
            holder = child(graphs[nesting.parent[number]], "node", **{"id": id, "yfiles.foldertype": "group"})
            graphs[number] = Element("graph", id=unused_id(id + ":", taken), edgedefault="directed")
            items.append(
                (holder, _values({**group, "label": group_title(group)}) | _values(frames.get(group["id"], {})))
            )
            holders.append((holder, graphs[number]))
        if node["id"] not in frames:
            items.append((child(graphs[home], "node", id=ids[node["id"]]), _values(node)))
    _add_data(root, "node", items)
    for holder, inner in holders:
        holder.append(inner)  # The schema wants the inner graph after the data.


def _values(item: Mapping[str, Any]) -> _Values:
    """The item's plain values, with its times, its `bpmn` field, its kinds of step and its sides among them."""
    # `attributes` holds what the GraphML reader had no field for.
    imported = item.get("attributes")
    values = (imported if isinstance(imported, dict) else {}) | dict(item)
    for times in ("service", "waiting"):
        values |= {f"{times}_{name}": seconds for name, seconds in item.get(times, {}).items()}
    for name, value in item["bpmn"].items() if isinstance(item.get("bpmn"), dict) else ():
        values[f"bpmn_{name}"] = " ".join(map(str, value)) if isinstance(value, list) else value
    for word, steps in kinds_of_step(cast(Edge, item)) if "source" in item else ():
        values |= {f"{word}_{name}": value for name, value in _values(steps).items()}
    sides = item.get("sides")
    for word, side in zip(SIDE_WORDS, sides if isinstance(sides, list) else (), strict=False):
        values |= {f"{word}_{name}": value for name, value in _values(side).items()}
    return {
        name: value
        for name, value in values.items()
        if type(value) in _TYPES and name not in ("id", "source", "target")
    }


def _add_data(root: Element, scope: str, items: list[tuple[Element, _Values]]) -> None:
    """Declares a key for each name, with a type that holds all of its values, and adds the values to the elements."""
    types: dict[str, set[str]] = {}
    for _, values in items:
        for name, value in values.items():
            types.setdefault(name, set()).add(_TYPES[type(value)])
    keys = {name: f"{scope}{i}" for i, name in enumerate(types)}
    for name, found in types.items():
        common = min(found) if len(found) == 1 else "double" if found == {"long", "double"} else "string"
        child(root, "key", **{"id": keys[name], "for": scope, "attr.name": name, "attr.type": common})
    for element, values in items:
        for name, value in values.items():
            child(element, "data", str(value).lower() if isinstance(value, bool) else str(value), key=keys[name])
