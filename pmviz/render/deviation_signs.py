"""What tells a skipped step from an extra one, in the graph and in the timeline alike."""

from pmviz.geometry.shapes import XY, coordinates
from pmviz.render.markup import element
from pmviz.themes.theme import Theme

SKIPPED_DASHES = "3.5 2"
_SIGN = 3.2  # px from the middle of a plus to its ends


def kind_color(kind: str, theme: Theme) -> str:
    """Red and blue stay apart under each kind of colour blindness, and from the purple of times."""
    return theme.selection if kind == "skipped" else theme.first_side[-2:][0]


def draw_sign(kind: str, centre: XY, color: str) -> str:
    """A minus for a skipped step, and a plus for an extra one."""
    x, y = centre
    path = f"M{coordinates([(x - _SIGN, y), (x + _SIGN, y)])}"
    path += f"M{coordinates([(x, y - _SIGN), (x, y + _SIGN)])}" if kind == "extra" else ""
    return element("path", d=path, fill="none", stroke=color, stroke_width=1.6)
