"""The JSON Schema is the full reference of the document's fields, so it has to describe them."""

import pytest

from pmviz.schema import json_schema

SCHEMA = json_schema()
TYPES = {"the top": SCHEMA, **SCHEMA["$defs"]}


@pytest.mark.parametrize("name", ["the top", "Node", "Edge", "Group", "Variant", "View"])
def test_every_field_is_described(name):
    assert [field for field, schema in TYPES[name]["properties"].items() if not schema.get("description")] == []


def test_a_description_is_that_of_its_own_field_and_is_inherited():
    assert TYPES["Edge"]["properties"]["reversed"]["description"] == "It is drawn against the flow."
    assert TYPES["LayerRecord"]["properties"]["like"]["description"] == "The stage followed an older drawing."
    assert "description" not in TYPES["LayerRecord"]["properties"]["method"]
