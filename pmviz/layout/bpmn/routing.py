"""`route` for BPMN: each flow takes the course that `position` kept for it, and short associations go straight.

Needs: coordinates. Where they are an author's, or have changed since, the flows find new ways between the nodes.
Gives: orthogonal flows, and their labels beside them.
"""

import math
from itertools import pairwise

from pmviz.document.bpmn import flow_of, solid_nodes
from pmviz.document.model import Document, Edge, Node, StageRecord, direction_of
from pmviz.document.stage_checks import edge_name
from pmviz.geometry.bpmn_lines import is_association
from pmviz.geometry.bpmn_sizes import flow_label_lines, flow_label_room
from pmviz.geometry.frames import frame_box, placed_groups
from pmviz.geometry.labels import element_label_size
from pmviz.geometry.shapes import XY, Box, between, box_around, distance_to_node
from pmviz.layout.bpmn.diagram import diagrams_of
from pmviz.layout.bpmn.labels import boxes_of_lines, boxes_of_nodes, flow_label, free_spots
from pmviz.layout.bpmn.records import bpmn_record
from pmviz.layout.bpmn.rerouting import lines_between_given_places
from pmviz.layout.bpmn.stretches import Stretches, stretches_of
from pmviz.layout.options import Options
from pmviz.layout.routing.label_placer import Obstacles
from pmviz.messages import warn

# Pixels by which a course may miss its node's outline, and still count as leading to it.
_ROUNDING = 1.0
# An association of more pixels keeps its corners, since a straight one would cut across too much.
_LONGEST_STRAIGHT = 220
# Pixels at each end of a straight line in which it may touch what it leads to.
_CLEARANCE = 14


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    record = bpmn_record("route", "bpmn-tracks", options)
    nodes = {node["id"]: node for node in document.nodes}
    lines: dict[int, list[XY]] = {}
    spots: dict[int, XY] = {}
    for diagram in diagrams_of(document):
        edges = [link.edge for link in diagram.links if "course" in link.edge.get("bpmn", {})]
        if not edges or not all(_still_leads(edge, nodes) for edge in edges):
            if found := lines_between_given_places(diagram, direction_of(document)):
                lines |= found
                record["method"] = "bpmn-rerouting"
            continue
        for edge in edges:
            course = edge["bpmn"]["course"]
            lines[id(edge)] = [(x, y) for x, y in course["points"]]
            if "label_at" in course:
                spots[id(edge)] = course["label_at"][0], course["label_at"][1]

    taken = _nodes_and_labels(document, spots)
    obstacles = Obstacles(taken)
    for edge in document.edges:
        _straighten(edge, nodes, lines, obstacles)
    flows = {edge["bpmn"]["id"]: lines[id(edge)] for edge in document.edges if "id" in edge.get("bpmn", {})}
    for edge in document.edges:
        lines[id(edge)] = _to_its_flows(edge, nodes, flows) or lines[id(edge)]
        edge["route"] = {"type": "polyline", "points": [[round(x, 2), round(y, 2)] for x, y in lines[id(edge)]]}
    stretches = stretches_of([lines[id(edge)] for edge in document.edges])
    _warn_of_hidden_flows(document.edges, stretches)
    _write_labels(document, lines, stretches, spots, taken)
    return record


def _still_leads(edge: Edge, nodes: dict[str, Node]) -> bool:
    points = edge["bpmn"]["course"]["points"]
    ends = (points[0], edge["source"]), (points[-1], edge["target"])
    return all(abs(distance_to_node((x, y), nodes[id])) <= _ROUNDING for (x, y), id in ends)


def _nodes_and_labels(document: Document, spots: dict[int, XY]) -> list[Box]:
    boxes = list(boxes_of_nodes(solid_nodes(document)))
    for node in document.nodes:
        if "label_at" in node:
            boxes.append(box_around((node["label_at"][0], node["label_at"][1]), *element_label_size(node)))
    for edge in document.edges:
        if id(edge) in spots:
            boxes.append(box_around(spots[id(edge)], *flow_label_room(edge)))
    return boxes


