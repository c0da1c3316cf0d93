"""Numbers as people write them, with a decimal point or a decimal comma, and with separators of thousands."""

import re
from decimal import Decimal
from typing import Literal

DecimalMark = Literal[".", ","]
OTHER_MARK: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}
DECIMAL_HINT = "Name the decimal mark: --decimal . for a point, or --decimal , for a comma."
PLAIN_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_SPACES = " \xa0\u202f\u2009'\u2019"  # These separate thousands beside either mark.


def _spelling(mark: DecimalMark) -> re.Pattern[str]:
    point = re.escape(mark)
    thousands = rf"[1-9][0-9]{{0,2}}([{OTHER_MARK[mark]}{_SPACES}])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    if mark == ".":
        thousands += r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # India writes 12,34,567.
    ungrouped = rf"(?:[0-9]+{point}?[0-9]*|{point}[0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?"
    return re.compile(rf"[-+−]?(?:{ungrouped}|(?:{thousands})(?:{point}[0-9]+)?)")


SPELLINGS = {mark: _spelling(mark) for mark in OTHER_MARK}
"""For each decimal mark, the numbers that can be written with it. Some, such as 1,200, fit both."""
_TO_PLAIN = {mark: str.maketrans(f"{mark}−", ".-", other + _SPACES) for mark, other in OTHER_MARK.items()}


def number_in(text: str, mark: DecimalMark = ".") -> Decimal | None:
    """Reads a number. `mark` decides only where the text can be read both ways, so 1,5 and 1.5 are always the same."""
    for each in (mark, OTHER_MARK[mark]):
        if SPELLINGS[each].fullmatch(text):
            return Decimal(text.translate(_TO_PLAIN[each]))
    return None


def is_number(text: str) -> bool:
    return any(spelling.fullmatch(text) for spelling in SPELLINGS.values())


def has_two_meanings(text: str) -> bool:
    return re.fullmatch(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}", text) is not None
