"""A document records the options that drew it, and `layout` goes on from them."""

import json
import re
from importlib import import_module

import pytest

import pmviz
from pmviz.document.json_text import to_json
from pmviz.document.stages import STAGES
from pmviz.errors import PmvizError
from pmviz.layout.forms import LAYERED
from pmviz.layout.options import DEFAULTS, Options, methods_of
from pmviz.layout.records import recorded_options
from pmviz.options import declared
from tests import support

NET = pmviz.read(support.EXAMPLES / "shop-net.json")
MAP = pmviz.read(support.EXAMPLES / "claims.csv")


def other_value(option):
    """One that is not the default."""
    if option.only_choices:
        return next(choice for choice in reversed(option.choices) if choice not in (option.option.default, "ring"))
    if option.scalar is bool:
        return True
    lists = {"first": ["order1"], "last": ["order4"], "type_order": ["parcel", "order"]}
    if option.is_list:
        return lists[option.name]
    larger = 2 * (option.option.default or 1)
    return larger if not option.option.range or option.option.range.holds(larger) else larger / 4


def methods_that_use(option):
    methods = option.option.methods
    stages = {"ilp": "cycle_method", "spline": "route_method"}
    return {stages.get(methods[0], "order_method"): methods[0]} if methods else {}


@pytest.mark.parametrize("name", declared(Options))
def test_every_option_is_recorded_and_outlasts_another_layout(name):
    option = declared(Options)[name]
    value = "barycenter" if name == "order_method" else other_value(option)  # `tree` and `ilp` suit no net
    given = {"effort": "fast"} | methods_that_use(option) | {name: value}
    drawn = pmviz.read(to_json(pmviz.layout(NET, **given)))
    assert recorded_options(drawn)[name] == value != DEFAULTS[name]
    second = {"node_gap": 30} if name == "layer_gap" else {"layer_gap": 70}
    assert to_json(pmviz.layout(drawn, **second)) == to_json(pmviz.layout(NET, **given, **second))


@pytest.mark.parametrize(
    "first",
    [{"aspect": 16 / 9}, {"preset": "paper"}, {"preset": "tree"}, {"preset": "circular"}, {"style": "glyphs"}],
    ids=str,
)
def test_two_layouts_give_what_one_gives(first):
    assert to_json(pmviz.layout(pmviz.layout(MAP, **first), node_gap=40)) == to_json(
        pmviz.layout(MAP, **first, node_gap=40)
    )


def test_the_command_keeps_the_direction_and_the_gap_until_it_is_told_otherwise():
    def drawn_with(data):
        layout = json.loads(data)["layout"]
        return layout["direction"], *(layout["stages"]["position"][gap] for gap in ("node_gap", "layer_gap"))

    first = support.pmviz("layout", "--direction", "LR", "--node-gap", "40", stdin=to_json(MAP)).stdout
    assert drawn_with(support.pmviz("layout", "--layer-gap", "70", stdin=first).stdout) == ("LR", 40, 70)
    assert drawn_with(support.pmviz("layout", "--direction", "TB", stdin=first).stdout) == ("TB", 40, 48)
    assert support.pmviz("layout", "--fresh", stdin=first).stdout == to_json(pmviz.layout(MAP))


def test_a_bad_record_is_named_and_a_fresh_layout_passes_over_it():
    drawn = pmviz.layout(MAP)
    drawn.fields["layout"]["stages"]["position"]["node_gap"] = -1
    with pytest.raises(PmvizError, match=r"layout\.stages\.position.*node-gap.*\n.*--fresh"):
        pmviz.layout(drawn, layer_gap=70)
    assert pmviz.layout(drawn, fresh=True) == pmviz.layout(MAP)


@pytest.mark.parametrize("stage", STAGES)
def test_every_method_says_where_it_is_from_what_it_needs_and_what_it_gives(stage):
    folder = LAYERED.stages[stage].partition(".")[0]
    for method in methods_of(stage)[1:]:
        module = "ring.position" if method == "ring" else f"{folder}.{method.replace('-', '_')}"
        source, needs, gives = re.split(r"\n(?:Needs|Gives): ", import_module(f"pmviz.layout.{module}").__doc__)
        assert re.search(r"\b(19|20)\d\d\b|van der Aalst|Villa-Uriol|Đorđević", source), module
        assert needs.strip() and gives.strip()
