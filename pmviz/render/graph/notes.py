"""The sentences under a picture: what it measures, and what its view shows and leaves out."""

from collections.abc import Iterator

from pmviz.document.edge_steps import INDIRECT_MARK, indirect_mark
from pmviz.document.model import Document, Edge, HiddenFlow, object_types, timeline_rows, traits_of
from pmviz.document.notations import rules_of
from pmviz.geometry.sizes import edge_label_lines
from pmviz.render.graph.extracted import extracted_nodes
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.nodes import shows_detail
from pmviz.render.graph.resources import relation_notes, set_aside_notes
from pmviz.render.style import Style, member_count
from pmviz.render.text.wording import counted, one_line, percent_text, units
from pmviz.text.figures import ABSENT
from pmviz.views.captions import capitalised, change_sentences, clauses_of, noun_of, selection_clause
from pmviz.views.rows import row_total

# In characters. A note is cut after twelve lines, so longer conditions are a note each, and none of them is lost.
_LONGEST_SENTENCE = 400


def measure_notes(measure: Measure, style: Style) -> list[str]:
    notes = measure.notes(style, _edge_figures(measure), _node_figures(measure, style))
    if any(
        _shows_mark(edge, figure)
        for edge, (figure, _) in zip(measure.document.edges, measure.edge_readings, strict=True)
    ):
        notes.append(f"{INDIRECT_MARK} The edge {measure.indirect_note()}")
    return notes


def _shows_mark(edge: Edge, figure: str | None) -> bool:
    return bool(indirect_mark(edge) and figure not in ("", ABSENT) and edge_label_lines(edge))


def _edge_figures(measure: Measure) -> Iterator[str]:
    """The figures that are written on edges. An edge of a map that has no label shows none."""
    for edge, (figure, _) in zip(measure.document.edges, measure.edge_readings, strict=True):
        if figure and (edge_label_lines(edge) or not traits_of(measure.document).counts_cases):
            yield figure


def _node_figures(measure: Measure, style: Style) -> Iterator[str]:
    """The figures that are written in the boxes that have room for one, and in those of extracted nodes."""
    for node, (figure, _) in zip(measure.document.nodes, measure.node_readings, strict=True):
        if figure and shows_detail(node, figure, style):
            yield figure
    yield from (figure for figure, _ in measure.read_nodes(extracted_nodes(measure.document)) if figure)


def condition_notes(document: Document) -> list[str]:
    """The conditions that chose the cases, as in "Cases that take over 30 days: 2,456 of 150,370."."""
    fields, noun = document.fields, noun_of(document)
    if not (conditions := fields.get("conditions")):
        return []
    kept = fields["summary"]["cases"] if "summary" in fields else sum(v["count"] for v in fields.get("variants", ()))
    if not (clauses := clauses_of(document)):
        return [f"{f'{kept:,}' if kept else 'Some'} of {noun.counted(conditions['of_cases'])}"]
    parts = [f"{'and' if i else capitalised(noun.many)} {clause}" for i, clause in enumerate(clauses)]
    parts[-1] += f": {f'{kept:,}' if kept else 'some'} of {conditions['of_cases']:,}."
    return parts if sum(map(len, parts)) > _LONGEST_SENTENCE else [" ".join(parts)]


def working_time_notes(document: Document) -> list[str]:
    if not (working := document.fields.get("working_time")):
        return []
    hours, zone = one_line("; ".join(working["hours"])), one_line(working["time_zone"])
    holidays = counted(len(working["holidays"]), "holiday") if working.get("holidays") else "no holidays"
    return ["All times are working time: work h are working hours.", f"{hours}, {zone}, {holidays}."]


def view_notes(document: Document) -> list[str]:
    view = document.fields.get("view", {})
    notes = []
    if trace := view.get("trace"):
        name = rules_of(document).name_of(document, trace["node"])
        depth = "all the way" if trace["depth"] == "all" else counted(trace["depth"], "step")
        notes.append(f"Traced {trace['direction']} from {one_line(name)}, {depth}.")
    if "select" in view and traits_of(document).has_rows and (rows := timeline_rows(document)):
        selected = [row["count"] for row in rows if row.get("selected")]
        share = percent_text(sum(selected) / (row_total(document) or 1))
        rows_are, counts_are = units(document)
        notes.append(f"Selected: {counted(len(selected), rows_are)}, {counted(sum(selected), counts_are)} ({share}).")
        if steps := selection_clause(document):
            notes.append(f"They {steps}.")
    return (
        notes
        + hidden_notes(document)
        + relation_notes(document)
        + change_sentences(document.fields.get("event_changes", {}))
    )


def cut_rows_notes(document: Document) -> list[str]:
    depth = document.fields.get("view", {}).get("row_depth")
    return [f"The cases are very long, so the rows reach only {counted(depth, 'step')}."] if depth else []


def hidden_notes(document: Document) -> list[str]:
    view = document.fields.get("view", {})
    notes = []
    if folded := [node["folded_group"] for node in document.nodes if "folded_group" in node]:
        notes.append(f"Folded: {member_count(document, folded)} in {counted(len(folded), 'group')}.")
    kept = view.get("filter", {}).get("object_types")
    if kept and "whole" in view and (gone := sorted(object_types(view["whole"]).difference(kept))):
        notes.append(f"The filter hides {counted(len(gone), 'object type')}: {', '.join(map(one_line, gone))}.")
    return notes + set_aside_notes(document) + hidden_flow_notes(document)


def hidden_flow_notes(document: Document) -> list[str]:
    hidden = document.fields.get("view", {}).get("hidden")
    parts = hidden and hidden_parts(hidden)
    return [f"The filter hides {percent_text(hidden['share'])} of the flow: {parts}."] if hidden and parts else []


def hidden_parts(hidden: HiddenFlow) -> str:
    """Lists what a filter hides, as in "3 activities, 17 paths"."""
    kinds = (
        (hidden["cases"], "case", ""),
        (hidden["activities"], "activity", "activities"),
        (hidden["paths"], "path", ""),
    )
    return ", ".join(counted(*kind) for kind in kinds if kind[0])
