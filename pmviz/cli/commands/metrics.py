from collections.abc import Mapping
from contextlib import nullcontext
from typing import Annotated, Literal, get_args

import typer

from pmviz.cli.console import Console
from pmviz.cli.endings import format_for
from pmviz.cli.streams import Output, reading, to_terminal, write
from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.files import recording_inputs
from pmviz.messages import warn
from pmviz.metrics.conditions import CONDITION_HOLDS, parse_condition
from pmviz.metrics.figures import NAMES
from pmviz.metrics.measure import measure
from pmviz.metrics.reports import ReportRow, read_baseline, report

Format = Literal["json", "document", "csv", "table", "markdown"]
_FORMATS: tuple[Format, ...] = get_args(Format)
_BAD_INPUT = 1


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE", help="The files to read. If they are left out or are -, standard input is read."
        ),
    ] = None,
    output: Output = None,
    format: Annotated[
        Format | None,
        typer.Option(
            "--format",
            help="The format of the report. Without this flag, the extension of the file after -o decides. The default "
            "is a table on a terminal, for several inputs and with --baseline. Otherwise it is the document, with the "
            "figures added.",
        ),
    ] = None,
    baseline: Annotated[
        str | None,
        typer.Option(metavar="OLD.json", help="Show how each figure has changed since this document or JSON report."),
    ] = None,
    fail_if: Annotated[
        list[str] | None,
        typer.Option(
            "--fail-if",
            metavar="CONDITION",
            help="Exit with code 3 if this condition holds, such as 'crossings>10'. Repeatable.",
        ),
    ] = None,
) -> None:
    """Measure drawings: crossings, length, bends and more.

    Example: pmviz metrics models/*.pnml --format csv --fail-if 'crossings>10'
    """
    files, conditions = files or ["-"], [parse_condition(text, NAMES) for text in fail_if or []]
    terminal, compares = to_terminal(output), len(files) > 1 or baseline is not None
    usual: Format = "table" if terminal or compares else "document"
    chosen = format_for(output, _FORMATS, given=format, usual=usual)
    if chosen == "document" and compares:
        raise OptionError("a document holds the figures of one input, and no changes", hint="Choose another --format.")
    # A new report in JSON may replace its baseline, which is therefore kept off the command's record of inputs.
    with recording_inputs() if chosen == "json" else nullcontext():
        old = None if baseline is None else read_baseline(baseline)

    rows = []
    for file in files:
        try:
            with reading(file) as source:
                document = measure(load(source))
        except PmvizError as error:
            if len(files) == 1:
                raise
            Console().error(str(error))
            continue
        name = "" if file == "-" else file
        rows.append(
            ReportRow(name, document.fields["metrics"], None if old is None else _old_figures(old, name, len(files)))
        )
    if rows:
        write(
            to_json(document) if chosen == "document" else report(rows, chosen, terminal).encode(errors="replace"),
            output,
        )

    failures = [(row, condition) for row in rows for condition in conditions if condition.holds(row.figures)]
    for row, condition in failures:
        warn(": ".join(filter(None, (row.file if len(files) > 1 else "", condition.describe(row.figures)))))
    if failures or len(rows) < len(files):
        raise typer.Exit(_BAD_INPUT if len(rows) < len(files) else CONDITION_HOLDS)


def _old_figures(old: Mapping[str, Mapping[str, float]], name: str, inputs: int) -> Mapping[str, float]:
    """Matched by file name. A baseline of one drawing serves any name, unless it is one of several inputs' own."""
    if name in old:
        return old[name]
    if len(old) == 1 and (inputs == 1 or "" in old):
        return next(iter(old.values()))
    warn(f"the baseline has no figures for {quoted(name or 'standard input')}")
    return {}
