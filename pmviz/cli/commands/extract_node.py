from functools import partial
from typing import Annotated

import typer

from pmviz.cli.streams import OptionalInput, Output, name_and_file, transform
from pmviz.views.requests import extract_node


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The activity or node to take out.")] = None,
    file: OptionalInput = None,
    output: Output = None,
    also: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Take this one out too. Repeatable.")] = None,
    restore: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Put this one back. Repeatable; needs no NAME.")
    ] = None,
) -> None:
    """Take an activity out of the traces, and compute the map again.

    In a net the node is removed, and in a workflow its dependencies are bridged.

    Example: pmviz extract-node 'Add penalty' log.xes
    """
    names, file = name_and_file(name, file, name_needed=not restore)
    transform(file, output, partial(extract_node, names=[*names, *(also or ())], restore=restore or ()))
