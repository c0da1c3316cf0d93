"""From untrusted JSON values to a document: the version, the types and the references."""

import re
from typing import Any, cast

import msgspec

from pmviz.document.model import FORMAT, VERSION, Document, Edge, Fields, Node
from pmviz.errors import PmvizError, quoted, unknown_name


def checked(value: Any) -> Document:
    """The document that `value` holds. The fields of the layout stages are checked by `stages`."""
    if not isinstance(value, dict):
        raise PmvizError("a document is a JSON object with `nodes` and `edges`")
    _check_version(value)
    fields = _without_nulls(value, Fields)
    for part, model in (("nodes", Node), ("edges", Edge)):
        if isinstance(fields.get(part), list):
            fields[part] = [_without_nulls(item, model) for item in fields[part]]
    check_types(fields, Fields)
    document = Document(cast(Fields, fields))
    check_references(document)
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


def _check_version(value: dict[str, Any]) -> None:
    if value.get("format") not in (None, FORMAT):
        raise PmvizError(f"the format is {quoted(str(value['format']))}, not {FORMAT!r}", place="format")
    version = value.get("version")
    if isinstance(version, int | float) and version > VERSION:
        raise PmvizError(
            f"this document has format version {version}, and this pmviz reads up to version {VERSION}",
            hint="Upgrade pmviz to open it.",
        )


def _without_nulls(item: Any, model: Any) -> Any:
    """jq and data frames write null for a missing value. In a field of ours, it means the field is absent."""
    if not isinstance(item, dict):
        return item
    return {name: value for name, value in item.items() if value is not None or name not in model.__optional_keys__}
