"""GraphML, with what yEd adds to it. Every edge counts as directed: old files do not say so, but mean it."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, cast
from xml.etree.ElementTree import Element

from pmviz.document.groups import group_title
from pmviz.document.model import Document, Edge, Group, Node
from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.models.options import GraphKind
from pmviz.formats.models.plain_graph import graph_document, joined_labels, markup_text
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_tags import WHERE, element_tree
from pmviz.messages import note, warn

_DRAWN = {"node": ("label", "description", "status"), "edge": ("label",), "graph": ()}
# These attributes stand in for a missing label. `labelE` is TinkerPop's.
_OTHER_LABEL = {"node": "name", "edge": "labelE"}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_TYPES: dict[str, Callable[[str], Any]] = {
    "boolean": lambda text: _BOOLEANS[text.strip().lower()],
    "int": int,
    "integer": int,
    "long": int,
    "float": float,
    "double": float,
}
# `Label` is yEd Live's.
_YED_LABELS = ("NodeLabel", "EdgeLabel", "Label")
_UML_COMPARTMENTS = ("AttributeLabel", "MethodLabel")
# yEd's other line ends, such as diamonds and crow's feet, do not tell a direction.
_YED_ARROWHEADS = ("standard", "delta", "white_delta", "plain", "short")


class _DataKey(NamedTuple):
    name: str
    type: str = "string"
    scope: str = "all"
    default: Element | None = None


_DataKeys = dict[str, _DataKey]


def read_graphml(source: Source, kind: GraphKind) -> Document:
    root = element_tree(source)
    graphs = root.findall("graph")
    if not graphs:
        raise PmvizError("the GraphML has no <graph>")
    if len(graphs) > 1:
        warn("the file has several graphs, and only the first was read")
    for graph in graphs[1:]:
        root.remove(graph)
    keys = {key.get("id", ""): _key(key) for key in root.iterfind("key")}
    parts = list(_parts(root))
    _check(parts)
    if count := sum(map(_points_back, parts)):
        note(f"turned round the edges that yEd draws backwards, so that they follow their arrows: {count:,}")
    edges = [_edge(part, keys) for part in parts if part.tag == "edge"]
    nodes, groups = _nodes_and_groups([part for part in parts if part.tag == "node"], edges, keys)
    return graph_document(nodes, edges, kind, str(_values(graphs[0], keys).get("name", "")), groups)


def _nodes_and_groups(parts: list[Element], edges: list[Edge], keys: _DataKeys) -> tuple[list[Node], list[Group]]:
    """A node that holds others is a group. Edges end at nodes, so those that end at a group get a join point in it."""
    homes = {inner: part.get("id", "") for part in parts for inner in part.iterfind("graph/node")}
    holders, ends = set(homes.values()), {end for edge in edges for end in (edge["source"], edge["target"])}
    nodes: list[Node] = []
    groups: list[Group] = []
    for part in parts:
        id, fields = part.get("id", ""), _fields(part, keys)
        if id not in holders:
            if part in homes:
                # In a group, an empty label marks a join point. Outside one, it was just not filled in.
                join_point = {"label": ""} if _values(part, keys).get("label") == "" else {}
                fields = join_point | fields | {"group": homes[part]}
            nodes.append(cast(Node, {"id": id} | fields))
            continue
        groups.append({"id": id})
        if "label" in fields or "yfiles.foldertype" in part.attrib:
            groups[-1]["label"] = fields.get("label", "")  # yEd's ids are only numbers
        if part in homes:
            groups[-1]["parent"] = homes[part]
        if id in ends:
            nodes.append({"id": id, "label": "", "group": id})
    if joined := [group_title(group) or group["id"] for group in groups if group["id"] in ends]:
        note(f"the edges that end at a group end at a dot within its frame: {listed(joined, 5)}")
    return nodes, groups


def _key(key: Element) -> _DataKey:
    name = key.get("attr.name") or key.get("yfiles.type") or key.get("id", "")
    return _DataKey(name, key.get("attr.type", "string"), key.get("for", "all"), key.find("default"))


def _parts(holder: Element) -> Iterator[Element]:
    """Yields the nodes and edges in file order, with those of nested graphs."""
    for child in holder:
        if child.tag in ("node", "edge", "hyperedge"):
            yield child
        if child.tag in ("graph", "node", "edge"):
            yield from _parts(child)


def _check(parts: list[Element]) -> None:
    ids = set()
    for node in (part for part in parts if part.tag == "node"):
        if node.get("id") is None or node.get("id") in ids:
            raise PmvizError("every node needs an id of its own", place=node.get(WHERE))
        ids.add(node.get("id"))
    for part in parts:
        if part.tag == "hyperedge":
            raise PmvizError(
                "pmviz cannot draw a hyperedge", place=part.get(WHERE), hint="Write it as a node with plain edges."
            )
        for end in ("source", "target") if part.tag == "edge" else ():
            if part.get(end) not in ids:
                cause = f"an edge names the node {quoted(part.get(end, ''))}, which is not there"
                raise PmvizError(cause, place=part.get(WHERE))


def _edge(edge: Element, keys: _DataKeys) -> Edge:
    source, target = edge.get("source"), edge.get("target")
    if _points_back(edge):
        source, target = target, source
    return cast(Edge, {"source": source, "target": target} | _fields(edge, keys))


def _fields(part: Element, keys: _DataKeys) -> dict[str, Any]:
    """Returns the fields that pmviz draws, with all other data under `attributes`."""
    values, drawn = _values(part, keys), _DRAWN[part.tag]
    fields: dict[str, Any] = {name: values[name] for name in drawn if values.get(name)}
    other = _OTHER_LABEL[part.tag]
    label = next((value for name, value in values.items() if name.lower() == other.lower()), "")
    if label and "label" not in fields:
        fields["label"] = str(label)
    rest = {name: value for name, value in values.items() if name not in drawn and _fits_json(value)}
    return fields | ({"attributes": rest} if rest else {})


def _fits_json(value: Any) -> bool:
    return not isinstance(value, float) or math.isfinite(value)


def _values(part: Element, keys: _DataKeys) -> dict[str, Any]:
    """Returns the data of a graph, node or edge by name. Its own values override the keys' defaults."""
    defaults: dict[str, Any] = {}
    for key in keys.values():
        if key.scope in (part.tag, "all") and key.default is not None and (key.default.text or "").strip():
            defaults |= _datum(key.default, key, part)
    own: dict[str, Any] = {}
    for data in part.iterfind("data"):
        id = data.get("key", "")
        for name, value in _datum(data, keys.get(id, _DataKey(id)), part).items():
            # yEd draws a label of its own, which need not be the one in the data.
            own[name] = joined_labels([own[name], value]) if name in own and name in _DRAWN[part.tag] else value
    if description := part.findtext("desc", "").strip():
        defaults["description"] = description
    return defaults | own


