"""The sample of an event table as a whole, from which the roles of its columns are guessed."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.profile import Column, SampledCases
from pmviz.formats.tables.time_columns import moments_in
from pmviz.formats.times.formats import NUMBER

_LEAST_FILLED = 0.9  # share of the rows


class Sample:
    def __init__(self, columns: Sequence[Column]) -> None:
        """The columns are those that have no role yet."""
        self.columns, self.moments = columns, moments_in(columns)
        self._finest = max(self.moments, key=lambda moment: len(set(moment.values)), default=None)
        self._in_order: dict[SampledCases, list[list[int]]] = {}

    @cached_property
    def names_and_ids(self) -> list[Column]:
        """The columns without those of times, measures and workers, and those with many gaps."""
        times = {column for moment in self.moments for column in moment.columns}
        times |= {column for column in self.columns if column.heading.names_time()}
        if dated := {column for moment in self.moments if moment.is_dated() for column in moment.columns}:
            # Beside real dates, `Stop` or `Start` with other values is rather a place.
            times -= {c for c in times - dated if c.heading.is_("start|stop|end") and c.kind != "clock"}
        return [
            column
            for column in self.columns
            if column not in times
            and column.filled() >= _LEAST_FILLED * len(column.values)
            and not column.heading.is_(vocabulary.NEITHER)
            and (column.heading.names_an_object() or not any(map(_has_decimals, column.values[:50])))
        ]

    @cached_property
    def times(self) -> Sequence[float | None]:
        """Each row's rough time. If no time can be read, its place in the file stands in."""
        times = self._finest.rough_times if self._finest else []
        return times if any(time is not None for time in times) else range(len(self.columns[0].values))

    @property
    def clock_times(self) -> Sequence[str]:
        """Each row's time as it is written, if that is finer than a day. Otherwise all are empty."""
        time = self._finest
        has_clock = time and (len(time.columns) > 1 or time.columns[0].kind != "day")
        return time.values if time and has_clock else [""] * len(self.columns[0].values)

    def runs(self, cases: SampledCases, column: Column) -> list[list[str]]:
        """A column's values in each of the longer cases, in order of time."""
        if cases not in self._in_order:
            self._in_order[cases] = [self.by_time(rows) for rows in cases.longer]
        return [[column.values[row] for row in rows] for rows in self._in_order[cases]]

    def by_time(self, rows: Iterable[int]) -> list[int]:
        return sorted(rows, key=lambda row: self.times[row] or 0)


def _has_decimals(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None and text.replace(",", ".").partition(".")[2].strip("0") != ""
