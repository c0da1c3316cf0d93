"""Each edge pulled taut in its free corridor, with its bends rounded as widely as there is room.

Needs: coordinates that follow the layers and their order.
Gives: smooth Bézier lines with no crossing that the order does not have.
"""

from pmviz.layout.routing.rounding import rounded
from pmviz.layout.routing.sheet import Line, Sheet
from pmviz.layout.routing.stations import Stations
from pmviz.layout.routing.taut import pull_taut


def spline(sheet: Sheet) -> list[Line]:
    stations = Stations(sheet, pinned=False)
    x, bends = pull_taut(stations, sheet.gaps.between_edges)
    return [Line("bezier", points) for points in rounded(stations, x, bends)]
