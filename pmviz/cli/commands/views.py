"""The commands that change what is in view."""

from typing import Annotated, Unpack

import typer

from pmviz.api import views as api
from pmviz.cli.streams import Input, OptionalInput, Output, name_and_file, transform
from pmviz.errors import OptionError
from pmviz.views.filtering import FilterOptions
from pmviz.views.requests import ExtractOptions, SelectOptions, TraceOptions


def filter(file: Input = "-", output: Output = None, **options: Unpack[FilterOptions]) -> None:
    """Show only a part of the graph, such as its most frequent activities and paths.

    With no option, it undoes an earlier filter.

    Example: pmviz filter log.xes --activities 80 --paths 30
    """
    transform(file, output, lambda source: api.filter(source, **options))


def extract_node(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The activity or node to take out.")] = None,
    file: OptionalInput = None,
    output: Output = None,
    also: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Take out this activity or node as well. Repeatable.")
    ] = None,
    **options: Unpack[ExtractOptions],
) -> None:
    """Take an activity out of every case, and compute the map again without it.

    In a net, the node is simply removed. In a workflow, the operations before it are joined to those after it.

    Example: pmviz extract-node 'Add penalty' log.xes
    """
    names, file = name_and_file(name, file, name_needed="restore" not in options)
    transform(file, output, lambda source: api.extract_node(source, *names, *(also or ()), **options))


def trace(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The activity or node to start from.")] = None,
    file: OptionalInput = None,
    output: Output = None,
    back: Annotated[bool, typer.Option("--back", help="Show what leads to the activity. This is the default.")] = False,
    forward: Annotated[bool, typer.Option("--forward", help="Show what follows the activity.")] = False,
    *,
    clear: Annotated[
        bool, typer.Option("--clear", help="Undo the trace. The NAME argument can then be left out.")
    ] = False,
    **options: Unpack[TraceOptions],
) -> None:
    """Show what leads to an activity, or what follows it.

    Example: pmviz trace 'Send for Credit Collection' log.xes --back --depth 3
    """
    if back and forward:
        raise OptionError("a trace goes --back or --forward, not both")
    names, file = name_and_file(name, file, name_needed=not clear)
    traced = None if clear else names[0]
    transform(
        file, output, lambda source: api.trace(source, traced, direction="forward" if forward else "back", **options)
    )


def select(
    file: Input = "-",
    output: Output = None,
    *,
    clear: Annotated[bool, typer.Option("--clear", help="Undo the selection.")] = False,
    **options: Unpack[SelectOptions],
) -> None:
    """Highlight edges and the variants that contain them, or the path of a variant.

    A variant is a sequence of activities that cases follow. The layout stays as it is.

    Example: pmviz select log.xes --edge Payment Payment
    """
    if clear == ("edges" in options or "variants" in options):
        raise OptionError("select takes --edge or --variant, or else --clear")
    transform(file, output, lambda source: api.select(source, **options))
