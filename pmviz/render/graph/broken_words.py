"""Whether a drawing breaks a word."""

from pmviz.document.model import Document, Node
from pmviz.document.prefixes import shown_text
from pmviz.geometry.sizes import box_detail, caption_lines
from pmviz.render.graph.operations import operation_text
from pmviz.render.text.label_box import fit_text
from pmviz.text.widths import is_whole


def has_broken_word(document: Document) -> bool:
    """Whether a positioned document shows a node's name with a word broken, or with its end cut off.

    A word that is too long for any box does not count, since no choice of options would mend it.
    """
    return any(
        not is_whole(shown_text(node), _name_lines(document, node)) for node in document.nodes if shown_text(node)
    )


def _name_lines(document: Document, node: Node) -> list[str]:
    if node.get("shape", "box") != "box":
        return caption_lines(node) or [shown_text(node)]
    if "status" in node or "description" in node:
        return operation_text(node, "status" in node)[0].lines
    return fit_text(shown_text(node), box_detail(document, node), node["width"], node["height"]).lines
