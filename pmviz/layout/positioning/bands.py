"""Where the layers lie along the flow. Each is as thick as its largest node, and a gap grows to hold its labels."""

from collections.abc import Sequence
from typing import NamedTuple

from pmviz.document.sizes import ARROW_LENGTH
from pmviz.layout.positioning.block import Block
from pmviz.layout.room import Room

_LEAST_GAP = 4.0
_LABEL_MARGIN = 4.0
_MOST_LABEL_ROWS = 8


class Bands(NamedTuple):
    centres: dict[int, float]
    length: float


def stack_bands(blocks: Sequence[Block], room: Room, layer_gap: float) -> Bands:
    """One set of bands for blocks that stand side by side."""
    half_lengths: dict[int, float] = {}
    gaps: dict[int, float] = {}
    for block in blocks:
        needs = _gaps_for_labels(block, room)
        for i, row in enumerate(block.graph.rows):
            layer = block.graph.first_layer + i
            half_length = max(map(block.extents.half_length.__getitem__, row), default=0)
            half_lengths[layer] = max(half_lengths.get(layer, 0), half_length)
            gaps[layer] = max(gaps.get(layer, _LEAST_GAP), layer_gap, needs.get(i, 0))
    centres = {}
    top = bottom = 0.0
    for layer in sorted(half_lengths):
        centres[layer] = top + half_lengths[layer]
        bottom = centres[layer] + half_lengths[layer]
        top = bottom + gaps[layer]
    return Bands(centres, bottom)


def _gaps_for_labels(block: Block, room: Room) -> dict[int, float]:
    """An edge with no dummy has its label in the gap. Labels that would meet there go one below the other."""
    borders: dict[int, list[tuple[float, float]]] = {}
    for edge, chain in zip(block.graph.edges, block.graph.chains, strict=True):
        across, along = room.labels[edge]
        if across and len(chain) == 2:
            middle, reach = (block.xs[chain[0]] + block.xs[chain[1]]) / 2, across / 2 + _LABEL_MARGIN
            row = block.items[chain[0]]["layer"] - block.graph.first_layer
            depth = along + _LABEL_MARGIN
            borders.setdefault(row, []).extend([(middle - reach, depth), (middle + reach, -depth)])
    needs = {}
    for row, changes in borders.items():
        stacked = deepest = 0.0
        for _, change in sorted(changes):
            stacked += change
            deepest = max(deepest, stacked)
        limit = _MOST_LABEL_ROWS * max(change for _, change in changes)
        needs[row] = min(deepest, limit) + 2 * (ARROW_LENGTH + _LABEL_MARGIN)
    return needs
