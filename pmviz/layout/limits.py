"""The largest graphs that a layout takes on."""

from pmviz.document.model import Document
from pmviz.errors import PmvizError

MOST_NODES, MOST_EDGES = 100_000, 200_000
MOST_RING_NODES, MOST_RING_EDGES = 2_000, 20_000


def check_size(document: Document, *, ring: bool) -> None:
    limits = (MOST_RING_NODES, MOST_RING_EDGES) if ring else (MOST_NODES, MOST_EDGES)
    advice = "Use the default layout, or draw" if ring else "Draw"
    for what, count, most in zip(("nodes", "edges"), (len(document.nodes), len(document.edges)), limits, strict=True):
        if count > most:
            raise PmvizError(
                f"the graph has {count:,} {what}, and a {'ring' if ring else 'layout'} can take {most:,}",
                hint=f"{advice} a part of the graph with `pmviz filter`.",
            )
