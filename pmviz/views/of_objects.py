"""The views of an object-centric net or map that are computed from each type's variants."""

from collections import Counter
from collections.abc import Container, Mapping
from itertools import pairwise
from typing import Any, cast

from pmviz.discovery.process_map import Pair
from pmviz.discovery.variants import CountedVariants, counted
from pmviz.document.graphs import by_key
from pmviz.document.groups import whole_graph
from pmviz.document.model import (
    Document,
    FilterRequest,
    Graph,
    HiddenFlow,
    Node,
    ObjectType,
    SetAside,
    Simplified,
    Variant,
    View,
    edge_type,
    traits_of,
    types_with_variants,
)
from pmviz.errors import PmvizError, unknown_name
from pmviz.messages import Listener, listening
from pmviz.views.filtering import FilterChoice, rare_activities, staying_activities
from pmviz.views.folds import Folds
from pmviz.views.of_graph import graph_view
from pmviz.views.of_map import map_view
from pmviz.views.pooling import added_variants, summed
from pmviz.views.projection import Projection, projected

_OF_STEPS = ("paths", "min_frequency", "keep_edges")
"""The filters that a map can also do without its variants."""


def object_view(document: Document, whole: Graph, request: View) -> tuple[Graph, View]:
    """The graph in view, and the results that the view records. Folds and traces go by the graph that this leaves."""
    traits, asked = traits_of(document), request.get("filter", {})
    done = ["simplify"]
    if "variants" in asked:
        hint = "Make the map of one type with `pmviz discover --object-type NAME`."
        raise PmvizError("--variants needs one kind of case, and this graph is object-centric", hint=hint)
    graph, results = whole, View()
    if traits.counts_cases:
        done += ["activities", "object_types"]
        if Folds(whole, request):
            graph, results = _shared_map(document, whole, {"filter": _without(asked, _OF_STEPS)})
        else:
            graph, results = _shared_map(document, whole, {"filter": asked, "extract": request.get("extract", [])})
            done, request = [*done, *_OF_STEPS], request | {"extract": []}
    elif asked.get("simplify"):
        done.append("object_types")
        graph, results = _simplified_net(document, whole, asked)
    if asked.get("simplify"):
        graph = _with_resources(graph, whole, document, asked)
        results["set_aside"] = set_aside(document, asked)
    if "groups" in whole:
        graph["groups"] = whole["groups"]
    graph, more = graph_view(graph, traits, request | {"filter": _without(asked, done)}, Folds(graph, request))
    return graph, results | more


def set_aside(document: Document, asked: FilterRequest) -> SetAside:
    """What --simplify takes out of the flow, given the rest of the filter."""
    implied = {each["name"]: each["implied"] for each in _in_flow(document, asked) if "implied" in each}
    return {"resources": [each["name"] for each in _resources(document, asked)], "implied": implied}


def one_type(document: Document, request: View) -> tuple[list[Projection], Pair] | None:
    """The variants of the only type in view, as the view has them, and its start and end. Several types give None."""
    asked = request.get("filter", {})
    types = _in_flow(document, asked) if types_with_variants(document) else []
    if len(types) != 1 or "trace" in request or Folds(whole := whole_graph(document), request):
        return None
    variants = _variants(types[0], asked)
    left_out = _hidden(whole, asked).union(request.get("extract", ()))
    start, end = _marks(whole, types[0]["name"], variants).values()
    return projected(variants, (start, end), left_out), (start, end)


def _without(asked: FilterRequest, names: Container[str]) -> FilterRequest:
    return cast(FilterRequest, {name: value for name, value in asked.items() if name not in names})


def _in_flow(document: Document, asked: FilterRequest) -> list[ObjectType]:
    """The types that keep their edges. One that the user has named does, even if it is a resource."""
    types = types_with_variants(document)
    if "object_types" not in asked:
        return [each for each in types if not (asked.get("simplify") and each["resource"])]
    known = [each["name"] for each in types]
    if unknown := set(asked["object_types"]).difference(known):
        raise unknown_name("object type", min(unknown), known)
    return [each for each in types if each["name"] in asked["object_types"]]


def _resources(document: Document, asked: FilterRequest) -> list[ObjectType]:
    """The types that become marks. Where the user has named the types, the others are hidden altogether."""
    return [each for each in types_with_variants(document) if each["resource"] and "object_types" not in asked]


def _variants(object_type: ObjectType, asked: FilterRequest) -> CountedVariants:
    """With --simplify, the implied links are taken out as if the log never had them."""
    if not (asked.get("simplify") and (implied := object_type.get("implied"))):
        return counted(object_type["variants"])
    alike: dict[tuple[str, ...], list[dict[str, Any]]] = {}
    for variant in object_type["variants"]:
        kept = [i for i, activity in enumerate(variant["activities"]) if activity not in implied]
        part: dict[str, Any] = {name: value for name, value in variant.items() if name in ("count", "duration")}
        if "waits" in variant:
            part["waits"] = [summed(variant["waits"][earlier:later]) for earlier, later in pairwise(kept)]
        alike.setdefault(tuple(variant["activities"][i] for i in kept), []).append(part)
    variants = [cast(Variant, {"activities": list(trace), **added_variants(parts)}) for trace, parts in alike.items()]
    return counted(sorted(variants, key=lambda variant: (-variant["count"], variant["activities"])))


def _activities(graph: Graph) -> dict[str, Node]:
    return {node["id"]: node for node in graph["nodes"] if node.get("kind") in ("activity", "transition")}


