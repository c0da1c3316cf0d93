from functools import partial

from pmviz.cli import layout_options as flags
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.pipeline import run_stage


def command(file: Input = "-", output: Output = None, method: flags.RouteMethodFlag = None) -> None:
    """Draw the edges and place their labels.

    Example: pmviz route log.xes --method polyline
    """
    step = partial(run_stage, stage="route", route_method=method)
    transform(file, output, step)
