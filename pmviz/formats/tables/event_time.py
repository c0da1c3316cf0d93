"""Which of a table's times are those at which its events begin and end."""

from collections.abc import Sequence
from functools import cached_property

from pmviz.errors import listed, quoted
from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.evidence import Sign, weigh
from pmviz.formats.tables.profile import Column, SampledCases
from pmviz.formats.tables.time_columns import Moment, holds_dates, holds_days
from pmviz.formats.times.formats import UNITS, number_of
from pmviz.formats.times.stamps import DAY
from pmviz.formats.times.written import written_stamp
from pmviz.formats.unclear import Unclear
from pmviz.messages import note

# If a time varies within none of this many cases, it is an attribute of the case, whatever its name says.
_ENOUGH_CASES = 3
_LEAST_VARYING = 0.1  # A time that varies in a smaller share of the cases counts as constant.
_LEAST_LATER = 0.95  # share of the rows in which an end is not before its start. Real tables have a few mistakes.
_MOST_ZONES = 600  # The IANA database has fewer.


class _TimeCandidate:
    def __init__(self, moment: Moment, moments: Sequence[Moment], cases: SampledCases) -> None:
        self.moment, self.moments, self._cases, self.name = moment, moments, cases, moment.heading
        self.is_bare = not self.name.subject and self.name.plain != ""
        """The name only says that this is a time, as `Timestamp` and `Date` do."""

    def is_only_a_day(self) -> bool:
        return len(self.moment.columns) == 1 and holds_days(self.moment.columns[0])

    def has_an_end(self) -> bool:
        is_its_own = self.moment.has_happened() and not self.is_of_the_case
        return is_its_own and guess_end(self.moment, self.moments, self._cases) is not None

    @cached_property
    def is_of_the_case(self) -> bool:
        if self.moment.heading.is_("timetimestamp") or not is_constant(self.moment, self._cases):
            return False
        # Two events of a short table may well begin together.
        end = end_by_name(self.moment, self.moments, self._cases) if len(self._cases.longer) < _ENOUGH_CASES else None
        return end is None or is_constant(end, self._cases)

    def is_ruled_out(self) -> bool:
        """Events may all fall on one day. A name such as `Timestamp` still says that the time is theirs."""
        return self.is_of_the_case and bool(self.moment.heading.subject) and len(self._cases.longer) >= _ENOUGH_CASES


_SIGNS: Sequence[Sign[_TimeCandidate]] = (
    # The names lie so far apart that the surest thing which one says outweighs all that another says.
    (640, lambda it: it.name.without(vocabulary.START) == ""),
    (320, lambda it: it.name.is_("timetimestamp")),
    (160, lambda it: it.is_bare and not it.is_only_a_day()),
    (80, lambda it: it.has_an_end()),
    (40, lambda it: it.name.without(vocabulary.END) == ""),
    (20, lambda it: it.is_bare),
    (10, lambda it: it.name.without(vocabulary.CHANGE) is not None),
    # No name makes up for being a time of day alone, a time of the whole case, or a deadline.
    (-2000, lambda it: any(it.moment.values) and not it.moment.is_dated() and any(m.is_dated() for m in it.moments)),
    (-4000, lambda it: it.is_of_the_case),
    (-8000, lambda it: it.is_ruled_out()),
    (-16000, lambda it: not it.moment.has_happened()),
)


def guess_time(moments: Sequence[Moment], cases: SampledCases) -> Moment | None:
    """Chooses the moment that orders the events."""
    _check_no_number_is_a_clock(moments)
    filled = [moment for moment in moments if any(moment.values) or end_by_name(moment, moments, cases)]
    filled.sort(key=lambda moment: -len(set(moment.values)))
    candidates = [_TimeCandidate(moment, moments, cases) for moment in filled]
    verdict = weigh(candidates, _SIGNS, lambda one, other: one.moment.values == other.moment.values)
    if not candidates or verdict.contenders[0].is_ruled_out():
        return None
    best = [each.moment for each in verdict.contenders]
    if len(best) > 1:
        spans = ((start, end) for start in best if (end := likeliest_end(start, moments, cases)))
        start, end = next(spans, (best[0], None))
        likeliest = {"time": start.names} | ({"end": end.names} if end else {})
        cause = f"the time could be in any of {listed(moment.title for moment in best)}"
        raise Unclear(cause, likeliest, hint="Name it with --time, and any end with --end.")
    _check_no_clock_is_lost(best[0], moments)
    return best[0]


def end_by_name(start: Moment, moments: Sequence[Moment], cases: SampledCases) -> Moment | None:
    """Finds the end whose name pairs with that of the start, as `Job stop` does with `Job start`."""
    others = _others(start, moments)
    found = []
    for first, last in ((vocabulary.START, vocabulary.END), *vocabulary.SPANS):
        if (subject := start.heading.without(first)) is not None:
            found += [moment for moment in others if moment.heading.without(last) == subject]
    if not found and start.heading.without(vocabulary.START) == "":
        found = [moment for moment in others if moment.heading.is_("timetimestamp")]
    return _only_end(start, found, cases)


