"""Writes rows as an aligned table, as CSV or as Markdown.

No cell can act as a formula, as markup or as an escape code.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from pmviz.text.names import spreadsheet_text

TableFormat = Literal["table", "csv", "markdown"]
Cell = str | int | float | None

_FIGURE = re.compile(r"|[-+−<>]?[\d.,]+(e-?\d+)?(%| \w{1,3}| work\w* \w+)?")


def table_text(header: Sequence[str], rows: Iterable[Sequence[Cell]], format: TableFormat) -> str:
    """A cell of None is left empty. Outside CSV, numbers get thousands separators and are aligned to the right."""
    if format == "csv":
        return csv_text(header, rows)
    lines = [[_shown(cell) for cell in row] for row in [header, *rows]]
    columns = list(zip(*lines, strict=True))
    are_figures = [all(_FIGURE.fullmatch(text) for text in column[1:]) for column in columns]
    if format == "markdown":
        written = [f"| {' | '.join(map(markdown_text, line))} |" for line in lines]
        rule = "|" + "".join("---:|" if is_figure else "---|" for is_figure in are_figures)
        return "\n".join([written[0], rule, *written[1:]]) + "\n"
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in columns]

    def aligned(text: str, width: int, is_figure: bool) -> str:
        padding = " " * (width - cell_len(text))
        return padding + text if is_figure else text + padding

    return "".join("  ".join(map(aligned, line, widths, are_figures)).rstrip() + "\n" for line in lines)


def csv_text(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], guard: Callable[[str], str] = spreadsheet_text
) -> str:
    """`guard` keeps a spreadsheet from taking text for a formula."""
    text = _UnixLines()
    # The writer quotes a cell for the characters of its own line ending, and for no other line break.
    writer = csv.writer(text, lineterminator="\r\n")
    writer.writerow(map(guard, header))
    writer.writerows([guard(cell) if isinstance(cell, str) and cell else cell for cell in row] for row in rows)
    return text.getvalue()


class _UnixLines(io.StringIO):
    """Takes whole rows, and ends each with a line feed alone."""

    def write(self, row: str) -> int:
        return super().write(row.removesuffix("\r\n") + "\n")


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", text)


def harmless(text: str) -> str:
    """Escapes line breaks and control characters, which could steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _shown(cell: Cell) -> str:
    return "" if cell is None else harmless(cell) if isinstance(cell, str) else f"{cell:,}"
