"""Resources, implied links, times and cardinalities of object-centric logs, and the views and pictures of them."""

import json
import random
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from itertools import pairwise
from statistics import mean

import pytest

import pmviz
from pmviz.document.model import object_types
from tests.once import public_graph
from tests.render.test_model_times import texts
from tests.support import pmviz as command

pytestmark = pytest.mark.filterwarnings("ignore")


def ocel(events, links=()):
    """An event is its activity, its hour and its objects. An object's type is its id without the number."""
    start, ids = datetime(2024, 1, 1, tzinfo=UTC), sorted({id for *_, objects in events for id in objects})
    related = {id: [{"objectId": b, "qualifier": q} for a, b, q in links if a == id] for id in ids}
    objects = [{"id": id, "type": id.rstrip("0123456789"), "relationships": related[id]} for id in ids]
    rows = [
        {"id": str(i), "type": activity, "time": (start + timedelta(hours=hour)).isoformat()}
        | {"relationships": [{"objectId": id, "qualifier": ""} for id in own]}
        for i, (activity, hour, own) in enumerate(events)
    ]
    return json.dumps({"objectTypes": [], "eventTypes": [], "objects": objects, "events": rows}).encode()


def shop():
    """Six orders of two items each. One clerk picks all items, and counts the stock now and then."""
    events, links = [("count stock", hour, ["clerk1"]) for hour in (5, 205)], []
    for n in range(6):
        hour, order, items = 100 * n, f"order{n}", [f"item{n}0", f"item{n}1"]
        events += [("place", hour, [order, *items]), ("pay", hour + 1, [order, *items])]
        events += [("pick", hour + 2, [items[0], "clerk1"]), ("pick", hour + 6, [items[1], "clerk1"])]
        events += [("pack", hour + 7, [f"box{n}", *items]), ("send", hour + 9, [f"box{n}", *items])]
        links += [(order, item, "has") for item in items]
    return ocel(events, links)


@cache
def discovered(model):
    return pmviz.discover(shop(), model=model)


@cache
def simplified():
    return pmviz.filter(discovered("ocpn"), simplify=True)


def node(document, id):
    return next(node for node in document.nodes if node["id"] == id)


def arcs_into(net, activity):
    return {node(net, edge["source"])["object_type"]: edge for edge in net.edges if edge["target"] == activity}


def steps(document, object_type):
    return {(e["source"], e["target"]): e["frequency"] for e in document.edges if e["object_type"] == object_type}


def types_of(document):
    return object_types({"nodes": document.nodes, "edges": document.edges})


def test_a_simplified_net_has_no_resources_and_no_implied_links():
    net = simplified()
    assert net.fields["view"]["set_aside"] == {
        "resources": ["clerk"],
        "implied": {"item": {"pay": "order", "send": "box"}},
    }
    assert types_of(net) == {"box", "item", "order"}
    assert list(arcs_into(net, "pay")) == ["order"]
    assert arcs_into(net, "pack")["item"]["variable"]
    assert (node(net, "pick")["resources"], node(net, "pick")["frequency"]) == (["clerk"], 12)
    assert node(net, "count stock")["resources"] == ["clerk"]
    assert "replay" not in net.fields["view"]
    assert "Set aside: item at 2 activities, implied by box or order." in texts(net, "legend")
    assert pmviz.render(net).count(b'class="resource"') == 3


@pytest.mark.parametrize("model", ["ocpn", "dfg"])
def test_filter_alone_undoes_it(model):
    drawn = command(
        "layout", stdin=command("filter", "--simplify", stdin=json.dumps(discovered(model).fields).encode()).stdout
    )
    assert json.loads(command("filter", stdin=drawn.stdout).stdout) == discovered(model).fields


def test_a_named_resource_keeps_its_arcs():
    net = pmviz.filter(discovered("ocpn"), simplify=True, object_types=["clerk", "box"])
    assert types_of(net) == {"clerk", "box"}
    assert not any("resources" in each for each in net.nodes)


def test_one_event_that_differs_keeps_the_link():
    events = [("place", 0, ["order1", "item1", "item2"]), ("place", 1, ["order2", "item3", "item4"])]
    events += [("pay", 2, ["order1", "item1", "item2"]), ("pay", 3, ["order2", "item3"])]
    implied = {each["name"]: each.get("implied") for each in pmviz.discover(ocel(events)).fields["object_types"]}
    assert implied == {"item": None, "order": {"pay": "item"}}


