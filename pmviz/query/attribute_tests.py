"""How the value of an attribute compares with that of a condition: as a number, as a date, or as text."""

import operator
import re
from collections.abc import Callable, Container, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from pmviz.errors import PmvizError, quoted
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
PLAIN_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_MOST_REMEMBERED = 100_000  # The verdicts on so many different texts take some 10 MB.


class Period(NamedTuple):
    """A stretch of time, in microseconds and without its end. An instant is a period of one microsecond."""

    start: int
    end: int

    def compares(self, sign: str, time: Any) -> Any:
        """Compares an instant, or a column of them, with the period. One that lies in the period is equal to it."""
        side = 1 * (time >= self.end) - (time < self.start)
        return COMPARISONS[sign](side, 0)


def period_of(text: str, zone: str | None, *, may_be_year: bool = False) -> Period | None:
    """Reads a date or a time that starts with its year. A bare date is the whole day, and 2024-03 the whole month."""
    if found := re.fullmatch(r"([0-9]{4})(?:-([01][0-9]))?", text):
        year, month = int(found[1]), int(found[2] or 0)
        first = midnight(year, month or 1, 1) if month or (may_be_year and not found[2]) else None
        after = midnight(year + month // 12, month % 12 + 1, 1) if month else midnight(year + 1, 1, 1)
        bounds = [Stamp(first), Stamp(after)] if first is not None and after is not None else None
    elif re.match(r"[0-9]{4}[-/]", text) and (stamp := written_stamp(text, "ymd")):
        bounds = [stamp, Stamp(stamp.local + (1 if ":" in text else DAY), stamp.zone)]
    else:
        return None
    times = [time for stamp in bounds or () if (time := utc_of(stamp, zone)) is not None]
    return Period(*times) if len(times) == 2 else None


def numbers_in(text: str) -> list[Decimal]:
    """What a cell may mean as a number. 1,200 has two meanings, while 1,200.5 and 1.200,5 have one."""
    if PLAIN_NUMBER.fullmatch(text):
        return [Decimal(text)]
    meanings = []
    for group, point in ((",", "."), (".", ","), (" ", ","), (" ", "."), ("'", ".")):
        whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:{re.escape(group)}[0-9]{{3}})+"
        if re.fullmatch(rf"[-+]?(?:{whole})(?:{re.escape(point)}[0-9]+)?", text):
            meanings.append(Decimal(text.replace(group, "").replace(point, ".")))
    return list(dict.fromkeys(meanings))


class AttributeTest:
    """Tells whether one text of an attribute meets a condition. An empty text never does."""

    def __init__(
        self, name: str, sign: str, values: Sequence[str], zone: str | None, *, is_id: bool, exact: Container[str]
    ) -> None:
        """The `exact` values stood in quotes, so each is equal only to the same text, and to no number or date."""
        self._name, self._sign, self._values, self.is_id = name, sign, values, is_id
        self._loose = [value for value in values if sign != "=" or value not in exact]
        as_text = sign == "~" or (is_id and sign == "=")
        self._numbers = [Decimal(value) for value in self._loose if PLAIN_NUMBER.fullmatch(value) and not as_text]
        self._floats = list(map(float, self._numbers))
        self.periods = [period for value in self._loose if not as_text and (period := period_of(value, zone))]
        self.times: TimeReader | None = None
        """How the attribute's dates are read, if there are `periods`."""
        self._verdicts: dict[str, bool] = {}
        self.unreadable: str | None = None
        """The first text that `<` or `>` could not compare, because it is no number or no date."""

    def can_order(self) -> bool:
        return len(self._numbers) + len(self.periods) == len(self._values)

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
        if self._floats and not self.periods and PLAIN_NUMBER.fullmatch(text) and float(text) not in self._floats:
            return any(COMPARISONS[self._sign](float(text), number) for number in self._floats)
        meanings = numbers_in(text) if self._numbers else []
        verdicts = {any(COMPARISONS[self._sign](meaning, number) for number in self._numbers) for meaning in meanings}
        if len(verdicts) > 1:
            cause = f"{quoted(text)} in {quoted(self._name)} can be read as {' or '.join(map(str, meanings))}"
            raise PmvizError(
                cause, hint="Export the numbers without separators of thousands, and with a decimal point."
            )
        time = self.times.read(text) if self.times and True not in verdicts else None
        if time is not None and time != MISSING:
            return any(period.compares(self._sign, time) for period in self.periods)
        if self._sign != "=" and not meanings and time is None and not is_blank(text):
            self.unreadable = self.unreadable or text
        return True in verdicts

    def _is_same_truth(self, text: str) -> bool:
        """XES writes true, pandas True and Excel TRUE."""
        return text.lower() in ("true", "false") and text.lower() in map(str.lower, self._loose)
