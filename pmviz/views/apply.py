"""Computes a document's view from its request, always in the order fold, filter, extract, trace, select."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

from pmviz.document.checks import check_references, check_types
from pmviz.document.groups import graph_in_view, group_title, used_groups, whole_graph
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, Graph, View, before_view, node_text, traits_of, types_with_variants
from pmviz.document.sides import check_sides, is_comparison
from pmviz.document.stages import drop_layout
from pmviz.errors import OptionError, PmvizError, quoted, unknown_name
from pmviz.messages import timed, warn
from pmviz.views.edits import with_edits
from pmviz.views.filtering import GRAPH_FILTERS
from pmviz.views.folded_graph import folded_map
from pmviz.views.folded_variants import folded_variants
from pmviz.views.folds import Folds, fold_ids
from pmviz.views.of_bpmn import bpmn_view, check_request, element_named
from pmviz.views.of_comparison import comparison_view, warn_of_unfair_filter
from pmviz.views.of_graph import graph_view
from pmviz.views.of_map import map_view
from pmviz.views.of_objects import object_view, one_type
from pmviz.views.selection import clear_selection, mark_selection

_RESHAPING = ("fold", "filter", "extract", "trace")
_REQUESTS = (*_RESHAPING, "select")


def request_of(document: Document) -> View:
    """The part of the document's view that was asked for, without what came of it."""
    return _only(document.fields.get("view", {}), _REQUESTS)


@timed("view")
def apply_view(document: Document, request: View) -> Document:
    """The document with this request in place of its own. The layout stays if only the selection changes."""
    if is_comparison(document):
        check_sides(document)
    request = _resolved(document, request)
    old = document.fields.get("view", {})
    others = cast(View, {name: value for name, value in old.items() if name not in View.__annotations__})
    result = document.copy()
    clear_selection(result)
    if _only(request, _RESHAPING) == _only(old, _RESHAPING):
        results = _only(old, ("extracted", "hidden", "set_aside", "replay", "whole"))
    else:
        result = drop_layout(result)
        results = _reshape(result, request)
    view = result.fields["view"] = request | results | others
    if request:
        timeline = mark_selection(result, request)
        if ("variants" in result.fields and traits_of(result).has_rows) or one_type(result, request):
            view |= timeline
    if not view:
        del result.fields["view"]
    return result


def _reshape(document: Document, request: View) -> View:
    """Puts the new view's nodes and edges into the document, and gives the results that the view records."""
    old = document.fields.get("view", {})
    whole = graph_in_view(document)
    had_groups = "groups" in whole
    if "whole" in old:
        check_references(Document({"nodes": old["whole"]["nodes"], "edges": old["whole"]["edges"]}))
        whole = with_edits(old["whole"], _computed(document, old["whole"], old)[0], whole)
    graph, results = whole, View()
    if _only(request, _RESHAPING):
        graph, results = _computed(document, whole, request)
        results["whole"] = whole
        if not graph["nodes"]:
            warn("nothing is left in view")
        elif is_comparison(document) and "filter" in request and "variants" in document.fields:
            unfiltered = _computed(document, whole, _only(request, ("fold",)))[0] if "fold" in request else whole
            variants = folded_variants(document.fields["variants"], Folds(whole, request).stand_ins)
            warn_of_unfair_filter(unfiltered, variants, graph, request)
    document.fields["nodes"] = [node.copy() for node in graph["nodes"]]
    document.fields["edges"] = [edge.copy() for edge in graph["edges"]]
    if "groups" in graph:
        document.fields["groups"] = [group.copy() for group in graph["groups"]]
    elif had_groups:
        del document.fields["groups"]
    return results


def _computed(document: Document, whole: Graph, request: View) -> tuple[Graph, View]:
    """The graph that a request leaves in view, and the results that the view records."""
    return _views_of(document).compute(document, whole, request)


def _with_used_groups(document: Document, whole: Graph, request: View) -> tuple[Graph, View]:
    graph, results = _shown(document, whole, request)
    graph = {"nodes": graph["nodes"], "edges": graph["edges"]}
    if groups := used_groups(whole.get("groups", []), graph["nodes"]):
        graph["groups"] = groups
    return graph, results


