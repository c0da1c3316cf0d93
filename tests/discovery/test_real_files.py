"""Real files, and generated ones like them, give the counts that were worked out for them without pmviz."""

import json
from collections import Counter

import pytest

from pmviz import import_model
from pmviz.discovery.discover import discover
from tests.generated import as_csv, as_xes, process_traces
from tests.needs import SHARED, shared
from tests.once import map_of_all_events, public_graph
from tests.traces import steps, traces_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

_LIST = SHARED / "data/expected.json"
EXPECTED = json.loads(_LIST.read_text()) if _LIST.exists() else {}


def files(folders, endings):
    """Without the public data there is one name, so that the test is skipped with a reason."""
    return [name for name in EXPECTED if name.startswith(folders) and name.endswith(endings)] or ["expected.json"]


@pytest.mark.parametrize("written", [as_csv, as_xes])
@pytest.mark.parametrize("seed", range(3))
def test_generated_log(written, seed):
    traces = process_traces(seed, cases=1000)
    document = discover(written(traces))
    assert traces_of(document.fields) == Counter(map(tuple, traces))
    whole = Counter(("__start__", *trace, "__end__") for trace in traces)
    assert {(edge["source"], edge["target"]): edge["frequency"] for edge in document.edges} == steps(whole)
    assert {
        node["id"]: (node["frequency"], node["cases"]) for node in document.nodes if node["kind"] == "activity"
    } == {
        name: (sum(trace.count(name) for trace in traces), sum(name in trace for trace in traces))
        for name in set().union(*traces)
    }


@pytest.mark.parametrize("name", files(("xes/", "csv/"), (".xes", ".xes.gz", ".csv", ".parquet")))
def test_case_log(name):
    expected = dict(EXPECTED[name])
    flags = expected.pop("flags", [])
    columns = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    document = public_graph(name, lifecycle="all", **columns) if columns else map_of_all_events(name)
    activities = {node["id"]: node["frequency"] for node in document.nodes if node["kind"] == "activity"}
    edges = [edge for edge in document.edges if edge["source"] in activities and edge["target"] in activities]
    top = max(edges, key=lambda edge: edge["frequency"])
    source, target, frequency = expected.pop("top_edge")
    assert {(edge["source"], edge["target"]): edge["frequency"] for edge in edges}[source, target] == frequency
    assert top["frequency"] == frequency
    assert expected == {
        "cases": sum(variant["count"] for variant in document.fields["variants"]),
        "events": sum(activities.values()),
        "activities": len(activities),
        "edges": len(edges),
        "variants": len(document.fields["variants"]),
    }


@pytest.mark.parametrize("name", files("ocel/", ""))
def test_object_centric_log(name):
    net = public_graph(name)
    assert EXPECTED[name] == {
        "activities": sum(node["kind"] == "transition" for node in net.nodes),
        "object_types": sorted({node["object_type"] for node in net.nodes if node["kind"] == "place"}),
    }


@pytest.mark.parametrize("name", files("pnml/", ""))
def test_pnml(name):
    net = import_model(shared(f"data/{name}"))
    places = sum(node["kind"] == "place" for node in net.nodes)
    assert EXPECTED[name] == {"places": places, "transitions": len(net.nodes) - places, "arcs": len(net.edges)}


def test_object_centric_nets_keep_every_part():
    paths = sorted(shared("data/ocpn").glob("*.json"))
    assert paths
    for path in paths:
        given, net = json.loads(path.read_text()), import_model(path)
        kinds = Counter(node["kind"] for node in net.nodes)
        assert kinds["place"] == len(given["places"])
        assert kinds["silent"] == sum(transition["silent"] for transition in given["transitions"])
        assert [(e["source"], e["target"], e.get("weight", 1), "variable" in e) for e in net.edges] == [
            (arc["source"], arc["target"], arc["weight"], arc["variable"]) for arc in given["arcs"]
        ]
        assert not any("label" in node for node in net.nodes if node["kind"] == "place")


def test_one_net_as_json_and_as_pnml():
    from_json, from_pnml = (import_model(shared(f"data/ocpn/ocpa_p2p-normal.{end}")) for end in ("json", "pnml"))
    assert from_json == from_pnml
