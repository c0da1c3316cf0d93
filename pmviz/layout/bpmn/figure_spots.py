"""Finds free spots for figures and the tags of deviations, on a BPMN diagram whose nodes and flows must not move."""

from collections.abc import Iterator
from itertools import chain, pairwise, product

from pmviz.document.bpmn import solid_nodes
from pmviz.document.model import Document, Edge, Node
from pmviz.geometry.bpmn_sizes import LABEL_LINE, flow_label_room
from pmviz.geometry.deviation_tags import tags_of
from pmviz.geometry.frames import frame_box, placed_groups
from pmviz.geometry.labels import caption, drawn_edge_label, element_label_size
from pmviz.geometry.shapes import XY, between, drawn_line
from pmviz.geometry.sizes import figure_count
from pmviz.layout.bpmn.labels import BpmnLabel, boxes_of_lines, boxes_of_nodes, flow_label, free_spots
from pmviz.layout.bpmn.spacing import LABEL_GAP
from pmviz.layout.bpmn.stretches import stretches_of

_CLEARANCE = 4.0  # px around tags, which keeps them off the arrowhead of a flow that passes them
_SLIDE = 8.0  # px between the spots that are tried along a node's side
_FURTHER = 0.0, 8.0, 18.0, 30.0  # px of gap, for a label that has no room right beside what it names


def place_figures(model: Document) -> None:
    """Changes the model itself. Only a label that has got a count or a tag moves, and only if it covers something."""
    routed = [edge for edge in model.edges if "route" in edge]
    lines = [drawn_line(edge["route"]) for edge in routed]
    stretches = stretches_of(lines)
    solids = [node for node in solid_nodes(model) if "width" in node and "height" in node]
    tagged = [node for node in model.nodes if tags_of(node) and "width" in node and "height" in node]
    taken = [*boxes_of_nodes(solids), *boxes_of_lines((), map(frame_box, placed_groups(model)))]
    taken += (label.box for node in solids if not tags_of(node) and (label := caption(node)))
    moving: list[Node | Edge] = []
    labels: list[BpmnLabel] = []
    for edge, line, own in zip(routed, lines, stretches.own, strict=True):
        if "frequency" in edge:
            width, height = flow_label_room(edge)
            size = width, height + LABEL_LINE * ("waiting" in edge and figure_count(model) == 2)
            usual = flow_label(size, line, own, _spot(edge))
            moving.append(edge)
            labels.append(usual._replace(spots=chain(usual.spots, _spots_further(line, size))))
        elif named := drawn_edge_label(model, edge):
            taken.append(named.box)
    for node in tagged:
        width, height = element_label_size(node)
        size = width + 2 * _CLEARANCE, height + 2 * _CLEARANCE
        moving.append(node)
        labels.append(BpmnLabel(size, _spots_beside(node, size), _spot(node)))
    for item, (x, y) in zip(moving, free_spots(labels, taken, stretches), strict=True):
        item["label_at"] = [round(x, 2), round(y, 2)]


def _spot(item: Node | Edge) -> XY | None:
    return (item["label_at"][0], item["label_at"][1]) if "label_at" in item else None


def _spots_beside(node: Node, size: XY) -> Iterator[XY]:
    """The spots along each side of a node, the nearest first. A task's flows seldom leave all of a side free."""
    across, down = (node["width"] + size[0]) / 2, (node["height"] + size[1]) / 2
    for further in _FURTHER:
        gap = 0.5 + further
        for axis, reach in ((0, across), (1, down)):
            for step in range(int(min(reach / _SLIDE, 40))):
                for shift in (step * _SLIDE, -step * _SLIDE):
                    for side in (1, -1):
                        dx, dy = (side * (across + gap), shift) if axis else (shift, side * (down + gap))
                        yield node["x"] + dx, node["y"] + dy


def _spots_further(line: list[XY], size: XY) -> Iterator[XY]:
    """A flow between two close tasks is shorter than its count, which then stands clear of them."""
    for further in (8.0, 16.0, 24.0, 32.0, 42.0):
        for (start, end), share in product(pairwise(line), (0.5, 0.2, 0.8)):
            (x, y), is_level = between(start, end, share), abs(end[0] - start[0]) >= abs(end[1] - start[1])
            away = size[is_level] / 2 + LABEL_GAP + further
            yield from ((x, y - away), (x, y + away)) if is_level else ((x + away, y), (x - away, y))
