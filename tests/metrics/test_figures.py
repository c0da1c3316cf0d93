import pytest

from pmviz.metrics.figures import NAMES
from pmviz.metrics.measure import measure
from tests.drawings import drawing, edge, node, place, small_net


def figures(*arguments, **fields):
    return measure(drawing(*arguments, **fields)).fields["metrics"]


def of_lines(*lines, type="polyline", extra=()):
    """Each line between two small nodes of its own."""
    nodes = [node(f"{i}{end}", *line[end], 4, 4) for i, line in enumerate(lines) for end in (0, -1)]
    return figures([*nodes, *extra], [edge(f"{i}0", f"{i}-1", *line, type=type) for i, line in enumerate(lines)])


UPRIGHT = [(0, 0), (0, 100)]


@pytest.mark.parametrize(
    ("other", "crossings", "overlaps"),
    [
        ([(-50, 50), (50, 50)], 1, 0),
        ([(-50, 40), (0, 50), (50, 40)], 1, 0),
        ([(-50, 40), (0, 50), (-50, 60)], 1, 0),
        ([(-50, 20), (50, 50), (-50, 80)], 2, 0),
        ([(-50, 20), (0, 20), (0, 80), (50, 80)], 0, 1),
        ([(50, 80), (0.5, 80), (0.5, 20), (50, 20)], 0, 1),
        ([(50, 80), (2, 80), (2, 20), (50, 20)], 0, 0),
        ([(50, 40), (0, 40), (0, 55), (50, 55)], 0, 0),
        ([(-50, 0), (50, 0)], 0, 0),
    ],
    ids=["cross", "at a corner", "touch", "twice", "shared", "close", "apart", "briefly shared", "in a node"],
)
def test_how_two_lines_meet(other, crossings, overlaps):
    for result in of_lines(UPRIGHT, other), of_lines(other, UPRIGHT):
        assert (result["crossings"], result["edge_overlaps"]) == (crossings, overlaps)


def test_lines_that_converge_slowly_overlap_where_they_are_close():
    assert of_lines([(0, 0), (0, 1000)], [(0.2, 10), (3, 990)])["edge_overlaps"] == 1


def test_a_lattice_has_a_crossing_for_each_pair():
    across = [[(-10, 10 * i), (400, 10 * i)] for i in range(40)]
    down = [[(10 * i, -10), (10 * i, 400)] for i in range(40)]
    result = of_lines(*across, *down)
    assert (result["crossings"], result["edge_length"]) == (1600, 80 * 410)


@pytest.mark.parametrize(("kind", "overlaps"), [("workflow", 0), ("graph", 1)])
def test_only_workflow_edges_may_merge(kind, overlaps):
    nodes = [node("a", -100, 0), node("b", 100, 0), node("c", 0, 150)]
    edges = [edge(id, "c", (x, 18), (x, 60), (0, 60), (0, 132)) for id, x in (("a", -100), ("b", 100))]
    assert figures(nodes, edges, kind=kind)["edge_overlaps"] == overlaps


@pytest.mark.parametrize(
    ("type", "line", "bends"),
    [
        ("polyline", [(0, 0), (0, 50), (0, 50), (0, 100)], 0),
        ("polyline", [(0, 0), (50, 0), (50, 50), (0, 50)], 2),
        ("bezier", [(0, 0), (10, 10), (20, 20), (90, 90)], 0),
        ("bezier", [(0, 0), (0, 50), (50, 100), (100, 100)], 1),
        ("bezier", [(0, 0), (0, 50), (100, 50), (100, 100)], 2),
        ("bezier", [(0, 0), (5, 0), (9, 4), (9, 9), (9, 30), (9, 60), (9, 90), (9, 95), (5, 99), (0, 99)], 2),
    ],
)
def test_bends(type, line, bends):
    assert of_lines(line, type=type)["bends"] == bends


@pytest.mark.parametrize(("shape", "through"), [("box", 1), ("circle", 0), ("diamond", 0)])
def test_an_edge_through_a_corner_depends_on_the_shape(shape, through):
    obstacle = node("n", 0, 0, 100, 100, shape)
    assert of_lines([(-15, 100), (100, -15)], extra=[obstacle])["edges_through_nodes"] == through


@pytest.mark.parametrize(
    ("shape", "x", "y", "overlaps"),
    [("box", 30, 30, 1), ("box", 40, 0, 0), ("circle", 30, 30, 0), ("circle", 30, 0, 1), ("diamond", 25, 25, 0)],
)
def test_node_overlaps(shape, x, y, overlaps):
    assert figures([node("a", 0, 0, 40, 40, shape), node("b", x, y, 40, 40, shape)])["node_overlaps"] == overlaps


@pytest.mark.parametrize(("at", "overlaps"), [([0, 130], 0), ([5, 105], 1), ([0, 20], 1)])
def test_labels_overlap_labels_and_nodes(at, overlaps):
    edges = [edge("a", "b", (0, 18), (0, 182), label="1,000", label_at=spot) for spot in ([0, 100], at)]
    assert figures([node("a", 0, 0), node("b", 0, 200)], edges)["label_overlaps"] == overlaps


@pytest.mark.parametrize(
    ("direction", "flow", "variance"), [("TB", 0.6667, 600), ("BT", 0.3333, 600), ("LR", 0.3333, 6666.7)]
)
def test_flow_and_variance_follow_the_direction(direction, flow, variance):
    spots = {"a": (0, 0), "b": (60, 100), "c": (30, 200)}
    nodes = [place(id, *spot, object_type="item") for id, spot in spots.items()]
    edges = [edge(source, target, spots[source], spots[target]) for source, target in ("ab", "bc", "ca", "aa")]
    result = figures(nodes, edges, layout={"direction": direction})
    assert (result["flow_consistency"], result["type_variance"]) == (flow, variance)


def test_size_and_counts_leave_the_input_alone():
    document = small_net()
    result = measure(document).fields["metrics"]
    assert [result[name] for name in ("nodes", "edges", "layers", "width", "height")] == [5, 4, 4, 140, 300]
    assert result["aspect_ratio"] == 0.4667 and document == small_net()


def test_an_empty_graph_has_every_figure():
    assert figures([]) == dict.fromkeys(NAMES, 0) | {"flow_consistency": 1, "aspect_ratio": 1}
