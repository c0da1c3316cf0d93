"""What a method of `layer` is given, and what it must deliver."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pmviz.document.graphs import Arc
from pmviz.document.groups import Nesting
from pmviz.document.model import StageRecord
from pmviz.layout.options import Options


class Dag(NamedTuple):
    """The graph with its reversed edges turned and its self-loops left out."""

    size: int
    arcs: list[Arc]
    importance: list[float]
    top: list[int]
    """Sources that no node may lie above."""
    bottom: list[int]
    """Sinks that no node may lie below."""
    spacers: list[Arc]
    """Pairs of nodes whose first must lie above the second, like the ends of an arc whose length costs nothing."""
    old_layers: Sequence[list[int]] = ()
    """The nodes of each layer in the drawing of `--like`, from the top down."""
    nesting: Nesting | None = None

    def groups(self) -> list[list[int]]:
        """Gives the members of each group."""
        return list(self.nesting.members().values()) if self.nesting else []


Method = Callable[[Dag, Options, StageRecord], list[int]]
"""A method gives each node's layer, so that all arcs point down. The stage moves each component up to layer 0."""


def pin_rules(dag: Dag) -> list[Arc]:
    """Gives pairs whose first node may not lie below the second, which keep the pinned nodes first and last."""
    entered, left = {head for _, head in dag.arcs}, {tail for tail, _ in dag.arcs}
    rules = []
    if dag.top:
        rules += [(node, dag.top[0]) for node in dag.top[1:]]
        rules += [(dag.top[0], node) for node in range(dag.size) if node not in entered and node != dag.top[0]]
    if dag.bottom:
        rules += [(dag.bottom[0], node) for node in dag.bottom[1:]]
        rules += [(node, dag.bottom[0]) for node in range(dag.size) if node not in left and node != dag.bottom[0]]
    return rules
