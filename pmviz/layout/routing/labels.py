"""Where each edge's label sits: on its own line, off the nodes and the other labels, and off other lines if it can."""

import math
from collections.abc import Iterable
from functools import cache, cached_property
from itertools import pairwise

from pmviz.document.model import Document
from pmviz.geometry.frames import placed_groups, title_box
from pmviz.geometry.shapes import XY, Box, as_bezier, box_of_boxes, flatten, grown, line_length, node_box, spots_at
from pmviz.geometry.sizes import ARROW_LENGTH, caption_size, label_size
from pmviz.layout.common.boxes import around, shared_area
from pmviz.layout.routing.label_placer import LabelPlacer, Obstacles
from pmviz.layout.routing.spacing.curves import points_along
from pmviz.layout.routing.spacing.strands import Strands

# Pixels of a cell of the indexes, which holds a label or two. Cells grow with huge nodes and coordinates.
_CELL = 64.0
# Cells that the index reaches beyond the nodes, for the labels of edges that pass outside them.
_CELLS_AROUND = 16
# Pixels between the spots that are tried along a line, and the most spots. On a long line they lie further apart.
_STEP, _MOST_SPOTS = 3.0, 48
# Pixels around a label that count as its own, so that rounding cannot make two of them touch.
_MARGIN = 1.0
# A line whose middle passes within this many pixels of a label's side still misses the text.
_RIM = 2.0
# A line is cut into segments of this many pixels. In a vast drawing they are longer, to keep to the most segments.
_SEGMENT, _MOST_SEGMENTS = 12.0, 50_000
# In a graph with more edges, a label meets other lines wherever it sits, so it tries few spots and ignores lines.
_MOST_EDGES_TO_AVOID = 400
# Labels make way for each other for at most this many rounds, and stop as soon as none overlaps.
_ROUNDS = 6
# Costs, against at most 0.5 for the distance from the line's middle. Covering a node or a label is worse than anything
# else, and covering the arrowhead is worse than lying on two other lines.
_OVERLAP_COST, _LINE_COST, _ARROW_COST = 1000.0, 10.0, 25.0
# Touching an arrowhead costs the first multiple of `_ARROW_COST`, and hiding all of it adds the second.
_TOUCHED_HEAD, _COVERED_HEAD = 0.6, 3.0


def place_labels(document: Document, reserved: dict[int, XY]) -> None:
    """Labels with a spot that positioning has `reserved` take it, and the others look for one."""
    labels = _EdgeLabels(document, reserved)
    labels.seek([edge for edge in labels.sizes if edge not in reserved])
    labels.write()


def settle_labels(document: Document) -> None:
    """Each label that still touches something looks for a better spot on its line."""
    edges = document.edges
    spots = {i: (edge["label_at"][0], edge["label_at"][1]) for i, edge in enumerate(edges) if "label_at" in edge}
    labels = _EdgeLabels(document, spots)
    if not labels.is_crowded:
        movable = [i for i in labels.sizes if edges[i]["source"] != edges[i]["target"]]
        labels.seek([edge for edge in movable if labels.placer.cost(edge) > 0])
        labels.uncover_arrowheads(movable)
    labels.write()


