"""Conditions in words, for the chips that stand for them."""

import re

from pmviz.explore.request import Choice
from pmviz.query.case_values import QUANTITIES
from pmviz.query.conditions import Condition, step_parts
from pmviz.query.request import LogRequest
from pmviz.render.output.scene import Json

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "~": "contains", "=": "is"}
_WHEN = {"<": "before", "<=": "until", ">": "after", ">=": "from", "=": "in"}
_OF_ACTIVITIES = {
    "@activity": ("With", "Without"),
    "@first": ("Starts with", "Does not start with"),
    "@last": ("Ends with", "Does not end with"),
}


def chips(request: LogRequest, choice: Choice) -> Json:
    """The words for each condition, by its text."""
    texts = [*choice.get("where", ()), *([choice["split"]] if "split" in choice else [])]
    return {text: _words(condition) for text, condition in zip(texts, request.parsed(texts), strict=True)}


def _words(condition: Condition) -> str:
    name, sign, is_negated = condition.name, condition.sign, condition.is_negated
    values = " or ".join(condition.values)
    if condition.attribute is None:
        if name in _OF_ACTIVITIES:
            return f"{_OF_ACTIVITIES[name][is_negated]} {'an activity that contains ' * (sign == '~')}{values}"
        if name == "@step":
            first, _, last = step_parts(condition)
            return (
                f"{'Without' if is_negated else 'With'} {' or '.join(first) or 'Start'} → {' or '.join(last) or 'End'}"
            )
        name, unit = QUANTITIES[name][:2] if name in QUANTITIES else ("Case", None)
        if unit == "instant":
            return f"{name} {'not ' * is_negated}{_WHEN[sign]} {values}"
        if unit == "duration":
            values = re.sub(r"(?<=\d)(?=[a-z]+\b)", " ", values)
    if not values:
        return f"{name} has {'no' if is_negated else 'a'} value"
    return f"{name} {_SIGNS[sign]}{' not' * is_negated} {values}"
