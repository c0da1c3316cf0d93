"""How large a node must be for its edges to end side by side. Its rim is the part of its outline that they take."""

import math
from collections import Counter

from pmviz.document.model import Document, edge_ends, traits_of
from pmviz.geometry.sizes import ARROW_LENGTH, LABEL_HEIGHT, arrowhead_size, stroke_widths
from pmviz.layout.positioning.wiring import MOST_ARROWHEADS, PORT_PITCH

# Pixels of paper between two arrowheads.
_BETWEEN_HEADS = 1.5
# A box grows to at most this width across the flow, and a circle to this diameter, in pixels. A hub would otherwise
# dwarf every label.
_WIDEST_BOX, _WIDEST_CIRCLE = 300.0, 64.0
# A place may grow to this diameter. That of a flower has two arcs for each of its activities, and only arrowheads that
# can be seen tell them apart.
_WIDEST_PLACE = 200.0
# A box's heaviest edge ends in the middle, so the side with more edges should fit in half the rim. That holds for a rim
# of up to this many pixels. A longer rim is only 1.45 times what that side needs, and the heaviest edge moves off the
# middle.
_MODEST, _LOPSIDED = 130.0, 1.45
# The limit is higher where the flow runs sideways. There a box grows in height, of which such a drawing has plenty.
_MODEST_SIDEWAYS = 220.0
# Edges from above may also end on this share of a box's left and right side, and likewise those from below.
_SHARE_OF_SIDE = 0.25
# That share is at most this many pixels. Further down a long side, an edge would have to go round the others.
_MOST_OF_SIDE = 18.0
# Radians of a circle over which the edges from above, or those from below, can spread.
_ARC = 3.0


def rim_lengths(document: Document, *, sideways: bool) -> list[float]:
    """Gives for each node the pixels of outline that its edges from above or from below need, whichever is more."""
    if traits_of(document).merges_edges:
        return _rims_of_merging_edges(document)
    nodes = document.nodes
    fans: dict[tuple[int, bool], list[tuple[int, float, float]]] = {}
    for edge, (source, target), stroke in zip(
        document.edges, edge_ends(document), stroke_widths(document), strict=True
    ):
        if source != target and "order" in nodes[source] and "order" in nodes[target]:
            stops = [nodes[source], *edge.get("via", ()), nodes[target]]
            is_reversed = edge.get("reversed", False)
            pitch = 2 * arrowhead_size(stroke)[1] + _BETWEEN_HEADS
            if len(stops) == 2 and "label" in edge:
                pitch = max(pitch, LABEL_HEIGHT + _BETWEEN_HEADS)  # its label lies right beside the node
            fans.setdefault((source, is_reversed), []).append((stops[1].get("order", 0), stroke, pitch))
            fans.setdefault((target, not is_reversed), []).append((stops[-2].get("order", 0), stroke, pitch))
    lengths, modest = [0.0] * len(nodes), _MODEST_SIDEWAYS if sideways else _MODEST
    for (node, _), fan in fans.items():
        _, strokes, pitches = zip(*sorted(fan), strict=True)
        length, main = sum(pitches), strokes.index(max(strokes))
        if strokes.count(max(strokes)) == 1 and nodes[node].get("kind") not in ("place", "start", "end"):
            fuller = max(sum(pitches[:main]), sum(pitches[main + 1 :]))
            length = max(length, _LOPSIDED * fuller, min(pitches[main] + 2 * fuller, modest))
        lengths[node] = max(lengths[node], length)
    return lengths


def _rims_of_merging_edges(document: Document) -> list[float]:
    """Most edges of a workflow share a port.

    Only a short edge into a node with many edges leaves by a port of its own.
    """
    ends, ports = edge_ends(document), [0] * len(document.nodes)
    entering = Counter(target for _, target in ends)
    for edge, (source, target) in zip(document.edges, ends, strict=True):
        ports[source] += not edge.get("via") and entering[target] > MOST_ARROWHEADS
    return [PORT_PITCH * (count + 2) if count > 1 else 0 for count in ports]


def box_width_for(rim: float, height: float) -> int:
    return math.ceil(min(rim - 2 * min(_SHARE_OF_SIDE * height, _MOST_OF_SIDE), _WIDEST_BOX))


def diameter_for(rim: float, *, is_place: bool) -> int:
    """Gives the diameter at which the arrowheads fit side by side at their broad ends, an arrow's length outside it."""
    return math.ceil(min(2 * (rim / _ARC - ARROW_LENGTH), _WIDEST_PLACE if is_place else _WIDEST_CIRCLE))
