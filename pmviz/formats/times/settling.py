"""Settles the format, the unit and the zone of a table's times, before any engine reads them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from pmviz.errors import PmvizError, quoted
from pmviz.formats.times.date_order import settled_order
from pmviz.formats.times.formats import (
    DAY_COUNTS,
    JOINT,
    NUMBER,
    UNITS,
    ByPattern,
    Clock,
    DayAndClock,
    Digits,
    Number,
    SinceMidnight,
    TimeFormat,
    Written,
)
from pmviz.formats.times.numbers import digit_clock, number_format, with_thousands
from pmviz.formats.times.options import TimeOptions
from pmviz.formats.times.patterns import compiled
from pmviz.formats.times.reader import TimeReader, is_blank, is_placeholder, is_zero
from pmviz.formats.times.stamps import DAY
from pmviz.formats.times.words import WORD, languages_of
from pmviz.formats.times.written import date_in, month_words_in, written_stamp
from pmviz.formats.times.zones import note_early_dates, zone_named
from pmviz.formats.unclear import Unclear
from pmviz.messages import note, warn

ValueKind = Literal["empty", "stamp", "day", "clock", "number", "text"]

_MOST_EXAMPLES = 40  # distinct values, from all over a column's sample, tell what it holds
# This counts days after 1970. A simulation may count from zero, but in a log that starts later a zero means no time.
_RECENT = 5 * 365
# System logs write times without a year. That goes wrong at New Year, so these patterns are only suggested.
_WITHOUT_YEAR = [
    f"{day} %H:%M{seconds}"
    for day in ("%b %d", "%d %b", "%m-%d", "%m/%d", "%d.%m.")
    for seconds in (":%S", ":%S.%f", "")
]


class TimeColumn(NamedTuple):
    """A column that holds times. `everything` reads all its values, for when the `sample` is not enough."""

    name: str
    words: Sequence[str]
    """These are the words of the column's name, in lower case."""
    sample: Sequence[str]
    everything: Callable[[], Iterable[str]]
    unit: str | None = None
    """The file may declare the unit of a column of numbers, as Parquet does for durations."""
    stores_numbers: bool = False
    """The file has fractions in this column that it stores as numbers, and not as text."""


def kind_of(values: Sequence[str], named: str | None = None) -> ValueKind:
    """Tells what most of a column's values are. A `stamp` is a date with a clock. `named` is `--time-format`."""
    examples = _spread_values(values)
    if not examples:
        return "empty"
    stamps = [ByPattern(named).stamp(text) for text in examples] if named and re.search("%-?[YyFmb]", named) else []
    if 2 * sum(map(bool, stamps)) >= len(examples):
        return "stamp" if any(stamp and stamp.local % DAY for stamp in stamps) else "day"
    others = [text for text in examples if not NUMBER.fullmatch(text)]
    if 2 * len(others) < len(examples):
        return "number"
    clocks = [text for text in others if Clock().stamp(text)]
    dates = [text for text in others if date_in(text) or written_stamp(text, None)]
    # 11.10.12 is a date and a clock. It counts as a date, unless others like it can only be clocks.
    is_dotted = all(":" not in text for text in clocks)
    if 2 * len(clocks) >= len(examples) and len(clocks) >= len(dates) + is_dotted:
        return "clock"
    if 2 * len(dates) < len(examples):
        return "text"
    written = (written_stamp(text, "dmy") or written_stamp(text, "mdy") for text in dict.fromkeys(values))
    return "stamp" if any(stamp and stamp.local % DAY for stamp in written) else "day"


def check_time_options(options: TimeOptions) -> None:
    if zone := options["time_zone"]:
        zone_named(zone)
    if (format := options["time_format"]) and format not in UNITS:
        compiled(format)


def given_format(options: TimeOptions) -> TimeFormat:
    """Returns the format that the options name, for a stream such as XES, which has no sample to guess from."""
    format = options["time_format"]
    if not format:
        return Written(options["date_order"])
    return Number(format, decimal=options["decimal"]) if format in UNITS else ByPattern(format)


