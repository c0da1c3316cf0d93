"""Says what is wrong with a condition that keeps every case, or none."""

from collections import Counter

from pmviz.errors import PmvizError, listed, quoted
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog
from pmviz.log.times import time_text
from pmviz.messages import warn
from pmviz.query.attribute_tests import number_by
from pmviz.query.case_values import ACTIVITIES, Quantity, different_values
from pmviz.query.conditions import Condition, activities_after
from pmviz.query.open_log import OpenLog

_VALUES_SHOWN = 8
_HOUR, _DAY = 3_600_000, 86_400_000  # milliseconds


def warn_of_idle_condition(log: OpenLog, condition: Condition) -> None:
    """Warns if an attribute has values that cannot be compared, or if `!=` names a value that no case has."""
    if not (test := condition.test):
        return
    # Counting tests the values, if that was not done while they were read.
    count = log.where([condition]).count() if condition.is_negated or log.request.options["decimal"] == "," else None
    # Of a table, only the sample counts, since it is the same in every engine. It was tested first.
    if test.unreadable and (not log.stream.samples or test.unreadable in _texts(log, condition)):
        kind, name = "dates" if test.periods else "numbers", quoted(condition.name)
        warn(f"values of {name} that are no {kind}, such as {quoted(test.unreadable)}, meet no comparison")
    if condition.is_negated and any(condition.values) and count == log.size:
        warn(f"{quoted(condition.text)} leaves out no case. {_existing_values(log, condition)}")


def nothing_kept(log: OpenLog) -> PmvizError:
    counts = [log.where([condition]).count() for condition in log.conditions]
    if 0 in counts:
        condition = log.conditions[counts.index(0)]
        cause = f"none of the {log.size:,} cases meets {quoted(condition.text)}"
        return PmvizError(cause, hint=_existing_values(log, condition))
    alone = ", ".join(f"{quoted(each.text)} {count:,}" for each, count in zip(log.conditions, counts, strict=True))
    return PmvizError(f"none of the {log.size:,} cases meets all the conditions", hint=f"Each alone keeps: {alone}.")


def _existing_values(log: OpenLog, condition: Condition) -> str:
    """A sentence about the values that the log has for what the condition tests."""
    name = condition.name
    if condition.test:
        values = _texts(log, condition)
        numbers = [number for value in values if (number := number_by(value, condition.test.mark)) is not None]
        if condition.sign not in ("=", "~") and numbers:
            return f"Values of {name} that were seen run from {min(numbers)} to {max(numbers)}."
        nearest = [value for value in values if value.casefold() in map(str.casefold, condition.values)]
        shown = list(dict.fromkeys([*nearest, *values]))[:_VALUES_SHOWN]
        return f"Values of {name} that exist include {listed(shown)}." if shown else f"No value of {name} was seen."
    if name == "@step":
        return "The map shows which steps there are. `--follows A B` allows any others in between."
    if condition.quantity:
        return _range_of(log, name, condition.quantity)
    if name in ACTIVITIES:
        subject = f"The values of {name}"
        found = log.chunks.fold(lambda chunk: set(ACTIVITIES[name](chunk).texts.compacted().values))
    else:
        first = condition.values[0]
        subject = f"What follows {quoted(first)}"
        found = log.chunks.fold(lambda chunk: {a for each in chunk.steps.traces for a in activities_after(first, each)})
        if not found:
            return f"Nothing follows {quoted(first)}."
    names = [
        activity for activity in dict.fromkeys([*log.activities, *sorted(found)]) if activity and activity in found
    ]
    return f"{subject}: {listed(names, _VALUES_SHOWN) or 'none'}."


def _texts(log: OpenLog, condition: Condition) -> list[str]:
    """The ids, or the values of an attribute. Those of a table come from its sample, the commonest first."""
    name = condition.attribute
    if name is not None and name in log.stream.samples:
        return [value for value, _ in Counter(log.stream.samples[name].sample).most_common() if value]
    found = log.chunks.fold(lambda chunk: set(chunk.ids if name is None else different_values(name, chunk)))
    return sorted(filter(None, found), key=lambda text: (len(text), text))


def _range_of(log: OpenLog, name: str, quantity: Quantity) -> str:
    def extremes(chunk: EventLog, chosen: Mask) -> list[int]:
        numbers = quantity.of(chunk)[chosen & quantity.is_known(chunk)]
        return [int(numbers.min()), int(numbers.max())] if len(numbers) else []

    if not (found := log.whole.fold(extremes)):
        return (
            "The cases have no times." if name in ("@start", "@end", "@duration") else f"No case has a value of {name}."
        )
    return f"{name} runs from {_spelled(quantity, min(found), log)} to {_spelled(quantity, max(found), log)}."


def _spelled(quantity: Quantity, number: int, log: OpenLog) -> str:
    if quantity.unit == "duration":
        day = log.request.calendar.length_of("d") if log.request.calendar else _DAY
        return f"{number / _HOUR:,.4g}h" if number < 40 * _DAY else f"{number / _HOUR:,.0f}h ({number / day:,.0f}d)"
    return str(number) if quantity.unit == "count" else time_text(number, log.zone)
