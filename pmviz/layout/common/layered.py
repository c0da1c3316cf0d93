"""The layered graph of a document, or of a part of it, in which long edges are chains of dummies."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, cast

from pmviz.document.graphs import Arc, weak_components
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, Dummy, Group, Node

NO_PARENT = -1


class Subgraph(NamedTuple):
    """One or more connected components, as indexes of the document's nodes and edges."""

    nodes: list[int]
    edges: list[int]
    groups: Sequence[tuple[int, Group]] = ()
    """The groups that get frames, each with its number in the document's `Nesting`."""


class FrameWalls(NamedTuple):
    """The walls of a frame, each with a vertex in every row from that of its first member to that of its last."""

    group: int
    left: list[int]
    right: list[int]


class Layered(NamedTuple):
    """A graph in which every segment joins two adjacent rows. It leaves out self-loops.

    Vertices are numbered from 0: first the nodes, then the dummies of each chain in turn, then the walls. For example,
    the edges a→b, b→c and a→c give the chains [0, 1], [1, 2] and [0, 3, 2], and the rows [0], [1, 3] and [2].
    """

    nodes: list[int]
    edges: list[int]
    chains: list[list[int]]
    """For each of `edges`, its vertices from the top down."""
    rows: list[list[int]]
    """For each layer from `first_layer` on, its vertices from left to right."""
    first_layer: int
    frames: Sequence[FrameWalls] = ()
    """A frame comes before those within it."""

    @property
    def size(self) -> int:
        return sum(map(len, self.rows))

    @property
    def segment_count(self) -> int:
        return sum(len(chain) - 1 for chain in self.chains)

    def segments(self) -> Iterator[Arc]:
        for chain in self.chains:
            yield from pairwise(chain)

    def row_numbers(self) -> list[int]:
        number = [0] * self.size
        for i, row in enumerate(self.rows):
            for vertex in row:
                number[vertex] = i
        return number

    def renumbered(self, number: Mapping[int, int]) -> "Layered":
        """Gives the graph with new vertex numbers. A vertex that has no new number is left out."""

        def each(vertices: list[int]) -> list[int]:
            return [number[vertex] for vertex in vertices if vertex in number]

        frames = [FrameWalls(group, each(left), each(right)) for group, left, right in self.frames]
        return self._replace(chains=list(map(each, self.chains)), rows=list(map(each, self.rows)), frames=frames)

    def places(self) -> list[int]:
        place = [0] * self.size
        for row in self.rows:
            for i, vertex in enumerate(row):
                place[vertex] = i
        return place


def components(count: int, ends: Sequence[Arc], nesting: Nesting | None = None) -> list[Subgraph]:
    """Gives the connected components. If a nesting is given, the members of one group also count as connected."""
    number = weak_components(count, [*ends, *nesting.ties()] if nesting else ends)
    parts = [Subgraph([], []) for _ in range(max(number, default=-1) + 1)]
    for node in range(count):
        parts[number[node]].nodes.append(node)
    for edge, (source, _) in enumerate(ends):
        parts[number[source]].edges.append(edge)
    if nesting:
        for i, part in enumerate(parts):
            homes = {nesting.of_node[node] for node in part.nodes}
            groups = sorted({group for home in homes for group in nesting.around(home)})
            parts[i] = part._replace(groups=[(group, nesting.groups[group]) for group in groups])
    return parts


def joined(parts: Sequence[Subgraph]) -> Subgraph:
    return Subgraph(
        [node for part in parts for node in part.nodes],
        [edge for part in parts for edge in part.edges],
        [group for part in parts for group in part.groups],
    )


def read_layered(document: Document, ends: Sequence[Arc], part: Subgraph) -> tuple[Layered, list[Node | Dummy]]:
    """Gives the layered graph of a subgraph, and the document's node or dummy for each vertex.

    The rows are sorted by `order` if the document has one.
    """
    vertex_of = {node: i for i, node in enumerate(part.nodes)}
    items: list[Node | Dummy] = [document.nodes[node] for node in part.nodes]
    first_layer = min(item["layer"] for item in items)
    rows: list[list[int]] = [[] for _ in range(max(item["layer"] for item in items) - first_layer + 1)]
    edges, chains = [], []
    for index in part.edges:
        source, target = ends[index]
        if source == target:
            continue
        edge = document.edges[index]
        top, bottom, via = (target, source, edge["via"][::-1]) if edge["reversed"] else (source, target, edge["via"])
        edges.append(index)
        chains.append([vertex_of[top], *range(len(items), len(items) + len(via)), vertex_of[bottom]])
        items += via
    frames = []
    for number, group in part.groups:
        borders = group.get("borders", [])
        start, middle, end = (len(items) + i * len(borders) for i in range(3))
        frames += [FrameWalls(number, [*range(start, middle)], [*range(middle, end)])] if borders else []
        # A wall is no part of the document. Its order lies between two whole ones.
        items += (cast(Dummy, {"layer": b["layer"], "order": b[side]}) for side in ("left", "right") for b in borders)
    for vertex, item in enumerate(items):
        rows[item["layer"] - first_layer].append(vertex)
    if "order" in items[0]:
        order = [item["order"] for item in items]
        for row in rows:
            row.sort(key=order.__getitem__)
    return Layered(part.nodes, edges, chains, rows, first_layer, frames), items


def main_parents(graph: Layered) -> list[int]:
    """Gives each vertex's parent in a spanning tree (Đorđević et al., section 4).

    A node's main parent is the first of its parents in the layer just above. A dummy's is the vertex before it.
    """
    parent = [NO_PARENT] * graph.size
    for chain in graph.chains:
        if len(chain) == 2 and parent[chain[1]] == NO_PARENT:
            parent[chain[1]] = chain[0]
        for upper, dummy in pairwise(chain[:-1]):
            parent[dummy] = upper
    return parent
