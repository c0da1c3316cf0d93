"""Converts between the page and the flow axes. This is the one place that knows about directions.

Positioning and routing work as if the flow ran from top to bottom: x is across the flow, and y is along it.
"""

from typing import NamedTuple

from pmviz.document.model import Direction
from pmviz.geometry.shapes import XY, Box, box_of_points


class FlowAxes(NamedTuple):
    direction: Direction
    length: float = 0.0
    """The drawing's extent along the flow, which a backward direction counts down from."""

    @property
    def sideways(self) -> bool:
        return self.direction in ("LR", "RL")

    @property
    def backward(self) -> bool:
        return self.direction in ("BT", "RL")

    def size(self, width: float, height: float) -> XY:
        """Converts a width and a height to sizes across and along the flow, or back."""
        return (height, width) if self.sideways else (width, height)

    def from_page(self, x: float, y: float) -> XY:
        across, along = self.size(x, y)
        return across, self.length - along if self.backward else along

    def box_from_page(self, box: Box) -> Box:
        return box_of_points([self.from_page(*box[:2]), self.from_page(*box[2:])])

    def to_page(self, points: list[XY]) -> list[list[float]]:
        """Converts points to the page, rounded to the hundredths of a pixel that a document has."""
        if self.backward:
            points = [(across, self.length - along) for across, along in points]
        if self.sideways:
            points = [(along, across) for across, along in points]
        return [[round(x * 100) / 100, round(y * 100) / 100] for x, y in points]
