"""Replays traces on a model. It keeps each trace's alignment, and tells what that means in the model's own terms."""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from pmviz.alignments.aligner import Aligner
from pmviz.alignments.net import NONE, Alignment, activity_name
from pmviz.alignments.translation import runnable_net
from pmviz.document.model import Document
from pmviz.log import Trace
from pmviz.messages import progress, warn


class Departure(NamedTuple):
    """One place at which a trace departs from the model."""

    kind: Literal["skipped", "extra"]
    activity: str
    step: int
    """The index of the extra step in the trace, or of the step before which one was skipped."""
    node: str | None
    """The id of the node that was skipped, or of the last that ran before the extra step. None is the start."""


class Replayer:
    def __init__(self, model: Document, logged: Collection[str], object_type: str | None = None) -> None:
        """`logged` are the log's activities. Of an object-centric net, the part for `object_type` is taken."""
        self.model, self._arguments = model, (model, list(logged), object_type)
        self._spelling = {activity_name(name): name for name in sorted(logged, reverse=True)}
        self.aligner = Aligner(runnable_net(model, self._spelling, object_type))
        self.net = self.aligner.net
        self._known: dict[Trace, Alignment | None] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Spark's workers get the alignments, and not the states of the search."""
        return Replayer, self._arguments, {"_known": self._known}

    def align(self, traces: Iterable[Trace]) -> dict[Trace, Alignment]:
        """The alignments of these traces. One that is past the bound on the work is missing, with a warning."""
        traces = list(traces)
        if new := [trace for trace in traces if trace not in self._known]:
            with progress("Aligning the variants") as advance:
                for done, trace in enumerate(new, 1):
                    self._known[trace] = self.aligner.align(trace)
                    advance(done / len(new))
        if unaligned := sum(self._known[trace] is None for trace in new):
            warn(f"gave up on {unaligned:,} of {len(new):,} variants, whose search is too large; they are in no figure")
        return {trace: found for trace in traces if (found := self._known[trace])}

    def deviations(self, traces: Sequence[Trace]) -> list[list[tuple[str, str]] | None]:
        found = {trace: self.departures(trace, alignment) for trace, alignment in self.align(traces).items()}
        return [[(each.kind, each.activity) for each in found[trace]] if trace in found else None for trace in traces]

    def departures(self, trace: Trace, alignment: Alignment) -> list[Departure]:
        found: list[Departure] = []
        last, done = None, 0
        for index, step in alignment.moves if alignment.cost else ():
            if index == NONE:
                found.append(Departure("extra", trace[step], step, last))
            elif (activity := self.net.transitions[index].activity) is not None:
                last = self.net.transitions[index].node
                if step == NONE:
                    found.append(Departure("skipped", self._spelling.get(activity, activity), done, last))
            done += step != NONE
        return found

    def waits(self, alignment: Alignment) -> Iterator[tuple[int, int, int]]:
        """For each token that a step takes: the edge by which it came, the step that it has waited since, and the step.

        So in parallel branches, a step waits for the one before it in its own branch, and not in the log.
        """
        tokens: list[deque[tuple[int, int | None]]] = [deque() for _ in self.net.places]
        for arc in self.net.initial:
            tokens[arc.place] += [(NONE, None)] * arc.weight
        for index, step in alignment.moves:
            if index == NONE:
                continue
            transition, latest = self.net.transitions[index], step
            for place, weight, edge in transition.inputs:
                for _ in range(weight):
                    since, came_by = tokens[place].popleft()
                    latest = max(latest, since)
                    if step != NONE and since != NONE and (way := came_by if edge is None else edge) is not None:
                        yield way, since, step
            for place in transition.resets:
                tokens[place].clear()
            for place, weight, edge in transition.outputs:
                tokens[place] += [(latest, edge)] * weight
