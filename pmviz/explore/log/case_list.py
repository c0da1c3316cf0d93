"""The list of cases, sorted and searched, and one case with its events."""

from typing import Literal

import msgspec
import numpy

from pmviz.cases.case_rows import HEADER
from pmviz.cases.listing import Listing, free_name
from pmviz.discovery.case_times import moment_of, time_text
from pmviz.discovery.timing import seconds
from pmviz.errors import PmvizError, quoted
from pmviz.explore.log.columns import Attribute, Codes, HeldLog, Mask, Numbers
from pmviz.render.output.scene import Json
from pmviz.tabular import Cell
from pmviz.text.figures import duration_text

_ROWS_AT_A_TIME, _MOST_FOUND = 100, 5


class CaseOrder(msgspec.Struct):
    """Which of the chosen cases are listed, and how."""

    by: Literal["id", "start", "end", "duration", "events", "variant"] = "start"
    descending: bool = False
    search: str = ""


def case_page(log: HeldLog, chosen: Mask, order: CaseOrder, offset: int) -> Json:
    ranks = _variant_ranks(log, chosen)
    listed = _listed(log, chosen, order, ranks)
    rows = [
        _described(log, case) | {"variant": int(ranks[case])} for case in listed[offset:][:_ROWS_AT_A_TIME].tolist()
    ]
    return {"rows": rows, "count": len(listed)}


def case_listing(log: HeldLog, chosen: Mask, order: CaseOrder) -> Listing:
    """The table of `pmviz cases`, with its rows as the page lists them."""
    ranks = _variant_ranks(log, chosen)
    listed = _listed(log, chosen, order, ranks)
    header, timed = list(HEADER), log.is_timed[listed].tolist()
    columns: list[list[Cell]] = [[log.ids[case] for case in listed.tolist()]]
    for times in (log.starts, log.ends):
        columns.append(
            [time_text(t, log.zone) if ok else None for t, ok in zip(times[listed].tolist(), timed, strict=True)]
        )
    columns.append([seconds(t) if ok else None for t, ok in zip(log.durations[listed].tolist(), timed, strict=True)])
    columns += [log.lengths[listed].tolist(), ranks[listed].tolist()]
    for name, attribute in _case_attributes(log).items():
        header.append(free_name(name, header))
        columns.append([attribute.values[code] or None for code in _one_value_each(attribute)[listed].tolist()])
    return Listing(header, list(map(list, zip(*columns, strict=True))), range(3, 4), log.in_working_time)


def found_cases(log: HeldLog, chosen: Mask, text: str) -> list[Json]:
    """Of the whole log. "case 940" finds 940, and the shortest id that holds the text comes first."""
    text = text.strip().casefold()
    having = _having(log, text)
    if not having.any() and (id := text.removeprefix("case").lstrip(" #:")) not in ("", text):
        having = _having(log, id)
    found = numpy.flatnonzero(having)
    best = found[numpy.argsort(log.id_ranks[found])[:_MOST_FOUND]].tolist()
    return [_described(log, case) | {"is_chosen": bool(chosen[case])} for case in best]


def one_case(log: HeldLog, chosen: Mask, id: str, case: int | None, map_by: str | None) -> Json:
    if case is None or log.ids[case : case + 1] != [id]:
        if id not in log.ids:
            raise PmvizError(f"there is no case {quoted(id)}")
        case = log.ids.index(id)
    steps, drawn = range(log.first_steps[case], log.first_steps[case + 1]), log.labelling(map_by)
    own = {name: each.values[_one_value_each(each)[case]] for name, each in _case_attributes(log).items()}
    (began, ended), events = log.worked, []
    for step in steps:
        values = ((name, each.values[each.of_steps[step]]) for name, each in log.attributes.items())
        event: Json = {
            "activity": log.activities.names[log.activities.of_steps[step]],
            "node": drawn.names[drawn.of_steps[step]],
            "attributes": [(name, value) for name, value in values if value and value != own.get(name)],
        }
        if log.is_timed[case]:
            event["time"] = _clock(log, log.began[step], "seconds")
            if step > steps.start:
                event["wait"] = _length(log, began[step] - ended[step - 1])
            if log.has_service[step]:
                event["service"] = _length(log, ended[step] - began[step])
        events.append(event)
    attributes = [(name, value) for name, value in own.items() if value]
    return _described(log, case) | {"is_chosen": bool(chosen[case]), "attributes": attributes, "steps": events}


def _listed(log: HeldLog, chosen: Mask, order: CaseOrder, ranks: Numbers) -> Numbers:
    if order.search.strip():
        chosen = chosen & _having(log, order.search.strip().casefold())
    cases = log.by_start[chosen[log.by_start]]
    times = {"start": log.starts, "end": log.ends, "duration": log.durations}
    keys = (times | {"id": log.id_ranks, "events": log.lengths, "variant": ranks})[order.by][cases]
    lacks_key = ~log.is_timed[cases] & (order.by in times)
    return cases[numpy.lexsort((-keys if order.descending else keys, lacks_key))]


def _having(log: HeldLog, text: str) -> Mask:
    return numpy.array([text in id.casefold() for id in log.ids], bool)


def _variant_ranks(log: HeldLog, chosen: Mask) -> Numbers:
    """For each case, the rank that `discover` gives its variant among the chosen ones."""
    counts, traces = log.activities.counts(chosen), log.activities.traces
    order = sorted(range(len(traces)), key=lambda variant: (-counts[variant], traces[variant]))
    return (numpy.argsort(order) + 1)[log.activities.variant_of]


def _case_attributes(log: HeldLog) -> dict[str, Attribute]:
    return {name: each for name, each in log.attributes.items() if each.of_cases.any() or not each.varies}


def _one_value_each(attribute: Attribute) -> Codes:
    """A case's own value, or else the one that its events agree on."""
    codes = numpy.zeros_like(attribute.of_cases)
    codes[attribute.holders] = attribute.held
    codes[numpy.bincount(attribute.holders, minlength=len(codes)) > 1] = 0
    return numpy.where(attribute.of_cases > 0, attribute.of_cases, codes)


def _described(log: HeldLog, case: int) -> Json:
    described = {"case": case, "id": log.ids[case], "events": int(log.lengths[case])}
    if not log.is_timed[case]:
        return described
    times = {"start": _clock(log, log.starts[case], "minutes"), "end": _clock(log, log.ends[case], "minutes")}
    return described | times | {"duration": _length(log, log.durations[case])}


def _clock(log: HeldLog, time: int, timespec: str) -> str:
    return moment_of(int(time), log.zone).replace(tzinfo=None).isoformat(" ", timespec)


def _length(log: HeldLog, milliseconds: int) -> str:
    return duration_text(int(milliseconds) / 1000, log.in_working_time)
