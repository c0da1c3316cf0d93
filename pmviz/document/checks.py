"""From untrusted JSON values to a document: the version, the types and the references."""

import re
from collections.abc import Collection
from typing import Any, cast

import msgspec

from pmviz.document.bpmn import host_of
from pmviz.document.bpmn_elements import KIND_OF
from pmviz.document.graphs import find_cycle
from pmviz.document.kinds import KINDS, NodeKind, evident_kind
from pmviz.document.model import FORMAT, VERSION, Document, Edge, Fields, Graph, Group, Node, are_groups, groups_of
from pmviz.errors import PmvizError, listed, quoted, unknown_name


def checked(value: Any) -> Document:
    """The document that `value` holds. The fields of the layout stages are checked by `stages`."""
    if not isinstance(value, dict):
        raise PmvizError("a document is a JSON object with `nodes` and `edges`")
    _check_version(value)
    is_bpmn = _is_bpmn(value)
    own = () if is_bpmn else ("bpmn",)
    fields = _without_nulls(value, Fields, ("groups", *own))
    grouped = _has_groups(fields)
    for part, model in (("nodes", Node), ("edges", Edge), *([("groups", Group)] if grouped else [])):
        if isinstance(fields.get(part), list):
            fields[part] = [_without_nulls(item, model, own if grouped else ("group", *own)) for item in fields[part]]
    ours = fields if grouped else _without_group_fields(fields)
    check_types(ours if is_bpmn else _without_bpmn_fields(ours), Fields)
    document = Document(cast(Fields, fields))
    check_references(document)
    if (whole := document.fields.get("view", {}).get("whole")) and "groups" in whole:
        _check_groups(whole["groups"], whole["nodes"], "view.whole.")
    if is_bpmn:
        _check_bpmn(document)
    return document


def check_types(value: Any, model: Any) -> None:
    try:
        msgspec.convert(value, model)
    except msgspec.ValidationError as error:
        found = re.fullmatch(r"(.*) - at `\$\.?(.*)`", str(error), re.DOTALL)
        cause, place = found.groups() if found else (str(error), None)
        raise PmvizError(cause[0].lower() + cause[1:200], place=place) from None


def check_references(document: Document) -> None:
    first_use: dict[str, int] = {}
    for i, node in enumerate(document.nodes):
        first = first_use.setdefault(node["id"], i)
        if first != i:
            raise PmvizError(f"the id {quoted(node['id'])} is also that of nodes[{first}]", place=f"nodes[{i}]")
    for i, edge in enumerate(document.edges):
        for end, name in (("source", edge["source"]), ("target", edge["target"])):
            if name not in first_use:
                error = unknown_name("node", name, first_use)
                error.place = f"edges[{i}].{end}"
                raise error
    if groups := groups_of(document):
        _check_groups(groups, document.nodes, "")


def _check_groups(groups: list[Group], nodes: list[Node], within: str) -> None:
    index: dict[str, int] = {}
    for i, group in enumerate(groups):
        if (first := index.setdefault(group["id"], i)) != i:
            cause = f"the id {quoted(group['id'])} is also that of groups[{first}]"
            raise PmvizError(cause, place=f"{within}groups[{i}]")
    references = [(f"groups[{i}].parent", group["parent"]) for i, group in enumerate(groups) if "parent" in group]
    references += [(f"nodes[{i}].group", node["group"]) for i, node in enumerate(nodes) if "group" in node]
    for place, name in references:
        if not isinstance(name, str) or name not in index:
            error = unknown_name("group", str(name), index)
            error.place = within + place
            raise error
    arcs = [(i, index[group["parent"]]) for i, group in enumerate(groups) if "parent" in group]
    if cycle := find_cycle(len(groups), arcs):
        through = f", through {listed([groups[i]['id'] for i in cycle[1:]], 5)}" if len(cycle) > 1 else ""
        raise PmvizError(
            f"the group {quoted(groups[cycle[0]]['id'])} lies within itself{through}",
            place=f"{within}groups[{cycle[0]}].parent",
            hint="A cycle of parents cannot be drawn: take one `parent` out.",
        )


def _has_groups(fields: dict[str, Any]) -> bool:
    nodes = fields.get("nodes")
    return isinstance(nodes, list) and are_groups(fields.get("groups"), (n for n in nodes if isinstance(n, dict)))


def _without_group_fields(part: Any) -> Any:
    """In a document without groups, `groups` and a node's `group` are the user's own, and may hold anything."""
    if not isinstance(part, dict):
        return part
    rest = _without(part, "groups")
    if isinstance(nodes := rest.get("nodes"), list):
        rest["nodes"] = [node | {"group": ""} if isinstance(node, dict) and "group" in node else node for node in nodes]
    if isinstance(view := rest.get("view"), dict):
        graphs = {name: view[name] for name in ("whole", "extracted") if isinstance(view.get(name), dict)}
        rest["view"] = view | {name: graph | _without_group_fields(graph) for name, graph in graphs.items()}
    return rest


