"""Where the layers lie along the flow. Each is as thick as its largest node, and a gap grows to hold what is in it."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from pmviz.document.model import Dummy, Node
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import ARROW_LENGTH, LABEL_HEIGHT
from pmviz.layout.common.room import Room
from pmviz.layout.positioning.frames import Reaches
from pmviz.layout.positioning.problem import PositionProblem

# Pixels between layers even at `--layer-gap 0`. Routing needs some height to turn in.
_LEAST_GAP = 4.0
# Pixels between a frame and the next layer, in which an edge can still turn.
_BETWEEN_FRAMES = 24.0
# Pixels around a label, so that two of them do not read as one number.
_LABEL_MARGIN = 4.0
# Pixels of a gap beside its labels: an arrowhead at one end, and at the other enough line to be seen.
_BESIDE_LABELS = ARROW_LENGTH + 3 * _LABEL_MARGIN
# Pixels by which edges that run side by side can bow out past their nodes.
_BOW = 10.0
# Pixels by which a gap grows at most for the edges that pass a label.
_MOST_FOR_CROSSING = 24.0
# Pixels between two tracks of orthogonal edges, which leaves clear paper around a junction's dot.
_TRACK_PITCH = 8.0
# A gap may grow to this many times `--layer-gap` for its edges. One crowded gap must not tear the drawing in two.
_MOST_GROWTH = 8.0
# The limit is lower in a drawing with frames, where most edges run far sideways and every gap would grow.
_MOST_GROWTH_WITH_FRAMES = 1.1
# Pixels of paper between edges that run sideways one below the other.
_EDGE_PITCH = 4.0
# Pixels of a gap that edges need to leave a node and to point at the next. A shorter sideways run needs no more room.
_EDGE_MARGIN = 24.0
# The most pixels sideways for each pixel along the flow. A flatter line hides which way it goes, and one that bends
# at a dummy has to be steeper, or the bend is sharp.
_FLATTEST, _FLATTEST_BEFORE_BEND = 9.0, 5.0


class PlacedComponent:
    """A component whose coordinates across the flow are known, ready to be packed with others."""

    def __init__(self, problem: PositionProblem, items: list[Node | Dummy], xs: list[float], reaches: Reaches) -> None:
        self.reaches = reaches
        self.graph, self.extents, self.items = problem.graph, problem.extents, items
        left_end = min(x - reach for x, reach in zip(xs, self.extents.left, strict=True))
        self.xs = [x - left_end for x in xs]
        self.width = max(x + reach for x, reach in zip(self.xs, self.extents.right, strict=True))


class Bands(NamedTuple):
    tops: dict[int, float]
    centres: dict[int, float]
    length: float


def stack_bands(blocks: Sequence[PlacedComponent], room: Room, layer_gap: float) -> Bands:
    """Places the layers along the flow, the same for all the components that stand side by side."""
    half_lengths: dict[int, float] = {}
    reaches: dict[int, XY] = {}
    needed: dict[int, float] = {}
    for block in blocks:
        for_labels = _gaps_for_labels(block, room)
        for_edges = _gaps_for_tracks(block, room) if room.merges_edges else _gaps_for_edges(block, room)
        growth = _MOST_GROWTH_WITH_FRAMES if block.graph.frames and not room.merges_edges else _MOST_GROWTH
        for i, row in enumerate(block.graph.rows):
            layer = block.graph.first_layer + i
            half = max([half_lengths.get(layer, 0), *map(block.extents.half_length.__getitem__, row)])
            known, of_frames = reaches.get(layer, (0, 0)), block.reaches.of_rows.get(i, (0, 0))
            half_lengths[layer] = half
            reaches[layer] = max(half, known[0], of_frames[0]), max(half, known[1], of_frames[1])
            needed[layer] = max(
                needed.get(layer, _LEAST_GAP), for_labels.get(i, 0), min(for_edges[i], growth * layer_gap)
            )
    tops, centres = {}, {}
    bottom, above = 0.0, None
    for layer in sorted(half_lengths):
        gap = 0.0
        if above is not None:
            # The margins of frames count toward the gap between nodes.
            margins = reaches[above][1] - half_lengths[above] + reaches[layer][0] - half_lengths[layer]
            gap = max(needed[above], layer_gap - margins, min(layer_gap, _BETWEEN_FRAMES))
        tops[layer] = bottom + gap
        centres[layer] = tops[layer] + reaches[layer][0]
        bottom, above = centres[layer] + reaches[layer][1], layer
    return Bands(tops, centres, bottom)


def _gaps_for_labels(block: PlacedComponent, room: Room) -> dict[int, float]:
    """Gives the gap below each row that the labels of edges without dummies need.

    Labels that would meet there go one below the other, but those of edges between the same two nodes stand side by
    side if they can. A node that is thinner than its layer leaves some room for its labels.
    """
    graph, (left, right, half_length, _) = block.graph, block.extents
    twins: dict[tuple[int, int], list[XY]] = {}
    for edge, chain in zip(graph.edges, graph.chains, strict=True):
        if room.labels[edge][0] and len(chain) == 2:
            twins.setdefault((chain[0], chain[1]), []).append(room.labels[edge])
    row_of = graph.row_numbers() if twins else []
    thickness = [max(map(half_length.__getitem__, row), default=0) for row in graph.rows] if twins else []
    borders: dict[int, list[tuple[float, float]]] = {}
    runs = _sideways_runs(block, room) if twins and room.axes.sideways else []
    for ends, labels in twins.items():
        side_by_side = sum(across + _LABEL_MARGIN for across, _ in labels)
        # Lines between the same two nodes lie too close together for labels that have several lines of text.
        are_flat = max(map(min, labels)) <= LABEL_HEIGHT
        if are_flat and side_by_side <= min(left[end] + right[end] for end in ends) + _BOW:
            labels = [(side_by_side - _LABEL_MARGIN, max(along for _, along in labels))]
        middle = sum(block.xs[end] for end in ends) / 2
        spare = sum(thickness[row_of[end]] - half_length[end] for end in ends)
        # A label that lies along the flow fills its gap, so the edges that cross its own need room beside it.
        crossing = (run.depth for run in (runs[row_of[ends[0]]] if runs else ()) if run.passes(middle, ends))
        spare -= min(sum(crossing), _MOST_FOR_CROSSING)
        for across, along in labels:
            reach, depth = across / 2 + _LABEL_MARGIN, max(along + _LABEL_MARGIN - spare / len(labels), 1)
            borders.setdefault(row_of[ends[0]], []).extend([(middle - reach, depth), (middle + reach, -depth)])
    return {row: _deepest(changes) + _BESIDE_LABELS for row, changes in borders.items()}


class _SidewaysRun(NamedTuple):
    """The piece of an edge that goes sideways through a gap."""

    ends: tuple[int, int]
    left: float
    right: float
    depth: float
    flattest: float

    def passes(self, x: float, beside: tuple[int, int]) -> bool:
        return self.left <= x <= self.right and self.ends != beside


def _sideways_runs(block: PlacedComponent, room: Room) -> list[list[_SidewaysRun]]:
    """Gives the runs in the gap below each row."""
    xs = block.xs
    runs: list[list[_SidewaysRun]] = [[] for _ in block.graph.rows]
    for edge, chain in zip(block.graph.edges, block.graph.chains, strict=True):
        depth = room.strokes[edge] + _EDGE_PITCH
        flattest = _FLATTEST if len(chain) == 2 else _FLATTEST_BEFORE_BEND
        for row, (upper, lower) in enumerate(pairwise(chain), block.items[chain[0]]["layer"] - block.graph.first_layer):
            if (run := abs(xs[upper] - xs[lower])) > _EDGE_MARGIN:
                left = min(xs[upper], xs[lower])
                runs[row].append(_SidewaysRun((upper, lower), left, left + run, depth, flattest))
    return runs


def _gaps_for_edges(block: PlacedComponent, room: Room) -> list[float]:
    """Edges that run sideways through a gap lie one below the other, and none should be nearly flat."""
    gaps = []
    for runs in _sideways_runs(block, room):
        borders = [border for run in runs for border in ((run.left, run.depth), (run.right, -run.depth))]
        least = max(((run.right - run.left) / run.flattest for run in runs), default=0)
        gaps.append(max(_deepest(borders) + _EDGE_MARGIN, least) if runs else 0)
    return gaps


def _gaps_for_tracks(block: PlacedComponent, room: Room) -> list[float]:
    """Edges that merge are orthogonal, and their sideways runs lie on tracks."""
    from pmviz.layout.positioning.tracks import count_tracks

    merging = [room.merging[edge] for edge in block.graph.edges]
    return [_EDGE_MARGIN + _TRACK_PITCH * count for count in count_tracks(block.graph, block.xs, merging, _EDGE_MARGIN)]


def _deepest(borders: list[tuple[float, float]]) -> float:
    """Gives the greatest depth of stacked things.

    A border is an x, and the depth that begins there or, if negative, ends.
    """
    return max(accumulate(change for _, change in sorted(borders)))
