"""A row for each case."""

from collections.abc import Mapping, Sequence
from functools import partial
from operator import itemgetter

import numpy

from pmviz.cases.listing import Listing, free_name
from pmviz.discovery.variants import Traces, ranked
from pmviz.log import Trace
from pmviz.log.columns import Mask, Numbers
from pmviz.log.event_log import EventLog
from pmviz.log.times import seconds, time_text
from pmviz.query.case_values import QUANTITIES, Quantity, attribute_texts, single_texts
from pmviz.query.open_log import OpenLog
from pmviz.tabular import Cell

_QUANTITIES = ("start", "end", "duration", "events")

CaseOrder = tuple[bool, int, int, str]


def case_rows(log: OpenLog) -> Listing:
    """In the order of their start. A variant's rank is the one that `discover` gives it for the same cases."""
    attributes = case_attributes(log)
    ranks = variant_ranks(log.cases.fold(lambda chunk, chosen: chunk.steps.trace_counts(chosen)))

    def rows_with_order(chunk: EventLog, chosen: Mask) -> list[tuple[CaseOrder, list[Cell]]]:
        cases = numpy.flatnonzero(chosen)
        return list(zip(case_orders(chunk, cases), rows_of(chunk, cases, ranks, attributes), strict=True))

    rows = log.cases.fold(rows_with_order)
    return case_listing([row for _, row in sorted(rows, key=itemgetter(0))], attributes, log)


def case_listing(rows: list[list[Cell]], attributes: Sequence[str], log: OpenLog) -> Listing:
    header = ["id", *_QUANTITIES, "variant"]
    duration = header.index("duration")
    for name in attributes:
        header.append(free_name(name, header))
    return Listing(header, rows, range(duration, duration + 1), log.request.calendar is not None)


def rows_of(log: EventLog, cases: Numbers, ranks: Mapping[Trace, int], attributes: Sequence[str]) -> list[list[Cell]]:
    columns: list[Sequence[Cell]] = [[log.ids[case] for case in cases.tolist()]]
    columns += (_cells(QUANTITIES[f"@{name}"], log, cases) for name in _QUANTITIES)
    columns.append(ranks_of_cases(log, ranks)[cases].tolist())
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


def _cells(quantity: Quantity, log: EventLog, cases: Numbers) -> list[Cell]:
    def cell(number: int) -> Cell:
        if quantity.unit == "instant":
            return time_text(number, log.rules.zone)
        return seconds(number) if quantity.unit == "duration" else number

    numbers, is_known = quantity.of(log)[cases].tolist(), quantity.is_known(log)[cases].tolist()
    return [cell(number) if known else None for number, known in zip(numbers, is_known, strict=True)]
