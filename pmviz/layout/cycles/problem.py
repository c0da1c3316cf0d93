"""What a method of `break-cycles` is given, and what it must deliver."""

from collections.abc import Callable
from typing import NamedTuple

from pmviz.document.graphs import Arc
from pmviz.document.groups import Nesting
from pmviz.document.model import StageRecord
from pmviz.layout.options import Options


class Digraph(NamedTuple):
    """The graph without its self-loops. Pinned nodes are already sources or sinks in it."""

    size: int
    arcs: list[Arc]
    weights: list[float]
    roots: list[int]
    """The nodes at which the process starts."""
    onward: list[Arc] | None = None
    """In a net, the arcs that close no loop when each object type is followed from its own start."""
    nesting: Nesting | None = None
    usual_places: list[float] | None = None
    """In a map that has its variants, how far through its cases each node first occurs, from 0 to 1."""


Method = Callable[[Digraph, Options, StageRecord], list[int]]
"""A method gives all the nodes in a row. The arcs that point backward in that row are then reversed."""


def backward_weight(graph: Digraph, position: list[int]) -> float:
    return sum(w for (tail, head), w in zip(graph.arcs, graph.weights, strict=True) if position[tail] > position[head])
