"""`position` for BPMN: a track for every flow between the cells, and then all of it drawn as tightly as it can be.

Needs: `layer` and `order`, as columns and as rows within each band.
Gives: sizes, coordinates, the boxes of pools, lanes and frames, labels, and each flow's `course`, for `route` to draw.
With `aspect` or `columns`, a long diagram goes on in further rows.
"""

import math
from typing import NamedTuple

from pmviz.document.bpmn import flow_of, is_backdrop
from pmviz.document.model import Document, Edge, Group, Node, StageRecord
from pmviz.errors import PmvizError, quoted
from pmviz.geometry.bpmn_sizes import DIAGRAM_TITLE, flow_label_room
from pmviz.geometry.deviation_tags import tags_of
from pmviz.geometry.frames import set_frame
from pmviz.geometry.labels import element_label_size
from pmviz.geometry.shapes import XY, Box, box_around, box_of_boxes, box_of_points, grown, node_box, radius
from pmviz.layout.bpmn.diagram import DiagramGraph, Span, diagrams_of
from pmviz.layout.bpmn.folding import Cuts, GridFolder, merit
from pmviz.layout.bpmn.grid import CellGrid
from pmviz.layout.bpmn.labels import BpmnLabel, boxes_of_lines, boxes_of_nodes, flow_label, free_spots, spots_around
from pmviz.layout.bpmn.pieces import DiagramPieces, Marks, band_depths
from pmviz.layout.bpmn.records import bpmn_record
from pmviz.layout.bpmn.sizes import fit, give_sizes, put
from pmviz.layout.bpmn.spacing import EVENT_GAP, BpmnSpacing
from pmviz.layout.bpmn.stacking import stack_by
from pmviz.layout.bpmn.stretches import Crossings, stretches_of
from pmviz.layout.bpmn.tracks import lay_tracks
from pmviz.layout.options import Options

# Pixels around a diagram's content, in a file with several, and between two of them.
_DIAGRAM_MARGIN, _BETWEEN_DIAGRAMS = 20, 30
# Pixels from a region that is no frame to its members.
_REGION_MARGIN = 9
# An exported diagram's content starts this many pixels from its zero, since modelling tools keep their palette there.
_OFF_THE_PALETTE = 160, 80
# Up to this many ways to fold a diagram are drawn and compared, with no more than so many items and links in all.
_MOST_FOLDINGS, _FOLDING_WORK = 4, 600


class _PlacedFlow(NamedTuple):
    edge: Edge
    points: list[XY]
    label_at: XY | None


class _PlacedDiagram(NamedTuple):
    """A diagram's frames and flows in the page's axes, not yet moved to its place.

    The nodes hold their own coordinates.
    """

    frames: list[tuple[Group, Box]]
    courses: list[_PlacedFlow]


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    record = bpmn_record("position", "bpmn-compaction", options)
    give_sizes(document)
    spacing, width, top = BpmnSpacing(options), 0.0, 0.0
    for diagram in diagrams_of(document):
        # Diagrams stand under each other, so each gets its share of the height.
        aspect = options["aspect"] and options["aspect"] * len(document.nodes) / (len(diagram.nodes) or 1)
        drawing = _best_drawn(diagram, spacing, options["columns"], aspect) if diagram.bands else _PlacedDiagram([], [])
        _clear_labels(diagram, drawing)
        left, upper, right, lower = _extent(diagram, drawing)
        margin, title = (_DIAGRAM_MARGIN, DIAGRAM_TITLE) if diagram.group else (0, 0)
        _write(diagram, drawing, round(margin - left), round(top + title + margin - upper))
        box = 0, top, right - left + 2 * margin, top + title + lower - upper + 2 * margin
        origin = [margin - _OFF_THE_PALETTE[0], top + title + margin - _OFF_THE_PALETTE[1]]
        if diagram.group:
            set_frame(diagram.group, box)
            diagram.group["bpmn"] = diagram.group["bpmn"] | {"origin": origin}
        else:
            document.fields["bpmn"] = document.fields.get("bpmn", {}) | {"origin": origin}
        width, top = max(width, box[2]), round(box[3]) + _BETWEEN_DIAGRAMS
    layout = document.fields.setdefault("layout", {})
    layout["direction"] = options["direction"]
    layout["width"], layout["height"] = round(width, 2), max(top - _BETWEEN_DIAGRAMS, 0)
    return record


