from typing import Annotated

import typer

from pmviz.cli.streams import Input, Output, reading, to_terminal, write
from pmviz.discovery.load import load
from pmviz.errors import OptionError, quoted
from pmviz.render.colors import parse_color
from pmviz.render.picture import PictureFormat, check_options, format_for, render


def command(
    file: Input = "-",
    output: Output = None,
    format: Annotated[
        PictureFormat | None, typer.Option("--format", help="By default from the name after -o, or else svg.")
    ] = None,
    scale: Annotated[
        float | None,
        typer.Option(
            "--scale", metavar="FACTOR", help="A PNG's pixels for each pixel of the drawing. By default 2, if it fits."
        ),
    ] = None,
    color: Annotated[
        list[str] | None,
        typer.Option(
            "--color", metavar="TYPE=COLOR", help="An object type's colour: a CSS name or #rrggbb. Repeatable."
        ),
    ] = None,
) -> None:
    """Draw the picture, as SVG, PNG or PDF.

    Example: pmviz render orders.json --color item=teal -o orders.png
    """
    format = format or format_for(output)
    colors = dict(map(_type_and_color, color or []))
    check_options(format, scale)
    if format != "svg" and to_terminal(output):
        raise OptionError(f"a terminal cannot show a {format.upper()}", hint=f"Add -o picture.{format}, or a pipe.")
    with reading(file) as source:
        picture = render(load(source), format=format, scale=scale, colors=colors)
    write(picture, output)


def _type_and_color(text: str) -> tuple[str, str]:
    name, equals, color = text.rpartition("=")
    if not equals:
        raise OptionError(f"--color takes TYPE=COLOR, not {quoted(text)}", hint="For example: --color item=teal")
    return name, parse_color(color)
