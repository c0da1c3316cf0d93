"""What an author wrote about a BPMN element is read as plain text, and is not lost in an export."""

import pytest

import pmviz
from pmviz.discovery.load import load
from pmviz.errors import PmvizError
from tests.formats.bpmn_files import file, process

MODEL = file(
    process(
        '<laneSet><lane id="lane"><documentation>Second floor</documentation><flowNodeRef>a</flowNodeRef></lane>',
        '<lane id="other"><flowNodeRef>b</flowNodeRef><flowNodeRef>c</flowNodeRef></lane></laneSet>',
        '<task id="a"><documentation> If x &lt; 3,\nask. </documentation><documentation>Or not.</documentation></task>',
        '<task id="b"><documentation>&lt;p&gt;One &amp;amp; &lt;i&gt;two&lt;/i&gt;&lt;/p&gt;</documentation></task>',
        '<task id="c"><documentation/></task>',
        '<sequenceFlow id="ab" sourceRef="a" targetRef="b"><documentation>By post</documentation></sequenceFlow>',
    )
).encode()
TEXTS = {"lane": "Second floor", "a": "If x < 3,\nask.\n\nOr not.", "b": "One & two", "ab": "By post"}


def texts_of(document):
    items = [*document.nodes, *document.edges, *document.fields["groups"]]
    return {item.get("id") or item["bpmn"]["id"]: text for item in items if (text := item["bpmn"].get("documentation"))}


def test_documentation_is_read_and_written_into_a_new_file():
    document = load(MODEL)
    assert texts_of(document) == TEXTS
    del document.fields["bpmn"]["xml"]
    assert texts_of(load(pmviz.export(document, format="bpmn"))) == TEXTS


def test_an_export_refuses_changed_documentation_and_takes_a_document_without_any():
    document = load(MODEL)
    details = next(node["bpmn"] for node in document.nodes if node["id"] == "a")
    details["documentation"] = "Never ask."
    with pytest.raises(PmvizError, match=r"another `bpmn\.documentation`"):
        pmviz.export(document, format="bpmn")
    del details["documentation"]
    assert texts_of(load(pmviz.export(document, format="bpmn"))) == TEXTS
