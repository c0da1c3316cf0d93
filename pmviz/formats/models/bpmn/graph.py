"""Turns a BPMN file's diagrams into nodes, edges and groups. `places.py` then gives them their coordinates."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import cast

from pmviz.document.bpmn_elements import CONNECTIONS, DATA_ASSOCIATIONS, FLOW_NODES, KIND_OF, SUBPROCESSES
from pmviz.document.bpmn_types import FrameType
from pmviz.document.graphs import by_key
from pmviz.document.model import Edge, Group, Node
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.details import add_colors, documentation_of, edge_of, label_of, node_of, referred_data
from pmviz.formats.models.bpmn.diagrams import Diagram, Line, Shape, scope_of
from pmviz.formats.syntax.xml_tags import Tag
from pmviz.geometry.shapes import XY, Box

_ENDS = "sourceElement", "targetElement"
_SMALLEST = 1.0  # px. A size below this was not meant as one.


@dataclass
class Sheet:
    """A sheet is one diagram's part of the document. Each shape becomes a node, a group or both, under one id."""

    diagram: Diagram
    frame: Group | None = None
    """If the file has several diagrams, this is the group that holds this one."""
    shapes: dict[str, Shape] = field(default_factory=dict)
    nodes: dict[str, Node] = field(default_factory=dict)
    groups: dict[str, Group] = field(default_factory=dict)
    edges: list[tuple[Edge, Line]] = field(default_factory=list)


def sheets_of(model: Definitions, diagrams: list[Diagram], *, placed: bool) -> list[Sheet]:
    """Makes a sheet of each diagram. If they are `placed`, coordinates settle what the model leaves open."""
    uses: Counter[str] = Counter()

    def new_id(wanted: str) -> str:
        uses[wanted] += 1
        while uses[wanted] > 1 and model.find(f"{wanted}@{uses[wanted]}"):
            uses[wanted] += 1
        return wanted if uses[wanted] == 1 else f"{wanted}@{uses[wanted]}"

    sheets = [
        Sheet(each, shapes={new_id(shape.element.get("id")): shape for shape in each.shapes}) for each in diagrams
    ]
    for number, sheet in enumerate(sheets, 1):
        if len(sheets) > 1:
            root, tag = sheet.diagram.root, sheet.diagram.plane and sheet.diagram.plane.parent
            title = (tag and tag.get("name")) or (root and (label_of(model, root) or root.get("id"))) or ""
            id = new_id((tag and tag.get("id")) or f"diagram{number}")
            sheet.frame = {"id": id, "label": title, "bpmn": {"type": "diagram"}}
            if root and root.name in SUBPROCESSES:
                sheet.frame["bpmn"]["shows"] = root.get("id")
        _SheetBuilder(model, sheet, placed).fill()
    return sheets


def given_size(shape: Shape) -> XY | None:
    left, top, right, bottom = shape.box or (0, 0, 0, 0)
    return (rounded(right - left), rounded(bottom - top)) if min(right - left, bottom - top) >= _SMALLEST else None


def rounded(value: float) -> float:
    value = round(value, 3)
    return int(value) if value == int(value) else value


