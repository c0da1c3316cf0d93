"""Completes a BPMN model: shapes and sizes for the nodes that have none, and what another program has left out."""

from typing import Any, cast

from pmviz.document.bpmn_elements import SHAPE_OF
from pmviz.document.kinds import BpmnKind
from pmviz.document.model import Document, Fitted, Node, edge_ends, groups_of
from pmviz.document.stages import is_done
from pmviz.geometry.bpmn_sizes import usual_size
from pmviz.geometry.frames import is_placed, set_frame
from pmviz.geometry.shapes import Box, node_box


def fill_in(document: Document, *, more_stages: bool) -> None:
    """Adds the sizes that follow from given coordinates, or the loops that follow from given layers."""
    if is_done(document, "position"):
        complete_given_places(document)
    elif more_stages and is_done(document, "layer"):
        for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True):
            edge.setdefault("reversed", document.nodes[source]["layer"] > document.nodes[target]["layer"])


def give_sizes(document: Document) -> None:
    for node in document.nodes:
        if not node.keys() >= {"shape", "width", "height"}:
            width, height = usual_size(node)
            usual = {"shape": SHAPE_OF.get(cast(BpmnKind, node.get("kind")), "box"), "width": width, "height": height}
            fit(node, {name: value for name, value in usual.items() if name not in node})


def complete_given_places(document: Document) -> None:
    """Sizes the nodes that another program has placed. A group without a box takes that of its node."""
    give_sizes(document)
    frames = {node["id"]: node for node in document.nodes if node.get("kind") == "frame"}
    for group in groups_of(document):
        if not is_placed(group) and group["id"] in frames:
            set_frame(group, node_box(frames[group["id"]]))


def fit(node: Node, chosen: dict[str, Any]) -> None:
    cast(dict[str, Any], node).update(chosen)
    node["fitted"] = cast(Fitted, node.get("fitted", {}) | chosen)


def put(node: Node, box: Box) -> None:
    left, top, right, bottom = box
    node["x"], node["y"] = (left + right) / 2, (top + bottom) / 2
    fit(node, {"shape": "box", "width": round(right - left, 2), "height": round(bottom - top, 2)})
