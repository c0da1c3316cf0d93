"""Figures as JSON, CSV, Markdown or a table, with the same field names in each."""

import csv
import io
import json
import os
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from pmviz.metrics.figures import NAMES

ReportFormat = Literal["json", "csv", "table", "markdown"]
_FORMULA_STARTS = ("=", "+", "-", "@")
_SECTION_ENDS = ("height", "type_variance")


class Row(NamedTuple):
    """The figures of one input. Standard input has no `file`."""

    file: str
    figures: Mapping[str, float]

    @property
    def values(self) -> list[float]:
        return [self.figures[name] for name in NAMES]

    @property
    def shown_file(self) -> str:
        """On one line, and with nothing that could steer a terminal."""
        return "".join(character if character.isprintable() else repr(character)[1:-1] for character in self.file)


def report(row: Row, format: ReportFormat, terminal: bool = False) -> str:
    if format == "table":
        return _table(row, terminal)
    return {"json": _json, "csv": _csv, "markdown": _markdown}[format](row)


def _json(row: Row) -> str:
    return json.dumps({"file": row.file, **dict(zip(NAMES, row.values, strict=True))}) + "\n"


def _csv(row: Row) -> str:
    file = row.shown_file
    if file.lstrip().startswith(_FORMULA_STARTS):
        file = "'" + file
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([["file", *NAMES], [file, *row.values]])
    return text.getvalue()


def _markdown(row: Row) -> str:
    heading = re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", row.shown_file) or "value"
    lines = [f"| {name} | {value:,} |" for name, value in zip(NAMES, row.values, strict=True)]
    return "\n".join([f"| metric | {heading} |", "|---|---:|", *lines]) + "\n"


def _table(row: Row, terminal: bool) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.ROUNDED)
    table.add_column("metric", no_wrap=True)
    table.add_column(Text(os.path.basename(row.shown_file) or "value"), justify="right", overflow="fold")
    for name, value in zip(NAMES, row.values, strict=True):
        table.add_row(name, f"{value:,}", end_section=name in _SECTION_ENDS)
    text = io.StringIO()
    styled = terminal and not os.environ.get("NO_COLOR")
    # Off a terminal the width is fixed, so that the bytes do not depend on the window.
    Console(file=text, force_terminal=styled, width=None if terminal else 100, highlight=False).print(table)
    return text.getvalue()
