"""The PNML of a net must work in other tools: pm4py replays on it the log that it came from."""

import re
from xml.etree import ElementTree

import pytest

from pmviz.discovery.discover import discover
from pmviz.discovery.load import load
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.export.export import export
from pmviz.views.requests import filter_document
from tests.generated import as_csv, process_traces
from tests.support import EXAMPLES
from tests.traces import untimed

pytestmark = pytest.mark.filterwarnings("ignore")

AWKWARD = ["1st check", "a b", "a_b", "a:b", "Größe", "订单", "发货", "net", "page", "arc1", "source", "<x> & y"]
LOGS = {
    "awkward names": [AWKWARD, AWKWARD[::2], [*AWKWARD[:3], *AWKWARD[1:]]],
    **{f"process {seed}": process_traces(seed, activities=9, cases=30) for seed in range(3)},
}


def in_pm4py(document):
    from pm4py.objects.petri_net.importer.variants.pnml import import_net_from_string

    return import_net_from_string(export(document, format="pnml"), {"auto_guess_final_marking": False})


def fitness(traces, document):
    """By alignments, which are exact. Token replay only guesses its way through silent transitions."""
    import pm4py
    from pm4py.objects.log.obj import Event, EventLog, Trace

    log = EventLog([Trace([Event({"concept:name": name}) for name in trace]) for trace in traces])
    return pm4py.fitness_alignments(log, *in_pm4py(document))["average_trace_fitness"]


@pytest.mark.parametrize("name", LOGS)
def test_a_discovered_net_replays_its_log_and_no_other(name):
    traces = LOGS[name]
    net = discover(as_csv(traces), model="petri")
    assert fitness(traces, net) == 1
    assert fitness([["unknown", *traces[0]]], net) < 1


def test_each_type_of_an_object_centric_net_replays_its_objects():
    net = load(EXAMPLES / "shop-log.json")
    types = {node["object_type"] for node in net.nodes if "object_type" in node}
    _, initial, final = in_pm4py(net)
    assert list(initial.values()) == list(final.values()) == [1] * len(types) != [1]
    for name in types:
        lives = discover(EXAMPLES / "shop-log.json", model="dfg", object_types=[name]).fields["variants"]
        assert fitness([life["activities"] for life in lives], filter_document(net, object_types=[name])) == 1


@pytest.mark.parametrize(
    "source", [as_csv(LOGS["awkward names"]), EXAMPLES / "shop-log.json"], ids=["cases", "objects"]
)
def test_the_file_has_the_namespace_and_valid_ids_and_comes_back_the_same(source):
    net = discover(source, model="petri" if isinstance(source, bytes) else "ocpn")
    written = export(net, format="pnml")
    elements = list(ElementTree.fromstring(written).iter())
    assert all(element.tag.startswith("{http://www.pnml.org/version-2009/grammar/pnml}") for element in elements)
    ids = [element.get("id") for element in elements if "id" in element.attrib]
    assert len(set(ids)) == len(ids) and all(re.fullmatch(r"[A-Za-z_][\w.-]*", id, re.ASCII) for id in ids)
    back = load(written)
    assert (back.nodes, back.edges) == (untimed(net.nodes), untimed(net.edges))


@pytest.mark.parametrize("text", ["-1", "many", "NaN", "1e999", "[8]"])
def test_a_frequency_that_is_no_count_is_refused(text):
    written = export(discover(EXAMPLES / "shop-log.json"), format="pnml")
    with pytest.raises(PmvizError, match=re.escape(f"'{text}' is not a frequency")):
        load(written.replace(b"<frequency>8<", f"<frequency>{text}<".encode()))


def test_both_markings_keep_their_counts():
    nodes = [
        {"id": "in", "kind": "place", "initial": True, "tokens": 3},
        {"id": "out", "kind": "place", "final": True, "final_tokens": 2},
    ]
    net = Document({"nodes": nodes, "edges": []})
    markings = [{place.name: count for place, count in marking.items()} for marking in in_pm4py(net)[1:]]
    assert markings == [{"in": 3}, {"out": 2}]
    assert load(export(net, format="pnml")).nodes == nodes


def test_edits_in_another_tool_count():
    net = Document({"nodes": [{"id": "a b", "kind": "place", "initial": True}], "edges": []})
    written = export(net, format="pnml").decode().replace("<text>1</text>", "<text>4</text>")
    place = re.search(r"(?s)<place .*</place>", written)[0]
    copied = written.replace(place, place + place.replace('id="a_b"', 'id="copy"'))
    assert [(node["id"], node["tokens"]) for node in load(copied.encode()).nodes] == [("a_b", 4), ("copy", 4)]
