"""The keyword arguments of the layout functions. They are the commands' flags, as docs/layout.md has them."""

from collections.abc import Sequence
from typing import TypedDict

from pmviz.document.model import Direction, Document
from pmviz.formats.source import Origin
from pmviz.layout.options import CycleMethod, Effort, LayerMethod, NodeStyle, OrderMethod, PositionMethod, RouteMethod

Input = Document | Origin
"""A document, or the path or the bytes of a log, a model or a document."""


class _Like(TypedDict, total=False):
    like: Input


class LayerOptions(_Like, total=False):
    solver_limit: int


class CycleOptions(LayerOptions, total=False):
    first: Sequence[str]
    last: Sequence[str]


class OrderOptions(LayerOptions, total=False):
    effort: Effort
    seed: int
    keep_layers: bool
    alpha: float
    patience: int
    type_range: int
    type_order: Sequence[str]


class PositionOptions(_Like, total=False):
    direction: Direction
    node_gap: float
    layer_gap: float
    place_size: float
    wrap_width: float
    style: NodeStyle
    aspect: float


class LayoutOptions(CycleOptions, OrderOptions, PositionOptions, total=False):
    cycle_method: CycleMethod
    layer_method: LayerMethod
    order_method: OrderMethod
    position_method: PositionMethod
    route_method: RouteMethod
