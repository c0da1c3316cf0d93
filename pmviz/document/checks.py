"""From untrusted JSON values to a document: the version, the types and the references."""

import re
from typing import Any, cast

import msgspec

from pmviz.document.conformance_types import NODE_FIELDS, is_conformance
from pmviz.document.groups import check_groups
from pmviz.document.kinds import KINDS, NodeKind, evident_kind
from pmviz.document.model import FORMAT, VERSION, Document, Edge, Fields, Group, Node, are_groups, groups_of
from pmviz.document.notations import RULES, GraphRules
from pmviz.errors import PmvizError, quoted, unknown_name


def checked(value: Any) -> Document:
    """The document that `value` holds. The fields of the layout stages are left to `stage_checks.py`."""
    if not isinstance(value, dict):
        raise PmvizError("a document is a JSON object with `nodes` and `edges`")
    _check_version(value)
    rules = _rules_for(value)
    is_checked = is_conformance(value.get("conformance"))
    users_fields = (*rules.users_fields, "guard", *(() if is_checked else ("conformance", *NODE_FIELDS)))
    fields = _without_nulls(value, Fields, ("groups", *users_fields))
    grouped = _has_groups(fields)
    for part, model in (("nodes", Node), ("edges", Edge), *([("groups", Group)] if grouped else [])):
        if isinstance(fields.get(part), list):
            fields[part] = [
                _without_nulls(item, model, users_fields if grouped else ("group", *users_fields))
                for item in fields[part]
            ]
    ours = fields if grouped else _without_group_fields(fields)
    ours = _without_anywhere(ours, frozenset(users_fields))
    if not is_checked and isinstance(variants := ours.get("variants"), list):
        ours["variants"] = [_without_costs(variant) for variant in variants]
    check_types(ours, Fields)
    document = Document(cast(Fields, fields))
    check_references(document)
    if (whole := document.fields.get("view", {}).get("whole")) and "groups" in whole:
        check_groups(whole["groups"], whole["nodes"], "view.whole.")
    rules.check(document)
    return document


def check_types(value: Any, model: Any) -> None:
    """Raises, with the place of the fault, unless the value has the type `model`."""
    try:
        msgspec.convert(value, model)
    except msgspec.ValidationError as error:
        found = re.fullmatch(r"(.*) - at `\$\.?(.*)`", str(error), re.DOTALL)
        cause, place = found.groups() if found else (str(error), None)
        raise PmvizError(cause[0].lower() + cause[1:200], place=place) from None


def check_references(document: Document) -> None:
    """Raises unless the ids are unique, and every node or group that is referred to exists."""
    first_use: dict[str, int] = {}
    for i, node in enumerate(document.nodes):
        first = first_use.setdefault(node["id"], i)
        if first != i:
            raise PmvizError(f"the id {quoted(node['id'])} is also that of nodes[{first}]", place=f"nodes[{i}]")
    for i, edge in enumerate(document.edges):
        for end, name in (("source", edge["source"]), ("target", edge["target"])):
            if name not in first_use:
                raise unknown_name("node", name, first_use, f"edges[{i}].{end}")
    if groups := groups_of(document):
        check_groups(groups, document.nodes, "")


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


def _rules_for(value: dict[str, Any]) -> GraphRules:
    """The rules of the value's notation. Nothing in it has been checked yet, so its `kind` may be anything."""
    if (kind := value.get("kind")) is None and isinstance(nodes := value.get("nodes"), list):
        kinds = (node.get("kind") for node in nodes if isinstance(node, dict))
        kind = evident_kind({cast(NodeKind, kind) for kind in kinds if isinstance(kind, str)})
    return RULES[next((traits.notation for name, traits in KINDS.items() if name == kind), "graph")]


def _without_anywhere(part: Any, fields: frozenset[str]) -> Any:
    """A copy that lacks the fields at the top and on every node, edge and group, also in those that a view keeps."""
    if not isinstance(part, dict):
        return part
    rest = _without(part, *fields)
    for name in ("nodes", "edges", "groups"):
        if isinstance(items := rest.get(name), list):
            rest[name] = [
                _without(i, *fields) if isinstance(i, dict) and not fields.isdisjoint(i) else i for i in items
            ]
    if isinstance(view := rest.get("view"), dict):
        graphs = (name for name in ("whole", "extracted") if name in view)
        rest["view"] = view | {name: _without_anywhere(view[name], fields) for name in graphs}
    return rest


def _without_costs(variant: Any) -> Any:
    """Outside a checked model, these fields of a variant are the user's own."""
    has_them = isinstance(variant, dict) and ("cost" in variant or "deviations" in variant)
    return _without(variant, "cost", "deviations") if has_them else variant


def _without(item: dict[str, Any], *fields: str) -> dict[str, Any]:
    return {name: value for name, value in item.items() if name not in fields}


def _check_version(value: dict[str, Any]) -> None:
    if value.get("format") not in (None, FORMAT):
        raise PmvizError(f"the format is {quoted(str(value['format']))}, not {FORMAT!r}", place="format")
    version = value.get("version")
    if isinstance(version, int | float) and version > VERSION:
        raise PmvizError(
            f"this document has format version {version}, and this pmviz reads up to version {VERSION}",
            hint="Upgrade pmviz to open it.",
        )


def _without_nulls(item: Any, model: Any, kept: tuple[str, ...]) -> Any:
    """jq and data frames write null for a missing value, so a null in an optional field of the model is dropped.

    The fields in `kept` may be the user's own, and keep their nulls.
    """
    if not isinstance(item, dict):
        return item
    ours = model.__optional_keys__
    return {name: value for name, value in item.items() if value is not None or name not in ours or name in kept}
