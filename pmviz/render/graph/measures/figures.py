"""A measure that paints a graph, while other figures than its own alone are written on it: two, or none."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from pmviz.document.model import Node, traits_of
from pmviz.geometry.sizes import FIGURE_GAP
from pmviz.render.graph.measures.measure import Measure, MeasureReading
from pmviz.render.style import Style
from pmviz.text.figures import count_text


def with_figures(painter: Measure, written: Sequence[Measure]) -> Measure:
    """A measure that paints as the `painter` does, and whose texts are those of the `written` ones."""
    mixed = type(type(painter).__name__, (_OtherFigures, type(painter)), {"written": written})
    measure: Measure = mixed(painter.document, painter.name)
    measure.color_max, measure.units = painter.color_max, painter.units
    return measure


class _OtherFigures(Measure):
    """It is mixed into the class of the measure that paints. On an edge each figure has a line of its own."""

    written: Sequence[Measure]

    @cached_property
    def edge_readings(self) -> list[MeasureReading]:
        return [
            own._replace(text="\n".join(filter(None, (self._on_edge(index, each) for each in self.written))))
            for index, own in enumerate(super().edge_readings)
        ]

    def _on_edge(self, index: int, measure: Measure) -> str:
        """A measure that has no text for an edge leaves it its count, which in a map is its label."""
        edge, text = self.document.edges[index], measure.edge_readings[index].text
        if text is not None:
            return text
        if traits_of(self.document).counts_cases:
            return " ".join(edge.get("label", "").split())
        return count_text(edge["frequency"]) if "frequency" in edge else ""

    def read_nodes(self, nodes: Sequence[Node]) -> list[MeasureReading]:
        others = [measure.read_nodes(nodes) for measure in self.written]
        return [
            own._replace(text=FIGURE_GAP.join(filter(None, (readings[index].text for readings in others))))
            for index, own in enumerate(super().read_nodes(nodes))
        ]

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        if not self.written:
            return self.notes_without_figures(style)
        first, second = self.written
        figures = [line for text in on_edges for line in text.split("\n")]
        figures += [part for text in on_nodes for part in text.split(FIGURE_GAP)]
        notes = [*self.findings(), f"The first figure is {first.meaning()}. The second is {second.meaning()}."]
        notes += self.notes_without_figures(style)
        notes += first.notes_on_figures(figures) + second.notes_on_figures(figures)
        return list(dict.fromkeys(notes))
