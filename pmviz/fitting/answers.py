"""The edges that a picture is drawn to show: the longest waits of a time view, or a comparison's differences."""

from heapq import nlargest
from typing import cast

from pmviz.comparison.differences import differences
from pmviz.comparison.table import ranked_differences
from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, Times
from pmviz.document.sides import is_comparison
from pmviz.render.graph.measures.times import STATISTICS
from pmviz.render.graph.measures.totals import with_totals

# This many of the longest waits stay in view, and this many of the largest differences. Each may cost two activities.
_WAITS, _DIFFERENCES = 3, 5


def answering_edges(document: Document, measure: str) -> list[Edge]:
    """Gives the edges that must stay in view, however rare, the most telling first. Counts need none."""
    if is_comparison(document):
        ranked = ranked_differences(document, differences(document, measure))
        found = [item for item, difference in ranked if difference.gap and difference.significant is not False]
        edges = [cast(Edge, item) for item in found if "source" in item][:_DIFFERENCES]
        activities = [item for item in found[:_DIFFERENCES] if "source" not in item]
    elif measure in STATISTICS:
        document = with_totals(document)

        def time(times: Times | None) -> float:
            return cast(dict[str, float], times or {}).get(measure, 0)

        def wait(edge: Edge) -> float:
            return time(direct_only(edge).get("waiting"))

        edges = [edge for edge in nlargest(_WAITS, document.edges, key=wait) if wait(edge) > 0]
        # An activity is part of the answer if it takes longer than the longest wait.
        slowest = nlargest(1, document.nodes, key=lambda node: time(node.get("service")))
        activities = [node for node in slowest if time(node.get("service")) > max(map(wait, edges), default=0)]
    else:
        return []
    in_view = {edge[end] for edge in edges for end in ("source", "target")}
    for activity in (node["id"] for node in activities if node["id"] not in in_view):
        entering = (edge for edge in document.edges if edge["target"] == activity != edge["source"])
        edges += nlargest(1, entering, key=lambda edge: edge.get("frequency", 0))
    return edges
