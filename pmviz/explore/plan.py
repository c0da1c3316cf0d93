"""How a request is laid out. The session carries the plan out, and the pipeline spells it for a shell."""

import math
from typing import NamedTuple, cast

from pmviz.document.model import Document, FilterRequest, View, object_types, traits_of
from pmviz.errors import quoted
from pmviz.explore.opening import controls_for, filters_of, settings_of
from pmviz.explore.request import Choice, Request, Settings, checked_settings, choice_of, shape_of
from pmviz.explore.subject import Subject
from pmviz.layout.forms import form_of
from pmviz.layout.options import DEFAULTS, PRESETS, STAGE_OPTIONS, Options
from pmviz.messages import note
from pmviz.options import declared

_GEOMETRY = (*STAGE_OPTIONS["position"], *STAGE_OPTIONS["route"])


class LayoutPlan(NamedTuple):
    """One run of `layout`: of which cases and view, with which settings, and like which other run."""

    cases: Choice
    shape: View
    settings: Settings
    like: "LayoutPlan | None" = None


def plan_for(subject: Subject, request: Request) -> LayoutPlan:
    """A drawing follows only that of the anchor, the view that the page opened with, so two commands remake it."""
    settings = checked_settings(request.layout)

    def plan(cases: Choice, view: View, wanted: Settings, like: LayoutPlan | None = None) -> LayoutPlan:
        cases = choice_of(cases)
        shape = shape_of(view)
        if cases.get("model") == "types" and (types := shape.get("filter", {}).get("object_types")):
            cases["object_types"] = types  # This graph has no filter for types, and is made of the chosen ones alone.
        if subject.has_log:
            shape = _that_applies(shape, subject, cases)
        document = subject.viewed(cases, shape)
        return LayoutPlan(cases, shape, _changes(_in_view(wanted, document), document), like)

    if not controls_for(subject.document(choice_of(request.cases))).follows_anchor:
        return plan(request.cases, request.view, settings)
    anchor = plan(request.anchor_cases, request.anchor, settings)
    if (own := plan(request.cases, request.view, settings)) == anchor:
        return own
    # The anchor's order is a good start already. A long search from there takes ten times as long, and gains little.
    quick = {"effort": "fast"} if has_layers(settings) else {}
    sizes = [len(subject.viewed(each.cases, each.shape).nodes) for each in (own, anchor)]
    if "trace" in own.shape and "trace" not in anchor.shape and own.shape["trace"]["depth"] != "all":
        settings = {name: value for name, value in settings.items() if name != "columns"}  # It is too short to fold.
    elif "columns" in settings and sizes[0] < sizes[1]:
        # A drawing keeps its shape if its columns go with the root of its length.
        settings = settings | {"columns": max(round(settings["columns"] * math.sqrt(sizes[0] / sizes[1])), 1)}
    return plan(request.cases, request.view, checked_settings(quick | settings), anchor)


def _that_applies(shape: View, subject: Subject, cases: Choice) -> View:
    """The view without what only the log's other cases or graphs have, since the view commands would refuse that.

    So the page can keep every choice of the user, and it counts again once it applies.
    """
    document, log = subject.document(cases), subject.log(cases)
    ids, asked = {node["id"] for node in document.nodes}, dict(shape.get("filter", {}))
    kept_edges = shape.get("filter", {}).get("keep_edges", [])
    if log and not subject.has_several_graphs:
        lacking = set(log.held.steps_by(cases.get("map_by")).names.values) - ids
    else:
        traced = [shape["trace"]["node"]] if "trace" in shape else []
        lacking = {*shape.get("extract", ()), *traced, *(end for edge in kept_edges for end in edge)} - ids
        usable = {*filters_of(document), *["keep_edges"] * traits_of(document).counts_cases}
        if not object_types({"nodes": document.nodes, "edges": document.edges}):
            usable.discard("object_types")
        asked = {name: value for name, value in asked.items() if name in usable}
    if asked.pop("keep_edges", None) and (edges := sorted(edge for edge in kept_edges if lacking.isdisjoint(edge))):
        asked["keep_edges"] = edges
    extracted = [id for id in shape.get("extract", ()) if id not in lacking and controls_for(document).extracts]
    shape = shape | {"filter": cast(FilterRequest, asked), "extract": extracted}
    if "trace" in shape and shape["trace"]["node"] in lacking:
        note(f"{quoted(shape.pop('trace')['node'])} does not occur here, so it is not traced")
    return shape_of(shape)


def has_layers(settings: Settings) -> bool:
    return "order" in form_of(spelled_out(settings).get("position_method")).stages


def order_settings(settings: Settings) -> Settings:
    """The settings that decide the order of the nodes. Without layers, `position` decides it."""
    later = [name for name in _GEOMETRY if name != "position_method" or has_layers(settings)]
    return {name: value for name, value in settings.items() if name not in later}


def _changes(wanted: Settings, document: Document) -> Settings:
    """What `layout` has to be told, as it keeps the options that a document was drawn with."""
    if not (recorded := settings_of(document)):
        return wanted
    named = spelled_out(wanted)
    usual = DEFAULTS | {"direction": traits_of(document).direction}
    reset = {name: usual.get(name) for name in recorded if name not in named}
    if any(value is None or value is False or value == () for value in reset.values()):
        return {"fresh": True} | wanted  # no flag says "none" or "off"
    return {name: value for name, value in (reset | named).items() if value != recorded.get(name)}


def _in_view(settings: Settings, document: Document) -> Settings:
    """The settings without the nodes and object types that are hidden for now, since `layout` would refuse those."""
    ids, types = ({node.get(field) for node in document.nodes} for field in ("id", "object_type"))
    known = {"first": ids, "last": ids, "type_order": types}
    kept = {name: [each for each in settings[name] if each in known[name]] for name in known.keys() & settings.keys()}
    return {name: value for name, value in (settings | kept).items() if value != []}


def spelled_out(settings: Settings) -> Settings:
    """The stages' own options, with a preset's methods in its place."""
    preset = PRESETS[settings["preset"]] if "preset" in settings else {}
    return {**preset} | {name: value for name, value in settings.items() if name in declared(Options)}
