"""Joins two maps into one that holds the figures of each, and of both together."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, cast

from pmviz.discovery.process_map import map_graph, terminal_ids
from pmviz.document.model import Conditions, Document, Graph, LogSummary, Side, Variant
from pmviz.document.sides import key_of, shares_label
from pmviz.errors import PmvizError, quoted
from pmviz.messages import warn
from pmviz.views.of_comparison import Figures, both_sides, items_of, side_figures
from pmviz.views.pooling import all_have, in_order, joined_variants, pooled_times
from pmviz.views.projection import map_of, projected

_Fields = dict[str, Any]
_TIMES = ("waiting", "service")


def joined(sides: Sequence[Document], names: Sequence[str], conditions: Conditions | None) -> Document:
    """`conditions` are those that both sides meet."""
    _check_working_time(sides, names)
    variants = joined_variants([side.fields["variants"] for side in sides])
    terminals = terminal_ids(variants)
    totals = [sum(variant["count"] for variant in side.fields["variants"]) for side in sides]
    figures = [_figures(side, terminals) for side in sides]

    nodes, edges = map_graph(variants)
    from_variants = {key_of(item): item for item in items_of(map_of(projected(variants, terminals), terminals))}
    for item in items_of({"nodes": nodes, "edges": edges}):
        both = both_sides(key_of(item), figures)
        for kind in _TIMES:
            parts = [cast(_Fields, side).get(kind, {}) for side in both if side["frequency"]]
            if times := pooled_times(parts) | cast(_Fields, from_variants[key_of(item)]).get(kind, {}):
                cast(_Fields, item)[kind] = in_order(times)
        item["sides"] = both
    for edge in edges:
        edge["label"] = shares_label(edge, totals)
    if not any(node["kind"] == "activity" and all(side["cases"] for side in node["sides"]) for node in nodes):
        warn("the two sides have no activity in common; check that both are read with the same --activity")

    document = Document({"kind": "dfg", "nodes": nodes, "edges": edges, "variants": variants})
    fields, (first, second) = document.fields, (side.fields for side in sides)
    fields["sides"] = [Side(name=name, cases=cases) for name, cases in zip(names, totals, strict=True)]
    if first.get("name") and first["name"] == second.get("name"):
        fields["name"] = first["name"]
    if "case_object_type" in first and first["case_object_type"] == second.get("case_object_type"):
        fields["case_object_type"] = first["case_object_type"]
    fields["summary"] = _joined_summary(sides, variants)
    if first.get("event_changes") != second.get("event_changes"):
        warn("the events of the two sides were changed in different ways, which the comparison does not record")
    elif "event_changes" in first:
        fields["event_changes"] = first["event_changes"]
    if conditions:
        fields["conditions"] = conditions
    if "working_time" in first:
        fields["working_time"] = first["working_time"]
    return document


def _check_working_time(sides: Sequence[Document], names: Sequence[str]) -> None:
    first, second = (side.fields.get("working_time") for side in sides)
    if first == second:
        return
    if first and second:
        what = "hours" if first["hours"] != second["hours"] else "time zones"
        what = "holidays" if first | {"holidays": []} == second | {"holidays": []} else what
        cause = f"{quoted(names[0])} and {quoted(names[1])} count working time with different {what}"
    else:
        cause = f"only {quoted(names[0 if first else 1])} counts working time"
    raise PmvizError(
        f"{cause}, so their times cannot be compared",
        hint="Give both the same --working-hours, --holidays and --time-zone.",
    )


def _figures(side: Document, terminals: tuple[str, str]) -> Figures:
    """One side's figures. Its variants give the counts, and its map the times where it has the same count."""
    variants = side.fields["variants"]
    own_terminals = terminal_ids(variants)
    ids = dict(zip(own_terminals, terminals, strict=True))
    given = {key_of(item): cast(_Fields, item) for item in items_of(Graph(nodes=side.nodes, edges=side.edges))}
    figures: Figures = {}
    for item in items_of(map_of(projected(variants, own_terminals), own_terminals)):
        own = given.get(key_of(item), {})
        if own.get("frequency") == item["frequency"]:
            found = cast(_Fields, item)
            found.update({kind: in_order(found.get(kind, {}) | own[kind]) for kind in _TIMES if kind in own})
        figures[tuple(ids.get(id, id) for id in key_of(item))] = side_figures(item)
    return figures


def _joined_summary(sides: Sequence[Document], variants: Sequence[Variant]) -> LogSummary:
    summary: LogSummary = {
        "cases": sum(variant["count"] for variant in variants),
        "events": sum(variant["count"] * len(variant["activities"]) for variant in variants),
    }
    parts = [cast(_Fields, side.fields.get("summary", {})) for side in sides]
    if all_have(parts, "events"):
        summary["events"] = sum(part["events"] for part in parts)
    try:
        if all_have(parts, "start") and all_have(parts, "end"):
            summary["start"] = min((part["start"] for part in parts), key=datetime.fromisoformat)
            summary["end"] = max((part["end"] for part in parts), key=datetime.fromisoformat)
    except (TypeError, ValueError):
        raise PmvizError("its start and end must be times in UTC, as ISO 8601 writes them", place="summary") from None
    if all_have(parts, "duration"):
        # With untimed cases, it is not known how many a mean is of.
        counts = [part["cases"] for part in parts] if all("duration" in variant for variant in variants) else ()
        if duration := pooled_times([part["duration"] for part in parts], counts):
            summary["duration"] = in_order(duration)
    return summary
