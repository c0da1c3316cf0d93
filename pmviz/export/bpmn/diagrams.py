"""Writes a document's drawing into the diagrams of a BPMN file. What is already in its place is not touched."""

import math
from collections.abc import Mapping, Sequence

from pmviz.document.bpmn import edge_key, flow_of
from pmviz.document.bpmn_elements import FLOWS, SUBPROCESSES
from pmviz.document.bpmn_types import BpmnColors
from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Edge, groups_of
from pmviz.errors import listed
from pmviz.export.bpmn.patch import Patch, element
from pmviz.export.ids import unused_id, xml_id
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.details import add_colors
from pmviz.formats.models.bpmn.diagrams import Line, Shape
from pmviz.formats.models.bpmn.graph import Sheet
from pmviz.formats.models.bpmn.places import flow_label_centre, node_label_centre
from pmviz.formats.models.bpmn.vocabulary import DIAGRAM_NAMESPACES
from pmviz.formats.syntax.xml_tags import Tag
from pmviz.geometry.bpmn_sizes import flow_label_lines, lines_size, node_label_lines
from pmviz.geometry.frames import frame_box, is_placed
from pmviz.geometry.shapes import XY, Box, box_around, drawn_line, halfway, node_box, number
from pmviz.messages import warn

_COLORS = "http://www.omg.org/spec/BPMN/non-normative/color/1.0"
# Each has the document's field, the standard's attribute, and the colour that needs no attribute.
_FILL, _STROKE = ("fill", "background-color", "#ffffff"), ("stroke", "border-color", "#000000")
_SAME = 0.011  # px, just more than a document and a file lose by rounding
_ORIGIN = -160.0, -80.0  # px, which keeps a new diagram clear of an editor's palette


def redrawn(model: Definitions, sheets: list[Sheet], document: Document) -> str:
    """The model's XML, with the document's drawing in its diagrams."""
    writer = _DiagramWriter(model, document)
    new = [(sheet, writer.draw(sheet)) for sheet in sheets]
    has_changed = bool(writer.patch)
    diagrams: list[str] = []
    for sheet, lines in new:
        if plane := sheet.diagram.plane:
            writer.patch.append(plane, lines)
            if lines and (root := sheet.diagram.root) and model.target(plane, "bpmnElement") is not root:
                writer.patch.set(plane, {"bpmnElement": writer.id_of(root)})
        elif lines or has_changed:
            diagrams += writer.new_diagram(sheet, lines)
    # The schema has the diagrams after the model, and only relationships after them.
    if last := model.root.first("relationship"):
        writer.patch.add_before(last, diagrams)
    else:
        writer.patch.append(model.root, diagrams)
    if writer.nameless:
        warn(f"a diagram cannot show an element that has no id: {listed(writer.nameless, 5)}")
    return writer.patch.text()


