"""A log of cases in memory, with what several findings need of it."""

from collections.abc import Sequence
from functools import cached_property

import numpy

from pmviz.findings import phrases
from pmviz.findings.candidates import LEAST_CASES
from pmviz.findings.change_points import whole_cases
from pmviz.findings.exhibits import Exhibits
from pmviz.findings.finding import ExhibitView
from pmviz.log.columns import Mask
from pmviz.query.conditions import meeting
from pmviz.query.open_log import OpenLog
from pmviz.views.captions import noun_of

_ALWAYS_SHOWN = 20  # activities. In a smaller map, a page has room for any that a finding could be about.
_MOST_TESTED = 60_000  # events. In a larger log, to test each step would take many seconds, and chance explains little.


class StudiedLog:
    def __init__(self, log: OpenLog, exhibits: Exhibits) -> None:
        self.log, self.exhibits = log, exhibits
        self.events = self.log.held
        self.chosen = self.log.cases.choose(self.events)
        self.timed = self.chosen & self.events.is_timed & (self.events.steps.lengths > 0)
        self.size = int(self.chosen.sum())
        self.is_large = self.size >= 2 * LEAST_CASES  # Then some of its cases can be compared with the others.
        self.map = exhibits.document(ExhibitView())
        self.noun = noun_of(self.map)

    @cached_property
    def floating(self) -> list[str]:
        """The activities that can come at many points of the flow."""
        view = self.exhibits.document(ExhibitView(is_simplified=True)).fields["view"]
        return [node["id"] for node in view["extracted"]["nodes"]] if "extracted" in view else []

    @cached_property
    def has_durations(self) -> bool:
        return bool(self.events.durations[self.timed].any())

    @cached_property
    def whole(self) -> Mask:
        """The cases that the ends of the export have hardly cut short."""
        return self.timed & whole_cases(self.events, self.events.is_timed)

    @cached_property
    def days(self) -> float:
        """From the first event to the last."""
        return float(self.events.case_ends[self.timed].max() - self.events.case_starts[self.timed].min()) / phrases.DAY

    def showing(self, view: ExhibitView, *step: str | None) -> ExhibitView:
        """The view, simplified if that spares this activity or step. In a map too large for its page, it stays."""
        named = [each for each in step if each is not None]
        aside = self.floating if set(self.floating).isdisjoint(named) else []
        document = self.exhibits.document(view)
        sources = {node["id"] for node in document.nodes if node["kind"] == "activity"}.difference(aside)
        edges = [e for e in document.edges if e["target"] == named[-1] and e["source"] in sources]
        edge = max(edges, key=lambda each: (each["source"] in named[:-1], each["frequency"]), default=None)
        kept = (edge["source"], edge["target"]) if edge and len(sources) > _ALWAYS_SHOWN else ()
        return view._replace(is_simplified=bool(aside), kept_edge=kept)

    def timed_view(self, view: ExhibitView, measure: str) -> ExhibitView:
        """The comparison with times on its steps."""
        return view._replace(has_case_times=len(self.events.starts) <= _MOST_TESTED, measure=measure)

    def meeting(self, where: Sequence[str]) -> Mask:
        return self.chosen & meeting(self.log.conditions_for(where), self.events)

    def median(self, cases: Mask) -> float:
        """The median duration of those of the cases that have times, in seconds."""
        return float(numpy.median(self.events.durations[cases & self.timed])) / 1000

    def length(self, seconds: float) -> str:
        return phrases.length(seconds, self.events.in_working_time)
