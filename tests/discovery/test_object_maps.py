"""Maps of object-centric logs, and the miner that their nets use."""

import json
import random
import subprocess
import sys
from collections import Counter
from xml.etree import ElementTree

import pytest

from pmviz.discovery.cuts import basic_tree
from pmviz.discovery.discover import discover
from pmviz.discovery.inductive import pm4py_tree
from pmviz.errors import PmvizError
from pmviz.views.requests import filter_document
from tests.generated import object_log
from tests.needs import shared
from tests.once import public_graph
from tests.support import EXAMPLES, pmviz
from tests.traces import traces_of

pytestmark = pytest.mark.filterwarnings("ignore")

LOG = b"""id,activity,timestamp,ot:order,ot:item,ot:truck
1,Place,2024-01-31T09:00:00Z,o1,i1/i2/i3,
2,Pick,2024-01-31T10:00:00Z,,i1,
3,Ship,2024-01-31T12:00:00Z,o1,i1/i2/i3,t1
"""


def steps(document):
    return {(e.get("object_type"), e["source"], e["target"]): e["frequency"] for e in document.edges}


def test_types_share_activities_and_have_their_own_edges():
    document = discover(LOG, model="dfg", object_types=["order", "item"])
    assert document.kind == "dfg"
    assert steps(document) == {
        ("item", "item:start", "Place"): 3,
        ("item", "Place", "Ship"): 2,
        ("item", "Place", "Pick"): 1,
        ("item", "Pick", "Ship"): 1,
        ("item", "Ship", "item:end"): 3,
        ("order", "order:start", "Place"): 1,
        ("order", "Place", "Ship"): 1,
        ("order", "Ship", "order:end"): 1,
    }
    assert {n["id"]: n["frequency"] for n in document.nodes if "object_type" not in n} == {
        "Place": 1,
        "Pick": 1,
        "Ship": 1,
    }


def test_one_type_is_an_ordinary_map():
    document = discover(LOG, object_types=["item"], case_ids=True)
    assert [(v["activities"], v["case_ids"]) for v in document.fields["variants"]] == [
        (["Place", "Ship"], ["i2", "i3"]),
        (["Place", "Pick", "Ship"], ["i1"]),
    ]
    assert next(edge for edge in document.edges if edge["target"] == "Pick")["waiting"]["mean"] == 3600
    assert {node.get("object_type") for node in discover(LOG, model="ocpn", object_types=["item"]).nodes} == {
        None,
        "item",
    }


def test_a_type_that_is_not_there():
    with pytest.raises(PmvizError, match="items"):
        discover(LOG, object_types=["items"])
    with pytest.raises(PmvizError, match="object-centric log"):
        discover(EXAMPLES / "claims.csv", object_types=["item"])


def test_filters():
    whole = discover(LOG, model="dfg")
    orders = filter_document(whole, object_types=["order"])
    assert {node["id"] for node in orders.nodes} == {"order:start", "Place", "Ship", "order:end"}
    assert steps(orders) == {step: count for step, count in steps(whole).items() if step[0] == "order"}
    # Every edge is needed by its own type, though another type has the same step.
    assert steps(filter_document(whole, paths=1)) == steps(whole)


@pytest.mark.parametrize("name", [None, "container_logistics.json.gz"])
def test_a_thinned_map_still_reaches_every_activity_of_each_type(name):
    large = public_graph(f"ocel/{name}", model="dfg") if name else discover(object_log(1), model="dfg")
    thin = filter_document(large, paths=10)
    assert len(thin.edges) < len(large.edges)
    assert {(t, target) for t, _, target in steps(thin)} == {(t, target) for t, _, target in steps(large)}


def test_each_type_has_its_colour_and_its_entry_in_the_legend():
    document = pmviz("discover", "--model", "dfg", stdin=LOG).stdout
    groups = list(ElementTree.fromstring(pmviz("render", stdin=document).stdout).iterfind(".//{*}g[@data-object-type]"))
    edges = [g for g in groups if g.get("class") == "edge"]
    pens = {(g.get("data-object-type"), g.find("{*}path").get("stroke")) for g in edges}
    assert len(edges) == len(json.loads(document)["edges"])
    assert len(pens) == len({color for _, color in pens}) == 3
    assert [g.get("data-object-type") for g in groups if g.get("class") == "legend-entry"] == ["item", "order", "truck"]


@pytest.mark.parametrize("name", [None, "ocel1_example.xmlocel"])
def test_edges_are_those_of_pm4py(name):
    import pm4py

    path = shared(f"data/ocel/{name}") if name else EXAMPLES / "shop-log.json"
    log = (pm4py.read_ocel_xml if name else pm4py.read_ocel2_json)(str(path))
    theirs = pm4py.discover_ocdfg(log)["edges"]["total_objects"]
    ours = {step: n for step, n in steps(discover(path, model="dfg")).items() if ":" not in step[1] + step[2]}
    assert ours == {(name, *pair): len(found) for name, pairs in theirs.items() for pair, found in pairs.items()}


def test_the_basic_miner_gives_the_trees_of_pm4py_on_random_logs():
    chance = random.Random(1)
    for _ in range(700):
        alphabet = "abcdefg"[: chance.randint(1, 7)]
        log = {tuple(chance.choices(alphabet, k=chance.randint(0, 7))) for _ in range(chance.randint(1, 5))}
        assert basic_tree(log) == pm4py_tree(Counter(log), 0, thorough=False), log


@pytest.mark.parametrize("name", [None, "order-management.json.gz", "container_logistics.json.gz"])
def test_the_basic_miner_gives_the_trees_of_pm4py_on_whole_logs(name):
    net = public_graph(f"ocel/{name}") if name else discover(object_log(1, activities=24))
    types = net.fields["object_types"]
    assert len(types) > 3
    for traces in map(traces_of, types):
        assert basic_tree(set(traces)) == pm4py_tree(traces, 0, thorough=False)


def test_an_object_centric_net_does_not_import_pm4py():
    script = f"import sys; from pmviz.discovery.load import load; load({LOG!r}); print('pm4py' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
