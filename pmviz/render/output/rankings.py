"""The ranked lists beside a map: its longest waits, and the largest differences of a comparison."""

from heapq import nlargest
from typing import Any, cast

from pmviz.comparison.table import ranked_differences
from pmviz.document.model import Document, Edge, View, in_working_time
from pmviz.document.sides import key_of, share_text
from pmviz.render.graph.measures import TIMES
from pmviz.render.style import Style
from pmviz.text.figures import duration_text, long_duration_text

_MOST_LISTED = 40


def ranked_waits(document: Document) -> dict[str, list[dict[str, Any]]]:
    """For each measure of time that some edge has, the edges that have most of it."""
    edges = [(edge, False) for edge in document.edges] + [(edge, True) for edge in _hidden_paths(document)]
    waits = [(edge, is_hidden, cast(dict[str, float], edge.get("waiting", {}))) for edge, is_hidden in edges]
    rankings = {}
    for measure in TIMES:
        having = ((times[measure], edge, is_hidden) for edge, is_hidden, times in waits if measure in times)
        rankings[measure] = [
            {name: edge.get(name) for name in ("source", "target", "frequency", "object_type") if name in edge}
            | {"seconds": time, "text": long_duration_text(time, in_working_time(document)), "is_hidden": is_hidden}
            for time, edge, is_hidden in nlargest(_MOST_LISTED, having, key=lambda wait: wait[0])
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


def largest_differences(document: Document, style: Style) -> dict[str, Any] | None:
    """The rows of `compare --format table`. None unless the document is a comparison."""
    if not style.scale:
        return None
    found = style.scale.found
    sides = zip(document.fields["sides"], found.totals, strict=True)
    return {
        "sides": [
            {"name": side["name"], "cases": cases, "color": style.side_color(i, 1)}
            for i, (side, cases) in enumerate(sides)
        ],
        "measure": found.measure,
        "test": " ".join(found.describe_test()),
        "rows": [
            {
                "key": key_of(item),
                "values": each.values,
                "texts": [duration_text(v or 0, style.working) if found.timed else share_text(v) for v in each.values],
                "significant": each.significant,
            }
            for item, each in ranked_differences(document, found)[:_MOST_LISTED]
        ],
    }