class _DiagramWriter:
    """Collects the changes to a file's diagrams in a `Patch`. New elements are passed around as lists of lines."""

    def __init__(self, model: Definitions, document: Document) -> None:
        self.patch = Patch(model.xml)
        self.nameless: list[str] = []
        self._model, self._document = model, document
        self._nodes = {node["id"]: node for node in document.nodes}
        self._groups = {group["id"]: group for group in groups_of(document)}
        self._edges = by_key((edge_key(edge), edge) for edge in reversed(document.edges))
        self._taken = {tag.get("id") for tag in model.root.descendants()}
        self._origin: Sequence[float] = _ORIGIN
        self._scope: Mapping[str, str] = {}
        """The namespaces that are declared where new elements go. Any element of a file may bind a prefix anew."""

    def draw(self, sheet: Sheet) -> list[str]:
        """Moves the shapes and lines that the file has, and gives those that it lacks."""
        if not any(id in self._nodes or id in self._groups for id in sheet.shapes):
            return []
        self._origin = self._origin_of(sheet)
        plane, new = sheet.diagram.plane, []
        outer = plane.namespaces if plane else self._model.root.namespaces | self._declarations(sheet)
        boxes: dict[Tag, Box] = {}
        middles: dict[Tag | None, XY] = {}
        # Frames come first, and from the outside in, for the viewers that paint in the file's order.
        for id in dict.fromkeys([*sheet.groups, *sheet.shapes]):
            shape = sheet.shapes[id]
            self._scope = shape.tag.namespaces if shape.tag else outer
            if box := self._box(id):
                new += self._shape(id, shape, box)
                if not _is_same(box, shape.box):
                    boxes[shape.element] = box
            elif shape.tag:
                self.patch.remove(shape.tag)
        for read, line in sheet.edges:
            if edges := self._edges.get(edge_key(read)):
                edge, self._scope = edges.pop(), line.tag.namespaces if line.tag else outer
                route = edge["route"]
                points = list(map(self._moved, route["points"] if route["type"] == "polyline" else drawn_line(route)))
                new += self._line(edge, line, points)
                if line.element and not _is_same_line(points, line.points):
                    middles[self._model.target(line.element, "messageRef")] = halfway(points)
            elif line.tag:
                self.patch.remove(line.tag)
        for ornament in sheet.diagram.ornaments:
            self._carry(ornament, sheet, boxes, middles)
        # An arrow that is not attached would lie anywhere among shapes that have moved.
        drawn = {line for _, line in sheet.edges}
        for line in sheet.diagram.lines if boxes else ():
            if line.tag and line not in drawn and _is_loose(self._model, line):
                self.patch.remove(line.tag)
        return new

    def new_diagram(self, sheet: Sheet, lines: list[str]) -> list[str]:
        """The lines of a diagram that the file lacks.

        Older editors leave a closed subprocess's shapes, unseen, in the diagram around it. Those move into the new one.
        """
        root, declared = sheet.diagram.root, self._declarations(sheet)
        kept = [shape.tag for id, shape in sheet.shapes.items() if shape.tag and self._box(id)]
        if not root or not (lines or kept):
            return []
        kept += (line.tag for _, line in sheet.edges if line.tag and not self.patch.is_removed(line.tag))
        self._scope = self._model.root.namespaces | declared
        id = xml_id(self.id_of(root))
        attributes = {"id": unused_id(f"{id}_plane", self._taken), "bpmnElement": self.id_of(root)}
        plane = self._element("bpmndi", "BPMNPlane", attributes, [*map(self.patch.cut, kept), *lines])
        attributes = {f"xmlns:{prefix}".rstrip(":"): name for prefix, name in declared.items()}
        attributes["id"] = unused_id(f"{id}_diagram", self._taken)
        if sheet.frame and sheet.frame.get("label"):
            attributes["name"] = sheet.frame["label"]
        return self._element("bpmndi", "BPMNDiagram", attributes, plane)

    def id_of(self, root: Tag) -> str:
        """A plane has to name its process or collaboration, so one without an id gets one."""
        if not root.get("id"):
            id = unused_id(root.name, self._taken)
            self.patch.set(root, {"id": id})
            root.attributes["id"] = id
        return root.get("id")

    def _origin_of(self, sheet: Sheet) -> Sequence[float]:
        """Where the diagram's own coordinates have their zero in the drawing."""
        frame = self._groups.get(sheet.frame["id"]) if sheet.frame else None
        if frame is None:
            return self._document.fields.get("bpmn", {}).get("origin", _ORIGIN)
        left, top = frame_box(frame)[:2] if is_placed(frame) else (0, 0)
        return frame.get("bpmn", {}).get("origin", (left + _ORIGIN[0], top + _ORIGIN[1]))

    def _moved(self, point: Sequence[float]) -> XY:
        return point[0] - self._origin[0], point[1] - self._origin[1]

    def _box(self, id: str) -> Box | None:
        group = self._groups.get(id)
        if group and "bpmn" in group and is_placed(group):
            box = frame_box(group)
        elif id in self._nodes:
            box = node_box(self._nodes[id])
        else:
            return None
        return *self._moved(box[:2]), *self._moved(box[2:])

    def _shape(self, id: str, shape: Shape, box: Box) -> list[str]:
        """Updates an element's shape in the file, or gives the lines of a new one."""
        node, tag, name = self._nodes.get(id), shape.tag, shape.element.name
        lines = node_label_lines(node) if node else []
        centre = self._moved(node["label_at"]) if node and lines and "label_at" in node else None
        label = box_around(centre, *lines_size(lines)) if centre else None
        attributes = {}
        if name in ("participant", "lane"):
            is_upright = id in self._groups and self._groups[id].get("bpmn", {}).get("vertical", False)
            if not tag or is_upright != (tag.flag("isHorizontal") is False):
                attributes["isHorizontal"] = str(not is_upright).lower()
        elif name in (*SUBPROCESSES, "callActivity") and shape.is_open:
            attributes["isExpanded"] = "true"
        elif name == "exclusiveGateway" and not tag:
            attributes["isMarkerVisible"] = "true"
        item = node or self._groups[id]
        paint = self._paint(item["bpmn"] if "bpmn" in item else BpmnColors(), tag, _FILL, _STROKE)
        if not tag:
            return self._new("BPMNShape", shape.element, attributes | paint, self._bounds(box) + self._label(label))
        is_in_place = _is_same(box, shape.box)
        if not is_in_place or "isHorizontal" in attributes:
            paint |= attributes
        self.patch.set(tag, paint)
        parts = [] if is_in_place else self._set_bounds(tag, box)
        if not is_in_place or (node and centre and not _is_same(centre, node_label_centre(shape, node))):
            self._set_label(tag, parts, label)
        return []

    def _line(self, edge: Edge, line: Line, points: list[XY]) -> list[str]:
        """Updates a flow's line in the file, or gives the lines of a new one."""
        # A checked model's flow has a count beside it in a picture, but in the file only a name needs a place.
        tag, lines = line.tag, flow_label_lines(edge) if edge.get("label") else []
        centre = self._moved(edge["label_at"]) if lines and "label_at" in edge else None
        label = box_around(centre, *lines_size(lines)) if centre else None
        paint = self._paint(flow_of(edge), tag, _STROKE)
        if not tag:
            assert line.element
            return self._new("BPMNEdge", line.element, paint, self._waypoints(points) + self._label(label))
        self.patch.set(tag, paint)
        is_in_place = _is_same_line(points, line.points)
        parts = [] if is_in_place else self._set_waypoints(tag, points)
        if not is_in_place or (centre and not _is_same(centre, flow_label_centre(line, edge, points))):
            self._set_label(tag, parts, label)
        return []

    def _paint(self, colors: BpmnColors, tag: Tag | None, *parts: tuple[str, str, str]) -> dict[str, str]:
        """The attributes that give a shape or a line its colours, where the file has other ones."""
        old, scope = BpmnColors(), tag.namespaces if tag else self._scope
        add_colors(old, tag)
        prefix = next((prefix for prefix, known in scope.items() if prefix and known == _COLORS), None)
        attributes = {}
        for field, standard, plain in parts:
            if (color := str(colors.get(field, plain))) != old.get(field, plain):
                if not prefix:
                    prefix = unused_id("color", set(scope))
                    attributes[f"xmlns:{prefix}"] = _COLORS
                names = [name for name in (tag.attributes if tag else ()) if name.partition(":")[2] == field]
                attributes |= dict.fromkeys([*names, f"{prefix}:{standard}"], color)
        return attributes

    def _carry(self, ornament: Shape, sheet: Sheet, boxes: dict[Tag, Box], middles: dict[Tag | None, XY]) -> None:
        """Moves a message's envelope along with its flow, and a choreography's band along with its task."""
        if not ornament.tag or not ornament.box:
            return
        width, height = ornament.box[2] - ornament.box[0], ornament.box[3] - ornament.box[1]
        box = box_around(middles[ornament.element], width, height) if ornament.element in middles else None
        adorned = ornament.tag.get("choreographyActivityShape")
        for shape in sheet.shapes.values() if adorned else ():
            if shape.tag and shape.box and shape.tag.get("id") == adorned and shape.element in boxes:
                left, top, right, bottom = boxes[shape.element]
                is_below = ornament.tag.get("participantBandKind").startswith("bottom")
                top = bottom - height if is_below else top + ornament.box[1] - shape.box[1]
                box = left, top, right, top + height
        if box:
            self._scope = ornament.tag.namespaces
            self._set_label(ornament.tag, self._set_bounds(ornament.tag, box), None)

    def _set_bounds(self, holder: Tag, box: Box) -> list[str]:
        """Changes the holder's `Bounds` element, or gives the lines of a new one if it has none."""
        if bounds := holder.first("Bounds"):
            self.patch.set(bounds, _box_attributes(box))
            return []
        return self._bounds(box)

    def _set_waypoints(self, tag: Tag, points: list[XY]) -> list[str]:
        old = tag.all("waypoint")
        for waypoint, (x, y) in zip(old, points, strict=False):
            self.patch.set(waypoint, {"x": number(x), "y": number(y)})
        for waypoint in old[len(points) :]:
            self.patch.remove(waypoint)
        if not old:
            return self._waypoints(points)
        self.patch.add_after(old[-1], self._waypoints(points[len(old) :]))
        return []

    def _set_label(self, tag: Tag, parts: list[str], box: Box | None) -> None:
        """Adds `parts` before the label, and moves that to the box. Without a box it loses its bounds, and a viewer
        places it.
        """
        if not (label := tag.first("BPMNLabel")):
            self.patch.append(tag, parts + self._label(box))
            return
        self.patch.add_before(label, parts)
        if box:
            self._scope = label.namespaces
            self.patch.append(label, self._set_bounds(label, box))
        elif bounds := label.first("Bounds"):
            self.patch.remove(bounds)

    def _new(self, name: str, shown: Tag, attributes: dict[str, str], content: list[str]) -> list[str]:
        if not self._model.has_id(shown):
            self.nameless.append(f"<{shown.name}> in {shown.place}")
            return []
        id = unused_id(f"{xml_id(shown.get('id'))}_di", self._taken)
        return self._element("bpmndi", name, {"id": id, "bpmnElement": shown.get("id")} | attributes, content)

    def _bounds(self, box: Box) -> list[str]:
        return self._element("dc", "Bounds", _box_attributes(box))

    def _label(self, box: Box | None) -> list[str]:
        return self._element("bpmndi", "BPMNLabel", {}, self._bounds(box)) if box else []

    def _waypoints(self, points: list[XY]) -> list[str]:
        return [line for x, y in points for line in self._element("di", "waypoint", {"x": number(x), "y": number(y)})]

    def _element(
        self, usual: str, name: str, attributes: dict[str, str], content: list[str] | None = None
    ) -> list[str]:
        """A new element, with the file's prefix for its namespace, or else with a prefix that it declares itself."""
        namespace = DIAGRAM_NAMESPACES[usual]
        prefix = next((prefix for prefix, known in self._scope.items() if known == namespace), None)
        if prefix is None:
            prefix = unused_id(usual, set(self._scope))
            attributes = {f"xmlns:{prefix}": namespace} | attributes
        return element(f"{prefix}:{name}".lstrip(":"), attributes, content)

    def _declarations(self, sheet: Sheet) -> dict[str, str]:
        """The namespaces that a new diagram declares: those that the shapes which move into it rely on, and those of
        diagrams that are then still lacking.
        """
        of_root = self._model.root.namespaces
        planes = (shape.tag.parent for shape in sheet.shapes.values() if shape.tag and shape.tag.parent)
        known = of_root | next(planes, self._model.root).namespaces
        for usual, name in DIAGRAM_NAMESPACES.items():
            if name not in known.values():
                known[unused_id(usual, set(known))] = name
        return {prefix: name for prefix, name in known.items() if of_root.get(prefix) != name}


def _is_loose(model: Definitions, line: Line) -> bool:
    return (
        line.element is not None and line.element.name in (*FLOWS, "association") and model.is_unattached(line.element)
    )


def _box_attributes(box: Box) -> dict[str, str]:
    left, top, right, bottom = box
    return {"x": number(left), "y": number(top), "width": number(right - left), "height": number(bottom - top)}


def _is_same(new: Sequence[float], old: Sequence[float] | None) -> bool:
    return old is not None and all(math.isclose(a, b, abs_tol=_SAME) for a, b in zip(new, old, strict=True))


def _is_same_line(new: list[XY], old: list[XY]) -> bool:
    return len(new) == len(old) and all(map(_is_same, new, old))
