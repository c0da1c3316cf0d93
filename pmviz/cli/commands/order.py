from functools import partial

from pmviz.cli import layout_options as flags
from pmviz.cli.streams import Input, Output, transform
from pmviz.layout.pipeline import run_stage


def command(
    file: Input = "-",
    output: Output = None,
    method: flags.OrderMethodFlag = None,
    effort: flags.EffortFlag = None,
    seed: flags.Seed = None,
    keep_layers: flags.KeepLayers = None,
    alpha: flags.Alpha = None,
    patience: flags.Patience = None,
    type_range: flags.TypeRange = None,
    type_order: flags.TypeOrder = None,
    like: flags.Like = None,
    solver_limit: flags.SolverLimit = None,
) -> None:
    """Order each layer for few crossings.

    Example: pmviz order net.json --method barycenter --alpha 0.3
    """
    step = partial(
        run_stage,
        stage="order",
        order_method=method,
        effort=effort,
        seed=seed,
        keep_layers=keep_layers,
        alpha=alpha,
        patience=patience,
        type_range=type_range,
        type_order=type_order,
        like=flags.read_like(like),
        solver_limit=solver_limit,
    )
    transform(file, output, step)
