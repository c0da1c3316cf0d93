from typing import Annotated, Literal, Unpack, get_args

import typer

from pmviz.cases.cases import CasesOptions, answer_about_cases
from pmviz.cli.endings import format_for
from pmviz.cli.streams import Inputs, Output, check_has_input, to_terminal, write
from pmviz.errors import OptionError
from pmviz.messages import warn
from pmviz.metrics.conditions import CONDITION_HOLDS

_Format = Literal["table", "csv", "json", "markdown", "svg", "png", "pdf"]
_FORMATS: tuple[_Format, ...] = get_args(_Format)


def command(
    files: Inputs = None,
    output: Output = None,
    format: Annotated[
        _Format | None,
        typer.Option(
            "--format",
            help="The format of the table. svg, png and pdf draw it as a chart. By default a terminal gets a table, "
            "a file after -o gets the format of its ending, and anything else gets CSV.",
        ),
    ] = None,
    fail_if: Annotated[
        list[str] | None,
        typer.Option(
            "--fail-if",
            metavar="CONDITION",
            help="Exit with code 3 if any row meets this condition on a column, such as 'median>5d' or 'late>10%'. "
            "Repeatable.",
        ),
    ] = None,
    **options: Unpack[CasesOptions],
) -> None:
    """List a log's cases, or work out figures of them by an attribute or a period, as a table or a chart.

    CSV and JSON give durations in seconds.

    Example: pmviz cases examples/orders.csv --by Channel --figure 'late=share(@duration>5d)'
    """
    files = files or ["-"]
    for file in files:
        check_has_input(file)
    usual: _Format = "table" if to_terminal(output) else "csv"
    chosen = format_for(output, _FORMATS, given=format, usual=usual)
    if chosen in ("png", "pdf") and to_terminal(output):
        raise OptionError(f"a terminal cannot show a {chosen.upper()}", hint=f"Add -o chart.{chosen}, or a pipe.")
    chart = chosen if chosen in ("svg", "png", "pdf") else None
    result, alerts = answer_about_cases(files, options, chart, fail_if or [])
    if not isinstance(result, bytes):
        assert chosen not in ("svg", "png", "pdf")
        result = result.written(chosen, with_bars=chosen == "table" and to_terminal(output)).encode(errors="replace")
    write(result, output)
    for alert in alerts:
        warn(alert)
    if alerts:
        raise typer.Exit(CONDITION_HOLDS)
