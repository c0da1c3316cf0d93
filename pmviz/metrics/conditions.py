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
# A name may hold signs, as `count(@events>5)` does, so the last sign is the condition's own.
_CONDITION = rf"\s*(.*?[^\s<>=!])\s*({'|'.join(_COMPARISONS)})\s*([^\s<>=][^<>=]*?)\s*"


class MetricCondition(NamedTuple):
    """A limit on one figure, as `--fail-if` gives it."""

    name: str
    comparison: str
    limit: float
    text: str

    def holds_for(self, figure: float) -> bool:
        return _COMPARISONS[self.comparison](figure, self.limit)

    def holds(self, figures: Mapping[str, float]) -> bool:
        return self.holds_for(figures[self.name])

    def describe(self, figures: Mapping[str, float]) -> str:
        return f"{self.text} holds: {self.name} is {figures[self.name]}"


def parse_condition(
    text: str, names: Sequence[str], read_limit: Callable[[str, str], float] | None = None
) -> MetricCondition:
    """`read_limit` gets the figure's name and the text of its limit. Without it, a limit is a plain number."""
    found = re.fullmatch(_CONDITION, text)
    if not found or not (read_limit or re.fullmatch(_NUMBER, found[3], re.ASCII)):
        hint = f"Write a figure, one of > >= < <= == !=, and a number, in quotes for the shell: '{names[0]}>0.5'."
        raise OptionError(f"{quoted(text)} is not a condition", hint=hint)
    name, comparison, limit = found.groups()
    if name not in names:
        error = unknown_name("figure", name, names)
        raise OptionError(error.cause, hint=error.hint)
    return MetricCondition(
        name, comparison, read_limit(name, limit) if read_limit else float(limit), "".join(found.groups())
    )
