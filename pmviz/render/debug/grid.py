"""Plain rows for a document that has no positions yet.

Lines run straight from row to row, so two of them cross exactly where the order says that they do.
"""

from itertools import pairwise
from statistics import fmean

from pmviz.document.graphs import depths, positions, postorder, predecessors, successors
from pmviz.document.model import Document, Dummy, Node, edge_ends
from pmviz.document.stages import Stage
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import caption_lines, caption_size
from pmviz.layout.common.dummies import lay_dummies
from pmviz.layout.common.layered import Layered, Subgraph, read_layered

# All sizes are in pixels. The gap between rows is a share of the widest row, within its two bounds.
LOOP_REACH = 26.0
_GAP, _DUMMY_WIDTH, _LEAST_HEIGHT = 26.0, 4.0, 16.0
_LEAST_ROW_GAP, _MOST_ROW_GAP, _ROW_GAP_SHARE = 52.0, 240.0, 0.06
_PORT_PITCH = 12.0


def place_on_grid(document: Document, stage: Stage | None) -> None:
    """Places the nodes and dummies, and routes every edge but the self-loops. It changes the document in place."""
    if not document.nodes:
        return
    ends = edge_ends(document)
    if stage in (None, "break-cycles"):
        _add_rows(document, stage)
    graph, items = read_layered(document, ends, Subgraph(list(range(len(document.nodes))), list(range(len(ends)))))
    if stage != "order":
        _sort_by_neighbours(graph)
    heights = _place(document, graph, items)
    _route(document, graph, items, heights)
    if stage is None:
        for edge in document.edges:
            del edge["reversed"]  # The sketch has chosen that, and no stage has.


def _add_rows(document: Document, stage: Stage | None) -> None:
    """Each node goes right under its lowest predecessor, so that only reversed edges point up."""
    count, ends = len(document.nodes), edge_ends(document)
    if stage is None:
        targets = {target for _, target in ends}
        finished = positions(postorder(count, ends, sorted(range(count), key=targets.__contains__)))
        upward = [finished[source] < finished[target] for source, target in ends]
    else:
        upward = [edge.get("reversed", False) for edge in document.edges]
    arcs = [(b, a) if up else (a, b) for (a, b), up in zip(ends, upward, strict=True) if a != b]
    for node, row in zip(document.nodes, depths(count, arcs), strict=True):
        node["layer"] = row
    lay_dummies(document)


def _sort_by_neighbours(graph: Layered) -> None:
    """Where there is no order to show, one pass puts each vertex near its neighbours in the row above."""
    above = predecessors(graph.size, graph.segments())
    share = [0.5] * graph.size
    for row in graph.rows:
        row.sort(key=lambda vertex: fmean([share[upper] for upper in above[vertex]] or [1.0]))
        for i, vertex in enumerate(row):
            share[vertex] = (i + 0.5) / len(row)


def _place(document: Document, graph: Layered, items: list[Node | Dummy]) -> list[float]:
    """Gives each vertex its position, and returns the height of each row."""
    nodes, dummies = document.nodes, graph.size - len(document.nodes)
    looped = {edge["source"] for edge in document.edges if edge["source"] == edge["target"]}
    widths = [node["width"] for node in nodes] + [_DUMMY_WIDTH] * dummies
    beside = [caption_size(n)[0] if caption_lines(n) else LOOP_REACH / 2 * (n["id"] in looped) for n in nodes]
    beside += [0.0] * dummies
    spans = [sum(widths[vertex] + beside[vertex] + _GAP for vertex in row) - _GAP for row in graph.rows]
    heights = [max([_LEAST_HEIGHT, *(nodes[v]["height"] for v in row if v < len(nodes))]) for row in graph.rows]
    row_gap = min(max(_ROW_GAP_SHARE * max(spans), _LEAST_ROW_GAP), _MOST_ROW_GAP)
    top = 0.0
    for row, span, height in zip(graph.rows, spans, heights, strict=True):
        left = -span / 2
        for vertex in row:
            items[vertex]["x"], items[vertex]["y"] = left + widths[vertex] / 2, top + height / 2
            left += widths[vertex] + beside[vertex] + _GAP
        top += height + row_gap
    return heights


def _route(document: Document, graph: Layered, items: list[Node | Dummy], heights: list[float]) -> None:
    row_of = graph.row_numbers()
    leaves = _ports(document, [(chain[0], items[chain[1]]["x"]) for chain in graph.chains])
    enters = _ports(document, [(chain[-1], items[chain[-2]]["x"]) for chain in graph.chains])
    for index, chain, first, last in zip(graph.edges, graph.chains, leaves, enters, strict=True):
        top, bottom = document.nodes[chain[0]], document.nodes[chain[-1]]
        xs = [first, *(items[vertex]["x"] for vertex in chain[1:-1]), last]
        points: list[XY] = [(first, top["y"] + top["height"] / 2)]
        for (upper, upper_x), (lower, lower_x) in pairwise(zip(chain, xs, strict=True)):
            points.append((upper_x, items[upper]["y"] + heights[row_of[upper]] / 2))
            points.append((lower_x, items[lower]["y"] - heights[row_of[lower]] / 2))
        points.append((last, bottom["y"] - bottom["height"] / 2))
        line = [list(point) for point in dict.fromkeys(points)]
        edge = document.edges[index]
        edge["route"] = {"type": "polyline", "points": line[::-1] if edge["reversed"] else line}


def _ports(document: Document, ends: list[tuple[int, float]]) -> list[float]:
    """The x at which each line leaves its node, given that node and the x that it heads for. They fan out uncrossed."""
    xs = [0.0] * len(ends)
    fans = successors(len(document.nodes), ((node, i) for i, (node, _) in enumerate(ends)))
    for node, fan in zip(document.nodes, fans, strict=True):
        pitch = min(_PORT_PITCH, node["width"] / (len(fan) + 1))
        for place, i in enumerate(sorted(fan, key=lambda i: ends[i][1])):
            xs[i] = node["x"] + pitch * (place - (len(fan) - 1) / 2)
    return xs
