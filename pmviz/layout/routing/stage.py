"""Runs a method of `route` on a document."""

from itertools import pairwise

from pmviz.document.geometry import XY, flatten
from pmviz.document.model import Document, Edge, direction_of, edge_ends
from pmviz.document.stages import is_done, record_of
from pmviz.layout.frame import Frame
from pmviz.layout.methods import load_method
from pmviz.layout.options import Options, Record
from pmviz.layout.room import Gaps, Room
from pmviz.layout.routing.loops import loop_lines
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.sheet import Line, Method, read_sheets


def run(document: Document, options: Options) -> Record:
    name: str = options.route_method if options.route_method != "auto" else "polyline"
    ends, frame = edge_ends(document), Frame(direction_of(document))
    room = Room(document, ends, frame)
    sheets = read_sheets(document, ends, frame, room, _gaps(document)) if is_done(document, "order") else None

    lines: dict[int, Line] = {}
    if sheets is None:
        from pmviz.layout.routing.free import free_lines

        outlines = [Outline(node, frame) for node in document.nodes]
        lines = {edge: Line("polyline", points) for edge, points in free_lines(outlines, ends).items()}
    else:
        method: Method = load_method("pmviz.layout.routing", name)
        for sheet in sheets:
            for edge, line in zip(sheet.graph.edges, method(sheet), strict=True):
                lines[edge] = Line(line.type, line.points[::-1]) if document.edges[edge]["reversed"] else line

    reserved: dict[int, XY] = {}
    for node, edges in room.loops.items():
        loops = loop_lines(Outline(document.nodes[node], frame), room.loop_reaches(node), curved=name != "polyline")
        for edge, (line, far_end) in zip(edges, loops, strict=True):
            lines[edge] = line
            x, y = frame.to_page([far_end])[0]
            reserved[edge] = x, y
    for number, item in enumerate(document.edges):
        item["route"] = {"type": lines[number].type, "points": frame.to_page(lines[number].points)}

    if any(across for across, _ in room.labels):
        from pmviz.layout.routing.labels import place_labels

        if sheets is not None:
            reserved |= {i: spot for i, item in enumerate(document.edges) if (spot := _spot_at_holder(item, frame))}
        place_labels(document, {edge: spot for edge, spot in reserved.items() if room.labels[edge][0]})
    return {"method": name if sheets is not None else "free"}


def _gaps(document: Document) -> Gaps:
    node_gap = record_of(document, "position").get("node_gap")
    return Gaps.of(node_gap if isinstance(node_gap, int | float) and 0 <= node_gap <= 1e4 else Options().node_gap)


def _spot_at_holder(edge: Edge, frame: Frame) -> XY | None:
    """Where the route passes the dummy that has room for the label."""
    along = 0 if frame.sideways else 1
    for dummy in edge["via"]:
        if dummy.get("holds_label"):
            level = (dummy["x"], dummy["y"])[along]
            for a, b in pairwise(flatten(edge["route"], 4)):
                if a[along] != b[along] and min(a[along], b[along]) <= level <= max(a[along], b[along]):
                    t = (level - a[along]) / (b[along] - a[along])
                    return a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])
    return None