def _is_bpmn(value: dict[str, Any]) -> bool:
    if (kind := value.get("kind")) is None and isinstance(nodes := value.get("nodes"), list):
        kinds = (node.get("kind") for node in nodes if isinstance(node, dict))
        kind = evident_kind({cast(NodeKind, kind) for kind in kinds if isinstance(kind, str)})
    return any(traits.is_bpmn for name, traits in KINDS.items() if name == kind)


def _without_bpmn_fields(part: Any) -> Any:
    """In a document of another kind, every field `bpmn` is the user's own."""
    if not isinstance(part, dict):
        return part
    rest = _without(part, "bpmn")
    for name in ("nodes", "edges", "groups"):
        if isinstance(items := rest.get(name), list):
            rest[name] = [
                _without(item, "bpmn") if isinstance(item, dict) and "bpmn" in item else item for item in items
            ]
    if isinstance(view := rest.get("view"), dict):
        rest["view"] = view | {
            name: _without_bpmn_fields(view[name]) for name in ("whole", "extracted") if name in view
        }
    return rest


def _without(item: dict[str, Any], field: str) -> dict[str, Any]:
    return {name: value for name, value in item.items() if name != field}


def _check_bpmn(document: Document) -> None:

    _check_bpmn_graph({"nodes": document.nodes, "edges": document.edges, "groups": groups_of(document)})
    if whole := document.fields.get("view", {}).get("whole"):
        _check_bpmn_graph(whole, "view.whole.")
    if undrawn := document.fields.get("bpmn", {}).get("undrawn"):
        named = [*undrawn["nodes"], *(Node(id=id, group=group) for id, group in undrawn["regrouped"].items())]
        _check_groups(undrawn["groups"], named, "bpmn.undrawn.")


def _check_version(value: dict[str, Any]) -> None:
    if value.get("format") not in (None, FORMAT):
        raise PmvizError(f"the format is {quoted(str(value['format']))}, not {FORMAT!r}", place="format")
    version = value.get("version")
    if isinstance(version, int | float) and version > VERSION:
        raise PmvizError(
            f"this document has format version {version}, and this pmviz reads up to version {VERSION}",
            hint="Upgrade pmviz to open it.",
        )


def _without_nulls(item: Any, model: Any, but: tuple[str, ...]) -> Any:
    """jq and data frames write null for a missing value. In a field of ours, it means the field is absent."""
    if not isinstance(item, dict):
        return item
    ours = model.__optional_keys__
    return {name: value for name, value in item.items() if value is not None or name not in ours or name in but}


def _check_bpmn_graph(graph: Graph, within: str = "") -> None:
    nodes = {node["id"]: node for node in graph["nodes"]}
    frames = {group["id"] for group in graph.get("groups", ()) if "bpmn" in group}
    for i, node in enumerate(graph["nodes"]):
        place, kind = f"{within}nodes[{i}]", node.get("kind", "task")
        if kind == "frame" and node["id"] not in frames:
            raise PmvizError("a frame needs a group with its id and a `bpmn.type`", place=place)
        if "bpmn" not in node:
            continue
        type = node["bpmn"]["type"]
        if kind != "frame" and (needed := KIND_OF.get(type, kind)) != kind:
            raise PmvizError(f"a node of the type {quoted(type)} has the kind {needed!r}", place=f"{place}.kind")
        for member in node["bpmn"].get("members", ()):
            _require("node", member, nodes, f"{place}.bpmn.members")
        if (host := host_of(node)) is not None:
            _require("node", host, nodes, f"{place}.bpmn.attached_to")
            if kind != "event" or nodes[host].get("kind", "task") not in ("task", "frame"):
                cause = "only an event can be attached, and only to a task or a subprocess"
                raise PmvizError(cause, place=f"{place}.bpmn.attached_to")
    flows = dict.fromkeys(edge["bpmn"]["id"] for edge in graph["edges"] if "id" in edge.get("bpmn", ()))
    for i, edge in enumerate(graph["edges"]):
        for end in ("source_flow", "target_flow"):
            if "bpmn" in edge and end in edge["bpmn"]:
                _require("flow", edge["bpmn"][end], flows, f"{within}edges[{i}].bpmn.{end}")


def _require(what: str, name: str, known: Collection[str], place: str) -> None:
    if name not in known:
        error = unknown_name(what, name, known)
        error.place = place
        raise error