def test_an_order_with_many_picks_is_no_resource():
    events = []
    for n in range(4):
        events.append(("place", 100 * n, [f"order{n}"]))
        events += [("pick", 100 * n + i + 1, [f"order{n}", f"item{n}{i}"]) for i in range(9)]
    assert not any(each["resource"] for each in pmviz.discover(ocel(events)).fields["object_types"])


def test_times_of_the_whole_net_and_of_the_simplified_one():
    whole, net = discovered("ocpn"), simplified()
    assert arcs_into(whole, "pick")["item"]["waiting"]["mean"] == 3 * 3600
    assert arcs_into(net, "pick")["item"]["waiting"]["mean"] == 4 * 3600
    assert node(whole, "pick")["waits_for"] == {"clerk": 6, "item": 5}
    assert "waits_for" not in node(net, "pick")
    assert (node(net, "pack")["synchronization"]["mean"], node(net, "pack")["waits_for"]) == (4 * 3600, {"item": 6})
    assert sorted(texts(net, "edge-labels", measure="mean")) == ["1 h", "2 h", "3 h†", "4 h"]


@pytest.mark.parametrize("seed", range(5))
def test_random_logs_against_the_definitions(seed):
    chance, ids = random.Random(seed), [f"{name}{n}" for name in "abc" for n in range(4)]
    events = [(chance.choice("wxyz"), hour, chance.sample(ids, chance.randint(1, 4))) for hour in range(14)]
    last, waits, spreads, met = {}, defaultdict(list), defaultdict(list), defaultdict(set)
    for activity, hour, objects in events:
        if arrivals := [last[id] for id in objects if id in last]:
            spreads[activity].append(3600 * (max(arrivals) - min(arrivals)))
        for id in objects:
            waits[activity, id[0]] += [3600 * (hour - last[id])] if id in last else []
            last[id] = hour
            met[id].update(objects)
    net = pmviz.discover(ocel(events))
    for activity, own in spreads.items():
        assert node(net, activity)["synchronization"]["total"] == sum(own)
        for name, arc in arcs_into(net, activity).items():
            assert arc.get("waiting", {}).get("total", 0) == sum(waits[activity, name])
    for edge in pmviz.discover(ocel(events), model="types").edges:
        for side, one, other in (("per_source", "source", "target"), ("per_target", "target", "source")):
            counts = [sum(each[0] == edge[other] for each in met[id]) for id in met if id[0] == edge[one]]
            counts = list(filter(None, counts))
            assert edge[side] == {"min": min(counts), "mean": pytest.approx(mean(counts)), "max": max(counts)}


def test_the_views_of_a_shared_map_have_true_counts():
    whole = discovered("dfg")
    extracted = pmviz.extract_node(whole, "pick")
    assert steps(extracted, "item")["pay", "pack"] == 12
    assert [each["frequency"] for each in extracted.fields["view"]["extracted"]["nodes"]] == [12]
    assert next(e for e in extracted.edges if (e["source"], e["target"]) == ("pay", "pack"))["waiting"]["mean"] == 21600
    fewer = pmviz.filter(whole, activities=80)
    assert steps(fewer, "clerk") == {("clerk:start", "pick"): 1, ("pick", "pick"): 11, ("pick", "clerk:end"): 1}
    assert fewer.fields["view"]["hidden"]["activities"] == 1
    kept = pmviz.filter(whole, activities=80, paths=1, keep_edges=[("pick", "count stock")])
    assert steps(kept, "clerk")["pick", "count stock"] == 2
    plain = pmviz.filter(whole, simplify=True)
    path = ["item:start", "place", "pick", "pack", "item:end"]
    assert steps(plain, "item") == dict.fromkeys(pairwise(path), 12)
    assert not any(edge.get("bypass") for edge in plain.edges)
    assert node(plain, "pack")["frequency"] == 6


def test_one_type_has_a_timeline():
    orders = pmviz.select(pmviz.filter(discovered("dfg"), object_types=["order"]), variants=[1])
    assert [(row["activities"], row["count"]) for row in orders.fields["view"]["rows"]] == [(["place", "pay"], 6)]
    assert all(edge["selected"] for edge in orders.edges)
    assert b">Objects<" in pmviz.render(orders, view="both")
    with pytest.raises(pmviz.PmvizError, match="one object type"):
        pmviz.render(discovered("dfg"), view="timeline")


