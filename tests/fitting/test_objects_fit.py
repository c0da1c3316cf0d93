"""`fit` on the nets and maps of object-centric logs."""

import pytest

import pmviz
from tests.discovery.test_objects import discovered, shop, types_of
from tests.fitting.reading import name_size
from tests.once import public_graph

pytestmark = pytest.mark.filterwarnings("ignore")
SMALL = "500x300"


@pytest.mark.parametrize("model", ["ocpn", "dfg"])
def test_it_simplifies_only_what_cannot_be_read_whole(model):
    fitted = pmviz.fit(discovered(model), page=SMALL)
    assert fitted.fields["fit"]["filter"]["simplify"]
    assert "clerk" not in types_of(fitted)
    assert pmviz.fit(fitted, page="2400x1600").fields["fit"]["filter"] == {}
    assert pmviz.fit(discovered(model), page=SMALL, min_text=4).fields["fit"]["filter"] == {}


@pytest.mark.parametrize("model", ["ocpn", "dfg"])
def test_the_types_that_a_user_chose_stay(model):
    every = ["box", "clerk", "item", "order"]
    for chosen in (
        pmviz.filter(discovered(model), object_types=every),
        pmviz.discover(shop(), model=model, object_types=every),
    ):
        assert sorted(types_of(pmviz.fit(chosen, page=SMALL))) == every


def test_order_management_on_a_slide_and_in_a_column():
    net = public_graph("ocel/order-management.json.gz")
    assert name_size(pmviz.render(net, fit="85x200mm", min_text="7pt"), (240.94, 566.93)) >= 7
    fitted = pmviz.fit(net)
    assert len(fitted.edges) <= 40
    assert name_size(pmviz.render(fitted)) >= 16
