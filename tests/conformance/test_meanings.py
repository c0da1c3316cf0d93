"""What each construct of a model allows. The costs were worked out from the notations' own rules."""

from functools import cache

import pytest

import pmviz
from pmviz.errors import PmvizError
from tests.conformance.models import boundary, bpmn, costs, flow, pnml
from tests.generated import as_csv

pytestmark = [pytest.mark.usefixtures("either_method"), pytest.mark.filterwarnings("ignore")]

LOOP = "<standardLoopCharacteristics/>"


def subprocess(id, content):
    return f'<subProcess id="{id}" name="{id}">{content}</subProcess>'


def link(tag, id):
    return f'<intermediate{tag}Event id="{id}" name="on"><linkEventDefinition name="on"/></intermediate{tag}Event>'


BPMN = {
    "exclusive": (flow("start A xor1 B xor2 D end, xor1 C xor2"), {"ABD": 0, "ACD": 0, "ABCD": 1, "AD": 1, "": 3}),
    "parallel": (flow("start and1 A B and2 D end, and1 C and2"), {"ACBD": 0, "CABD": 0, "BACD": 2, "ABD": 1}),
    "inclusive": (
        flow("start or1 A or2 D end, or1 B C or2"),
        {"AD": 0, "BCD": 0, "BACD": 0, "D": 1, "ADBCD": 1, "ABDC": 2},
    ),
    "inclusive with a default": (
        flow("start or1 A or2 end, or1 B or2, or1 C or2", or1='<inclusiveGateway id="or1" default="or1-C"/>'),
        {"AB": 0, "C": 0, "AC": 1},
    ),
    "inclusive join of its own": (
        flow("start and1 A or1 D end1, and1 xor1 B or1, xor1 C end2"),
        {"ABD": 0, "BAD": 0, "ACD": 0, "ADC": 0, "ADB": 2, "ADBD": 1},
    ),
    "inclusive in a loop": (
        flow("start xor1 or1 A or2 xor2 end, or1 B or2, xor2 C xor1"),
        {"ABCA": 0, "ACBA": 0, "AA": 1, "ACC": 2},
    ),
    "event-based": (
        flow("start A wait catch1 B end1, wait catch2 C end2", catch2="<timerEventDefinition/>"),
        {"AB": 0, "AC": 0, "ABC": 1},
    ),
    "no gateways": (flow("start A B D end, A C D"), {"ABCDD": 0, "ABDCD": 0, "ABCD": 1}),
    "no events": (flow("A B, C"), {"ACB": 0, "CAB": 0, "AB": 1}),
    "several starts and ends": (flow("start1 A C xor end1, start2 B C, xor D end2"), {"AC": 0, "BCD": 0, "ABC": 1}),
    "loop marker": (flow("start A B end", A=LOOP), {"AB": 0, "AAAB": 0, "B": 1, "ABA": 1}),
    "several instances": (flow("start A end", A="<multiInstanceLoopCharacteristics/>"), {"AAA": 0}),
    "subprocess": (
        flow("start A S D end", S=subprocess("S", flow("start1 and B end1, and C end2"))),
        {"ABCD": 0, "ACBD": 0, "ABDC": 2, "ABD": 1},
    ),
    "subprocess that repeats": (
        flow("start S end", S=subprocess("S", LOOP + flow("start1 A B end1"))),
        {"ABAB": 0, "AABB": 2},
    ),
    "subprocess that the log has as one step": (
        flow("start A S end", S=subprocess("S", flow("start1 B end1"))),
        {"AS": 0, "A": 1},
    ),
    "timer on a task": (
        flow("start A B end1, late C end2", late=boundary("late", "A", "timer")),
        {"AB": 0, "C": 0, "AC": 1, "ABC": 1},
    ),
    "error of a task": (
        flow("start A B end1, failed C end2", failed=boundary("failed", "A", "error")),
        {"AB": 0, "C": 0, "AC": 0, "ABC": 1},
    ),
    "reminder": (
        flow("start A B D end1, late C end2", late=boundary("late", "B", "timer", interrupts=False)),
        {"ABD": 0, "ACBD": 0, "ACCBD": 0, "ABDC": 0, "CABD": 1, "ACD": 1},
    ),
    "timer on a subprocess": (
        flow(
            "start S D end1, late E end2",
            S=subprocess("S", flow("start1 and1 A B and2 end3, and1 C and2")),
            late=boundary("late", "S", "timer"),
        ),
        {"ABCD": 0, "ACE": 0, "E": 0, "AEB": 1, "BE": 1},
    ),
    "error end in a subprocess": (
        flow(
            "start S D end1, failed E end2",
            S=subprocess("S", flow("start1 A xor B end3, xor C end4", end4="<errorEventDefinition/>")),
            failed=boundary("failed", "S", "error"),
        ),
        {"ABD": 0, "ACE": 0, "AE": 1, "ACD": 2, "ABE": 2},
    ),
    "terminate": (
        flow("start and A B end1, and C end2", end2="<terminateEventDefinition/>"),
        {"C": 0, "AC": 0, "ABC": 0, "AB": 1, "BC": 1},
    ),
    "link": (flow("start A out, in B end", out=link("Throw", "out"), **{"in": link("Catch", "in")}), {"AB": 0, "A": 1}),
    "event that the log has": (flow("start A catch1 B end"), {("A", "catch1", "B"): 0, "AB": 1}),
}


