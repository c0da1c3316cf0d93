from typing import Annotated, Unpack, get_args

import typer

from pmviz.cases.cases import CasesOptions, list_cases
from pmviz.cases.listing import ListingFormat
from pmviz.cli.endings import format_for
from pmviz.cli.streams import Inputs, Output, check_has_input, to_terminal, write

_FORMATS: tuple[ListingFormat, ...] = get_args(ListingFormat)


def command(
    files: Inputs = None,
    output: Output = None,
    format: Annotated[
        ListingFormat | None,
        typer.Option(
            "--format",
            help="The format of the list. By default a terminal gets a table, a file after -o that ends in .json "
            "or .md gets that format, and anything else gets CSV.",
        ),
    ] = None,
    **options: Unpack[CasesOptions],
) -> None:
    """List a log's cases with their durations, or count them by an attribute or a period.

    CSV and JSON give durations in seconds.

    Example: pmviz cases examples/orders.csv --where 'Amount>200' --by Channel
    """
    files = files or ["-"]
    for file in files:
        check_has_input(file)
    usual: ListingFormat = "table" if to_terminal(output) else "csv"
    chosen = format_for(output, _FORMATS, given=format, usual=usual)
    write(list_cases(*files, **options).written(chosen).encode(errors="replace"), output)
