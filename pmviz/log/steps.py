"""The steps of a log's cases, and the variants that they form.

A step is one occurrence of an activity. Most logs have an event for each. Others also record when it was scheduled or
started, and then a step is its `complete` event, which begins at the `start` event that it completes.
"""

from array import array
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy

from pmviz.log import Trace
from pmviz.log.columns import Mask, Numbers, Texts, for_kernel, grouped, offsets_of
from pmviz.log.scans import number_sequences

Span = tuple[str, ...]
"""What a duration belongs to: an activity for its service time, or two for the wait between them."""


@dataclass
class Steps:
    """Each column has a row for every step, case after case. The times of a case that has none mean nothing."""

    offsets: Numbers
    """Where each case's steps begin, and where those of the last case end."""
    names: Texts
    """What the map calls each step: its activity, or the value of an attribute."""
    events: Numbers
    """The event that each step is."""
    begin_events: Numbers
    """The event at whose time each step begins."""
    began: Numbers
    ended: Numbers
    """`began` and `ended` are read from the clock that measures durations, which may count only working time."""
    has_service: Mask
    """Whether the log tells both when the step began and when it ended."""

    @cached_property
    def lengths(self) -> Numbers:
        """For each case, how many steps it has."""
        return numpy.diff(self.offsets)

    @cached_property
    def case_of(self) -> Numbers:
        return numpy.repeat(numpy.arange(len(self.lengths)), self.lengths)

    def of_cases(self, chosen: Mask) -> Numbers:
        return numpy.flatnonzero(numpy.repeat(chosen, self.lengths))

    def served(self, chosen: Mask) -> Numbers:
        """The steps of these cases that have a service time."""
        return numpy.flatnonzero(numpy.repeat(chosen, self.lengths) & self.has_service)

    def after_a_wait(self, chosen: Mask) -> Numbers:
        """The steps of these cases that follow another."""
        follows = numpy.repeat(chosen, self.lengths)
        follows[self.offsets[:-1][self.lengths > 0]] = False
        return numpy.flatnonzero(follows)

    def waits(self, earlier: Any, later: Any) -> Numbers:
        """From the end of each earlier step to the beginning of the later one. If they overlap, it is negative."""
        waits: Numbers = self.began[later] - self.ended[earlier]
        return waits

    def services(self, steps: Any) -> Numbers:
        services: Numbers = self.ended[steps] - self.began[steps]
        return services

    def pair_codes(self, earlier: Numbers, later: Numbers) -> Numbers:
        """One number for the two names of each pair of steps."""
        codes: Numbers = self.names.codes[earlier].astype(numpy.int64) * len(self.names.values)
        return codes + self.names.codes[later].astype(numpy.int64)

    def pair_named(self, code: int) -> Span:
        """The two names that one of the `pair_codes` stands for."""
        return tuple(self.names.values[each] for each in divmod(code, len(self.names.values)))

    def waits_by_edge(self, earlier: Numbers, later: Numbers) -> dict[Span, Numbers]:
        waits, edges = self.waits(earlier, later), grouped(self.pair_codes(earlier, later))
        return {self.pair_named(code): waits[rows] for code, rows in edges.items()}

    def services_by_activity(self, served: Numbers) -> dict[Span, Numbers]:
        return {(name,): times for name, times in self.names.at(served).grouped(self.services(served)).items()}

    @property
    def variant_of(self) -> Numbers:
        """For each case, which of the `traces` it follows."""
        return self._variants[0]

    @property
    def traces(self) -> list[Trace]:
        """The different sequences of names."""
        return self._variants[1]

    @cached_property
    def by_variant(self) -> Numbers:
        """The cases in the order of their variants."""
        return numpy.argsort(self.variant_of, kind="stable")

    def variant_counts(self, chosen: Mask) -> Numbers:
        """For each of the `traces`, how many of these cases follow it."""
        return numpy.bincount(self.variant_of[chosen], minlength=len(self.traces))

    def trace_counts(self, chosen: Mask) -> Counter[Trace]:
        counts = zip(self.traces, self.variant_counts(chosen).tolist(), strict=True)
        return Counter({trace: count for trace, count in counts if count})

    def folded(self, stand_ins: Mapping[str, str]) -> "Steps":
        """Names are replaced by their stand-ins, and each run of one stand-in becomes a single, longer step."""
        names = self.names.renamed(stand_ins.get(name, name) for name in self.names.values)
        is_folded = numpy.array([name in stand_ins for name in self.names.values])[self.names.codes]
        goes_on = is_folded & (names.codes == numpy.roll(names.codes, 1))
        goes_on[self.offsets[:-1][self.lengths > 0]] = False
        first, last = numpy.flatnonzero(~goes_on), numpy.flatnonzero(~numpy.roll(goes_on, -1))
        return replace(
            self,
            offsets=offsets_of(~goes_on)[self.offsets],
            names=names.at(first),
            events=self.events[last],
            begin_events=self.begin_events[first],
            began=self.began[first],
            ended=self.ended[last],
            has_service=(self.has_service | is_folded)[first],
        )

    @cached_property
    def _variants(self) -> tuple[Numbers, list[Trace]]:
        values, codes = self.names
        numbers, sequences = number_sequences(codes.tobytes(), codes.itemsize, for_kernel(self.offsets))
        traces = [tuple(map(values.__getitem__, array(codes.dtype.char, each))) for each in sequences]
        return numpy.asarray(numbers), traces
