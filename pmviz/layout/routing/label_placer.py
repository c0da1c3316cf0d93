"""Chooses the cheapest spot for each label. The rules that it is given say which spots there are and what they cost."""

import math
from collections.abc import Iterable, Mapping
from typing import Protocol

from pmviz.geometry.contacts import BoxIndex, grid_of_boxes
from pmviz.geometry.shapes import XY, Box, box_around, grown
from pmviz.layout.common.boxes import overlap
from pmviz.native import floats


class LabelRules(Protocol):
    """The candidate spots and the prices of one notation. Labels are numbered, and a spot is a label's centre."""

    margin: float
    """Pixels around a label that count as part of it."""

    def candidates(self, label: int) -> Iterable[tuple[float, XY]]:
        """Gives the spots to try, each after the price of preferring it, with the lowest price first."""

    def price_at(self, label: int, spot: XY) -> float:
        """Gives the price of the nodes and lines that the label would cover."""

    def price_of_covering(self, box: Box, labels: Iterable[Box]) -> float:
        """Gives the price of a label's box lying on these other labels."""


class Obstacles:
    """Boxes that never move, such as those of the nodes. Equal boxes count as one."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._boxes = list(dict.fromkeys(boxes))
        self._index = grid_of_boxes(self._boxes, 1.0)

    def under(self, box: Box) -> list[Box]:
        return [other for i in self._index.near_box(box, 0) if overlap(box, other := self._boxes[i])]


class LabelPlacer:
    def __init__(self, sizes: Mapping[int, XY], rules: LabelRules, area: Box, cell: float) -> None:
        """The labels are indexed over `area`, in squares of `cell` pixels. One that lies outside is still found."""
        self.spots: dict[int, XY] = {}
        self.boxes: dict[int, Box] = {}
        self._sizes, self._rules = sizes, rules
        self._index = BoxIndex(floats([]), 1.0, area, cell)

    def put(self, label: int, spot: XY) -> None:
        if label in self.spots:
            self._index.remove(self.boxes[label], label)
        self.spots[label], self.boxes[label] = spot, self._box(label, spot)
        self._index.add(self.boxes[label], label)

    def take_best(self, label: int) -> None:
        """Moves a label to the first of its cheapest spots."""
        best, lowest = (0.0, 0.0), math.inf
        for preference, spot in self._rules.candidates(label):
            if preference >= lowest:
                break
            if (cost := preference + self._rules.price_at(label, spot)) < lowest:
                cost += self._price_of_overlaps(label, spot)
                if cost < lowest:
                    best, lowest = spot, cost
        self.put(label, best)

    def make_way(self, label: int, movable: set[int], limit: float) -> None:
        """Tries each better spot that costs less than the limit, and moves the labels that lie there elsewhere."""
        limit = min(self.cost(label), limit)
        choices = ((price + self._rules.price_at(label, spot), spot) for price, spot in self._rules.candidates(label))
        for cost, spot in sorted(choices):
            blocking = self._blocking(label, self._box(label, spot))
            if cost >= limit or not movable.issuperset(blocking):
                continue
            before = {moved: self.spots[moved] for moved in [label, *blocking]}
            cost_before = sum(map(self.cost, before))
            self.put(label, spot)
            for other in blocking:
                self.take_best(other)
            if not any(map(self.is_covered, before)) and sum(map(self.cost, before)) < cost_before:
                return
            for moved, old in before.items():
                self.put(moved, old)

    def is_covered(self, label: int) -> bool:
        return bool(self._blocking(label, self.boxes[label]))

    def cost(self, label: int) -> float:
        return self._price_of_overlaps(label, self.spots[label]) + self._rules.price_at(label, self.spots[label])

    def _price_of_overlaps(self, label: int, spot: XY) -> float:
        box = self._box(label, spot)
        return self._rules.price_of_covering(box, [self.boxes[other] for other in self._blocking(label, box)])

    def _box(self, label: int, spot: XY) -> Box:
        return grown(box_around(spot, *self._sizes[label]), self._rules.margin)

    def _blocking(self, label: int, box: Box) -> list[int]:
        return [other for other in self._index.near_box(box, 0) if other != label and overlap(box, self.boxes[other])]
