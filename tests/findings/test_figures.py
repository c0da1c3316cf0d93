"""Each figure in a title is what the finding's command gives, and a page with nothing to say is left out."""

import json
import random
import shlex
from functools import cache

import pytest

import pmviz
from pmviz.findings.report import findings_of
from pmviz.formats.logs.log import AttributeNames
from pmviz.options import with_defaults
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import log_request
from tests import support
from tests.findings.logs import STEPS, found, plain_cases, report, table
from tests.support import EXAMPLES

REFUNDS = EXAMPLES / "refunds.csv"


@cache
def finding(kind):
    [only] = found(REFUNDS, kind, against=EXAMPLES / "refunds.bpmn")
    return only


def findings_in_refunds(**given):
    options = with_defaults(ReadingOptions, given)
    with opened_input([REFUNDS], log_request(options, AttributeNames(keeps_all=True))) as log:
        return findings_of(log.in_memory().where(log.conditions), [REFUNDS], options).findings


def piped(commands):
    output = b""
    for command in commands:
        output = support.pmviz(*shlex.split(command)[1:], stdin=output).stdout
    return output


def document_of(finding):
    """What the command pipes into `render`."""
    return json.loads(piped(finding["command"].split(" | ")[:-1]))


def median(*where, source=REFUNDS):
    [row] = pmviz.cases(source, where=list(where), figure=["m=median(@duration)"])
    return row["m"]


def test_the_overview():
    assert finding("overview")["title"] == "300 cases in three months. Half are done within 3.9 days"
    assert finding("overview")["median"] == median() == pytest.approx(3.9 * 86_400, rel=0.013)
    assert finding("overview")["cases"] == len(pmviz.cases(REFUNDS)) == 300


def test_the_paths():
    counts = [variant["count"] for variant in document_of(finding("paths"))["variants"]]
    assert sum(counts[:7]) < 240 <= sum(counts[:8])
    assert finding("paths")["title"] == f"Eight paths cover {sum(counts[:8]) / 300:.0%} of the cases"


def test_the_bottleneck():
    waits = [
        (e["target"], e["waiting"]["total"]) for e in document_of(finding("bottleneck"))["edges"] if "waiting" in e
    ]
    share = sum(total for target, total in waits if target == "Approve refund") / sum(total for _, total in waits)
    assert finding("bottleneck")["title"] == f"{share:.0%} of all waiting comes before “Approve refund”"


def test_the_rework():
    repeating, _ = document_of(finding("rework"))["sides"]
    days = (median("@count(Check receipt)>1") - median("@count(Check receipt)=1")) / 86_400
    title = f"{repeating['cases'] / 300:.0%} of the cases repeat “Check receipt”, and take {days:.1f} days longer"
    assert finding("rework")["title"] == title


def test_the_driver():
    assert finding("driver")["cases"] == document_of(finding("driver"))["sides"][0]["cases"]
    factor = median("amount>=86") / median("amount<86")
    assert finding("driver")["title"] == f"Cases whose amount is at least 86 take {factor:.1f} times as long"


def test_the_deviation():
    conformance = document_of(finding("deviation"))["conformance"]
    share, worst = 1 - conformance["fitting"] / 300, conformance["deviations"][0]["activity"]
    title = f"{share:.0%} of the cases deviate from the model. Most often, “{worst}” is skipped"
    assert finding("deviation")["title"] == title


def test_an_authors_diagram_stays_unless_it_is_too_small_to_read(tmp_path):
    exhibit = findings_in_refunds(against=EXAMPLES / "refunds.bpmn")[-1].exhibit
    *making, drawing = exhibit.command.split(" | ")
    drawn = support.pmviz(*shlex.split(drawing)[1:-2], stdin=piped(making))
    assert making[-1] == "pmviz layout --fresh"
    assert b"warning" not in drawn.stderr
    assert drawn.stdout == exhibit.draw("svg")

    (log := tmp_path / "log.csv").write_bytes(table([({}, STEPS, 5)] * 9 + [({}, STEPS[1:], 5)]))
    short = pmviz.discover(table([({}, STEPS, 5)]), model="bpmn")
    (model := tmp_path / "short.bpmn").write_bytes(pmviz.export(pmviz.layout(short), format="bpmn"))
    [deviation] = found(log, "deviation", against=model)
    assert "layout" not in deviation["command"].partition(" | ")[2]