def settled_readers(times: Sequence[Sequence[TimeColumn]], options: TimeOptions) -> list[TimeReader]:
    """Returns a reader for each time, which may have several columns. All share one order of day and month."""
    samples = [_joined(columns) for columns in times]
    chooser = _FormatChooser([column for columns in times for column in columns], options)
    formats = [chooser.format_of(columns, sample) for columns, sample in zip(times, samples, strict=True)]
    # A column whose sample is empty, as that of the ends may be, gets the format of the others.
    usual = next(filter(None, formats), chooser.written)
    readers = [TimeReader(format or usual, options["time_zone"]) for format in formats]
    examples = [
        (reader, text) for reader, sample in zip(readers, samples, strict=True) for text in _spread_values(sample)
    ]
    stamps = [reader.format.stamp(text) for reader, text in examples]
    days = sorted(stamp.local // DAY for stamp in stamps if stamp and not is_placeholder(stamp.local))
    for reader, columns, sample in zip(readers, times, samples, strict=True):
        reader.has_placeholders = bool(days) and days[len(days) // 10] > _RECENT
        _check_readable(reader, sample, _place(columns[0]))
        _check_zones(reader, sample, _place(columns[0]))
    if any(stamp and stamp.zone for stamp in stamps):
        note_early_dates(map(readers[0].format.stamp, samples[0]), options["time_zone"])
    return readers


def warn_of_mixed_zones(readers: Iterable[TimeReader], place: str) -> None:
    """Warns if only some times named a zone. Call it after the readers have read all the times."""
    readers = list(readers)
    if len(set().union(*(reader.zoned for reader in readers))) > 1 and not readers[0].zone:
        warn(f"only some times in {place} have an offset from UTC; the others were read as UTC, or see --time-zone")


class _FormatChooser:
    """This chooses each time's format. `written` is the format that all the columns of ordinary dates share."""

    def __init__(self, columns: Sequence[TimeColumn], options: TimeOptions) -> None:
        self._options = options
        self._kinds = {id(column): kind_of(column.sample) for column in columns}
        self._named = given_format(options) if options["time_format"] else None
        self._fits_some = self._named and any(_reads_any(self._named, column.sample) for column in columns)
        dated = [column for column in columns if self._kinds[id(column)] in ("stamp", "day", "text")]
        self.written = self._named or self._written(dated)

    def format_of(self, columns: Sequence[TimeColumn], joined: Sequence[str]) -> TimeFormat | None:
        if not _spread_values(joined):
            return None
        if isinstance(self._named, ByPattern) and _reads_any(self._named, joined):
            words = [word for text in _spread_values(joined) for word in WORD.findall(text)]
            return ByPattern(self._named.pattern, languages_of(words) if "%b" in self._named.pattern.lower() else ())
        if len(columns) == 1:
            format = self._single(columns[0], is_day=False)
            if isinstance(format, Number):
                return with_thousands(format, joined, self._options["decimal"], _place(columns[0]))
            return format
        if len(columns) == 2 and (clock := self._clock(columns[1])):
            return DayAndClock(self._single(columns[0], is_day=True), clock)
        spaced = [text.replace(JOINT, " ") for text in joined]
        return self._named or self._written([columns[0]._replace(sample=spaced, everything=lambda: _zipped(columns))])

    def _single(self, column: TimeColumn, *, is_day: bool) -> TimeFormat:
        kind = self._kinds[id(column)]
        if self._named:
            # The format may be meant for one column, while another holds ordinary dates.
            is_other = kind in ("stamp", "day") and self._fits_some and not _reads_any(self._named, column.sample)
            return self._written([column]) if is_other else self._named
        if kind == "clock":
            warn(f"{_place(column)} has no dates, so a case that passes midnight may be out of order")
            return Clock()
        return self._numbers(column, is_day) if kind == "number" else self.written

    def _numbers(self, column: TimeColumn, is_day: bool) -> TimeFormat:
        if column.unit:
            return Number(column.unit)
        is_day = is_day or not {"date", "datum", "fecha", "day"}.isdisjoint(column.words)
        format = number_format(column.sample, column.everything, column.words, is_day, _place(column))
        if format is None:
            warn(f"the numbers in {_place(column)} were read as seconds; --time-format names another unit")
        elif isinstance(format, Number | Digits):
            meaning = format.unit if isinstance(format, Number) else format.pattern
            note(f"read the numbers in {_place(column)} as with --time-format {meaning}")
        return format or Number("s")

    def _clock(self, column: TimeColumn) -> TimeFormat | None:
        kind = self._kinds[id(column)]
        if (
            kind == "number"
            and (unit := column.unit or self._options["time_format"]) in UNITS
            and unit not in DAY_COUNTS
        ):
            return SinceMidnight(unit)
        return Clock() if kind == "clock" else digit_clock(column.sample, column.words) if kind == "number" else None

    def _written(self, columns: Sequence[TimeColumn]) -> Written:
        sample = [text for column in columns for text in column.sample]
        languages = languages_of(word for text in _spread_values(sample) for word in month_words_in(text))
        if self._options["date_order"] or not columns:
            return Written(self._options["date_order"], languages)

        def everything() -> Iterator[str]:
            return (text for column in columns for text in column.everything())

        return Written(settled_order(sample, everything, _place(columns[0])), languages)


def _check_readable(reader: TimeReader, sample: Sequence[str], place: str) -> None:
    """Where nothing can be read, the fault is not in the rows, and skipping them would not help."""
    examples = _spread_values(sample)
    if len(examples) < 2 or _reads_any(reader.format, examples):
        return
    cause = f"cannot read the time {quoted(examples[0].replace(JOINT, ' '))}, nor others like it"
    hint = "Give their pattern with --time-format, such as '%d.%m.%Y %H:%M', or name another column with --time."
    for pattern in _WITHOUT_YEAR:
        if all(map(ByPattern(pattern).stamp, examples)):
            raise Unclear(f"{cause}: they have no year", {"time_format": pattern}, place=place, hint=hint)
    raise PmvizError(cause, place=place, hint=hint)


def _check_zones(reader: TimeReader, sample: Sequence[str], place: str) -> None:
    """An unclear zone is no fault of one row, so it stops even where bad rows are skipped."""
    # Texts with the same words have the same zone, so one of each is tried.
    zoned = (text for text in sample if not text[-1:].isdigit() or " " in text)
    for text in {"".join(WORD.findall(text)): text for text in zoned}.values():
        if fault := reader.zone_fault(text, place):
            raise fault


def _place(column: TimeColumn) -> str:
    return f"column {quoted(column.name)}"


def _joined(columns: Sequence[TimeColumn]) -> list[str]:
    return list(map(JOINT.join, zip(*(column.sample for column in columns), strict=True)))


def _zipped(columns: Sequence[TimeColumn]) -> Iterator[str]:
    return map(" ".join, zip(*(column.everything() for column in columns), strict=True))


def _reads_any(format: TimeFormat, texts: Sequence[str]) -> bool:
    return any(map(format.stamp, _spread_values(texts)))


def _spread_values(values: Sequence[str]) -> list[str]:
    """Picks a few distinct values from all over a sample, without those that say that there is no time."""
    distinct = list(dict.fromkeys(values))
    spread = distinct[:: len(distinct) // _MOST_EXAMPLES + 1]
    filled = [text for text in spread if not any(map(is_blank, text.split(JOINT)))]
    return [text for text in filled if not is_zero(text) or NUMBER.fullmatch(text)]
