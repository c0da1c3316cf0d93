"""The comparison's figures, whole and under every view."""

import csv
import io
import json
from functools import cache
from itertools import pairwise, permutations
from statistics import mean, median

import pytest
import scipy

import pmviz
from pmviz.comparison.differences import differences
from pmviz.document.json_text import to_json
from pmviz.document.sides import cases_in_view
from tests.comparison.logs import LARGE, SMALL, as_table, by_key
from tests.generated import as_csv, as_xes
from tests.needs import shared
from tests.support import EXAMPLES
from tests.support import pmviz as run

BOTH = as_table(small=SMALL, large=LARGE)
FIGURES = ("frequency", "cases", "waiting", "service")


def figures(item):
    return {name: item[name] for name in FIGURES if name in item}


def assert_same(found, expected, *, complete):
    """No figure is wrong. Unless all must be there, the median, the least and the most may be missing."""
    assert (found["frequency"], found["cases"]) == (expected["frequency"], expected["cases"])
    for kind in ("waiting", "service"):
        times, right = found.get(kind, {}), expected.get(kind, {})
        needed = right.keys() if complete else right.keys() & {"mean", "total"}
        assert times == pytest.approx({name: right[name] for name in times.keys() | needed})


@pytest.fixture(scope="module", params=[False, True], ids=["sums", "case times"])
def case_times(request):
    return request.param


@pytest.fixture(scope="module")
def compared(case_times):
    return pmviz.compare(BOTH, split="team=small", case_times=case_times)


def test_each_side_has_its_own_map_and_the_whole_has_that_of_both(compared, case_times):
    assert compared.fields["sides"] == [{"name": "team=small", "cases": 60}, {"name": "the rest", "cases": 400}]
    whole = pmviz.discover(BOTH)
    sides = [by_key(pmviz.discover(as_table(one=cases))) for cases in (SMALL, LARGE)]
    assert list(by_key(compared)) == list(by_key(whole))
    for key, item in by_key(compared).items():
        assert item["sides"] == [figures(side.get(key, {"frequency": 0, "cases": 0})) for side in sides]
        assert_same(item, by_key(whole)[key], complete=case_times)
    for variant, right in zip(compared.fields["variants"], whole.fields["variants"], strict=True):
        assert {name: variant[name] for name in right} == right | {"duration": pytest.approx(right["duration"])}
    del whole.fields["summary"]["duration"]["median"]
    assert compared.fields["summary"] == whole.fields["summary"]
    assert "conditions" not in compared.fields


def test_logs_and_documents_give_what_a_split_gives(compared, case_times):
    logs, names = [as_table(small=SMALL), as_table(large=LARGE)], ["team=small", "the rest"]
    assert pmviz.compare(*logs, names=names, case_times=case_times) == compared
    assert pmviz.compare(*(pmviz.discover(log, case_times=case_times) for log in logs), names=names) == compared


@pytest.mark.parametrize(
    "view",
    [
        lambda document: pmviz.filter(document, variants=6),
        lambda document: pmviz.filter(document, activities=60),
        lambda document: pmviz.extract_node(document, "c"),
        lambda document: pmviz.extract_node(pmviz.filter(document, variants=12, activities=80, paths=50), "b"),
    ],
)
def test_a_view_equals_comparing_the_filtered_logs(compared, case_times, view):
    shown = view(compared)
    count = shown.fields["view"].get("filter", {}).get("variants")
    kept = pmviz.filter(compared, variants=count).fields["view"]["rows"] if count else compared.fields["variants"]
    kept = [row["activities"] for row in kept]
    logs = [
        [[event for event in case if (event[0],) in by_key(shown)] for case in side if [e[0] for e in case] in kept]
        for side in (SMALL, LARGE)
    ]
    direct = pmviz.compare(*(as_table(one=log) for log in logs), case_times=True)
    assert cases_in_view(shown) == list(map(len, logs))
    assert by_key(shown).keys() != by_key(compared).keys()
    for key, item in by_key(shown).items():
        right = by_key(direct)[key]
        if not count and "indirect_steps" not in item:  # Other labels are tested in test_direct_steps.py.
            assert item["label"] == right["label"]
        for found, expected in zip([item, *item["sides"]], [right, *right["sides"]], strict=True):
            assert_same(found, expected, complete=case_times)


def test_a_trace_has_the_figures_of_each_sides_own_trace(compared, case_times):
    traced = pmviz.trace(compared, "d", depth=2)
    for side, cases in enumerate((SMALL, LARGE)):
        own = by_key(pmviz.trace(pmviz.discover(as_table(one=cases), case_times=case_times), "d", depth=2))
        found = {key: item["sides"][side] for key, item in by_key(traced).items() if item["sides"][side]["cases"]}
        assert found == {key: figures(item) for key, item in own.items()}


