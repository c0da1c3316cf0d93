"""The log that a document stands for, from which another model can be discovered."""

from collections import Counter
from collections.abc import Iterable, Mapping

from pmviz.discovery.variants import Traces
from pmviz.document.model import Document, Row, Variant, timeline_rows, traits_of
from pmviz.errors import PmvizError
from pmviz.messages import warn
from pmviz.text.names import unused_id


def traces_in_view(document: Document) -> Traces:
    """The cases as a map's view has them: filtered, without what is extracted, and with folded groups as one step."""
    view = document.fields.get("view", {})
    if not traits_of(document).counts_cases:
        if "whole" in view:
            warn("the view of a model changes no cases, so all of them are mined; make that view of the map instead")
        return _traces(document.fields["variants"], {})
    if "trace" in view:
        raise PmvizError(
            "a trace shows only parts of cases, and a model is discovered from whole ones",
            hint="End it with `pmviz trace --clear`. `discover --where @activity=NAME` mines the cases that have NAME.",
        )
    if view.get("hidden", {}).get("paths"):
        warn("the paths that the filter hides are still in the cases, so they are mined too; --noise drops rare ones")
    traces = _traces(timeline_rows(document), _titles_of_folded(document))
    if view and not any(traces):
        raise PmvizError("no activity is left in view, so there is nothing to discover from")
    return traces


def timed_variants(document: Document, traces: Traces) -> list[Variant]:
    """The document's variants that have these cases. There are none if a view has changed their steps."""
    variants = [variant for variant in document.fields["variants"] if tuple(variant["activities"]) in traces]
    return variants if _traces(variants, {}) == traces else []


def record_cases(model: Document, source: Document, traces: Traces) -> None:
    """Tells a model which cases it was discovered from. A figure of the whole log stays only where it still holds."""
    model.fields.pop("event_changes", None)
    for name in ("case_object_type", "summary", "event_changes", "conditions", "working_time"):
        if name in source.fields:
            model.fields[name] = source.fields[name]
    every = _traces(source.fields["variants"], {})
    if traces.total() < every.total():
        model.fields.setdefault("conditions", {"of_cases": every.total()})
    if traces != every:
        events = sum(len(trace) * count for trace, count in traces.items())
        model.fields["summary"] = {"cases": traces.total(), "events": events}


def _traces(rows: Iterable[Row | Variant], names: Mapping[str, str]) -> Traces:
    traces: Traces = Counter()
    for row in rows:
        traces[tuple(names.get(activity, activity) for activity in row["activities"])] += row["count"]
    return +traces


def _titles_of_folded(document: Document) -> dict[str, str]:
    """A name for each folded step, by its id. It is the group's title, made to differ from every other name."""
    taken, titles = {node["id"] for node in document.nodes if "folded_group" not in node}, {}
    for node in (node for node in document.nodes if "folded_group" in node):
        titles[node["id"]] = unused_id(node.get("label", node["id"]), taken)
        taken.add(titles[node["id"]])
    return titles
