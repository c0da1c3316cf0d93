"""The measures of time: a statistic of the waiting time on each edge, and of the service time on each node."""

import math
from collections.abc import Iterable
from functools import cached_property, partial
from itertools import compress
from typing import cast

from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, Node, Times, edge_ends, node_text, traits_of
from pmviz.errors import PmvizError
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import DOUBLE_STROKE, count_shares, stroke_width
from pmviz.render.graph.legend_entries import SAMPLE_LENGTH, LegendEntry, draw_glow, sample_path, stroke_sample
from pmviz.render.graph.measures.measure import Measure, fixed_shares, root_shares
from pmviz.render.graph.measures.totals import with_totals
from pmviz.render.options import MeasureName, ValueKind
from pmviz.render.style import Style
from pmviz.render.text.wording import one_line, step_text
from pmviz.text.figures import ABSENT, count_text
from pmviz.themes.colors import mix

STATISTICS = {"mean": "mean", "median": "median", "total": "total", "min": "least", "max": "longest"}
"""The name of each statistic of durations, and the word for it in a sentence."""
OVERLAP_NOTE = "A negative time means that the two activities overlap."
_GLOW_SAMPLE_WIDTH = 14.0  # px


class TimeMeasure(Measure):
    """The values, text, colours and legend that the measures of time share, whatever the kind of graph."""

    mutes = ("frames", "boxes")

    @property
    def value_kind(self) -> ValueKind:
        return "time"

    def statistic(self, times: Times | None) -> float | None:
        return cast(dict[str, float], times or {}).get(self.name)

    def edge_value(self, edge: Edge) -> float | None:
        return self.statistic(edge.get("waiting"))

    def node_value(self, node: Node) -> float | None:
        return self.statistic(node.get("service"))

    def text(self, value: float) -> str:
        return self.units.text(value)

    def durations(self) -> list[float]:
        extracted = self.document.fields.get("view", {}).get("extracted")
        apart = map(self.node_value, extracted["nodes"] if extracted else ())
        return [*filter(None, (*self.edge_values, *self._services, *apart, self.color_max))]

    def meaning(self) -> str:
        return f"the {STATISTICS[self.name]} waiting{' or service' * bool(self._services)} time"

    @cached_property
    def _colored_waits(self) -> list[float | None]:
        """The colours of totals rank the bottlenecks, so they go by the direct steps alone."""
        if self.name != "total":
            return self.edge_values
        return [self.edge_value(direct_only(edge)) for edge in self.document.edges]

    @cached_property
    def _ranks_direct_steps(self) -> bool:
        return self._colored_waits != self.edge_values

    def edge_scale(self, values: list[float | None]) -> list[float | None]:
        return self.node_scale(self._colored_waits)

    def node_scale(self, values: list[float | None]) -> list[float | None]:
        return fixed_shares(values, self.color_max) if self.color_max else root_shares(values, self._longest)

    @cached_property
    def _services(self) -> list[float]:
        return list(filter(None, map(self.node_value, self.document.nodes)))

    @cached_property
    def _longest(self) -> float:
        """The top of the scale. Edges and boxes share it, since they share the colours and the legend."""
        return self.color_max or max([0, *filter(None, self._colored_waits), *self._services])

    def line_color(self, share: float | None, style: Style) -> str:
        return mix(style.theme.rare_line, style.theme.slow_line, share or 0.0)

    def fills(self, style: Style) -> tuple[str, ...]:
        return style.theme.delays

    @cached_property
    def glowing(self) -> list[int]:
        """The bottleneck is the edge whose direct steps have the largest total wait, or all that tie for it."""
        largest = self._longest_wait if self.name == "total" else 0
        return [i for i, total in enumerate(self._colored_waits) if total == largest] if largest > 0 else []

    @property
    def _longest_wait(self) -> float:
        return max(filter(None, self._colored_waits), default=0)

    def legend(self, style: Style, room: float) -> list[list[LegendEntry]]:
        groups = []
        if most := max((edge.get("frequency", 0) for edge in self.document.edges), default=0):
            counts = [1, 10 ** round(math.log10(max(most, 1)) * 0.6), most]
            plain: Edge = {"source": "", "target": ""}
            heaviest = traits_of(self.document).heaviest_share
            widths = {
                count_text(count): (style.theme.line, stroke_width(plain, share and share * heaviest))
                for count, share in zip(counts, count_shares(list(counts)), strict=True)
                if count <= most
            }
            groups.append(_samples("Width: frequency", widths))
        if self._longest > 0 and (self.color_max or not style.type_pens):
            title = f"Colour: {STATISTICS[self.name]} {'time' if self._services else 'wait'}"
            title += ", direct steps only" if self._ranks_direct_steps else ""
            values, has_box = (0, self._longest / 4, self._longest), bool(self._services)
            groups.append([LegendEntry(title), *(self.color_entry(each, style, has_box=has_box) for each in values)])
        if self.glowing:
            width = SAMPLE_LENGTH + _GLOW_SAMPLE_WIDTH
            groups.append([LegendEntry("largest total wait", width, partial(self._glow_sample, style))])
        return groups

    def shares_at(self, value: float) -> tuple[float, float]:
        share = self.node_scale([value])[0] or 0.0
        return share, share

    def _glow_sample(self, style: Style, centre: XY) -> str:
        line = stroke_sample(self.line_color(1, style), DOUBLE_STROKE, centre)
        return draw_glow(sample_path(centre), style, _GLOW_SAMPLE_WIDTH) + line


