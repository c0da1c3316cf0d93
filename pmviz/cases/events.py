"""The events of the chosen cases, as a table that `discover` reads back to the same map."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from operator import itemgetter
from typing import Any

import numpy

from pmviz.cases.case_rows import CaseOrder, case_orders
from pmviz.cases.listing import Listing, free_name
from pmviz.errors import quoted
from pmviz.formats.tables.headings import Heading
from pmviz.log.columns import Mask, Numbers, Texts, offsets_of
from pmviz.log.event_log import EventLog, Transition
from pmviz.log.times import time_text
from pmviz.messages import warn
from pmviz.query.open_log import OpenLog
from pmviz.tabular import Cell

# The names of XES, as pm4py writes them in a table.
_CASE, _ACTIVITY, _START, _TIME = "case:concept:name", "concept:name", "start_timestamp", "time:timestamp"
_LIFECYCLE, _INSTANCE = "lifecycle:transition", "concept:instance"
_ROLES = (_CASE, _ACTIVITY, _START, _TIME, _LIFECYCLE, _INSTANCE)

_CaseEvents = tuple[CaseOrder, list[list[Cell]]]
"""A case's place in the order, and its rows."""


def event_rows(log: OpenLog) -> Listing:
    attributes = log.attribute_names
    transitions = log.cases.fold(EventLog.transition_counts)
    completed = {activity for activity, transition in transitions if transition == "complete"}
    cases = sorted(log.cases.fold(partial(_cases, attributes, completed)), key=itemgetter(0))
    _keep_apart(cases)
    rows = [row for _, own in cases for row in own]
    header = list(_ROLES)
    for name in attributes:
        header.append(free_name(f"attribute:{name}" if Heading(name).may_take_a_role() else name, header))
    kept = [i for i in range(len(header)) if any(row[i] is not None for row in rows)]
    if header.index(_TIME) in kept and (untimed := sum(order[0] for order, own in cases if own)):
        warn(f"{untimed:,} cases have no times, so `discover` cannot read their rows back")
    return Listing([header[i] for i in kept], [[row[i] for i in kept] for row in rows], is_read_back=True)


def _cases(attributes: Sequence[str], completed: set[str], log: EventLog, chosen: Mask) -> list[_CaseEvents]:
    # An event that is no step would be read back as one, unless the table has a complete event of its activity.
    left_out = frozenset[Transition](each for each in log.rules.left_out if each[0] not in completed)
    is_listed = chosen[log.case_of] & ~log.has_transition(left_out)
    events, cases = numpy.flatnonzero(is_listed), log.case_of[is_listed]
    is_timed = log.is_timed[cases]
    columns = [
        [log.ids[case] for case in cases.tolist()],
        _cells(log.activities.at(events)),
        _times(log, log.starts[events], is_timed & log.has_end[events]),
        _times(log, log.ends[events], is_timed),
        _cells(log.lifecycles.at(events)),
        _instance_numbers(log)[events].tolist(),
    ]
    for (values, of_cases), (_, of_events) in map(log.attribute, attributes):
        columns.append(_cells(Texts(values, numpy.where(of_events[events], of_events[events], of_cases[cases]))))
    rows: list[list[Cell]] = list(map(list, zip(*columns, strict=True)))
    bounds = pairwise(offsets_of(numpy.bincount(cases, minlength=len(log))[chosen]).tolist())
    return list(zip(case_orders(log, numpy.flatnonzero(chosen)), (rows[a:b] for a, b in bounds), strict=True))


def _cells(texts: Texts) -> list[Cell]:
    return [text or None for text in texts.texts()]


def _times(log: EventLog, instants: Numbers, is_known: Mask) -> list[Cell]:
    known = zip(instants.tolist(), is_known.tolist(), strict=True)
    return [time_text(instant, log.rules.zone) if has_time else None for instant, has_time in known]


def _instance_numbers(log: EventLog) -> Any:
    """Each case's instances of activities are numbered from 1. An event that names none gets None."""
    numbers = numpy.full(len(log.instances), None)
    known: dict[int, dict[int, int]] = {}
    for event in numpy.flatnonzero(log.instances).tolist():
        own = known.setdefault(log.case_of[event], {})
        numbers[event] = own.setdefault(log.instances[event], len(own) + 1)
    return numbers


def _keep_apart(cases: Sequence[_CaseEvents]) -> None:
    """XES allows what a table cannot hold: two cases with one id, a case with no id, and one with no events."""
    if empty := sum(not rows for _, rows in cases):
        warn(f"left out {empty:,} cases that have no events")
    taken = {order[-1] for order, _ in cases}
    seen: Counter[str] = Counter({"": 1})
    renamed = []
    for (*_, id), rows in cases:
        seen[id] += 1
        if seen[id] > 1:
            while (new := f"{id}#{seen[id]}") in taken:
                seen[id] += 1
            renamed.append(new)
            for row in rows:
                row[0] = new
    if renamed:
        warn(f"{len(renamed):,} cases have no id of their own, and got one such as {quoted(renamed[0])}")
