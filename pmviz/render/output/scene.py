"""What a page needs to show a routed document: the drawing, the facts behind it, and the timeline.

The scripts in `page/` read it. It holds what is in view, and of the rest only what a search needs.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, cast

from pmviz.discovery.process_map import terminal_ids
from pmviz.document.bpmn import element_name
from pmviz.document.groups import group_title
from pmviz.document.kinds import BPMN_KINDS
from pmviz.document.model import (
    Document,
    Edge,
    Graph,
    Node,
    Times,
    before_view,
    bypassed,
    groups_of,
    in_working_time,
    node_text,
    timeline_rows,
    traits_of,
)
from pmviz.document.sides import is_comparison, side_totals
from pmviz.document.status import member_states, operation_states
from pmviz.geometry.member_lines import state_counts
from pmviz.geometry.shapes import grown
from pmviz.render.activity_keys import by_frequency
from pmviz.render.graph.deviation_tags import deviation_facts
from pmviz.render.graph.legend import Legend
from pmviz.render.graph.measures import picture_measure
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.measures.totals import with_totals
from pmviz.render.graph.notes import condition_notes, hidden_flow_notes
from pmviz.render.graph.tooltips import side_facts, step_facts
from pmviz.render.markup import element
from pmviz.render.options import PictureOptions, ThemeName
from pmviz.render.output.deviation_lists import deviation_lists
from pmviz.render.output.headline import hidden_text, key_figures, ranked_waits
from pmviz.render.output.notations import picture_of
from pmviz.render.output.out_of_view import out_of_view
from pmviz.render.style import Style, member_count, style_for
from pmviz.render.text.lettering import FONT_FAMILY, Lettering
from pmviz.render.text.wording import one_line, time_figures, units
from pmviz.text.figures import count_text, units_for
from pmviz.views.alignment import RowOrder, arrange
from pmviz.views.captions import side_labels
from pmviz.views.folded_variants import variants_in_view
from pmviz.views.rows import row_total, sources_of_rows

Json = dict[str, Any]
Fact = tuple[str, str]

_MARGIN, _LEGEND_WIDTH = 8.0, 700.0  # px
_TOOLTIP = re.compile(r"<title>[^<]*</title>")
_UNNAMED = {"start": "Start", "end": "End"}
_FACTS = ("description", "object_type", "status", "frequency", "cases", "weight", "tokens", "final_tokens")
_BOX_FIELDS = ("x", "y", "width", "height")
_NODE_FIELDS = ("id", "kind", "initial", "layer", "object_type", "status", "description", *_BOX_FIELDS)
_KNOWN_FIELDS = {*Node.__annotations__, *Edge.__annotations__}
_ROLES = ("initial", "final", "variable")


def has_timeline(document: Document) -> bool:
    return traits_of(document).counts_cases and bool(document.fields.get("variants"))


def node_name(node: Node) -> str:
    if node.get("kind") in BPMN_KINDS:
        return element_name(node)
    return node_text(node) or _UNNAMED.get(node.get("kind", ""), node["id"])


def map_part(
    document: Document,
    options: PictureOptions,
    themes: Iterable[ThemeName],
    *,
    has_chips: bool = False,
    draws: bool = True,
) -> Json:
    """The part of the scene that shows the graph. The document must have no selection, which a page paints itself.

    A page that `has_chips` shows the conditions on the cases itself, so the legend leaves them out. Without `draws`,
    the scene has no SVG.
    """
    document = with_totals(document)
    view, measure = document.fields.get("view", {}), picture_measure(document, options)
    styles = {theme: style_for(document, options | {"theme": theme}, Lettering()) for theme in themes}
    return {
        "name": one_line(options["title"] or "") or document.name or _untitled(document),
        "figures": key_figures(document),
        "hidden": hidden_text(document),
        "name_size": picture_of(document).name_size,
        **_in_view(document),
        "extracted": _described(view.get("extracted", Graph(nodes=[], edges=[])), document),
        "out_of_view": out_of_view(document, node_name),
        "is_map": traits_of(document).counts_cases,
        "waits": ranked_waits(document),
        "deviations": deviation_lists(document),
        "differences": measure.ranking(next(iter(styles.values()))),
        "themes": {theme: _look(measure, style, has_chips, draws) for theme, style in styles.items()},
    }


def timeline_part(document: Document, orders: Iterable[RowOrder]) -> Json:
    """The part of the scene that shows the timeline. With no order, or no variants, the page has none."""
    arrangements = {order: _arrangement(document, order) for order in orders if has_timeline(document)}
    trace = document.fields.get("view", {}).get("trace")
    return {
        "has_timeline": bool(arrangements),
        "rows": _rows(document) if arrangements else [],
        "arrangements": arrangements,
        "row_total": row_total(document) if arrangements else 0,
        "has_merged_rows": bool(arrangements) and not trace and _has_merged_rows(document),
        "trace": trace,
        "units": dict(zip(("row", "count"), units(document), strict=True)),
        "terminals": None if trace else terminal_ids(document.fields.get("variants", [])),
    }


def drawing_of(measure: Measure, style: Style, *, has_chips: bool = False) -> str:
    """The graph as SVG, without tooltips. The legend lies outside the view box, since a page sets it apart."""
    layers, drawing = picture_of(measure.document).draw(measure, replace(style, edge_tooltips=False))
    told_elsewhere = measure.findings() + hidden_flow_notes(measure.document)
    if has_chips:
        told_elsewhere += condition_notes(measure.document)
    legend = Legend(measure, style, told_elsewhere).draw_loose(_LEGEND_WIDTH)
    left, top, right, bottom = map(math.floor, grown(drawing, _MARGIN))
    svg = element(
        "svg",
        "".join([*layers, legend]),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{left} {top} {right - left} {bottom - top}",
        class_=measure.picture_class,
        font_family=FONT_FAMILY,
        text_anchor="middle",
        stroke_linejoin="round",
    )
    return _TOOLTIP.sub("", svg)


def _look(measure: Measure, style: Style, has_chips: bool, draws: bool) -> Json:
    """All of the scene that depends on the theme."""
    document = measure.document
    whole = before_view(document)["nodes"]
    names = {node["id"]: node_name(node) for node in [*whole, *document.nodes]}
    return {
        **({"svg": drawing_of(measure, style, has_chips=has_chips)} if draws else {}),
        "background": style.theme.background,
        "type_colors": {name: pen.color for name, pen in style.type_pens.items()},
        "keys": [
            {"id": id, "name": names.get(id, id), "code": key.code, "fill": key.color, "ink": key.ink}
            for id, key in style.keys.items()
        ],
    }


def _untitled(document: Document) -> str:
    noun = traits_of(document).noun.removeprefix("a ")
    return noun[0].upper() + noun[1:]


def _in_view(document: Document) -> Json:
    described = _described({"nodes": document.nodes, "edges": document.edges}, document)
    described["groups"] = [
        {"id": group["id"], "name": one_line(group_title(group)) or group["id"], "noun": "group"}
        | {name: group.get(name) for name in _BOX_FIELDS if name in group}
        for group in groups_of(document)
    ]
    picture_of(document).add_facts(document, described)
    return described


def _described(graph: Graph, document: Document) -> Json:
    """The nodes and edges as the scripts read them, each with the facts for its tooltip and its details."""
    working, sides = in_working_time(document), side_labels(document) if is_comparison(document) else []

    states, members = operation_states(document), member_states(document)

    def folded(node: Node, described: Json) -> Json:
        if "folded_group" not in node:
            return described
        facts = [("folded group", member_count(document, [node["folded_group"]]))]
        facts += [("states", ", ".join(state_counts(members[node["id"]])))] if members.get(node["id"]) else []
        return described | {"folded_group": node["folded_group"]["group"], "facts": facts + described["facts"]}

    def fields(item: Node | Edge, *names: str) -> Json:
        of_sides = side_facts(item, sides, side_totals(document), working) if sides else ()
        return {name: item.get(name) for name in names if name in item} | {"facts": [*of_sides, *_facts(item, working)]}

    return {
        "nodes": [
            folded(node, {"name": node_name(node), "state": states.get(node["id"]), **fields(node, *_NODE_FIELDS)})
            for node in graph["nodes"]
        ],
        "edges": [
            fields(edge, "source", "target", "frequency", "object_type")
            | ({"has_indirect": True} if "indirect_steps" in edge else {})
            for edge in graph["edges"]
        ],
    }


def _facts(item: Node | Edge, working: bool) -> list[Fact]:
    values: Json = dict(item)
    shown = [*(["kind"] if values.get("kind") not in (None, "activity", "start", "end") else []), *_FACTS]
    if "source" in values and "frequency" not in values:
        shown.append("label")
    # The user's own fields, such as a description, are worth showing too.
    shown += [name for name in values if name not in _KNOWN_FIELDS]
    facts = [
        (name.replace("_", " "), value if isinstance(value, str) else _number_text(name, value))
        for name in shown
        if isinstance(value := values.get(name), str | int | float)
    ]
    facts += deviation_facts(cast(Node, item)) if "id" in values else []
    facts += _time_facts("service", values.get("service", {}), working) if "id" in values else []
    facts += _time_facts("waiting", values.get("waiting", {}), working) if "source" in values else []
    facts += step_facts(cast(Edge, item), working) if "source" in values else []
    if over := bypassed(cast(Edge, item)):
        facts.append(("bypass", f"of what is {over}"))
    return facts + [(role, "yes") for role in _ROLES if values.get(role)]


def _number_text(name: str, value: float) -> str:
    return count_text(value) if name in _FACTS else str(value).lower()


def _time_facts(kind: str, times: Times, working: bool) -> list[Fact]:
    return [(f"{figure} {kind}", text) for figure, text in time_figures(times, working)]


def _has_merged_rows(document: Document) -> bool:
    """Whether the view has made some variants alike, so that there are fewer rows than variants."""
    variants = len(variants_in_view(document))
    kept = document.fields.get("view", {}).get("filter", {}).get("variants", variants)
    return len(timeline_rows(document)) < min(kept, variants)


def _rows(document: Document) -> list[Json]:
    step_of = {activity: i for i, activity in enumerate(by_frequency(document))}
    lines = timeline_rows(document)
    rows: list[Json] = [
        {"steps": [step_of[step] for step in line["activities"]], "count": line["count"]} for line in lines
    ]
    times = units_for((line["duration"] for line in lines if "duration" in line), in_working_time(document))
    for row, line in zip(rows, lines, strict=True):
        if "duration" in line:
            row["duration"] = times.text(line["duration"])
    if all("case_ids" in variant for variant in document.fields["variants"]):
        # The document lists the cases of selected rows only, and on a page any row can be selected.
        sources = sources_of_rows(document)
        for row, line in zip(rows, lines, strict=True):
            found = sources.get(tuple(line["activities"]), ())
            row["case_ids"] = list(dict.fromkeys(id for variant in found for id in variant["case_ids"]))
    return rows


def _arrangement(document: Document, order: RowOrder) -> Json:
    """The order of the rows, and the column of each step. Without columns, steps stand one after the other."""
    if order == "frequency" and "trace" not in document.fields.get("view", {}):
        return {"lines": list(range(len(timeline_rows(document))))}
    lines = arrange(document, order)
    return {"lines": [line.row for line in lines], "columns": [line.columns for line in sorted(lines)]}
