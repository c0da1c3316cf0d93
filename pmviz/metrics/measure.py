"""From a document to its figures, measured on the drawn geometry."""

import math

from pmviz.document.bpmn import solid_nodes
from pmviz.document.model import Document
from pmviz.document.stubs import with_marks_as_nodes
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.contacts import Contacts, Outlines
from pmviz.geometry.junctions import shared_ends
from pmviz.geometry.shapes import XY, drawn_line, line_length
from pmviz.layout.pipeline import complete
from pmviz.messages import progress, timed
from pmviz.metrics.figures import Figures, count_bends, count_layers, flow_consistency, type_variance
from pmviz.metrics.ink import ink_figures
from pmviz.metrics.overlaps import label_overlaps, node_overlaps


def measure(document: Document) -> Document:
    """The document with its `metrics`, laid out first if it has to be."""
    measured = complete(document).copy()
    measured.fields["metrics"] = {**measured.fields.get("metrics", {}), **_figures(measured)}
    return measured


def drawn_crossings(document: Document) -> int:
    """Counts only the crossings of a routed document, which is quicker than measuring everything."""
    document = with_marks_as_nodes(document)
    outlines = Outlines(solid_nodes(document))
    return _meetings(document, [drawn_line(edge["route"]) for edge in document.edges], outlines)[0]


@timed("metrics")
def _figures(document: Document) -> Figures:
    true_graph, document = document, with_marks_as_nodes(document)
    edges, solid = document.edges, solid_nodes(document)
    lines = [drawn_line(edge["route"]) for edge in edges]
    outlines = Outlines(solid)
    crossings, edge_overlaps = _meetings(document, lines, outlines)
    left, top, right, bottom = drawing_box(document, lines)
    width, height = float(right - left), float(bottom - top)
    return Figures(
        nodes=len(true_graph.nodes),
        edges=len(true_graph.edges),
        layers=count_layers(document),
        dummies=sum(len(edge.get("via", ())) for edge in edges),
        reversed_edges=sum(edge.get("reversed", False) for edge in true_graph.edges),
        width=round(width, 1),
        height=round(height, 1),
        crossings=crossings,
        edge_length=round(math.fsum(map(line_length, lines)), 1),
        bends=sum(
            count_bends(line, curved=edge["route"]["type"] == "bezier")
            for edge, line in zip(edges, lines, strict=True)
            if edge["source"] != edge["target"]
        ),
        flow_consistency=round(flow_consistency(document), 4),
        aspect_ratio=round(width / height, 4) if height else 1.0,
        type_variance=round(type_variance(document), 1),
        node_overlaps=node_overlaps(document),
        edges_through_nodes=sum(
            solid[pierced]["id"] not in (edge["source"], edge["target"])
            for edge, line in zip(edges, lines, strict=True)
            for pierced in outlines.pierced_by(line)
        ),
        edge_overlaps=edge_overlaps,
        label_overlaps=label_overlaps(document),
        **ink_figures(document, lines),
    )


def _meetings(document: Document, lines: list[list[XY]], outlines: Outlines) -> tuple[int, int]:
    """Counts the crossings, and the pairs of edges that run along each other."""
    contacts, ends = Contacts(lines, outlines), shared_ends(document)
    crossings = overlaps = 0
    with progress("Counting crossings") as advance:
        for i, own in enumerate(ends):
            crossed, along = contacts.with_later_lines(i)
            if own:
                crossed = {j: count for j, count in crossed.items() if own.isdisjoint(ends[j])}
                along = [j for j in along if own.isdisjoint(ends[j])]
            crossings += sum(crossed.values())
            overlaps += len(along)
            advance((i + 1) / len(ends))
    return crossings, overlaps
