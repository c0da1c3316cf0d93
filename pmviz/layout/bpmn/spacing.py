"""The sizes and gaps of a BPMN diagram in pixels. A pair of sizes is along the flow first, and then across it."""

from pmviz.document.bpmn import frame_type
from pmviz.document.model import Edge, Node
from pmviz.geometry.bpmn_sizes import (
    NAME_BAND,
    SUBPROCESS_TITLE,
    TASK_FONT,
    flow_label_room,
)
from pmviz.geometry.frames import title_size, title_strip
from pmviz.geometry.labels import element_label_size
from pmviz.geometry.shapes import XY
from pmviz.layout.bpmn.compaction import FIRM, YIELDING, Role
from pmviz.layout.bpmn.diagram import Band, Item
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.options import DEFAULTS, Options
from pmviz.text.widths import text_width, widest_word

LABEL_GAP = 3
"""Pixels from a label to what it names."""
EVENT_GAP = 4
"""Pixels between two boundary events."""

_GAPS: dict[tuple[Role, Role], float] = {
    ("line", "node"): 20,  # holds an arrowhead
    ("line", "line"): 15,
    ("event", "event"): EVENT_GAP,
    ("event", "line"): 16,
    ("border", "border"): 40,  # between two pools, it shows that messages pass
    ("line", "wall"): 18,
    ("border", "line"): 18,
}
# Across the flow, these gaps shrink with that between nodes, down to so many pixels.
_NARROWEST: dict[tuple[Role, Role], float] = {("line", "node"): 16, ("line", "line"): 10}
# Pixels between any other two things, which hold an arrowhead, and around a label, which must stay near what it names.
_USUAL_GAP, _AROUND_LABEL = 20, 6
# Pixels across a pool or a lane, and along a pool. An empty one then still looks like a band.
_LEAST_BREADTH, _SHORTEST_POOL = 60, 300
# A subprocess grows up to this width to hold its name on one line.
_WIDEST_TITLE = 400
_ROOM_FOR_MARKERS = 8  # px more at the foot of a subprocess, where its markers stand


class BpmnSpacing:
    shortest_pool = _SHORTEST_POOL

    def __init__(self, options: Options) -> None:
        self.axes = FlowAxes(options["direction"])
        self.between_nodes = options["layer_gap"], options["node_gap"]

    def gap(self, one: Role, other: Role, axis: int) -> tuple[float, int]:
        if "label" in (one, other):
            return _AROUND_LABEL, YIELDING
        if (one, other, axis) == ("line", "event", 1):
            return _AROUND_LABEL, FIRM
        if one == other == "node":
            return self.between_nodes[axis], FIRM
        pair = min(one, other), max(one, other)
        gap = _GAPS.get(pair, _USUAL_GAP)
        if axis == 1 and pair in _NARROWEST:
            gap = min(max(gap * self.between_nodes[1] / DEFAULTS["node_gap"], _NARROWEST[pair]), gap)
        return gap, FIRM

    def size(self, node: Node) -> XY:
        return self._turned((node["width"], node["height"]))

    def node_label(self, node: Node) -> XY:
        return self._turned(element_label_size(node))

    def flow_label(self, edge: Edge) -> XY:
        return self._turned(flow_label_room(edge))

    def name_bands(self, count: int) -> XY:
        """Gives the room for `count` names before and after a pool's content. They stand at the page's left or top."""
        return (0, count * NAME_BAND) if self.axes.backward else (count * NAME_BAND, 0)

    def least_breadth(self, band: Band) -> float:
        """Gives the breadth that a pool or a lane needs for its name, which may take two lines."""
        name = band.group.get("label", "") if band.group else ""
        needed = max(widest_word(name, TASK_FONT), 0.6 * text_width(name, TASK_FONT)) + _USUAL_GAP
        return max(_LEAST_BREADTH, min(needed, _WIDEST_TITLE)) if band.group else 0

    def frame_insets(self, item: Item) -> tuple[float, float, float, float]:
        """Gives the room that a frame keeps free inside its sides: at its start, its top, its end and its bottom."""
        left, top, bottom = 0.0, 0.0, _ROOM_FOR_MARKERS if item.node.get("bpmn", {}).get("markers") else 0.0
        if item.group and frame_type(item.group) in ("participant", "lane"):
            left, top = (NAME_BAND, 0) if self.axes.sideways else (0, NAME_BAND)
        elif item.group and not frame_type(item.group):
            top = title_strip(item.group)
        elif self._title(item):
            top = SUBPROCESS_TITLE - _AROUND_LABEL
        before, after, above, below = (left, 0.0, top, bottom) if self.axes.sideways else (top, bottom, left, 0.0)
        return (after, above, before, below) if self.axes.backward else (before, above, after, below)

    def least_frame(self, item: Item) -> XY:
        is_plain = item.group and not frame_type(item.group)
        title = title_size(item.group)[0] if item.group and is_plain else text_width(self._title(item), TASK_FONT)
        return self._turned((min(title + _USUAL_GAP, _WIDEST_TITLE), 0))

    def _title(self, item: Item) -> str:
        return " ".join((item.group or item.node).get("label", "").split())

    def _turned(self, size: XY) -> XY:
        across, along = self.axes.size(*size)
        return along, across
