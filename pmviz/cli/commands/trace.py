from functools import partial
from typing import Annotated, Literal

import typer

from pmviz.cli.streams import OptionalInput, Output, name_and_file, transform
from pmviz.errors import OptionError, quoted
from pmviz.views.requests import trace


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The activity or node to start from.")] = None,
    file: OptionalInput = None,
    output: Output = None,
    back: Annotated[bool, typer.Option("--back", help="Show what leads to it. This is the default.")] = False,
    forward: Annotated[bool, typer.Option("--forward", help="Show what follows it.")] = False,
    depth: Annotated[str, typer.Option(metavar="N|all", help="How many steps.")] = "all",
    clear: Annotated[bool, typer.Option("--clear", help="Undo the trace. Needs no NAME.")] = False,
) -> None:
    """Show what leads to an activity, or what follows it.

    Example: pmviz trace 'Send for Credit Collection' log.xes --back --depth 3
    """
    if back and forward:
        raise OptionError("a trace goes --back or --forward, not both")
    names, file = name_and_file(name, file, name_needed=not clear)
    step = partial(
        trace, name=None if clear else names[0], direction="forward" if forward else "back", depth=_depth(depth)
    )
    transform(file, output, step)


def _depth(text: str) -> int | Literal["all"]:
    if text == "all":
        return "all"
    if not (text.isascii() and text.isdigit() and 1 <= len(text.lstrip("0")) <= 9):
        raise OptionError(f"--depth is {quoted(text)}, and must be a number from 1, or all")
    return int(text)
