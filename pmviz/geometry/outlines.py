"""The geometry of a routed graph's drawing. A page paints the graph in many ways, and works this out only once."""

from functools import cached_property

from pmviz.document.model import Document, edge_ends
from pmviz.document.stubs import drawn_target, resumed_part
from pmviz.geometry.arrows import Arrow, edge_arrow
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.chevrons import chevron_path, chevron_spots
from pmviz.geometry.labels import drawn_edge_label
from pmviz.geometry.shapes import Box, flatten
from pmviz.geometry.sizes import label_size


class Outlines:
    """Edges are named by their index, and `width` is that of their line."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._arrows: dict[tuple[int, float], Arrow] = {}
        self._label_rooms: dict[int, float] = {}
        self._chevrons: dict[tuple[int, float], str] = {}

    @cached_property
    def box(self) -> Box:
        return drawing_box(self._document)

    @cached_property
    def _ends(self) -> list[tuple[int, int]]:
        return edge_ends(self._document)

    def arrow(self, index: int, width: float) -> Arrow:
        if (index, width) not in self._arrows:
            source, target = (self._document.nodes[end] for end in self._ends[index])
            edge = self._document.edges[index]
            self._arrows[index, width] = edge_arrow(edge, source, drawn_target(edge, target), width)
        return self._arrows[index, width]

    def resumed_arrow(self, index: int, width: float) -> Arrow:
        """The second stub of an edge that is cut in two."""
        mark, stub = resumed_part(self._document.edges[index])
        return edge_arrow(stub, mark, self._document.nodes[self._ends[index][1]], width)

    def label_room(self, index: int) -> float:
        """The width that the layout has kept for the edge's label."""
        if index not in self._label_rooms:
            self._label_rooms[index] = label_size(self._document, self._document.edges[index])[0]
        return self._label_rooms[index]

    def chevrons(self, index: int, width: float) -> str:
        """The SVG path of the small arrows along an edge that runs against the flow."""
        if (index, width) not in self._chevrons:
            edge = self._document.edges[index]
            label = drawn_edge_label(self._document, edge)
            self._chevrons[index, width] = chevron_path(
                chevron_spots(flatten(edge["route"]), label and label.box), width
            )
        return self._chevrons[index, width]
