import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from pmviz.cli.streams import Input, Output, reading, to_terminal, write
from pmviz.discovery.load import load
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.source import Source
from pmviz.formats.statuses import read_statuses
from pmviz.layout.options import NodeStyle
from pmviz.render.colors import parse_color
from pmviz.render.options import MAX_ROWS, Measure, PictureView
from pmviz.render.picture import BINARY_FORMATS, PictureFormat, check_look, check_options, format_for, render
from pmviz.render.theme_file import find_theme
from pmviz.views.alignment import RowOrder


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
    view: Annotated[
        PictureView, typer.Option("--view", help="The graph, the timeline of a log's variants, or both side by side.")
    ] = "graph",
    measure: Annotated[
        Measure, typer.Option("--measure", help="What a map's labels, widths and shades show: a count or a time.")
    ] = "frequency",
    style: Annotated[
        NodeStyle | None,
        typer.Option("--style", help="A map's activities as boxes, or as coloured shapes. By default as laid out."),
    ] = None,
    rows: Annotated[
        RowOrder, typer.Option("--rows", help="The timeline's order. Clustered rows have their common steps lined up.")
    ] = "frequency",
    max_rows: Annotated[
        str,
        typer.Option("--max-rows", metavar="N|all", help="How many rows the timeline shows. Selected rows all stay."),
    ] = str(MAX_ROWS),
    theme: Annotated[
        str,
        typer.Option(
            "--theme", metavar="light|dark|print|FILE", help="The colours. print is all grey; a file is JSON or TOML."
        ),
    ] = "light",
    color: Annotated[
        list[str] | None,
        typer.Option(
            "--color", metavar="TYPE=COLOR", help="An object type's colour: a CSS name or #rrggbb. Repeatable."
        ),
    ] = None,
    status: Annotated[
        str | None,
        typer.Option(
            "--status", metavar="FILE", help="A table of id and status to colour the nodes by. Nothing moves."
        ),
    ] = None,
    font: Annotated[
        str | None,
        typer.Option("--font", metavar="NAME", help="An installed font for a PNG or PDF, such as 'Noto Sans CJK JP'."),
    ] = None,
    debug: Annotated[
        bool,
        typer.Option("--debug", help="Run no layout stage, and draw the last one that the input has been through."),
    ] = False,
    tee: Annotated[
        bool, typer.Option("--tee", help="Write the picture to -o, and pass the input on to standard output unchanged.")
    ] = False,
) -> None:
    """Draw the picture, as SVG, PNG, PDF or an interactive HTML page.

    Example: pmviz render orders.json --color item=teal -o orders.png
    """
    format = format or format_for(output)
    colors = dict(map(_type_and_color, color or []))
    check_options(format, scale, font)
    paint = find_theme(theme)
    check_look(format, paint, view, style, debug=debug)
    if tee and output in (None, "-"):
        raise OptionError("--tee needs a file for the picture", hint="Add -o picture.svg.")
    row_limit = _row_limit(max_rows)
    if format in BINARY_FORMATS and to_terminal(output):
        raise OptionError(f"a terminal cannot show a {format.upper()}", hint=f"Add -o picture.{format}, or a pipe.")
    statuses = None if status is None else read_statuses(status)
    with _reading(file, keep=tee) as (source, kept):
        picture = render(
            load(source),
            format=format,
            scale=scale,
            view=view,
            measure=measure,
            style=style,
            rows=rows,
            max_rows=row_limit,
            colors=colors,
            theme=paint,
            status=statuses,
            font=font,
            debug=debug,
        )
    write(picture, output)
    if tee:
        write(kept, None)


@contextmanager
def _reading(file: str, *, keep: bool) -> Iterator[tuple[Source, bytes]]:
    """With `keep`, also the bytes as they came: a source gives them only once, and unzipped."""
    if not keep or (file == "-" and (sys.stdin is None or sys.stdin.isatty())):
        with reading(file) as source:
            yield source, b""
        return
    name = "standard input" if file == "-" else file
    try:
        data = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    except OSError as error:
        raise PmvizError(f"cannot read it: {error.strerror}", file=name) from None
    try:
        yield Source(io.BytesIO(data), None if file == "-" else file), data
    except PmvizError as error:
        error.file = error.file or name
        raise


def _type_and_color(text: str) -> tuple[str, str]:
    name, equals, color = text.rpartition("=")
    if not equals:
        raise OptionError(f"--color takes TYPE=COLOR, not {quoted(text)}", hint="For example: --color item=teal")
    return name, parse_color(color)


def _row_limit(text: str) -> int | None:
    if text == "all":
        return None
    if not text.isdecimal() or len(text) > 18 or int(text) < 1:
        raise OptionError(f"--max-rows takes a number from 1, or all, not {quoted(text)}")
    return int(text)
