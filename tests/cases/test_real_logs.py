"""Values that were computed without pmviz."""

import pytest

import pmviz
from pmviz.formats.logs.xes import read_xes
from tests.needs import shared

DAY = 86_400
COLLECTION, PENALTY = "Send for Credit Collection", "Add penalty"


@pytest.fixture(scope="module")
def readings():
    return {}


@pytest.fixture
def fines(readings, monkeypatch):
    """The path of Road Traffic. Its XML is parsed only once for each choice of attributes, since that takes longest."""

    def read_once(source, options, attributes, transition_of):
        key = options["case_ids"], *attributes.kept
        if key not in readings:
            log = read_xes(source, options, attributes, transition_of)
            log.chunks = list(log.chunks)
            readings[key] = log, attributes.seen
        log, seen = readings[key]
        attributes.see(list(seen))
        return log

    monkeypatch.setattr("pmviz.formats.logs.xes.read_xes", read_once)
    return shared("data/xes/Road_Traffic_Fine_Management_Process.xes.gz")


def edge(document, source, target):
    return next(each for each in document.edges if (each["source"], each["target"]) == (source, target))


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({}, (150_370, 561_470, 231, 341.68, 198.04)),
        ({"where": "vehicleClass=C"}, (2_456, 10_346, 43, 396.02, 468.04)),
        ({"where": "vehicleClass=C|M"}, (3_654, 15_608, 59, 404.69, 471.98)),
        ({"where": "amount>200"}, (6_415, 33_726, 121, 571.29, 575.04)),
        ({"where": ["@start>=2010-01-01", "@start<2011-01-01"]}, (8_001, 29_292, 50, 311.38, 168.00)),
        ({"where": "@duration>730d"}, (19_320, 98_989, 97, 950.85, 918.00)),
        ({"where": "@activity!=Payment"}, (80_655, 346_939, 79, 529.69, 576.04)),
        ({"where": "@last=Send Fine"}, (20_755, 41_885, 5, 96.44, 100.00)),
        ({"follows": [("Payment", COLLECTION)]}, (2_126, 12_812, 17, 665.75, 613.04)),
    ],
)
def test_cases_of_road_traffic(fines, asked, expected):
    fields = pmviz.discover(fines, **asked).fields
    summary = fields["summary"]
    days = [round(summary["duration"][figure] / DAY, 2) for figure in ("mean", "median")]
    assert (summary["cases"], summary["events"], len(fields["variants"]), *days) == expected


def test_times_of_road_traffic(fines):
    document = pmviz.discover(fines, case_times=True)
    slowest = max(document.edges, key=lambda each: each.get("waiting", {}).get("total", 0))
    assert (slowest["source"], slowest["target"]) == (PENALTY, COLLECTION)
    assert round(slowest["waiting"]["total"] / DAY, 2) == 30_156_648.75
    assert edge(document, PENALTY, "Payment")["waiting"]["median"] == 71 * DAY
    assert edge(pmviz.filter(document, variants=10), PENALTY, "Payment")["waiting"]["median"] == 68 * DAY
    bypass = edge(pmviz.extract_node(document, PENALTY), "Insert Fine Notification", COLLECTION)
    assert round(bypass["waiting"]["median"] / DAY) == 548


def test_working_time_in_sepsis():
    sepsis = shared("data/xes/Sepsis.xes.gz")
    office = pmviz.discover(sepsis, working_hours="Mon-Fri 09:00-17:00", time_zone="Europe/Amsterdam")
    waits = [edge(each, "CRP", "Release A")["waiting"]["mean"] for each in (pmviz.discover(sepsis), office)]
    assert [round(wait, 1) for wait in waits] == [168_897.3, 45_664.0]


def test_figures_of_sepsis():
    expected = {
        ("ER Sepsis Triage->IV Antibiotics", "1h"): [823, 342, 5_523, 14_178.2],
        ("ER Sepsis Triage->LacticAcid", "3h"): [739, 711, 867, 2_586.2],
        ("Release A->Return ER", "28d"): [277, 104, 4_070_373, 18_426_073.8],
    }
    span = "@span(ER Registration->CRP)"
    figures = ["count(@count(CRP)>=5)", f"count({span}>=0s)", f"median({span})"]
    for step, limit in expected:
        time = f"@time({step})"
        figures += [f"count({time}>=0s)", f"count({time}<={limit})", f"median({time})", f"p90({time})"]
    [row] = pmviz.cases(shared("data/xes/Sepsis.xes.gz"), figure=figures)
    assert list(row.values()) == [1_050, 176, 1_004, 206_441.5, *(each for own in expected.values() for each in own)]


def test_figures_of_domestic_declarations():
    log = shared("data/xes/BPIC2020_DomesticDeclarations.xes.gz")
    rows = pmviz.cases(log, by="year", figure=["share(@activity~REJECTED)", "p90(@duration)"])
    assert [(year, cases, round(share, 4), p90) for year, cases, *_, share, p90 in map(dict.values, rows)] == [
        ("2017", 2_240, 0.1022, 1_666_925.2),
        ("2018", 8_260, 0.1298, 1_747_084.1),
    ]
    rows = pmviz.cases(log, by="year(@end)", figure="twice=count(@count(Payment Handled)>1)")
    assert [(row["cases"], row["twice"]) for row in rows] == [(2_155, 0), (8_044, 0), (301, 0)]
