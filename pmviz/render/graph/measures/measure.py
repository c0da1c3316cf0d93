"""The base class of the measures, and the types in which a measure tells the drawing code what to paint."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, Literal, NamedTuple

from pmviz.document.model import Document, Edge, Node, in_working_time, node_text
from pmviz.geometry.labels import Label
from pmviz.geometry.shapes import XY, box_around
from pmviz.geometry.sizes import BOX_STROKE, DOUBLE_STROKE, edge_shares, stroke_width
from pmviz.render.graph.legend_entries import SAMPLE_LENGTH, LegendEntry, stroke_sample
from pmviz.render.markup import rectangle
from pmviz.render.options import MeasureName, ValueKind
from pmviz.render.style import Style
from pmviz.text.figures import ABSENT, TimeUnits, count_text
from pmviz.themes.colors import mix
from pmviz.views.captions import noun_of

_SELECTED_SHARE = 0.55  # A rare step of a selected variant is at least this dark.
_SAMPLE_BOX = 14.0  # px


class MeasureReading(NamedTuple):
    """What a measure shows on one node or edge."""

    text: str | None
    """The figure, as it is written. An empty text shows nothing, and None leaves an edge its own label."""
    share: float | None
    """Where the value lies on the scale, from 0 to 1. It is None if there is no value."""


class LinePaint(NamedTuple):
    """How a measure paints one edge."""

    color: str | None
    """None leaves the edge the colour that it would have without a measure."""
    width: float
    hollow: bool = False
    on_top: bool = False
    """The edge is drawn after the others, so that none of them covers it."""
    band: float = 0.0
    """The width of a pale band under the line. It stands for all of the flow, where the line is of a part."""


class BoxPaint(NamedTuple):
    """How a measure paints one activity, transition or task."""

    fill: str
    stroke: str
    width: float = BOX_STROKE


class Measure:
    """What the figures and colours of one document's graph stand for: their values, text, scale and legend.

    Every kind of graph is drawn through these methods, and the drawing code never asks which measure it has. A subclass
    says when it `applies`, gives its values, and overrides whatever else differs from a count that is shaded in blue.
    """

    mutes: ClassVar[tuple[Literal["frames", "boxes", "lines"], ...]] = ("frames",)
    """The parts that give up their own colours, which a reader would otherwise take for those of the measure.

    Frames have a hue for each group. Boxes have the colours of the timeline, or those of a BPMN model's author. Lines,
    with the start and end marks, have the colours of object types and of bypasses.
    """
    picture_class: ClassVar[str | None] = None
    """The CSS class of the drawing on a page."""
    color_max: float | None = None
    """The value from which on the colour is the darkest, if the user has fixed the scale."""

    def __init__(self, document: Document, name: MeasureName) -> None:
        self.document, self.name = document, name
        self.units = TimeUnits(in_working_time(document))
        """How durations are written. All of a picture's share this."""

    @property
    def value_kind(self) -> ValueKind:
        return "count"

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        """Whether this class is what `--measure NAME` means for the document."""
        return False

    def check(self) -> None:
        """Raises `PmvizError` if the document lacks the values. It is called before the layout runs."""

    # Values.

    def edge_value(self, edge: Edge) -> float | None:
        return None

    def node_value(self, node: Node) -> float | None:
        return None

    def has_values(self) -> bool:
        """Whether any node or edge has a value, in view or not. A view that hides every value is still drawn."""
        return any(
            any(self.edge_value(edge) is not None for edge in graph.edges)
            or any(self.node_value(node) is not None for node in graph.nodes)
            for graph in self.shown_and_whole()
        )

    def shown_and_whole(self) -> list[Document]:
        """The graph in view, and the graph as it was before the view if there is one."""
        fields = self.document.fields
        if whole := fields.get("view", {}).get("whole"):
            return [self.document, Document({**fields, "nodes": whole["nodes"], "edges": whole["edges"]})]
        return [self.document]

    @cached_property
    def edge_values(self) -> list[float | None]:
        return list(map(self.edge_value, self.document.edges))

    # Text.

    def text(self, value: float) -> str:
        return count_text(value)

    def durations(self) -> list[float]:
        """The times that the picture writes, from which it gets its unit."""
        return []

    def meaning(self) -> str:
        """What the figure is, in a picture that has two. The words follow "The first figure is"."""
        return f"the number of {noun_of(self.document).many}" if self.name == "cases" else f"the {self.name}"

    def expects_on_edge(self, edge: Edge) -> bool:
        """Whether the edge should have a value. If it has none, it then shows a dash, and otherwise nothing."""
        return edge["source"] not in self._terminals and edge["target"] not in self._terminals

    def expects_on_node(self, node: Node) -> bool:
        """Whether the node should have a value, given that some other node has one."""
        return True

    @cached_property
    def _terminals(self) -> set[str]:
        return {node["id"] for node in self.document.nodes if node.get("kind") in ("start", "end")}

    @cached_property
    def edge_readings(self) -> list[MeasureReading]:
        edges, values = self.document.edges, self.edge_values
        texts = map(self._figure, values, map(self.expects_on_edge, edges))
        return list(map(MeasureReading, texts, self.edge_scale(values)))

    @cached_property
    def node_readings(self) -> list[MeasureReading]:
        return self.read_nodes(self.document.nodes)

    def read_nodes(self, nodes: Sequence[Node]) -> list[MeasureReading]:
        """The readings of nodes that share a scale, such as those in view or those that are extracted."""
        values = [self.node_value(node) if node_text(node) else None for node in nodes]
        some_have = any(value is not None for value in values)
        texts = map(self._figure, values, (some_have and self.expects_on_node(node) for node in nodes))
        return list(map(MeasureReading, texts, self.node_scale(values)))

    def _figure(self, value: float | None, is_expected: bool) -> str:
        if value is None:
            return ABSENT if is_expected else ""
        return self.text(value)

    def tooltip(self, usual: str, item: Node | Edge) -> str:
        """The item's tooltip, given the text that it has under any measure."""
        return usual

    # Scale.

    def edge_scale(self, values: list[float | None]) -> list[float | None]:
        """Where each value lies on the scale of the edges' colours, from 0 to 1."""
        return self.node_scale(values)

    def node_scale(self, values: list[float | None]) -> list[float | None]:
        """Where each value lies on the scale of the nodes' colours, from 0 to 1."""
        return fixed_shares(values, self.color_max) if self.color_max else root_shares(values)

    def has_scale(self) -> bool:
        """Whether any colour stands for a value, so that `color_max` has an effect."""
        return self.has_values()

    @cached_property
    def width_shares(self) -> list[float | None]:
        """Where each edge lies on the scale of widths.

        Width stays with frequency, so that a slow but rare step does not pass for a bottleneck.
        """
        return edge_shares(self.document)

    def line_color(self, share: float | None, style: Style) -> str | None:
        return None if share is None else mix(style.theme.rare_line, style.theme.heavy_line, share)

    def fills(self, style: Style) -> tuple[str, ...]:
        """The steps of the scale of the nodes' colours, from the lowest value to the highest."""
        return style.theme.shades

    def line_paint(self, index: int, style: Style) -> LinePaint:
        edge, share = self.document.edges[index], self.edge_readings[index].share
        color = self.line_color(share, style)
        if color and edge.get("selected"):
            color = self.line_color(max(share or 0.0, _SELECTED_SHARE), style)
        return LinePaint(color, stroke_width(edge, self.width_shares[index]))

    def box_paint(self, index: int, style: Style) -> BoxPaint | None:
        """The paint of the node with this index, or None if it has no value."""
        share = self.node_readings[index].share
        return None if share is None else self.paint_at(share, style)

    def paint_at(self, share: float, style: Style) -> BoxPaint:
        """The paint of a box at this point of the scale."""
        fills = self.fills(style)
        fill = fills[min(int(share * len(fills)), len(fills) - 1)]
        return BoxPaint(fill, mix(fill, fills[-1], 0.55))

    def glyph_outline(self, node: Node, style: Style) -> str | None:
        """A glyph keeps its activity's colour as its fill. A measure can give it a heavy outline in this colour."""
        return None

    # Marks.

    @cached_property
    def glowing(self) -> list[int]:
        """The indexes of the edges that are singled out by a wide band under their lines."""
        return []

    def draw_signs(self, node: Node, style: Style, *, has_figure: bool) -> str:
        """The markup of what the measure draws on a node. `has_figure` says that its box shows the figure."""
        return ""

    def draw_edge_label(self, index: int, figure: str, label: Label, color: str, style: Style) -> str:
        """The markup of a label that has a form of its own. Without any, the figure stands in a plain label."""
        return ""

    def classes(self, item: Node | Edge) -> list[str]:
        """The CSS classes that the measure adds to a node or an edge."""
        return []

    # Legend.

    def legend(self, style: Style, room: float) -> list[list[LegendEntry]]:
        """The samples of the scale, in groups that stay together. The legend is `room` wide."""
        if not self.color_max:
            return []
        values = dict.fromkeys((1, max(round(self.color_max / 4), 1), self.color_max))
        title = LegendEntry(f"Colour: {self.name}")
        return [[title, *(self.color_entry(value, style, has_box=True) for value in values if value <= self.color_max)]]

    def color_entry(self, value: float, style: Style, *, has_box: bool) -> LegendEntry:
        """A line in the colour of this value, and a box beside it."""
        text = self.text(value) + " or more" * (value == self.color_max)
        on_edges, on_nodes = self.shares_at(value)
        line = self.line_color(on_edges, style) or style.theme.outline, DOUBLE_STROKE
        if not has_box:
            return LegendEntry(text, SAMPLE_LENGTH, partial(stroke_sample, *line))
        paint = self.paint_at(on_nodes, style)

        def draw(centre: XY) -> str:
            x, y = centre
            box = box_around((x + SAMPLE_LENGTH / 2, y), _SAMPLE_BOX, _SAMPLE_BOX)
            sample = stroke_sample(*line, (x - _SAMPLE_BOX / 2, y))
            return sample + rectangle(box, rx=3, fill=paint.fill, stroke=paint.stroke)

        return LegendEntry(text, SAMPLE_LENGTH + _SAMPLE_BOX, draw)

    def shares_at(self, value: float) -> tuple[float, float]:
        """Where a value of the legend lies on the scale of the edges, and on that of the nodes."""
        return self.edge_scale([value])[0] or 0.0, self.node_scale([value])[0] or 0.0

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        """The sentences under the picture, which explain only the figures that it shows on edges and on nodes."""
        return []

    def notes_without_figures(self, style: Style) -> list[str]:
        """Those of the sentences that tell of the paint, for a picture that has other figures or none."""
        return self.findings()

    def notes_on_figures(self, figures: list[str]) -> list[str]:
        """The sentences that explain the signs among these figures, such as a dash."""
        return []

    def indirect_note(self) -> str:
        """What the mark says that follows the figure of an edge with indirect steps."""
        return "includes steps over activities that are out of view."

    def findings(self) -> list[str]:
        """The notes that a page leaves out of its legend, since its lists say the same."""
        return []

    def ranking(self, style: Style) -> dict[str, Any] | None:
        """The data of a page's list of differences."""
        return None


def root_shares(values: list[float | None], most: float = 0) -> list[float | None]:
    """The square root of each value's share of the largest. It spreads out the many values that are far smaller.

    `most` is the largest of any other values that lie on the same scale.
    """
    most = max([most, *filter(None, values)])
    return [None if value is None else math.sqrt(value / most) if value > 0 else 0.0 for value in values]


def fixed_shares(values: list[float | None], top: float) -> list[float | None]:
    """As `root_shares`, on a scale that ends at `top` whatever the values are."""
    return root_shares([value and min(value, top) for value in values], top)
