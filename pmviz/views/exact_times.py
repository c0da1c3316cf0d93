"""The times of a view, measured in the log itself.

A document holds only each variant's sums of times. They give a view its means, but not its medians and extremes.
"""

from collections.abc import Callable, Container, Sequence
from itertools import chain

import numpy

from pmviz.document.edge_steps import STEP_KINDS
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Edge, Graph, StepFigures, TraceRequest, View
from pmviz.document.sides import key_of
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, grouped, offsets_of, ranges
from pmviz.log.durations import figures_by_key
from pmviz.log.event_log import EventLog
from pmviz.log.steps import Span, Steps
from pmviz.views.filtering import GRAPH_FILTERS
from pmviz.views.folded_variants import variants_in_view
from pmviz.views.folds import Folds
from pmviz.views.of_map import visible_projections
from pmviz.views.projection import Projection


class StepsInView:
    """Finds the steps of a log that a view stands for. What the view does to a variant, it does to all of its cases."""

    def __init__(self, projections: Sequence[Projection], trace: TraceRequest | None) -> None:
        self._projections = {tuple(each.variant["activities"]): each for each in projections}
        self._trace = trace

    def cases(self, steps: Steps, chosen: Mask) -> Mask:
        """Those of the chosen cases whose variant the view keeps."""
        is_kept: Mask = numpy.array([trace in self._projections for trace in steps.traces], bool)[steps.variant_of]
        return chosen & is_kept

    def shown(self, steps: Steps, chosen: Mask) -> Numbers:
        """The steps of these cases that the view's activities count."""
        examples, in_every_case = self._examples(steps, chosen, 1)
        return in_every_case(numpy.arange(len(examples)))[0]

    def waits(self, steps: Steps, chosen: Mask) -> Sequence[Numbers]:
        """The earlier and the later step of each wait that the view's edges count."""
        examples, in_every_case = self._examples(steps, chosen, 2)
        return in_every_case(numpy.arange(len(examples)))

    def waits_by_edge(self, steps: Steps, chosen: Mask, edges: Container[Span]) -> dict[Span, Numbers]:
        """How long the waits of these edges are: all of them, and apart, those of each kind of step."""
        examples, in_every_case = self._examples(steps, chosen, 2)
        earlier, later = examples.T
        found: dict[Span, Numbers] = {}
        for code, rows in grouped(2 * steps.pair_codes(earlier, later) + (later > earlier + 1)).items():
            if (ends := steps.pair_named(code // 2)) in edges:
                own = found[*ends, STEP_KINDS[code % 2]] = steps.waits(*in_every_case(rows))
                found[ends] = numpy.concatenate([found[ends], own]) if ends in found else own
        return found

    def _examples(self, steps: Steps, chosen: Mask, width: int) -> tuple[Numbers, Callable[[Numbers], list[Numbers]]]:
        """A row for each step in view if the `width` is 1, and for the two ends of each wait in view if it is 2.

        The rows are those of one case of each variant. The function takes the numbers of some of them, and gives
        their columns for all cases.
        """
        is_kept = self.cases(steps, chosen)
        counts = steps.variant_counts(is_kept)
        variants = numpy.flatnonzero(counts)
        # A variant's cases stand together here, and the first of them is its example.
        cases = steps.by_variant[is_kept[steps.by_variant]]
        if self._trace:
            variant_of, positions = self._traced_positions(steps, variants, width)
        else:
            variant_of, positions = self._positions(steps, cases[offsets_of(counts)[variants]], width)
        first_case, first_steps = offsets_of(counts)[variant_of], steps.offsets[cases]
        inner = (positions[:, 0] >= 0) & (positions[:, -1] < steps.lengths[cases[first_case]])
        first_case, positions, repeats = first_case[inner], positions[inner], counts[variant_of[inner]]

        def in_every_case(rows: Numbers) -> list[Numbers]:
            firsts = first_steps[ranges(first_case[rows], repeats[rows])]
            return [firsts + numpy.repeat(column, repeats[rows]) for column in positions[rows].T]

        return first_steps[first_case, None] + positions, in_every_case

    def _positions(self, steps: Steps, cases: Numbers, width: int) -> tuple[Numbers, Numbers]:
        """Rows of `width` places in these cases that follow each other in view, and the variant of each row."""
        names = set[str]().union(*(each.visits[1:-1] for each in self._projections.values()))
        own = ranges(steps.offsets[cases], steps.lengths[cases])
        shown = own[numpy.array([name in names for name in steps.names.values], bool)[steps.names.codes[own]]]
        rows = shown[:, None] if width == 1 else numpy.column_stack([shown[:-1], shown[1:]])
        rows = rows[steps.case_of[rows[:, 0]] == steps.case_of[rows[:, -1]]]
        case_of = steps.case_of[rows[:, 0]]
        return steps.variant_of[case_of], rows - steps.offsets[case_of, None]

    def _traced_positions(self, steps: Steps, variants: Numbers, width: int) -> tuple[Numbers, Numbers]:
        """The same for a trace, which covers only stretches of each variant."""
        covered = (self._projections[steps.traces[each]].covered(self._trace) for each in variants.tolist())
        found = [events if width == 1 else list(chain.from_iterable(waits)) for events, waits in covered]
        # A path begins with the start and ends with the end, and those two are no steps.
        positions = numpy.fromiter(chain.from_iterable(found), numpy.int64).reshape(-1, width) - 1
        return numpy.repeat(variants, [len(each) // width for each in found]), positions


def steps_in_view(viewed: Document, request: View | None = None) -> StepsInView:
    """`request` may stand in for the document's own."""
    request = viewed.fields.get("view", {}) if request is None else request
    return StepsInView(visible_projections(variants_in_view(viewed), request), request.get("trace"))


def fill_in_times(viewed: Document, cases: Cases, by: str | None = None) -> None:
    """Gives each edge and activity in view all the times that it lacks. It changes the document itself.

    The map must have been discovered from these cases, with its steps named after the attribute `by`.
    """
    view = viewed.fields.get("view", {})
    if "whole" not in view or "start" not in viewed.fields.get("summary", ()):
        return
    if not view.get("filter", {}).keys().isdisjoint(GRAPH_FILTERS):
        view = {"fold": view.get("fold", [])}  # Such a filter takes nodes and edges away, and changes no counts.
    stand_ins = Folds(whole_graph(viewed), view).stand_ins
    served = {*stand_ins.values(), *(node["id"] for node in whole_graph(viewed)["nodes"] if "service" in node)}

    def fill_in(graph: Graph, find: Callable[[], StepsInView]) -> None:
        marks = {node["id"] for node in viewed.nodes if node.get("kind") in ("start", "end")}
        edges = [edge for edge in graph["edges"] if marks.isdisjoint(key_of(edge))]
        waits: dict[Span, Edge | StepFigures] = {key_of(edge): edge for edge in edges}
        waits |= {(*key_of(edge), kind): edge[kind] for edge in edges for kind in STEP_KINDS if kind in edge}
        waits = {span: each for span, each in waits.items() if _lacks_times(each)}
        nodes = {n["id"]: n for n in graph["nodes"] if n["id"] in served and "median" not in n.get("service", ())}
        if not waits and not nodes:
            return
        in_view = find()

        def durations(log: EventLog, chosen: Mask) -> dict[Span, Numbers]:
            steps, timed = log.steps_by(by), chosen & log.is_timed
            steps = steps.folded(stand_ins) if stand_ins else steps
            found = in_view.waits_by_edge(steps, timed, {span[:2] for span in waits})
            if nodes:
                shown = in_view.shown(steps, timed)
                found |= steps.services_by_activity(shown[steps.has_service[shown]])
            return {span: own for span, own in found.items() if span in waits or len(span) == 1}

        for span, times in figures_by_key(cases, durations).items():
            if span in waits:
                waits[span]["waiting"] = times
            elif span[0] in nodes:
                nodes[span[0]]["service"] = times

    fill_in(Graph(nodes=viewed.nodes, edges=viewed.edges), lambda: steps_in_view(viewed, view))
    if "extracted" in view:
        # What was extracted is shown as it was after the filter, and before any trace.
        filtered = view | {"extract": [], "filter": view.get("filter", {}) | {"simplify": False}}
        fill_in(view["extracted"], lambda: StepsInView(visible_projections(variants_in_view(viewed), filtered), None))


def _lacks_times(steps: Edge | StepFigures) -> bool:
    return steps.get("frequency") != 0 and "median" not in steps.get("waiting", ())
