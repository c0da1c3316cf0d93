"""Which columns hold times, which belong together, and which of them are the events' own."""

from collections.abc import Sequence
from functools import cached_property

from pmviz.errors import listed, quoted
from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.profile import Column, SampledCases
from pmviz.formats.times.formats import UNITS, ByPattern, Clock, Digits, number_of
from pmviz.formats.times.numbers import calendar_formats, digit_clock, unit_named
from pmviz.formats.times.reader import is_blank
from pmviz.formats.times.stamps import DAY
from pmviz.formats.times.written import written_stamp
from pmviz.formats.unclear import Unclear

# If a time varies within none of this many cases, it is an attribute of the case, whatever its name says.
_ENOUGH_CASES = 3
_PROBED_ROWS = 200  # This many rows of a column of numbers are enough to tell dates from ids.
_LEAST_VARYING = 0.1  # A time that varies in a smaller share of the cases counts as constant.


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
        return _holds_dates(self.columns[0]) or len(self.columns) > 1

    def has_happened(self) -> bool:
        """Tells from the name whether this records what happened, and is no deadline or plan."""
        return not self.heading.has(vocabulary.NOT_WHAT_HAPPENED)

    def rough_times(self) -> list[float | None]:
        """Reads the times before any format is settled, which is good enough to tell which rows lie close."""
        texts = self.columns[0].values
        if self.columns[0].kind == "number":
            return list(map(number_of, texts))
        readings = [
            [written_stamp(text, order) or Clock().stamp(text) for text in self.values] for order in ("dmy", "mdy")
        ]
        return [stamp.local if stamp else None for stamp in min(readings, key=lambda stamps: stamps.count(None))]


def moments_in(columns: Sequence[Column]) -> list[Moment]:
    """Returns every time that the table seems to have, in the order of its columns."""
    parts = _date_parts(columns) or _syslog_parts(columns)
    columns = [column for column in columns if column not in parts]
    columns = [column for column in columns if column.kind != "text" and not _holds_durations(column)]
    days = [column for column in columns if _holds_days(column)]
    clocks = [column for column in columns if column not in days and _holds_clocks(column)]
    moments = [Moment(day, clock) for clock in clocks if (day := _day_for(clock, days))]
    moments += [Moment(*parts)] if parts else []
    paired = {column for moment in moments for column in moment.columns}
    for column in columns:
        is_named = column.kind in ("number", "empty") and column.heading.names_time()
        if column not in paired and (_holds_dates(column) or column.kind == "clock" or is_named):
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
    is_reversed = len(columns) == 2 and _holds_days(columns[1]) and not _holds_days(columns[0])
    return Moment(*(reversed(columns) if is_reversed else columns))


def event_time(moments: Sequence[Moment], cases: SampledCases) -> Moment | None:
    """Chooses the moment that orders the events."""
    _check_no_number_is_a_clock(moments)
    candidates = [moment for moment in moments if any(moment.values) or end_for(moment, moments, cases)]
    candidates = [moment for moment in candidates if moment.has_happened()] or candidates
    varying = [moment for moment in candidates if not _is_of_the_case(moment, moments, cases)]
    # Events may all fall on one day. A name such as `Timestamp` still says that it is theirs.
    candidates = varying or [m for m in candidates if not m.heading.subject or len(cases.longer) < _ENOUGH_CASES]
    if any(moment.is_dated() for moment in candidates):
        candidates = [moment for moment in candidates if moment.is_dated() or not any(moment.values)]
    if not candidates:
        return None
    ranks = {moment: _rank(moment, moments, cases) if len(candidates) > 1 else 0 for moment in candidates}
    best = [moment for moment in candidates if ranks[moment] == min(ranks.values())]
    best.sort(key=lambda moment: -len(set(moment.values)))
    if any(moment.values != best[0].values for moment in best):
        cause = f"the time could be in any of {listed(moment.title for moment in best)}"
        raise Unclear(cause, {"time": best[0].names}, hint="Name it with --time.")
    _check_no_clock_is_lost(best[0], moments)
    return best[0]


