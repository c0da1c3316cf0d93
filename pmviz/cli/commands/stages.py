"""The commands of the layout stages."""

from typing import Unpack

from pmviz.api import stages as api
from pmviz.api.stages import CycleKeywords, LayerKeywords, LayoutKeywords, OrderKeywords, PositionKeywords
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.options import CycleMethod, LayerMethod, OrderMethod, PositionMethod, RouteMethod, RouteOptions


def break_cycles(
    file: Input = "-", output: Output = None, method: CycleMethod = "auto", **options: Unpack[CycleKeywords]
) -> None:
    """Choose the edges that are drawn against the flow.

    This is the first of the five layout stages. All other edges will point the way that the process flows.

    Example: pmviz break-cycles net.pnml --method greedy --first start
    """
    transform(file, output, lambda source: api.break_cycles(source, method=method, **options))


def layer(
    file: Input = "-", output: Output = None, method: LayerMethod = "auto", **options: Unpack[LayerKeywords]
) -> None:
    """Put each node in a layer.

    This is the second of the five layout stages. In a drawing that flows downward, a layer is one row of nodes.

    Example: pmviz layer net.pnml --method longest-path
    """
    transform(file, output, lambda source: api.layer(source, method=method, **options))


def order(
    file: Input = "-", output: Output = None, method: OrderMethod = "auto", **options: Unpack[OrderKeywords]
) -> None:
    """Order the nodes within each layer, so that few edges cross.

    This is the third of the five layout stages.

    Example: pmviz order net.json --method barycenter --alpha 0.3
    """
    transform(file, output, lambda source: api.order(source, method=method, **options))


def position(
    file: Input = "-", output: Output = None, method: PositionMethod = "auto", **options: Unpack[PositionKeywords]
) -> None:
    """Give each node its size and its coordinates.

    This is the fourth of the five layout stages.

    Example: pmviz position log.xes --direction LR
    """
    transform(file, output, lambda source: api.position(source, method=method, **options))


def route(
    file: Input = "-", output: Output = None, method: RouteMethod = "auto", **options: Unpack[RouteOptions]
) -> None:
    """Find the line of each edge, and place its label.

    This is the last of the five layout stages.

    Example: pmviz route log.xes --method polyline
    """
    transform(file, output, lambda source: api.route(source, method=method, **options))


def layout(file: Input = "-", output: Output = None, **options: Unpack[LayoutKeywords]) -> None:
    """Run all five layout stages: break-cycles, layer, order, position and route.

    If the input is laid out already, the work starts again at the first stage that you give an option for. Options
    that you do not give keep the values that the input was drawn with.

    Example: pmviz layout log.xes --direction LR -o map.json
    """
    transform(file, output, lambda source: api.layout(source, **options))
