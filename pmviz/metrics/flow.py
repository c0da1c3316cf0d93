"""The figures that depend on the direction of the flow."""

import math
from collections import defaultdict
from itertools import compress

from pmviz.document.bpmn import solid_nodes
from pmviz.document.model import Document, Node, direction_of, edge_ends
from pmviz.document.notations import rules_of
from pmviz.document.stages import stage_records


def flow_consistency(document: Document) -> float:
    """The share of edges, loops aside, whose target lies further along the flow than their source."""
    along = [_along_and_across(document, node)[0] for node in document.nodes]
    if stage_records(document).get("position", {}).get("folds"):
        # The flow goes round the turns of a folded drawing.
        along = [node.get("layer", level) for node, level in zip(document.nodes, along, strict=True)]
    ends = compress(edge_ends(document), map(rules_of(document).is_step, document.edges))
    forward = [along[target] > along[source] for source, target in ends if source != target]
    return sum(forward) / len(forward) if forward else 1.0


def type_variance(document: Document) -> float:
    """The mean squared distance, across the flow, of a place from the mean of its object type."""
    by_type = defaultdict(list)
    for node in document.nodes:
        if node.get("kind") == "place" and "object_type" in node:
            by_type[node["object_type"]].append(_along_and_across(document, node)[1])
    squares = []
    for positions in by_type.values():
        mean = math.fsum(positions) / len(positions)
        squares += [(position - mean) ** 2 for position in positions]
    return math.fsum(squares) / len(squares) if squares else 0.0


def count_layers(document: Document) -> int:
    """Another program's drawing may have no `layer`. Then nodes that are level with each other make a layer."""
    if all("layer" in node for node in document.nodes):
        return len({node["layer"] for node in document.nodes})
    return len({round(_along_and_across(document, node)[0]) for node in solid_nodes(document)})


def _along_and_across(document: Document, node: Node) -> tuple[float, float]:
    x, y = node["x"], node["y"]
    return {"TB": (y, x), "BT": (-y, x), "LR": (x, y), "RL": (-x, y)}[direction_of(document)]
