"""The JSON Schema of the document, made from the model and from the options that the layout stages record."""

import ast
import inspect
from itertools import pairwise
from typing import Any

import msgspec

from pmviz.document import bpmn_types, conformance_types, model
from pmviz.document.model import VERSION, Fields
from pmviz.layout.records import RECORDED
from pmviz.options import Declared


def json_schema() -> dict[str, Any]:
    definitions = msgspec.json.schema(Fields)["$defs"]
    for name, descriptions in _field_docstrings().items():
        for field, schema in definitions.get(name, {}).get("properties", {}).items():
            if field in descriptions:
                schema["description"] = descriptions[field]
    for stage, record in definitions["Stages"]["properties"].items():
        if RECORDED[stage]:
            record["properties"] = {name: _schema_of(option) for name, option in RECORDED[stage].items()}
    _allow_own_group_fields(definitions)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **definitions.pop("Fields"),
        "title": f"pmviz document, version {VERSION}",
        "$defs": definitions,
    }


def _field_docstrings() -> dict[str, dict[str, str]]:
    """Returns the docstring of each field, by class. Python does not keep those, so they are read from the source."""
    found: dict[str, dict[str, str]] = {}
    for module in (bpmn_types, conformance_types, model):
        for definition in ast.parse(inspect.getsource(module)).body:
            if isinstance(definition, ast.ClassDef):
                own = found[definition.name] = {}
                for base in definition.bases:
                    own |= found.get(ast.unparse(base), {})
                for pair in pairwise(definition.body):
                    match pair:
                        case ast.AnnAssign(target=ast.Name(field)), ast.Expr(ast.Constant(str(text))):
                            own[field] = " ".join(text.split())
    return found


def _allow_own_group_fields(definitions: dict[str, Any]) -> None:
    """Users may have fields of their own called `groups` and `group`, so only pmviz's form of them is checked."""
    fields = definitions["Fields"]["properties"]
    with_ids = {"type": "object", "required": ["id"], "properties": {"id": {"type": "string"}}}
    groups = fields["groups"]
    fields["groups"] = {
        "description": groups.pop("description"),
        "if": {"type": "array", "items": with_ids},
        "then": groups,
    }
    definitions["Node"]["properties"]["group"] = {"description": "The id of the innermost of `groups` that holds it."}


def _schema_of(declared: Declared) -> dict[str, Any]:
    schema = {"description": declared.option.help, **msgspec.json.schema(declared.type)}
    if limits := declared.option.range:
        schema["exclusiveMinimum" if limits.without_least else "minimum"] = limits.least
        if limits.most != float("inf"):
            schema["maximum"] = limits.most
    return schema
