from typing import Annotated, Literal, Unpack, get_args

import typer

from pmviz.cli.endings import format_for
from pmviz.cli.streams import Output, check_has_input, write
from pmviz.comparison.options import CompareOptions, TableOptions
from pmviz.comparison.sources import compare
from pmviz.document.json_text import to_json
from pmviz.errors import OptionError
from pmviz.options import Option, only, with_defaults

_Format = Literal["document", "table", "csv", "json", "markdown"]


class _OutputOptions(TableOptions, total=False):
    format: Annotated[
        _Format,
        Option(
            "document",
            "document writes the map, for `render` to draw. The other formats list the largest differences. A file "
            "after -o that ends in .csv or .md gets that format.",
        ),
    ]


class _CompareFlags(_OutputOptions, CompareOptions):
    pass


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE",
            show_default=False,
            help="Two logs or maps, one log to split, or a document that `compare` wrote. If they are left out or "
            "are -, standard input is read.",
        ),
    ] = None,
    output: Output = None,
    **options: Unpack[_CompareFlags],
) -> None:
    """Put two sets of cases in one map, or list their largest differences.

    Give it two logs or maps. Or give it one log and --split, to compare the cases that meet a condition with the rest.

    Example: pmviz compare examples/orders.csv --split Channel=Web --format table
    """
    files = files or ["-"]
    for file in files:
        check_has_input(file)
    options["format"] = format_for(output, get_args(_Format), given=options.get("format"), usual="document")
    shown, reading = with_defaults(_OutputOptions, only(_OutputOptions, options)), only(CompareOptions, options)
    if shown["format"] == "document":
        if only(TableOptions, options):
            hint = "Add --format table, or give --measure to `pmviz render`."
            raise OptionError("--measure and --top are for a list of differences, not for a document", hint=hint)
        write(to_json(compare(files, **reading)), output)
        return

    from pmviz.comparison.table import differences_text

    write(differences_text(compare(files, **reading), shown["format"], shown["measure"], shown["top"]).encode(), output)
