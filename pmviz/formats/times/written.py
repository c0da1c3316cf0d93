"""Dates and clocks in the many ways in which they are written, when no pattern was given.

A time is cut into its date and the rest. A column has few different dates, so each is worked out only once.
"""

import re
import unicodedata
from functools import cache, lru_cache

from pmviz.formats.times.stamps import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    UTC_MARK,
    DateOrder,
    Stamp,
    full_year,
    midnight,
    time_of_day,
    week_day,
)
from pmviz.formats.times.words import CLOCK_UNITS, WORD, half_of, is_filler, month_of

_LONGEST = 120  # characters. JavaScript's dates, with the zone spelled out, come near 80.
_REMEMBERED = 1 << 16  # dates, which is more than a century of them

# Nearly all logs have this form, which is read without a look at any word.
_USUAL = re.compile(
    r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ T]((?:[01]?\d|2[0-3]):[0-5]\d)"
    r"(?::([0-5]\d)(?:\.(\d{1,6})\d*)?)?(Z|[-+]\d\d:\d\d)?",
    re.ASCII,
)
_YEAR_LAST = re.compile(r"(\D+\d\d?|\D*\d\d?\D+?),? +(\d\d?:\d\d.*?) +(\d{4})\b(.*)")
_CLOCK_FIRST = re.compile(r"(\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?)[ ,-]+(.*\d.*)", re.IGNORECASE)
_DATE_WITH_NAME = re.compile(r"(\D*\d{1,4}\D+\d{1,4})(?!\d)(.*)")
_DATE_OF_NUMBERS = re.compile(r"(\D*\d{1,4}[^\d:]{1,3}\d\d?[^\d:]{1,3}\d{1,4}|(?:19|20)\d{6})(?!\d)(.*)")
_LONG_WORD = re.compile(r"[^\W\d_]{3}")
_CLOCK_UNIT = re.compile(r"(?<=\d) ?[h时時点시分분] ?(?=\d)")
_CLOCK = re.compile(
    r"""(?P<lead>[^\d+]*)
    (?: (?P<hour>\d{1,4}) (?P<mark>[-:._ ]) (?P<minute>\d\d?)
        (?: (?P=mark) (?P<second>\d\d?) (?: (?:[.,] | :(?=\d{3})) (?P<fraction>\d+) )? )?
      | (?P<packed>\d{4} | \d{6}) (?: [.,](?P<packed_fraction>\d+) )?
      | (?P<only_hour>\d\d?)
    ) (?P<tail>(?:[^\d:].*)?)""",
    re.VERBOSE,
)
_OFFSET = re.compile(r"[-+]\d\d?(?::?\d\d)?(?!\d)")
_PLACE = re.compile(r"[A-Z][A-Za-z]+(?:/[A-Za-z][\w+-]*)+")
_DOTTED_HALF = re.compile(r"\b(\w)\. ?(\w)\b\.?")


def written_stamp(text: str, order: DateOrder | None, languages: tuple[str, ...] = ()) -> Stamp | None:
    """Reads a date with any clock and zone. A date such as 01/02/2024 gives None unless `order` is given."""
    if usual := _USUAL.fullmatch(text):
        date, minutes, second, fraction, zone = usual.groups("")
        if (day := day_of(date, order, languages)) is None:
            return None
        time = day + _minutes(minutes) + (int(second) * SECOND if second else 0)
        return Stamp(time + int(fraction.ljust(6, "0")) if fraction else time, zone)
    for date, rest in _date_splits(text):
        if (day := day_of(date, order, languages)) is not None and (clock := _after_date(date, rest)):
            return Stamp(day + clock.local, clock.zone)
    return None


def date_in(text: str) -> str | None:
    """Returns the part of a time that is its date, if that is valid in some order of day, month and year."""
    if usual := _USUAL.fullmatch(text):
        return usual[1] if _is_date(usual[1]) else None
    return next((date for date, rest in _date_splits(text) if _is_date(date) and _after_date(date, rest)), None)


def month_words_in(text: str) -> list[str]:
    return [word for date, _ in _date_splits(text)[:1] for word in WORD.findall(date) if len(word) > 2]


def written_clock(text: str) -> Stamp | None:
    """Reads a time with no date, such as 9:05 PM. An elapsed time may have more than 24 hours."""
    text = _CLOCK_UNIT.sub(":", _plain(text))
    found = _CLOCK.fullmatch(text)
    if not found or found["lead"].endswith("-"):
        return None
    # A clock needs a colon, seconds or AM or PM, since 9.05 and 9 are only numbers.
    has_half = re.fullmatch(r" ?[ap]\.? ?m\.?", found["tail"], re.IGNORECASE)
    is_clock = found["mark"] == ":" or (found["mark"] == "." and len(found["second"] or "") == 2) or has_half
    return _clock_stamp(found) if is_clock else None


@cache
def _minutes(clock: str) -> int:
    return int(clock[:-3]) * HOUR + int(clock[-2:]) * MINUTE


@lru_cache(_REMEMBERED)
def _is_date(date: str) -> bool:
    return any(day_of(date, order) is not None for order in ("dmy", "mdy", "ymd"))


