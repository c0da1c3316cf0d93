"""Puts the cases that a reader has parsed into the columns of an `EventLog`, a bounded number of events at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, zip_longest

import numpy

from pmviz.formats.logs.log import Case
from pmviz.log.columns import Mask, Numbers, Texts, offsets_of
from pmviz.log.event_log import Attribute, EventLog

# While they are records, so many events take some 10 MB. With fewer, each chunk's own cost would begin to show.
_EVENTS_IN_A_CHUNK = 65_000


def chunks_of(cases: Iterable[Case], attributes: Sequence[str], *, keeps_ids: bool) -> Iterator[EventLog]:
    """`attributes` names the values of the cases and events. It may grow while they are read."""
    held: list[Case] = []
    events = 0
    for case in cases:
        if events > _EVENTS_IN_A_CHUNK:
            yield event_log(held, attributes, keeps_ids=keeps_ids)
            held, events = [], 0
        held.append(case)
        events += len(case.events) + 1
    yield event_log(held, attributes, keeps_ids=keeps_ids)


def event_log(cases: Sequence[Case], attributes: Sequence[str], *, keeps_ids: bool) -> EventLog:
    events = list(chain.from_iterable([case.events for case in cases]))
    lengths = numpy.array([len(case.events) for case in cases], numpy.int64)
    offsets = offsets_of(lengths)
    starts, has_time = _instants([event.time for event in events])
    ends, has_end = _instants([event.end for event in events])
    is_timed = (numpy.diff(offsets_of(has_time)[offsets]) == lengths) & (lengths > 0)
    if not has_time.all():
        is_unknown = numpy.repeat(~is_timed, lengths)
        starts[is_unknown] = ends[is_unknown] = 0
    rows = [case.attributes for case in cases] + [event.attributes for event in events] if attributes else []
    return EventLog(
        offsets=offsets,
        ids=[case.id for case in cases] if keeps_ids else [],
        is_timed=is_timed,
        activities=Texts.of([event.activity for event in events]),
        lifecycles=_seldom_varied([event.lifecycle for event in events]),
        instances=_seldom_varied([event.instance for event in events]).codes,
        starts=starts,
        ends=numpy.where(has_end, ends, starts) if has_end.any() else starts,
        has_end=has_end,
        attributes=_attributes(attributes, rows, len(cases)),
    )


def milliseconds(microseconds: Numbers) -> Numbers:
    return (microseconds + 500) // 1000


def _instants(times: list[int | None]) -> tuple[Numbers, Mask]:
    """The times in milliseconds, with 0 for a missing one, and which are not missing."""
    try:
        return milliseconds(numpy.fromiter(times, numpy.int64, len(times))), numpy.ones(len(times), bool)
    except TypeError:
        if times.count(None) == len(times):
            return numpy.zeros(len(times), numpy.int64), numpy.zeros(len(times), bool)
        return _instants([time or 0 for time in times])[0], numpy.array([time is not None for time in times])


def _seldom_varied(texts: list[str]) -> Texts:
    """Most logs leave such a column empty, or have one value throughout. Counting that is quicker than coding it."""
    if texts and texts.count(texts[0]) == len(texts):
        return Texts.of(texts[:1]).at(numpy.zeros(len(texts), numpy.intp))
    return Texts.of(texts)


def _attributes(names: Sequence[str], rows: list[tuple[str, ...]], cases: int) -> dict[str, Attribute]:
    """`rows` has the values of each case, and then those of each event."""
    # A log repeats few rows of values very often, so only the different ones are taken apart.
    numbers: defaultdict[tuple[str, ...], int] = defaultdict(count().__next__)
    number_of = numpy.fromiter(map(numbers.__getitem__, rows), numpy.intp, len(rows))
    columns = zip(names, zip_longest(*numbers, fillvalue=""), strict=False)
    return {name: Attribute.split(Texts.of(column).at(number_of), cases) for name, column in columns}
