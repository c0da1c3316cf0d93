"""The marks at which stubs stop and resume."""

from pmviz.document.model import Document, Edge, Node
from pmviz.document.stubs import drawn_target, resumed_part
from pmviz.geometry.shapes import XY, radius
from pmviz.geometry.sizes import SMALL_FONT
from pmviz.render.graph.legend_entries import LegendEntry
from pmviz.render.graph.nodes import draw_mark
from pmviz.render.markup import circle, element
from pmviz.render.style import FADED, Style

_SAMPLE_RADIUS = 8.0  # px


def draw_stub_marks(edge: Edge, target: Node, style: Style, *, muted: bool) -> str:
    """The end mark of an edge that has its own, or the two marks of one that resumes."""
    end = drawn_target(edge, target)
    if "resumed" in edge:
        name, marks = edge["resumed"]["name"], (end, resumed_part(edge)[0])
        body = "".join(_named_mark(name, (mark["x"], mark["y"]), radius(mark), style) for mark in marks)
    else:
        body = draw_mark(end, style, muted=muted)
    return element("g", body, class_="stub-marks", opacity=FADED if style.focus.fades(edge) else None)


def stub_entries(document: Document, style: Style) -> list[LegendEntry]:
    if not any("resumed" in edge for edge in document.edges):
        return []

    def sample(centre: XY) -> str:
        return _named_mark("A", centre, _SAMPLE_RADIUS, style)

    return [LegendEntry("goes on at the same letter", 2 * _SAMPLE_RADIUS, sample)]


def _named_mark(name: str, centre: XY, size: float, style: Style) -> str:
    theme = style.theme
    ring = circle(centre, size, fill=theme.background, stroke=theme.ink, stroke_width=1.2)
    return ring + style.lettering.write([name], centre, SMALL_FONT, 0, theme.ink)
