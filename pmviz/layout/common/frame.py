"""The one place that knows about directions. Positioning and routing work in a frame that flows from top to bottom."""

from typing import NamedTuple

from pmviz.document.model import Direction
from pmviz.geometry.shapes import XY, Box, box_of_points


class Frame(NamedTuple):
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
        """A size on the page as across and along the flow, or the other way."""
        return (height, width) if self.sideways else (width, height)

    def from_page(self, x: float, y: float) -> XY:
        across, along = self.size(x, y)
        return across, self.length - along if self.backward else along

    def box_from_page(self, box: Box) -> Box:
        return box_of_points([self.from_page(*box[:2]), self.from_page(*box[2:])])

    def to_page(self, points: list[XY]) -> list[list[float]]:
        """Rounded to hundredths of a pixel, as they are written."""
        if self.backward:
            points = [(across, self.length - along) for across, along in points]
        if self.sideways:
            points = [(along, across) for across, along in points]
        return [[round(x * 100) / 100, round(y * 100) / 100] for x, y in points]
