"""Finds the delimiter and the header of CSV text, and reads its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from pmviz.errors import PmvizError

Row = tuple[int, list[str]]
"""A row is the number of the line on which it starts, and its cells without surrounding white space."""
HeaderScore = Callable[[list[str]], int]
"""This counts the cells of a row that are known names of columns. The highest count marks the header."""

_DELIMITERS = ",;\t|"
MOST_ROWS_ABOVE_HEADER = 30  # A report's title and remarks take fewer rows.
DIALECT_SAMPLE = 1 << 18  # characters, which hold the header and the rows above it
_LONGEST_FIELD = 1 << 24  # characters
NO_BREAK_SPACE, BYTE_ORDER_MARK = "\xa0", "\ufeff"


def clean(cell: str) -> str:
    """Strips white space and byte-order marks. Files that were joined with `cat` have such marks in the middle."""
    return cell.replace(NO_BREAK_SPACE, " ").replace(BYTE_ORDER_MARK, "").strip()


def csv_rows(text: str, header_score: HeaderScore) -> Iterator[Row]:
    """Yields the header, and then the rows below it that are not empty."""
    delimiter, header_line = csv_dialect(text, header_score)
    return (row for row in rows_of(io.StringIO(text, newline=""), delimiter) if row[0] >= header_line)


def csv_dialect(text: str, header_score: HeaderScore) -> tuple[str, int]:
    """Returns the delimiter and the header's line. The delimiter is the one that gives the best header."""
    declared = re.match(r'"?sep=([^\r\n"])"?[,;\t]*[\r\n]', text, re.IGNORECASE)
    best, delimiter, header_line = (-1, 0), ",", 1
    for candidate in declared[1] if declared else _DELIMITERS:
        rows: list[Row] = []
        # A wrong delimiter may well trip over quotes, and so may the end of the sample.
        with suppress(PmvizError):
            rows += islice(rows_of(io.StringIO(text[:DIALECT_SAMPLE], newline=""), candidate), MOST_ROWS_ABOVE_HEADER)
        if rows and (found := header_among(rows, header_score))[0] > best:
            (best, header_line), delimiter = found, candidate
    return delimiter, header_line


def header_among(rows: Sequence[Row], header_score: HeaderScore) -> tuple[tuple[int, int], int]:
    """Finds the header among a table's first rows. Returns its score and its number of filled cells, and its line.

    The header is the first row that is about as full as most rows, since a title has fewer cells. Another row wins if
    it has several known names. One name is weak evidence, since a word such as `order` may also be a value.
    """
    filled = [sum(map(bool, cells)) for _, cells in rows]
    ranks = [(header_score(cells) if count > 1 else 0, count) for (_, cells), count in zip(rows, filled, strict=True)]
    usual = max(Counter(filled).items(), key=lambda item: (item[1], item[0]))[0]
    first = next(i for i, (_, cells) in enumerate(rows) if len(cells) >= usual and 3 * filled[i] >= 2 * usual)
    scores = [score for score, _ in ranks]
    named = scores.index(max(scores))
    lacks_names = not all(rows[first][1][1:usual])  # pandas leaves the first column unnamed, but no other.
    best = named if scores[named] > 1 or (scores[named] and (named < first or lacks_names)) else first
    return ranks[best], rows[best][0]


def allow_long_fields() -> None:
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_FIELD))


def rows_of(lines: Iterable[str], delimiter: str, number: int = 1) -> Iterator[Row]:
    """Yields the rows that are not empty. `number` is the number of the first of the `lines`."""
    allow_long_fields()
    taken: list[str] = []

    def cleaned() -> Iterator[str]:
        for line in lines:
            taken.append(line if line.isascii() else line.replace(NO_BREAK_SPACE, " ").replace(BYTE_ORDER_MARK, ""))
            yield taken[-1]
        taken.append("")  # If the reader asks for a line beyond the last, a quote is still open.

    try:
        for row in csv.reader(cleaned(), delimiter=delimiter, skipinitialspace=True):
            if len(taken) > 1:
                _check_quotes(taken, delimiter, number)
            cells = list(map(str.strip, row))
            if any(cells):
                yield number, cells
            number += len(taken)
            taken.clear()
    except csv.Error as error:
        raise PmvizError(f"bad CSV: {error}", place=f"line {number}") from None


def _check_quotes(lines: list[str], delimiter: str, number: int) -> None:
    """A stray quote would swallow the rows after it, so a row of several lines is read again, strictly."""
    unpadded = (re.sub(f'" +(?=[{re.escape(delimiter)}\\r\\n]|$)', '"', line) for line in lines)
    try:
        list(csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise PmvizError("a quote opens in this row and does not close", place=f"line {number}") from None
