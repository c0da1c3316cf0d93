"""What the page is told once: the input, the settings on offer, and the request that it opens with."""

import math
from typing import Literal, get_args

from pmviz.document.model import Document, FilterRequest, View, direction_of
from pmviz.document.stages import is_done, record_of
from pmviz.errors import PmvizError
from pmviz.explore.request import Picture, Request, Settings, shape_of
from pmviz.layout.options import STAGE_OPTIONS, Options, Preset, RouteMethod
from pmviz.messages import note
from pmviz.render.measures import check_measure
from pmviz.render.options import Measure
from pmviz.render.scene import Json, has_timeline, node_name
from pmviz.views.apply import apply_view, request_of

_MOST_UNFILTERED_EDGES = 150
_OPENING_ACTIVITIES, _OPENING_EDGES = 30, 80


def opening_request(document: Document) -> Request:
    view = request_of(document)
    dense = has_timeline(document) and len(document.edges) > _MOST_UNFILTERED_EDGES
    if dense and not view and not is_done(document, "position"):
        view = {"filter": _readable_filter(document)}
        note(f"the whole map has {len(document.edges):,} edges, so it opens filtered; the sliders show more")
    return Request(view, shape_of(view), settings_of(document), Picture())


def settings_of(document: Document) -> Settings:
    """The options that placed and routed the input, where they are not the defaults. Other views get them too."""
    placed, route = record_of(document, "position"), record_of(document, "route").get("method")
    settings = {name: placed[name] for name in STAGE_OPTIONS["position"] if placed.get(name) is not None}
    settings["direction"] = direction_of(document)
    if placed.get("method") == "ring":
        settings["preset"] = "circular"
    elif route in get_args(RouteMethod) and route != "spline":
        settings["route_method"] = route
    return {name: value for name, value in settings.items() if value != Options._field_defaults.get(name)}


def describe_input(document: Document) -> Json:
    nodes = document.fields.get("view", {}).get("whole", {"nodes": document.nodes})["nodes"]
    variants = document.fields.get("variants", []) if has_timeline(document) else []
    steps = [node for node in nodes if node.get("kind") not in ("start", "end")]
    steps.sort(key=lambda node: (node.get("kind") in ("place", "silent"), node_name(node).casefold()))
    return {
        "kind": document.kind,
        "steps": [{"id": node["id"], "name": node_name(node)} for node in steps],
        "types": sorted({node["object_type"] for node in nodes if "object_type" in node}),
        "variants": len(variants),
        "longest": max((len(variant["activities"]) for variant in variants), default=len(nodes)),
        "measures": [measure for measure in get_args(Measure) if _has_measure(document, measure)],
    }


def describe_settings() -> Json:
    kinds: Json = Options.__annotations__
    choices = {name: get_args(kind) for name, kind in kinds.items() if getattr(kind, "__origin__", None) is Literal}
    return {"defaults": Options._field_defaults, "choices": choices | {"preset": get_args(Preset)}}


def _readable_filter(document: Document) -> FilterRequest:
    asked: FilterRequest = {}
    activities = sum(node.get("kind") not in ("start", "end") for node in document.nodes)
    if activities > _OPENING_ACTIVITIES:
        asked["activities"] = math.ceil(100 * _OPENING_ACTIVITIES / activities)
    edges = len(apply_view(document, View(filter=asked)).edges)
    if edges > _OPENING_EDGES:
        asked["paths"] = math.ceil(100 * _OPENING_EDGES / edges)
    return asked


def _has_measure(document: Document, measure: Measure) -> bool:
    try:
        check_measure(document, measure)
    except PmvizError:
        return False
    return True