class _SheetBuilder:
    def __init__(self, model: Definitions, sheet: Sheet, placed: bool) -> None:
        self._model, self._sheet, self._placed = model, sheet, placed
        self._ids = by_key((shape.element, id) for id, shape in sheet.shapes.items())
        self._by_tag = {
            shape.tag.get("id"): id for id, shape in sheet.shapes.items() if shape.tag and shape.tag.get("id")
        }
        self._line_elements = {
            line.tag.get("id"): line.element for line in sheet.diagram.lines if line.tag and line.tag.get("id")
        }
        self._stand_ins = {data: tag for tag in reversed(self._ids) if (data := referred_data(model, tag))}
        self._holders: dict[Tag | None, list[str]] = {}
        """This maps each process and subprocess to the ids of the frames that show its content."""
        self._lanes: dict[Tag | None, list[str]] = {}
        self._naming_lanes: dict[Tag | None, list[str]] = {}
        self._parents: dict[str, str | None] = {}
        for id, shape in sheet.shapes.items():
            if shape.is_open or shape.element.name == "participant":
                self._holders.setdefault(model.content(shape.element), []).append(id)
            elif shape.element.name == "lane":
                self._lanes.setdefault(scope_of(shape.element), []).append(id)
                for entry in shape.element.all("flowNodeRef"):
                    self._naming_lanes.setdefault(model.find(entry.text), []).append(id)
        self._holders.pop(None, None)

    def fill(self) -> None:
        sheet = self._sheet
        self._add_edges()
        ends = {edge[end] for edge, _ in sheet.edges for end in ("source", "target")}
        in_order = sorted(sheet.shapes, key=lambda id: sheet.shapes[id].element.start)
        for id in in_order:
            self._set_parent(id)
        for id in in_order:
            shape = sheet.shapes[id]
            if shape.element.name != "lane" or id in ends:
                sheet.nodes[id] = self._node(id, shape)
        frames = [id for id in in_order if self._is_frame(sheet.shapes[id])]
        for id in self._as_stacked(frames):
            sheet.groups[id] = self._group(id, sheet.shapes[id])
        for id, node in sheet.nodes.items():
            if node["kind"] == "region":
                node["bpmn"]["members"] = self._members(sheet.shapes[id])

    def _is_frame(self, shape: Shape) -> bool:
        return shape.is_open or KIND_OF.get(shape.element.name) == "frame"

    def _node(self, id: str, shape: Shape) -> Node:
        kind = "frame" if shape.is_open else KIND_OF.get(shape.element.name, "task")
        node = node_of(self._model, shape.element, id, kind)
        add_colors(node["bpmn"], shape.tag)
        if host := self._host(id):
            node["bpmn"]["attached_to"] = host
        if group := self._group_of(host or id):
            node["group"] = group
        if size := given_size(shape):
            node["width"], node["height"] = size
        return node

    def _group(self, id: str, shape: Shape) -> Group:
        element = shape.element
        group: Group = {"id": id, "label": label_of(self._model, element)}
        if parent := self._group_of(id):
            group["parent"] = parent
        group["bpmn"] = {"type": cast(FrameType, element.name)}
        add_colors(group["bpmn"], shape.tag)
        if id != element.get("id"):
            group["bpmn"]["id"] = element.get("id")
        # Any other frame is also a node, which has the documentation.
        if element.name == "lane" and (documentation := documentation_of(self._model, element)):
            group["bpmn"]["documentation"] = documentation
        if not shape.is_open and shape.tag and shape.tag.flag("isHorizontal") is False:
            group["bpmn"]["vertical"] = True
        return group

    def _group_of(self, id: str) -> str | None:
        return self._parents[id] or (self._sheet.frame["id"] if self._sheet.frame else None)

    def _as_stacked(self, frames: list[str]) -> list[str]:
        """Orders the frames from top to bottom, parents first. The file's order is often another."""
        shapes = self._sheet.shapes
        siblings = by_key((self._parents[id], id) for id in frames)
        for ids in siblings.values():
            boxes = {id: box for id in ids if (box := shapes[id].box)}
            if self._placed and len(boxes) == len(ids):
                ids.sort(key=lambda id: (round(boxes[id][1]), boxes[id][0]))
        found, waiting = [], siblings.get(None, [])[::-1]
        while waiting:
            found.append(waiting.pop())
            waiting += siblings.get(found[-1], [])[::-1]
        return found

    def _host(self, id: str) -> str | None:
        shape = self._sheet.shapes[id]
        host = self._model.target(shape.element, "attachedToRef") if shape.element.name == "boundaryEvent" else None
        return self._nearest(self._ids[host], _centre(shape.box)) if host in self._ids and host else None

    def _set_parent(self, id: str) -> None:
        parent = outer = self._home(self._sheet.shapes[id])
        # A process may show an open call of itself, and a frame must not become its own ancestor.
        while outer is not None and outer != id:
            outer = self._parents.get(outer)
        self._parents[id] = parent if outer is None else None

    def _home(self, shape: Shape) -> str | None:
        element, at = shape.element, _centre(shape.box)
        if element.name == "participant":
            return None
        if element.name in ("dataInput", "dataOutput"):
            element = next((outer for outer in element.ancestors() if outer.name in FLOW_NODES), element)
        for outer in element.ancestors():
            if outer.name == "lane" and outer in self._ids:
                return self._nearest(self._ids[outer], at)
            if shape.element.name in FLOW_NODES and (lane := self._lane(shape, outer)):
                return lane
            if outer in self._holders:
                return self._nearest(self._holders[outer], at)
        return None

    def _lane(self, shape: Shape, scope: Tag) -> str | None:
        """Finds an element's lane: the innermost that lists it, or else, or within that, the innermost around it."""
        shapes, lanes, at = self._sheet.shapes, self._lanes.get(scope, []), _centre(shape.box)

        def depth(lane: str) -> int:
            return len(list(shapes[lane].element.ancestors()))

        around = [lane for lane in lanes if self._placed and at and _distance(at, shapes[lane].box) == 0]
        naming = [lane for lane in self._naming_lanes.get(shape.element, ()) if lane in lanes]
        named = max(naming, key=lambda lane: (depth(lane), lane in around), default=None)
        inner = [lane for lane in around if not named or shapes[named].element in shapes[lane].element.ancestors()]
        return max(inner, key=depth, default=named)

    def _members(self, region: Shape) -> list[str]:
        model, members = self._model, []
        category = model.target(region.element, "categoryValueRef")
        for id, node in self._sheet.nodes.items():
            shape = self._sheet.shapes[id]
            if self._placed and region.box and shape.box:
                at = [shape.box[:2], shape.box[2:]] if node["kind"] == "frame" else [_centre(shape.box)]
                is_member = all(point and _distance(point, region.box) == 0 for point in at)
            else:
                named = [model.find(entry.text) for entry in shape.element.all("categoryValueRef")]
                is_member = bool(category) and category in named
            if is_member and node["kind"] != "region":
                members.append(id)
        return members

    def _nearest(self, ids: list[str], point: XY | None) -> str:
        """An element may have several shapes. This picks the one that is nearest to the point."""
        if len(ids) == 1 or not self._placed or point is None:
            return ids[0]
        return min(ids, key=lambda id: _distance(point, self._sheet.shapes[id].box))

    def _add_edges(self) -> None:
        flows: dict[Tag | None, Edge] = {}
        # Associations come last, since they may end on a flow.
        for line in sorted(self._sheet.diagram.lines, key=_rank):
            if edge := self._edge(line, flows):
                self._sheet.edges.append((edge, line))
                if line.element and line.element.get("id"):
                    flows.setdefault(line.element, edge)

    def _edge(self, line: Line, flows: dict[Tag | None, Edge]) -> Edge | None:
        element = line.element
        source, target = self._candidates(element) if element else ([], [])
        if element is None and line.tag:
            source, target = ([tag] if (tag := self._line_elements.get(line.tag.get(end))) else [] for end in _ENDS)
        on_flows = [next((flows[each] for each in side if each in flows), None) for side in (source, target)]
        ids = [
            on_flows[0]["source"] if on_flows[0] else self._end(line, source, 0),
            on_flows[1]["source"] if on_flows[1] else self._end(line, target, -1),
        ]
        if ids[0] is None or ids[1] is None:
            return None
        edge = edge_of(self._model, element, ids[0], ids[1])
        add_colors(edge["bpmn"], line.tag)
        if on_flows[0]:
            edge["bpmn"]["source_flow"] = on_flows[0]["bpmn"]["id"]
        if on_flows[1]:
            edge["bpmn"]["target_flow"] = on_flows[1]["bpmn"]["id"]
        return edge

    def _candidates(self, element: Tag) -> tuple[list[Tag], list[Tag]]:
        """Returns the elements at which a line may start, and those at which it may end, the likeliest first."""
        if element.name not in DATA_ASSOCIATIONS:
            source, target = self._model.ends(element)
            return [source] if source else [], [target] if target else []
        sources, targets = (
            [found for entry in element.all(name) if (found := self._model.find(entry.text))]
            for name in ("sourceRef", "targetRef")
        )
        (targets if element.name == "dataInputAssociation" else sources).append(element.parent or element)
        return sources, targets

    def _end(self, line: Line, candidates: list[Tag], side: int) -> str | None:
        point = line.points[side] if line.points else None
        said = line.tag.get(_ENDS[side]) if line.tag else ""
        named = self._by_tag.get(said) or self._by_tag.get(said.partition(":")[2])
        shown = [*candidates, *(self._stand_ins[data] for data in candidates if data in self._stand_ins)]
        if ids := next((self._ids[element] for element in shown if element in self._ids), None):
            return named if named in ids else self._nearest(ids, point)
        if named or not line.tag:
            return named
        # The end is hidden in a collapsed subprocess or pool, so the line ends at that.
        for outer in (outer for element in candidates for outer in element.ancestors()):
            if ids := self._ids.get(outer) or self._holders.get(outer):
                is_closed = outer.name == "process" or not self._sheet.shapes[ids[0]].is_open
                is_message = bool(line.element and line.element.name == "messageFlow")
                return ids[0] if is_closed and (is_message or outer.name != "process") else None
        return None


def _rank(line: Line) -> tuple[int, int]:
    if line.element is None:
        return 2, 0
    return line.element.name == "association" or line.element.name not in CONNECTIONS, line.element.start


def _centre(box: Box | None) -> XY | None:
    return ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) if box else None


def _distance(point: XY, box: Box | None) -> float:
    if box is None:
        return math.inf
    return math.hypot(max(box[0] - point[0], 0, point[0] - box[2]), max(box[1] - point[1], 0, point[1] - box[3]))
