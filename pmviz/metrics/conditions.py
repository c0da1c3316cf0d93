"""Conditions on figures, such as `crossings>10`."""

import operator
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from pmviz.errors import OptionError, quoted, unknown_name
from pmviz.metrics.figures import NAMES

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


def parse_condition(text: str) -> MetricCondition:
    found = re.fullmatch(_CONDITION, text, re.ASCII)
    if not found:
        raise OptionError(
            f"{quoted(text)} is not a condition",
            hint="Write a metric, one of > >= < <= == !=, and a number, in quotes for the shell: 'crossings>10'.",
        )
    condition = MetricCondition(*found.groups())
    if condition.name not in NAMES:
        error = unknown_name("metric", condition.name, NAMES)
        raise OptionError(error.cause, hint=error.hint)
    return condition
