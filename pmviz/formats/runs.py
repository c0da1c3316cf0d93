"""Gathers cases that took the same steps, a bounded number of events at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pmviz.formats.log import Case, Run, Step

_EVENTS_AT_A_TIME = 100_000


def runs_of(cases: Iterable[Case], *, keep_ids: bool) -> Iterator[Run]:
    runs: dict[tuple[Step, ...], Run] = {}
    held = 0
    for id, events in cases:
        steps = tuple([(event[0], event[2]) for event in events])
        run = runs.get(steps)
        if run is None:
            run = runs[steps] = Run(steps)
        run.cases += 1
        if keep_ids:
            run.ids.append(id)
        instants = [round(event[1] * 1000) for event in events if event[1] is not None]
        if len(instants) == len(events):
            run.instants.extend(instants)
            run.ends.extend([round(event[3] * 1000) for event in events if event[3] is not None])
        held += len(events) + 1
        if held > _EVENTS_AT_A_TIME:
            yield from runs.values()
            runs, held = {}, 0
    yield from runs.values()
