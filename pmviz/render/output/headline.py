"""What a page says first of a document: its key figures, and what its filter hides."""

from datetime import date

from pmviz.document.model import Document, in_working_time, object_types
from pmviz.render.graph.notes import hidden_parts
from pmviz.render.output.notations import picture_of
from pmviz.render.text.wording import counted, percent_text
from pmviz.text.figures import duration_text

Figure = tuple[str, str]
"""Its name and its text."""

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def key_figures(document: Document) -> list[Figure]:
    """Those of the cases, whatever the view. A graph that has no cases gives its own size."""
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
    if variants:
        figures.append(("Variants", f"{len(variants):,}"))
    if "start" in summary and "end" in summary:
        figures.append(("Period", period_text(summary["start"], summary["end"])))
    if (median := summary.get("duration", {}).get("median")) is not None:
        figures.append(("Median duration", duration_text(median, in_working_time(document))))
    return figures


def period_text(start: str, end: str) -> str:
    """Of two times as ISO 8601 writes them."""
    try:
        days = [day_text(date.fromisoformat(time[:10])) for time in (start, end)]
    except ValueError:
        days = [start, end]
    return " to ".join(dict.fromkeys(days))


def day_text(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def _size(document: Document) -> list[Figure]:
    counts = picture_of(document).counts(document)
    if types := object_types({"nodes": document.nodes, "edges": document.edges}):
        counts["Object types"] = len(types)
    return [(name, f"{count:,}") for name, count in counts.items()]


def hidden_text(document: Document) -> str:
    """Empty if the filter hides nothing."""
    view, sentences = document.fields.get("view", {}), []
    kept = view.get("filter", {}).get("object_types")
    if kept and "whole" in view and (gone := object_types(view["whole"]).difference(kept)):
        sentences.append(f"{counted(len(gone), 'object type is', 'object types are')} hidden")
    if (hidden := view.get("hidden")) and (parts := hidden_parts(hidden)):
        whose = "the others'" if sentences else "the"
        sentences.append(f"{percent_text(hidden['share'])} of {whose} flow is hidden: {parts}")
    return ". ".join(sentences)
