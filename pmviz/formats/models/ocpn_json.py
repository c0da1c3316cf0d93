"""Object-centric Petri nets in the JSON of the OCPN Visualizer."""

from typing import Annotated, Any

from msgspec import Meta, Struct

from pmviz.document.model import Document
from pmviz.formats.models.net import NetBuilder
from pmviz.formats.syntax.json_rows import shaped


class _JsonPlace(Struct, rename="camel"):
    name: str
    object_type: str | None = None
    initial: bool | None = None
    final: bool | None = None
    label: str | None = None


class _JsonTransition(Struct):
    name: str
    # A missing label means that the name is the label. A null one is how pm4py marks a silent transition.
    label: str | None = ""
    silent: bool | None = None


class _JsonArc(Struct, rename="camel"):
    source: str
    target: str
    weight: Annotated[int, Meta(ge=0, le=10**18)] | None = None
    variable: bool | None = None
    # The Visualizer writes none of these, but a file from elsewhere may have them.
    label: str | None = None
    type: str | None = None
    arc_type: str | None = None


class _JsonNet(Struct):
    places: list[_JsonPlace]
    transitions: list[_JsonTransition]
    arcs: list[_JsonArc]
    name: str | None = None


def read_ocpn_json(value: dict[str, Any]) -> Document:
    net, builder = shaped(value, _JsonNet), NetBuilder()
    for i, place in enumerate(net.places):
        builder.place(
            place.name,
            name=place.label or place.name,
            object_type=place.object_type,
            initial=bool(place.initial),
            final=bool(place.final),
            where=f"places[{i}]",
        )
    for i, transition in enumerate(net.transitions):
        silent = transition.label is None if transition.silent is None else transition.silent
        label = None if silent else transition.label or transition.name
        builder.transition(transition.name, label, where=f"transitions[{i}]")
    for i, arc in enumerate(net.arcs):
        weight = 1 if arc.weight is None else arc.weight
        builder.arc(
            arc.source,
            arc.target,
            weight=weight,
            variable=bool(arc.variable),
            arc_type=arc.arc_type or arc.type,
            name=(arc.label or "").strip(),
            where=f"arcs[{i}]",
        )
    return builder.document(net.name or "")
