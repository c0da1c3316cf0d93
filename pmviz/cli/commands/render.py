import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Annotated, Unpack, get_args

import typer

from pmviz.cli.endings import format_for
from pmviz.cli.streams import Input, Output, reading, to_terminal, write
from pmviz.discovery.load import load_with_cases
from pmviz.errors import OptionError, PmvizError
from pmviz.fitting.options import FittedRenderOptions
from pmviz.fitting.pictures import picture_maker
from pmviz.formats.limits import read_whole
from pmviz.formats.source import Source, errors_in_file
from pmviz.render.options import PictureFormat
from pmviz.render.picture import BINARY_FORMATS

_KEPT_GROWTH = 2  # bytes of memory for each byte that --tee keeps as it came


def command(
    file: Input = "-",
    output: Output = None,
    *,
    tee: Annotated[
        bool, typer.Option("--tee", help="Write the picture to -o, and pass the input on to standard output unchanged.")
    ] = False,
    **given: Unpack[FittedRenderOptions],
) -> None:
    """Draw the picture, as SVG, PNG, PDF or an interactive HTML page.

    Example: pmviz render orders.json --color item=teal -o orders.png
    """
    given["format"] = format_for(output, get_args(PictureFormat), given=given.get("format"), usual="svg")
    make_picture, format = picture_maker(given), given["format"]
    if tee and output in (None, "-"):
        raise OptionError("--tee needs a file for the picture", hint="Add -o picture.svg.")
    if format in BINARY_FORMATS and to_terminal(output):
        raise OptionError(f"a terminal cannot show a {format.upper()}", hint=f"Add -o picture.{format}, or a pipe.")
    with _reading(file, keep=tee) as (source, kept):
        picture = make_picture(load_with_cases(source))
    write(picture, output)
    if tee:
        write(kept, None)


@contextmanager
def _reading(file: str, *, keep: bool) -> Iterator[tuple[Source, bytes]]:
    """Opens the input. `keep` also gives its bytes as they came, since a source gives them only once, and unzipped."""
    if not keep or (file == "-" and (sys.stdin is None or sys.stdin.isatty())):
        with reading(file) as source:
            yield source, b""
        return
    name = "standard input" if file == "-" else file
    with errors_in_file(name), ExitStack() as held:
        try:
            data = read_whole(sys.stdin.buffer if file == "-" else held.enter_context(open(file, "rb")), _KEPT_GROWTH)
        except OSError as error:
            raise PmvizError(f"cannot read it: {error.strerror}") from None
        yield Source(io.BytesIO(data), None, held, name), data
