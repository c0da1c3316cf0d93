"""The variants as a view sees them, and the map and the rows that they make."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import accumulate, chain, filterfalse, pairwise
from typing import NamedTuple

from pmviz.discovery.map_counts import MapCounts
from pmviz.discovery.process_map import Pair, nodes_and_edges
from pmviz.document.edge_steps import STEP_KINDS
from pmviz.document.model import Graph, Times, TraceRequest, Variant
from pmviz.log.times import time_figures

Step = tuple[int, int]
"""The indexes of an earlier and a later event in a projection's path."""
_KindOfEdge = tuple[str, str, bool]
"""An edge's source and target, and whether its direct steps are meant, or its indirect ones."""


class Projection(NamedTuple):
    """A variant projected on the activities that are in view, which takes its other events out."""

    variant: Variant
    visits: tuple[str, ...]
    """The start, the activities that are kept, and the end."""

    @property
    def path(self) -> list[str]:
        """The start, all of the variant's activities, and the end."""
        return [self.visits[0], *self.variant["activities"], self.visits[-1]]

    @property
    def skips(self) -> bool:
        """Whether any event is taken out."""
        return len(self.visits) < len(self.variant["activities"]) + 2

    @property
    def kept(self) -> list[int]:
        """Where the visits stand in `path`."""
        if not self.skips:
            return list(range(len(self.visits)))
        in_view = set(self.visits)
        return [i for i, name in enumerate(self.path) if name in in_view]

    def covered(self, trace: TraceRequest | None) -> tuple[list[int], Iterable[Step]]:
        """The positions in `path` that are in view, and the pairs of them that follow each other, each once."""
        if trace is None:
            return (kept := self.kept), pairwise(kept)
        joined = self.joined_stretches(trace)
        kept = self.kept if joined else []
        runs = [kept[start:stop] for start, stop in joined]
        return list(chain.from_iterable(runs)), list(chain.from_iterable(map(pairwise, runs)))

    def joined_stretches(self, trace: TraceRequest) -> list[tuple[int, int]]:
        """The stretches with those that overlap made one, or a long case would be gone through once for each."""
        joined: list[tuple[int, int]] = []
        for start, stop in self.stretches(trace):
            if joined and start < joined[-1][1]:
                joined[-1] = joined[-1][0], stop
            else:
                joined.append((start, stop))
        return joined

    def stretches(self, trace: TraceRequest) -> Iterator[tuple[int, int]]:
        """For each occurrence of the traced activity, the start and stop of the slice of `visits` that it shows."""
        length, is_back = len(self.visits), trace["direction"] == "back"
        depth = length if trace["depth"] == "all" else trace["depth"]
        for at, name in enumerate(self.visits):
            if name == trace["node"]:
                yield (max(at - depth, 0), at + 1) if is_back else (at, min(at + depth + 1, length))

    def clocks(self) -> tuple[list[int], list[int]] | None:
        """For each index of the path, when its event begins and ends, in milliseconds summed over the cases."""
        waits, length = self.variant.get("waits", ()), len(self.variant["activities"])
        if len(waits) != length - 1:
            return None
        if "services" not in self.variant:
            times = [0, 0, *accumulate([round(wait * 1000) for wait in waits])]
            return times, times
        spans: list[float] = [0] * (2 * length + 2)
        services = self.variant["services"][:length]
        spans[3 : 3 + 2 * len(services) : 2], spans[4::2] = services, waits
        times = list(accumulate([round(span * 1000) if span else 0 for span in spans]))
        return times[::2], times[1::2]

    def waits_of_cases(self, earlier: int, later: int) -> list[int]:
        """Milliseconds from the end of one event to the start of a later one, for each case whose times were kept."""
        waits = self.variant.get("case_waits", ())
        services = self.variant.get("case_services") or [[]] * len(waits)
        if len(waits) != self.variant["count"] or len(services) != len(waits):
            return []
        if later == earlier + 1:
            return [round(own[earlier - 1] * 1000) for own in waits if len(own) >= earlier]
        return [
            sum([round((time or 0) * 1000) for time in (*own[earlier - 1 : later - 1], *served[earlier : later - 1])])
            for own, served in zip(waits, services, strict=True)
        ]

    def knows_services(self) -> bool:
        """Whether the variant says how many cases have each service time. That of an older document does not."""
        variant, length = self.variant, len(self.variant["activities"])
        services, served = variant.get("services", range(length)), variant.get("served", range(length))
        return "duration" in variant and len(services) == len(served) == length

    def services_of_cases(self, event: int) -> list[int]:
        times = (own[event - 1] for own in self.variant.get("case_services", ()) if len(own) >= event)
        return [round(time * 1000) for time in times if time is not None]


