"""The explorer's list of cases, sorted and searched, and one case with its steps."""

from functools import cached_property
from typing import Literal, SupportsInt

import msgspec
import numpy

from pmviz.cases.case_rows import case_attributes, case_listing, case_orders, ranks_of_cases, rows_of, variant_ranks
from pmviz.cases.listing import Listing
from pmviz.errors import PmvizError, quoted
from pmviz.log.columns import Mask, Numbers, Texts
from pmviz.log.event_log import EventLog
from pmviz.log.times import moment_of
from pmviz.query.case_values import QUANTITIES, single_texts
from pmviz.query.open_log import OpenLog
from pmviz.render.output.scene import Json
from pmviz.text.figures import duration_text
from pmviz.text.names import id_order

_ROWS_AT_A_TIME = 100  # The page asks for more as it is scrolled.
_MOST_FOUND = 5  # cases that the search box suggests


class ListOrder(msgspec.Struct):
    """Which of the chosen cases are listed, and how."""

    by: Literal["id", "start", "end", "duration", "events", "variant"] = "start"
    descending: bool = False
    search: str = ""


class CaseList:
    """The cases of a log that is held in memory. What does not depend on the chosen cases is worked out once."""

    def __init__(self, opened: OpenLog) -> None:
        self._opened, self._log = opened, opened.held

    def page(self, chosen: Mask, order: ListOrder, offset: int) -> Json:
        ranks = ranks_of_cases(self._log, variant_ranks(self._log.steps.trace_counts(chosen)))
        listed = self._listed(chosen, order, ranks)
        shown = listed[offset:][:_ROWS_AT_A_TIME].tolist()
        rows = [_described(self._log, case) | {"variant": int(ranks[case])} for case in shown]
        return {"rows": rows, "count": len(listed)}

    def listing(self, chosen: Mask, order: ListOrder) -> Listing:
        """The table of `pmviz cases`, with its rows as the page lists them."""
        ranks, attributes = variant_ranks(self._log.steps.trace_counts(chosen)), list(self._case_attributes)
        listed = self._listed(chosen, order, ranks_of_cases(self._log, ranks))
        return case_listing(rows_of(self._log, listed, ranks, attributes), attributes, self._opened)

    def found(self, chosen: Mask, text: str) -> list[Json]:
        """Searches the whole log. "case 940" finds 940, and the shortest id that holds the text comes first."""
        text = text.strip().casefold()
        having = self._having(text)
        if not having.any() and (id := text.removeprefix("case").lstrip(" #:")) not in ("", text):
            having = self._having(id)
        found = numpy.flatnonzero(having)
        best = found[numpy.argsort(self._id_ranks[found])[:_MOST_FOUND]].tolist()
        return [_described(self._log, case) | {"is_chosen": bool(chosen[case])} for case in best]

    def one_case(self, chosen: Mask, id: str, case: int | None, map_by: str | None) -> Json:
        log = self._log
        if case is None or log.ids[case : case + 1] != [id]:
            if id not in log.ids:
                raise PmvizError(f"there is no case {quoted(id)}")
            case = log.ids.index(id)
        steps, drawn = log.steps, log.steps_by(map_by)
        columns = {name: log.attribute(name).of_events for name in self._opened.attribute_names}
        own = {name: texts.text(case) for name, texts in self._case_attributes.items()}
        described = []
        for step in range(steps.offsets[case], steps.offsets[case + 1]):
            values = ((name, column.text(steps.events[step])) for name, column in columns.items())
            entry: Json = {
                "activity": steps.names.text(step),
                "node": drawn.names.text(step),
                "attributes": [(name, value) for name, value in values if value and value != own.get(name)],
            }
            if log.is_timed[case]:
                entry["time"] = _clock(log, log.starts[steps.begin_events[step]], "seconds")
                if step > steps.offsets[case]:
                    entry["wait"] = _length(log, steps.waits(step - 1, step))
                if steps.has_service[step]:
                    entry["service"] = _length(log, steps.services(step))
            described.append(entry)
        attributes = [(name, value) for name, value in own.items() if value]
        return _described(log, case) | {"is_chosen": bool(chosen[case]), "attributes": attributes, "steps": described}

    @cached_property
    def _case_attributes(self) -> dict[str, Texts]:
        return {name: single_texts(name, self._log) for name in case_attributes(self._opened)}

    @cached_property
    def _id_ranks(self) -> Numbers:
        """Each case's place among the ids, where 9 comes before 10."""
        ids = self._log.ids
        return numpy.argsort(sorted(range(len(ids)), key=lambda case: id_order(ids[case])))

    @cached_property
    def _by_start(self) -> Numbers:
        """The cases in the order of `pmviz cases`."""
        orders = case_orders(self._log, numpy.arange(len(self._log)))
        return numpy.array(sorted(range(len(orders)), key=orders.__getitem__))

    def _listed(self, chosen: Mask, order: ListOrder, ranks: Numbers) -> Numbers:
        if order.search.strip():
            chosen = chosen & self._having(order.search.strip().casefold())
        cases = self._by_start[chosen[self._by_start]]
        if quantity := QUANTITIES.get(f"@{order.by}"):
            keys, is_known = quantity.of(self._log), quantity.is_known(self._log)
        else:
            keys, is_known = self._id_ranks if order.by == "id" else ranks, chosen
        return cases[numpy.lexsort((-keys[cases] if order.descending else keys[cases], ~is_known[cases]))]

    def _having(self, text: str) -> Mask:
        return numpy.array([text in id.casefold() for id in self._log.ids], bool)


def _described(log: EventLog, case: int) -> Json:
    described = {"case": case, "id": log.ids[case], "events": int(log.steps.lengths[case])}
    if not log.is_timed[case]:
        return described
    start, end = (_clock(log, times[case], "minutes") for times in (log.case_starts, log.case_ends))
    return described | {"start": start, "end": end, "duration": _length(log, log.durations[case])}


def _clock(log: EventLog, time: int, timespec: str) -> str:
    return moment_of(int(time), log.rules.zone).replace(tzinfo=None).isoformat(" ", timespec)


def _length(log: EventLog, milliseconds: SupportsInt) -> str:
    return duration_text(int(milliseconds) / 1000, log.in_working_time)
