"""Waiting and service times. They are whole milliseconds here, so that sums do not depend on their order."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from operator import add, sub

from pmviz.document.model import Document, Times

Trace = tuple[str, ...]
Column = Sequence[int]
"""The times of one event of a variant, in each of its cases."""


def seconds(milliseconds: float) -> float:
    """To the microsecond, and without a needless `.0`."""
    value = round(milliseconds / 1000, 6)
    return int(value) if value == int(value) else value


class Timings:
    def __init__(self) -> None:
        self._waits: defaultdict[tuple[str, str], array[int]] = defaultdict(lambda: array("q"))
        self._services: defaultdict[str, array[int]] = defaultdict(lambda: array("q"))
        self._wait_sums: dict[Trace, list[int]] = {}
        self._service_sums: dict[Trace, list[int]] = {}

    def add(self, trace: Trace, begins: Sequence[Column | None], ends: Sequence[Column]) -> None:
        """An event with no beginning of its own takes no time."""
        wait_sums, service_sums = [], []
        for pair, end, begin, next_end in zip(pairwise(trace), ends, begins[1:], ends[1:], strict=False):
            waits = array("q", map(sub, begin or next_end, end))
            self._waits[pair] += waits
            wait_sums.append(sum(waits))
        for activity, begin, end in zip(trace, begins, ends, strict=True):
            services = array("q", map(sub, end, begin or ()))
            if services:
                self._services[activity] += services
            service_sums.append(sum(services))
        for totals, sums in ((self._wait_sums, wait_sums), (self._service_sums, service_sums)):
            totals[trace] = list(map(add, totals[trace], sums)) if trace in totals else sums

    def write_to(self, process_map: Document, untimed: set[Trace]) -> None:
        """`untimed` variants have a case with no times, so their sums would be wrong."""
        for edge in process_map.edges:
            if waits := self._waits.get((edge["source"], edge["target"])):
                edge["waiting"] = _summary(waits)
        for node in process_map.nodes:
            if services := self._services.get(node["id"]):
                node["service"] = _summary(services)
        for variant in process_map.fields["variants"]:
            trace = tuple(variant["activities"])
            if trace in self._wait_sums and trace not in untimed:
                variant["waits"] = list(map(seconds, self._wait_sums[trace]))
                if any(self._service_sums[trace]):
                    variant["services"] = list(map(seconds, self._service_sums[trace]))


def _summary(durations: Sequence[int]) -> Times:
    ordered, count = sorted(durations), len(durations)
    return {
        "mean": seconds(sum(ordered) / count),
        "median": seconds((ordered[(count - 1) // 2] + ordered[count // 2]) / 2),
        "min": seconds(ordered[0]),
        "max": seconds(ordered[-1]),
    }
