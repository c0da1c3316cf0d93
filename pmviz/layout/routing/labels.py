"""Where each edge's label sits: on its own line, off the nodes and the other labels, and off other lines if it can."""

import math
from functools import cache, cached_property
from itertools import pairwise

from pmviz.document.model import Document
from pmviz.geometry.frames import placed_groups, title_box
from pmviz.geometry.shapes import XY, Box, as_bezier, flatten, line_length, node_box
from pmviz.geometry.sizes import ARROW_LENGTH, caption_size, label_size
from pmviz.layout.routing.grid import BoxIndex, around, shared_area
from pmviz.layout.routing.spacing.curves import points_along
from pmviz.layout.routing.spacing.strands import Strands

# Pixels of a cell of the indexes, which holds a label or two. Cells grow with huge nodes and coordinates.
_CELL = 64.0
# Pixels between the spots that are tried along a line, and the most spots. On a long line they lie further apart.
_STEP, _MOST_SPOTS = 3.0, 48
# Pixels around a label that count as its own, so that rounding cannot make two of them touch.
_MARGIN = 1.0
# Pixels of a label's side that hold no text, less half a line's width.
_RIM = 2.0
# Pixels of the segments that stand for a line, and the most of them. In a vast drawing they are longer.
_SEGMENT, _MOST_SEGMENTS = 12.0, 50_000
# Edges. In a denser graph a label meets other lines wherever it sits, so it tries few spots and looks at no lines.
_MOST_EDGES_TO_AVOID = 400
# Rounds in which labels make way for each other. They end as soon as none overlaps.
_ROUNDS = 6
# Costs, against at most 0.5 for the distance from the line's middle. Covering a node or a label is worse than anything
# else, and covering the arrowhead is worse than lying on two other lines.
_OVERLAP_COST, _LINE_COST, _ARROW_COST = 1000.0, 10.0, 25.0
# Of that cost: for touching an arrowhead, and on top of that for hiding all of it.
_TOUCHED_HEAD, _COVERED_HEAD = 0.6, 3.0


def place_labels(document: Document, reserved: dict[int, XY]) -> None:
    """`reserved` has the spots that positioning kept free. The other labels look for one."""
    placer = _Placer(document, reserved)
    placer.seek([edge for edge in placer.sizes if edge not in reserved])


def settle_labels(document: Document) -> None:
    """Each label that still touches something looks for a better spot on its line."""
    edges = document.edges
    placer = _Placer(
        document, {i: (e["label_at"][0], e["label_at"][1]) for i, e in enumerate(edges) if "label_at" in e}
    )
    if not placer.is_crowded:
        movable = [i for i in placer.sizes if edges[i]["source"] != edges[i]["target"]]
        placer.seek(list(filter(placer.is_touched, movable)))
        placer.uncover_arrowheads(movable)


