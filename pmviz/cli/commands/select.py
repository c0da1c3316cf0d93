from functools import partial
from typing import Annotated, Any, Literal, cast

import typer

from pmviz.cli.streams import Input, Output, transform
from pmviz.errors import OptionError
from pmviz.views.requests import select


def command(
    file: Input = "-",
    output: Output = None,
    edge: Annotated[
        list[str] | None,
        # typer has no annotation for a repeated pair.
        typer.Option(
            click_type=cast(Any, (str, str)),
            metavar="SOURCE TARGET",
            help="Mark this edge, and the variants that hold it. Repeatable.",
        ),
    ] = None,
    match: Annotated[Literal["any", "all"], typer.Option(help="How many of the edges a variant must hold.")] = "any",
    variant: Annotated[
        list[int] | None, typer.Option(metavar="RANK", help="Light this row of the timeline, from 1. Repeatable.")
    ] = None,
    clear: Annotated[bool, typer.Option("--clear", help="Undo the selection.")] = False,
) -> None:
    """Mark edges and the variants that hold them, or light a variant's path. Nothing moves.

    Example: pmviz select log.xes --edge Payment Payment
    """
    if clear == bool(edge or variant):
        raise OptionError("select takes --edge or --variant, or else --clear")
    edges = cast(list[tuple[str, str]], edge or [])
    transform(file, output, partial(select, edges=edges, match=match, variants=variant or ()))