def _plain(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("\u200e", "").replace("\u200f", "")
    return text.strip("[]'\"= ")


def _date_splits(text: str) -> list[tuple[str, str]]:
    """Returns the ways to split a text into a date and what follows it, the likeliest first."""
    text = _plain(text)
    if found := _CLOCK_FIRST.fullmatch(text):
        text = f"{found[2]} {found[1]}"
    patterns = [_DATE_OF_NUMBERS]
    if _LONG_WORD.search(text):
        if found := _YEAR_LAST.fullmatch(text):
            text = f"{found[1]} {found[3]} {found[2]}{found[4]}"
        patterns.insert(0, _DATE_WITH_NAME)
    return [(found[1], found[2]) for pattern in patterns if (found := pattern.fullmatch(text))]


@lru_cache(_REMEMBERED)
def day_of(date: str, order: DateOrder | None, languages: tuple[str, ...] = ()) -> int | None:
    """Returns the time at which a date begins, or None if it is no date in this order."""
    numbers, words = re.findall(r"\d+", date), WORD.findall(date)
    if week := re.fullmatch(r"(\d{4})-W(\d\d)-(\d)", date):
        return week_day(*map(int, week.groups()))
    if len(numbers) == 1:
        return midnight(int(date[:4]), int(date[4:6]), int(date[6:]))
    if len(numbers[0]) == 4 or "年" in words or "년" in words:
        order = "ymd"
    if len(numbers) == 2:
        return _named_day(numbers, words, order == "ymd", languages)
    if order is None:
        return None
    year, month, day = (numbers[order.index(letter)] for letter in "ymd")
    found = midnight(full_year(year), int(month), int(day)) if len(year) in (2, 4) and len(day) <= 2 else None
    return found if found is not None and all(map(is_filler, words)) else None


def _named_day(numbers: list[str], words: list[str], year_first: bool, languages: tuple[str, ...]) -> int | None:
    year, day = numbers if year_first else reversed(numbers)
    is_year = len(year) == 2 or (len(year) == 4 and year[0] in "0129")
    if not is_year or len(day) > 2 or not 1 <= int(day) <= 31:
        return None
    # From the end, since the Spanish "mar" is Tuesday as well as March.
    for word in reversed(words):
        if month := month_of(word, languages):
            others = words.copy()
            others.remove(word)
            return midnight(full_year(year), month, int(day)) if all(map(is_filler, others)) else None
    return None


def _after_date(date: str, rest: str) -> Stamp | None:
    """Reads the time of day and the zone from the text that follows a date."""
    if not rest:
        return Stamp(0)
    if rest[0] == ":" and (" " in date or rest.count(":") < 3):
        return None  # Jan 31 11:00:00 has no year, and is not in 2011.
    found = _CLOCK.fullmatch(rest if rest.isascii() and "h" not in rest else _CLOCK_UNIT.sub(":", rest))
    if not found:
        half, zone = _half_and_zone(rest, is_before_clock=True) or ("none", "")
        return None if half else Stamp(0, zone)
    if not found["mark"] and found["lead"] == ".":
        return None  # 10.10.10.10 is an address.
    stamp = _clock_stamp(found)
    return stamp if stamp and stamp.local < DAY + HOUR else None  # 24:00 is the end of the day


def _clock_stamp(found: re.Match[str]) -> Stamp | None:
    lead, tail = _half_and_zone(found["lead"].rstrip("-"), is_before_clock=True), _half_and_zone(found["tail"])
    if lead is None or tail is None:
        return None
    if packed := found["packed"]:
        hour, minute, second, fraction = packed[:2], packed[2:4], packed[4:], found["packed_fraction"]
    else:
        hour, minute = found["hour"] or found["only_hour"], found["minute"]
        second, fraction = found["second"], found["fraction"]
    time = time_of_day(int(hour), int(minute or 0), int(second or 0), fraction or "", lead[0] or tail[0])
    return None if time is None else Stamp(time, lead[1] or tail[1])


@lru_cache(_REMEMBERED)
def _half_and_zone(text: str, *, is_before_clock: bool = False) -> tuple[str, str] | None:
    """Reads "a" or "p" and the zone from the text beside a clock. Any other word there gives None."""
    half = zone = ""
    place, offset = _PLACE.search(text), _OFFSET.search(text)
    if offset and not (place and place.start() < offset.start()):
        # What follows an offset only repeats it, as in +0100 (Central European Time).
        text, zone, after = text[: offset.start()], offset[0], text[offset.end() :]
        if after[:1] not in ("", " ", "[", "(", ")") or re.search(r"^\W*\d", after):
            return None
    elif place:
        text, zone = text.replace(place[0], ""), place[0]
    if any(map(str.isdigit, text)):
        return None
    for word in WORD.findall(_DOTTED_HALF.sub(r"\1\2", text)):
        if word.upper() in (UTC_MARK, "UTC", "GMT"):
            zone = zone or UTC_MARK
        elif word.isascii() and word.isupper() and 3 <= len(word) <= 5:
            zone = zone or word
        elif word.lower() in CLOCK_UNITS:
            continue
        elif meant := half_of(f"{word}m" if len(word) == 1 and not is_before_clock else word):
            half = meant
        elif not (is_before_clock and is_filler(word)):
            return None
    return half, zone
