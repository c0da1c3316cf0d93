from typing import Annotated, Literal, Unpack, get_args

import typer

from pmviz.cli.endings import format_for
from pmviz.cli.streams import Inputs, Output, check_has_input, to_terminal, write
from pmviz.conformance.check import check
from pmviz.conformance.table import FIGURES, conformance_text, figures_of
from pmviz.document.json_text import to_json
from pmviz.errors import OptionError
from pmviz.messages import warn
from pmviz.metrics.conditions import CONDITION_HOLDS, parse_condition
from pmviz.query.options import ReadingOptions

_Format = Literal["document", "table", "csv", "json", "markdown"]
_FORMATS: tuple[_Format, ...] = get_args(_Format)


def command(
    files: Inputs = None,
    output: Output = None,
    format: Annotated[
        _Format | None,
        typer.Option(
            "--format",
            help="document writes the model with its deviations, for `render` to draw. The other formats rank the "
            "deviations. By default a terminal gets a table, and a file after -o that ends in .csv or .md that format.",
        ),
    ] = None,
    fail_if: Annotated[
        list[str] | None,
        typer.Option(
            "--fail-if",
            metavar="CONDITION",
            help="Exit with code 3 if this condition holds, such as 'fitness<0.95'. Repeatable. The figures are "
            f"{', '.join(FIGURES)}.",
        ),
    ] = None,
    **options: Unpack[ReadingOptions],
) -> None:
    """Check a log against a model, and find where it deviates.

    The model after --against may be BPMN, PNML, PTML, a workflow or a map. Each case is aligned with it at the least
    cost, which is 1 for each step that is skipped or extra.

    Example: pmviz check examples/refunds.csv --against examples/refunds.bpmn --format table
    """
    files, conditions = files or ["-"], [parse_condition(text, FIGURES) for text in fail_if or []]
    if options.get("against") == "-" and "-" in files:
        raise OptionError("the log and the model cannot both come from standard input")
    for file in files:
        check_has_input(file)
    usual: _Format = "table" if to_terminal(output) else "document"
    chosen = format_for(output, _FORMATS, given=format, usual=usual)
    document = check(files, **options)
    if chosen == "document":
        write(to_json(document), output)
    else:
        write(conformance_text(document, chosen).encode(errors="replace"), output)
    figures = figures_of(document.fields["conformance"])
    if failures := [condition for condition in conditions if condition.holds(figures)]:
        for condition in failures:
            warn(condition.describe(figures))
        raise typer.Exit(CONDITION_HOLDS)
