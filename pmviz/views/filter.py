"""The filter: which part of the whole graph is in view."""

from collections.abc import Iterable

from pmviz.document.model import Document
from pmviz.document.stages import drop_layout
from pmviz.errors import PmvizError, unknown_name
from pmviz.views.hidden import hide_nodes, whole


def filter_document(document: Document, *, object_types: Iterable[str] = ()) -> Document:
    """The net with only the named object types. It replaces an earlier filter, and naming none undoes that one."""
    wanted = sorted({object_types} if isinstance(object_types, str) else set(object_types))
    if wanted == document.fields.get("view", {}).get("filter", {}).get("object_types", []):
        return document
    result = drop_layout(whole(document))
    view = result.fields.pop("view", {}).copy()
    request = {name: value for name, value in view.pop("filter", {}).items() if name != "object_types"}
    if wanted:
        request["object_types"] = wanted
    if request:
        view["filter"] = request
    if view:
        result.fields["view"] = view
    return hide_nodes(result, _outside_types(result, wanted)) if wanted else result


def _outside_types(net: Document, wanted: list[str]) -> set[str]:
    """The nodes of other types, and the untyped ones that touch no node of a wanted type."""
    known = sorted({node["object_type"] for node in net.nodes if "object_type" in node})
    if not known:
        raise PmvizError("this graph has no object types", hint="--object-type applies to object-centric nets.")
    for name in wanted:
        if name not in known:
            raise unknown_name("object type", name, known)
    places = {node["id"] for node in net.nodes if node.get("object_type") in wanted}
    untyped = {node["id"] for node in net.nodes if "object_type" not in node}
    touching = {edge["target"] for edge in net.edges if edge["source"] in places}
    touching |= {edge["source"] for edge in net.edges if edge["target"] in places}
    return {node["id"] for node in net.nodes} - places - (touching & untyped)
