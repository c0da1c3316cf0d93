"""The findings about an object-centric log: its types, where their paths meet, and where objects wait."""

from collections import defaultdict

from pmviz.document.model import Document, Edge, node_text
from pmviz.findings.exhibits import Exhibits
from pmviz.findings.finding import ExhibitView, Finding, Found, NotFound
from pmviz.findings.phrases import joined, length, name, number, percent
from pmviz.log.event_log import ObjectLog
from pmviz.views.captions import capitalised, case_noun

_TYPES, _NET = ExhibitView(model="types"), ExhibitView(model="ocpn", is_simplified=True)
_MOST_NAMED = 3  # A title names so many types, and so many activities.


def findings(log: ObjectLog, exhibits: Exhibits) -> Found:
    yield _overview(log, exhibits)
    yield _paths(exhibits)
    yield _bottleneck(exhibits)


def _overview(log: ObjectLog, exhibits: Exhibits) -> Finding:
    types = exhibits.document(_TYPES).fields["object_types"]
    events, objects = len(log.distinct_events), sum(each["objects"] for each in types)
    title = f"{events:,} events tie together {objects:,} objects of {number(len(types), 'type')}"
    resources = [each["name"] for each in types if each["resource"]]
    others = tuple(each["name"] for each in types if not each["resource"])
    # A resource meets every other type, so its edges would bury the few that tell something.
    view = _TYPES._replace(object_types=others) if resources and len(others) > 1 else _TYPES
    edges = [edge for edge in exhibits.document(view).edges if edge["per_target"]["max"] == 1 and "links" not in edge]
    notes = [_holding(edge) for edge in sorted(edges, key=lambda edge: -edge["per_source"]["mean"])[:2]]
    if resources:
        left_out = ", and are not drawn" * bool(view.object_types)
        notes.append(f"The {_plurals(resources)} are resources, which take part again and again{left_out}.")
    figures = {"events": events, "objects": {each["name"]: each["objects"] for each in types}}
    notes = notes or [f"The log has {joined([case_noun(each['name']).counted(each['objects']) for each in types])}."]
    return Finding("overview", title, exhibits.picture(view, "overview"), objects, notes, figures)


def _holding(edge: Edge) -> str:
    count, held = edge["per_source"], case_noun(edge["target"]).counted(edge["per_source"]["max"])
    amount = held if count["min"] == count["max"] else f"{count['min']:,} to {held}"
    return f"One {case_noun(edge['source']).one} has {amount}."


def _paths(exhibits: Exhibits) -> Finding:
    net = exhibits.document(_NET)
    nodes, visitors = {node["id"]: node for node in net.nodes}, defaultdict(set)
    for edge in net.edges:
        if (object_type := nodes[edge["source"]].get("object_type")) and node_text(nodes[edge["target"]]):
            visitors[edge["target"]].add(object_type)
    sizes = _sizes(net)
    drawn = sorted(set().union(*visitors.values()), key=lambda each: (-sizes[each], each))
    shared = sorted((id for id in visitors if len(visitors[id]) > 1), key=lambda id: (-nodes[id]["frequency"], id))
    meetings = [node_text(nodes[id]) for id in shared]
    who = _plurals(drawn) if len(drawn) <= _MOST_NAMED else number(len(drawn), "type") + " of object"
    if not meetings:
        title = f"{who} go through {number(len(visitors), 'activity', 'activities')}"
    else:
        places = list(map(name, meetings))
        if len(places) > _MOST_NAMED:
            places[_MOST_NAMED - 1 :] = [number(len(places) - _MOST_NAMED + 1, "more activity", "more activities")]
        title = f"The paths of {who} meet at {joined(places)}"
    notes = [f"The net shows every path of {joined([case_noun(each).counted(sizes[each]) for each in drawn])}."]
    if net.fields.get("view", {}).get("set_aside", {}).get("implied"):
        notes.append("A type passes by the activities at which it only comes along with another.")
    exhibit, figures = exhibits.picture(_NET, "paths"), {"types": drawn, "shared_activities": meetings}
    return Finding("paths", capitalised(title), exhibit, sum(sizes[each] for each in drawn), notes, figures)


def _bottleneck(exhibits: Exhibits) -> Finding | NotFound:
    net = exhibits.document(_NET)
    nodes, totals = {node["id"]: node for node in net.nodes}, defaultdict[str, float](float)
    arcs = [edge for edge in net.edges if edge.get("waiting", {}).get("total", 0) > 0]
    for arc in arcs:
        totals[nodes[arc["source"]]["object_type"]] += arc["waiting"]["total"]
    if not arcs:
        return NotFound("bottleneck", "No object waits between its events.")
    arc = max(arcs, key=lambda each: each["waiting"]["total"])
    object_type, activity = nodes[arc["source"]]["object_type"], node_text(nodes[arc["target"]])
    noun, waiting = case_noun(object_type), arc["waiting"]
    share = waiting["total"] / totals[object_type]
    title = f"{capitalised(noun.many)} do {percent(share, 1)} of their waiting before {name(activity)}"
    mean, median = (length(waiting[each], False) for each in ("mean", "median"))
    notes = [
        f"No wait in the net adds up to more. It occurs {arc['frequency']:,} times.",
        f"Its mean is {mean}, and its median {median}.",
    ]
    figures = {"activity": activity, "object_type": object_type, "share": share, "mean": waiting["mean"]}
    exhibit = exhibits.picture(_NET._replace(measure="total"), "bottleneck")
    return Finding("bottleneck", title, exhibit, min(_sizes(net)[object_type], int(arc["frequency"])), notes, figures)


def _sizes(net: Document) -> dict[str, int]:
    return {each["name"]: each["objects"] for each in net.fields["object_types"]}


def _plurals(types: list[str]) -> str:
    return joined([case_noun(each).many for each in types])
