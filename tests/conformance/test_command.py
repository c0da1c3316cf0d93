"""`check` as a user meets it: its figures, formats and messages, and the conditions of `--against`."""

import csv
import io
import json
import random
import subprocess
import sys
from collections import Counter

import pytest

import pmviz as api
from pmviz.alignments import aligner
from pmviz.alignments.replay import Replayer
from tests.conformance.models import bpmn, flow, pnml, timed_log
from tests.needs import shared
from tests.once import map_of_all_events
from tests.support import EXAMPLES, pmviz

pytestmark = pytest.mark.filterwarnings("ignore")

REFUNDS = "examples/refunds.csv", "--against", "examples/refunds.bpmn"
CHAIN = bpmn(flow("start A B C end"))
ROAD = "xes/Road_Traffic_Fine_Management_Process.xes.gz"


@pytest.fixture
def chain(tmp_path):
    (path := tmp_path / "chain.bpmn").write_bytes(CHAIN)
    return path


def figures(document):
    conformance = document.fields["conformance"]
    return conformance["cost"], conformance["fitting"], round(conformance["fitness"], 4)


@pytest.mark.parametrize(
    ("log", "model", "right"),
    [
        (ROAD, "pnml/prom_dpn_RoadFines.pnml", (3_896, 146_773, 0.9945)),
        (ROAD, "conformance/mined-RoadTraffic.pnml", (2_450, 148_986, 0.9966)),
        ("xes/Helpdesk.xes.gz", "conformance/mined-Helpdesk.pnml", (751, 3_929, 0.9786)),
        ("xes/Sepsis.xes.gz", "conformance/mined-Sepsis.pnml", (467, 700, 0.9693)),
        ("xes/BPIC2012.xes.gz", "conformance/mined-BPIC2012.pnml", (1_603, 11_484, 0.9944)),
        ("conformance/a22f0n20.xes.gz", "conformance/a22.pnml", (650, 798, 0.9770)),
    ],
)
def test_the_costs_on_which_two_other_programs_agree(log, model, right):
    assert figures(api.check(map_of_all_events(log), against=shared("data/" + model))) == right


def test_a_net_with_very_much_concurrency():
    """The costs are those of pm4py's A*."""
    variants = api.discover(shared("data/conformance/a42f0n20.xes.gz")).fields["variants"]
    traces = sorted((tuple(variant["activities"]) for variant in variants), key=lambda trace: (len(trace), trace))[:8]
    replayer = Replayer(api.read(shared("data/pnml/a42.pnml")), {step for trace in traces for step in trace})
    assert [each.cost for each in replayer.align(traces).values()] == [9, 6, 6, 6, 6, 5, 5, 7]


def test_the_figures_of_a_small_log():
    checked = api.check(timed_log("ABC", "ABC", "AC", "ABBBC", "BAC", "XABC"), against=CHAIN)
    conformance = checked.fields["conformance"]
    assert (conformance["cases"], conformance["fitting"], conformance["cost"]) == (6, 2, 6)
    assert conformance["fitness"] == 1 - 6 / (20 + 6 * 3)
    assert [tuple(each.values()) for each in conformance["deviations"]] == [
        ("extra", "B", 1, 2),
        ("extra", "A", 1, 1),
        ("extra", "X", 1, 1),
        ("skipped", "A", 1, 1),
        ("skipped", "B", 1, 1),
    ]
    assert ("out_of_order", "A") in {(each["kind"], each["activity"]) for each in conformance["ranking"]}
    costs = {"".join(variant["activities"]): variant["cost"] for variant in checked.fields["variants"]}
    assert costs == {"ABC": 0, "AC": 1, "ABBBC": 2, "BAC": 2, "XABC": 1}
    nodes = {node["id"]: node for node in checked.nodes}
    assert [nodes[id]["frequency"] for id in "ABC"] == [5, 5, 6]
    assert nodes["start"]["extra"] == [{"activity": "X", "cases": 1, "count": 1}]
    assert {edge["frequency"] for edge in checked.edges} == {6}


def test_the_order_of_the_cases_changes_nothing():
    chance = random.Random(1)
    traces = ["".join(chance.choices("ABCD", k=chance.randint(1, 6))) for _ in range(40)]
    model = bpmn(flow("start and1 A xor1 B xor2 and2 end, xor1 C xor2, and1 D and2"))
    one, other = (api.check(timed_log(*each), against=model) for each in (traces, traces[::-1]))
    assert (one.nodes, one.edges, one.fields["conformance"]) == (other.nodes, other.edges, other.fields["conformance"])


def test_the_table_ranks_in_words():
    lines = pmviz("check", *REFUNDS, "--format", "table").stdout.decode().splitlines()
    assert lines[0].startswith("74% of the cases fit the model (222 of 300).")
    assert lines[3].split("  ")[0] == "Approve refund is skipped"
    assert lines[3].split()[4:] == ["44", "15%", "44", "1.4", "d", "4.2", "d"]
    assert lines[6].startswith("Approve refund is out of order")


def test_the_other_formats_agree(tmp_path):
    document = pmviz("check", *REFUNDS).stdout
    conformance = json.loads(document)["conformance"]
    assert json.loads(pmviz("check", "--format", "json", stdin=document).stdout) == conformance
    pmviz("check", "-o", tmp_path / "ranking.csv", stdin=document)
    rows = list(csv.DictReader(io.StringIO((tmp_path / "ranking.csv").read_text())))
    assert [(row["kind"], int(row["cases"])) for row in rows] == [
        (e["kind"], e["cases"]) for e in conformance["ranking"]
    ]
    assert float(rows[0]["median_of_fitting"]) == conformance["fitting_median_duration"]
    assert b"| Inspect item is skipped " in pmviz("check", "--format", "markdown", stdin=document).stdout


