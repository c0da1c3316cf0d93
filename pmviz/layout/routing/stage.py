"""Runs a method of `route` on a document."""

import math
from itertools import pairwise

from pmviz.document.model import Document, Edge, StageRecord, direction_of, edge_ends
from pmviz.document.stages import is_done, stage_records
from pmviz.geometry.shapes import XY, between, flatten
from pmviz.layout.automatic import chosen_method, load_method
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.folds import Columns
from pmviz.layout.common.room import Gaps, Room
from pmviz.layout.options import DEFAULTS, Options
from pmviz.layout.records import new_record, stage_options
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.sheet import Method, RouteLine, read_sheets

# Straight pieces for each curve, in the search for a label's spot. An edge with many dummies gets the coarser ones,
# since there may be very many such edges and their curves are slight.
_FINE_PIECES, _COARSE_PIECES, _MANY_DUMMIES = 12, 4, 12
# A spot that is more than this many pixels from a label's dummy lies in another column of a folded drawing.
_NEAR_HOLDER = 28.0
# Pixels from the middle of the side to either end of a loop. A wider one looks like two edges.
_WIDEST_MOUTH = 12.0
# A curved self-loop is this many times as wide as the distance of its ends, which makes it a drop and not an arch.
_BULGE = 1.35


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    name = chosen_method("route", document, options["route_method"])
    axes = FlowAxes(direction_of(document))
    room = Room(document, edge_ends(document), axes)
    lines = _layered_lines(document, axes, room, name, options["curvature"])
    if lines is None:
        route_freely(document, axes, room, curved_loops=name == "spline")
        return new_record("route", "free", options)

    loop_ends = _add_loops(document, axes, room, lines, curved=name == "spline")
    write_routes(document, axes, lines)
    lines.clear()  # In a large drawing they take as much memory as the routes do.
    folded = bool(Columns.of(document).folds)
    holders = {i: spot for i, e in enumerate(document.edges) if (spot := _spot_at_holder(e, axes, folded=folded))}
    write_labels(document, room, loop_ends | holders)
    if name == "spline":
        from pmviz.layout.routing.spacing.spacing import space_routes

        space_routes(document, axes, room, _gaps(document))
    if any(across for across, _ in room.labels):
        from pmviz.layout.routing.labels import settle_labels

        settle_labels(document)
    return new_record("route", name, options)


def route_freely(document: Document, axes: FlowAxes, room: Room, *, curved_loops: bool) -> None:
    """Routes the edges between nodes that do not stand in layers."""
    from pmviz.layout.routing.free import free_lines

    outlines = [Outline(node, axes) for node in document.nodes]
    lines = {edge: RouteLine("polyline", points) for edge, points in free_lines(outlines, edge_ends(document)).items()}
    loop_ends = _add_loops(document, axes, room, lines, curved=curved_loops)
    write_routes(document, axes, lines)
    write_labels(document, room, loop_ends)


def write_routes(document: Document, axes: FlowAxes, lines: dict[int, RouteLine]) -> None:
    for number, edge in enumerate(document.edges):
        edge["route"] = {"type": lines[number].type, "points": axes.to_page(lines[number].points)}


def write_labels(document: Document, room: Room, reserved: dict[int, XY]) -> None:
    """`reserved` has the spots on the page that were kept free for some edges' labels."""
    if any(across for across, _ in room.labels):
        from pmviz.layout.routing.labels import place_labels

        place_labels(document, reserved)


def _add_loops(
    document: Document, axes: FlowAxes, room: Room, lines: dict[int, RouteLine], *, curved: bool
) -> dict[int, XY]:
    """Adds the self-loops to `lines`, and gives the far end of each on the page."""
    far_ends, columns = {}, Columns.of(document)
    for node, edges in room.loops.items():
        turned = columns.sign(columns.number(document.nodes[node].get("layer", 0))) < 0
        draw = turned_loop_lines if turned else loop_lines
        loops = draw(Outline(document.nodes[node], axes), room.loop_reaches(node), curved=curved)
        for edge, (line, far_end) in zip(edges, loops, strict=True):
            x, y = axes.to_page([far_end])[0]
            lines[edge], far_ends[edge] = line, (x, y)
    return far_ends


