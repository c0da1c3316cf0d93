import pytest

from pmviz.document.model import Document
from pmviz.render.activity_keys import activity_keys
from pmviz.themes.theme import LIGHT


def codes(*names):
    document = Document({"nodes": [{"id": name} for name in names], "edges": []})
    return [key.code for key in activity_keys(document, LIGHT).values()]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Create Fine", "CF"),
        ("Send for Credit Collection", "SFC"),
        ("Insert Fine Notification", "IFN"),
        ("Check the Supplier's Bill", "CSB"),
        ("Catalogue", "CA"),
        ("Check All Totals", "CA"),
        ("Try Twice Again", "TA"),
        ("Gymnastics", "GY"),
        ("Détail", "DÉ"),
        ("Лист Единой Сверки", "ЛЕ"),
        ("Allow", "AL"),
        ("Register Request", "RE"),
        ("Z Z", "Z2"),
        ("Pay", "PAY"),
    ],
)
def test_a_code_has_the_shape_of_a_word_only_if_it_is_the_whole_name(name, code):
    assert codes(name) == [code]


def test_nor_does_one_that_had_to_give_way():
    assert codes("Check Order", "Close Option", "Cancel Offer") == ["CO", "CP", "CF"]
    many = codes(*(f"Catalogue{'!' * i}" for i in range(30)))
    assert len(set(many)) == 30
    assert not any(len(code) == 3 and code.isalpha() for code in many)


def test_a_replaced_code_takes_no_other_activitys():
    assert codes("Catalogue", "Call Again") == ["CT", "CA"]


def test_codes_leave_out_a_prefix_that_all_have():
    assert codes("shop.orders.Create Fine", "shop.orders.Pay") == ["CF", "PAY"]
