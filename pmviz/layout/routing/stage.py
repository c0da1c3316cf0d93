"""Runs a method of `route` on a document."""

import math
from itertools import pairwise

from pmviz.document.geometry import XY, between, flatten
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
    on_ring = record_of(document, "position").get("method") == "ring"
    usual = "orthogonal" if document.kind == "workflow" and not on_ring else "spline"
    name: str = options.route_method if options.route_method != "auto" else usual
    ends, frame = edge_ends(document), Frame("TB" if on_ring else direction_of(document))
    room = Room(document, ends, frame)

    label_spots: dict[int, XY] = {}
    lines = None if on_ring else _layered_lines(document, frame, room, name)
    layered, curved = lines is not None, name == "spline"
    if on_ring and curved and ends:
        from pmviz.layout.routing.chords import chord_lines

        name, (lines, label_spots) = "chord", chord_lines(document, ends, room)
    else:
        if lines is None:
            from pmviz.layout.routing.free import free_lines

            outlines = [Outline(node, frame) for node in document.nodes]
            name, lines = "free", {edge: Line("polyline", line) for edge, line in free_lines(outlines, ends).items()}
        for node, edges in room.loops.items():
            loops = loop_lines(Outline(document.nodes[node], frame), room.loop_reaches(node), curved=curved)
            for edge, (line, far_end) in zip(edges, loops, strict=True):
                x, y = frame.to_page([far_end])[0]
                lines[edge], label_spots[edge] = line, (x, y)
    for number, item in enumerate(document.edges):
        item["route"] = {"type": lines[number].type, "points": frame.to_page(lines[number].points)}

    if any(across for across, _ in room.labels):
        from pmviz.layout.routing.labels import place_labels

        if layered:
            label_spots |= {i: spot for i, item in enumerate(document.edges) if (spot := _spot_at_holder(item, frame))}
        place_labels(document, {edge: spot for edge, spot in label_spots.items() if room.labels[edge][0]})
    return {"method": name}


def _layered_lines(document: Document, frame: Frame, room: Room, name: str) -> dict[int, Line] | None:
    """Each edge's line from source to target, or None if the nodes do not stand in their layers."""
    dummies = (dummy for edge in document.edges for dummy in edge.get("via", ()))
    if not is_done(document, "order") or not all("x" in dummy and "y" in dummy for dummy in dummies):
        return None
    unfolded = None
    if record_of(document, "position").get("folds"):
        from pmviz.layout.routing.unfolding import Unfolded

        unfolded = Unfolded(document, frame, room)
    straight, seams = (unfolded.document, unfolded.seam_layers) if unfolded else (document, [])
    sheets = read_sheets(straight, edge_ends(document), frame, room, _gaps(document), seams)
    if sheets is None:
        return None
    method: Method = load_method("pmviz.layout.routing", name)
    lines = {}
    for sheet in sheets:
        for edge, line in zip(sheet.graph.edges, method(sheet), strict=True):
            line = unfolded.refolded(edge, line) if unfolded else line
            lines[edge] = Line(line.type, line.points[::-1]) if document.edges[edge]["reversed"] else line
    return lines


def _gaps(document: Document) -> Gaps:
    node_gap = record_of(document, "position").get("node_gap")
    return Gaps.of(node_gap if isinstance(node_gap, int | float) and 0 <= node_gap <= 1e4 else Options().node_gap)


def _spot_at_holder(edge: Edge, frame: Frame) -> XY | None:
    """Where the route passes the dummy that has room for the label."""
    along = 0 if frame.sideways else 1
    spots = []
    for dummy in edge["via"]:
        if dummy.get("holds_label"):
            level = (dummy["x"], dummy["y"])[along]
            for a, b in pairwise(flatten(edge["route"], 12 if len(edge["via"]) < 12 else 4)):
                if a[along] != b[along] and min(a[along], b[along]) <= level <= max(a[along], b[along]):
                    t = (level - a[along]) / (b[along] - a[along])
                    spots.append(between(a, b, t))
            # A folded edge passes that level more than once.
            return min(spots, key=lambda spot: math.dist(spot, (dummy["x"], dummy["y"])), default=None)
    return None
