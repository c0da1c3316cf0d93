"""Petri nets from logs. An object-centric net is a workflow net for each type, joined at the activities.

Source: van der Aalst and Berti, "Discovering object-centric Petri nets", as pm4py implements it.
"""

from collections.abc import Container, Mapping

import numpy

from pmviz.discovery.counting import count_in
from pmviz.discovery.inductive import mine_tree
from pmviz.discovery.object_times import activity_times
from pmviz.discovery.object_types import active_types, described_types
from pmviz.discovery.reduction import SINK, SOURCE, NetTransition
from pmviz.discovery.variants import Traces, ranked
from pmviz.discovery.workflow_net import workflow_net
from pmviz.document.chains import with_counts_shown_once
from pmviz.document.model import ActivityTimes, Document, edge_ends
from pmviz.formats.models.net import NetBuilder
from pmviz.log.event_log import ObjectLog
from pmviz.messages import progress
from pmviz.text.names import unused_id

# An arc is variable when fewer than this share of the activity's events have exactly one object of the type.
_SINGLE_OBJECT_SHARE = 0.8


def petri_net(traces: Traces, noise: float, *, object_type: str | None = None) -> Document:
    with progress("Mining the net") as advance:
        return _joined({object_type: workflow_net(mine_tree(traces, noise, advance, thorough=True))}, variable=())


def object_centric_net(log: ObjectLog, noise: float) -> Document:
    traces = {name: log.steps.trace_counts(objects) for name, objects in active_types(log).items()}
    document = net_of_types(traces, _variable_pairs(log), log.event_counts(), activity_times(log), noise)
    types = described_types(log, {name: ranked(own) for name, own in traces.items()})
    document.fields["object_types"] = types
    document.fields["simplified"] = {"noise": noise, "times": activity_times(log, types)}
    return document


def net_of_types(
    traces: Mapping[str, Traces],
    variable: Container[tuple[str, str]],
    events: Mapping[str, int],
    times: Mapping[str, ActivityTimes],
    noise: float,
    thorough: Container[str] = (),
) -> Document:
    """The net in which each type follows its `traces`, with counts and times.

    `variable` has the activities and types whose arcs are variable. Those in `thorough` get all the miner's cuts.
    """
    nets: dict[str | None, list[NetTransition]] = {}
    with progress("Mining the net") as advance:

        def of_type(share: float) -> None:
            advance((len(nets) + share) / len(traces))

        for name, own in traces.items():
            nets[name] = workflow_net(mine_tree(own, noise, of_type, thorough=name in thorough))
            of_type(0)
    document = _joined(nets, variable)
    count_in(document, dict(traces.items()), events, "object")
    _add_times(document, times)
    document.fields["edges"] = with_counts_shown_once({"nodes": document.nodes, "edges": document.edges})
    for node in document.nodes if len(nets) > 1 else ():
        if node.get("initial") or node.get("final"):
            node["label"] = node["object_type"]
    return document


def _add_times(net: Document, times: Mapping[str, ActivityTimes]) -> None:
    for edge, (source, _) in zip(net.edges, edge_ends(net), strict=True):
        waits = times[edge["target"]]["waiting"] if edge["target"] in times else {}
        if waiting := waits.get(net.nodes[source].get("object_type", "")):
            edge["waiting"] = waiting.copy()
    for node in net.nodes:
        own = times.get(node["id"], {"waiting": {}})
        if "synchronization" in own:
            node["synchronization"] = own["synchronization"].copy()
        if "waits_for" in own:
            node["waits_for"] = own["waits_for"].copy()


def _variable_pairs(log: ObjectLog) -> set[tuple[str, str]]:
    """The activities and object types whose arcs are variable."""
    events, pairs = log.event_counts(), set()
    for object_type, objects in log.objects_by_type().items():
        links = objects[log.case_of]
        numbers, activities = log.event_numbers[links], log.activities.at(links)
        singles = activities.at(numpy.bincount(numbers)[numbers] == 1).counts()
        for activity, linked, single in zip(activities.values, activities.counts(), singles, strict=True):
            if linked and single / events[activity] < _SINGLE_OBJECT_SHARE:
                pairs.add((activity, object_type))
    return pairs


def _joined(nets: Mapping[str | None, list[NetTransition]], variable: Container[tuple[str, str]]) -> Document:
    """Joins the types' nets at their activities.

    The miner gives each activity one transition in a net, so its name can be the id of the one that the types share.
    """
    builder = NetBuilder()
    activities = {transition.activity for net in nets.values() for transition in net if transition.activity}
    taken = set(activities)
    added: set[str] = set()

    def new_id(object_type: str | None, name: str) -> str:
        id = unused_id(name if object_type is None else f"{object_type}:{name}", taken)
        taken.add(id)
        return id

    for object_type, net in nets.items():
        used = dict.fromkeys(place for transition in net for place in (*transition.inputs, *transition.outputs))
        inner = [place for place in used if place not in (SOURCE, SINK)]
        names = {SOURCE: "source", **{place: f"p{i}" for i, place in enumerate(inner, 1)}, SINK: "sink"}
        places = {place: new_id(object_type, name) for place, name in names.items()}
        for place, id in places.items():
            builder.place(id, object_type=object_type, initial=place == SOURCE, final=place == SINK)
        silent = 0
        for transition in net:
            silent += transition.activity is None
            id = transition.activity or new_id(object_type, f"tau{silent}")
            if id not in added:
                builder.transition(id, transition.activity)
                added.add(id)
            is_variable = (transition.activity, object_type) in variable
            for place in transition.inputs:
                builder.arc(places[place], id, variable=is_variable)
            for place in transition.outputs:
                builder.arc(id, places[place], variable=is_variable)
    return builder.document()