def _datum(data: Element, key: _DataKey, part: Element) -> dict[str, Any]:
    if len(data) and (fields := _yed_fields(data)):
        return fields
    if key.name.lower() in _DRAWN[part.tag]:
        return {key.name.lower(): "".join(data.itertext()).strip()}
    text = data.text or ""
    if len(data):
        return {}
    if key.type not in _TYPES or not text.strip():
        return {key.name: text}
    try:
        return {key.name: _TYPES[key.type](text)}
    except (KeyError, ValueError):
        cause = f"bad GraphML: {quoted(key.name)} is of the type {key.type}, and cannot be {quoted(text)}"
        raise PmvizError(cause, place=data.get(WHERE)) from None


def _yed_fields(data: Element) -> dict[str, str]:
    """Returns the label, description, position and shape that yEd keeps in a <data> element."""
    parts = list(_yed_parts(data))
    fields = {
        "label": joined_labels(_yed_text(part) for part in parts if part.tag in _YED_LABELS),
        "description": joined_labels(_yed_text(part) for part in parts if part.tag in _UML_COMPARTMENTS),
    }
    for part in parts:
        if part.tag == "Geometry":
            fields |= {"x": part.get("x", ""), "y": part.get("y", "")}
        elif part.tag in ("Shape", "GenericNode"):
            fields["shape_type"] = part.get("type") or part.get("configuration", "")
    return {name: value for name, value in fields.items() if value}


def _points_back(edge: Element) -> bool:
    """Tells whether yEd draws the edge's only arrowhead at its source."""
    arrows = edge.find("data/*/Arrows")
    return arrows is not None and arrows.get("source") in _YED_ARROWHEADS and arrows.get("target") == "none"


def _yed_parts(element: Element) -> Iterator[Element]:
    """Yields the elements that yEd shows. A group has an open look and a closed one, and `active` picks one."""
    yield element
    for i, child in enumerate(element):
        if element.tag != "Realizers" or element.get("active", "0") == str(i):
            yield from _yed_parts(child)


def _yed_text(label: Element) -> str:
    # The settings of a label are elements inside it, and its text may stand before or after them.
    own = (label.text or "") + "".join(child.tail or "" for child in label)
    text = (label.get("Text") or label.findtext("Label.Text") or own).strip()
    return markup_text(text) if text.lower().startswith("<html") else text
