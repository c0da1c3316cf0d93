"""A row for each case."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

import numpy
from numpy.typing import NDArray

from pmviz.cases.listing import Listing, cell_of, free_name
from pmviz.discovery.variants import Traces, ranked
from pmviz.log import Trace
from pmviz.log.columns import Mask, Numbers
from pmviz.log.event_log import EventLog
from pmviz.query.case_values import ACTIVITIES, QUANTITIES, attribute_texts, joined_texts, single_texts
from pmviz.query.open_log import OpenLog
from pmviz.query.request import LogRequest
from pmviz.query.values import Unit, ValueName, holds_numbers, numeric_value, value_name
from pmviz.tabular import Cell

_QUANTITIES = ("start", "end", "duration", "events")

CaseOrder = tuple[bool, int, int, str]


def case_rows(log: OpenLog, columns: Sequence[str] = ()) -> Listing:
    """In the order of their start. A variant's rank is the one that `discover` gives it for the same cases.

    `columns` are further values, which come last.
    """
    values = [value_name(text, log.request) for text in dict.fromkeys(columns)]
    attributes = [name for name in case_attributes(log) if name not in [value.attribute for value in values]]
    ranks = variant_ranks(log.cases.fold(lambda chunk, chosen: chunk.steps.trace_counts(chosen)))
    further = [_column(log, value) for value in values]

    def rows_with_order(chunk: EventLog, chosen: Mask) -> list[tuple[CaseOrder, list[Cell]]]:
        cases = numpy.flatnonzero(chosen)
        rows = rows_of(chunk, cases, ranks, attributes)
        for column in further:
            for row, cell in zip(rows, column(chunk, cases), strict=True):
                row.append(cell)
        return list(zip(case_orders(chunk, cases), rows, strict=True))

    rows = log.cases.fold(rows_with_order)
    return case_listing([row for _, row in sorted(rows, key=itemgetter(0))], attributes, log, values)


def case_units(request: LogRequest, values: Sequence[ValueName] = ()) -> dict[str, Unit]:
    """The columns of the table that hold figures."""
    units: dict[str, Unit] = {name: QUANTITIES[f"@{name}"].unit for name in _QUANTITIES}
    units["variant"] = "count"
    if request.model:
        units["deviations"] = "count"
    return units | {free_name(value.text, ["id", *units]): value.unit for value in values}


def case_listing(
    rows: list[list[Cell]], attributes: Sequence[str], log: OpenLog, values: Sequence[ValueName] = ()
) -> Listing:
    header, units = ["id", *case_units(log.request)], case_units(log.request, values)
    further = [name for name in units if name not in header]
    for name in attributes:
        header.append(free_name(name, header + further))
    return Listing(header + further, rows, units, log.request.calendar)


def rows_of(log: EventLog, cases: Numbers, ranks: Mapping[Trace, int], attributes: Sequence[str]) -> list[list[Cell]]:
    columns: list[Sequence[Cell]] = [[log.ids[case] for case in cases.tolist()]]
    columns += (_quantity_cells(name, log, cases) for name in _QUANTITIES)
    columns.append(ranks_of_cases(log, ranks)[cases].tolist())
    if log.rules.model:
        columns.append(_quantity_cells("deviations", log, cases))
    columns += ([text or None for text in single_texts(name, log).at(cases).texts()] for name in attributes)
    return list(map(list, zip(*columns, strict=True)))


def case_orders(log: EventLog, cases: Numbers) -> list[CaseOrder]:
    """Keys that sort cases by their start, with those that have none last. Of two ids, 9 comes before 10."""
    ids = [log.ids[case] for case in cases.tolist()]
    return list(zip((~log.is_timed[cases]).tolist(), log.case_starts[cases].tolist(), map(len, ids), ids, strict=True))


def variant_ranks(traces: Traces) -> dict[Trace, int]:
    return {tuple(variant["activities"]): rank for rank, variant in enumerate(ranked(traces), 1)}


def ranks_of_cases(log: EventLog, ranks: Mapping[Trace, int]) -> Numbers:
    """For each case, the rank of its variant, or 0 if that has none."""
    of_variants: Numbers = numpy.array([ranks.get(trace, 0) for trace in log.steps.traces], numpy.int64)
    return of_variants[log.steps.variant_of]


def case_attributes(log: OpenLog) -> list[str]:
    """The attributes of the cases themselves, and those of events of which no case has two values.

    That goes by the whole log, so the table's columns do not depend on the conditions.
    """
    own, filled, varying = log.chunks.fold(partial(_attributes_by_level, log.attribute_names))
    return [name for name in log.attribute_names if name in own | (filled - varying)]


def _attributes_by_level(names: Sequence[str], log: EventLog) -> tuple[set[str], set[str], set[str]]:
    """The attributes that some case has itself, those that have any value, and those that vary within some case."""
    own = {name for name in names if log.attribute(name).of_cases.codes.any()}
    filled = {name for name in names if log.attribute(name).of_events.codes.any()} - own
    return own, filled, {name for name in filled if attribute_texts(name, log).varies()}


def _column(log: OpenLog, value: ValueName) -> Callable[[EventLog, Numbers], list[Cell]]:
    """What gives the cells of some of a chunk's cases."""
    if holds_numbers(log, value):
        numeric = numeric_value(log, value)
        return lambda chunk, cases: _cells(*numeric.of(chunk), numeric.unit, chunk, cases)
    texts = ACTIVITIES[value.text] if value.attribute is None else partial(attribute_texts, value.attribute)

    def cells(chunk: EventLog, cases: Numbers) -> list[Cell]:
        joined = joined_texts(texts(chunk), chunk)
        return [joined[case] or None for case in cases.tolist()]

    return cells


def _quantity_cells(name: str, log: EventLog, cases: Numbers) -> list[Cell]:
    quantity = QUANTITIES[f"@{name}"]
    return _cells(quantity.of(log), quantity.is_known(log), quantity.unit, log, cases)


def _cells(numbers: NDArray[Any], is_known: Mask, unit: Unit, log: EventLog, cases: Numbers) -> list[Cell]:
    pairs = zip(numbers[cases].tolist(), is_known[cases].tolist(), strict=True)
    return [cell_of(number, unit, log.rules.zone) if known else None for number, known in pairs]
