"""Lines that run only with or across the flow (Sander 2004), and in a workflow merge on their way.

Needs: coordinates that follow the layers and their order.
Gives: polylines of which only those with an end in common share a stretch.
"""

from pmviz.geometry.shapes import XY
from pmviz.layout.positioning.tracks import STRAIGHT, TrackSegment, plan_tracks
from pmviz.layout.positioning.trunks import find_trunks
from pmviz.layout.positioning.wiring import LayerLink, wire
from pmviz.layout.routing.orthogonal_ports import place_ports
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.ports import BOTTOM, TOP
from pmviz.layout.routing.sheet import RouteLine, RoutingSheet

# Pixels of a gap that no track takes: a stub below the nodes, and room for the arrowheads above the next ones.
_BELOW_NODES, _ABOVE_ARROWS = 6.0, 12.0
# Pixels between two runs on one track, so that they do not read as one line.
_TRACK_CLEARANCE = 10.0


def orthogonal(sheet: RoutingSheet) -> list[RouteLine]:
    graph, centres, _ = find_trunks(sheet.graph, sheet.x, sheet.merging, sheet.extents.solid)
    wiring = wire(graph, sheet.merging)
    xs = place_ports(sheet, wiring, centres)
    gaps: list[list[LayerLink]] = [[] for _ in graph.rows]
    for link in wiring.links:
        gaps[link.row].append(link)

    lines: list[list[XY]] = [[] for _ in graph.chains]
    for row, links in enumerate(gaps[:-1]):
        segments = [TrackSegment(xs[link.top], xs[link.bottom], link.bundle, len(link.chains)) for link in links]
        plan = plan_tracks(segments, _TRACK_CLEARANCE)
        gap = sheet.tops[row + 1] - sheet.bottoms[row]
        top, bottom = sheet.bottoms[row] + min(_BELOW_NODES, gap / 8), sheet.tops[row + 1] - min(_ABOVE_ARROWS, gap / 4)
        for link, runs in zip(links, plan.runs, strict=True):
            for line in (lines[number] for number in link.chains):
                if not line:
                    line.append(_port(sheet.outlines[wiring.vertex_of[link.top]], xs[link.top], BOTTOM))
                for track, x in runs:
                    y = top + (bottom - top) * (track + 1) / (plan.tracks + 1)
                    if abs(x - line[-1][0]) > STRAIGHT:
                        line += (line[-1][0], y), (x, y)
    for line, chain in zip(lines, graph.chains, strict=True):
        line.append(_port(sheet.outlines[chain[-1]], line[-1][0], TOP))
    return [RouteLine("polyline", line) for line in lines]


def _port(outline: Outline, x: float, side: int) -> XY:
    return x, outline.end_point(x - outline.x, side)[1]