def _shown(document: Document, whole: Graph, request: View) -> tuple[Graph, View]:
    traits, folds = traits_of(document), Folds(whole, request)
    if types_with_variants(document):
        return object_view(document, whole, request)
    if not (traits.counts_cases and "variants" in document.fields):
        return graph_view(whole, traits, request, folds)
    view_of = comparison_view if is_comparison(document) else map_view
    variants = folded_variants(document.fields["variants"], folds.stand_ins)
    graph = folded_map(whole, folds, document.fields["variants"]) if folds else whole
    if request.get("filter", {}).keys().isdisjoint(GRAPH_FILTERS):
        return view_of(graph, variants, request)
    return graph_view(view_of(graph, variants, {})[0] if folds else whole, traits, request, Folds(whole, {}))


def _only(view: View, names: tuple[str, ...]) -> View:
    parts = cast(dict[str, Any], view)
    return cast(View, {name: parts[name] for name in names if parts.get(name)})


def _resolved(document: Document, request: View) -> View:
    """The request, checked, with ids for names, and in one spelling, so that equal requests write equal bytes."""
    request = _only(request, _REQUESTS)
    try:
        check_types(request, View)
    except PmvizError as error:
        raise OptionError(error.cause, place=error.place) from None
    _views_of(document).check_request(request)
    if "fold" in request:
        groups = [group["id"] for group in whole_graph(document).get("groups", ())]
        if unknown := set(request["fold"]).difference(groups):
            raise unknown_name("group", min(unknown), groups)
        request["fold"] = sorted(set(request["fold"]))
    if "filter" in request:
        asked: dict[str, Any] = dict(sorted(request["filter"].items()))
        asked |= {name: int(value) for name, value in asked.items() if isinstance(value, float) and value.is_integer()}
        if "object_types" in asked:
            asked["object_types"] = sorted(set(asked["object_types"]))
        request["filter"] = cast(Any, asked)
    if "extract" in request:
        request["extract"] = sorted({node_named(document, name, step=True) for name in request["extract"]})
    if trace := request.get("trace"):
        node = node_named(document, trace["node"], step=True)
        if node in request.get("extract", ()):
            raise PmvizError(f"{quoted(node)} cannot be both extracted and traced")
        request["trace"] = {"node": node, "direction": trace["direction"], "depth": trace["depth"]}
    if select := request.pop("select", None):
        edges = sorted({(node_named(document, a), node_named(document, b)) for a, b in select.get("edges", ())})
        request["select"] = {"edges": list(map(list, edges)), "match": select.get("match", "any")} if edges else {}
        if select.get("variants"):
            request["select"]["variants"] = sorted(set(select["variants"]))
    return _only(request, _REQUESTS)


def node_named(document: Document, name: str, *, step: bool = False) -> str:
    """The id of the node with this id or label, in view or not, or of the node that would stand for such a group.

    With `step`, the start and end marks do not count.
    """
    return _views_of(document).id_named(document, name, step)


def _node_or_group_named(document: Document, name: str, step: bool) -> str:
    nodes = [*before_view(document)["nodes"], *document.nodes]
    nodes = [node for node in nodes if not (step and node.get("kind") in ("start", "end"))]
    nodes, whole = [node for node in nodes if "folded_group" not in node], whole_graph(document)
    stand_ins = fold_ids(whole)
    if any(node["id"] == name for node in nodes) or name in stand_ins.values():
        return name
    ids = list(dict.fromkeys(node["id"] for node in nodes if name and name in (node.get("label"), node_text(node))))
    if len(ids) != 1:
        ids = [stand_ins[group["id"]] for group in whole.get("groups", ()) if group_title(group) == name] or ids
    if len(ids) > 1:
        raise PmvizError(
            f"{len(ids)} nodes have the label {quoted(name)}", hint=f"Name one by its id, such as {quoted(ids[0])}."
        )
    if not ids:
        raise unknown_name(traits_of(document).node_noun, name, (node.get("label", node["id"]) for node in nodes))
    return ids[0]


class _NotationViews(NamedTuple):
    """How the views of one notation are made."""

    compute: Callable[[Document, Graph, View], tuple[Graph, View]]
    id_named: Callable[[Document, str, bool], str]
    check_request: Callable[[View], None] = lambda request: None
    """Raises for a view that the notation does not have."""


_VIEWS: dict[Notation, _NotationViews] = {
    "graph": _NotationViews(_with_used_groups, _node_or_group_named),
    "bpmn": _NotationViews(bpmn_view, element_named, check_request),
}


def _views_of(document: Document) -> _NotationViews:
    return _VIEWS[traits_of(document).notation]
