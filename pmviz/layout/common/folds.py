"""What positioning and routing both need to know about a drawing that is folded into columns.

Its columns stand side by side, and every second one is turned by half a circle. So an edge that leaves the end of one
column makes a U-turn into the start of the next, and the turns of several edges lie one inside the other.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from pmviz.document.model import Document
from pmviz.document.stages import stage_records

RUN_OUT = 22.0
"""An edge goes this many pixels past the end of its column before it turns, for an arrowhead and a curve."""
PITCH = 14.0
"""Edges that leave or enter a column side by side keep this many pixels apart, enough for the widest arrowheads."""
# Pixels of paper between two edges in a turn, and around a label there.
_LANE_GAP, _LABEL_GAP = 7.5, 2.0


class Fold(NamedTuple):
    """A column starts at this layer, and is shifted by these pixels. A turned column is rotated about (0, 0) first."""

    layer: int
    across: float
    along: float


class Columns:
    """Tells which column a layer is in, and which way that column runs."""

    def __init__(self, folds: Sequence[Fold], *, alternating: bool) -> None:
        self.folds, self.alternating = sorted(folds), alternating
        self.starts = [fold.layer for fold in self.folds[1:]]

    @staticmethod
    def of(document: Document) -> "Columns":
        record = stage_records(document).get("position", {})
        folds = [Fold(int(layer), across, along) for layer, across, along in record.get("folds", ())]
        return Columns(folds, alternating=record.get("alternating", False))

    def number(self, layer: int) -> int:
        return bisect_right(self.starts, layer)

    def sign(self, column: int) -> int:
        """Gives -1 for a column that is turned by half a circle, and 1 for the others."""
        return -1 if self.alternating and column % 2 else 1

    def unfolded_across(self, layer: int, across: float) -> float:
        """Gives roughly where a point would lie across the flow if the drawing were not folded."""
        if not self.folds:
            return across
        column = self.number(layer)
        return self.sign(column) * (across - self.folds[column].across)


def lane_width(stroke: float, label: float) -> float:
    """Gives the pixels that an edge takes in a turn. `label` is the length of a label that must sit there, or 0."""
    return max(stroke + _LANE_GAP, label + _LABEL_GAP)
