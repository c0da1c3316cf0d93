"""The room that each vertex takes across and along the flow. Positioning keeps it free, and routing relies on it."""

from collections.abc import Sequence
from typing import NamedTuple

from pmviz.document.graphs import Arc, by_key
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, Dummy, Node, traits_of
from pmviz.geometry.frames import TITLE_INSET, title_size
from pmviz.geometry.sizes import CAPTION_GAP, caption_size, label_size, stroke_widths
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.frames import OUTSIDE_WALL, WITHIN_WALL
from pmviz.layout.common.layered import Layered

# Pixels that a self-loop stands out from its node. It has to hold an arrowhead and still look like a loop.
_LOOP_REACH = 22.0
# Pixels between nested loops, and from a loop's label to what lies inside it, so that each can be told apart.
_LOOP_STEP, _LOOP_LABEL_GAP = 10.0, 8.0


class Gaps(NamedTuple):
    """The least distances across the flow."""

    between_nodes: float
    beside_node: float
    between_edges: float

    @staticmethod
    def of(node_gap: float) -> "Gaps":
        """Lines need less air than boxes: 14 and 8 px at the default of 24. The floors keep them from touching."""
        return Gaps(max(node_gap, 1), max(node_gap * 7 / 12, 4), max(node_gap / 3, 3))


class Extents(NamedTuple):
    """For each vertex, how far it reaches from its centre."""

    left: list[float]
    right: list[float]
    half_length: list[float]
    solid: list[bool]
    """Whether edges must go around the vertex. Nodes, walls and dummies that hold a label are solid."""


def separation(graph: Layered, extents: Extents, gaps: Gaps, left: int, right: int) -> float:
    """Gives the least distance between the centres of two neighbours in a row."""
    node_count = len(graph.nodes)
    if left < node_count and right < node_count:
        gap = gaps.between_nodes
    elif left < node_count or right < node_count:
        gap = gaps.beside_node
    else:
        gap = gaps.between_edges
    return extents.right[left] + gap + extents.left[right]


class Room:
    """The sizes of a document's items in the flow axes.

    A node's caption lies on its left, and its loops on its right.
    """

    def __init__(self, document: Document, ends: Sequence[Arc], axes: FlowAxes) -> None:
        self.axes, self.nesting = axes, Nesting(document)
        self.strokes = stroke_widths(document)
        self.nodes = [axes.size(node["width"], node["height"]) for node in document.nodes]
        self.captions = [axes.size(*caption_size(node)) for node in document.nodes]
        self.labels = [axes.size(*label_size(document, edge)) for edge in document.edges]
        self.merges_edges = traits_of(document).merges_edges
        self.merging = [self.merges_edges and not edge.get("reversed") for edge in document.edges]
        self.loops = by_key((source, edge) for edge, (source, target) in enumerate(ends) if source == target)

    def loop_reaches(self, node: int) -> list[float]:
        """Gives how far each of a node's self-loops stands out, innermost first. A loop's label sits on its far end."""
        reaches: list[float] = []
        taken = 0.0
        for edge in self.loops.get(node, ()):
            half_label = self.labels[edge][0] / 2
            reaches.append(max(_LOOP_REACH, taken + max(_LOOP_STEP, half_label + _LOOP_LABEL_GAP)))
            taken = reaches[-1] + half_label
        return reaches

    def extents(self, graph: Layered, items: Sequence[Node | Dummy]) -> Extents:
        count = len(items)
        extents = Extents([0.0] * count, [0.0] * count, [0.0] * count, [False] * count)
        left, right, half_length, solid = extents
        for vertex, node in enumerate(graph.nodes):
            (across, along), (caption_across, caption_along) = self.nodes[node], self.captions[node]
            left[vertex] = across / 2 + (caption_across + CAPTION_GAP if caption_across else 0)
            right[vertex] = across / 2
            if loops := self.loops.get(node):
                right[vertex] += (
                    self.loop_reaches(node)[-1] + max(self.labels[loops[-1]][0], self.strokes[loops[-1]]) / 2
                )
                along = max(along, *(self.labels[edge][1] for edge in loops))
            half_length[vertex] = max(along, caption_along) / 2
            solid[vertex] = True
        for edge, chain in zip(graph.edges, graph.chains, strict=True):
            half_stroke = self.strokes[edge] / 2
            for vertex in chain[1:-1]:
                left[vertex] = right[vertex] = half_stroke
                if items[vertex].get("holds_label") and self.labels[edge][0]:
                    left[vertex] = right[vertex] = self.labels[edge][0] / 2
                    half_length[vertex] = self.labels[edge][1] / 2
                    solid[vertex] = True
        for group, left_wall, right_wall in graph.frames:
            title = title_size(self.nesting.groups[group])[1] if self.axes.sideways else 0
            for a, b in zip(left_wall, right_wall, strict=True):
                left[a], right[a] = OUTSIDE_WALL, title + TITLE_INSET - 1 if title else WITHIN_WALL
                left[b], right[b] = WITHIN_WALL, OUTSIDE_WALL
                solid[a] = solid[b] = True
        return extents