@pytest.mark.parametrize("name", BPMN)
def test_bpmn(name):
    content, right = BPMN[name]
    assert dict(zip(right, costs(bpmn(content), right), strict=True)) == right


@cache
def as_pnml(content):
    """The export lays the net out, so both methods share it."""
    return pmviz.export(bpmn(content), format="pnml")


@pytest.mark.parametrize("name", [name for name in BPMN if "log has" not in name])
def test_bpmn_as_pnml_allows_the_same(name):
    content, right = BPMN[name]
    assert costs(as_pnml(content), right) == list(right.values())


def test_the_log_chooses_its_pool():
    pools = "".join(f'<participant id="pool{i}" processRef="process{i}"/>' for i in range(2))
    message = '<messageFlow id="message" sourceRef="X" targetRef="A"/>'
    processes = flow("start1 X Y end1"), flow("start2 A B end2")
    model = bpmn(*processes, collaboration=f'<collaboration id="all">{pools}{message}</collaboration>')
    assert costs(model, ["AB", "B"]) == [0, 1]
    assert costs(model, ["XAYB", "AB"]) == [0, 2]


NETS = {
    "repeated labels": (pnml("i>A A>p p>B B>q q>C C>o", final="o", C="A"), {"ABA": 0, "AB": 1, "BA": 1}),
    "weights": (pnml("i>A A>2>p p>B B>q q>2>C C>o", final="o"), {"ABBC": 0, "ABC": 1, "ABBBC": 1}),
    "no final marking": (pnml("i>A A>p A>q p>B B>o q>C C>r q>D D>s"), {"ABC": 0, "ADB": 0, "AB": 1}),
    "no marking at all": (pnml("i>A A>o", initial=""), {"A": 0, "AA": 1}),
    "silent cycle": (pnml("i>A A>p p>S S>q q>T T>p q>B B>o", final="o", S=None, T=None), {"AB": 0, "BA": 2}),
    "inhibitor": (pnml("i>A A>p A>q p>B q>C C>o p>inhibitor>C", final="o"), {"ABC": 0, "ACB": 2}),
    "reset": (pnml("i>A A>3>p A>q p>B q>C C>o p>reset>C", final="o"), {"AC": 0, "ABBC": 0, "ABBBBC": 1, "ACB": 1}),
    "dead end": (pnml("i>A A>p i>B B>o", final="o"), {"B": 0, "A": 2}),
    "workflow": (b"id,predecessors\nA,\nB,A\nC,A\nD,B;C\nE,\n", {"ABCDE": 0, "EACBD": 0, "ABDE": 1, "BACDE": 2}),
    "map": (pmviz.discover(as_csv(["ABC", "ABBD"])), {"ABBBC": 0, "ABD": 0, "AC": 1, "AB": 1, "CD": 3}),
}


@pytest.mark.parametrize("name", NETS)
def test_nets_workflows_and_maps(name):
    model, right = NETS[name]
    assert dict(zip(right, costs(model, right), strict=True)) == right


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (bpmn(flow("start xor A and end, xor B and")), "reach(es)? its end"),
        (bpmn(flow("start A B A")), "reach(es)? its end"),
        (bpmn(flow("start xor1 and A end1, and B xor2 xor1, xor2 end2")), "unbounded"),
        (pnml("i>S S>i S>p p>A i>B B>o", final="o", S=None), "unbounded: tokens pile up without end at 'p'"),
        (pnml("i>A A>i"), "no final marking"),
        (pnml("i>A A>5000>o"), "more than 2,047 tokens"),
    ],
)
def test_a_model_that_cannot_run_is_refused(model, message):
    with pytest.raises(PmvizError, match=message):
        costs(model, ["A"])
