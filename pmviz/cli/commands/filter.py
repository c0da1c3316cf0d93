from typing import Annotated

import typer

from pmviz.cli.streams import Input, Output, transform
from pmviz.views.filter import filter_document


def command(
    file: Input = "-",
    output: Output = None,
    object_type: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Keep this object type of a net. Repeat it for more.")
    ] = None,
) -> None:
    """Show a part of the graph. With no option, show all of it again.

    Example: pmviz filter examples/shop-net.json --object-type order --object-type item
    """
    transform(file, output, lambda document: filter_document(document, object_types=object_type or ()))