def end_for(start: Moment, moments: Sequence[Moment], cases: SampledCases) -> Moment | None:
    """Finds the end that belongs to a start, by their names."""
    others = [moment for moment in moments if moment is not start and moment.columns != start.columns]
    found = []
    for first, last in ((vocabulary.START, vocabulary.END), *vocabulary.SPANS):
        if (subject := start.heading.without(first)) is not None:
            found += [moment for moment in others if moment.heading.without(last) == subject]
    if not found and start.heading.without(vocabulary.START) == "":
        found = [moment for moment in others if moment.heading.is_("timetimestamp")]
    found = [moment for moment in found if not _is_constant(moment, cases) or len(cases.longer) < _ENOUGH_CASES]
    if len(found) > 1:
        cause = f"the end could be in any of {listed(moment.title for moment in found)}"
        raise Unclear(cause, {"time": start.names, "end": found[0].names}, hint="Name it with --end.")
    return found[0] if found else None


def _rank(moment: Moment, moments: Sequence[Moment], cases: SampledCases) -> int:
    """Ranks a moment by how surely its name says that it is the events' time. 0 is the surest."""
    heading, only_day = moment.heading, len(moment.columns) == 1 and _holds_days(moment.columns[0])
    signs = (
        heading.without(vocabulary.START) == "",
        heading.is_("timetimestamp"),
        not heading.subject and heading.plain != "" and not only_day,
        end_for(moment, moments, cases) is not None,
        heading.without(vocabulary.END) == "",
        not heading.subject and heading.plain != "",
        heading.without(vocabulary.CHANGE) is not None,
        True,
    )
    return signs.index(True)


def _is_of_the_case(moment: Moment, moments: Sequence[Moment], cases: SampledCases) -> bool:
    if moment.heading.is_("timetimestamp") or not _is_constant(moment, cases):
        return False
    # Two events of a short table may well begin together.
    end = end_for(moment, moments, cases) if len(cases.longer) < _ENOUGH_CASES else None
    return end is None or _is_constant(end, cases)


def _is_constant(moment: Moment, cases: SampledCases) -> bool:
    share = cases.varying_share(moment.values)
    return share is not None and share < _LEAST_VARYING


def _check_no_clock_is_lost(time: Moment, moments: Sequence[Moment]) -> None:
    clocks = [moment for moment in moments if len(moment.columns) == 1 and moment.columns[0].kind == "clock"]
    if clocks and len(time.columns) == 1 and _holds_days(time.columns[0]):
        cause = f"cannot tell whether the clock {quoted(clocks[0].title)} belongs to the day {quoted(time.title)}"
        raise Unclear(cause, {"time": time.names + clocks[0].names}, hint="Name the day, or both, with --time.")


def _check_no_number_is_a_clock(moments: Sequence[Moment]) -> None:
    """Beside `Date`, the numbers in `Time` may count from midnight, or be how long something took."""
    bare = [moment.columns[0] for moment in moments if len(moment.columns) == 1 and not moment.heading.subject]
    days, numbers = list(filter(_holds_days, bare)), [c for c in bare if c.kind == "number" and not _holds_dates(c)]
    if len(bare) == 2 and days and numbers:
        most = max(number_of(text) or 0 for text in numbers[0].values)
        unit = next((unit for unit in ("h", "min", "s") if most * UNITS[unit] <= DAY), "ms")
        raise Unclear(
            f"cannot tell what the numbers in {quoted(numbers[0].title)} mean beside {quoted(days[0].title)}",
            {"time": [days[0].name, numbers[0].name], "time_format": unit},
            hint="Name one with --time, or both and the unit since midnight with --time-format.",
        )


def _holds_durations(column: Column) -> bool:
    return not _holds_dates(column) and column.heading.has(vocabulary.DURATION)


def _holds_dates(column: Column) -> bool:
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


def _holds_days(column: Column) -> bool:
    if column.kind != "number":
        return column.kind == "day"
    numbers = [number for text in column.values[:_PROBED_ROWS] if (number := number_of(text))]
    return _holds_dates(column) and all(number % 1 == 0 and number < 1e8 for number in numbers)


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
