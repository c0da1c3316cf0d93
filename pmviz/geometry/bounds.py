"""The extent of a routed drawing, from its geometry alone."""

from collections.abc import Iterable

from pmviz.document.model import Document
from pmviz.document.stubs import with_marks_as_nodes
from pmviz.geometry.bpmn_sizes import annotation_box
from pmviz.geometry.frames import frame_box, placed_groups
from pmviz.geometry.labels import all_labels
from pmviz.geometry.shapes import XY, Box, box_of_boxes, box_of_points, flatten, node_box


def drawing_box(document: Document, lines: Iterable[list[XY]] | None = None) -> Box:
    """The box around the nodes, labels, frames and routes. A caller that has flattened the routes passes them in."""
    document = with_marks_as_nodes(document)
    lines = (flatten(edge["route"]) for edge in document.edges) if lines is None else lines
    labels = (label.box for label in all_labels(document))
    frames = map(frame_box, placed_groups(document))
    nodes = (annotation_box(node) if node.get("kind") == "annotation" else node_box(node) for node in document.nodes)
    return box_of_boxes([*nodes, *map(box_of_points, lines), *labels, *frames])
