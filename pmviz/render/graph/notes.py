"""The sentences under a picture: what it measures, and what its view shows and leaves out."""

from pmviz.document.bpmn_words import element_name
from pmviz.document.groups import group_title
from pmviz.document.model import (
    Document,
    HiddenFlow,
    edge_ends,
    groups_of,
    node_text,
    object_types,
    timeline_rows,
    traits_of,
)
from pmviz.geometry.sizes import edge_label_lines
from pmviz.render.graph.extracted import extracted_figures
from pmviz.render.graph.measures import MEASURE_WORDS, bottlenecks, edge_readings, edge_values, node_readings
from pmviz.render.graph.nodes import shows_detail
from pmviz.render.style import Style, member_count
from pmviz.render.text.wording import ABSENT, counted, one_line, percent_text, step_text, units
from pmviz.text.figures import long_duration_text


def measure_notes(document: Document, style: Style) -> list[str]:
    """They explain only the figures that the picture shows."""
    measure = style.options["measure"]
    if traits_of(document).is_bpmn:
        return _bpmn_notes(document)
    if measure == "frequency":
        return _net_notes(document, style) if traits_of(document).is_net else []
    if measure == "cases":
        return ["Numbers are cases: each counts once, however often it repeats a step."]
    edges, nodes = _edge_figures(document, style), _node_figures(document, style)
    word = MEASURE_WORDS.get(measure, measure)
    served = f", activities the {word} service time" if nodes else ""
    notes = [*_bottleneck_notes(document, style), f"Edges show the {word} waiting time{served}."]
    if style.type_pens:
        notes.append("Colour is the object type, and the longest waits have filled labels.")
    if any(figure.startswith("−") for figure in edges):
        notes.append("A negative time means that the two activities overlap.")
    if ABSENT in edges + nodes:
        notes.append(f"A dash ({ABSENT}) means that the figure is not known.")
        if not any("case_waits" in variant for variant in document.fields.get("variants", ())):
            notes.append("With discover --case-times, no view loses a figure.")
    return notes


def _bottleneck_notes(document: Document, style: Style) -> list[str]:
    worst = bottlenecks(document, style.options["measure"])
    if len(worst) != 1:
        return []
    source, target = (one_line(node_text(document.nodes[end])) for end in edge_ends(document)[worst[0]])
    total = long_duration_text(edge_values(document, "total")[worst[0]] or 0, style.working)
    return [f"{step_text(source, target)} waits most: {total} in all."]


def _net_notes(document: Document, style: Style) -> list[str]:
    if not any("frequency" in item for item in (*document.nodes, *document.edges)):
        return []
    if style.type_pens:
        notes = ["Transitions count events, and arcs count objects."]
    else:
        notes = ["Transitions count events, and arcs the tokens that pass."]
    if replay := document.fields.get("replay"):
        everything = counted(replay["fitting"] + replay["unfit"], replay["unit"])
        notes.append(f"Arcs count only the {replay['fitting']:,} of {everything} that fit the net.")
    return notes


def _bpmn_notes(document: Document) -> list[str]:
    if not any("frequency" in item for item in (*document.nodes, *document.edges)):
        return []
    notes = ["Tasks count events, and flows how often cases pass them."]
    if replay := document.fields.get("replay"):
        everything = counted(replay["fitting"] + replay["unfit"], replay["unit"])
        notes.append(f"Flows count only the {replay['fitting']:,} of {everything} that fit the model.")
    return notes


def _edge_figures(document: Document, style: Style) -> list[str]:
    """A figure takes the place of a label, so an edge without a label shows none."""
    readings = zip(document.edges, edge_readings(document, style.options["measure"]), strict=True)
    return [text for edge, (text, _) in readings if text and edge_label_lines(edge)]


def _node_figures(document: Document, style: Style) -> list[str]:
    readings = zip(document.nodes, node_readings(document, style.options["measure"]), strict=True)
    shown = [text for node, (text, _) in readings if text and shows_detail(node, text, style)]
    return shown + [text for text in extracted_figures(document, style) if text]


