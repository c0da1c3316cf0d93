"""Changes the groups of the whole graph, and then computes the view again."""

from typing import Unpack

from pmviz.document.graphs import weak_components
from pmviz.document.groups import used_groups, whole_graph
from pmviz.document.model import Document, edge_ends, groups_of, traits_of
from pmviz.document.prefixes import is_named
from pmviz.document.stages import drop_layout, take_over_folds
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.grouping.by_globs import group_by_globs
from pmviz.grouping.by_names import group_by_label, group_by_prefix
from pmviz.grouping.folding import with_folds, without_lost_groups
from pmviz.grouping.options import GroupOptions, globs_by_name
from pmviz.grouping.tree import GroupTree, give_label_back
from pmviz.messages import timed, warn
from pmviz.options import with_defaults
from pmviz.views.apply import apply_view, request_of
from pmviz.views.of_bpmn import INSTEAD


def check_options(options: GroupOptions) -> None:
    if options.get("by_prefix") == "":
        raise OptionError("--by-prefix needs a separator, such as . or _ or ' '")
    if options.get("depth") and not options.get("by_prefix"):
        raise OptionError("--depth needs --by-prefix")


@timed("group")
def group(document: Document, **given: Unpack[GroupOptions]) -> Document:
    options = with_defaults(GroupOptions, given)
    check_options(options)
    if traits_of(document).groups_are_elements:
        raise PmvizError(
            "the groups of a BPMN model are its pools, lanes and subprocesses, which `group` cannot change or fold",
            hint=INSTEAD,
        )
    request, result = request_of(document), document
    adds = bool(options["set"] or options["by_prefix"] or options["by_label"])
    if adds or (options["clear"] and "groups" in whole_graph(document)):
        result = _regrouped(document, options, adds=adds)
        request = without_lost_groups(request, whole_graph(document), whole_graph(result))
        if options["clear"]:
            request.pop("fold", None)
    request = with_folds(request, whole_graph(result), options["fold"], options["unfold"])
    result = apply_view(result, request) if request or "view" in result.fields else result.copy()
    if options["fold"] or options["unfold"] or options["clear"]:
        take_over_folds(result)
    return result


def _regrouped(document: Document, options: GroupOptions, *, adds: bool) -> Document:
    """The whole graph with its new groups, and without any view or layout."""
    request = request_of(document)
    whole = drop_layout(apply_view(document, {}) if request else document)
    if options["clear"] and groups_of(whole):
        _clear(whole)
    if adds:
        _add_groups(whole, options)
    return whole


def _clear(document: Document) -> None:
    document.fields.pop("groups", None)
    for node in document.nodes:
        node.pop("group", None)
        give_label_back(node)


def _add_groups(document: Document, options: GroupOptions) -> None:
    if not groups_of(document) and (document.fields.get("groups") or any("group" in node for node in document.nodes)):
        warn("the document has `group` or `groups` fields of its own, and the new groups take their place")
        _clear(document)
    tree = GroupTree(document)
    before = set(tree.groups)
    group_by_globs(tree, globs_by_name(options["set"]))
    if separator := options["by_prefix"]:
        count = len(tree.groups)
        group_by_prefix(tree, separator, options["depth"])
        if len(tree.groups) == count:
            warn(f"--by-prefix makes no group: no prefix that ends in {quoted(separator)} sets some names apart")
    if options["by_label"]:
        count = len(tree.groups)
        group_by_label(tree)
        if len(tree.groups) == count:
            warn("--by-label makes no group: no label that several nodes have sets them apart")
    _take_in_unnamed(document, tree, before)
    if groups := used_groups(list(tree.groups.values()), document.nodes):
        document.fields["groups"] = groups


def _take_in_unnamed(document: Document, tree: GroupTree, old_groups: set[str]) -> None:
    """Places, silent transitions and join points go into a new group if they lead only from it and to it."""
    nodes, ends = document.nodes, edge_ends(document)
    follows = [
        not (is_named(node) or node.get("initial") or node.get("final") or node.get("kind") in ("start", "end"))
        and node.get("group") in (None, *old_groups)
        for node in nodes
    ]
    part = weak_components(len(nodes), [(a, b) for a, b in ends if follows[a] and follows[b]])
    beside: dict[int, set[str | None]] = {}
    for one, other in [*ends, *((b, a) for a, b in ends)]:
        if follows[one] and not follows[other]:
            beside.setdefault(part[one], set()).add(nodes[other].get("group"))
    homes = {number: tree.common(groups) for number, groups in beside.items()}
    for node, number in zip(nodes, part, strict=True):
        path = tree.path(homes.get(number))
        if node.get("group") in (None, *path) and not set(path) <= old_groups:
            node["group"] = path[-1]
