from functools import partial

from pmviz.cli import layout_options as flags
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.pipeline import run_stage


def command(
    file: Input = "-",
    output: Output = None,
    method: flags.CycleMethodFlag = None,
    first: flags.First = None,
    last: flags.Last = None,
    like: flags.Like = None,
    solver_limit: flags.SolverLimit = None,
) -> None:
    """Choose the edges that are drawn against the flow.

    Example: pmviz break-cycles net.pnml --method greedy --first start
    """
    step = partial(
        run_stage,
        stage="break-cycles",
        cycle_method=method,
        first=first,
        last=last,
        like=flags.read_like(like),
        solver_limit=solver_limit,
    )
    transform(file, output, step)
