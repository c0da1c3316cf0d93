"""What the spacing knows of the edges and the nodes, in the frame."""

from typing import NamedTuple

from pmviz.geometry.shapes import XY


class Ink(NamedTuple):
    """An edge as it will be drawn. Sizes are from its middle outward."""

    source: int
    target: int
    half_stroke: float
    half_head: float
    label_point: int | None
    """The point of its strand on which its label rides."""
    half_label: XY


class Solid(NamedTuple):
    """A node or a caption, as a box with round corners."""

    x: float
    y: float
    half_x: float
    half_y: float
    corner: float
    is_exact: bool
    """That is its true outline, so ends can slide along it. A diamond or a triangle only lies within it."""