def test_the_change(tmp_path):
    rng, path = random.Random(0), tmp_path / "log.csv"
    path.write_bytes(
        table([({}, [*STEPS, *["Audit"] * (rng.random() < 0.2 + 0.6 * (n > 300))], 5) for n in range(600)])
    )
    [change] = found(path, "change")
    compared = document_of(change)
    audit = next(node for node in compared["nodes"] if node["id"] == "Audit")
    old, new = (own["cases"] / side["cases"] for own, side in zip(audit["sides"], compared["sides"], strict=True))
    assert change["title"].endswith(f"on 13 January 2024: “Audit” rose from {old:.0%} of the cases to {new:.0%}")
    assert change["case"] == len(pmviz.cases(path, where=[f"@start<{change['time']}"]))


def test_an_object_centric_log():
    overview, paths, bottleneck = report(EXAMPLES / "shop-log.json")["findings"]
    objects = sum(each["objects"] for each in document_of(overview)["object_types"])
    assert overview["title"] == f"77 events tie together {objects} objects of three types"
    assert paths["title"] == "The paths of items, orders and parcels meet at “Pack parcel” and “Place order”"
    arcs = [
        edge for edge in document_of(bottleneck)["edges"] if edge["source"].startswith("order") and "waiting" in edge
    ]
    totals = {arc["target"]: arc["waiting"]["total"] for arc in arcs}
    share = totals["Receive payment"] / sum(totals.values())
    assert bottleneck["title"] == f"Orders do {share:.0%} of their waiting before “Receive payment”"


def test_each_command_draws_the_picture_of_its_page(tmp_path):
    findings = findings_in_refunds(where=["amount>20"], rename={"Pay refund": "Pay"})
    assert [each.kind for each in findings[:4]] == ["overview", "paths", "bottleneck", "rework"]
    for each in findings[:4]:
        piped(f"{each.exhibit.command.rpartition(' -o ')[0]} -o {tmp_path}/page.svg".split(" | "))
        assert (tmp_path / "page.svg").read_bytes() == each.exhibit.draw("svg"), each.kind


def test_what_was_not_found_is_named():
    result = report(table(plain_cases(0, 200)))
    assert [each["kind"] for each in result["findings"]] == ["overview", "paths"]
    assert [each["kind"] for each in result["not_found"]] == ["bottleneck", "rework", "driver", "change"]


def test_a_log_without_times_gets_what_needs_none():
    rows = (f"{case},{step}\n" for case in range(100) for step in ("a", "b", *"b" * (case % 4 == 0), "c"))
    titles = [each["title"] for each in report(f"case,activity\n{''.join(rows)}".encode())["findings"]]
    assert titles == [
        "100 cases go through three activities",
        "Two paths cover 100% of the cases",
        "25% of the cases repeat “b”",
    ]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "rows",
    [
        "1,a,2024-01-01",
        "1,a,2024-01-01\n1,b,2024-01-01\n2,a,2024-01-01",
        "1,a,2024-01-01\n1,a,2024-01-02",
        "\n".join(f"{case},a,2024-01-{1 + case % 28:02}" for case in range(200)),
    ],
    ids=["one event", "one time", "one case", "one event a case"],
)
def test_the_barest_logs_get_a_report(rows):
    assert pmviz.report(f"case,activity,time\n{rows}".encode()).count(b"<img") >= 2


def test_a_model_is_refused():
    result = support.pmviz("report", "examples/refunds.bpmn", "--format", "json", expect=1)
    assert b"a report needs the cases of a log" in result.stderr


def test_the_activity_of_a_title_stays_in_a_map_that_is_too_large_for_the_page(tmp_path):
    steps, path = [f"Step number {number} of many" for number in range(45)], tmp_path / "log.csv"
    twice = [*steps[:20], "Audit", "Audit", *steps[20:]]
    cases = [({}, steps, 5)] * 50 + [({}, [*steps[:20], "Audit", *steps[20:]], 5)] * 20 + [({}, twice, 9)] * 20
    path.write_bytes(table(cases))
    [rework] = found(path, "rework")
    assert ["Step number 19 of many", "Audit"] in document_of(rework)["view"]["filter"]["keep_edges"]
