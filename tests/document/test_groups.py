"""The checks on groups, and fields of the same names that are the user's own."""

import json

import pytest

import pmviz
from pmviz.document.json_text import to_json
from tests.document.test_document import VALIDATOR


def text(groups, *homes):
    nodes = [{"id": f"n{i}", "group": home} for i, home in enumerate(homes)]
    top = {} if groups == "absent" else {"groups": groups}
    return json.dumps({"nodes": nodes, "edges": [{"source": "n0", "target": "n1"}], **top}).encode()


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (text([{"id": "g"}], "g", "h"), r"nodes\[1\].group: there is no group 'h'"),
        (text([{"id": "g"}], "g", 1), r"nodes\[1\].group: expected `str`"),
        (text([{"id": "g", "parent": "p"}], "g", "g"), r"groups\[0\].parent: there is no group 'p'"),
        (text([{"id": "g"}, {"id": "g"}], "g", "g"), r"groups\[1\]: the id 'g' is also that of groups\[0\]"),
        (text([{"id": "g", "parent": "g"}], "g", "g"), "'g' lies within itself"),
        (text([{"id": "g", "parent": "h"}, {"id": "h", "parent": "g"}], "g", "g"), "within itself, through 'h'"),
    ],
)
def test_faults_are_named(document, message):
    with pytest.raises(pmviz.PmvizError, match=message):
        pmviz.read(document)


def test_null_means_outside_every_group():
    document = pmviz.read(text([{"id": "g", "parent": None}], "g", None))
    assert (document.fields["groups"], document.nodes[1]) == ([{"id": "g"}], {"id": "n1"})


@pytest.mark.parametrize(
    "document",
    [
        text("absent", "team", 3, None, ["a"], {"b": 1}),
        text({"team": ["n0"]}, "team", "other"),
        text(["team"], "team", "other"),
        text([{"id": 1, "x": 5}], 1, 2),
        text([{"id": "g", "x": 5}], 0, 0),
        text([], "team", "other"),
        text(None, "team", None),
    ],
)
def test_fields_of_the_users_own_pass_through(document):
    given = json.loads(document)
    VALIDATOR.validate(given)
    traced = pmviz.read(to_json(pmviz.layout(pmviz.trace(document, "n0"))))
    drawn = pmviz.layout(pmviz.group(pmviz.trace(traced, None), clear=True))
    assert [node["group"] for node in drawn.nodes] == [node["group"] for node in given["nodes"]]
    assert drawn.fields.get("groups", "absent") == given.get("groups", "absent")
    assert b'class="group"' not in pmviz.render(drawn)
    assert pmviz.inspect(drawn)["groups"] == []
    with pytest.warns(UserWarning, match="fields of its own"):
        assert pmviz.read(pmviz.group(drawn, set="G=n0")).fields["groups"] == [{"id": "G", "label": "G"}]


def test_groups_are_inspected_and_come_back_from_networkx():
    document = pmviz.read(text([{"id": "in", "parent": "out"}, {"id": "out", "label": "Outer"}], "in", "out"))
    assert pmviz.inspect(document)["groups"] == [
        {"id": "out", "label": "Outer", "parent": None, "nodes": 2},
        {"id": "in", "label": "in", "parent": "out", "nodes": 1},
    ]
    assert pmviz.from_networkx(pmviz.to_networkx(document)) == document
