"""Settles what a column of numbers means: a date in digits, a clock, a spreadsheet's days, or a count of some unit."""

import re
from collections.abc import Callable, Iterable, Sequence

from msgspec.structs import replace

from pmviz.errors import quoted
from pmviz.formats.syntax.numbers import DECIMAL_HINT, DecimalMark, has_two_meanings
from pmviz.formats.times.formats import NUMBER, ROUNDED, UNITS, Clock, ClockForm, Digits, Number, TimeFormat, number_of
from pmviz.formats.times.patterns import compiled
from pmviz.formats.times.reader import is_zero
from pmviz.formats.times.stamps import DAY, SECOND
from pmviz.formats.unclear import Unclear

# These are the seconds from 1970 to 1979 and to 2103. Numbers in this range, in any unit, are taken for Unix times.
_EPOCH_RANGE = (3e8, 4.2e9)
# These are a spreadsheet's days from 1954 to 2119, and from 1990 to 2058. They could also be seconds of one day.
_POSSIBLE_DAYS, _LIKELY_DAYS = (20_000, 80_000), (32_874, 58_000)
_JULIAN_DAYS = (2_447_892, 2_473_000)  # from 1990 to 2058
_YEARS, _YEARS_OF_TWO_DIGITS = range(1900, 2100), range(1990, 2050)  # Digits count as a date only within these years.
_MOST_STRAYS = 0.05  # This share of a column's numbers may fit no format, and become bad rows.
_DATES = ("%Y%m%d", "%d%m%Y", "%m%d%Y", "%y%m%d", "%d%m%y", "%m%d%y")
_CLOCKS = ("", "%H", "%H%M", "%H%M%S")
_UNIT_WORDS = {
    "ms": "ms|msecs?|millis|milliseconds?",
    "us": "micros|microseconds?|usecs?",
    "ns": "ns|nanos|nanoseconds?",
    "s": "s|secs?|seconds?|sekunden",
    "min": "mins?|minutes?|minuten",
    "h": "h|hrs|hours?|stunden",
    "d": "days?|tage",
}


def calendar_formats(texts: Iterable[str]) -> list[Number | Digits]:
    """Returns the formats in which these numbers are plausible dates. Zeros are ignored, as they may mean none."""
    values = _without_zeros(texts)
    dates = [Digits(pattern) for pattern in _patterns_for(values) if _fits(values, _digits_test(pattern))]
    if usual := [format for format in dates if format.pattern.startswith("%Y")]:
        return [*usual]
    least, most = (end * SECOND for end in _EPOCH_RANGE)
    counts = [Number(unit, least / UNITS[unit], most / UNITS[unit]) for unit in ("s", "ms", "us", "ns")]
    counts += [Number("excel", *_POSSIBLE_DAYS), Number("julian", *_JULIAN_DAYS)]
    fitting = [format for format in counts if _fits(values, format.stamp)]
    # Twelve digits are rather a date than the milliseconds of the last century.
    return [*dates, *fitting] if len(values[0] if values else "") == 12 else [*fitting, *dates]


def number_format(
    sample: Sequence[str], everything: Callable[[], Iterable[str]], words: Sequence[str], is_day: bool, place: str
) -> TimeFormat | None:
    """Returns the format of a column of numbers, or None if nothing tells their unit.

    `words` are the words of the column's name. `is_day` says that the column is known to hold dates.
    """
    values, formats = _without_zeros(sample), calendar_formats(sample)
    if len(formats) > 1:
        formats = calendar_formats(everything())
    named = unit_named(words)
    if len(formats) == 1 and _is_certain(formats[0], values, is_day, named):
        return formats[0]
    if named:
        return Number(named)
    rivals = [format.unit if isinstance(format, Number) else format.pattern for format in formats]
    if (clock := digit_clock(sample, words)) and clock.form.startswith("%H%M") and min(map(len, values)) >= 4:
        rivals.append(clock.form)
    if not rivals:
        return None
    if not {"s", "ms"} & {*rivals}:
        rivals.append("s")
    raise Unclear(
        f"numbers such as {quoted(values[0])} can be read as more than one kind of time",
        {"time_format": rivals[0]},
        place=place,
        hint=f"Say which with --time-format, such as {' or '.join(rivals)}.",
    )