def _with_resources(graph: Graph, whole: Graph, document: Document, asked: FilterRequest) -> Graph:
    """Tells each activity its resources. One that only resources take part in stays too, with no edges."""
    resources = _resources(document, asked)
    used = by_key((name, each["name"]) for each in resources for name in counted(each["variants"]).activities)
    flowing = set[str]().union(*(counted(each["variants"]).activities for each in _in_flow(document, asked)))
    gone = _hidden(whole, asked) | flowing
    nodes = graph["nodes"] + [node for id, node in _activities(whole).items() if id in used and id not in gone]
    nodes = [node | {"resources": used[node["id"]]} if node["id"] in used else node for node in nodes]
    return {"nodes": nodes, "edges": graph["edges"]}


def _simplified_net(document: Document, whole: Graph, asked: FilterRequest) -> tuple[Graph, View]:
    from pmviz.discovery.nets import net_of_types  # It loads numpy.

    types, activities = _in_flow(document, asked), _activities(whole)
    traces = {
        each["name"]: Counter({tuple(variant["activities"]): variant["count"] for variant in _variants(each, asked)})
        for each in types
    }
    nodes = {node["id"]: node for node in whole["nodes"]}
    variable = {
        (edge["target"], edge_type(edge, nodes[edge["source"]], nodes[edge["target"]]) or "")
        for edge in whole["edges"]
        if edge.get("variable")
    }
    basis = document.fields.get("simplified") or Simplified(noise=0, times={})
    # The fall-throughs would search the long lives of a resource for an order that they do not have.
    thorough = {each["name"] for each in types if not each["resource"]}
    with listening(Listener()):  # The view records the objects that do not fit, and the picture tells of them.
        net = net_of_types(traces, variable, Counter(), basis["times"], basis["noise"], thorough)
    # A transition keeps its count of events, and the user's own fields.
    for node in _activities({"nodes": net.nodes, "edges": []}).values():
        own = activities.get(node["id"], node)
        cast(dict[str, Any], node).update((k, v) for k, v in own.items() if k not in ("synchronization", "waits_for"))
    return {"nodes": net.nodes, "edges": net.edges}, {"replay": net.fields["replay"]} if "replay" in net.fields else {}


def _hidden(whole: Graph, asked: FilterRequest) -> set[str]:
    """The activities that the filter hides. They are ranked by their events, whichever types take part."""
    events = Counter({id: round(node.get("frequency", 0)) for id, node in _activities(whole).items()})
    return rare_activities([name for name, _ in events.most_common()], events, asked) - staying_activities(
        {"filter": asked}
    )


def _marks(whole: Graph, object_type: str, variants: CountedVariants) -> dict[str, str]:
    """For the ids that the start and the end have in the map of one type, those that they have in the shared map."""
    own = {node.get("kind"): node["id"] for node in whole["nodes"] if node.get("object_type") == object_type}
    start, end = variants.terminals
    return {start: own.get("start", f"{object_type}:start"), end: own.get("end", f"{object_type}:end")}


def _renamed(graph: Graph, ids: Mapping[str, str], object_type: str) -> Graph:
    return {
        "nodes": [node | {"id": ids.get(node["id"], node["id"])} for node in graph["nodes"]],
        "edges": [
            edge
            | {"source": ids.get(edge["source"], edge["source"]), "target": ids.get(edge["target"], edge["target"])}
            | {"object_type": object_type}
            for edge in graph["edges"]
        ],
    }


def _shared_map(document: Document, whole: Graph, request: View) -> tuple[Graph, View]:
    """Makes the view of each type's own map, and joins those at the activities, which keep their counts of events."""
    asked, extracted = request["filter"], set(request.get("extract", ()))
    hidden, activities = _hidden(whole, asked), _activities(whole)
    of_steps = cast(FilterRequest, {name: value for name, value in asked.items() if name in (*_OF_STEPS, "activities")})
    shown, aside, lost = Graph(nodes=[], edges=[]), Graph(nodes=[], edges=[]), Counter[str]()
    gone: set[str] = set()
    for object_type in _in_flow(document, asked):
        name, variants = object_type["name"], _variants(object_type, asked)
        marks = _marks(whole, name, variants)
        own = Graph(nodes=whole["nodes"], edges=[edge for edge in whole["edges"] if edge.get("object_type") == name])
        own = _renamed(own, {id: plain for plain, id in marks.items()}, name)
        choice = FilterChoice(variants, hidden & variants.activities, hidden | extracted)
        graph, results = map_view(own, variants, request | {"filter": of_steps}, choice)
        for joined, part in ((shown, graph), (aside, results.get("extracted", Graph(nodes=[], edges=[])))):
            part = _renamed(part, marks, name)
            joined["nodes"] += [activities.get(node["id"], node) for node in part["nodes"]]
            joined["edges"] += part["edges"]
        if "hidden" in results:
            gone |= choice.hidden
            steps = variants.steps.total()
            lost.update(paths=results["hidden"]["paths"], steps=round(results["hidden"]["share"] * steps), of=steps)
    for graph in (shown, aside):
        graph["nodes"] = list({node["id"]: node for node in graph["nodes"]}.values())
    view: View = {"extracted": aside} if extracted else {}
    if of_steps:
        share = round(lost["steps"] / (lost["of"] or 1), 6)
        view["hidden"] = HiddenFlow(cases=0, activities=len(gone), paths=lost["paths"], share=share)
    return shown, view
