"""The picture of a checked model, and what the other commands make of one."""

import json
import random
import re
from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.geometry.labels import placed_tags
from pmviz.geometry.shapes import flatten
from pmviz.layout.bpmn.labels import boxes_of_lines
from pmviz.layout.routing.label_placer import Obstacles
from pmviz.metrics.overlaps import label_overlaps
from tests.conformance.models import bpmn, flow, pnml, timed_log
from tests.support import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore")

MODELS = {
    "net": pnml("i>A A>p A>q p>B q>C B>r C>s r>D s>D D>o", final="o"),
    "bpmn": bpmn(flow("start A and1 B and2 D end, and1 C and2")),
    "workflow": b"id,predecessors,group\nA,,\nB,A,Middle\nC,A,Middle\nD,B;C,\n",
    "map": pmviz.discover(timed_log("ABCD", "ACBD")),
}
LOG = timed_log(*["ABCD"] * 11, *["ACBD"] * 6, *["ABC"] * 4, *["AABCD"] * 3, *["XABCD"] * 2, "ABCDA")


def checked(kind):
    return pmviz.check(LOG, against=MODELS[kind])


@pytest.fixture(scope="module")
def refunds():
    return pmviz.check(EXAMPLES / "refunds.csv", against=EXAMPLES / "refunds.bpmn")


def texts(svg, name):
    """The text of each group that has this class."""
    groups = (each for each in ElementTree.fromstring(svg).iter() if name in each.get("class", "").split())
    return [" ".join(text.text for text in each.iter("{http://www.w3.org/2000/svg}text")) for each in groups]


def assert_clear(document):
    lines = Obstacles(boxes_of_lines(flatten(edge["route"]) for edge in document.edges))
    assert label_overlaps(document) == 0
    assert not [tag for node in document.nodes for tag, box in placed_tags(node) if lines.under(box)]


@pytest.mark.parametrize("kind", MODELS)
def test_every_deviation_and_count_is_drawn(kind):
    document = checked(kind)
    svg = pmviz.render(document)
    first = "first: X 2" if kind == "workflow" else "X 2"
    assert sorted(texts(svg, "deviation")) == sorted(["skipped 4", "repeated 3", first, "A 1"])
    assert sorted(texts(svg, "edge-label")) == sorted(str(edge["frequency"]) for edge in document.edges)
    assert texts(svg, "verdict") == ["63% of the cases fit the model (17 of 27)"]
    assert {"cases that skip the step", "Only the log has 'X'."} <= set(texts(svg, "legend-entry"))
    assert texts(pmviz.render(document, measure="median"), "deviation") == texts(svg, "deviation")


@pytest.mark.parametrize("direction", ["TB", "LR"])
@pytest.mark.parametrize("kind", MODELS)
def test_the_layout_keeps_room(kind, direction):
    chance = random.Random(2)
    names = ["A", "B", "C", "D", "A name that needs more than one line of a tag and even more than two"]
    log = timed_log(*(chance.choices(names, k=chance.randint(1, 6)) for _ in range(60)))
    document = pmviz.layout(pmviz.check(log, against=MODELS[kind]), direction=direction)
    assert_clear(document)
    tags = [tag for node in document.nodes for tag, _ in placed_tags(node)]
    assert sum(not tag.is_rare for tag in tags) == 10 < len(tags)


def test_an_authors_diagram_stays_as_it_is(refunds):
    model = pmviz.read(EXAMPLES / "refunds.bpmn")
    drawn = pmviz.fit(refunds, page="slide")
    assert [(node["x"], node["y"]) for node in drawn.nodes] == [(node["x"], node["y"]) for node in model.nodes]
    assert [edge["route"] for edge in drawn.edges] == [edge["route"] for edge in model.edges]
    assert_clear(drawn)
    (findings,) = texts(pmviz.render(drawn), "findings")
    assert findings.startswith("Approve refund is skipped in 52 cases (8 out of order).")