class _Placer:
    def __init__(self, document: Document, spots: dict[int, XY]) -> None:
        self.document, self.is_crowded = document, len(document.edges) > _MOST_EDGES_TO_AVOID
        sizes = (label_size(document, edge) for edge in document.edges)
        self.sizes = {edge: size for edge, size in enumerate(sizes) if size[0]}
        self.spots: dict[int, XY] = {}
        self._boxes: dict[int, Box] = {}  # of the labels at their spots
        self._choices, self._cost_of_place = cache(self._find_choices), cache(self._find_cost_of_place)
        reach = max(
            (max(node["width"], node["height"], abs(node["x"]) / 200, abs(node["y"]) / 200) for node in document.nodes),
            default=0,
        )
        self.cell = max(_CELL, reach / 4)
        self.labels: BoxIndex[int] = BoxIndex(self.cell)
        for edge in filter(spots.__contains__, self.sizes):
            self.put(edge, spots[edge])

    def put(self, edge: int, spot: XY) -> None:
        if edge in self.spots:
            self.labels.remove(self._boxes[edge], edge)
        self.spots[edge], self._boxes[edge] = spot, self._box(edge, spot)
        self.document.edges[edge]["label_at"] = [round(spot[0], 2), round(spot[1], 2)]
        self.labels.add(self._boxes[edge], edge)

    def seek(self, edges: list[int]) -> None:
        """Each label takes its best spot, and then they take turns to move out of each other's way."""
        movable = set(edges)
        for turn in range(1 if self.is_crowded else _ROUNDS):
            for edge in edges:
                self._take_best(edge)
            stuck = [edge for edge in edges if self._overlap(edge, self.spots[edge])]
            if self.is_crowded or not stuck:
                break
            for edge in stuck:
                if self._overlap(edge, self.spots[edge]):
                    self._make_way(edge, movable)
            edges = edges[::-1] if turn % 2 else edges

    def uncover_arrowheads(self, movable: list[int]) -> None:
        """A label that its neighbours have pushed onto its own arrowhead pushes them in turn."""
        for edge in movable:
            if self._covered_share(self._boxes[edge], edge):
                self._make_way(edge, set(movable))

    def _take_best(self, edge: int) -> None:
        choices = self._choices(edge)
        best, lowest = choices[0][1], math.inf
        for off_centre, spot in choices:
            if off_centre >= lowest:
                break
            if (cost := off_centre + self._cost_of_place(edge, spot)) < lowest:
                cost += self._overlap(edge, spot)
                if cost < lowest:
                    best, lowest = spot, cost
        self.put(edge, best)

    def _make_way(self, edge: int, movable: set[int]) -> None:
        """Tries each better spot with the labels that are in the way moved elsewhere."""
        own = self._cost(edge)
        choices = ((off_centre + self._cost_of_place(edge, spot), spot) for off_centre, spot in self._choices(edge))
        for cost, spot in sorted(choices):
            blocking = self._blocking(edge, spot)
            if cost >= min(own, _OVERLAP_COST) or not movable.issuperset(blocking):
                continue
            before = {moved: self.spots[moved] for moved in [edge, *blocking]}
            cost_before = sum(map(self._cost, before))
            self.put(edge, spot)
            for other in blocking:
                self._take_best(other)
            is_clear = not any(self._overlap(moved, self.spots[moved]) for moved in before)
            if is_clear and sum(map(self._cost, before)) < cost_before:
                return
            for moved, old in before.items():
                self.put(moved, old)

    def _box(self, edge: int, spot: XY) -> Box:
        return around(spot, self.sizes[edge], _MARGIN)

    def _blocking(self, edge: int, spot: XY) -> dict[int, float]:
        box = self._box(edge, spot)
        others = self.labels.near(box)
        return {other: area for other in others if other != edge and (area := shared_area(box, self._boxes[other]))}

    def _overlap(self, edge: int, spot: XY) -> float:
        return sum(_OVERLAP_COST + area for area in self._blocking(edge, spot).values())

    def _cost(self, edge: int) -> float:
        return self._overlap(edge, self.spots[edge]) + self._cost_of_place(edge, self.spots[edge])

    def is_touched(self, edge: int) -> bool:
        return self._cost(edge) > 0

    def _find_choices(self, edge: int) -> list[tuple[float, XY]]:
        """Spots along the line, each with its distance from the middle as a share of the line, the nearest first."""
        line = flatten(self.document.edges[edge]["route"])
        spots = _spots_along(line, _MOST_SPOTS // 6 if self.is_crowded else _MOST_SPOTS)
        return sorted((abs(share - 0.5), spot) for share, spot in spots)

    def _find_cost_of_place(self, edge: int, spot: XY) -> float:
        """Apart from other labels."""
        box, (width, height) = self._box(edge, spot), self.sizes[edge]
        covered = sum(shared_area(box, other) for other in self._nodes.near(box))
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
        """Of the square around the edge's tip. Half of that lies in the node."""
        return shared_area(box, self._arrowheads[edge]) / (2 * ARROW_LENGTH**2)

    @cached_property
    def _arrowheads(self) -> list[Box]:
        tips = (edge["route"]["points"][-1] for edge in self.document.edges)
        return [around((x, y), (0, 0), ARROW_LENGTH) for x, y in tips]

    @cached_property
    def _nodes(self) -> BoxIndex[Box]:
        index: BoxIndex[Box] = BoxIndex(self.cell)
        for node in self.document.nodes:
            boxes = [node_box(node)]
            if "label_at" in node:
                boxes.append(around((node["label_at"][0], node["label_at"][1]), caption_size(node)))
            for box in boxes:
                index.add(box, box)
        for box in map(title_box, placed_groups(self.document)):
            index.add(box, box)
        return index

    @cached_property
    def _strands(self) -> Strands:
        beziers = [as_bezier(edge["route"]) for edge in self.document.edges]
        step = max(_SEGMENT, sum(map(line_length, beziers)) / _MOST_SEGMENTS)
        strands = Strands([points_along(bezier, step) for bezier in beziers], step)
        strands.index()
        return strands


def _spots_along(line: list[XY], most: int) -> list[tuple[float, XY]]:
    """Evenly spaced points with the share of the line before each. The middle is one of them."""
    total = sum(math.dist(a, b) for a, b in pairwise(line))
    parts = 2 * max(1, min(most // 2, int(total / _STEP / 2)))
    spots = []
    walked, number = 0.0, 1
    for a, b in pairwise(line):
        length = math.dist(a, b)
        while length and number < parts and total * number / parts <= walked + length:
            t = (total * number / parts - walked) / length
            spots.append((number / parts, (a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]))))
            number += 1
        walked += length
    return spots or [(0.5, line[0])]
