"""The colours of an exported drawing: object types have those of pmviz's light pictures."""

from pmviz.document.model import Document, Edge, Node, edge_type, is_join_point
from pmviz.themes.colors import mix
from pmviz.themes.theme import LIGHT, type_pens

INK, PAPER, FRAME = "#444444", "#ffffff", "#999999"


class Paints:
    def __init__(self, document: Document) -> None:
        self._nodes = {node["id"]: node for node in document.nodes}
        self._colors = {name: pen.color for name, pen in type_pens(document, LIGHT, {}).items()}

    def fill(self, node: Node) -> str:
        if "object_type" in node:
            # Pale, so that dark text can stand on it.
            return mix(self._colors[node["object_type"]], PAPER, 0.5)
        return INK if node.get("kind") in ("silent", "start", "end") or is_join_point(node) else PAPER

    def line(self, edge: Edge) -> str:
        name = edge_type(edge, self._nodes[edge["source"]], self._nodes[edge["target"]])
        return INK if name is None else self._colors[name]
