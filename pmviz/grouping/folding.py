"""How `group` changes the request of the view: the groups to fold, and the views of groups that are gone."""

from collections.abc import Iterable

from pmviz.document.groups import group_title
from pmviz.document.model import Graph, View
from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.messages import warn
from pmviz.text.names import matches
from pmviz.views.folds import fold_ids


def with_folds(request: View, whole: Graph, fold: Iterable[str], unfold: Iterable[str]) -> View:
    folded = set(request.get("fold", ()))
    for pattern in unfold:
        if (found := set(_groups_called(pattern, whole))).isdisjoint(folded) and pattern != "*":
            warn(f"no group that matches {quoted(pattern)} is folded")
        folded -= found
        if still := sorted(found.intersection(_named_groups(request, whole))):
            warn(f"a group stays one node while it is extracted or traced: {listed(still, 5)}")
    folded.update(id for pattern in fold for id in _groups_called(pattern, whole))
    rest = request.copy()
    rest.pop("fold", None)
    return rest | {"fold": sorted(folded)} if folded else rest


def without_lost_groups(request: View, before: Graph, after: Graph) -> View:
    """The request without the folds, extractions, traces and selected edges of groups that no longer exist."""
    old, new = fold_ids(before), fold_ids(after)
    lost = {id for group, id in old.items() if new.get(group) != id}
    kept = request.copy()
    kept["fold"] = [group for group in request.get("fold", ()) if group in new]
    kept["extract"] = [id for id in request.get("extract", ()) if id not in lost]
    if "trace" in request and request["trace"]["node"] in lost:
        del kept["trace"]
    if "edges" in request.get("select", {}):
        kept["select"] = request["select"] | {"edges": list(filter(lost.isdisjoint, request["select"]["edges"]))}
    if gone := [group for group in _named_groups(request, before) if old[group] in lost]:
        warn(f"these groups are gone, so they are no longer extracted or traced: {listed(gone, 5)}")
    return kept


def _named_groups(request: View, whole: Graph) -> list[str]:
    """The groups that the request extracts or traces."""
    named = [*request.get("extract", ()), *([request["trace"]["node"]] if "trace" in request else ())]
    return [group for group, id in fold_ids(whole).items() if id in named]


def _groups_called(pattern: str, whole: Graph) -> list[str]:
    """The ids of the groups that a pattern means. An exact id means only its own group, whatever the titles are."""
    groups = whole.get("groups", [])
    if not groups:
        raise PmvizError("the graph has no groups", hint="Make some with --set, --by-prefix or --by-label.")
    found = [group["id"] for group in groups if group["id"] == pattern]
    found = found or [group["id"] for group in groups if matches(pattern, group["id"], group_title(group))]
    if not found:
        raise unknown_name("group", pattern, (group_title(group) or group["id"] for group in groups))
    return found