def guess_end(start: Moment, moments: Sequence[Moment], cases: SampledCases) -> Moment | None:
    """A name such as `resolved_at` makes an end too, if its times come after those of the start."""
    if end := end_by_name(start, moments, cases):
        return end
    if start.heading.without(vocabulary.CLOSING) is not None:
        return None
    closing = [moment for moment in _others(start, moments) if moment.heading.without(vocabulary.CLOSING) == ""]
    return _only_end(start, [moment for moment in closing if _ends_in_time(start, moment, cases)], cases)


def likeliest_end(start: Moment, moments: Sequence[Moment], cases: SampledCases) -> Moment | None:
    """Finds the end for a command that the user will check, where the values alone are evidence enough."""
    others = [m for m in _others(start, moments) if m.has_happened() and m.heading.without(vocabulary.CHANGE) is None]
    fitting = (moment for moment in others if not is_constant(moment, cases) and _ends_in_time(start, moment, cases))
    return guess_end(start, moments, cases) or next(fitting, None)


def is_constant(moment: Moment, cases: SampledCases) -> bool:
    share = cases.varying_share(moment.values)
    return share is not None and share < _LEAST_VARYING


def check_no_zone_is_lost(times: dict[str, Moment], columns: Sequence[Column], cases: SampledCases) -> None:
    """A column of zones may belong to local times, or only say where a user was when the time was taken in UTC.

    `times` has the moments by the names of their options.
    """
    zones = next(filter(_holds_zones, columns), None)
    time = times["time"]
    if not zones or time.columns[0].kind == "number" or {"utc", "gmt"} & {*time.heading.words}:
        return
    stamps = [written_stamp(text, "dmy") or written_stamp(text, "mdy") for text in time.values]
    if any(stamp and stamp.zone for stamp in stamps):
        return
    cause = f"cannot tell whether the times in {quoted(time.title)} are in the zones of {quoted(zones.title)}"
    if cases.varying_share(zones.values):
        likeliest = {option: [*moment.names, zones.name] for option, moment in times.items()}
        raise Unclear(cause, likeliest, hint="Name both with --time if they are, or else give --time-zone.")
    note(f"the zones in {quoted(zones.title)} were not used; if the times are local, name both columns with --time")


def _holds_zones(column: Column) -> bool:
    is_named = column.heading.is_(vocabulary.ZONE)
    if not 0 < len(column.counts) <= _MOST_ZONES or not (is_named or all("/" in text for text in column.counts)):
        return False
    stamps = (written_stamp(f"2024-01-31 12:00 {text}", None) for text in column.counts)
    return all(stamp and stamp.zone for stamp in stamps) and not set(column.counts) <= {"UTC", "Z", "GMT", "Etc/UTC"}


def _others(start: Moment, moments: Sequence[Moment]) -> list[Moment]:
    return [moment for moment in moments if moment.columns != start.columns]


def _only_end(start: Moment, ends: list[Moment], cases: SampledCases) -> Moment | None:
    ends = [moment for moment in ends if not is_constant(moment, cases) or len(cases.longer) < _ENOUGH_CASES]
    if len(ends) > 1:
        cause = f"the end could be in any of {listed(moment.title for moment in ends)}"
        raise Unclear(cause, {"time": start.names, "end": ends[0].names}, hint="Name it with --end.")
    return ends[0] if ends else None


def _ends_in_time(start: Moment, end: Moment, cases: SampledCases) -> bool:
    """Tells whether the events would end after they begin, and often before the next one of their case does."""
    times = list(zip(start.rough_times, end.rough_times, strict=True))
    spans = [
        sorted(
            (began, ended) for began, ended in (times[row] for row in rows) if began is not None and ended is not None
        )
        for rows in cases.groups
    ]
    lengths = [ended - began for case in spans for began, ended in case]
    gaps = [case[i + 1][0] - ended for case in spans for i, (_, ended) in enumerate(case[:-1])]
    is_later = any(lengths) and sum(length >= 0 for length in lengths) >= _LEAST_LATER * len(lengths)
    return is_later and bool(gaps) and 2 * sum(gap >= 0 for gap in gaps) >= len(gaps)


def _check_no_clock_is_lost(time: Moment, moments: Sequence[Moment]) -> None:
    clocks = [moment for moment in moments if len(moment.columns) == 1 and moment.columns[0].kind == "clock"]
    if clocks and len(time.columns) == 1 and holds_days(time.columns[0]):
        cause = f"cannot tell whether the clock {quoted(clocks[0].title)} belongs to the day {quoted(time.title)}"
        raise Unclear(cause, {"time": time.names + clocks[0].names}, hint="Name the day, or both, with --time.")


def _check_no_number_is_a_clock(moments: Sequence[Moment]) -> None:
    """Beside `Date`, the numbers in `Time` may count from midnight, or be how long something took."""
    bare = [moment.columns[0] for moment in moments if len(moment.columns) == 1 and not moment.heading.subject]
    days, numbers = list(filter(holds_days, bare)), [c for c in bare if c.kind == "number" and not holds_dates(c)]
    if len(bare) == 2 and days and numbers:
        most = max(number_of(text) or 0 for text in numbers[0].values)
        unit = next((unit for unit in ("h", "min", "s") if most * UNITS[unit] <= DAY), "ms")
        raise Unclear(
            f"cannot tell what the numbers in {quoted(numbers[0].title)} mean beside {quoted(days[0].title)}",
            {"time": [days[0].name, numbers[0].name], "time_format": unit},
            hint="Name one with --time, or both and the unit since midnight with --time-format.",
        )
