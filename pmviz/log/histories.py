"""Attributes of objects that change over time.

Such an attribute has each object's first value, as any other would. Beside it the log has a second attribute, its
history, which gives an object all of its values, and each of its events the one in force at that time.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import TypeVar

import numpy

from pmviz.log.columns import Numbers, Texts
from pmviz.log.event_log import Attribute, EventLog

_JOINT = "\0"  # No name can hold this character, and it is taken out of values.
_Log = TypeVar("_Log", bound=EventLog)


def history_of(name: str) -> str:
    """The name under which a log keeps an attribute's history."""
    return name + _JOINT


def history_column(log: EventLog, changes: Mapping[int, Sequence[tuple[int, str]]]) -> Attribute:
    """`changes` has, for each object whose value changes, the times and the values in the order of time."""
    of_cases, of_events = [""] * len(log), [""] * len(log.starts)
    for case, history in changes.items():
        of_cases[case] = _JOINT.join(dict.fromkeys(value.replace(_JOINT, "") for _, value in history))
        for event in range(log.offsets[case], log.offsets[case + 1]):
            passed = bisect_right(history, int(log.starts[event]), key=itemgetter(0))
            of_events[event] = history[max(passed - 1, 0)][1]
    return Attribute.split(Texts.of([*of_cases, *of_events]), len(log))


def changed_values(log: EventLog, name: str) -> dict[int, list[str]]:
    """For each case whose value of an attribute changes, its different values in the order of time."""
    if history_of(name) not in log.attributes:
        return {}
    histories = log.attributes[history_of(name)].of_cases
    return {case: histories.text(case).split(_JOINT) for case in numpy.flatnonzero(histories.codes).tolist()}


def own_values(log: EventLog, name: str) -> tuple[Numbers, Texts]:
    """The values that the cases themselves ever have, as a column of cases and one of texts. Rows may repeat."""
    first, changed = log.attribute(name).of_cases, changed_values(log, name)
    cases = numpy.flatnonzero(first.codes)
    if not changed:
        return cases, first.at(cases)
    later = numpy.repeat(list(changed), list(map(len, changed.values())))
    texts = Texts.of(value for values in changed.values() for value in values)
    return numpy.concatenate([cases, later]), Texts.joined([first.at(cases), texts])


def with_values_in_force(log: _Log) -> _Log:
    """Gives each event that has no value of its own the one that its object has at the time."""
    attributes = dict(log.attributes)
    for name, (of_cases, of_events) in log.attributes.items():
        if history := log.attributes.get(history_of(name)):
            values, codes = Texts.joined([of_cases, of_events, history.of_events.compacted()])
            first, own, in_force = numpy.split(codes, [len(log), len(log) + len(log.starts)])
            attributes[name] = Attribute(Texts(values, first), Texts(values, numpy.where(own > 0, own, in_force)))
    return replace(log, attributes=attributes)
