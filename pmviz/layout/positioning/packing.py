"""Puts the components on the page: side by side, on shelves, or folded, and stretched toward a wanted shape."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from pmviz.geometry.shapes import XY
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.room import Room
from pmviz.layout.options import Options
from pmviz.layout.positioning.bands import Bands, PlacedComponent, stack_bands
from pmviz.layout.positioning.folding import Folder, Packing, mismatch

# Without `--aspect`, shelves aim at this ratio of width to height, which is about that of a screen.
_PAGE_ASPECT = 1.6
# Components stay in one row while that is at most this many pixels wide, or this many times as wide as it is long.
_WIDEST_SINGLE_ROW, _FLATTEST_SINGLE_ROW = 1600.0, 4.0
# `--aspect` may stretch a drawing by this factor. Beyond that the picture is mostly edges.
_MOST_STRETCH = 3.0
# Widths of a shelf to try, as multiples of the one that the area suggests. Shelves waste room, so more lie above 1.
_LIMIT_FACTORS = (0.7, 0.85, 1.0, 1.15, 1.3, 1.5)
# Components stand this many times `--node-gap` apart, so that they are seen as separate, and at least this many pixels.
_COMPONENT_GAP, _LEAST_COMPONENT_GAP = 1.5, 4


class Packer:
    """Packs the same components in several ways, and keeps what those have in common."""

    def __init__(self, blocks: Sequence[PlacedComponent], room: Room, options: Options) -> None:
        self.blocks, self.room, self.layer_gap = blocks, room, options["layer_gap"]
        self.gap = max(_COMPONENT_GAP * options["node_gap"], _LEAST_COMPONENT_GAP)
        self.shelf_gap = max(self.gap, options["layer_gap"])
        self.node_gap, self.sideways = options["node_gap"], FlowAxes(options["direction"]).sideways
        self._known_bands: dict[tuple[PlacedComponent, ...], Bands] = {}
        self.row = self.on_shelves([list(blocks)])

    def packed(self, columns: int | None, wanted: float | None) -> Packing:
        """Packs into a number of columns, or toward a `wanted` ratio of width to height on the page, or both."""
        if not self.blocks:
            return self.row
        aspect = 1 / (wanted or _PAGE_ASPECT) if self.sideways else wanted or _PAGE_ASPECT
        width, length = self.row.size
        if columns and columns > 1:
            packing = self.folded(self.folder.into(columns))
        elif wanted is None:
            fits = width <= max(_WIDEST_SINGLE_ROW, _FLATTEST_SINGLE_ROW * length)
            packing = self.row if fits else self.shelved(aspect)
        elif width > aspect * length:
            packing = self.shelved(aspect)
        else:
            packing = self.row if columns else self.folded(self.folder.nearest(self.row.size, aspect))
        return packing if wanted is None else _stretched(packing, aspect)

    @cached_property
    def folder(self) -> Folder:
        lefts = list(accumulate((block.width + self.gap for block in self.blocks[:-1]), initial=0.0))
        return Folder(self.blocks, lefts, self._bands(self.blocks), self.room, self.node_gap)

    def _bands(self, shelf: Sequence[PlacedComponent]) -> Bands:
        if (key := tuple(shelf)) not in self._known_bands:
            self._known_bands[key] = stack_bands(shelf, self.room, self.layer_gap)
        return self._known_bands[key]

    def on_shelves(self, shelves: list[list[PlacedComponent]]) -> Packing:
        centres: list[XY] = []
        top = width = length = 0.0
        for shelf in shelves:
            bands = self._bands(shelf)
            left = 0.0
            for block in shelf:
                levels = (bands.centres[item["layer"]] for item in block.items)
                centres += [(left + x, top + y) for x, y in zip(block.xs, levels, strict=True)]
                width = max(width, left + block.width)
                left += block.width + self.gap
            length = top + bands.length
            top = length + self.shelf_gap
        return Packing(centres, (width, length), [])

    def shelved(self, aspect: float) -> Packing:
        """The components keep their order. A few widths are tried around the one that their area suggests."""
        lengths = [self._bands([block]).length + self.shelf_gap for block in self.blocks]
        widths = [block.width + self.gap for block in self.blocks]
        likely = math.sqrt(aspect * sum(w * h for w, h in zip(widths, lengths, strict=True)))

        def size_of(shelves: list[list[int]]) -> XY:
            width = max(sum(widths[i] for i in shelf) for shelf in shelves)
            return width, sum(max(lengths[i] for i in shelf) for shelf in shelves)

        choices = [_filled(widths, max(likely * factor, *widths)) for factor in (math.inf, *_LIMIT_FACTORS)]
        best = min(choices, key=lambda shelves: mismatch(size_of(shelves), aspect))
        return self.on_shelves([[self.blocks[i] for i in shelf] for shelf in best])

    def folded(self, folding: Packing | None) -> Packing:
        """Gives the unfolded row if there is no folding or there are frames, which cannot be cut or turned."""
        return self.row if folding is None or any(block.graph.frames for block in self.blocks) else folding


def _filled(widths: list[float], limit: float) -> list[list[int]]:
    shelves: list[list[int]] = [[]]
    used = 0.0
    for i, width in enumerate(widths):
        if used + width > limit:
            shelves.append([])
            used = 0
        shelves[-1].append(i)
        used += width
    return shelves


def _stretched(packing: Packing, aspect: float) -> Packing:
    """Widens the gaps on the side that is too short."""
    width, length = packing.size
    across = min(max(aspect * length / width, 1), _MOST_STRETCH)
    along = min(max(width / aspect / length, 1), _MOST_STRETCH)
    left, top = (min(values) for values in zip(*packing.centres, strict=True))
    right, bottom = (max(values) for values in zip(*packing.centres, strict=True))
    centres = [(left + (x - left) * across, top + (y - top) * along) for x, y in packing.centres]
    size = width + (right - left) * (across - 1), length + (bottom - top) * (along - 1)
    folds = [fold._replace(across=round(fold.across * across, 2)) for fold in packing.folds]
    return Packing(centres, size, folds, packing.edges_cut)