def test_the_graph_of_types():
    graph = discovered("types")
    assert {each["id"]: each["frequency"] for each in graph.nodes} == {"box": 6, "clerk": 1, "item": 12, "order": 6}
    assert [(e["source"], e["target"], e["label"], e.get("links")) for e in graph.edges] == [
        ("box", "item", "1 : 2", None),
        ("clerk", "item", "1 : 12", None),
        ("order", "item", "1 : 2", None),
        ("order", "item", "“has”\n1 : 2", 12),
    ]
    assert b"1 clerk (a resource), 12 item" in command("inspect", stdin=shop()).stdout
    with pytest.raises(pmviz.PmvizError, match="needs an object-centric log"):
        pmviz.discover(b"case,activity,time\n1,a,1\n1,b,2\n", model="types")


@pytest.mark.parametrize("ending", ["xml", "sqlite", "csv", "jsonocel", "zip"])
def test_every_format_has_the_links_between_objects(ending, tmp_path):
    import pm4py
    from pm4py.objects.ocel.exporter.bundled.variants import ocel20 as bundle
    from pm4py.objects.ocel.exporter.csv.variants import ocel20 as table
    from pm4py.objects.ocel.exporter.jsonocel.variants import ocel20 as old_json

    writers = {"xml": pm4py.write_ocel2_xml, "sqlite": pm4py.write_ocel2_sqlite, "csv": table.apply}
    writers |= {"jsonocel": old_json.apply, "zip": partial(bundle.apply, parameters={"storage_format": "csv"})}
    (source := tmp_path / "source.json").write_bytes(shop())
    writers[ending](pm4py.read_ocel2_json(str(source)), str(path := tmp_path / f"log.ocel.{ending}"))
    assert pmviz.discover(path, model="types").edges == discovered("types").edges


def test_a_chain_shows_its_count_once_and_its_ends_name_their_type():
    assert sorted(texts(simplified(), "edge-labels")) == ["12", "6", "6"]
    assert sorted(texts(simplified(), "captions")) == ["box", "box", "item", "item", "order", "order"]
    assert texts(pmviz.trace(simplified(), "pay", depth=1), "edge-labels") == ["6"]


def test_the_busiest_path_is_straight():
    log = (
        b"case,activity,time\n"
        + "".join(
            f"{case},{activity},{time}\n"
            for case in range(9)
            for time, activity in enumerate("abe" if case else "acde")
        ).encode()
    )
    net = pmviz.layout(pmviz.discover(log, model="petri"))
    assert len({node(net, id)["x"] for id in ("source", "a", "b", "e", "sink")}) == 1


def test_a_net_without_room_for_times_is_placed_again_for_them():
    tight = pmviz.layout(pmviz.Document(simplified().fields | {"label_figures": ["frequency"]}))
    assert not any("label_at" in edge for edge in tight.edges if edge.get("repeats_count"))
    assert pmviz.render(tight, measure="mean") == pmviz.render(simplified(), measure="mean")


def test_in_grey_the_types_in_view_have_solid_lines():
    net = pmviz.filter(discovered("ocpn"), object_types=["item", "order"])
    assert b"dasharray" not in pmviz.render(net, theme="print")


def test_order_management():
    whole = public_graph("ocel/order-management.json.gz")
    assert sum(each["kind"] == "silent" for each in whole.nodes) == 13
    for name, activity, figures in (
        ("orders", "pay order", (525_721.15, 420_092)),
        ("items", "create package", (174_719.64, 110_247)),
        ("packages", "send package", (68_577.23, 51_633.5)),
    ):
        waiting = arcs_into(whole, activity)[name]["waiting"]
        assert (round(waiting["mean"], 2), waiting["median"]) == figures
    assert round(node(whole, "create package")["synchronization"]["mean"], 1) == 322_403.2
    net = pmviz.filter(whole, simplify=True)
    aside = net.fields["view"]["set_aside"]
    assert aside["resources"] == ["customers", "employees", "products"]
    assert {name: len(activities) for name, activities in aside["implied"].items()} == {"items": 6}
    assert len(net.edges) <= 40