@pytest.mark.parametrize(
    ("condition", "code"), [("fitness<0.99", 3), ("fitness<0.5", 0), ("deviating>0", 3), ("x<1", 2)]
)
def test_fail_if(chain, condition, code):
    result = pmviz("check", "--against", chain, "--fail-if", condition, stdin=timed_log("ABC", "AC"), expect=code)
    assert bool(result.stdout) == (code != 2)


def test_a_typing_error_is_named_and_its_remedy_works(tmp_path):
    (model := tmp_path / "net.pnml").write_bytes(pnml("i>A A>p p>B B>o", A="Approve order", B="Pay"))
    log = timed_log(["Aprove order", "Pay"])
    result = pmviz("check", "--against", model, "--format", "table", stdin=log)
    assert b"--rename 'Aprove order=Approve order'" in result.stderr
    assert b"Only the log has 'Aprove order'." in result.stdout
    assert b"Only the model has 'Approve order'." in result.stdout
    pmviz("check", "--against", model, "--rename", "Aprove order=Approve order", "--fail-if", "cost>0", stdin=log)


def test_mistakes_in_the_command_are_explained(chain):
    assert b"has none of the log's activities" in pmviz("check", REFUNDS[0], "--against", chain, expect=1).stderr
    assert b"Give the log first" in pmviz("check", chain, "--against", REFUNDS[0], expect=1).stderr
    assert b"no cases to check" in pmviz("check", chain, "--against", chain, expect=1).stderr
    assert b"--against" in pmviz("check", REFUNDS[0], expect=2).stderr


def test_a_variant_past_the_bound_is_in_no_figure_and_is_reported(chain, monkeypatch):
    for name, value in (("_MOST_BY_AUTOMATON", 12), ("_MOST_BY_SEARCH", 2), ("_MORE_FOR_A_STEP", 0)):
        monkeypatch.setattr(aligner, name, value)
    result = pmviz("check", "--against", chain, stdin=timed_log("ABC", "CCCCBBBBAAAA", "CCCCBBBBAAAA"))
    assert b"gave up on 1 of 2 variants" in result.stderr
    document = json.loads(result.stdout)
    assert [document["conformance"][name] for name in ("cases", "fitting", "unaligned", "cost")] == [3, 1, 2, 0]
    assert ["cost" in variant for variant in document["variants"]] == [False, True]
    picture = pmviz("render", "--view", "both", stdin=result.stdout).stdout
    assert b"2 could not be aligned" in picture
    assert b">not aligned<" in picture
    pmviz("check", "--fail-if", "unaligned>0", stdin=result.stdout, expect=3)


def test_a_map_gives_what_its_log_gives_and_a_checked_model_can_be_checked_again():
    log, model = EXAMPLES / "refunds.csv", EXAMPLES / "refunds.bpmn"
    direct, of_map = api.check(log, against=model), api.check(api.discover(log), against=model)
    assert of_map.fields["conformance"]["deviations"] == direct.fields["conformance"]["deviations"]
    assert [edge["frequency"] for edge in of_map.edges] == [edge["frequency"] for edge in direct.edges]
    steps = ["Register request", "Check receipt", "Inspect item", "Send rejection"]
    again = api.check(timed_log(steps), against=direct)
    assert figures(again) == (0, 1, 1)
    assert not any(node.keys() & {"skipped", "extra", "rare_extra"} for node in again.nodes)


@pytest.mark.parametrize(
    ("condition", "kept"),
    [("@skipped=B", ["AC"]), ("@extra=B", ["ABBC"]), ("@deviations>=2", ["BAC"]), ("@deviations=0", ["ABC"])],
)
def test_conditions_on_the_deviations_of_a_case(chain, condition, kept):
    log = timed_log("ABC", "AC", "ABBC", "BAC")
    document = json.loads(pmviz("discover", "--against", chain, "--where", condition, stdin=log).stdout)
    assert ["".join(variant["activities"]) for variant in document["variants"]] == kept


def test_a_step_in_a_parallel_branch_waits_for_its_own_predecessor():
    checked = api.check(timed_log("ABCDE"), against=bpmn(flow("start A and1 B D and2 E end, and1 C and2")))
    waits = {edge["target"]: edge["waiting"]["mean"] / 3600 for edge in checked.edges if "waiting" in edge}
    assert waits == {"B": 1, "C": 2, "D": 2, "E": 1}


def test_an_object_centric_log_is_checked_one_type_at_a_time():
    log = EXAMPLES / "shop-log.json"
    net = api.discover(log)
    with pytest.raises(api.PmvizError, match="--object-type"):
        api.check(log, against=net)
    objects = Counter(each["type"] for each in json.loads(log.read_bytes())["objects"])
    for name, count in objects.items():
        checked = api.check(log, against=net, object_types=[name])
        assert figures(checked) == (0, count, 1)
        assert checked.fields["case_object_type"] == name


def test_guards_are_kept_and_said_to_be_ignored(tmp_path):
    guarded = pnml("i>A A>o").replace(b'id="A"', b'id="A" guard="(amount &lt; 5)"')
    (model := tmp_path / "net.pnml").write_bytes(api.export(guarded, format="pnml"))
    assert [node["guard"] for node in api.read(model).nodes if "guard" in node] == ["(amount < 5)"]
    assert b"ignored in the model: the guards" in pmviz("check", "--against", model, stdin=timed_log("A")).stderr


def test_the_example_is_what_its_script_writes():
    written = subprocess.run([sys.executable, EXAMPLES / "make_refunds.py"], capture_output=True, check=True).stdout
    assert written == (EXAMPLES / "refunds.csv").read_bytes()
