"""Conditions between their text and the fields of the page's form. The page itself never looks into a text."""

from typing import Literal

from msgspec import Struct

from pmviz.explore.request import Choice
from pmviz.query.conditions import written_parts
from pmviz.query.spelling import parts_of, spelled, unquoted, values_of
from pmviz.query.step_values import FORMS
from pmviz.render.output.scene import Json
from pmviz.views.captions import worded


class FormFields(Struct):
    """One condition as the form has it. `@time(A->B)>2d` has the name `@time`, and the activities A and B."""

    name: str
    is_attribute: bool
    sign: Literal["=", "!=", "<", "<=", ">", ">=", "~"]
    value: str
    is_exact: bool
    """The value is one text that stands for itself, whatever signs it holds."""
    activities: list[str] = []


def with_activities(name: str, activities: list[str]) -> str:
    return f"{name}({'->'.join(map(spelled, activities))})" if activities else name


def spelled_condition(fields: FormFields) -> Json:
    name = spelled(fields.name) if fields.is_attribute else with_activities(fields.name, fields.activities)
    where = name + fields.sign + (spelled(fields.value) if fields.is_exact and fields.value else fields.value)
    return {"where": where, "bounds": _bounded(where)}


def described_conditions(choice: Choice) -> Json:
    """For the text of each condition: its words for a chip, its fields for the form, and the value that it bounds."""
    texts = [*choice.get("where", ()), *([choice["split"]] if "split" in choice else [])]
    return {text: {"label": worded(text).label, "fields": _fields(text), "bounds": _bounded(text)} for text in texts}


def _bounded(text: str) -> str | None:
    """The name of the value, if the condition is an upper or a lower bound."""
    name, sign, _ = written_parts(text)
    return name if sign.startswith(("<", ">")) else None


def _fields(text: str) -> Json:
    """What the form has no fields for, such as several values, stays as it is written."""
    written_name, sign, written = written_parts(text)
    name, is_quoted = unquoted(written_name)
    is_attribute, activities = is_quoted or not name.startswith("@"), []
    kind, _, argument = name.partition("(")
    if not is_attribute and kind in FORMS:
        ends = [values_of(end)[0] for end in parts_of(argument[:-1], "->")]
        if all(len(end) == 1 and end[0] for end in ends):
            name, activities = kind, [end[0] for end in ends]
    values, exact = values_of(written)
    is_one = len(values) == 1 and (is_attribute or name != "@step")
    return {
        "name": name,
        "is_attribute": is_attribute,
        "activities": activities,
        "sign": "=" if sign == "==" else sign,
        "value": values[0] if is_one else written,
        "is_exact": is_one and bool(exact),
        "is_written": not is_one,
    }
