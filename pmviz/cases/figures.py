"""What `--figure` asks for, and how a figure is worked out. A figure is data, and never code."""

import math
import re
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from pmviz.errors import OptionError, quoted, unknown_name
from pmviz.log.columns import summable
from pmviz.query.conditions import Condition
from pmviz.query.request import LogRequest
from pmviz.query.values import Unit, ValueName, value_name
from pmviz.tabular import harmless

_OF_CONDITIONS = ("count", "share")
_STATISTICS = {"mean": "Mean", "median": "Median", "min": "Least", "max": "Greatest", "sum": "Total"}
_PERCENTILE = re.compile(r"p([0-9]+(?:\.[0-9]+)?)")
_NAME = re.compile(r"\s*([^=(]*?)\s*=")
_FUNCTION = re.compile(r"\s*([^\s(]*)\s*")
_SHOWN_AROUND = 50  # characters on each side of a fault, so that the line fits a terminal


class Figure(NamedTuple):
    """`late=share(@duration>5d)` has the name `late`, the function `share` and a condition."""

    name: str
    function: str
    condition: Condition | None = None
    value: ValueName | None = None
    is_named: bool = False

    @property
    def unit(self) -> Unit:
        if self.value is None:
            return "share" if self.function == "share" else "count"
        is_whole = self.function in ("min", "max", "sum")
        return "number" if self.value.unit == "count" and not is_whole else self.value.unit

    @property
    def attribute(self) -> str | None:
        return self.value.attribute if self.value else self.condition.attribute if self.condition else None

    @property
    def statistic(self) -> str:
        """The function of a value, as a title begins with it."""
        return _STATISTICS.get(self.function, self.function)

    def of(self, numbers: NDArray[Any]) -> float | None:
        """The figure of the cases' numbers. It does not depend on their order."""
        if not len(numbers):
            return 0 if self.function == "sum" else None
        if self.function in ("sum", "mean"):
            total = math.fsum(numbers.tolist()) if numbers.dtype.kind == "f" else int(summable(numbers).sum())
            return total if self.function == "sum" else total / len(numbers)
        if self.function in ("min", "max"):
            extreme: float = (numbers.min() if self.function == "min" else numbers.max()).item()
            return extreme
        return float(numpy.percentile(numbers, 50 if self.function == "median" else float(self.function[1:])))


def figure_in(text: str, request: LogRequest) -> Figure:
    def refusal(at: int, fault: str, hint: str | None) -> OptionError:
        before, after = harmless(text[max(at - _SHOWN_AROUND, 0) : at]), harmless(text[at : at + _SHOWN_AROUND])
        lines = [f"  {before}{after}", f"  {' ' * len(before)}^", *filter(None, [hint])]
        return OptionError(fault, place=f"--figure, character {at + 1}", hint="\n".join(lines))

    named = _NAME.match(text)
    if named and not named[1]:
        raise refusal(named.end() - 1, "the name before = is missing", "For example: 'late=share(@duration>5d)'.")
    found = _FUNCTION.match(text, named.end() if named else 0)
    assert found
    function, opening, closing = found[1], found.end(), len(text.rstrip()) - 1
    figure = Figure(named[1] if named else text.strip(), function, is_named=bool(named))
    percentile = _PERCENTILE.fullmatch(function)
    if function == "cases":
        if opening < len(text):
            raise refusal(opening, "nothing may follow cases", "count(CONDITION) counts some of them.")
        return figure
    if function not in (*_OF_CONDITIONS, *_STATISTICS) and not percentile:
        nearest = unknown_name("figure", function, ["cases", *_OF_CONDITIONS, *_STATISTICS, "p90"]).hint
        hint = f"{nearest} Write it as in 'median(@duration)' or 'late=share(@duration>5d)'."
        raise refusal(found.start(1), f"there is no figure {quoted(function)}", hint)
    if percentile and float(percentile[1]) > 100:
        raise refusal(found.start(1), "a percentile lies between p0 and p100", None)
    example = f"For example: '{function}(@duration{'>5d' * (function in _OF_CONDITIONS)})'."
    if text[opening : opening + 1] != "(":
        raise refusal(opening, f"a ( must follow {function}", example)
    if text[closing] != ")":
        if text.count(")") < text.count("("):
            raise refusal(closing + 1, "the closing ) is missing", example)
        raise refusal(text.rindex(")") + 1, "nothing may follow the closing )", "Limits go into --fail-if.")
    argument = text[opening + 1 : closing]
    try:
        if function in _OF_CONDITIONS:
            return figure._replace(condition=request.parsed([argument])[0])
        value = value_name(argument, request)
    except OptionError as error:
        raise refusal(opening + 1, error.cause, error.hint) from None
    if value.unit == "text" or (value.unit, function) == ("instant", "sum"):
        hint = f"Count the cases instead, as in 'count({value.text}=…)'."
        raise refusal(opening + 1, f"{value.text} has no {function}", hint)
    return figure._replace(value=value)
