import json
from pathlib import Path

import jsonschema
import pytest

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json, to_json
from pmviz.document.model import VERSION
from pmviz.errors import PmvizError
from pmviz.layout.pipeline import complete
from pmviz.render.picture import render
from pmviz.schema import json_schema

SAMPLES = sorted((Path(__file__).parent / "samples").glob("v*/*.json"))


# `jsonschema.validate` would check the schema itself on every call.
VALIDATOR = jsonschema.Draft202012Validator(json_schema())


def read(text):
    return checked(parse_json(text.encode()))


def test_the_smallest_document_gets_its_defaults():
    document = read('{"nodes": [{"id": "a", "label": null}], "edges": []}')
    assert json.loads(to_json(document)) == {
        "format": "pmviz",
        "version": 1,
        "kind": "graph",
        "nodes": [{"id": "a"}],
        "edges": [],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "a JSON object"),
        ('{"nodes": []}', "missing required field `edges`"),
        ('{"version": 2, "vertices": []}', "format version 2, and this pmviz reads up to version 1"),
        ('{"format": "other", "nodes": [], "edges": []}', "the format is 'other'"),
        ('{"nodes": [{"id": 1}], "edges": []}', r"nodes\[0\].id: expected `str`, got `int`"),
        ('{"nodes": [{"id": "a", "width": -1}], "edges": []}', r"nodes\[0\].width: expected `float` > 0"),
        ('{"nodes": [{"id": "a", "shape": "star"}], "edges": []}', r"nodes\[0\].shape: .*'star'"),
        ('{"nodes": [{"id": "a"}, {"id": "a"}], "edges": []}', r"nodes\[1\]: the id 'a' is also that of nodes\[0\]"),
        ('{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}', r"edges\[0\].target: .*no node 'b'"),
        ('{"nodes": [\n{"id": "a", "width": NaN}], "edges": []}', "line 2, column 22: NaN"),
        ('{"nodes": [{"id": "a"', "cut off"),
        ('{"x": ' + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_are_named_with_their_place(text, message):
    with pytest.raises(PmvizError, match=message):
        read(text)


def test_the_schema_refuses_what_the_checks_refuse():
    jsonschema.Draft202012Validator.check_schema(json_schema())
    for node in ({"id": 1}, {}, {"id": "a", "layer": -1}, {"id": "a", "shape": "star"}):
        with pytest.raises(jsonschema.ValidationError):
            VALIDATOR.validate({"nodes": [node], "edges": []})


def test_every_format_version_has_samples():
    assert {path.parent.name for path in SAMPLES} == {f"v{version}" for version in range(1, VERSION + 1)}


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_documents_of_every_version_open_whole(path):
    written = json.loads(path.read_bytes())
    VALIDATOR.validate(written)
    document = checked(parse_json(path.read_bytes()))
    assert json.loads(to_json(document)) == written
    assert b"</svg>" in render(document)
    if all("route" in edge for edge in written["edges"]):
        assert complete(document) == document