def _best_drawn(diagram: DiagramGraph, spacing: BpmnSpacing, parts: int | None, aspect: float | None) -> _PlacedDiagram:
    """Draws a diagram in so many `parts`, or else in as many as suit the `aspect`."""
    grid = _grid(diagram)
    for i in grid.cells:
        _make_room_for_events(diagram, i, spacing)
    if parts == 1 or not (parts or aspect):
        return _drawn(grid, spacing)
    folder, way = GridFolder(grid, spacing), 1 if spacing.axes.sideways else -1
    aspect = aspect and aspect**way

    def drawn(cuts: Cuts) -> _PlacedDiagram:
        return _drawn(folder.folded(cuts) if cuts else grid, spacing)

    def real_merit(cuts: Cuts) -> float:
        drawing = drawn(cuts)
        left, top, right, bottom = _extent(diagram, drawing)
        length, breadth = (right - left, bottom - top)[::way]
        crossings = Crossings(course.points for course in drawing.courses).count()
        return merit(length, breadth, aspect, folder.tangle(cuts), crossings)

    tries = max(min(_MOST_FOLDINGS, _FOLDING_WORK // (len(diagram.links) + len(diagram.items))), 1)
    choices = folder.choices(parts, aspect)[:tries]
    if not parts and () not in choices:
        choices.append(())
    # The nodes hold the coordinates of the last drawing, so the best is drawn again.
    return drawn(max(choices, key=real_merit) if len(choices) > 1 else choices[0])


def _drawn(grid: CellGrid, spacing: BpmnSpacing) -> _PlacedDiagram:
    diagram = grid.diagram
    tracks = lay_tracks(grid, {i: spacing.size(diagram.items[i].node) for i in grid.cells})
    pieces = DiagramPieces(grid, tracks, spacing)
    pieces.solve()

    def on_page(point: Marks) -> XY:
        along, across = pieces.at(point)
        x, y = spacing.axes.to_page([(across, along)])[0]
        return x, y

    def page_box(extent: tuple[Marks, Marks]) -> Box:
        return box_of_points([on_page((along, across)) for along, across in zip(*extent, strict=True)])

    frames = []
    for node in diagram.nodes:
        if (block := tracks.block_of[node["id"]]) in pieces.centres:
            node["x"], node["y"] = on_page(pieces.centres[block])
        elif block in pieces.extents:
            put(node, page_box(pieces.extents[block]))
        if node["id"] in pieces.node_labels:
            node["label_at"] = list(on_page(pieces.node_labels[node["id"]]))
    for i, item in enumerate(diagram.items):
        if item.group and not item.is_band:
            frames.append((item.group, page_box(pieces.extents[i])))
    for pool in diagram.bands:
        frames += [
            (b.group, page_box(pieces.band_extent(b, depth))) for b, depth in band_depths(pool).items() if b.group
        ]
    for group, _ in frames:
        if group.get("bpmn", {}).get("type") in ("participant", "lane"):
            group["bpmn"] = group["bpmn"] | {"vertical": not spacing.axes.sideways}
    _outline_regions(diagram)
    label_at = {i: on_page(spot) for i, spot in pieces.flow_labels.items()}
    lines = {i: list(map(on_page, corners)) for i, corners in pieces.corners.items()}
    courses = [_PlacedFlow(diagram.links[i].edge, line, label_at.get(i)) for i, line in lines.items()]
    nodes = {node["id"]: node for node in diagram.nodes}
    for edge, points, _ in courses:
        points[0] = _onto_circle(points[0], nodes[edge["source"]])
        points[-1] = _onto_circle(points[-1], nodes[edge["target"]])
    return _PlacedDiagram(frames, courses)


def _onto_circle(point: XY, node: Node) -> XY:
    """Moves a line's end from the box of an event onto its circle."""
    dx, dy = point[0] - node["x"], point[1] - node["y"]
    if node["shape"] != "circle" or not dx or not dy:
        return point
    if abs(dx) < abs(dy):
        return point[0], node["y"] + math.copysign(math.sqrt(max(radius(node) ** 2 - dx**2, 0)), dy)
    return node["x"] + math.copysign(math.sqrt(max(radius(node) ** 2 - dy**2, 0)), dx), point[1]


def _grid(diagram: DiagramGraph) -> CellGrid:
    cells = {i: (diagram.items[i].node["layer"], diagram.items[i].node["order"]) for i in diagram.solids()}
    # Columns that hold nothing are left out, but for those that the outlines of frames need.
    depth = max((len(diagram.around(i)) for i in cells), default=0)
    columns, last, at = {}, 0, 0
    for column in sorted({column for column, _ in cells.values()}):
        at += min(column - last, 1 + 2 * depth)
        columns[column], last = at, column
    heights = {i: item.node["order"] for i, item in enumerate(diagram.items) if i in cells or item.is_band}
    cells = {i: (columns[column], row) for i, (column, row) in cells.items()}
    grid = CellGrid(diagram, stack_by(diagram, heights), cells)
    _check_apart(grid)
    return grid


def _check_apart(grid: CellGrid) -> None:
    holders: dict[tuple[int, int, int], int] = {}
    for i, item in enumerate(grid.diagram.items):
        left, top, right, bottom = grid.spans[i] if i in grid.spans and not item.is_band else Span(0, 0, -1, -1)
        for cell in ((item.parent, x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)):
            if (other := holders.setdefault(cell, i)) != i:
                names = [quoted(grid.diagram.items[each].node["id"]) for each in (other, i)]
                raise PmvizError(
                    f"by their `layer` and `order`, {names[0]} and {names[1]} lie on each other",
                    hint="A frame takes one more column and row on each side. Correct it, or run `pmviz order`.",
                )


def _make_room_for_events(diagram: DiagramGraph, host: int, spacing: BpmnSpacing) -> None:
    """Only a task that is too small for its boundary events loses the size that it was given."""
    item = diagram.items[host]
    needed = sum(spacing.size(event)[0] + EVENT_GAP for event in item.events[1:])
    if needed > spacing.size(item.node)[0]:
        fit(item.node, {"width" if spacing.axes.sideways else "height": needed})


def _outline_regions(diagram: DiagramGraph) -> None:
    placed = {node["id"]: node for node in diagram.nodes if "x" in node}
    for region in (diagram.items[i].node for i in diagram.outlines):
        boxes = [node_box(placed[id]) for id in region["bpmn"]["members"] if id in placed]
        put(region, grown(box_of_boxes(boxes), _REGION_MARGIN))


def _clear_labels(diagram: DiagramGraph, drawing: _PlacedDiagram) -> None:
    """Moves the labels that cover something. Compaction keeps room for all but a few between the ports of one task."""
    solids = [node for node in diagram.nodes if not is_backdrop(node)]
    outlines = boxes_of_lines((), (box for _, box in drawing.frames))
    stretches = stretches_of([course.points for course in drawing.courses])
    # Compaction keeps no room for the tags of an open subprocess, so they have no spot yet.
    labels, flows, named = [], [], [node for node in diagram.nodes if "label_at" in node or tags_of(node)]
    for i, (edge, points, label_at) in enumerate(drawing.courses):
        if label_at:
            labels.append(flow_label(flow_label_room(edge), points, stretches.own[i], label_at))
            flows.append(i)
    for node in named:
        size = element_label_size(node)
        labels.append(BpmnLabel(size, spots_around(node, size), _xy(node["label_at"]) if "label_at" in node else None))
    spots = iter(free_spots(labels, [*boxes_of_nodes(solids), *outlines], stretches))
    for i in flows:
        drawing.courses[i] = drawing.courses[i]._replace(label_at=next(spots))
    for node in named:
        node["label_at"] = list(next(spots))


def _xy(point: list[float]) -> XY:
    return point[0], point[1]


def _extent(diagram: DiagramGraph, drawing: _PlacedDiagram) -> Box:
    boxes = [*map(node_box, diagram.nodes), *(box for _, box in drawing.frames)]
    boxes += (box_around(_xy(n["label_at"]), *element_label_size(n)) for n in diagram.nodes if "label_at" in n)
    for edge, points, label_at in drawing.courses:
        boxes.append(box_of_points(points))
        boxes += [box_around(label_at, *flow_label_room(edge))] if label_at else []
    return box_of_boxes(boxes)


def _write(diagram: DiagramGraph, drawing: _PlacedDiagram, dx: float, dy: float) -> None:
    def moved(point: XY) -> list[float]:
        return [round(point[0] + dx, 2), round(point[1] + dy, 2)]

    for node in diagram.nodes:
        node["x"], node["y"] = moved((node["x"], node["y"]))
        if "label_at" in node:
            node["label_at"] = moved(_xy(node["label_at"]))
    for group, (left, top, right, bottom) in drawing.frames:
        set_frame(group, (left + dx, top + dy, right + dx, bottom + dy))
    for edge, points, label_at in drawing.courses:
        edge["bpmn"] = flow_of(edge).copy()
        edge["bpmn"]["course"] = {"points": list(map(moved, points))}
        if label_at:
            edge["bpmn"]["course"]["label_at"] = moved(label_at)
