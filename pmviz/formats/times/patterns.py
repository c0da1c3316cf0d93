"""Times by a pattern with the directives of `strftime`.

Python's own `strptime` would not do: it depends on the locale, knows few zones, and reads 1022024 as 10 February.
"""

import re
from functools import cache

from pmviz.errors import OptionError, quoted
from pmviz.formats.times.stamps import DAY, Stamp, full_year, midnight, time_of_day
from pmviz.formats.times.words import half_of, month_of

_WIDTHS = {"Y": 4, "y": 2, "m": 2, "d": 2, "j": 3, "H": 2, "I": 2, "M": 2, "S": 2}
_NAME = r"[^\W\d_]+\.?"
_ZONE = r"Z|[-+]\d\d(?::?\d\d)?|[A-Z][A-Za-z]+(?:/[\w+-]+)*"
_OTHERS = {"f": "[0-9]+", "b": _NAME, "a": _NAME, "p": r"[^\W\d_]\.? ?[^\W\d_]+\.?", "z": _ZONE}
_SAME_AS = {"T": "%H:%M:%S", "F": "%Y-%m-%d", "R": "%H:%M", "e": "%d", "B": "%b", "A": "%a", "Z": "%z"}
_YEAR_IF_NONE = 1972  # the first leap year, so that 29 February can be read


def pattern_stamp(text: str, pattern: str, languages: tuple[str, ...] = ()) -> Stamp | None:
    expression, digits = compiled(pattern)
    if text.isdigit() and (len(text) == digits - 1 or pattern.startswith("%H")):
        text = text.zfill(digits)  # a spreadsheet drops the zeros in front
    found = expression.fullmatch(text)
    if not found:
        return None
    fields = found.groupdict()
    day, half = _day(fields, languages), half_of(fields["p"]) if "p" in fields else ""
    hour = int(fields.get("H") or fields.get("I") or 0)
    if day is None or half is None or hour > 24:
        return None
    time = time_of_day(hour, int(fields.get("M", 0)), int(fields.get("S", 0)), fields.get("f", ""), half)
    return None if time is None else Stamp(day + time, fields.get("z", ""))


def _day(fields: dict[str, str], languages: tuple[str, ...]) -> int | None:
    if fields.keys().isdisjoint("Yymbdj"):
        return 0
    digits = fields.get("Y") or fields.get("y")
    year = full_year(digits) if digits else _YEAR_IF_NONE
    if "j" in fields:
        first = midnight(year, 1, 1)
        return first + (int(fields["j"]) - 1) * DAY if first is not None and 1 <= int(fields["j"]) <= 366 else None
    month = month_of(fields["b"], languages) if "b" in fields else int(fields.get("m", 1))
    return midnight(year, month or 0, int(fields.get("d", 1)))


@cache
def compiled(pattern: str) -> tuple[re.Pattern[str], int]:
    """Returns the pattern as a regular expression, and the total number of digits in its numeric fields."""
    spelled = re.sub(r"%-?(.)", lambda found: _SAME_AS.get(found[1], f"%{found[1]}"), pattern)
    parts = re.findall(r"%.?|\s+|[^%\s]+", spelled)
    letters = [part[1:] if part.startswith("%") and part != "%%" else None for part in parts]
    _check(pattern, [letter for letter in letters if letter is not None])
    expression = ""
    for i, (part, letter) in enumerate(zip(parts, letters, strict=True)):
        if letter is None:
            expression += r"\s+" if part.isspace() else re.escape(part.replace("%%", "%"))
        elif letter in _WIDTHS:
            # A number may lack its leading zero only if separators show where it ends.
            neighbours = letters[max(i - 1, 0) : i] + letters[i + 1 : i + 2]
            is_fixed = letter in "Yy" or any(other in (*_WIDTHS, "f") for other in neighbours)
            expression += f"(?P<{letter}>[0-9]{{{_WIDTHS[letter] if is_fixed else 1},{_WIDTHS[letter]}}})"
        else:
            expression += f"(?P<{letter}>{_OTHERS[letter]})"
    return re.compile(expression), sum(_WIDTHS.get(letter or "", 0) for letter in letters)


def _check(pattern: str, letters: list[str]) -> None:
    unknown = [letter for letter in letters if letter not in _WIDTHS and letter not in _OTHERS]
    if not letters:
        fault = "which is neither a pattern nor a unit"
    elif unknown:
        fault = f"and pmviz does not know %{unknown[0]}"
    elif len(set(letters)) < len(letters):
        fault = "which has a directive twice"
    elif "I" in letters and "p" not in letters:
        fault = "and %I needs %p to tell morning from afternoon"
    else:
        return
    hint = "Give a pattern such as '%d.%m.%Y %H:%M:%S', or one of s, ms, us, ns, min, h, d, excel and julian."
    raise OptionError(f"--time-format is {quoted(pattern)}, {fault}", hint=hint)
