import csv
import json

import pytest

from pmviz.document.json_text import to_json
from pmviz.metrics.conditions import parse_condition
from pmviz.metrics.figures import NAMES
from pmviz.metrics.measure import measure
from pmviz.metrics.reports import ReportRow, report
from tests.drawings import small_net
from tests.support import ROOT, pmviz

NET = to_json(small_net())


def figures():
    return measure(small_net()).fields["metrics"]


def test_a_pipe_gets_the_document_and_measuring_again_changes_nothing():
    once = pmviz("metrics", stdin=NET).stdout
    assert json.loads(once) == json.loads(NET) | {"metrics": figures()}
    assert pmviz("metrics", stdin=once).stdout == once


def test_json_and_csv_hold_the_same_figures():
    as_json = json.loads(pmviz("metrics", "--format", "json", stdin=NET).stdout)
    [as_csv] = csv.DictReader(pmviz("metrics", "--format", "csv", stdin=NET).stdout.decode().splitlines())
    assert as_json == {"file": "", **figures()}
    assert as_csv == {name: str(value) for name, value in as_json.items()}


@pytest.mark.parametrize("format", ["table", "markdown"])
def test_tables_name_every_figure_without_colour(format):
    text = pmviz("metrics", "--format", format, stdin=NET, env={"FORCE_COLOR": "1", "LC_ALL": "C"}).stdout.decode()
    assert all(f" {name} " in text for name in NAMES) and "\x1b" not in text


def test_a_file_name_stays_text():
    row = ReportRow("=[bold]a|b\x1b\n.json", figures())
    assert report([row], "csv").splitlines()[1].startswith(r"'=[bold]a|b\x1b\n.json,")
    assert report([row], "markdown").startswith(r"| metric | =\[bold\]a\|b\\x1b\\n.json |")
    assert r"=[bold]a|b\x1b\n.json" in report([row], "table")


def test_fail_if_exits_with_3_and_still_writes_the_report():
    result = pmviz("metrics", "--fail-if", "crossings>0", "--fail-if", "nodes >= 5", stdin=NET, expect=3)
    assert json.loads(result.stdout)["metrics"] == figures()
    assert b"nodes>=5 holds: nodes is 5" in result.stderr and b"crossings" not in result.stderr
    assert pmviz("metrics", "--fail-if", "crossings>0", stdin=NET).stderr == b""


@pytest.mark.parametrize(
    ("text", "holds"), [("bends<2", False), ("bends<=2", True), ("bends==2.0", True), ("bends != 2", False)]
)
def test_comparisons(text, holds):
    assert parse_condition(text, ["bends"]).holds({"bends": 2}) is holds


@pytest.mark.parametrize(
    ("text", "message"),
    [("crossings", b"in quotes"), ("bends>nan", b"not a condition"), ("crosings>1", b"'crossings'")],
)
def test_a_bad_condition_exits_with_2(text, message):
    assert message in pmviz("metrics", "--fail-if", text, stdin=NET, expect=2).stderr


def test_the_docs_define_every_figure():
    page = (ROOT / "docs/metrics.md").read_text()
    assert [name for name in NAMES if f"`{name}`" not in page] == []


def test_many_files_give_a_row_each_and_a_bad_one_loses_no_other(tmp_path):
    bad = tmp_path / "bad.json"
    bad.write_text("{")
    files = ["examples/kitchen.pnml", bad, "examples/shop-net.json"]
    results = {
        format: pmviz("metrics", *files, "--format", format, expect=1)
        for format in ("json", "csv", "markdown", "table")
    }
    rows = [json.loads(line) for line in results["json"].stdout.splitlines()]
    assert [row["file"] for row in rows] == [files[0], files[2]]
    assert list(csv.DictReader(results["csv"].stdout.decode().splitlines())) == [
        {k: str(v) for k, v in row.items()} for row in rows
    ]
    for result in results.values():
        assert b"bad.json" in result.stderr
        assert all(name.encode() in result.stdout for name in [*NAMES, files[0], files[2]])


def test_a_baseline_shows_the_change_from_a_report_or_a_document(tmp_path):
    net, old = "examples/shop-net.json", tmp_path / "old.json"
    before = json.loads(pmviz("metrics", net, "--format", "json").stdout)
    part = pmviz("filter", net, "--object-type", "order").stdout
    for content in (json.dumps(before).encode(), pmviz("layout", net).stdout):
        old.write_bytes(content)
        after = json.loads(pmviz("metrics", "--baseline", old, "--format", "json", stdin=part).stdout)
        assert after["nodes_change"] == after["nodes"] - before["nodes"] < 0
    assert f"({after['nodes_change']})".encode() in pmviz("metrics", "--baseline", old, stdin=part).stdout
    old.write_text("[1]")
    assert b"neither a document" in pmviz("metrics", net, "--baseline", old, expect=1).stderr
