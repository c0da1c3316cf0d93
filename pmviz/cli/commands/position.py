from functools import partial

from pmviz.cli import layout_options as flags
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.pipeline import run_stage


def command(
    file: Input = "-",
    output: Output = None,
    method: flags.PositionMethodFlag = None,
    direction: flags.DirectionFlag = None,
    node_gap: flags.NodeGap = None,
    layer_gap: flags.LayerGap = None,
    place_size: flags.PlaceSize = None,
    wrap_width: flags.WrapWidth = None,
    style: flags.Style = None,
    aspect: flags.Aspect = None,
    like: flags.Like = None,
) -> None:
    """Give each node its size and its coordinates.

    Example: pmviz position log.xes --direction LR
    """
    step = partial(
        run_stage,
        stage="position",
        position_method=method,
        direction=direction,
        node_gap=node_gap,
        layer_gap=layer_gap,
        place_size=place_size,
        wrap_width=wrap_width,
        style=style,
        aspect=flags.read_aspect(aspect),
        like=flags.read_like(like),
    )
    transform(file, output, step)
