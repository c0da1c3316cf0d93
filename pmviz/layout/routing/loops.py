"""Self-loops, nested on the right of their node."""

from pmviz.geometry.shapes import XY
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.sheet import Line

# Pixels from the middle of the side to either end of a loop. A wider one looks like two edges.
_WIDEST_MOUTH = 12.0
# How much wider a curved loop is than its mouth, which makes it a drop and not an arch.
_BULGE = 1.35


def loop_lines(outline: Outline, reaches: list[float], *, curved: bool) -> list[tuple[Line, XY]]:
    """Each loop's line, and its far end."""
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
            loops.append((Line("bezier", points), (far, y)))
        else:
            loops.append((Line("polyline", [start, (far, start[1]), (far, end[1]), end]), (far, y)))
    return loops


def turned_loop_lines(outline: Outline, reaches: list[float], *, curved: bool) -> list[tuple[Line, XY]]:
    """In a turned column of a folded drawing, the room for loops is on the left."""

    def opposite(point: XY) -> XY:
        return 2 * outline.x - point[0], 2 * outline.y - point[1]

    outline.turn()
    loops = loop_lines(outline, reaches, curved=curved)
    return [(Line(line.type, list(map(opposite, line.points))), opposite(far_end)) for line, far_end in loops]
