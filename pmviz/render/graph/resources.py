"""The marks on an activity that stand for its resources, and the sentences that explain an object-centric picture."""

from functools import partial

from pmviz.document.model import Document, Node, resources_of
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import RESOURCE_PITCH
from pmviz.render.graph.legend_entries import LEGEND_FONT, LegendEntry
from pmviz.render.markup import circle, polygon
from pmviz.render.style import Style
from pmviz.render.text.wording import counted, one_line
from pmviz.text.widths import shortened

_RADIUS, _LONGEST_NAME = 4.1, 200.0  # px
# Shapes tell the resources apart in grey too. These are their corners in radii, and the first is a circle. Further
# resources have the same shapes, hollow.
_SHAPES: list[list[XY]] = [
    [],
    [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    [(0, -1.05), (1.15, 0.95), (-1.15, 0.95)],
    [(0, -1.15), (1.15, 0), (0, 1.15), (-1.15, 0)],
    [(0, 1.05), (1.15, -0.95), (-1.15, -0.95)],
]


def draw_resources(node: Node, style: Style, start: XY) -> str:
    """The marks stand in a row, to the right of `start`."""
    names = [name for name in style.resources if name in node.get("resources", ())]
    x, y = start[0] + RESOURCE_PITCH - _RADIUS, start[1]
    return "".join(_mark(name, style, (x + i * RESOURCE_PITCH, y)) for i, name in enumerate(names))


def resource_entries(style: Style) -> list[LegendEntry]:
    entries = [
        LegendEntry(shortened(one_line(name), _LONGEST_NAME, LEGEND_FONT), 2 * _RADIUS, partial(_mark, name, style))
        for name in style.resources
    ]
    return entries and [LegendEntry("Set aside:"), *entries]


def resource_notes(document: Document) -> list[str]:
    names = ", ".join(map(one_line, resources_of(document)))
    return [f"Set aside as resources: {names}."] if names else []


def relation_notes(document: Document) -> list[str]:
    """Explains the edges of a graph of object types."""
    notes = []
    if any("per_source" in edge for edge in document.edges):
        notes.append("On an edge from A to B, m : n means m of A for each B, and n of B for each A. Means are in ( ).")
        notes.append("Solid edges count the objects that share an event.")
    if any("links" in edge for edge in document.edges):
        notes.append("Dashed edges are links between objects.")
    return notes


def set_aside_notes(document: Document) -> list[str]:
    """Says which resources and links `filter --simplify` has set aside."""
    aside, notes = document.fields.get("view", {}).get("set_aside"), resource_notes(document)
    for name, implied in aside["implied"].items() if aside else ():
        holders = sorted(set(implied.values()))
        where = one_line(*implied) if len(implied) == 1 else counted(len(implied), "activity", "activities")
        notes.append(f"Set aside: {one_line(name)} at {where}, implied by {' or '.join(map(one_line, holders))}.")
    return notes


def _mark(name: str, style: Style, centre: XY) -> str:
    lap, shape = divmod(style.resources.index(name), len(_SHAPES))
    color, paper = style.pen(name).color, style.theme.background
    # The pale outline sets a mark off from a shaded box.
    fill, stroke = (paper, color) if lap % 2 else (color, paper)
    corners = [(centre[0] + dx * _RADIUS, centre[1] + dy * _RADIUS) for dx, dy in _SHAPES[shape]]
    if corners:
        return polygon(corners, class_="resource", fill=fill, stroke=stroke)
    return circle(centre, _RADIUS, class_="resource", fill=fill, stroke=stroke)
