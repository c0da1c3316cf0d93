"""Rare graphs on which a promise of the layout does not hold yet. A case that is mended makes its test fail."""

from itertools import product
from pathlib import Path

import pytest

import pmviz
from tests.layout.graphs import assert_clean, drawn_crossings, layered_crossings

pytestmark = pytest.mark.xfail(strict=True, raises=AssertionError)
DEFECTS = Path(__file__).with_name("defects")


def test_a_chord_meets_no_node():
    assert_clean(pmviz.layout(DEFECTS / "chord-through-node.json", preset="circular", style="glyphs"))


def test_a_spline_keeps_out_of_a_very_flat_triangle():
    assert_clean(pmviz.layout(DEFECTS / "spline-through-flat-triangle.json", direction="LR", effort="fast"))


def test_splines_add_no_crossing_among_many_parallel_edges():
    """The crossing comes and goes with the exact coordinates, so the graph is placed in several ways."""
    for order, position, direction in product(["auto", "barycenter"], ["auto", "brandes-koepf"], ["LR", "RL"]):
        options = {"order_method": order, "position_method": position, "direction": direction}
        drawn = pmviz.layout(DEFECTS / "spline-adds-crossing.json", **options)
        assert drawn_crossings(drawn) <= layered_crossings(drawn), options
