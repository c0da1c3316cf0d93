"""Any value of a case by its name, as `--column` and `--figure` take it: a quantity, activities, or an attribute."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy
from numpy.typing import NDArray

from pmviz.errors import OptionError, PmvizError, quoted, unknown_name
from pmviz.formats.syntax.numbers import PLAIN_NUMBER, is_number
from pmviz.formats.times.reader import is_blank
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog
from pmviz.log.histories import changed_values
from pmviz.messages import warn
from pmviz.query.attribute_tests import Marks, number_by
from pmviz.query.case_values import ACTIVITIES, Quantity, attribute_texts, different_values
from pmviz.query.decimal_marks import mark_of
from pmviz.query.open_log import OpenLog
from pmviz.query.request import LogRequest
from pmviz.query.spelling import unquoted
from pmviz.query.step_values import quantity_named, quantity_names

Unit = Literal["count", "duration", "instant", "number", "share", "text"]
_CODE = re.compile(r"0[0-9]+|[0-9]{16,}")  # As a number, such a text would lose digits.


class ValueName(NamedTuple):
    """A value as it was asked for. It is one of the `ACTIVITIES` if it is neither a quantity nor an attribute."""

    text: str
    quantity: Quantity | None = None
    attribute: str | None = None

    @property
    def unit(self) -> Unit:
        """Only the log can tell whether an attribute really holds numbers."""
        return self.quantity.unit if self.quantity else "text" if self.attribute is None else "number"

    @property
    def title(self) -> str:
        return self.quantity.title if self.quantity else self.attribute or self.text


class NumericValue(NamedTuple):
    """A value that is ready to be asked of one log's chunks."""

    title: str
    unit: Unit
    of: Callable[[EventLog], tuple[NDArray[Any], Mask]]
    """A number for each case, and which cases have the value. Durations and instants are in milliseconds."""


def value_name(text: str, request: LogRequest) -> ValueName:
    """Checks all that can be known before the log is read."""
    name, is_quoted = unquoted(text.strip())
    if not name:
        raise OptionError("the name of a value is empty", hint="For example: @duration")
    if is_quoted or not name.startswith("@"):
        return ValueName(text.strip(), attribute=name)
    request.check_has_model(name)
    quantity = quantity_named(name)
    if not quantity and name not in ACTIVITIES:
        hint = unknown_name("value", name, [*quantity_names(), *ACTIVITIES]).hint
        raise OptionError(f"there is no value {quoted(name)}", hint=hint)
    return ValueName(name, quantity)


def numeric_value(log: OpenLog, value: ValueName | str) -> NumericValue:
    """The log must have kept the attribute, if the value is one."""
    value = value_name(value, log.request) if isinstance(value, str) else value
    if quantity := value.quantity:
        log.prepare(quantity)
        return NumericValue(value.title, value.unit, lambda chunk: (quantity.of(chunk), quantity.is_known(chunk)))
    if (name := value.attribute) is None:
        raise OptionError(f"{value.text} is an activity, and no number", hint=f"Try --by {value.text}.")
    log.check_attribute(name, quantity_names())
    numbers, others, _ = _kinds_of_text(log, name)
    if others and not numbers:
        cause = f"{quoted(name)} holds no numbers, but text such as {quoted(min(others))}"
        raise PmvizError(cause, hint="--by groups the cases by its values, and count(NAME=VALUE) counts them.")
    if others:
        warn(f"values of {quoted(name)} that are no numbers, such as {quoted(min(others))}, are left out")
    if several := log.cases.fold(partial(_cases_with_several, name)):
        warn(f"{quoted(name)} changes within {several:,} cases, and the last value of each is taken")
    mark = mark_of(name, log.chunks, log.stream, log.request, partial(different_values, name))
    return NumericValue(name, "number", partial(_attribute_numbers, name, mark))


def case_numbers(log: OpenLog, value: NumericValue) -> NDArray[Any]:
    """The numbers of the chosen cases that have the value, from the least to the greatest."""

    def known(chunk: EventLog, chosen: Mask) -> list[NDArray[Any]]:
        numbers, is_known = value.of(chunk)
        return [numbers[chosen & is_known]]

    return numpy.sort(numpy.concatenate(log.cases.fold(known)))


def holds_numbers(log: OpenLog, value: ValueName) -> bool:
    """Whether a column of this value is one of numbers, and loses nothing by that."""
    if value.attribute is None:
        return value.quantity is not None
    log.check_attribute(value.attribute, quantity_names())
    numbers, others, codes = _kinds_of_text(log, value.attribute)
    return bool(numbers) and not others and not codes


def _kinds_of_text(log: OpenLog, name: str) -> tuple[int, set[str], int]:
    """Counts an attribute's numbers, gives some of its other texts, and counts the numbers that look like codes."""

    def kinds(chunk: EventLog) -> tuple[int, set[str], int]:
        texts = [text for text in different_values(name, chunk) if not is_blank(text)]
        others = sorted(text for text in texts if not is_number(text))
        return len(texts) - len(others), set(others[:1]), sum(1 for text in texts if _CODE.fullmatch(text))

    return log.chunks.fold(kinds)


def _has_lasting_value(name: str, log: EventLog) -> Mask:
    """Which cases have a value of their own that never changes."""
    lasts: Mask = log.attribute(name).of_cases.codes > 0
    lasts[list(changed_values(log, name))] = False
    return lasts


def _cases_with_several(name: str, log: EventLog, chosen: Mask) -> int:
    found = attribute_texts(name, log)
    is_a_number = numpy.fromiter(map(is_number, found.texts.values), bool)[found.texts.codes]
    has_several = numpy.bincount(found.cases[is_a_number], minlength=len(log)) > 1
    return int((has_several & chosen & ~_has_lasting_value(name, log)).sum())


def _attribute_numbers(name: str, mark: Marks, log: EventLog) -> tuple[NDArray[Any], Mask]:
    """A case's own number, or else that of its last event that has one."""
    (values, of_cases), of_events = log.attribute(name)
    numbers = numpy.array([_float_in(text, mark) for text in values])
    is_a_number = numpy.isfinite(numbers)
    events = numpy.flatnonzero(is_a_number[of_events.codes])
    last = events[numpy.diff(log.case_of[events], append=len(log)) > 0]
    last = last[~(_has_lasting_value(name, log) & is_a_number[of_cases])[log.case_of[last]]]
    codes = of_cases.astype(numpy.int64)
    codes[log.case_of[last]] = of_events.codes[last]
    return numbers[codes], is_a_number[codes]


def _float_in(text: str, mark: Marks) -> float:
    if mark == "." and PLAIN_NUMBER.fullmatch(text):
        return float(text)
    number = number_by(text, mark)
    return math.nan if number is None else float(number)
