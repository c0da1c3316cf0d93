"""Graphs for the layout tests, and plain oracles that share no code with the stages."""

import warnings
from collections import defaultdict
from itertools import combinations, pairwise
from unittest.mock import patch

import shapely
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

import pmviz
from benchmarks.yardstick import families
from pmviz.document.checks import checked
from pmviz.geometry.shapes import flatten
from tests.generated import FAMILIES
from tests.needs import shared
from tests.once import once_a_run, public_graph

SHAPES = ["box", "circle", "diamond", "square", "triangle"]


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


def graph(arcs, nodes=(), **fields):
    """From "ab bc", or from pairs of ids."""
    pairs = arcs.split() if isinstance(arcs, str) else arcs
    ids = dict.fromkeys([*nodes, *(end for pair in pairs for end in pair)])
    edges = [{"source": source, "target": target} for source, target in pairs]
    return checked({"nodes": [{"id": name} for name in ids], "edges": edges, **fields})


@st.composite
def documents(draw, most_nodes=12, most_edges=24):
    """Any multigraph, with self-loops, lone nodes, uneven sizes, all shapes, labels and frequencies."""
    kind = draw(st.sampled_from(["graph", "dfg", "ocpn"]))
    nodes = []
    for i in range(draw(st.integers(0, most_nodes))):
        node = {"id": f"n{i}"}
        if kind == "ocpn" and i % 2:
            node |= {"kind": "place", "object_type": draw(st.sampled_from("xyz")), "initial": i == 1}
        elif kind == "dfg" and i < 2:
            node["kind"] = ["start", "end"][i]
        if draw(st.booleans()):
            node |= {"shape": draw(st.sampled_from(SHAPES)), "width": draw(st.integers(12, 200))}
            node["height"] = draw(st.integers(12, 120))
        nodes.append(node)
    edges = []
    if nodes:
        ids = st.sampled_from([node["id"] for node in nodes])
        labelled = draw(st.booleans())
        for _ in range(draw(st.integers(0, most_edges))):
            edge = {"source": draw(ids), "target": draw(ids)}
            if kind == "dfg":
                edge["frequency"] = draw(st.sampled_from([1, 2, 30, 5000]))
            if labelled:
                edge["label"] = str(edge.get("frequency", 2))
            edges.append(edge)
    return checked({"kind": kind, "nodes": nodes, "edges": edges})


@st.composite
def workflows(draw, most_parents=3):
    """Connected or not, with uneven boxes. With one parent at most, a forest."""
    nodes, edges = [], []
    for i in range(draw(st.integers(1, 22))):
        nodes.append(
            {"id": f"n{i}", "shape": "box", "width": draw(st.integers(30, 200)), "height": draw(st.integers(20, 90))}
        )
        for parent in draw(st.lists(st.integers(0, i - 1), max_size=most_parents, unique=True)) if i else ():
            edges.append({"source": f"n{parent}", "target": f"n{i}"})
    return checked({"kind": "workflow", "nodes": nodes, "edges": edges})


def corpus_graph(name):
    """Builds one graph of the benchmarks' corpus, such as `dfg/Sepsis`, from the public data."""

    def read(path):
        is_log = path.parent.name in ("xes", "ocel")
        return (public_graph(f"{path.parent.name}/{path.name}") if is_log else pmviz.read(path)).fields

    with warnings.catch_warnings(action="ignore"), patch.object(families, "read", read):
        return checked(families.recipes(shared("data"))[name]())


@once_a_run
def generated_graph(family, seed):
    return FAMILIES[family](seed)


def by_id(document):
    return {node["id"]: node for node in document.nodes}


def flow_arcs(document):
    return [
        (edge["target"], edge["source"]) if edge["reversed"] else (edge["source"], edge["target"])
        for edge in document.edges
        if edge["source"] != edge["target"]
    ]


def total_span(document):
    nodes = by_id(document)
    return sum(nodes[head]["layer"] - nodes[tail]["layer"] for tail, head in flow_arcs(document))


def rows(document):
    layers = defaultdict(list)
    for item in [*document.nodes, *(dummy for edge in document.edges for dummy in edge["via"])]:
        layers[item["layer"]].append(item)
    return {layer: sorted(row, key=lambda item: item["order"]) for layer, row in layers.items()}


def layered_crossings(document):
    nodes, gaps = by_id(document), defaultdict(list)
    for edge in document.edges:
        if edge["source"] != edge["target"]:
            chain = sorted([nodes[edge["source"]], *edge["via"], nodes[edge["target"]]], key=lambda v: v["layer"])
            for upper, lower in pairwise(chain):
                gaps[upper["layer"]].append((upper["order"], lower["order"]))
    return sum((a - c) * (b - d) < 0 for segments in gaps.values() for (a, b), (c, d) in combinations(segments, 2))


def shape_of(node):
    x, y, w, h = node["x"], node["y"], node["width"] / 2, node["height"] / 2
    if node["shape"] == "circle":
        return shapely.Point(x, y).buffer(min(w, h), quad_segs=32)
    if node["shape"] == "diamond":
        return shapely.Polygon([(x, y - h), (x + w, y), (x, y + h), (x - w, y)])
    if node["shape"] == "triangle":
        return shapely.Polygon([(x, y - h), (x + w, y + h), (x - w, y + h)])
    return shapely.box(x - w, y - h, x + w, y + h)


def line_of(edge):
    return shapely.linestrings(flatten(edge["route"], 16))


def drawn_crossings(document):
    lines = [line_of(edge) for edge in document.edges]
    return sum(len(shapely.get_parts(lines[a].intersection(lines[b]))) for a, b in meeting(lines, lines) if a < b)


def meeting(shapes, others):
    """Gives the index pairs of a shape and another that intersect."""
    return shapely.STRtree(others).query(shapes, predicate="intersects").T.tolist() if shapes else []


def assert_clean(document):
    """No node meets another, every route ends on its nodes, and none passes through a node."""
    shapes = {node["id"]: shape_of(node) for node in document.nodes}
    names, cores = list(shapes), list(shapely.buffer(list(shapes.values()), -0.5, quad_segs=16))
    assert [(names[a], names[b]) for a, b in meeting(cores, cores) if a < b] == []
    for edge in document.edges:
        points = edge["route"]["points"]
        assert shapes[edge["source"]].exterior.distance(shapely.Point(points[0])) < 0.2, edge
        assert shapes[edge["target"]].exterior.distance(shapely.Point(points[-1])) < 0.2, edge
    lines = [line_of(edge) for edge in document.edges]
    assert [(names[node], document.edges[edge]) for edge, node in meeting(lines, cores)] == []
