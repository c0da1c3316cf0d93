"""A document at its last stage, with stand-in geometry for whatever later stages would decide."""

from collections.abc import Callable
from typing import NamedTuple

from pmviz.document.bpmn import flow_of
from pmviz.document.model import Document, Node, Route, edge_ends
from pmviz.document.stage_checks import check_stages
from pmviz.document.stages import STAGES, Stage, clear_from, is_done
from pmviz.document.stubs import with_marks_as_nodes
from pmviz.geometry.shapes import XY, across_outline
from pmviz.layout.bpmn.sizes import complete_given_places, give_sizes
from pmviz.layout.common.dummies import lay_dummies, order_dummies
from pmviz.layout.forms import BPMN, LAYERED, check_size
from pmviz.layout.options import DEFAULTS
from pmviz.layout.positioning.node_sizes import fit_nodes
from pmviz.render.debug.bpmn_grid import place_model_on_grid
from pmviz.render.debug.grid import LOOP_REACH, place_on_grid

_BISECTIONS = 16


class Snapshot(NamedTuple):
    """A document that can be drawn, the last stage that it has been through, and whether it has layers and orders."""

    document: Document
    """A copy in which every node is placed and every edge has a route."""
    stage: Stage | None
    layered: bool
    ordered: bool


Sketcher = Callable[[Document, Stage | None], None]
"""Gives a document that has been through this stage the sizes and positions that it lacks, in place."""


def snapshot(document: Document, sketch: Sketcher) -> Snapshot:
    check_stages(document)
    stage = next((stage for stage in reversed(STAGES) if is_done(document, stage)), None)
    layered, ordered = is_done(document, "layer"), is_done(document, "order")
    document = with_marks_as_nodes(document).copy()
    if stage != "route":
        clear_from(document, STAGES[STAGES.index(stage) + 1 if stage else 0])
    sketch(document, stage)
    for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True):
        if "route" not in edge:
            start, end = document.nodes[source], document.nodes[target]
            via = [(dummy["x"], dummy["y"]) for dummy in edge.get("via", ()) if "x" in dummy and "y" in dummy]
            edge["route"] = _loop(start) if source == target else _straight(start, via, end)
    return Snapshot(document, stage, layered, ordered)


def sketch_graph(document: Document, stage: Stage | None) -> None:
    placed, ordered = stage in ("position", "route"), is_done(document, "order")
    if is_done(document, "layer"):
        lay_dummies(document)
    if ordered and not placed:
        order_dummies(document)
    fit_nodes(document, DEFAULTS)
    if not placed:
        check_size(document, LAYERED)
        place_on_grid(document, stage)


def sketch_bpmn(document: Document, stage: Stage | None) -> None:
    """A flow that has no route yet follows the course that `position` has kept free for it."""
    if stage in ("position", "route"):
        complete_given_places(document)
    else:
        check_size(document, BPMN)
        give_sizes(document)
        place_model_on_grid(document, layered=is_done(document, "layer"), ordered=is_done(document, "order"))
    for edge in document.edges:
        if "route" not in edge and (course := flow_of(edge).get("course")):
            edge["route"] = {"type": "polyline", "points": course["points"]}


def _straight(source: Node, via: list[XY], target: Node) -> Route:
    points = [(source["x"], source["y"]), *via, (target["x"], target["y"])]
    points = [_exit(source, points[1]), *via, _exit(target, points[-2])]
    return {"type": "polyline", "points": [list(point) for point in points]}


def _loop(node: Node) -> Route:
    x, y = node["x"] + node["width"] / 2 + LOOP_REACH, node["y"]
    above, below = (x, y - LOOP_REACH * 0.7), (x, y + LOOP_REACH * 0.7)
    points = _exit(node, above), above, below, _exit(node, below)
    return {"type": "bezier", "points": [list(point) for point in points]}


def _exit(node: Node, toward: XY) -> XY:
    """Where the line from the node's centre meets its outline."""
    return across_outline(node, (node["x"], node["y"]), toward, _BISECTIONS)[1]
