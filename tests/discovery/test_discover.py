import gzip
import subprocess
import sys

import pytest

from pmviz import import_model, layout
from pmviz.discovery.discover import discover
from pmviz.discovery.load import load
from pmviz.document.checks import checked
from pmviz.document.json_text import to_json
from pmviz.errors import OptionError, PmvizError
from tests.support import EXAMPLE_INPUTS, EXAMPLES, ROOT, pmviz
from tests.traces import untimed


def table(*cases):
    """A case is its events, each `activity` or `activity:lifecycle`, with spaces between."""
    rows = [
        f"{number},{event.partition(':')[0]},{step},{event.partition(':')[2]}"
        for number, case in enumerate(cases)
        for step, event in enumerate(case.split())
    ]
    return "\n".join(["case,activity,time,lifecycle", *rows]).encode()


def test_frequencies_count_events_and_cases_count_cases():
    document = discover(table("a b b b", "a b b b", "a"))
    assert [(node["kind"], node["frequency"], node["cases"]) for node in document.nodes] == [
        ("start", 3, 3),
        ("activity", 3, 3),
        ("activity", 6, 2),
        ("end", 3, 3),
    ]
    [loop] = [edge for edge in document.edges if edge["source"] == edge["target"]]
    assert (loop["source"], loop["label"], loop["frequency"], loop["cases"]) == ("b", "4", 4, 2)


def test_the_order_of_cases_does_not_matter():
    document = discover(table("b", "c", "a", "c"))
    assert [variant["activities"] for variant in document.fields["variants"]] == [["c"], ["a"], ["b"]]
    assert to_json(document) == to_json(discover(table("c", "a", "c", "b")))


def test_start_and_end_get_ids_that_no_activity_has():
    document = discover(table("__start__ __end__ __end__'"))
    assert len({node["id"] for node in document.nodes}) == 5
    assert len(document.edges) == 4


def test_lifecycle():
    log = table("a:start a:COMPLETE b:start c:start c:complete", "a:start a")
    assert [variant["activities"] for variant in discover(log).fields["variants"]] == [["a"], ["a", "b", "c"]]
    assert discover(log, lifecycle="all").fields["variants"][1]["activities"] == ["a", "a", "b", "c", "c"]
    assert b"3 start" in pmviz("discover", stdin=log).stderr


def test_names_that_look_alike_are_reported():
    with pytest.warns(UserWarning, match="'Pay' and 'pay'"):
        assert len(discover(table("Pay pay")).nodes) == 4


@pytest.mark.parametrize("path", EXAMPLE_INPUTS, ids=lambda path: path.name)
def test_every_example_gives_one_valid_document_however_it_arrives(path):
    document = load(path)
    assert checked(document.fields) == document
    saved = to_json(document)
    for way in (path.read_bytes(), gzip.compress(path.read_bytes()), saved, saved.decode().encode("utf-16")):
        assert to_json(discover(way)) == to_json(import_model(way)) == saved


def test_a_map_can_be_mined_from_its_variants():
    path = EXAMPLES / "repairs.xes"
    mined, direct = discover(to_json(discover(path)), model="petri"), discover(path, model="petri")
    # A map has the sums of its variants' times, which give means and totals.
    for item in [*direct.nodes, *direct.edges]:
        for times in filter(None, map(item.get, ("service", "waiting"))):
            del times["median"], times["min"], times["max"]
    direct.fields["variants"] = untimed(direct.fields["variants"])
    assert mined == direct and any("service" in node for node in mined.nodes)
    bare = discover(path)  # a net keeps the variants, but not the times of their steps
    bare.fields.update({part: untimed(bare.fields[part]) for part in ("nodes", "edges", "variants")})
    assert discover(discover(path, model="petri"), model="dfg") == bare


@pytest.mark.parametrize(
    ("name", "options", "error", "message"),
    [
        ("claims.csv", {"noise": 2}, OptionError, "from 0 to 1"),
        ("claims.csv", {"model": "epc"}, OptionError, "one of dfg"),
        ("shop-log.json", {"object_types": ["nothing"]}, PmvizError, "object type"),
        ("kitchen.pnml", {"model": "dfg"}, PmvizError, "no variants"),
    ],
)
def test_requests_that_cannot_be_met(name, options, error, message):
    with pytest.raises(error, match=message):
        discover(EXAMPLES / name, **options)


def test_a_document_loads_without_readers_and_a_map_without_pm4py():
    script = (
        "import sys; from pmviz.discovery.load import load\n"
        """load(b'{"nodes": [], "edges": []}')\n"""
        "assert not {'csv', 'pyexpat', 'pmviz.formats.logs.log'} & sys.modules.keys()\n"
        "load('examples/bakery.csv'); load('examples/library.bpmn'); assert 'numpy' not in sys.modules\n"
        "load('examples/claims.csv'); load('examples/repairs.xes')\n"
        "assert not {'pm4py', 'pandas', 'networkx'} & sys.modules.keys()"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0


@pytest.mark.parametrize("source", ["-", b"case,activity\n1,a\n"])
def test_spark_cannot_read_a_pipe(source):
    with pytest.raises(OptionError, match="needs the path"):
        discover(source, engine="spark")


def test_a_document_is_imported_as_another_kind_or_left_as_it_is():
    drawn = to_json(layout(b"digraph { a -> b }"))
    assert to_json(import_model(drawn, kind="workflow")) == drawn
    other = import_model(drawn, kind="graph")
    assert (other.kind, "layout" in other.fields) == ("graph", False)
