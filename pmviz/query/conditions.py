"""Conditions on cases, as `--where` and `--follows` give them. They are data, and never code."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy

from pmviz.errors import OptionError, quoted, unknown_name
from pmviz.formats.syntax.numbers import DecimalMark, has_two_meanings
from pmviz.log import Trace
from pmviz.log.chunks import all_cases
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog
from pmviz.query.attribute_tests import COMPARISONS, AttributeTest, Period, period_of
from pmviz.query.case_values import ACTIVITIES, Quantity, attribute_texts
from pmviz.query.lengths import length_in
from pmviz.query.spelling import QUOTED, parts_of, unquoted, values_of
from pmviz.query.step_values import FORMS, quantity_named, quantity_names
from pmviz.query.working_time import WorkingCalendar

_CONDITION = re.compile(rf"(?s)\s*({QUOTED}|.+?)\s*(!=|<=|>=|==|=|<|>|~)\s*(.*?)\s*")
# The arrow in `@time(A->B)` is no sign, so a name with brackets is read up to the bracket that a sign follows.
_WITH_BRACKETS = re.compile(
    rf"(?s)\s*(@[a-z]+\s*\((?:{QUOTED}|[^\"]|(?!{QUOTED})\")*?\))\s*(!=|<=|>=|==|=|<|>|~)\s*(.*?)\s*"
)


class Condition(NamedTuple):
    """`amount!=5|6` has the name `amount`, the sign `=` and the values 5 and 6, and is negated."""

    text: str
    name: str
    sign: str
    values: list[str]
    is_negated: bool
    holds: Callable[[EventLog], Mask] = all_cases
    """Which cases meet the condition, before any negation."""
    test: AttributeTest | None = None
    """For a condition on an attribute or on the id, what each of its texts is tested by."""
    quantity: Quantity | None = None

    @property
    def attribute(self) -> str | None:
        """The attribute that the condition is about, if it is about one."""
        return self.name if self.test and not self.test.is_id else None

    @property
    def is_follows(self) -> bool:
        return self.test is None and self.name == "@follows"

    def activities(self) -> list[str]:
        """The activities that the condition names in full."""
        return self.values if self.test is None and self.quantity is None and self.sign == "=" else []

    def opposite(self) -> "Condition":
        return self._replace(is_negated=not self.is_negated, text=f"not {self.text}")


def meeting(conditions: Iterable[Condition], log: EventLog) -> Mask:
    """Which cases meet all of the conditions."""
    chosen = all_cases(log)
    for condition in conditions:
        chosen &= condition.holds(log) != condition.is_negated
    return chosen


def written_parts(text: str) -> tuple[str, str, str]:
    """A condition's name, its sign and all that follows the sign, as they are written."""
    has_brackets = text.partition("(")[0].strip() in FORMS
    found = (_WITH_BRACKETS if has_brackets else _CONDITION).fullmatch(text)
    if has_brackets and not found:
        hint = "For example: '@time(Check->Approve)>2d' or '@count(Check)>=2'."
        raise _refusal(text, "needs a closing bracket, then a sign and a value", hint)
    if not found or found[1].startswith(("=", "<", ">", "~", "!=")):
        hint = "Write NAME, then one of = != < <= > >= ~, and a value. Put it in quotes, as in 'amount>200'."
        raise OptionError(f"{quoted(text)} is not a condition", hint=hint)
    return found[1], found[2], found[3]


def where_condition(
    text: str, zone: str | None = None, *, calendar: WorkingCalendar | None = None, decimal: DecimalMark | None = None
) -> Condition:
    written_name, written_sign, written = written_parts(text)
    sign = "=" if written_sign in ("!=", "==") else written_sign
    name, is_quoted = unquoted(written_name)
    is_built_in = name.startswith("@") and not is_quoted
    if is_built_in and name == "@step":
        return _step_condition(text, written_sign, written)
    values, exact = values_of(written)
    if "" in values and (values != [""] or sign != "=" or is_built_in):
        raise _refusal(text, "lacks a value", "`NAME=` alone keeps the cases that do not have an attribute.")
    if written[:1] in ("<", ">") and written_sign == "=":
        raise _refusal(text, "has its signs the wrong way round", "Write >= or <=.")
    # `NAME=` asks for no value at all, which is the opposite of having any.
    condition = Condition(text.strip(), name, sign, values, (written_sign == "!=") != (values == [""]))
    if not is_built_in or name == "@id":
        test = AttributeTest(sign, values, zone, is_id=is_built_in, exact=exact, decimal=decimal)
        for value in values if decimal == "," and test.has_numbers() else ():
            if "." in value and has_two_meanings(value) and value not in exact:
                hint = f"Write {value.replace('.', '')} or {value.replace('.', ',')}."
                raise _refusal(text, "has a point that may separate thousands", hint)
        if sign not in ("=", "~") and not test.can_order():
            raise _refusal(text, f"needs a number or a date after {sign}", "Write them as 1200.5 and 2024-01-31.")
        return condition._replace(test=test, holds=partial(_has_text, condition, test))
    quantity = quantity_named(name)
    if not quantity and name not in ACTIVITIES:
        names = ["@id", *quantity_names(), "@step", *ACTIVITIES]
        raise OptionError(f"there is no name {quoted(name)}", hint=unknown_name("name", name, names).hint)
    if (name in ACTIVITIES) != (sign == "~") and sign != "=":
        raise _refusal(text, f"cannot use {sign} with {name}", "Activities take = != ~, and the others = != < <= > >=.")
    if not quantity:
        return condition._replace(holds=partial(_has_activity, condition))
    condition = condition._replace(quantity=quantity)
    limits = [_limit(condition, value, zone, calendar, decimal) for value in values]
    return condition._replace(holds=partial(_has_quantity, quantity, sign, limits))


