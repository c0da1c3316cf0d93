"""Straight lines through the outer dummies (Brachmann, Koren, Liss and van der Aalst, section 5).

Needs: coordinates that follow the layers and their order.
Gives: lines that pass each layer at their dummy, and bend elsewhere only to clear a neighbour or to meet their node.
"""

from pmviz.layout.routing.funnel import shortest_lines
from pmviz.layout.routing.sheet import RouteLine, RoutingSheet
from pmviz.layout.routing.stations import Stations


def polyline(sheet: RoutingSheet) -> list[RouteLine]:
    stations = Stations(sheet, pinned=True)
    x, bends = shortest_lines(stations, sheet.gaps.between_edges)
    return [RouteLine("polyline", [(x[station], stations.y[station]) for station in line]) for line in bends]
