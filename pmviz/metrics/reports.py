"""Figures as JSON, CSV, Markdown or a table, with the same field names in each, and earlier ones read back."""

import csv
import io
import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json
from pmviz.errors import PmvizError
from pmviz.formats.source import Origin, opened
from pmviz.formats.syntax.encoding import as_utf8
from pmviz.metrics.figures import NAMES
from pmviz.metrics.measure import measure
from pmviz.tabular import harmless, markdown_text
from pmviz.text.names import spreadsheet_text

ReportFormat = Literal["json", "csv", "table", "markdown"]
_SECTION_ENDS = ("height", "type_variance")  # A table has a rule after each of these figures.


class ReportRow(NamedTuple):
    """The figures of one input. Standard input has no `file`."""

    file: str
    figures: Mapping[str, float]
    baseline: Mapping[str, float] | None = None

    def change(self, name: str) -> float | None:
        return round(self.figures[name] - self.baseline[name], 4) if self.baseline and name in self.baseline else None

    @property
    def fields(self) -> dict[str, float | None]:
        changes = {} if self.baseline is None else {f"{name}_change": self.change(name) for name in NAMES}
        return {**{name: self.figures[name] for name in NAMES}, **changes}

    def cell(self, name: str) -> str:
        change = self.change(name)
        return f"{self.figures[name]:,}" + (f" ({change:+,})" if change else "")

    @property
    def shown_file(self) -> str:
        return harmless(self.file)


def report(rows: Sequence[ReportRow], format: ReportFormat, terminal: bool = False) -> str:
    if format == "table":
        return _table(rows, terminal)
    return {"json": _json, "csv": _csv, "markdown": _markdown}[format](rows)


def _json(rows: Sequence[ReportRow]) -> str:
    return "".join(json.dumps({"file": row.file, **row.fields}) + "\n" for row in rows)


def _csv(rows: Sequence[ReportRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["file", *rows[0].fields])
    for row in rows:
        writer.writerow([spreadsheet_text(row.shown_file), *row.fields.values()])
    return text.getvalue()


def _markdown(rows: Sequence[ReportRow]) -> str:
    files = [markdown_text(row.shown_file) for row in rows]
    if len(rows) == 1:
        header, *lines = [["metric", files[0] or "value"], *([name, rows[0].cell(name)] for name in NAMES)]
    else:
        header, *lines = [
            ["file", *NAMES],
            *([file, *map(row.cell, NAMES)] for file, row in zip(files, rows, strict=True)),
        ]
    written = [f"| {' | '.join(cells)} |" for cells in (header, *lines)]
    return "\n".join([written[0], "|---|" + "---:|" * (len(header) - 1), *written[1:]]) + "\n"


def _table(rows: Sequence[ReportRow], terminal: bool) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    text = io.StringIO()
    styled = terminal and not os.environ.get("NO_COLOR")
    # Off a terminal the width is fixed, so that the bytes do not depend on the window.
    console = Console(file=text, force_terminal=styled, width=None if terminal else 120, highlight=False)
    if len(rows) == 1:
        table = Table(box=box.ROUNDED)
        table.add_column("metric", no_wrap=True)
        table.add_column(Text(os.path.basename(rows[0].shown_file) or "value"), justify="right", overflow="fold")
        for name in NAMES:
            table.add_row(name, rows[0].cell(name), end_section=name in _SECTION_ENDS)
        console.print(table)
        return text.getvalue()
    for names in _side_by_side(rows, console.width):
        table = Table(box=box.ROUNDED)
        table.add_column("file", overflow="fold")
        for name in names:
            table.add_column(name, justify="right", no_wrap=True)
        for row in rows:
            table.add_row(Text(row.shown_file), *map(row.cell, names))
        console.print(table)
    return text.getvalue()


def _side_by_side(rows: Sequence[ReportRow], width: int) -> list[list[str]]:
    """Splits the names of the figures among as many tables as it takes to fit the width."""
    room = width - min(max(len(row.shown_file) for row in rows), width // 2) - 4
    tables: list[list[str]] = []
    used = room
    for name in NAMES:
        needed = 3 + max(len(name), *(len(row.cell(name)) for row in rows))
        if used + needed > room:
            tables.append([])
            used = 0
        tables[-1].append(name)
        used += needed
    return tables


def read_baseline(origin: Origin) -> dict[str, Mapping[str, float]]:
    """The earlier figures, by file name. A document, and a report of standard input, go by the empty name."""
    with opened(origin) as source:
        data = as_utf8(source.stream.read())
        try:
            values: Any = parse_json(data)
        except PmvizError:
            if not data.strip() or not data.splitlines()[0].rstrip().endswith(b"}"):
                raise
            values = [parse_json(line) for line in data.splitlines() if line.strip()]
        if isinstance(values, dict) and isinstance(values.get("nodes"), list):
            return {"": measure(checked(values)).fields["metrics"]}
        rows = values if isinstance(values, list) else [values]
        if not all(isinstance(row, dict) and isinstance(row.get("crossings"), int | float) for row in rows):
            raise PmvizError("this is neither a document nor the output of `metrics --format json`")
        return {
            str(row.get("file", "")): {n: row[n] for n in NAMES if isinstance(row.get(n), int | float)} for row in rows
        }