class MapTimes(TimeMeasure):
    """The waiting and service times of a process map."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name in STATISTICS and traits_of(document).counts_cases

    def check(self) -> None:
        if self.has_values():
            return
        if MapTimes(self.document, "mean").has_values():
            raise PmvizError(
                f"--measure {self.name} needs times of that kind, and this map has only others",
                hint="Run `pmviz discover` on the log again, or use --measure mean.",
            )
        raise PmvizError(
            f"--measure {self.name} needs times, and this map has none",
            hint="`pmviz discover` takes them from a log with timestamps; --time names their column.",
        )

    def shown_and_whole(self) -> list[Document]:
        graphs = super().shown_and_whole()
        return list(map(with_totals, graphs)) if self.name == "total" else graphs

    def expects_on_node(self, node: Node) -> bool:
        """An activity whose events are known to be instants has no service time to miss."""
        return self._with_service is None or node["id"] in self._with_service or "folded_group" in node

    @cached_property
    def _with_service(self) -> set[str] | None:
        """The activities that have a service time in some case, or None if the variants do not tell."""
        variants = self.document.fields.get("variants", [])
        if not variants or not all("duration" in variant for variant in variants):
            return None
        return set[str]().union(*(compress(variant["activities"], variant.get("served", ())) for variant in variants))

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        waits, services, word = list(on_edges), list(on_nodes), STATISTICS[self.name]
        served = f", activities the {word} service time" if services else ""
        notes = [*self.findings(), f"Edges show the {word} waiting time{served}."]
        return list(dict.fromkeys(notes + self.notes_without_figures(style) + self.notes_on_figures(waits + services)))

    def notes_without_figures(self, style: Style) -> list[str]:
        by_type = "Colour is the object type, and the longest waits have filled labels."
        return self.findings() + [by_type] * bool(style.type_pens)

    def notes_on_figures(self, figures: list[str]) -> list[str]:
        notes = []
        if any(figure.startswith("−") for figure in figures):
            notes.append(OVERLAP_NOTE)
        if ABSENT in figures:
            notes.append(f"A dash ({ABSENT}) means that the figure is not known.")
            has_cases = any("case_waits" in variant for variant in self.document.fields.get("variants", ()))
            if not has_cases and "object_types" not in self.document.fields:
                notes.append("With discover --case-times, no view loses a figure.")
        return notes

    def findings(self) -> list[str]:
        if len(self.glowing) != 1:
            return []
        document = self.document
        source, target = (one_line(node_text(document.nodes[end])) for end in edge_ends(document)[self.glowing[0]])
        total = self.text(self._longest_wait).replace(" y", " years")
        among = ""
        if self._ranks_direct_steps or document.fields.get("view", {}).get("hidden", {}).get("share"):
            among = f"Of the {'direct ' if self._ranks_direct_steps else ''}steps in view, "
        return [f"{among}{step_text(source, target)} waits most: {total} in all."]


def _samples(title: str, lines: dict[str, tuple[str, float]]) -> list[LegendEntry]:
    """A title, and for each text a sample of a line with that colour and width."""
    samples = (LegendEntry(text, SAMPLE_LENGTH, partial(stroke_sample, *line)) for text, line in lines.items())
    return [LegendEntry(title), *samples]
