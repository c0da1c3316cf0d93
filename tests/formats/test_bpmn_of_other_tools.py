"""What other tools write into their BPMN files, from the import to the export."""

import re

import pytest
from lxml import etree

import pmviz
from pmviz.document.bpmn import has_icon, markers_of
from pmviz.formats.models.bpmn.vocabulary import DIAGRAM_NAMESPACES
from tests.export.test_bpmn_export import exported, fresh, tool
from tests.formats.bpmn_files import HIDDEN, SHOP, diagram, file, flow, line, process, shape, tasks
from tests.formats.heard import heard
from tests.layout.test_bpmn import assert_flows_can_be_followed, hidden_flows
from tests.needs import shared

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def schema_faults(data):
    schema = etree.XMLSchema(file=str(tool("xsd/BPMN20.xsd")))
    schema.validate(etree.fromstring(data))
    return [fault.message for fault in schema.error_log]


@pytest.mark.parametrize("ends", ["", 'sourceRef="b"', 'sourceRef="" targetRef="a"'])
@pytest.mark.parametrize("type", ["sequenceFlow", "messageFlow", "association"])
def test_an_arrow_that_is_not_attached_is_left_out(type, ends):
    arrow = f'<{type} id="loose" {ends}/>'
    drawing = shape("a", 0, 0), shape("b", 300, 0), line("a_b", (100, 40), (300, 40)), line("loose", (0, 99), (9, 99))
    data = file(process(tasks("a b"), flow("a", "b"), arrow), diagram("p", *drawing)).encode()
    document, said = heard(pmviz.read, data)
    assert [edge["bpmn"]["id"] for edge in document.edges] == ["a_b"]
    assert said.strip().endswith("line 6: left out the arrows that are not attached at both ends: 'loose'")
    assert exported(document) == data
    tidy = exported(fresh(data)).decode()
    assert arrow in tidy and 'bpmnElement="loose"' not in tidy


@pytest.mark.parametrize(("left", "middle"), [(73, 0), (118, 0), (140, 67)])
def test_a_label_without_a_width_gives_its_corner_unless_it_is_on_the_axis(left, middle):
    model = process('<startEvent id="s" name="Begin"/>', tasks("a"), flow("s", "a", more='name="yes"'))
    arrow = line("s_a", (136, 118), (300, 118), label=(173, 100, 0, 0))
    text = file(model, diagram("p", shape("s", 100, 100, 36, 36, label=(left, 140, 0, 0)), shape("a", 300, 78), arrow))
    document = pmviz.read(text.encode())
    start = document.nodes[0]
    assert (start["label_at"][0] - start["x"], document.edges[0]["label_at"][0] - start["x"]) == (middle, 100)
    assert exported(document) == text.encode()


def test_pools_on_top_of_each_other_are_reported():
    pools = '<collaboration id="c"><participant id="one"/><participant id="two"/></collaboration>'
    for top, is_piled in (30, True), (200, False):
        text = file(pools, diagram("c", shape("one", 0, 0, 700, 200), shape("two", 30, top, 700, 200)))
        assert ("the pools 'two' on top of others" in heard(pmviz.read, text.encode())[1]) == is_piled


def test_only_the_call_of_a_process_has_a_plus():
    called = '<globalTask id="g"/><globalUserTask id="u"/><process id="q"/>'
    calls = (f'<callActivity id="call_{id}" calledElement="tns:{id}"/>' for id in "guqx")
    document = pmviz.read(file(called, process(*calls)).encode())
    symbols = [([], False), ([], True), (["closed"], False), (["closed"], False)]
    assert [(markers_of(node), has_icon(node)) for node in document.nodes] == symbols
    older = pmviz.layout(document)
    older.nodes[0]["bpmn"] = {"type": "callActivity"}
    assert called.encode() in exported(older)
    del document.fields["bpmn"]["xml"]
    assert [(markers_of(node), has_icon(node)) for node in pmviz.read(exported(document)).nodes] == symbols
    assert schema_faults(exported(document)) == []


@pytest.mark.parametrize("text", [SHOP, HIDDEN.replace(shape("j", 150, 0), "")], ids=["shop", "hidden"])
def test_every_element_of_a_diagram_may_bind_one_prefix_anew(text):
    rebound = re.sub(
        r"<(bpmndi|dc|di):(\w+)", lambda tag: f'<di:{tag[2]} xmlns:di="{DIAGRAM_NAMESPACES[tag[1]]}"', text
    )
    rebound = re.sub(r' xmlns:bpmndi=.*? xmlns:di="[^"]*"', "", rebound.replace("</bpmndi:", "</di:"), count=1)

    def tags(text):
        return [element.tag for element in etree.fromstring(exported(fresh(text.encode()))).iter()]

    assert tags(rebound) == tags(text)


def test_real_exports_are_laid_out_and_stay_as_valid_as_they_were():
    for path in sorted(shared("data/vendors").glob("*.bpmn")):
        drawn = fresh(path)
        assert_flows_can_be_followed(drawn)
        assert hidden_flows(drawn) == []
        assert schema_faults(exported(drawn)) == schema_faults(path.read_bytes()), path.name
        assert exported(pmviz.read(path)) == path.read_bytes(), path.name
