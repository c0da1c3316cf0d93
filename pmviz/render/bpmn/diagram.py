"""A placed BPMN model as the layers of a picture, from the bottom up."""

from collections.abc import Iterator
from typing import cast

from pmviz.document.bpmn import (
    element_name,
    element_noun,
    element_of,
    flow_noun,
    flow_of,
    flow_type,
    frame_type,
    host_of,
    name_of,
    node_type,
    type_noun,
    with_event_types,
)
from pmviz.document.bpmn_types import BpmnColors, BpmnNode
from pmviz.document.graphs import by_key
from pmviz.document.model import Edge, Group, Node, edge_ends, groups_of
from pmviz.geometry.bpmn_lines import flow_arrow
from pmviz.geometry.bpmn_sizes import LABEL_FONT, LABEL_LINE
from pmviz.geometry.frames import is_placed
from pmviz.geometry.labels import Label, caption, drawn_edge_label
from pmviz.geometry.shapes import box_around, node_box
from pmviz.geometry.sizes import PLAIN_STROKE
from pmviz.render.bpmn import containers, symbols
from pmviz.render.bpmn.flows import draw_flow
from pmviz.render.bpmn.symbols import SymbolPaint
from pmviz.render.graph.frames import draw_frames
from pmviz.render.graph.legend_entries import draw_glow
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.nodes import draw_halo
from pmviz.render.graph.operations import draw_state_mark, state_paint
from pmviz.render.markup import element, layer, rectangle, text_element
from pmviz.render.style import Style
from pmviz.render.text.wording import step_text
from pmviz.text.figures import count_text
from pmviz.text.widths import text_width
from pmviz.themes.colors import contrast, is_grey, mix

_SELECTED_WIDTH = 2.4  # px
_EVENT_TINT = 0.08  # A start or end event is filled with this share of the colour of its ring.
_WHITE = "#ffffff"
_DARK_TINT = 0.25  # On dark paper, a fill has this share of the colour that its author chose.
_LEAST_CONTRAST = 1.8  # An author's line colour needs this ratio. bpmn.io's orange on its own fill just has it.
_BACKING = 0.8  # The opacity of the paper behind a label, which keeps it legible where a line runs under it.


def draw_diagram(measure: Measure, style: Style) -> list[str]:
    drawing = _DiagramPainter(measure, style)
    return [
        *drawing.backdrops(),
        layer("bottlenecks", drawing.glows()),
        layer("edges", drawing.flows()),
        layer("captions", drawing.captions()),
        layer("edge-labels", drawing.flow_labels()),
        layer("nodes", drawing.nodes()),
    ]


