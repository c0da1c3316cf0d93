from functools import partial

from pmviz.cli import layout_options as flags
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.pipeline import run_stage


def command(
    file: Input = "-",
    output: Output = None,
    method: flags.LayerMethodFlag = None,
    like: flags.Like = None,
    solver_limit: flags.SolverLimit = None,
) -> None:
    """Put each node in a layer.

    Example: pmviz layer net.pnml --method longest-path
    """
    step = partial(run_stage, stage="layer", layer_method=method, like=flags.read_like(like), solver_limit=solver_limit)
    transform(file, output, step)
