"""The small signs inside places and terminals: start, stop and tokens."""

from pmviz.geometry.shapes import XY, box_around
from pmviz.geometry.sizes import SMALL_FONT
from pmviz.render.markup import circle, polygon, rectangle
from pmviz.render.text.lettering import Lettering
from pmviz.text.figures import count_text
from pmviz.text.widths import text_width

# In radii of the place.
_TOKEN_SPOTS = {
    1: [(0.0, 0.0)],
    2: [(-0.3, 0.0), (0.3, 0.0)],
    3: [(0.0, -0.34), (-0.3, 0.18), (0.3, 0.18)],
    4: [(-0.27, -0.27), (0.27, -0.27), (-0.27, 0.27), (0.27, 0.27)],
}


def start_sign(centre: XY, radius: float, color: str) -> str:
    x, y = centre
    spots = (-0.28, -0.44), (0.5, 0.0), (-0.28, 0.44)
    return polygon([(x + dx * radius, y + dy * radius) for dx, dy in spots], fill=color)


def stop_sign(centre: XY, radius: float, color: str) -> str:
    return rectangle(box_around(centre, 0.7 * radius, 0.7 * radius), rx=0.06 * radius, fill=color)


def tokens(count: int, centre: XY, radius: float, color: str, lettering: Lettering) -> str:
    """Up to four dots, or else the number."""
    x, y = centre
    if count in _TOKEN_SPOTS:
        size = radius * (0.3 if count == 1 else 0.21)
        return "".join(circle((x + dx * radius, y + dy * radius), size, fill=color) for dx, dy in _TOKEN_SPOTS[count])
    text = count_text(count)
    size = min(SMALL_FONT, 1.6 * radius / text_width(text, 1))
    return lettering.write([text], centre, size, size, color)