def with_thousands(format: Number, sample: Sequence[str], decimal: DecimalMark | None, place: str) -> Number:
    """Applies `--decimal` to a count of some unit, or asks for it if every comma may separate thousands."""
    with_comma = [text for text in sample if "," in text]
    if with_comma and not decimal and all(map(has_two_meanings, with_comma)):
        cause = f"the comma in {quoted(with_comma[0])} may be a decimal comma, or separate thousands"
        likeliest = "," if len(with_comma) == len(sample) else "."
        raise Unclear(cause, {"decimal": likeliest}, place=place, hint=DECIMAL_HINT)
    return replace(format, decimal=decimal)


def unit_named(words: Sequence[str]) -> str | None:
    return next((unit for unit, names in _UNIT_WORDS.items() for word in words if re.fullmatch(names, word)), None)


def digit_clock(texts: Sequence[str], words: Sequence[str]) -> Clock | None:
    """Returns the format in which these numbers are times of day, if there is one."""
    values = [text for text in texts if NUMBER.fullmatch(text)]
    if not values:
        return None
    if all(0 <= (number_of(text) or 0) < 1 for text in values) and not all(map(is_zero, values)):
        return Clock("fraction")
    if all(re.fullmatch(r"\d\d?[.,][0-5]\d", text) for text in values):
        # 9.25 and 9.50 may as well be decimal hours.
        is_decimal = {text[-2:] for text in values} <= {"00", "25", "50"}
        return None if is_decimal or not _fits(values, Clock("%H.%M").stamp) else Clock("%H.%M")
    longest = max(len(text.partition(".")[0]) for text in values)
    form: ClockForm = "%H%M%S" if longest > 4 else "%H%M" if longest > 2 else "%H"
    if form == "%H" and not any(re.fullmatch(_UNIT_WORDS["h"] + "|stunde|hora|heure", word) for word in words):
        return None
    return Clock(form) if _fits(values, Clock(form).stamp) else None


def _is_certain(format: Number | Digits, values: list[str], is_day: bool, named_unit: str | None) -> bool:
    if isinstance(format, Digits):
        return "%Y" in format.pattern
    has_clock = any((number_of(text) or 0) % 1 for text in values)
    if format.unit == "julian":
        return named_unit in (None, "d") and has_clock
    if format.unit == "excel":
        is_likely = _fits(values, Number("excel", *_LIKELY_DAYS).stamp)
        return named_unit in (None, "d") and (is_day or (has_clock and is_likely))
    return named_unit in (None, format.unit)


def _without_zeros(texts: Iterable[str]) -> list[str]:
    """A rounded number is left out too, since it is a bad row in any format."""
    numbers = filter(NUMBER.fullmatch, dict.fromkeys(texts))
    return [text for text in numbers if not is_zero(text) and not ROUNDED.fullmatch(text)]


def _fits(values: list[str], reads: Callable[[str], object]) -> bool:
    """Tells whether `reads` accepts all but a few of the values. With one or two values, it must accept all."""
    allowed = max(_MOST_STRAYS * len(values), 1) if len(values) > 2 else 0
    strays = 0
    for text in values:
        strays += not reads(text)
        if strays > allowed:
            return False
    return bool(values)


def _patterns_for(values: list[str]) -> list[str]:
    """Returns the date patterns with as many digits as most values have. A leading zero may have been lost."""
    lengths = sorted(len(text.partition(".")[0]) for text in values)
    if not lengths:
        return []
    usual = lengths[len(lengths) // 2]
    if usual > 14:
        return ["%Y%m%d%H%M%S%f"]
    patterns = (date + clock for date in _DATES for clock in _CLOCKS if not (clock == "%H" and "%y" in date))
    return [pattern for pattern in patterns if usual >= 6 and compiled(pattern)[1] == usual + usual % 2]


def _digits_test(pattern: str) -> Callable[[str], bool]:
    def is_date(text: str) -> bool:
        stamp = Digits(pattern).stamp(text)
        years = _YEARS if "%Y" in pattern else _YEARS_OF_TWO_DIGITS
        return stamp is not None and int(1970 + stamp.local / DAY / 365.25) in years

    return is_date
