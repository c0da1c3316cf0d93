"""The JSON Schema of the document, made from the model."""

from typing import Any

import msgspec

from pmviz.document.model import VERSION, Fields


def json_schema() -> dict[str, Any]:
    definitions = msgspec.json.schema(Fields)["$defs"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **definitions.pop("Fields"),
        "title": f"pmviz document, version {VERSION}",
        "$defs": definitions,
    }