def _layered_lines(
    document: Document, axes: FlowAxes, room: Room, name: str, curvature: float
) -> dict[int, RouteLine] | None:
    """Gives each edge's line from source to target, or None if the nodes do not stand in their layers."""
    dummies = (dummy for edge in document.edges for dummy in edge.get("via", ()))
    if not is_done(document, "order") or not all("x" in dummy and "y" in dummy for dummy in dummies):
        return None
    unfolded = None
    if stage_records(document).get("position", {}).get("folds"):
        from pmviz.layout.routing.unfolding import Unfolded

        unfolded = Unfolded(document, axes, room)
    straight, seams = (unfolded.document, unfolded.seam_layers) if unfolded else (document, [])
    sheets = read_sheets(straight, edge_ends(document), axes, room, _gaps(document), seams)
    if sheets is None:
        return None
    method: Method = load_method("pmviz.layout.routing", name)
    lines = {}
    for sheet in sheets:
        if unfolded:
            unfolded.turn_outlines(sheet)
        for edge, line in zip(sheet.graph.edges, method(sheet._replace(curvature=curvature)), strict=True):
            line = unfolded.refolded(edge, line) if unfolded else line
            lines[edge] = RouteLine(line.type, line.points[::-1]) if document.edges[edge]["reversed"] else line
    return lines


def _gaps(document: Document) -> Gaps:
    return Gaps.of(stage_options(document, "position").get("node_gap", DEFAULTS["node_gap"]))


def _spot_at_holder(edge: Edge, axes: FlowAxes, *, folded: bool) -> XY | None:
    """Gives the point where the route passes the dummy that has room for the label."""
    along = 0 if axes.sideways else 1
    spots = []
    for dummy in edge["via"]:
        if dummy.get("holds_label"):
            level = (dummy["x"], dummy["y"])[along]
            pieces = _FINE_PIECES if len(edge["via"]) < _MANY_DUMMIES else _COARSE_PIECES
            for a, b in pairwise(flatten(edge["route"], pieces)):
                if a[along] != b[along] and min(a[along], b[along]) <= level <= max(a[along], b[along]):
                    t = (level - a[along]) / (b[along] - a[along])
                    spots.append(between(a, b, t))
            if folded:
                # The edge passes that level in other columns too, and may turn before it comes to the dummy.
                spots = [spot for spot in spots if math.dist(spot, (dummy["x"], dummy["y"])) < _NEAR_HOLDER]
            return min(spots, key=lambda spot: math.dist(spot, (dummy["x"], dummy["y"])), default=None)
    return None


def loop_lines(outline: Outline, reaches: list[float], *, curved: bool) -> list[tuple[RouteLine, XY]]:
    """Gives the line and the far end of each self-loop of a node. They are nested on its right."""
    mouth = min(outline.loop_mouth, _WIDEST_MOUTH * len(reaches))
    loops = []
    for number, reach in enumerate(reaches, 1):
        half = mouth * number / len(reaches)
        start, end = outline.side_point(-half), outline.side_point(half)
        far, y = outline.x + outline.half_across + reach, outline.y
        if curved:
            bulge = min(_BULGE * half, outline.half_along)
            near = (start[0] + far) / 2
            points = [start, (near, y - bulge), (far, y - bulge), (far, y), (far, y + bulge), (near, y + bulge), end]
            loops.append((RouteLine("bezier", points), (far, y)))
        else:
            loops.append((RouteLine("polyline", [start, (far, start[1]), (far, end[1]), end]), (far, y)))
    return loops


def turned_loop_lines(outline: Outline, reaches: list[float], *, curved: bool) -> list[tuple[RouteLine, XY]]:
    """Does the same in a turned column of a folded drawing, where the room for loops is on the left."""

    def opposite(point: XY) -> XY:
        return 2 * outline.x - point[0], 2 * outline.y - point[1]

    outline.turn()
    loops = loop_lines(outline, reaches, curved=curved)
    return [(RouteLine(line.type, list(map(opposite, line.points))), opposite(far_end)) for line, far_end in loops]
