"""The shortest line through each edge's free corridor, with its bends rounded as widely as there is room.

Source: curves in corridors are from Gansner, Koutsofios, North and Vo (1993), and the shortest line is found by the
funnel algorithm (Lee and Preparata 1984). The nested rounding is pmviz's own.
Needs: coordinates that follow the layers and their order.
Gives: smooth Bézier lines with no crossing that the order does not have.
"""

from pmviz.layout.routing.funnel import shortest_lines
from pmviz.layout.routing.rounding import rounded
from pmviz.layout.routing.sheet import RouteLine, RoutingSheet
from pmviz.layout.routing.stations import Stations


def spline(sheet: RoutingSheet) -> list[RouteLine]:
    stations = Stations(sheet, pinned=False)
    x, bends = shortest_lines(stations, sheet.gaps.between_edges)
    return [RouteLine("bezier", points) for points in rounded(stations, x, bends, sheet.curvature)]
