"""The extent of a routed drawing, from its geometry alone."""

from collections.abc import Iterable

from pmviz.document.model import Document
from pmviz.geometry.bpmn_sizes import annotation_box
from pmviz.geometry.frames import frame_box, placed_groups
from pmviz.geometry.labels import all_labels
from pmviz.geometry.shapes import XY, Box, box_of_boxes, box_of_points, node_box


def drawing_box(document: Document, lines: Iterable[list[XY]]) -> Box:
    """The box around the nodes, the labels, the frames and `lines`, which are the flattened routes."""
    labels = (label.box for label in all_labels(document))
    frames = map(frame_box, placed_groups(document))
    nodes = (annotation_box(node) if node.get("kind") == "annotation" else node_box(node) for node in document.nodes)
    return box_of_boxes([*nodes, *map(box_of_points, lines), *labels, *frames])