def follows_condition(first: str, then: str) -> Condition:
    holds = partial(_has_trace, lambda trace: then in activities_after(first, trace))
    return Condition(f"{first} is followed by {then}", "@follows", "=", [first, then], False, holds)


def activities_after(first: str, trace: Trace) -> Trace:
    """What comes at any time after the first occurrence of an activity."""
    return trace[trace.index(first) + 1 :] if first in trace else ()


def step_parts(condition: Condition) -> list[list[str]]:
    """For a condition on @step: the activities before the step, those that may lie within it, and those after it."""
    step = written_parts(condition.text)[2]
    first, *between, last = ([*filter(None, values_of(part)[0])] for part in parts_of(step, "->"))
    return [first, between[0] if between else [], last]


def _step_condition(text: str, sign: str, step: str) -> Condition:
    if sign not in ("=", "==", "!=") or len(parts_of(step, "->")) not in (2, 3):
        raise _refusal(text, "needs = or != and two activities", "For example: '@step=Check->Approve'.")
    condition = Condition(text.strip(), "@step", "=", [], sign == "!=")
    first, between, last = step_parts(condition)
    holds = partial(_has_trace, partial(_has_step, set(first), set(between), set(last)))
    return condition._replace(values=first + between + last, holds=holds)


def _limit(
    condition: Condition, value: str, zone: str | None, calendar: WorkingCalendar | None, decimal: DecimalMark | None
) -> float | Period:
    """What a value means for the quantity that the condition is about."""
    assert condition.quantity
    refusal = partial(_refusal, condition.text)
    match condition.quantity.unit:
        case "count":
            if not re.fullmatch(r"[0-9]+|[0-9]{1,3}(,[0-9]{3})+", value):
                raise refusal("needs a whole number", f"For example: '{condition.name}>=5'.")
            return float(value.replace(",", ""))
        case "instant":
            if not (period := period_of(value, zone, may_be_year=True)):
                hint = "Write it as 2024, 2024-Q1, 2024-01, 2024-W05, 2024-01-31 or '2024-01-31 14:30'."
                raise refusal("needs a date", hint)
            return period
        case "duration":
            return length_in(value, refusal, calendar, decimal)


def _has_quantity(quantity: Quantity, sign: str, limits: Sequence[float | Period], log: EventLog) -> Mask:
    """A case that does not have the quantity meets no comparison."""
    numbers, holds = quantity.of(log), numpy.zeros(len(log), bool)
    for limit in limits:
        holds |= (
            limit.compares(sign, 1000 * numbers) if isinstance(limit, Period) else COMPARISONS[sign](numbers, limit)
        )
    return holds & quantity.is_known(log)


def _has_text(condition: Condition, test: AttributeTest, log: EventLog) -> Mask:
    if condition.text in log.verdicts:
        return log.verdicts[condition.text]
    if test.is_id:
        return numpy.fromiter(map(test, log.ids), bool, len(log))
    return attribute_texts(condition.name, log).passing(log, test)


def _has_activity(condition: Condition, log: EventLog) -> Mask:
    def is_meant(activity: str) -> bool:
        return any(value in activity if condition.sign == "~" else value == activity for value in condition.values)

    if condition.name == "@activity":  # There are far fewer variants to go through than cases.
        meant = set(filter(is_meant, log.steps.names.values))
        return _has_trace(lambda trace: not meant.isdisjoint(trace), log)
    return ACTIVITIES[condition.name](log).passing(log, is_meant)


def _has_trace(test: Callable[[Trace], bool], log: EventLog) -> Mask:
    verdicts: Mask = numpy.fromiter(map(test, log.steps.traces), bool)
    return verdicts[log.steps.variant_of]


def _has_step(first: set[str], between: set[str], last: set[str], trace: Trace) -> bool:
    """A step with no activity before it leaves the start, and one with none after it leads to the end."""
    is_under_way = not first
    for activity in trace:
        if is_under_way and activity in last:
            return True
        is_under_way = activity in first or (is_under_way and activity in between)
    return is_under_way and not last


def _refusal(text: str, fault: str, hint: str) -> OptionError:
    return OptionError(f"the condition {quoted(text)} {fault}", hint=hint)
