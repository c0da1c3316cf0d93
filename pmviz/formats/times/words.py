"""The words in dates: months, weekdays, morning and afternoon. Beyond English they are Unicode's CLDR, from Babel."""

import calendar
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

# Loading all of CLDR takes seconds. These take a third of one, and only when a word is not English.
LANGUAGES = (
    *("en", "de", "de_AT", "fr", "es", "pt", "it", "nl", "ca", "ro", "sv", "da", "nb", "fi", "is", "et", "lv", "lt"),
    *("pl", "cs", "sk", "sl", "hr", "sr", "hu", "ru", "uk", "bg", "el", "tr", "id", "ms", "zh", "ja", "ko", "ar", "he"),
)
WORD = re.compile(r"[^\W\d_]+")
_ENGLISH_FILLERS = ("t", "at", "of", "the", "st", "nd", "rd", "th")
# Babel lacks the patterns that join a date to a clock, and the units that follow one.
_BEFORE_CLOCK = ("um", "a", "as", "las", "alle", "om", "kl", "klo", "o", "в")
CLOCK_UNITS = ("h", "hrs", "uhr", "uur", "时", "時", "分", "秒", "시", "분", "초")


class _Language(NamedTuple):
    """`fillers` are words that a date may hold without effect, such as weekdays. `halves` are those for AM and PM."""

    months: dict[str, set[int]]
    fillers: set[str]
    halves: dict[str, str]


def folded(word: str) -> str:
    """Returns a word without its case, accents and dots."""
    letters = (c for c in unicodedata.normalize("NFD", word.casefold()) if c.isalpha())
    return unicodedata.normalize("NFC", "".join(letters))


def month_of(word: str, languages: tuple[str, ...] = ()) -> int | None:
    """Returns the number of the month that a word names, or None.

    "listopad" is October in Croatian and November in Polish, so such a word needs `languages` to decide.
    """
    word = folded(word)
    if word in _english().months:
        return min(_english().months[word])
    if len(word) < 3 or word in _english().fillers:
        return None
    months = _months_named(word, languages) or _months_named(word, LANGUAGES) or _months_shortened_to(word)
    return min(months) if len(months) == 1 else None


def languages_of(words: Iterable[str]) -> tuple[str, ...]:
    """Returns the languages that have all the names of months among these words. English gives none."""
    foreign = {folded(word) for word in words} - _english().months.keys() - _english().fillers
    months = [word for word in foreign if _months_named(word, LANGUAGES)]
    return tuple(code for code in LANGUAGES if months and all(word in _language(code).months for word in months))


def is_filler(word: str) -> bool:
    """Tells whether a word adds nothing to a date, as a weekday, "at" or "de" does."""
    word = folded(word)
    return word in _english().fillers or any(word in _language(code).fillers for code in LANGUAGES)


def half_of(word: str) -> str | None:
    """Gives "a" for a word that means before noon, and "p" for one that means after."""
    word = folded(word)
    if word in _english().halves or word in _english().fillers:
        return _english().halves.get(word)
    return next(filter(None, (_language(code).halves.get(word) for code in LANGUAGES)), None)


def _months_named(word: str, languages: Iterable[str]) -> set[int]:
    return {month for code in languages for month in _language(code).months.get(word, ())}


def _months_shortened_to(word: str) -> set[int]:
    """Windows has short forms of its own, such as "Mrz"."""
    if len(word) != 3 or is_filler(word):
        return set()
    pattern = re.compile(".?".join(map(re.escape, word)))
    names = (item for code in LANGUAGES for item in _language(code).months.items())
    return {month for name, months in names if pattern.fullmatch(name) for month in months}


def _with_short_forms(names: Iterable[tuple[int, str]]) -> dict[str, set[int]]:
    months: dict[str, set[int]] = {}
    for number, name in names:
        word = folded(name.split()[-1])  # Catalan has "de gener"
        for form in (word, word[:3], word[:4]):
            if len(form) >= 3:
                months.setdefault(form, set()).add(number)
    return months


@cache
def _english() -> _Language:
    weekdays = {folded(name)[:length] for name in calendar.day_name for length in (3, 4, 5, None)}
    months = _with_short_forms(list(enumerate(calendar.month_name))[1:])
    return _Language(months, {*weekdays, *_ENGLISH_FILLERS}, {"am": "a", "pm": "p"})


@cache
def _language(code: str) -> _Language:
    from babel import Locale

    locale = Locale.parse(code)
    forms = [(context, width) for context in ("format", "stand-alone") for width in ("abbreviated", "wide")]
    months = _with_short_forms(item for context, width in forms for item in locale.months[context][width].items())
    words = [name for context, width in forms for name in locale.days[context][width].values()]
    words += locale.days["format"]["short"].values()
    for pattern in map(str, [*locale.date_formats.values(), *locale.datetime_formats.values()]):
        # In a pattern, quoted text and every letter beyond ASCII stands for itself.
        words += re.findall(r"'([^']+)'", pattern) + re.findall(r"[^\x00-\x7f]+", pattern)
    fillers = {folded(word) for text in [*words, *_BEFORE_CLOCK] for word in WORD.findall(text)}
    periods = locale.day_periods["format"]["abbreviated"]
    return _Language(months, fillers, {folded(periods[half]): half[0] for half in ("am", "pm")})
