"""A data frame of pandas as an input. It is written as Parquet, which keeps its types and which every engine reads."""

import os
import weakref
from contextlib import ExitStack
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from pmviz.errors import PmvizError
from pmviz.formats.rows.database import database, literal
from pmviz.formats.source import Source
from pmviz.formats.syntax.csv_rows import clean
from pmviz.text.names import printable

if TYPE_CHECKING:
    import pandas


class DataFrameSource(Source):
    def __init__(self, frame: "pandas.DataFrame") -> None:
        import pandas

        # An index that has a name is a column that was set aside, such as the case or the time.
        levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
        frame = frame.reset_index(levels) if levels else frame
        if not len(frame.columns):
            raise PmvizError("the data frame has no columns")
        self.header = [clean(_text(label)) for label in frame.columns]
        """Parquet could not hold labels that are empty or repeated, so the file's own columns are only numbered."""
        self.units = {i: "s" for i, dtype in enumerate(frame.dtypes) if dtype.kind == "m"}
        """The unit of each column of durations."""
        columns = {f"c{i}": _storable(column.reset_index(drop=True)) for i, (_, column) in enumerate(frame.items())}

        held = ExitStack()
        weakref.finalize(self, held.close)
        self._copy = os.path.join(held.enter_context(TemporaryDirectory(prefix="pmviz-")), "frame.parquet")
        with database() as opened:
            opened.register("frame", pandas.DataFrame(columns))
            opened.run(f"COPY frame TO {literal(self._copy)} (FORMAT parquet)")
        super().__init__(held.enter_context(open(self._copy, "rb")), None, held)  # noqa: SIM115 (`held` closes it)

    def own_file(self) -> str:
        return self._copy


def _storable(column: "pandas.Series") -> "pandas.Series":
    """Numbers and times keep their type, and durations become seconds. Any other value becomes its text."""
    import numpy
    import pandas

    if column.dtype.kind == "m":
        return column.dt.total_seconds().astype(float)
    if isinstance(column.dtype, pandas.DatetimeTZDtype):
        return column.dt.tz_convert("UTC")
    if isinstance(column.dtype, numpy.dtype) and column.dtype.char in "bhilqBHILQfdM":
        return column
    values = zip(column.astype(object), column.isna(), strict=True)
    return pandas.Series(["" if is_missing else _text(value) for value, is_missing in values], dtype=object)


def _text(value: Any) -> str:
    """A whole number has no `.0`. A character that no file of text can hold becomes a visible one."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    return text if text.isprintable() else text.replace("\0", printable("\0")).encode(errors="replace").decode()
