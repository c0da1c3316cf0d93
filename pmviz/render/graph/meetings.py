"""Where orthogonal edges meet: a dot where they join, and a break in one line where they only cross."""

from pmviz.document.model import Document, direction_of, traits_of
from pmviz.geometry.junctions import crossings, junctions
from pmviz.geometry.shapes import coordinates, number
from pmviz.render.markup import circle, element, layer
from pmviz.render.style import Style

# Pixels: a dot's radius, and the paper on either side of a line that is crossed.
_DOT, _BREAK = 3.4, 2.2
# Pixels by which a break is wider than the line that it hides, for the soft edge that a screen gives a line.
_BLEED = 1.2


def draw_meetings(document: Document, style: Style, widths: list[float]) -> list[str]:
    """The layers that lie on the edges. `widths` are those of their lines."""
    if not traits_of(document).merges_edges:
        return []
    dots = junctions(document)
    # The line that runs across the flow is the one that breaks.
    axis = 0 if direction_of(document) in ("TB", "BT") else 1
    breaks = []
    for (x, y), whole, broken in crossings(document, widths, axis, set(dots)):
        for side in (-1, 1):
            step = side * _BREAK
            start, stroke = side * (whole + _BLEED / 2) / 2, broken + _BLEED
            if axis == 0:
                breaks.append((stroke, f"M{coordinates([(x + start, y)])}h{number(step)}"))
            else:
                breaks.append((stroke, f"M{coordinates([(x, y + start)])}v{number(step)}"))
    paths = (
        element("path", d="".join(move for own, move in breaks if own == stroke), stroke_width=stroke)
        for stroke in sorted({stroke for stroke, _ in breaks})
    )
    return [
        layer("breaks", paths, fill="none", stroke=style.theme.background, pointer_events="none"),
        layer("junctions", (circle(point, _DOT, fill=style.theme.line) for point in dots)),
    ]
