"""What a document's view singles out on the graph."""

from typing import NamedTuple

from pmviz.document.model import Document, Edge, Node

FADED = 0.27
"""How much of its colour is left to what a selected variant does not pass."""


class Focus(NamedTuple):
    on_variants: bool
    on_edges: frozenset[tuple[str, ...]]
    traced: str | None

    def fades(self, item: Node | Edge) -> bool:
        return self.on_variants and not item.get("selected")

    def picks(self, edge: Edge) -> bool:
        """Whether the edge was selected itself, not as a step of a variant."""
        if not edge.get("selected"):
            return False
        return not self.on_variants or (edge["source"], edge["target"]) in self.on_edges


def focus_of(document: Document) -> Focus:
    view = document.fields.get("view", {})
    select = view.get("select", {})
    traced = view["trace"]["node"] if "trace" in view else None
    return Focus(bool(select.get("variants")), frozenset(map(tuple, select.get("edges", ()))), traced)
