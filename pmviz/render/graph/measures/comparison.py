"""The measure of a comparison: each side's share of cases or its time, painted by the difference between the two."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from pmviz.comparison.table import ranked_differences
from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, Edge, Node, in_working_time
from pmviz.document.sides import (
    SHARES,
    SIDE_WORDS,
    check_sides,
    check_sides_have,
    is_comparison,
    key_of,
    pair_label,
    pair_labels,
    pair_units,
    share_text,
    side_totals,
    side_values,
)
from pmviz.geometry.labels import Label
from pmviz.geometry.sizes import (
    LABEL_HEIGHT,
    LABEL_PADDING,
    LEAST_PAINTED,
    ONLY_MARK_ROOM,
    SMALL_FONT,
    label_size,
    share_weight,
    stroke_width,
)
from pmviz.render.diverging import DivergingScale, scale_for
from pmviz.render.graph import sides
from pmviz.render.graph.legend_entries import LegendEntry
from pmviz.render.graph.measures.comparison_legend import comparison_entries, comparison_notes
from pmviz.render.graph.measures.measure import BoxPaint, LinePaint, Measure, MeasureReading
from pmviz.render.graph.measures.times import STATISTICS
from pmviz.render.graph.tooltips import side_facts
from pmviz.render.options import MeasureName, ValueKind
from pmviz.render.style import Style
from pmviz.text.figures import TimeUnits, duration_text
from pmviz.text.widths import text_width
from pmviz.views.captions import side_labels

MOST_LISTED = 40
"""The number of rows in a page's ranked list."""
_LEAST_BAND = 0.8  # px by which a band must be wider than its line to be seen


