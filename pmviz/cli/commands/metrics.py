from typing import Annotated, Literal

import typer

from pmviz.cli.streams import Input, Output, reading, to_terminal, write
from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.messages import warn
from pmviz.metrics.conditions import parse_condition
from pmviz.metrics.measure import measure
from pmviz.metrics.reports import Row, report

Format = Literal["document", "json", "csv", "table", "markdown"]
_CONDITION_HOLDS = 3


def command(
    file: Input = "-",
    output: Output = None,
    format: Annotated[
        Format | None, typer.Option("--format", help="By default a table on a terminal, or else the document.")
    ] = None,
    fail_if: Annotated[
        list[str] | None,
        typer.Option("--fail-if", metavar="CONDITION", help="Exit with 3 if it holds, as 'crossings>10'. Repeatable."),
    ] = None,
) -> None:
    """Measure the drawing: crossings, length, bends and more.

    Example: pmviz metrics net.json --format table --fail-if 'crossings>10'
    """
    conditions = [parse_condition(text) for text in fail_if or []]
    terminal = to_terminal(output)
    format = format or ("table" if terminal else "document")
    with reading(file) as source:
        document = measure(load(source))
    figures = document.fields["metrics"]
    row = Row("" if file == "-" else file, figures)
    write(to_json(document) if format == "document" else report(row, format, terminal).encode(), output)
    failures = [condition.describe(figures) for condition in conditions if condition.holds(figures)]
    for failure in failures:
        warn(failure)
    if failures:
        raise typer.Exit(_CONDITION_HOLDS)
