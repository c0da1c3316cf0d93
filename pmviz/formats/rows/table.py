"""What every file of rows offers, whatever its format."""

from collections.abc import Iterator, Sequence

from pmviz.formats.syntax.csv_rows import Row

# A sample is the first rows, and runs of rows from all over the rest. Runs keep the events of a case together.
FIRST_ROWS, RUNS, ROWS_IN_A_RUN = 2048, 16, 128
SAMPLE_ROWS = FIRST_ROWS + RUNS * ROWS_IN_A_RUN
EXACT_IN_A_DOUBLE = 2**53
"""Whole numbers below this are exact in 64 bits of floating point."""
FRACTION_TYPES = ("DOUBLE", "FLOAT", "DECIMAL")
"""DuckDB and Spark begin the names of their types of fractions with these."""


class Table:
    """A table is a header and rows of stripped text. It can be read any number of times, also by another process."""

    header: list[str]
    file: str | None = None
    has_header: bool = True
    size: int = 0
    """This counts the bytes that an engine would have to read, and decides which engine is used."""

    def __init__(self) -> None:
        self.units: dict[int, str] = {}
        """This gives the unit of time by column index, where the file declares one."""
        self.exact_below: dict[int, float] = {}
        """By column index, the size from which numbers are rounded, where they are read as floating point."""
        self.stored_numbers: set[int] = set()
        """In these columns the file stores fractions as numbers, so their text has a decimal point."""
        self._sample: list[list[str]] | None = None

    def rows(self) -> Iterator[Row]:
        """Yields the rows below the header that are not empty, each with the number that `place` takes."""
        raise NotImplementedError

    def sample(self) -> list[list[str]]:
        """Returns the rows from which columns and formats are guessed. They never depend on the engine."""
        if self._sample is None:
            self._sample = self._read_sample()
        return self._sample

    def _read_sample(self) -> list[list[str]]:
        raise NotImplementedError

    def place(self, number: int) -> str:
        return f"row {number}"

    def pieces(self) -> Sequence["Table"]:
        """Splits the table into parts that can be read in parallel. Their rows keep their numbers."""
        return [self]

    def take_header_as_row(self) -> bool:
        """Makes the header the first row of data. Returns False if this format always has a header."""
        return False


class HeldTable(Table):
    """The rows of this table are all in memory, as those of a workbook's sheet are."""

    def __init__(self, header: Row, rows: list[Row], sheet: str = "") -> None:
        super().__init__()
        self.header, self._first, self._rows, self._sheet = header[1], header, rows, sheet

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)

    def _read_sample(self) -> list[list[str]]:
        return [self._rows[i][1] for run in sampled_runs(len(self._rows)) for i in run]

    def place(self, number: int) -> str:
        return f"{self._sheet}, row {number}" if self._sheet else f"row {number}"

    def take_header_as_row(self) -> bool:
        self._rows.insert(0, self._first)
        self.has_header, self._sample = False, None
        return True


def run_starts(first: int, count: int) -> list[int]:
    """Spreads the starts of the sample's runs evenly from `first` to `count`, with both included."""
    return [first + (count - first) * run // (RUNS - 1) for run in range(RUNS)]


def sampled_runs(count: int) -> list[range]:
    """Returns the indexes of the sample's rows, for a table of `count` rows."""
    if count <= SAMPLE_ROWS:
        return [range(count)]
    starts = run_starts(FIRST_ROWS, count - ROWS_IN_A_RUN)
    ends = (min(start + ROWS_IN_A_RUN, later) for start, later in zip(starts, [*starts[1:], count], strict=True))
    return [range(FIRST_ROWS), *map(range, starts, ends)]
