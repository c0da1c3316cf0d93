"""How a request is laid out. The session carries the plan out, and the pipeline spells it for a shell."""

from collections.abc import Callable
from typing import NamedTuple

from pmviz.document.model import Document, View, direction_of
from pmviz.document.stages import is_done
from pmviz.explore.opening import settings_of
from pmviz.explore.request import Request, Settings, checked_settings, shape_of
from pmviz.layout.options import PRESETS, STAGE_OPTIONS
from pmviz.views.apply import request_of

GEOMETRY = (*STAGE_OPTIONS["position"], *STAGE_OPTIONS["route"])
"""The options that leave the order of nodes as it is."""


class Plan(NamedTuple):
    """One run of `layout`."""

    shape: View
    settings: Settings
    like: "Plan | None" = None


def plan_for(source: Document, request: Request, viewed: Callable[[View], Document]) -> Plan:
    """A drawing depends on the anchor's and on no other, so that two lines of shell can make it again."""
    shape, anchor, settings = shape_of(request.view), shape_of(request.anchor), checked_settings(request.layout)
    own_shape, placed = shape_of(request_of(source)), is_done(source, "position")
    if shape == anchor:
        if placed and shape == own_shape:
            # The input's own drawing stays until a setting changes. A direction has it placed again.
            settings = {} if settings == settings_of(source) else {"direction": "TB"} | settings
        return Plan(shape, _in_view(settings, viewed(shape)))
    # Without gaps and sizes, so that changing those does not start the search for an order again.
    base = {name: value for name, value in settings.items() if name not in GEOMETRY or value == "ring"}
    if placed and anchor == own_shape and direction_of(source) != "TB":
        settings = {"direction": "TB"} | settings  # or `--like` would bring the input's
    return Plan(shape, _in_view(settings, viewed(shape)), Plan(anchor, _in_view(base, viewed(anchor))))


def _in_view(settings: Settings, document: Document) -> Settings:
    """Without the nodes and object types that are hidden for now, which `layout` would refuse."""
    ids, types = ({node.get(field) for node in document.nodes} for field in ("id", "object_type"))
    known = {"first": ids, "last": ids, "type_order": types}
    kept = {name: [each for each in settings[name] if each in known[name]] for name in known.keys() & settings.keys()}
    return {name: value for name, value in (settings | kept).items() if value != []}


def spelled_out(settings: Settings) -> Settings:
    """With a preset's methods in its place."""
    preset = PRESETS[settings["preset"]] if "preset" in settings else {}
    return preset | {name: value for name, value in settings.items() if name != "preset"}
