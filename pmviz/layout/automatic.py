"""Chooses the method that `auto` stands for, by the graph's kind and size, and imports a method by its name."""

from importlib import import_module
from typing import Any

from pmviz.document.groups import Nesting
from pmviz.document.model import Document, traits_of
from pmviz.document.stages import Stage

# With more edges than this, the method `flow` makes a map so tall that its dummies swamp the later stages.
_MOST_EDGES_FOR_FLOW = 1000
# With more nodes and dummies than this, `relaxation` positions them. Its work grows only in proportion to their number,
# and that of the simplex method grows faster.
_MOST_VERTICES_FOR_SIMPLEX = 12_000


def chosen_method(stage: Stage, document: Document, asked: str) -> str:
    return automatic_method(stage, document) if asked == "auto" else asked


def automatic_method(stage: Stage, document: Document) -> str:
    match stage:
        case "break-cycles":
            return _cycle_method(document)
        case "layer":
            return "packed" if Nesting(document) else traits_of(document).layer_method
        case "order":
            return "reinsertion"
        case "position":
            vertices = len(document.nodes) + sum(len(edge.get("via", ())) for edge in document.edges)
            return traits_of(document).position_method if vertices <= _MOST_VERTICES_FOR_SIMPLEX else "relaxation"
        case "route":
            return traits_of(document).route_method


def _cycle_method(document: Document) -> str:
    traits = traits_of(document)
    types = {node["object_type"] for node in document.nodes if "object_type" in node}
    starts = [node for node in document.nodes if node.get("initial")]
    if traits.one_start_cycle_method and len(types) < 2 and len(starts) == 1:
        return traits.one_start_cycle_method
    if traits.dense_cycle_method and len(document.edges) > _MOST_EDGES_FOR_FLOW:
        return traits.dense_cycle_method
    return "packed" if traits.flow_by == "frequency" and Nesting(document) else "flow"


def load_method(package: str, name: str) -> Any:
    """Imports one method and no other.

    The method `longest-path` is the function `longest_path` in `longest_path.py`.
    """
    name = name.replace("-", "_")
    return getattr(import_module(f"{package}.{name}"), name)
