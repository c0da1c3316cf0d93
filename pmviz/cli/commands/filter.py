from functools import partial
from typing import Annotated

import typer

from pmviz.cli.streams import Input, Output, transform
from pmviz.views.requests import filter_document


def command(
    file: Input = "-",
    output: Output = None,
    activities: Annotated[
        float | None,
        typer.Option(min=0, max=100, metavar="PERCENT", help="Keep this share of the activities, the most frequent."),
    ] = None,
    paths: Annotated[
        float | None,
        typer.Option(
            min=0, max=100, metavar="PERCENT", help="Keep this share of the edges, and those that join up the rest."
        ),
    ] = None,
    variants: Annotated[int | None, typer.Option(min=1, metavar="N", help="Keep the N most frequent variants.")] = None,
    min_frequency: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Hide activities and edges that occur fewer than N times.")
    ] = None,
    object_type: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Keep this object type. Repeatable.")
    ] = None,
    reduce: Annotated[bool, typer.Option("--reduce", help="Drop the dependencies that a longer path implies.")] = False,
) -> None:
    """Show a part of the graph. With no option, show all of it again.

    Example: pmviz filter log.xes --activities 80 --paths 30
    """
    step = partial(
        filter_document,
        activities=activities,
        paths=paths,
        variants=variants,
        min_frequency=min_frequency,
        object_types=object_type or (),
        reduce=reduce,
    )
    transform(file, output, step)