class _DiagramPainter:
    """Draws the parts of one model. Each public method gives the content of one layer."""

    def __init__(self, measure: Measure, style: Style) -> None:
        document = with_event_types(measure.document)
        self._document, self._measure, self._style, self._ends = document, measure, style, edge_ends(document)
        self._has_colors = not all(map(is_grey, style.theme.palette))
        self._groups = {group["id"]: group for group in groups_of(document) if frame_type(group) and is_placed(group)}
        self._attached = by_key((host_of(node), node) for node in document.nodes)

    def backdrops(self) -> list[str]:
        return [layer("frames", self._frames()), layer("groups", draw_frames(self._measure, self._style))]

    def nodes(self) -> Iterator[str]:
        """Boundary events come last, since they cover their hosts' borders."""
        for index, node in sorted(enumerate(self._document.nodes), key=lambda entry: host_of(entry[1]) is not None):
            if node.get("kind") != "frame":
                yield self._as_node(index, self._symbol(index))

    def glows(self) -> Iterator[str]:
        for index in self._measure.glowing:
            source, target = (self._document.nodes[end] for end in self._ends[index])
            yield draw_glow(flow_arrow(self._document.edges[index], source, target, PLAIN_STROKE).path, self._style)

    def flows(self) -> Iterator[str]:
        """The selected flows come last, so that they lie on top."""
        document, theme = self._document, self._style.theme
        for index, edge in sorted(enumerate(document.edges), key=lambda entry: entry[1].get("selected", False)):
            source, target = (document.nodes[end] for end in self._ends[index])
            paint = self._measure.line_paint(index, self._style)
            width, color = max(paint.width, PLAIN_STROKE), paint.color or self._stroke(flow_of(edge), theme.outline)
            if edge.get("selected"):
                width, color = max(width, _SELECTED_WIDTH), theme.selection
            drawn = self._flow_tooltip(index) + draw_flow(edge, source, target, width, color, theme.background)
            classes = ["edge", flow_type(edge), *["selected"] * edge.get("selected", False)]
            yield element("g", drawn, class_=" ".join(classes + self._measure.classes(edge)), data_edge=index)

    def captions(self) -> Iterator[str]:
        for index, node in enumerate(self._document.nodes):
            if label := caption(node):
                drawn = self._node_tooltip(node) + self._label(label)
                yield element("g", drawn, class_="caption", data_node=index)

    def flow_labels(self) -> Iterator[str]:
        for index, edge in enumerate(self._document.edges):
            if label := drawn_edge_label(self._document, edge, self._measure.edge_readings[index].text):
                yield element("g", self._flow_tooltip(index) + self._label(label), class_="edge-label", data_edge=index)

    def _frames(self) -> Iterator[str]:
        """A frame has no fill, so the order does not matter. A frame that has a node is drawn as that node."""
        nodes, style = self._document.nodes, self._style
        groups = self._groups.copy()
        holders = {node.get("group") for node in nodes} | {group.get("parent") for group in groups.values()}
        for index, node in enumerate(nodes):
            if node.get("kind") == "frame":
                group = groups.pop(node["id"], None) or _group_of(node)
                yield self._as_node(index, self._frame(group, node, is_empty=node["id"] not in holders))
        for id, group in groups.items():
            if frame_type(group) == "diagram":
                drawn = containers.draw_diagram_title(group, style)
            else:
                drawn = self._frame(group, _node_of(group), is_empty=id not in holders)
            title = "\n".join(filter(None, (group.get("label"), type_noun(frame_type(group) or ""))))
            yield element("g", text_element("title", title) + drawn, class_=f"frame {frame_type(group)}")

    def _frame(self, group: Group, node: Node, *, is_empty: bool) -> str:
        """Only the band that holds a frame's name is filled, so that its content stands on plain paper."""
        paint = self._paint(node, None)
        match frame_type(group) or node_type(node):
            case "participant":
                return containers.draw_pool(group, node, paint, self._style, is_empty=is_empty)
            case "lane":
                return containers.draw_lane(group, self._bands_around(group), paint, self._style)
        name, attached = group.get("label", name_of(node)), self._attached.get(node["id"], ())
        return containers.draw_open_subprocess(node, name, attached, paint, self._style)

    def _bands_around(self, group: Group) -> list[Group]:
        outer = self._groups.get(group.get("parent", ""))
        return [*self._bands_around(outer), outer] if outer and frame_type(outer) in ("participant", "lane") else []

    def _symbol(self, index: int) -> str:
        node = self._document.nodes[index]
        measured = self._measure.box_paint(index, self._style) if node.get("kind", "task") == "task" else None
        paint = self._paint(node, measured.fill if measured else None)
        match node.get("kind"):
            case "event":
                return symbols.draw_event(node, paint)
            case "gateway":
                return symbols.draw_gateway(node, paint)
            case "data":
                return symbols.draw_data(node, paint)
            case "annotation":
                return symbols.draw_annotation(node, paint._replace(ink=self._style.theme.ink), self._style)
            case "region":
                return symbols.draw_region(node, paint)
        figure = self._measure.node_readings[index].text
        return symbols.draw_task(node, figure, self._attached.get(node["id"], ()), paint, self._style)

    def _paint(self, node: Node, shade: str | None) -> SymbolPaint:
        """`shade` is the fill that the measure gives the node."""
        style, theme = self._style, self._style.theme
        fill, stroke = shade or theme.box, theme.outline
        keeps_colors = self._has_colors and "boxes" not in self._measure.mutes
        if state := style.states.get(node["id"]):
            fill, stroke = state_paint(state, style)
        elif keeps_colors and element_of(node).keys() & {"fill", "stroke"}:
            fill, stroke = self._fill(element_of(node), theme.box), self._stroke(element_of(node), theme.ink)
            stroke = stroke if contrast(stroke, fill) >= _LEAST_CONTRAST else theme.ink
        elif color := {"startEvent": theme.start, "endEvent": theme.end}.get(node_type(node)):
            fill, stroke = mix(theme.background, color, _EVENT_TINT), color
        return SymbolPaint(fill, stroke, style.ink_on(fill))

    def _fill(self, colors: BpmnColors, usual: str) -> str:
        """Authors choose for white paper, so on dark paper their fills are only a tint."""
        paper, fill = self._style.theme.background, colors.get("fill")
        if fill is None:
            return usual
        return fill if contrast(paper, _WHITE) < 2 else mix(paper, colors.get("stroke", fill), _DARK_TINT)

    def _stroke(self, colors: BpmnColors, usual: str) -> str:
        theme, stroke = self._style.theme, colors.get("stroke") if self._has_colors else None
        if stroke is None:
            return usual
        return stroke if contrast(stroke, theme.background) >= _LEAST_CONTRAST else mix(stroke, theme.ink, 0.5)

    def _as_node(self, index: int, drawn: str) -> str:
        node, style = self._document.nodes[index], self._style
        classes = ["node", node.get("kind", "task"), *([node["bpmn"]["type"]] if "bpmn" in node else [])]
        classes += self._measure.classes(node)
        drawn += self._measure.draw_signs(node, style, has_figure=node.get("kind", "task") == "task")
        if state := style.states.get(node["id"]):
            _, top, right, _ = node_box(node)
            drawn += draw_state_mark(state, style, (right - 4, top + 4))
        if node["id"] == style.focus.traced:
            drawn = draw_halo(node, style, symbols.CORNER) + drawn
            classes.append("traced")
        content = self._node_tooltip(node) + drawn
        return element("g", content, class_=" ".join(dict.fromkeys(classes)), data_node=index, data_status=state)

    def _label(self, label: Label) -> str:
        (x, y), theme = label.centre, self._style.theme
        first = y - LABEL_LINE * (len(label.lines) - 1) / 2
        boxes = (
            box_around((x, first + i * LABEL_LINE), text_width(line, LABEL_FONT) + 2, LABEL_FONT)
            for i, line in enumerate(label.lines)
            if line
        )
        backing = "".join(rectangle(box, rx=2, fill=theme.background, fill_opacity=_BACKING) for box in boxes)
        return backing + self._style.lettering.write(label.lines, label.centre, LABEL_FONT, LABEL_LINE, theme.ink)

    def _flow_tooltip(self, index: int) -> str:
        edge, names = self._document.edges[index], (element_name(self._document.nodes[i]) for i in self._ends[index])
        lines = [step_text(*names), flow_noun(edge), edge.get("label", ""), *_facts(edge)]
        return text_element("title", self._measure.tooltip("\n".join(filter(None, lines)), edge))

    def _node_tooltip(self, node: Node) -> str:
        lines = [element_name(node), element_noun(node), node.get("description", ""), *_facts(node)]
        lines.append(f"status: {node['status']}" if "status" in node else "")
        return text_element("title", self._measure.tooltip("\n".join(filter(None, lines)), node))


def _facts(item: Node | Edge) -> list[str]:
    counts = {"frequency": item.get("frequency"), "cases": item.get("cases")}
    return [f"{name}: {count_text(count)}" for name, count in counts.items() if count is not None]


def _group_of(node: Node) -> Group:
    """A stand-in for the group of a frame's node, in case another program has left that out."""
    x, y, width, height = node["x"], node["y"], node["width"], node["height"]
    return {"id": node["id"], "label": name_of(node), "x": x, "y": y, "width": width, "height": height}


def _node_of(group: Group) -> Node:
    """A stand-in for the node of a frame that has none, as most lanes do."""
    x, y, width, height = group["x"], group["y"], group["width"], group["height"]
    node: Node = {"id": group["id"], "kind": "frame", "x": x, "y": y, "width": width, "height": height}
    return node | {"bpmn": cast(BpmnNode, group["bpmn"])}
