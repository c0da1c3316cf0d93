"""The input and the output of every command."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer

from pmviz.document.json_text import to_json
from pmviz.document.model import Document
from pmviz.errors import OptionError
from pmviz.formats.files import check_writable, record_input, recording_inputs
from pmviz.formats.overwriting import check_not_input, write_sparing_inputs
from pmviz.formats.source import Source, opened

_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1
_FILE = typer.Argument(
    metavar="FILE", show_default=False, help="The file to read. If it is left out or is -, standard input is read."
)
Input = Annotated[str, _FILE]
OptionalInput = Annotated[str | None, _FILE]
Inputs = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="FILE",
        show_default=False,
        help="The files to read. If they are left out or are -, standard input is read.",
    ),
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write to this file, not to standard output. A failure leaves it as it was.",
    ),
]


def name_and_file(name: str | None, file: str | None, *, name_needed: bool) -> tuple[list[str], str]:
    """Reads `NAME [FILE]`. Where no name is needed, a single argument is the file."""
    if name is None and name_needed:
        raise OptionError("the NAME of an activity or a node is missing")
    if name is None or (file is None and not name_needed):
        return [], name or "-"
    return [name], file or "-"


def check_has_input(file: str) -> None:
    if file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise OptionError("no input", hint="Name a file, or pipe one in.")


@contextmanager
def reading(file: str) -> Iterator[Source]:
    """The opened input. Errors raised inside carry its name."""
    check_has_input(file)
    with opened(file) as source:
        yield source


def to_terminal(output: str | None) -> bool:
    return output in (None, "-") and sys.stdout.isatty()


@contextmanager
def guarding_inputs(files: Sequence[str], output: str | None) -> Iterator[None]:
    """Wraps a whole command. An output that cannot be written, or is one of `files`, is refused before the work.

    Other inputs, such as a file of holidays, are recorded as they are opened, and `write` spares them too.
    """
    with recording_inputs():
        for file in files:
            if file != "-":
                record_input(file, file)
        record_input(_STANDARD_INPUT, "standard input")
        check_not_input(_STANDARD_OUTPUT)
        if output is not None and output != "-":
            check_not_input(output)
            check_writable(output)
        yield


def write(data: bytes, output: str | None) -> None:
    if output is not None and output != "-":
        write_sparing_inputs(output, data)
    else:
        check_not_input(_STANDARD_OUTPUT)
        sys.stdout.buffer.write(data)


def transform(file: str, output: str | None, step: Callable[[Source], Document]) -> None:
    """The whole of a command that writes a document."""
    with reading(file) as source:
        document = step(source)
    write(to_json(document), output)
