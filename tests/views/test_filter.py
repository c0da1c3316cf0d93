import json

import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.errors import PmvizError
from pmviz.views.requests import filter_document
from tests.support import EXAMPLES, pmviz


@pytest.fixture
def net():
    return load(EXAMPLES / "shop-net.json")


def test_keeps_the_places_of_a_type_and_the_transitions_they_touch(net):
    part = filter_document(net, object_types=["order"])
    places = {f"order{i}" for i in range(1, 5)}
    transitions = {"place-order", "send-invoice", "send-reminder", "receive-payment"}
    assert {node["id"] for node in part.nodes} == places | transitions
    assert len(part.edges) == 8
    assert part.fields["view"]["filter"] == {"object_types": ["order"]}


def test_each_filter_starts_from_the_whole_net_and_none_undoes_it(net):
    before = to_json(net)
    part = load(to_json(filter_document(net, object_types=["order"])))
    assert to_json(filter_document(part, object_types=["parcel", "item"])) == to_json(
        filter_document(net, object_types=["item", "parcel"])
    )
    assert to_json(filter_document(part)) == before == to_json(net)


def test_drops_the_layout_and_keeps_unknown_fields(net):
    for node in net.nodes:
        node.update(layer=0, owner="me")
    restored = filter_document(filter_document(net, object_types=["item"]))
    assert all("layer" not in node and node["owner"] == "me" for node in restored.nodes)


def test_wrong_requests(net):
    with pytest.raises(PmvizError, match="no object type 'ordr'\nThe nearest: 'order'"):
        filter_document(net, object_types=["ordr"])
    with pytest.raises(PmvizError, match="no object types"):
        filter_document(load(EXAMPLES / "repairs.xes"), object_types=["order"])


def test_command():
    result = pmviz("filter", EXAMPLES / "shop-net.json", "--object-type", "item", "--object-type", "order")
    assert {node.get("object_type") for node in json.loads(result.stdout)["nodes"]} == {"item", "order", None}
