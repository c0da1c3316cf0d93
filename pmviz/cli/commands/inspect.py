import json
import os
from typing import Annotated, Any, Literal, Unpack, get_args

import typer

from pmviz.cases.inspecting import inspect_input
from pmviz.cli.endings import format_for
from pmviz.cli.streams import Input, Output, check_has_input, to_terminal, write
from pmviz.errors import OptionError
from pmviz.metrics.inspection_text import inspection_text
from pmviz.query.options import ReadingOptions
from pmviz.schema import json_schema

_Format = Literal["text", "json"]


def command(
    file: Input = "-",
    output: Output = None,
    format: Annotated[
        _Format | None,
        typer.Option(
            "--format",
            help="Write text for a person to read, or JSON for a script. The default is text, unless the file after "
            "-o ends in .json.",
        ),
    ] = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Print the document's JSON Schema, and read no input.")
    ] = False,
    **options: Unpack[ReadingOptions],
) -> None:
    """Show a log's attributes, or check a document and show its stages, layers and crossings.

    Unlike other commands, it does not run the layout stages that are missing.

    Example: pmviz inspect ordered.json --format json
    """
    format = format_for(output, get_args(_Format), given=format, usual="json" if schema else "text")
    if schema:
        if file != "-":
            raise OptionError("--schema reads no input", hint="To check the file, leave out --schema.")
        write(_as_json(json_schema()), output)
        return
    check_has_input(file)
    found = inspect_input(file, **options)
    bold = to_terminal(output) and not os.environ.get("NO_COLOR")
    write(_as_json(found) if format == "json" else inspection_text(found, bold=bold).encode(), output)


def _as_json(value: Any) -> bytes:
    return (json.dumps(value, ensure_ascii=False, indent=2) + "\n").encode()
