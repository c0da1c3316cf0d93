"""Completes a graph whose stages another program has stood in for. Every layout runs this, so it imports little."""

from pmviz.document.model import Document, groups_of
from pmviz.document.stages import is_done, stage_record
from pmviz.layout.common.dummies import lay_dummies, order_dummies
from pmviz.layout.options import DEFAULTS


def fill_in(document: Document, *, more_stages: bool) -> None:
    """Adds the dummies, sizes and frames that follow from the given layers, order and coordinates."""
    if more_stages and is_done(document, "layer"):
        lay_dummies(document)
        if is_done(document, "order"):
            order_dummies(document)
    if not is_done(document, "position"):
        return
    if not all(node.keys() >= {"shape", "width", "height"} for node in document.nodes):
        from pmviz.layout.positioning.node_sizes import fit_nodes

        fit_nodes(document, DEFAULTS)
    if groups_of(document) and not stage_record(document, "position"):
        from pmviz.layout.positioning.given_frames import frame_given_places

        frame_given_places(document)