class Comparison(Measure):
    """Whatever the name of the measure, it shows the two sides' figures as a pair, such as "19% | 31%"."""

    mutes = ("frames", "boxes", "lines")
    picture_class = "comparison"

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return is_comparison(document)

    def check(self) -> None:
        check_sides(self.document)
        check_sides_have(self.document, self.name)

    @cached_property
    def _scale(self) -> DivergingScale:
        return scale_for(self.document, self.name, self.color_max)

    @property
    def value_kind(self) -> ValueKind:
        return "share" if self.name in SHARES else "time"

    def has_scale(self) -> bool:
        return True

    def durations(self) -> list[float]:
        totals, items = side_totals(self.document), self._items
        values = (value for item in items for value in side_values(item, self.name, totals))
        return [] if self.name in SHARES else [*filter(None, values)]

    def meaning(self) -> str:
        if self.name in SHARES:
            return "the share of cases"
        return f"the {STATISTICS[self.name]} time{' for each case' * (self.name == 'total')}"

    @property
    def _items(self) -> list[Node | Edge]:
        return [*self.document.nodes, *self.document.edges]

    @cached_property
    def _pair_units(self) -> TimeUnits:
        """The picture's unit, unless it would hide a difference, or need more room than the layout has kept."""
        document, totals, usual = self.document, side_totals(self.document), pair_units(self.units.working)
        if not self.units.shared:
            return usual
        for item in self._items:
            text = pair_label(item, self.name, totals, self.units)
            room = max(text_width(each, SMALL_FONT) for each in pair_labels(document, item))
            if "<" in text or text_width(text, SMALL_FONT) > room + LABEL_PADDING:
                return usual
        return self.units

    @cached_property
    def edge_readings(self) -> list[MeasureReading]:
        return list(map(MeasureReading, self._pairs(self.document.edges), self.width_shares))

    def read_nodes(self, nodes: Sequence[Node]) -> list[MeasureReading]:
        return [MeasureReading(text, None) for text in self._pairs(nodes)]

    def _pairs(self, items: Sequence[Node | Edge]) -> list[str]:
        totals = side_totals(self.document)
        return [pair_label(item, self.name, totals, self._pair_units) for item in items]

    def tooltip(self, usual: str, item: Node | Edge) -> str:
        """Each side's figures and the result of the test come before the figures of both sides together."""
        if "sides" not in item:
            return usual
        scale, (name, _, both) = self._scale, usual.partition("\n")
        facts = [*side_facts(item, scale.names, scale.found.totals, in_working_time(self.document))]
        if (p := (difference := scale.difference(item)).p) is not None:
            verdict = "significant" if difference.significant else "not significant"
            facts.append(("difference", f"{verdict}, corrected p {'< 0.001' if p < 0.001 else f'= {p:.3f}'}"))
        return "\n".join([name, *(f"{fact}: {text}" for fact, text in facts), "Both sides together", both])

    def line_paint(self, index: int, style: Style) -> LinePaint:
        edge = self.document.edges[index]
        difference, flow = self._scale.difference(edge), stroke_width(edge, self.width_shares[index])
        lean, hollow, width = self._scale.lean(difference), False, flow
        if difference.gap is not None:
            rests_on = min if self._scale.found.rests_on_fewer else max
            width = stroke_width(edge, share_weight(rests_on(share or 0 for share in difference.shares)))
            width = flow if flow - width < _LEAST_BAND else width
        if lean and not style.focus.picks(edge):
            hollow = sides.is_hollow(lean.side, style)
            width = max(width, sides.LEAST_HOLLOW if hollow else LEAST_PAINTED)
        color, band = sides.difference_color(difference, lean, style), flow if flow - width >= _LEAST_BAND else 0
        return LinePaint(color, width, hollow, on_top=lean is not None, band=band)

    def box_paint(self, index: int, style: Style) -> BoxPaint:
        difference = self._scale.difference(self.document.nodes[index])
        return BoxPaint(*sides.activity_paint(difference, self._scale.lean(difference), style))

    def glyph_outline(self, node: Node, style: Style) -> str | None:
        lean = self._scale.lean(self._scale.difference(node))
        return style.side_color(*lean) if lean else None

    def draw_signs(self, node: Node, style: Style, *, has_figure: bool) -> str:
        if node.get("kind") in MARK_KINDS:
            return ""
        difference, bars = self._scale.difference(node), has_figure and not self._scale.found.timed
        return sides.draw_activity_signs(node, difference, self._scale.lean(difference), style, bars=bars)

    def draw_edge_label(self, index: int, figure: str, label: Label, color: str, style: Style) -> str:
        edge = self.document.edges[index]
        difference = self._scale.difference(edge)
        room = label_size(self.document, edge)[0] or label.width + ONLY_MARK_ROOM
        lean, faded = self._scale.lean(difference), style.focus.fades(edge)
        (x, y), (first, *others) = label.centre, figure.split("\n")
        half = len(others) * LABEL_HEIGHT / 2
        drawn = sides.draw_pair(first, (x, y - half), room, lean, difference.only, color, style, faded)
        return drawn + "".join(
            sides.draw_pair(text, (x, y + half), room, None, None, color, style, faded) for text in others
        )

    def classes(self, item: Node | Edge) -> list[str]:
        if item.get("kind") in MARK_KINDS:
            return []
        difference, classes = self._scale.difference(item), []
        if lean := self._scale.lean(difference):
            classes.append(f"more-{SIDE_WORDS[lean.side]}")
        elif difference.significant is False:
            classes.append("no-difference")
        if difference.only is not None:
            classes.append(f"only-{SIDE_WORDS[difference.only]}")
        return classes

    def legend(self, style: Style, room: float) -> list[list[LegendEntry]]:
        has_bands = any(self.line_paint(index, style).band for index in range(len(self.document.edges)))
        return comparison_entries(self.document, self._scale, style, room, self._pair_units, has_bands=has_bands)

    def indirect_note(self) -> str:
        return "has steps over activities out of view too. Only its direct steps are compared."

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        return comparison_notes(self.document, self._scale, self._pair_units)

    def notes_without_figures(self, style: Style) -> list[str]:
        return comparison_notes(self.document, self._scale, self._pair_units, names_figures=False)

    def findings(self) -> list[str]:
        return self._scale.found.describe_test()

    def ranking(self, style: Style) -> dict[str, Any]:
        """The rows are those of `compare --format table`."""
        found = self._scale.found

        def text(value: float | None) -> str:
            return duration_text(value or 0, style.working) if found.timed else share_text(value)

        return {
            "sides": [
                {"name": name, "cases": cases, "color": style.side_color(i, 1)}
                for i, (name, cases) in enumerate(zip(side_labels(self.document), found.totals, strict=True))
            ],
            "measure": self.name,
            "test": " ".join(self.findings()),
            "rows": [
                {
                    "key": key_of(item),
                    "values": each.values,
                    "texts": list(map(text, each.values)),
                    "significant": each.significant,
                }
                for item, each in ranked_differences(self.document, found)[:MOST_LISTED]
            ],
        }
