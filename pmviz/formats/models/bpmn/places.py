"""Puts a document's nodes, groups and edges where the file's author has drawn them."""

from pmviz.document.model import Edge, Node
from pmviz.formats.models.bpmn.diagrams import Line, Shape
from pmviz.formats.models.bpmn.graph import Sheet, given_size, rounded
from pmviz.geometry.bpmn_sizes import (
    DIAGRAM_TITLE,
    LABEL_LINE,
    LABEL_WIDTH,
    flow_label_lines,
    lines_size,
    node_label_lines,
    usual_size,
)
from pmviz.geometry.frames import set_frame
from pmviz.geometry.labels import beside_element, beside_flow
from pmviz.geometry.shapes import XY, Box, box_around, box_of_boxes, box_of_points

_DIAGRAM_MARGIN = 20.0  # px, within a diagram's frame and between two of them
_ON_THE_AXIS = 5.0  # px from a symbol's middle, which is more than editors lose by rounding


def place(sheets: list[Sheet]) -> tuple[XY, XY]:
    """Stacks the diagrams. Returns the drawing's size, and where the last diagram's origin lies in it."""
    width, top, origin = 0.0, 0.0, (0.0, 0.0)
    for sheet in sheets:
        boxes = {
            id: shape_box(shape, sheet.nodes.get(id, {"id": id, "kind": "frame"})) for id, shape in sheet.shapes.items()
        }
        left, upper, right, lower = _draw(sheet, boxes, (0, 0))
        margin, title = (_DIAGRAM_MARGIN, DIAGRAM_TITLE) if sheet.frame else (0, 0)
        origin = rounded(margin - left), rounded(top + title + margin - upper)
        _draw(sheet, boxes, origin)
        frame = 0, top, right + origin[0] + margin, lower + origin[1] + margin
        if sheet.frame:
            set_frame(sheet.frame, frame)
            sheet.frame["bpmn"]["origin"] = list(origin)
        width, top = max(width, frame[2]), frame[3] + margin
    return (rounded(width), rounded(frame[3])), origin


def shape_box(shape: Shape, node: Node) -> Box:
    assert shape.box
    width, height = given_size(shape) or usual_size(node)
    return shape.box[0], shape.box[1], shape.box[0] + width, shape.box[1] + height


def node_label_centre(shape: Shape, node: Node) -> XY:
    box, size = shape_box(shape, node), lines_size(node_label_lines(node))
    if not (centre := _label_centre(shape.label, size[1])) or not shape.label:
        return beside_element(node, box, size)
    # A label without a width that stands on the symbol's axis gives its middle, and not its corner.
    if shape.label[0] == shape.label[2] and abs(shape.label[0] - (box[0] + box[2]) / 2) <= _ON_THE_AXIS:
        centre = shape.label[0], centre[1]
    # Old editors make a label's box too high. Above a symbol, centred text would overlap it, so it goes to the top.
    return (centre[0], shape.label[1] + size[1] / 2) if centre[1] < box[1] else centre


def flow_label_centre(line: Line, edge: Edge, points: list[XY]) -> XY:
    size = lines_size(flow_label_lines(edge))
    return _label_centre(line.label, size[1]) or beside_flow(points, size)


def _keep_label_width(item: Node | Edge, box: Box | None) -> None:
    if box and box[2] - box[0] > LABEL_WIDTH and item.get("label"):
        item["label_width"] = rounded(box[2] - box[0])


def has_waypoints(line: Line) -> bool:
    return len(set(line.points)) > 1


def _label_centre(box: Box | None, height: float) -> XY | None:
    """Text that is higher than its box starts at the box's top. A box at (0, 0) was never placed, and gives None.

    Bizagi writes only a label's upper left corner, and means a box of the usual width.
    """
    if box is None or box[:2] == (0, 0):
        return None
    return box[0] + (box[2] - box[0] or LABEL_WIDTH) / 2, box[1] + max(box[3] - box[1], height) / 2


def _draw(sheet: Sheet, boxes: dict[str, Box], origin: XY) -> Box:
    """Writes the sheet's coordinates, moved by `origin`. Returns the box around it all, before that move."""

    def moved(point: XY) -> list[float]:
        return [rounded(point[0] + origin[0]), rounded(point[1] + origin[1])]

    inked = list(boxes.values())
    for id, (left, top, right, bottom) in boxes.items():
        for item in filter(None, (sheet.nodes.get(id), sheet.groups.get(id))):
            item["width"], item["height"] = rounded(right - left), rounded(bottom - top)
            item["x"], item["y"] = moved(((left + right) / 2, (top + bottom) / 2))
    for id, node in sheet.nodes.items():
        if node["kind"] == "region" and (centre := _label_centre(sheet.shapes[id].label, LABEL_LINE)):
            node["label_at"] = moved(centre)
        elif node_label_lines(node):
            _keep_label_width(node, sheet.shapes[id].label)
            centre = node_label_centre(sheet.shapes[id], node)
            node["label_at"] = moved(centre)
            inked.append(box_around(centre, *lines_size(node_label_lines(node))))
    for edge, line in sheet.edges:
        points = line.points if has_waypoints(line) else _plain_route(boxes[edge["source"]], boxes[edge["target"]])
        edge["route"] = {"type": "polyline", "points": list(map(moved, points))}
        inked.append(box_of_points(points))
        _keep_label_width(edge, line.label)
        if lines := flow_label_lines(edge):
            centre = flow_label_centre(line, edge, points)
            edge["label_at"] = moved(centre)
            inked.append(box_around(centre, *lines_size(lines)))
    return box_of_boxes(inked)


def _plain_route(source: Box, target: Box) -> list[XY]:
    """Joins the sides that face each other, with a bend half way. Shapes that overlap are joined from above."""
    (x0, y0), (x1, y1) = (((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) for box in (source, target))
    if source[2] < target[0] or target[2] < source[0]:
        x0, x1 = (source[2], target[0]) if x0 < x1 else (source[0], target[2])
        return [(x0, y0), *([((x0 + x1) / 2, y) for y in (y0, y1)] if y0 != y1 else []), (x1, y1)]
    if source[3] < target[1] or target[3] < source[1]:
        y0, y1 = (source[3], target[1]) if y0 < y1 else (source[1], target[3])
        return [(x0, y0), *([(x, (y0 + y1) / 2) for x in (x0, x1)] if x0 != x1 else []), (x1, y1)]
    above = min(source[1], target[1]) - _DIAGRAM_MARGIN
    beside = target[2] + _DIAGRAM_MARGIN
    return [(x0, source[1]), (x0, above), (beside, above), (beside, y1), (target[2], y1)]