def test_views_give_the_same_bytes_in_any_order_and_can_be_undone(compared):
    steps = [
        lambda document: pmviz.filter(document, variants=15, paths=70),
        lambda document: pmviz.extract_node(document, "b"),
        lambda document: pmviz.trace(document, "d", depth=2),
        lambda document: pmviz.select(document, variants=[1]),
    ]
    after = cache(lambda step, text: to_json(step(pmviz.read(text))))
    results = set()
    for first, *others in permutations(steps):
        text = to_json(first(compared))
        for step in others:
            text = after(step, text)
        results.add(after(pmviz.layout, text))
    assert len(results) == 1
    document = pmviz.read(text)
    undone = pmviz.filter(pmviz.extract_node(pmviz.trace(pmviz.select(document), None), restore=["b"]))
    assert undone == compared


def test_an_extracted_activity_keeps_its_sides(compared):
    (node,) = pmviz.extract_node(compared, "c").fields["view"]["extracted"]["nodes"]
    assert node["sides"] == by_key(compared)["c",]["sides"]


def test_a_filter_keeps_what_is_frequent_on_the_small_side():
    small, large = ["axb"] * 9 + ["ab"], ["ab"] * 500 + ["acb"] * 300 + ["adb"] * 200
    compared = pmviz.compare(as_csv(small), as_csv(large))
    for options in ({"variants": 2}, {"activities": 60}, {"paths": 50}):
        assert ("a", "x") in by_key(pmviz.filter(compared, **options)), options
    hidden = pmviz.filter(compared, variants=2).fields["view"]["hidden"]
    assert (hidden["cases"], [side["cases"] for side in hidden["sides"]]) == (500, [0, 500])
    loops = pmviz.compare(as_csv(["abab"] * 5), as_csv(["ab"] * 500 + ["aab"] * 90 + ["abb"] * 80))
    assert by_key(pmviz.filter(loops, paths=60)).keys() & {("b", "a"), ("a", "a"), ("b", "b")} == {("b", "a")}
    with pytest.warns(UserWarning, match="counts both sides together, and hides .*'x'.*90%"):
        pmviz.filter(compared, min_frequency=50)
    with pytest.warns(UserWarning, match="hides every case of one side"):
        assert "90% | –" in pmviz.render(pmviz.filter(compared, variants=1)).decode()


def test_an_activity_may_have_the_id_of_the_start():
    compared = pmviz.compare(as_csv([["a", "__start__", "b"]] * 2), as_csv(["ab"] * 3))
    for document in (compared, pmviz.extract_node(compared, "b")):
        cases = {key: [side["cases"] for side in item["sides"]] for key, item in by_key(document).items()}
        assert (cases["__start__",], cases["__start__'", "a"]) == ([2, 0], [2, 3])


def test_such_an_activity_on_one_side_leaves_the_other_its_times():
    other = as_csv(["abc", "ac"])
    compared = pmviz.extract_node(pmviz.compare(as_csv(["abc", ["__start__"]]), other), "b")
    alone = pmviz.extract_node(pmviz.discover(other), "b")
    assert by_key(compared)["a", "c"]["sides"][1]["waiting"] == by_key(alone)["a", "c"]["waiting"]


@pytest.mark.filterwarnings("ignore:found no column of times")
def test_a_side_without_times_leaves_those_of_both_unknown():
    compared = pmviz.compare(as_xes(["ab"] * 3), b"case,activity\n1,a\n1,b\n")
    edge = by_key(compared)["a", "b"]
    assert ["waiting" in each for each in (edge, *edge["sides"])] == [False, True, False]
    assert by_key(pmviz.filter(compared, variants=1))["a", "b"] == edge
    with pytest.raises(pmviz.PmvizError, match="needs such times on both sides, and 'B' has none"):
        pmviz.render(compared, measure="mean")


def test_conditions_on_both_sides_are_recorded_without_the_split():
    compared = pmviz.compare(BOTH, split="team=small", where=["@activity=d"])
    assert compared.fields["conditions"] == {"where": ["@activity=d"], "of_cases": 460}
    kept = [sum(any(event[0] == "d" for event in case) for case in side) for side in (SMALL, LARGE)]
    assert cases_in_view(compared) == kept


def test_an_object_centric_log_needs_one_type():
    log = EXAMPLES / "shop-log.json"
    with pytest.raises(pmviz.PmvizError, match="one --object-type"):
        pmviz.compare(log, log)
    items = pmviz.discover(log, object_types=["item"]).fields["summary"]["cases"]
    assert cases_in_view(pmviz.compare(log, log, object_types=["item"])) == [items, items]


@pytest.mark.parametrize("measure", ["mean", "median", "total"])
def test_times_are_tested_on_one_value_a_case(measure):
    shown = pmviz.extract_node(pmviz.compare(BOTH, split="team=small", case_times=True), "b")
    found = differences(shown, measure)
    samples = []
    for side in (SMALL, LARGE):
        waits = [[b[1] - a[2] for a, b in pairwise(case) if a[0] + b[0] == "ac"] for case in side]
        samples.append([sum(each) for each in waits] if measure == "total" else [mean(each) for each in waits if each])
    edge = found.of["a", "c"]
    assert edge.values == pytest.approx([(median if measure == "median" else mean)(each) for each in samples])
    # Holm multiplies the smallest p by the number of tests, the next by one less, and so on.
    factor = found.tests - sum(each.p is not None and each.p < edge.p for each in found.of.values())
    assert edge.p == pytest.approx(min(scipy.stats.mannwhitneyu(*samples).pvalue * factor, 1), rel=1e-6, abs=0)


