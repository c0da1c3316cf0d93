"""The steps that a view of the map stands for, and the times that it could not tell from sums."""

import hashlib
from typing import Any, NamedTuple, cast

import numpy

from pmviz.discovery.process_map import terminal_ids
from pmviz.document.model import Document, Graph, Times, TraceRequest
from pmviz.explore.log.columns import HeldLog, Labelling, Mask, Numbers, runs
from pmviz.explore.log.figures import figures_of, places_of, service_times
from pmviz.explore.memo import Memo
from pmviz.views.filtering import filter_choice

_KEPT_WAITS = 2000  # edges, which is those of several dense views


class StepsInView(NamedTuple):
    steps: Numbers
    earlier: Numbers
    later: Numbers
    """With `earlier`, the two ends of every wait."""
    cases: Mask
    left_out: set[str]
    """The activities that are hidden or extracted."""


def steps_in_view(
    log: HeldLog, labelling: Labelling, chosen: Mask, viewed: Document, *, only_filtered: bool = False
) -> StepsInView:
    """`only_filtered` gives them as they are before the extraction and the trace."""
    variants, view = viewed.fields["variants"], viewed.fields.get("view", {})
    kept, hidden = filter_choice(variants, view)
    view = {} if only_filtered else view
    if len(kept) < len(variants):
        traces = {tuple(variant["activities"]) for variant in kept}
        chosen = chosen & numpy.array([trace in traces for trace in labelling.traces])[labelling.variant_of]
    left_out = hidden.union(view.get("extract", ()))
    is_shown = numpy.array([name not in left_out for name in labelling.names])
    steps = runs(log.first_steps[:-1][chosen], log.lengths[chosen])
    steps = steps[is_shown[labelling.of_steps[steps]]]
    cases = log.case_of[steps]
    is_wait = cases[1:] == cases[:-1]
    if not (trace := view.get("trace")):
        return StepsInView(steps, steps[:-1][is_wait], steps[1:][is_wait], chosen, left_out)
    distances = _distances(labelling.of_steps[steps] == labelling.code_of[trace["node"]], cases, trace)
    depth = len(steps) if trace["depth"] == "all" else min(trace["depth"], len(steps))
    is_wait &= (distances[1:] if trace["direction"] == "back" else distances[:-1]) < depth
    return StepsInView(steps[distances <= depth], steps[:-1][is_wait], steps[1:][is_wait], chosen, left_out)


def _distances(is_traced: Mask, cases: Numbers, trace: TraceRequest) -> Numbers:
    """How many steps each lies before or after the traced activity in its case. Too many, if it has none there."""
    order = slice(None, None, -1 if trace["direction"] == "back" else 1)
    places, cases = numpy.arange(len(cases)), cases[order]
    latest = numpy.maximum.accumulate(numpy.where(is_traced[order], places, -1))
    return numpy.where((latest >= 0) & (cases[latest] == cases), places - latest, len(cases) + 1)[order]


class Examples:
    """One chosen case of each variant. A view treats the others alike, so it need not be applied to each of them."""

    def __init__(self, log: HeldLog, labelling: Labelling, chosen: Mask) -> None:
        self.log, self.labelling = log, labelling
        self.all_are_timed = bool(log.is_timed[chosen].all())
        members = labelling.by_variant[chosen[labelling.by_variant]]
        self._first_steps = log.first_steps[members]
        self._counts = numpy.array(labelling.counts(chosen))
        self._starts = numpy.cumsum(self._counts) - self._counts
        self.cases = numpy.zeros_like(chosen)
        self.cases[members[self._starts[self._counts > 0]]] = True
        self._known_waits = Memo(_KEPT_WAITS)

    def in_all_cases(self, steps: Numbers) -> tuple[Numbers, Numbers]:
        """The same steps in every chosen case, and how many of those each of the examples' steps has become."""
        cases = self.log.case_of[steps]
        variants = self.labelling.variant_of[cases]
        counts = self._counts[variants]
        found = self._first_steps[runs(self._starts[variants], counts)]
        found += numpy.repeat(steps - self.log.first_steps[cases], counts)
        return found, counts

    def waiting(self, earlier: Numbers, later: Numbers) -> Times:
        """In every chosen case, from each of some steps of the examples to a later one."""
        # One activity more or less leaves most edges with the steps that they had.
        key = hashlib.sha256(earlier.tobytes() + later.tobytes()).digest()
        return self._known_waits.get(key, lambda: self._waiting(earlier, later)).copy()

    def _waiting(self, earlier: Numbers, later: Numbers) -> Times:
        (began, ended), (steps, counts) = self.log.worked, self.in_all_cases(earlier)
        waits = -ended[steps]
        steps += numpy.repeat(later - earlier, counts)
        waits += began[steps]
        return figures_of(waits)


def fill_in_times(examples: Examples, viewed: Document) -> None:
    """Adds the times that `discover --case-times` would have kept under this view.

    If every case has times, the variants have not even sums. Otherwise the sums tell which times are known at all.
    """
    log, labelling = examples.log, examples.labelling

    def is_wanting(times: Times | None) -> bool:
        return "median" not in times if times else examples.all_are_timed

    view = viewed.fields.get("view", {})
    has_services, terminals = log.has_service.any(), set(terminal_ids(viewed.fields["variants"]))
    graphs = [(Graph(nodes=viewed.nodes, edges=viewed.edges), False)]
    if "extracted" in view:
        graphs.append((view["extracted"], True))
    for graph, only_filtered in graphs:
        inner = (edge for edge in graph["edges"] if terminals.isdisjoint([edge["source"], edge["target"]]))
        edges = [edge for edge in inner if is_wanting(edge.get("waiting"))]
        nodes = [node for node in graph["nodes"] if has_services and is_wanting(node.get("service"))]
        if not edges and not nodes:
            continue
        found = steps_in_view(log, labelling, examples.cases, viewed, only_filtered=only_filtered)
        waits_of = places_of(labelling.pairs(found.earlier, found.later))
        service = service_times(log, labelling, examples.in_all_cases(found.steps)[0]) if nodes else {}
        for edge in edges:
            own = waits_of[labelling.pair_of(edge["source"], edge["target"])]
            # In the order of fields that a view gives, for the same bytes.
            fields = cast(dict[str, Any], edge)
            marks = {name: fields.pop(name) for name in ("bypass", "bypass_of") if name in fields}
            fields.update(waiting=examples.waiting(found.earlier[own], found.later[own]), **marks)
        for node in nodes:
            if node["id"] in service:
                node["service"] = service[node["id"]]
