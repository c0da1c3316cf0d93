"""How the value of an attribute compares with that of a condition: as a number, as a date, or as text."""

import operator
import re
from collections.abc import Callable, Container, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from pmviz.formats.syntax.numbers import PLAIN_NUMBER, DecimalMark, has_two_meanings, number_in
from pmviz.formats.times.reader import MISSING, TimeReader, is_blank
from pmviz.formats.times.stamps import DAY, Stamp, midnight
from pmviz.formats.times.written import written_stamp
from pmviz.formats.times.zones import utc_of

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_MOST_REMEMBERED = 100_000  # The verdicts on so many different texts take some 10 MB.


Marks = DecimalMark | Literal["either"]
"""An attribute's decimal mark. With `either`, stored numbers have a point, and the texts among them a comma."""


def number_by(text: str, marks: Marks) -> Decimal | None:
    return number_in(text, ("," if "," in text else ".") if marks == "either" else marks)


class Period(NamedTuple):
    """A stretch of time, in microseconds and without its end. An instant is a period of one microsecond."""

    start: int
    end: int

    def compares(self, sign: str, time: Any) -> Any:
        """Compares an instant, or a column of them, with the period. One that lies in the period is equal to it."""
        side = 1 * (time >= self.end) - (time < self.start)
        return COMPARISONS[sign](side, 0)


def period_of(text: str, zone: str | None, *, may_be_year: bool = False) -> Period | None:
    """Reads a date or a time that starts with its year. 2024-03-01, 2024-03, 2024-Q1 and 2024-W09 are periods."""
    if found := re.fullmatch(r"([0-9]{4})(?:-([01][0-9]))?", text):
        year, month = int(found[1]), int(found[2] or 0)
        first = midnight(year, month or 1, 1) if month or (may_be_year and not found[2]) else None
        after = midnight(year + month // 12, month % 12 + 1, 1) if month else midnight(year + 1, 1, 1)
        bounds = [Stamp(first), Stamp(after)] if first is not None and after is not None else None
    elif found := re.fullmatch(r"([0-9]{4})-(?:Q([1-4])|W([0-9]{1,2}))", text, re.IGNORECASE):
        bounds = _quarter(int(found[1]), int(found[2])) if found[2] else _week(int(found[1]), int(found[3]))
    elif re.match(r"[0-9]{4}[-/]", text) and (stamp := written_stamp(text, "ymd")):
        bounds = [stamp, Stamp(stamp.local + (1 if ":" in text else DAY), stamp.zone)]
    else:
        return None
    times = [time for stamp in bounds or () if (time := utc_of(stamp, zone)) is not None]
    return Period(*times) if len(times) == 2 else None


def _quarter(year: int, number: int) -> list[Stamp]:
    bounds = midnight(year, 3 * number - 2, 1), midnight(year + number // 4, 3 * number % 12 + 1, 1)
    return [Stamp(bound) for bound in bounds if bound is not None]


def _week(year: int, number: int) -> list[Stamp]:
    try:
        monday = date.fromisocalendar(year, number, 1)
    except ValueError:
        return []
    first = midnight(monday.year, monday.month, monday.day)
    return [] if first is None else [Stamp(first), Stamp(first + 7 * DAY)]


class AttributeTest:
    """Tells whether one text of an attribute meets a condition. An empty text never does."""

    def __init__(
        self,
        sign: str,
        values: Sequence[str],
        zone: str | None,
        *,
        is_id: bool,
        exact: Container[str],
        decimal: DecimalMark | None = None,
    ) -> None:
        """The `exact` values stood in quotes, so each is equal only to the same text, and to no number or date."""
        self._sign, self._values, self.is_id = sign, values, is_id
        self._loose = [value for value in values if sign != "=" or value not in exact]
        as_text = sign == "~" or (is_id and sign == "=")
        plain = [value.replace(",", ".") if decimal == "," else value for value in self._loose]
        self._numbers = [Decimal(value) for value in plain if PLAIN_NUMBER.fullmatch(value) and not as_text]
        self.mark: Marks = decimal or "."
        """This is the decimal mark of those of the attribute's numbers that can be read in two ways."""
        self._floats = list(map(float, self._numbers))
        self.periods = [period for value in self._loose if not as_text and (period := period_of(value, zone))]
        self.times: TimeReader | None = None
        """How the attribute's dates are read, if there are `periods`."""
        self._verdicts: dict[str, bool] = {}
        self.unreadable: str | None = None
        """The first text that `<` or `>` could not compare, because it is no number or no date."""

    def can_order(self) -> bool:
        return len(self._numbers) + len(self.periods) == len(self._values)

    def has_numbers(self) -> bool:
        return bool(self._numbers)

    def read_with(self, mark: Marks) -> None:
        self.mark = mark
        self._verdicts.clear()

    def depends_on_mark(self, text: str) -> bool:
        """Whether a text meets the condition with one decimal mark, and fails it with the other."""
        is_open = has_two_meanings(text) and not (self._sign == "=" and text in self._values)
        return is_open and self._compares(number_in(text, ".")) != self._compares(number_in(text, ","))

    def __call__(self, text: str) -> bool:
        verdict = self._verdicts.get(text)
        if verdict is None:
            verdict = text != "" and self._passes(text)
            if len(self._verdicts) < _MOST_REMEMBERED:
                self._verdicts[text] = verdict
        return verdict

    def _passes(self, text: str) -> bool:
        if self._sign == "~":
            return any(value in text for value in self._values)
        if self._sign == "=" and ("" in self._values or text in self._values or self._is_same_truth(text)):
            return True
        # Floats are much quicker than decimals, and they keep the order of any two numbers that they tell apart.
        is_plain = self._floats and not self.periods and self.mark == "." and PLAIN_NUMBER.fullmatch(text)
        if is_plain and float(text) not in self._floats:
            return any(COMPARISONS[self._sign](float(text), number) for number in self._floats)
        number = number_by(text, self.mark) if self._numbers else None
        if self._compares(number):
            return True
        time = self.times.read(text) if self.times else None
        if time is not None and time != MISSING:
            return any(period.compares(self._sign, time) for period in self.periods)
        if self._sign != "=" and number is None and time is None and not is_blank(text):
            self.unreadable = self.unreadable or text
        return False

    def _compares(self, found: Decimal | None) -> bool:
        return found is not None and any(COMPARISONS[self._sign](found, number) for number in self._numbers)

    def _is_same_truth(self, text: str) -> bool:
        """XES writes true, pandas True and Excel TRUE."""
        return text.lower() in ("true", "false") and text.lower() in map(str.lower, self._loose)