def test_a_mean_that_goes_against_most_cases_is_no_finding():
    def cases(waits):
        return as_table(one=[[("a", 0, 1), ("b", 1 + wait, 2 + wait)] for wait in waits])

    compared = pmviz.compare(cases([10] * 40 + [10**6]), cases([20] * 40), case_times=True)
    assert [differences(compared, each).of["a", "b"].significant for each in ("mean", "median")] == [False, True]


def test_hiding_paths_does_not_ease_the_correction(compared):
    assert differences(pmviz.filter(compared, paths=30), "cases").tests == differences(compared, "cases").tests


def test_the_csv_of_the_map_has_both_sides(compared):
    rows = csv.DictReader(io.StringIO(pmviz.export(compared, format="csv").decode()))
    row = next(row for row in rows if (row["source"], row["target"]) == ("a", "c"))
    for word, name, cases in (("first", "team=small", SMALL), ("second", "the rest", LARGE)):
        waits = [case[1][1] - case[0][2] for case in cases if case[1][0] == "c"]
        assert (row[f"{word}_side"], int(row[f"{word}_cases"])) == (name, len(waits))
        assert float(row[f"{word}_share"]) == pytest.approx(len(waits) / len(cases))
        assert float(row[f"{word}_waiting_median"]) == median(waits)
    assert b'attr.name="second_waiting_mean"' in pmviz.export(compared, format="graphml")


def test_the_table_lists_findings_first_and_reads_a_view_from_a_pipe():
    document = run("compare", "--split", "team=small", stdin=BOTH).stdout
    listed = run("compare", "--format", "json", stdin=document).stdout
    assert listed == run("compare", "--split", "team=small", "--format", "json", stdin=BOTH).stdout
    rows = json.loads(listed)["differences"]
    assert rows == sorted(rows, key=lambda row: (not row["significant"], -abs(row["difference"])))
    row = next(row for row in rows if (row["source"], row["target"]) == ("a", "c"))
    first, second = (sum(case[1][0] == "c" for case in side) for side in (SMALL, LARGE))
    assert (row["first_cases"], row["difference"]) == (first, pytest.approx(first / 60 - second / 400))

    shown = run("extract-node", "c", stdin=document).stdout
    text = run("compare", "--format", "csv", "--measure", "mean", stdin=shown)
    rows = list(csv.DictReader(io.StringIO(text.stdout.decode())))
    assert {row["source"] for row in rows} == {"a", "b", "d"}
    assert {row["significant"] for row in rows} == {""}
    assert b"--case-times" in text.stderr
    table = run("compare", "--format", "markdown", "--top", "2", stdin=document).stdout.decode()
    assert table.count("| yes |") == 2
    assert "Fisher's exact test" in table


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["-", "-"], 2, "only one of the two inputs can be standard input"),
        (["-"], 1, "nothing to compare this with"),
        (["-", "examples/claims.csv", "--split", "team=small"], 2, "--split divides one log"),
        (["-", "examples/claims.csv", "examples/repairs.xes"], 2, "there are 3 inputs"),
        (["-", "examples/kitchen.pnml"], 1, "kitchen.pnml: "),
        (["--split", "team=small|large"], 1, "no rest"),
        (["--split", "team=none"], 1, "team=none"),
        (["--split", "team=small", "--name", "one"], 2, "--name must be given twice"),
        (["--split", "team=small", "--measure", "mean"], 2, "not for a document"),
    ],
)
def test_a_wrong_request_is_refused(arguments, code, message):
    result = run("compare", *arguments, stdin=BOTH, expect=code)
    assert message in result.stderr.decode()
    assert not result.stdout


def test_sides_must_count_the_same_working_time():
    def hours(text):
        return pmviz.discover(BOTH, working_hours=[text])

    early = hours("Mon-Fri 00:00-01:00")
    assert pmviz.compare(early, early).fields["working_time"] == early.fields["working_time"]
    with pytest.raises(pmviz.PmvizError, match="only 'A' counts working time"):
        pmviz.compare(early, BOTH)
    with pytest.raises(pmviz.PmvizError, match="with different hours"):
        pmviz.compare(early, hours("Mon-Fri 00:00-02:00"))


def test_a_comparison_whose_counts_were_broken_is_refused(compared):
    broken = pmviz.read(to_json(compared))
    broken.fields["variants"].pop()
    for command in (pmviz.render, pmviz.filter):
        with pytest.raises(pmviz.PmvizError, match="and its variants have"):
            command(broken)


def test_road_traffic():
    compared = pmviz.compare(shared("data/xes/Road_Traffic_Fine_Management_Process.xes.gz"), split="vehicleClass=C")
    edge = by_key(compared)["Create Fine", "Payment"]
    assert cases_in_view(compared) == [2456, 147914]
    assert ([side["cases"] for side in edge["sides"]], edge["label"]) == ([468, 46484], "19% | 31%")
