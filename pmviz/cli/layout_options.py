"""The flags of the layout stages, declared once for each stage's command and for `layout`."""

from typing import Annotated, Any

import typer

from pmviz.discovery.load import load
from pmviz.document.model import Direction, Document
from pmviz.errors import OptionError
from pmviz.formats.source import opened
from pmviz.layout.options import (
    CycleMethod,
    Effort,
    LayerMethod,
    NodeStyle,
    Options,
    OrderMethod,
    PositionMethod,
    RouteMethod,
)
from pmviz.layout.pipeline import complete


def _flag(flag: str, metavar: str | None, text: str, default_of: str | None = None) -> Any:
    """Every flag is None unless it is given, since `layout` runs a stage again only when it is asked to."""
    default = Options._field_defaults.get(default_of or flag[2:].replace("-", "_"))
    return typer.Option(
        flag,
        metavar=metavar,
        help=text,
        show_default=str(default) if default is not False and default not in (None, ()) else False,
    )


_CYCLES = "How to choose the edges that are drawn against the flow."
_LAYERS = "How to choose the layers."
_ORDER = "How to order each layer."
_POSITION = "How to place nodes across the flow."
_ROUTE = "How to draw the edges."

CycleMethodFlag = Annotated[CycleMethod | None, _flag("--method", None, _CYCLES, "cycle_method")]
LayerMethodFlag = Annotated[LayerMethod | None, _flag("--method", None, _LAYERS, "layer_method")]
OrderMethodFlag = Annotated[OrderMethod | None, _flag("--method", None, _ORDER, "order_method")]
PositionMethodFlag = Annotated[PositionMethod | None, _flag("--method", None, _POSITION, "position_method")]
RouteMethodFlag = Annotated[RouteMethod | None, _flag("--method", None, _ROUTE, "route_method")]

LayoutCycleMethod = Annotated[CycleMethod | None, _flag("--cycle-method", None, _CYCLES)]
LayoutLayerMethod = Annotated[LayerMethod | None, _flag("--layer-method", None, _LAYERS)]
LayoutOrderMethod = Annotated[OrderMethod | None, _flag("--order-method", None, _ORDER)]
LayoutPositionMethod = Annotated[PositionMethod | None, _flag("--position-method", None, _POSITION)]
LayoutRouteMethod = Annotated[RouteMethod | None, _flag("--route-method", None, _ROUTE)]

First = Annotated[list[str] | None, _flag("--first", "NAME", "Put this node in the first layer. Repeatable.")]
Last = Annotated[list[str] | None, _flag("--last", "NAME", "Put this node in the last layer. Repeatable.")]
SolverLimit = Annotated[
    int | None, _flag("--solver-limit", "N", "The most branch-and-bound nodes that an `ilp` method may visit.")
]
Alpha = Annotated[float | None, _flag("--alpha", "0..1", "How strongly places of one object type keep together.")]
Patience = Annotated[int | None, _flag("--patience", "K", "`barycenter` stops after this many sweeps without gain.")]
TypeRange = Annotated[
    int | None, _flag("--type-range", "N", "`barycenter` looks for a place's type in this many layers of places.")
]
TypeOrder = Annotated[
    list[str] | None, _flag("--type-order", "TYPE", "An object type, from left to right. Repeatable.")
]
DirectionFlag = Annotated[Direction | None, _flag("--direction", None, "Which way the process flows.")]
NodeGap = Annotated[float | None, _flag("--node-gap", "PX", "The least gap between two nodes of a layer.")]
LayerGap = Annotated[float | None, _flag("--layer-gap", "PX", "The least gap between two layers.")]
PlaceSize = Annotated[float | None, _flag("--place-size", "PX", "The diameter of places and of start and end marks.")]
WrapWidth = Annotated[float | None, _flag("--wrap-width", "PX", "The width at which a box's label wraps.")]
EffortFlag = Annotated[Effort | None, _flag("--effort", None, "How long `reinsertion` searches.")]
Seed = Annotated[int | None, _flag("--seed", "N", "Another seed gives another drawing.")]
KeepLayers = Annotated[bool | None, _flag("--keep-layers", None, "Let no node move to another layer.")]
Style = Annotated[
    NodeStyle | None, _flag("--style", None, "Boxes with text, or glyphs shaped by role and sized by frequency.")
]
Aspect = Annotated[str | None, _flag("--aspect", "W:H", "Come near this shape, by gaps, packing and folding.")]
Like = Annotated[str | None, _flag("--like", "OLD.json", "Keep nodes where this older drawing has them.")]


def read_like(file: str | None) -> Document | None:
    if file is None:
        return None
    with opened(file) as source:
        return complete(load(source))


def read_aspect(text: str | None) -> float | None:
    if text is None:
        return None
    width, _, height = text.partition(":")
    try:
        return float(width) / float(height or 1)
    except (ValueError, ZeroDivisionError):
        raise OptionError(f"--aspect is {text!r}, and must be like 16:9 or 1.5") from None
