"""`--verbose`, which every command has."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from pmviz.cli.console import Console
from pmviz.messages import listening

_Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Give each step's time and result on standard error.")]


def with_verbose(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(*, verbose: bool, **options: Any) -> None:
        with listening(Console(verbose=verbose)):
            command(**options)

    flag = inspect.Parameter("verbose", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=_Verbose)
    signature = inspect.signature(command)
    run.__signature__ = signature.replace(parameters=[*signature.parameters.values(), flag])  # type: ignore[attr-defined]
    run.__annotations__ = command.__annotations__ | {"verbose": _Verbose}
    return run
