"""The ranked list of a map's longest waits, which a page shows beside it."""

from heapq import nlargest
from typing import Any, cast

from pmviz.document.model import Document, Edge, View, in_working_time
from pmviz.document.sides import key_of
from pmviz.render.graph.measures.comparison import MOST_LISTED
from pmviz.render.graph.measures.times import STATISTICS
from pmviz.text.figures import long_duration_text


def ranked_waits(document: Document) -> dict[str, list[dict[str, Any]]]:
    """For each measure of time that some edge has, the edges that have most of it."""
    edges = [(edge, False) for edge in document.edges] + [(edge, True) for edge in _hidden_paths(document)]
    waits = [(edge, is_hidden, cast(dict[str, float], edge.get("waiting", {}))) for edge, is_hidden in edges]
    rankings = {}
    for measure in STATISTICS:
        having = ((times[measure], edge, is_hidden) for edge, is_hidden, times in waits if measure in times)
        rankings[measure] = [
            {name: edge.get(name) for name in ("source", "target", "frequency", "object_type") if name in edge}
            | {"seconds": time, "text": long_duration_text(time, in_working_time(document)), "is_hidden": is_hidden}
            for time, edge, is_hidden in nlargest(MOST_LISTED, having, key=lambda wait: wait[0])
        ]
    return {measure: rows for measure, rows in rankings.items() if rows}


def _hidden_paths(document: Document) -> list[Edge]:
    """A filter hides what is rare, which may be what is slow. Their figures hold while all cases are whole."""
    view = document.fields.get("view", {})
    if "hidden" not in view or view["hidden"]["cases"] or "trace" in view or "whole" not in view:
        return []
    ids, types = ({node.get(field) for node in document.nodes} for field in ("id", "object_type"))
    ids |= _not_put_aside(view)
    shown = {(*key_of(edge), edge.get("object_type")) for edge in document.edges}
    return [
        edge
        for edge in view["whole"]["edges"]
        if ids.issuperset(key_of(edge))
        and edge.get("object_type") in types
        and (*key_of(edge), edge.get("object_type")) not in shown
    ]


def _not_put_aside(view: View) -> set[str]:
    """The nodes of the whole map, but for those that the user may have extracted or folded."""
    by_groups, extracted = view.get("fold") or view.get("extract"), view.get("extract", ())
    return {node["id"] for node in view["whole"]["nodes"] if not (by_groups and "group" in node)}.difference(extracted)
