"""How much each edge matters to the reader."""

import math

from pmviz.document.model import Document


def frequencies(document: Document) -> list[float]:
    return [edge.get("frequency", 1) for edge in document.edges]


def importance(document: Document) -> list[float]:
    """1 + log10(frequency), which is how heavy an edge of a map looks. In other graphs all edges look alike."""
    if document.kind == "ocpn":
        return [1.0] * len(document.edges)
    return [round(1 + math.log10(max(frequency, 1)), 6) for frequency in frequencies(document)]