class _EdgeLabels:
    """The `LabelRules` of a graph, and the rounds in which its labels are placed. A label has its edge's number."""

    margin = _MARGIN

    def __init__(self, document: Document, spots: dict[int, XY]) -> None:
        self.document, self.is_crowded = document, len(document.edges) > _MOST_EDGES_TO_AVOID
        sizes = (label_size(document, edge) for edge in document.edges)
        self.sizes = {edge: size for edge, size in enumerate(sizes) if size[0]}
        self.candidates, self.price_at = cache(self._find_candidates), cache(self._find_price_at)
        reach = max(
            (max(node["width"], node["height"], abs(node["x"]) / 200, abs(node["y"]) / 200) for node in document.nodes),
            default=0,
        )
        cell = max(_CELL, reach / 4)
        area = grown(box_of_boxes(map(node_box, document.nodes)), _CELLS_AROUND * cell)
        self.placer = LabelPlacer(self.sizes, self, area, cell)
        for edge in filter(spots.__contains__, self.sizes):
            self.placer.put(edge, spots[edge])

    def write(self) -> None:
        for edge, (x, y) in self.placer.spots.items():
            self.document.edges[edge]["label_at"] = [round(x, 2), round(y, 2)]

    def seek(self, edges: list[int]) -> None:
        """Each label takes its best spot, and then they take turns to move out of each other's way."""
        placer, movable = self.placer, set(edges)
        for turn in range(1 if self.is_crowded else _ROUNDS):
            for edge in edges:
                placer.take_best(edge)
            if self.is_crowded or not (stuck := list(filter(placer.is_covered, edges))):
                break
            for edge in stuck:
                if placer.is_covered(edge):
                    placer.make_way(edge, movable, _OVERLAP_COST)
            edges = edges[::-1] if turn % 2 else edges

    def uncover_arrowheads(self, movable: list[int]) -> None:
        """A label that its neighbours have pushed onto its own arrowhead pushes them in turn."""
        for edge in movable:
            if self._covered_share(self.placer.boxes[edge], edge):
                self.placer.make_way(edge, set(movable), _OVERLAP_COST)

    def price_of_covering(self, box: Box, labels: Iterable[Box]) -> float:
        return sum(_OVERLAP_COST + shared_area(box, other) for other in labels)

    def _find_candidates(self, edge: int) -> list[tuple[float, XY]]:
        """A spot's price is its distance from the middle of the line, as a share of the line's length."""
        line = flatten(self.document.edges[edge]["route"])
        spots = _spots_along(line, _MOST_SPOTS // 6 if self.is_crowded else _MOST_SPOTS)
        return sorted((abs(share - 0.5), spot) for share, spot in spots)

    def _find_price_at(self, edge: int, spot: XY) -> float:
        box, (width, height) = around(spot, self.sizes[edge], _MARGIN), self.sizes[edge]
        covered = sum(shared_area(box, other) for other in self._nodes.under(box))
        cost = _OVERLAP_COST + covered if covered else 0
        if self.is_crowded:
            return cost + _ARROW_COST * (shared_area(box, self._arrowheads[edge]) > 0)
        lines = self._strands.through_box(*spot, width / 2 + _MARGIN, height / 2 + _MARGIN) | {edge}
        heads = sum(
            _TOUCHED_HEAD + _COVERED_HEAD * share for line in lines if (share := self._covered_share(box, line))
        )
        # A line under the rim of a label is less in the way than one under its text.
        under_text = self._strands.through_box(*spot, width / 2 - _RIM, height / 2 - _RIM / 2) | {edge}
        return cost + _LINE_COST * (len(lines) + 3 * len(under_text) - 4) / 4 + _ARROW_COST * heads

    def _covered_share(self, box: Box, edge: int) -> float:
        """Gives the share of an arrowhead that a box covers.

        A square around the tip, half in the node, stands for it.
        """
        return shared_area(box, self._arrowheads[edge]) / (2 * ARROW_LENGTH**2)

    @cached_property
    def _arrowheads(self) -> list[Box]:
        tips = (edge["route"]["points"][-1] for edge in self.document.edges)
        return [around((x, y), (0, 0), ARROW_LENGTH) for x, y in tips]

    @cached_property
    def _nodes(self) -> Obstacles:
        nodes = self.document.nodes
        captions = (around((n["label_at"][0], n["label_at"][1]), caption_size(n)) for n in nodes if "label_at" in n)
        return Obstacles([*map(node_box, nodes), *captions, *map(title_box, placed_groups(self.document))])

    @cached_property
    def _strands(self) -> Strands:
        beziers = [as_bezier(edge["route"]) for edge in self.document.edges]
        step = max(_SEGMENT, sum(map(line_length, beziers)) / _MOST_SEGMENTS)
        strands = Strands([points_along(bezier, step) for bezier in beziers], step)
        strands.index()
        return strands


def _spots_along(line: list[XY], most: int) -> list[tuple[float, XY]]:
    """Gives evenly spaced points, each after the share of the line that lies before it. The middle is one of them."""
    total = sum(math.dist(a, b) for a, b in pairwise(line))
    parts = 2 * max(1, min(most // 2, int(total / _STEP / 2)))
    found = spots_at(line, [total * number / parts for number in range(1, parts)])
    spots = [(number / parts, spot) for number, (spot, _) in enumerate(found, 1)]
    return spots or [(0.5, line[0])]
