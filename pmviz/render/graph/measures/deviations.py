"""The measure of a model that was checked against a log: its counts, and colour only where the cases deviate."""

from collections.abc import Iterable
from functools import cached_property

from pmviz.document.model import Document, Node, is_checked
from pmviz.geometry.bpmn_sizes import frequency_text
from pmviz.geometry.deviation_tags import tags_of
from pmviz.render.deviation_signs import kind_color
from pmviz.render.graph.deviation_tags import least_of_the_worst
from pmviz.render.graph.measures.counts import Frequency
from pmviz.render.graph.measures.measure import BoxPaint
from pmviz.render.options import MeasureName
from pmviz.render.style import Style
from pmviz.themes.colors import mix

_WORST_TINT, _TINT = 0.8, 0.93  # A box's fill is so far from its worst tag's colour toward the paper.
_WORST_STROKE, _STROKE = 2.4, 1.4  # px


class Deviations(Frequency):
    """Frequency has the widths of the lines, and leaves the boxes plain, so that the deviations are seen first."""

    mutes = ("frames", "boxes")

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name == "frequency" and is_checked(document)

    def node_figure(self, node: Node) -> str:
        return frequency_text(node)

    def has_scale(self) -> bool:
        return False

    def line_color(self, share: float | None, style: Style) -> str | None:
        return None if share is None else mix(style.theme.rare_line, style.theme.line, min(0.4 + 1.5 * share, 1))

    @cached_property
    def _worst(self) -> float:
        return least_of_the_worst(self.document)

    def box_paint(self, index: int, style: Style) -> BoxPaint:
        theme, tags = style.theme, [tag for tag in tags_of(self.document.nodes[index]) if not tag.is_rare]
        if not tags:
            return BoxPaint(theme.box, theme.outline)
        tag = max(tags, key=lambda tag: tag.cases)
        color, is_worst = kind_color(tag.kind, theme), tag.cases >= self._worst
        fill = mix(color, theme.background, _WORST_TINT if is_worst else _TINT)
        return BoxPaint(fill, color, _WORST_STROKE if is_worst else _STROKE)

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        return ["Steps count their events, and flows how often cases pass them, even to skip a step."]