def test_two_figures_keep_off_the_flows_of_an_authors_diagram(refunds):
    lines = Obstacles(boxes_of_lines(flatten(edge["route"]) for edge in refunds.edges))
    svg = ElementTree.fromstring(pmviz.render(refunds, measure=["frequency", "median"]))
    backings = svg.findall(".//{*}g[@class='edge-label']/{*}rect")
    boxes = [[float(each.get(name)) for name in ("x", "y", "width", "height")] for each in backings]
    assert len(boxes) > len(refunds.edges) + 4
    assert not any(lines.under((x, y, x + width, y + height)) for x, y, width, height in boxes)


def test_events_and_subprocesses_have_their_tags_and_the_legend_says_what_was_not_checked():
    first = ["Request", "Look up the shelf mark"]
    log = timed_log([*first, "3 days", "X"], [first[1], "Fetch the book", "Prepare the book", "X", "Tell the reader"])
    document = pmviz.layout(pmviz.check(log, against=EXAMPLES / "library.bpmn"))
    assert {node["id"] for node in document.nodes if placed_tags(node)} == {"asked", "late", "prepare"}
    assert_clear(document)
    assert b"Not checked: the other processes ('Reader'); message flows" in pmviz.render(document)


def test_the_two_kinds_differ_in_grey(refunds):
    svg = pmviz.render(refunds, theme="print").decode()
    for kind, tag in re.findall(r'<g class="deviation (\w+)">(.*?)</g>', svg):
        assert ("stroke-dasharray" in tag) == (kind == "skipped")
    assert svg.count('class="deviation ') == 5


@pytest.mark.parametrize("kind", ["net", "bpmn"])
def test_the_timeline_shows_the_alignments_under_any_view(kind):
    document = checked(kind)
    for view in (document, pmviz.trace(document, "B", direction="forward", depth=1)):
        svg = pmviz.render(view, view="timeline")
        assert texts(svg, "row")[2].endswith("A B C D")
        assert (texts(svg, "skipped"), texts(svg, "extra")) == (["D"], ["A", "X", "A"])


def test_views_say_what_they_leave_out():
    svg = pmviz.render(pmviz.extract_node(checked("workflow"), "D"))
    assert "The deviations at 1 step are out of view." in texts(svg, "legend-entry")
    assert texts(svg, "verdict") == ["63% of the cases fit the model (17 of 27)"]
    assert b"Selected:" not in pmviz.render(pmviz.select(checked("net"), edges=[("A", "p")]))
    with pytest.raises(pmviz.PmvizError, match="which edges a variant takes"):
        pmviz.select(checked("net"), variants=[1])


def test_a_deviation_at_a_task_that_the_diagram_lacks_is_not_lost():
    model = re.sub(rb'(?s)<bpmndi:BPMNShape id="inspect_shape".*?Shape>', b"", (EXAMPLES / "refunds.bpmn").read_bytes())
    document = pmviz.check(EXAMPLES / "refunds.csv", against=model)
    assert b"The deviations at 1 step are out of view." in pmviz.render(document)
    assert "skipped 15" in texts(pmviz.render(pmviz.layout(document, fresh=True)), "deviation")


def test_a_folded_group_has_its_members_deviations():
    document = pmviz.check(timed_log("ABCD", "AD", "ACD", "ABD", "ABD"), against=MODELS["workflow"])
    assert texts(pmviz.render(pmviz.group(document, fold=["Middle"])), "deviation") == ["skipped ≥ 3"]


@pytest.mark.parametrize("kind", MODELS)
def test_the_other_commands_take_it(kind):
    document = checked(kind)
    assert pmviz.metrics(document).fields["metrics"]["label_overlaps"] == 0
    assert pmviz.inspect(document)["nodes"] == len(document.nodes)
    assert b">27<" in pmviz.export(document, format="graphml")
    assert pmviz.discover(document, model="dfg").fields["summary"]["cases"] == 27


def test_a_users_own_fields_are_no_deviations():
    fields = {
        "conformance": 0.9,
        "nodes": [{"id": "a", "skipped": True, "extra": {"owner": "Ann"}, "guard": 3}, {"id": "b", "extra": None}],
        "edges": [{"source": "a", "target": "b"}],
        "variants": [{"activities": ["a", "b"], "count": 1, "cost": 2.5}],
    }
    document = pmviz.read(json.dumps(fields).encode())
    assert {name: document.fields[name] for name in fields} == fields
    assert b"deviation" not in pmviz.render(document)
    assert b"</html>" in pmviz.render(document, format="html")
