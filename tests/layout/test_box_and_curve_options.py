"""The size of transitions, the padding of labels and the curvature of edges."""

import math
from itertools import pairwise

import pmviz
from pmviz.geometry.shapes import flatten
from tests.support import EXAMPLES

NET = EXAMPLES / "shop-net.json"


def boxes(**options):
    nodes = pmviz.layout(NET, **options).nodes
    return [(node["width"], node["height"]) for node in nodes if node["kind"] == "transition"]


def test_no_transition_is_narrower_than_its_size():
    assert min(width for width, _ in boxes()) < 150
    assert min(width for width, _ in boxes(transition_size=150)) == 150


def test_padding_grows_a_box_on_all_sides():
    assert boxes(label_padding=18) == [(width + 12, height + 10) for width, height in boxes()]


def test_less_curvature_cuts_fewer_corners():
    def length(curvature):
        edges = pmviz.layout(NET, curvature=curvature).edges
        return sum(math.dist(*piece) for edge in edges for piece in pairwise(flatten(edge["route"])))

    assert length(0) > length(0.5) > length(1)
