from functools import partial
from typing import Annotated

import typer

from pmviz.cli import layout_options as flags
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.options import Preset
from pmviz.layout.pipeline import layout


def command(
    file: Input = "-",
    output: Output = None,
    preset: Annotated[Preset | None, typer.Option(help="A method for every stage. Other flags override it.")] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Run all five stages, also those that are done.")] = False,
    cycle_method: flags.LayoutCycleMethod = None,
    first: flags.First = None,
    last: flags.Last = None,
    layer_method: flags.LayoutLayerMethod = None,
    order_method: flags.LayoutOrderMethod = None,
    effort: flags.EffortFlag = None,
    seed: flags.Seed = None,
    keep_layers: flags.KeepLayers = None,
    alpha: flags.Alpha = None,
    patience: flags.Patience = None,
    type_range: flags.TypeRange = None,
    type_order: flags.TypeOrder = None,
    position_method: flags.LayoutPositionMethod = None,
    direction: flags.DirectionFlag = None,
    node_gap: flags.NodeGap = None,
    layer_gap: flags.LayerGap = None,
    place_size: flags.PlaceSize = None,
    wrap_width: flags.WrapWidth = None,
    style: flags.Style = None,
    aspect: flags.Aspect = None,
    route_method: flags.LayoutRouteMethod = None,
    like: flags.Like = None,
    solver_limit: flags.SolverLimit = None,
) -> None:
    """Run the five stages, from break-cycles to route.

    A stage that is done runs again only if it, or one before it, is given an option.

    Example: pmviz layout log.xes --direction LR -o map.json
    """
    step = partial(
        layout,
        preset=preset,
        fresh=fresh,
        cycle_method=cycle_method,
        first=first,
        last=last,
        layer_method=layer_method,
        order_method=order_method,
        effort=effort,
        seed=seed,
        keep_layers=keep_layers,
        alpha=alpha,
        patience=patience,
        type_range=type_range,
        type_order=type_order,
        position_method=position_method,
        direction=direction,
        node_gap=node_gap,
        layer_gap=layer_gap,
        place_size=place_size,
        wrap_width=wrap_width,
        style=style,
        aspect=flags.read_aspect(aspect),
        route_method=route_method,
        like=flags.read_like(like),
        solver_limit=solver_limit,
    )
    transform(file, output, step)