def projected(variants: Iterable[Variant], terminals: Pair, left_out: Set[str] = frozenset()) -> list[Projection]:
    (start, end), is_left_out = terminals, left_out.__contains__
    if not left_out:
        return [Projection(variant, (start, *variant["activities"], end)) for variant in variants]
    return [Projection(variant, (start, *filterfalse(is_left_out, variant["activities"]), end)) for variant in variants]


class _SummedTimes:
    """The times of one edge or activity, in milliseconds."""

    __slots__ = ("count", "each", "total")

    def __init__(self) -> None:
        self.total = self.count = 0
        self.each: list[int] = []

    def __add__(self, other: "_SummedTimes") -> "_SummedTimes":
        both = _SummedTimes()
        both.total, both.count, both.each = self.total + other.total, self.count + other.count, self.each + other.each
        return both

    def figures(self) -> Times:
        """The sums give the mean and the total. The other figures need the time of every case."""
        if not self.count:
            return {}
        return time_figures(self.count, self.total, sorted(self.each) if len(self.each) == self.count else None)


def map_of(projections: Sequence[Projection], terminals: Pair, trace: TraceRequest | None = None) -> Graph:
    """The map of some variants. In a trace, each event and each wait counts once, however many stretches cover it."""
    nodes, edges = nodes_and_edges(counts_of(projections, trace), *terminals)
    graph: Graph = {"nodes": nodes, "edges": edges}
    if any("waits" in each.variant or "served" in each.variant for each in projections):
        _add_times(graph, projections, trace)
    return graph


def counts_of(projections: Sequence[Projection], trace: TraceRequest | None = None) -> MapCounts:
    counts = MapCounts()
    for each in projections:
        stretches = each.joined_stretches(trace) if trace else [(0, len(each.visits))]
        counts.add(each.variant["count"], each.variant["activities"], each.visits, stretches)
    return counts


def _kinds_of_edge(path: list[str], steps: Iterable[Step]) -> list[_KindOfEdge]:
    return [(path[earlier], path[later], later == earlier + 1) for earlier, later in steps]


def _add_times(graph: Graph, projections: Sequence[Projection], trace: TraceRequest | None) -> None:
    waiting: defaultdict[_KindOfEdge, _SummedTimes] = defaultdict(_SummedTimes)
    service: defaultdict[str, _SummedTimes] = defaultdict(_SummedTimes)
    unknown: set[_KindOfEdge | str] = set()  # the edges and activities of variants that lack such times
    for projection in projections:
        if not projection.variant["count"]:
            continue  # It has no case whose times could be lacking.
        path, (events, steps) = projection.path, projection.covered(trace)
        if clocks := projection.clocks():
            _add_waits(waiting, projection, clocks, steps)
        else:
            unknown.update(_kinds_of_edge(path, steps))
        if projection.knows_services():
            _add_services(service, projection, events)
        else:
            unknown.update(path[event] for event in events)
    for edge in graph["edges"]:
        direct, indirect = ((edge["source"], edge["target"], is_direct) for is_direct in (True, False))
        if unknown.isdisjoint((direct, indirect)) and (times := (waiting[direct] + waiting[indirect]).figures()):
            edge["waiting"] = times
        for kind, key in zip(STEP_KINDS, (direct, indirect), strict=True):
            if kind in edge and key not in unknown and (times := waiting[key].figures()):
                edge[kind]["waiting"] = times
    for node in graph["nodes"]:
        if node["id"] not in unknown and (times := service[node["id"]].figures()):
            node["service"] = times


def _add_waits(
    waiting: defaultdict[_KindOfEdge, _SummedTimes],
    projection: Projection,
    clocks: tuple[list[int], list[int]],
    steps: Iterable[Step],
) -> None:
    (begins, ends), count, path = clocks, projection.variant["count"], projection.path
    has_cases, end = "case_waits" in projection.variant, len(path) - 1
    for earlier, later in steps:
        if earlier == 0 or later == end:
            continue
        times = waiting[path[earlier], path[later], later == earlier + 1]
        times.total += begins[later] - ends[earlier]
        times.count += count
        if has_cases:
            times.each += projection.waits_of_cases(earlier, later)


def _add_services(service: defaultdict[str, _SummedTimes], projection: Projection, events: list[int]) -> None:
    variant, path = projection.variant, projection.path
    if served := variant.get("served"):
        services = variant.get("services") or [0] * len(served)
        for event in events:
            if 0 < event <= len(served) and served[event - 1]:
                times = service[path[event]]
                times.total += round(services[event - 1] * 1000)
                times.count += served[event - 1]
                if "case_services" in variant:
                    times.each += projection.services_of_cases(event)


def case_count(variants: Sequence[Variant]) -> int:
    return variants[0]["count"] if len(variants) == 1 else sum([variant["count"] for variant in variants])
