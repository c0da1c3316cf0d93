"""Conditions on figures, such as `crossings>10`."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from pmviz.errors import OptionError, quoted, unknown_name

CONDITION_HOLDS = 3
"""The exit code if a condition of `--fail-if` holds."""

_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_CONDITION = rf"\s*([\w-]+)\s*({'|'.join(_COMPARISONS)})\s*({_NUMBER})\s*"


class MetricCondition(NamedTuple):
    """A limit on one figure, as `--fail-if` gives it."""

    name: str
    comparison: str
    limit: str

    def holds(self, figures: Mapping[str, float]) -> bool:
        return _COMPARISONS[self.comparison](figures[self.name], float(self.limit))

    def describe(self, figures: Mapping[str, float]) -> str:
        return f"{''.join(self)} holds: {self.name} is {figures[self.name]}"


def parse_condition(text: str, names: Sequence[str]) -> MetricCondition:
    found = re.fullmatch(_CONDITION, text, re.ASCII)
    if not found:
        hint = f"Write a figure, one of > >= < <= == !=, and a number, in quotes for the shell: '{names[0]}>0.5'."
        raise OptionError(f"{quoted(text)} is not a condition", hint=hint)
    condition = MetricCondition(*found.groups())
    if condition.name not in names:
        error = unknown_name("figure", condition.name, names)
        raise OptionError(error.cause, hint=error.hint)
    return condition
