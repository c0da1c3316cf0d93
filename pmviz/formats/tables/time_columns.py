"""Which columns hold times, and which of them belong together."""

from collections.abc import Sequence
from functools import cached_property

from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.profile import Column
from pmviz.formats.times.formats import ByPattern, Clock, Digits, number_of
from pmviz.formats.times.numbers import calendar_formats, digit_clock, unit_named
from pmviz.formats.times.reader import is_blank
from pmviz.formats.times.written import written_stamp

_PROBED_ROWS = 200  # This many rows of a column of numbers are enough to tell dates from ids.


class Moment:
    """A moment is a time that each row has, in one column or in several, such as a day and a clock."""

    def __init__(self, *columns: Column) -> None:
        self.columns = columns
        # The more specific heading names the moment: `Start time` says more than a `Date` that the end shares.
        self.heading = max((column.heading for column in columns[:2]), key=lambda heading: len(heading.subject))
        self.title = " + ".join(column.title for column in columns)
        self.names = [column.name for column in columns]

    @cached_property
    def values(self) -> list[str]:
        rows = zip(*(column.values for column in self.columns), strict=True)
        return ["" if any(map(is_blank, cells)) else " ".join(cells) for cells in rows]

    def is_dated(self) -> bool:
        return holds_dates(self.columns[0]) or len(self.columns) > 1

    def has_happened(self) -> bool:
        """Tells from the name whether this records what happened, and is no deadline or plan."""
        return not self.heading.has(vocabulary.NOT_WHAT_HAPPENED)

    @cached_property
    def rough_times(self) -> list[float | None]:
        """Reads the times before any format is settled, which is good enough to tell which rows lie close."""
        texts = self.columns[0].values
        if self.columns[0].kind == "number":
            return list(map(number_of, texts))
        readings = []
        for order in ("dmy", "mdy"):
            readings.append([written_stamp(text, order) or Clock().stamp(text) for text in self.values])
            if readings[-1].count(None) == self.values.count(""):
                break
        return [stamp.local if stamp else None for stamp in min(readings, key=lambda stamps: stamps.count(None))]


def moments_in(columns: Sequence[Column]) -> list[Moment]:
    """Returns every time that the table seems to have, in the order of its columns."""
    parts = _date_parts(columns) or _syslog_parts(columns)
    columns = [column for column in columns if column not in parts]
    columns = [column for column in columns if column.kind != "text" and not _holds_durations(column)]
    days = [column for column in columns if holds_days(column)]
    clocks = [column for column in columns if column not in days and _holds_clocks(column)]
    moments = [Moment(day, clock) for clock in clocks if (day := _day_for(clock, days))]
    moments += [Moment(*parts)] if parts else []
    paired = {column for moment in moments for column in moment.columns}
    for column in columns:
        is_named = column.kind in ("number", "empty") and column.heading.names_time()
        if column not in paired and (holds_dates(column) or column.kind == "clock" or is_named):
            moments.append(Moment(column))
    return sorted(moments, key=lambda moment: moment.columns[-1].index)


def may_count_time(column: Column) -> bool:
    """Tells whether a column's name has a unit, or its numbers have the size of Unix times, as some ids do too."""
    return has_unit(column) or (column.kind == "number" and bool(calendar_formats(column.values[:_PROBED_ROWS])))


def has_unit(column: Column) -> bool:
    """A name such as `days_since_admission` has a unit. It may say when an event happened, or how long it took."""
    return column.kind == "number" and unit_named(column.heading.words) is not None and not _holds_durations(column)


def named_moment(columns: Sequence[Column], moments: Sequence[Moment]) -> Moment:
    """Returns the moment that the user's columns mean. Naming only the day or only the clock gives both."""
    if len(columns) == 1:
        holding = [moment for moment in moments if columns[0] in moment.columns and len(moment.columns) == 2]
        return holding[0] if holding else Moment(*columns)
    is_reversed = len(columns) == 2 and holds_days(columns[1]) and not holds_days(columns[0])
    return Moment(*(reversed(columns) if is_reversed else columns))


def _holds_durations(column: Column) -> bool:
    return not holds_dates(column) and column.heading.has(vocabulary.DURATION)


def holds_dates(column: Column) -> bool:
    if column.kind != "number":
        return column.kind in ("stamp", "day")
    formats = calendar_formats(column.values[:_PROBED_ROWS])
    if not formats:
        return False
    heading = column.heading
    if heading.stem != tuple(heading.words) or heading.names_time() or heading.without(vocabulary.CHANGE) == "":
        return not heading.is_(vocabulary.SOME_ID) and not _has_digit_clock(column)
    # Under any other name, only digits such as 20240131 count as dates, since ids can have the size of Unix times.
    is_date = any(isinstance(format, Digits) and format.pattern.startswith("%Y") for format in formats)
    return is_date and not heading.is_(f"{vocabulary.SOME_ID}|{vocabulary.CASE_OBJECT}|{vocabulary.CASE[2]}")


def _has_digit_clock(column: Column) -> bool:
    """Six digits under a name such as `Time` are rather a clock than a date."""
    is_date_name = column.heading.has("dat|day|fecha|dt")
    return (
        not is_date_name
        and digit_clock(column.values[:_PROBED_ROWS], column.heading.words) is not None
        and all(len(text) <= 6 for text in column.values[:_PROBED_ROWS])
    )


def holds_days(column: Column) -> bool:
    if column.kind != "number":
        return column.kind == "day"
    numbers = [number for text in column.values[:_PROBED_ROWS] if (number := number_of(text))]
    return holds_dates(column) and all(number % 1 == 0 and number < 1e8 for number in numbers)


def _holds_clocks(column: Column) -> bool:
    if column.kind != "number":
        return column.kind == "clock"
    is_named = column.heading.has("time|zeit|zet|tijd|hora|heure|hour|clock|tm$|время|时间|時刻|시간")
    return is_named and digit_clock(column.values, column.heading.words) is not None


def _day_for(clock: Column, days: Sequence[Column]) -> Column | None:
    """A clock belongs to the day with its name, else to the event's day, the only day, or the column before it."""
    choices = (
        [day for day in days if day.heading.subject == clock.heading.subject],
        [day for day in days if not day.heading.subject],
        days if clock.kind == "clock" or not clock.heading.subject else [],
        [day for day in days if day.index == clock.index - 1],
    )
    return next((found[0] for found in choices if len(found) == 1), None)


def _date_parts(columns: Sequence[Column]) -> list[Column]:
    """Finds a year, a month, a day and any clock in separate columns, unless some column holds whole dates."""
    parts = []
    for name in vocabulary.DATE_PARTS:
        found = [column for column in columns if column.heading.is_(name)]
        if len(found) != 1:
            break
        parts += found
    if len(parts) < 3 or any(column.kind in ("stamp", "day") for column in columns):
        return []
    clocks = [column for column in columns if column.kind == "clock" and column.heading.names_time()]
    return parts + clocks[:1] if len(parts) == 3 else parts


def _syslog_parts(columns: Sequence[Column]) -> list[Column]:
    """Finds a month's name, a day and a clock side by side, whatever they are called, and any column of years."""
    for month, day, clock in zip(columns, columns[1:], columns[2:], strict=False):
        if (month.kind, day.kind, clock.kind) != ("text", "number", "clock"):
            continue
        names = [f"{text} 1" for text in month.counts if not is_blank(text)]
        if all(map(ByPattern("%b %d").stamp, names)) and not any(column.kind in ("stamp", "day") for column in columns):
            years = [column for column in columns if column.heading.is_(vocabulary.DATE_PARTS[0])]
            return [*years[:1], month, day, clock]
    return []