def _straighten(edge: Edge, nodes: dict[str, Node], lines: dict[int, list[XY]], obstacles: Obstacles) -> None:
    """Draws an association with data or a note as one straight line if that is free, and any edge that found no way."""
    source, target = nodes[edge["source"]], nodes[edge["target"]]
    has_artifact = not {source.get("kind"), target.get("kind")}.isdisjoint(("data", "annotation"))
    if id(edge) in lines and not (has_artifact and is_association(edge) and len(lines[id(edge)]) > 2):
        return
    start, end = _facing(source, (target["x"], target["y"])), _facing(target, (source["x"], source["y"]))
    length = math.dist(start, end)
    share = _CLEARANCE / max(length, 2 * _CLEARANCE)
    middle = [between(start, end, share), between(end, start, share)]
    is_free = length <= _LONGEST_STRAIGHT and not any(map(obstacles.under, boxes_of_lines([middle])))
    if is_free or id(edge) not in lines:
        lines[id(edge)] = [start, end]


def _facing(node: Node, point: XY) -> XY:
    """Gives the point where the line from a node's centre to a point leaves its outline."""
    dx, dy = point[0] - node["x"], point[1] - node["y"]
    across, down = abs(dx) / (node["width"] / 2), abs(dy) / (node["height"] / 2)
    reach = {"circle": math.hypot(across, down), "diamond": across + down}.get(node["shape"], max(across, down))
    return (node["x"] + dx / reach, node["y"] + dy / reach) if reach else (node["x"], node["y"] - node["height"] / 2)


def _to_its_flows(edge: Edge, nodes: dict[str, Node], flows: dict[str, list[XY]]) -> list[XY]:
    """Gives the line of an association that starts or ends on a flow, and no points for any other edge."""
    source, target = nodes[edge["source"]], nodes[edge["target"]]
    leaving, entering = flows.get(flow_of(edge).get("source_flow", "")), flows.get(flow_of(edge).get("target_flow", ""))
    if not (leaving or entering):
        return []
    start = _nearest_on(leaving, (target["x"], target["y"])) if leaving else None
    end = _nearest_on(entering, start or (source["x"], source["y"])) if entering else None
    return [start or _facing(source, end or (0, 0)), end or _facing(target, start or (0, 0))]


def _nearest_on(line: list[XY], point: XY) -> XY:
    """Gives a near point on a line. It keeps off the ends of each segment, where it could be taken to mean a node."""
    spots = [between(start, end, share) for start, end in pairwise(line) for share in (0.3, 0.5, 0.7)]
    return min(spots, key=lambda spot: math.dist(spot, point))


def _warn_of_hidden_flows(edges: list[Edge], stretches: Stretches) -> None:
    """Flows with one source or one target may share a line. Others do only where the tracks have run out."""
    ends = {i: (edge["source"], edge["target"]) for i, edge in enumerate(edges) if not is_association(edge)}
    hidden: set[int] = set()
    for lines in stretches.shared.values():
        flows = [i for i in lines if i in ends]
        if all(len({ends[i][end] for i in flows}) > 1 for end in (0, 1)):
            hidden.update(flows)
    if hidden:
        warn(
            f"{len(hidden):,} flows found no line of their own and lie on others, "
            f"such as {edge_name(edges[min(hidden)])}; `pmviz trace` draws a part of the model"
        )


def _write_labels(
    document: Document, lines: dict[int, list[XY]], stretches: Stretches, spots: dict[int, XY], taken: list[Box]
) -> None:
    labels = {}
    for edge, own in zip(document.edges, stretches.own, strict=True):
        if id(edge) not in spots and flow_label_lines(edge):
            labels[id(edge)] = flow_label(flow_label_room(edge), lines[id(edge)], own)
    obstacles = [*taken, *boxes_of_lines((), map(frame_box, placed_groups(document)))]
    spots = spots | dict(zip(labels, free_spots(list(labels.values()), obstacles, stretches), strict=True))
    for edge in document.edges:
        if spot := spots.get(id(edge)):
            edge["label_at"] = [round(spot[0], 2), round(spot[1], 2)]