def log_notes(document: Document) -> list[str]:
    """Which of the log's cases these are, and which hours their times count."""
    notes = []
    if conditions := document.fields.get("conditions"):
        reasons = [one_line(condition) for condition in conditions.get("where", ())]
        reasons += (f"{one_line(a)} is followed by {one_line(b)}" for a, b in conditions.get("follows", ()))
        # A note for each, since a very long note is cut, and that must not hide the conditions after it.
        lines = [f"{'and' if i else kept_cases(document) + ', where'} {reason}" for i, reason in enumerate(reasons)]
        notes += lines or [kept_cases(document)]
    if working := document.fields.get("working_time"):
        hours, zone = one_line("; ".join(working["hours"])), one_line(working["time_zone"])
        holidays = counted(len(working["holidays"]), "holiday") if working.get("holidays") else "no holidays"
        notes += ["All times are working time: work h are working hours.", f"{hours}, {zone}, {holidays}."]
    return notes


def kept_cases(document: Document) -> str:
    """Such as "2,456 of 150,370 cases". Empty if no condition chose them."""
    fields = document.fields
    if "conditions" not in fields:
        return ""
    kept = fields["summary"]["cases"] if "summary" in fields else sum(v["count"] for v in fields.get("variants", ()))
    return f"{f'{kept:,}' if kept else 'Some'} of {counted(fields['conditions']['of_cases'], 'case')}"


def view_notes(document: Document) -> list[str]:
    view = document.fields.get("view", {})
    notes = []
    if trace := view.get("trace"):
        name = next((node_text(node) for node in document.nodes if node["id"] == trace["node"]), trace["node"])
        name = _traced_element(document, trace["node"]) if traits_of(document).is_bpmn else name
        depth = "all the way" if trace["depth"] == "all" else counted(trace["depth"], "step")
        notes.append(f"Traced {trace['direction']} from {one_line(name)}, {depth}.")
    if "select" in view and not traits_of(document).is_bpmn and (rows := timeline_rows(document)):
        selected = [row["count"] for row in rows if row.get("selected")]
        share = percent_text(sum(selected) / (sum(row["count"] for row in rows) or 1))
        rows_are, counts_are = units(document)
        notes.append(f"Selected: {counted(len(selected), rows_are)}, {counted(sum(selected), counts_are)} ({share}).")
    return notes + hidden_notes(document)


def _traced_element(document: Document, id: str) -> str:
    """A lane has no node."""
    names = {group["id"]: group_title(group) for group in groups_of(document)}
    return (names | {node["id"]: element_name(node) for node in document.nodes}).get(id) or id


def hidden_notes(document: Document) -> list[str]:
    view = document.fields.get("view", {})
    notes = []
    if folded := [node["folded_group"] for node in document.nodes if "folded_group" in node]:
        notes.append(f"Folded: {member_count(document, folded)} in {counted(len(folded), 'group')}.")
    kept = view.get("filter", {}).get("object_types")
    if kept and "whole" in view and (gone := sorted(object_types(view["whole"]).difference(kept))):
        notes.append(f"The filter hides {counted(len(gone), 'object type')}: {', '.join(map(one_line, gone))}.")
    return notes + _hidden_flow_notes(document)


def _hidden_flow_notes(document: Document) -> list[str]:
    hidden = document.fields.get("view", {}).get("hidden")
    parts = hidden and hidden_parts(hidden)
    return [f"The filter hides {percent_text(hidden['share'])} of the flow: {parts}."] if hidden and parts else []


def hidden_parts(hidden: HiddenFlow) -> str:
    """Such as "3 activities, 17 paths"."""
    kinds = (
        (hidden["cases"], "case", ""),
        (hidden["activities"], "activity", "activities"),
        (hidden["paths"], "path", ""),
    )
    return ", ".join(counted(*kind) for kind in kinds if kind[0])


def notes_beside_a_page(document: Document, style: Style) -> list[str]:
    """Those that a page leaves out of its legend, since its bar and its lists tell them."""
    of_lists = style.scale.found.describe_test() if style.scale else _bottleneck_notes(document, style)
    return of_lists + _hidden_flow_notes(document)
