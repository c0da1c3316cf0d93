"""What a page says of a document beside its drawing: the key figures, what is hidden, and the longest waits."""

from datetime import date
from heapq import nlargest
from typing import Any, cast

from pmviz.document.deviation_words import fitting_share_text
from pmviz.document.edge_steps import direct_only
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Edge, Fields, View, in_working_time, is_checked, object_types
from pmviz.document.sides import key_of
from pmviz.render.graph.measures.comparison import MOST_LISTED
from pmviz.render.graph.measures.times import STATISTICS
from pmviz.render.graph.notes import hidden_parts
from pmviz.render.output.notations import picture_of
from pmviz.render.text.wording import counted, percent_text
from pmviz.text.figures import MONTHS as _MONTH_NAMES
from pmviz.text.figures import duration_text, units_for

Figure = tuple[str, str]
"""The name of a figure, and its text."""

MONTHS = tuple(month[:3] for month in _MONTH_NAMES)


def key_figures(document: Document) -> list[Figure]:
    """The figures of the log's cases, whatever the view. A graph that has no cases gives its whole size."""
    fields = document.fields
    variants = fields.get("variants", [])
    if "summary" not in fields and not variants:
        return _size(document)
    summary = fields.get("summary") or {
        "cases": sum(variant["count"] for variant in variants),
        "events": sum(variant["count"] * len(variant["activities"]) for variant in variants),
    }
    of_all = f" of {fields['conditions']['of_cases']:,}" if "conditions" in fields else ""
    figures = [("Cases", f"{summary['cases']:,}{of_all}"), ("Events", f"{summary['events']:,}")]
    if is_checked(document):
        figures.insert(1, ("Fit the model", fitting_share_text(fields["conformance"])))
    if variants:
        figures.append(("Variants", f"{len(variants):,}"))
    if "start" in summary and "end" in summary:
        figures.append(("Period", period_text(summary["start"], summary["end"])))
    if (median := summary.get("duration", {}).get("median")) is not None:
        figures.append(("Median duration", duration_text(median, in_working_time(document))))
    return figures


def period_text(start: str, end: str) -> str:
    """The days from one time to another, both of which are written as in ISO 8601."""
    try:
        days = [day_text(date.fromisoformat(time[:10])) for time in (start, end)]
    except ValueError:
        days = [start, end]
    return " to ".join(dict.fromkeys(days))


def day_text(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def _size(document: Document) -> list[Figure]:
    whole = whole_graph(document)
    counts = picture_of(document).counts(Document(cast(Fields, {**document.fields, **whole})))
    if types := object_types(whole):
        counts["Object types"] = len(types)
    return [(name, f"{count:,}") for name, count in counts.items()]


def hidden_text(document: Document) -> str:
    """Says what the filter hides. The text is empty if it hides nothing."""
    view, sentences = document.fields.get("view", {}), []
    kept = view.get("filter", {}).get("object_types")
    if kept and "whole" in view and (gone := object_types(view["whole"]).difference(kept)):
        sentences.append(f"{counted(len(gone), 'object type is', 'object types are')} hidden")
    if (hidden := view.get("hidden")) and (parts := hidden_parts(hidden)):
        whose = "the others'" if sentences else "the"
        sentences.append(f"{percent_text(hidden['share'])} of {whose} flow is hidden: {parts}")
    return ". ".join(sentences)


def ranked_waits(document: Document) -> dict[str, list[dict[str, Any]]]:
    """For each statistic that some edge has, the edges whose direct steps have the longest waits."""
    edges = [(direct_only(edge), False) for edge in document.edges] + [(edge, True) for edge in _hidden_paths(document)]
    waits = [(edge, is_hidden, cast(dict[str, float], edge.get("waiting", {}))) for edge, is_hidden in edges]
    rankings = {}
    for measure in STATISTICS:
        having = ((times[measure], edge, is_hidden) for edge, is_hidden, times in waits if measure in times)
        longest = nlargest(MOST_LISTED, having, key=lambda wait: wait[0])
        units = units_for((time for time, _, _ in longest), in_working_time(document))
        rankings[measure] = [
            {name: edge.get(name) for name in ("source", "target", "frequency", "object_type") if name in edge}
            | {"seconds": time, "text": units.text(time).replace(" y", " years"), "is_hidden": is_hidden}
            for time, edge, is_hidden in longest
        ]
    return {measure: rows for measure, rows in rankings.items() if rows}


def _hidden_paths(document: Document) -> list[Edge]:
    """The edges that a filter hides, since what is rare may be slow. Their figures hold only if no case is cut."""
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
    """The nodes of the whole map, apart from those that the user may have extracted or folded."""
    by_groups = view.get("fold") or view.get("extract")
    extracted = [*view.get("extract", ()), *(node["id"] for node in view.get("extracted", {"nodes": []})["nodes"])]
    return {node["id"] for node in view["whole"]["nodes"] if not (by_groups and "group" in node)}.difference(extracted)
