"""Marks the selected edges, variants and cases. A selection changes no geometry."""

from collections.abc import Sequence
from itertools import pairwise

from pmviz.discovery.process_map import Pair, terminal_ids
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Row, SelectRequest, Variant, View, before_view, is_checked, traits_of
from pmviz.errors import PmvizError, quoted
from pmviz.log.times import seconds
from pmviz.messages import warn
from pmviz.views.folded_variants import variants_in_view
from pmviz.views.folds import fold_ids
from pmviz.views.of_map import visible_projections
from pmviz.views.of_objects import one_type
from pmviz.views.projection import case_count
from pmviz.views.rows import row_depth, row_sources


def mark_selection(document: Document, request: View) -> View:
    """Sets `selected` on the document's nodes and edges in place, and gives the `rows` of the timeline."""
    asked: SelectRequest = request.get("select", {})
    if is_checked(document) and asked.get("variants"):
        hint = "`pmviz render --view timeline` shows the alignment of each."
        raise PmvizError("a checked model does not tell which edges a variant takes", hint=hint)
    # The variants of a checked model are not paths through its nodes, so they give it no rows.
    variants = [] if is_checked(document) else variants_in_view(document, request)
    wanted = {(source, target) for source, target in asked.get("edges", ())}
    projections, trace = visible_projections(variants, request), request.get("trace")
    start, end = ("", "") if trace else terminal_ids(variants)
    if own := one_type(document, request):
        projections, (start, end) = own
    depth = row_depth(projections, trace) if trace else None
    lines = row_sources(projections, trace, depth)
    _check(document, asked, len(lines))

    lit_nodes, lit_edges = set(), set(wanted)
    rows = []
    for rank, (activities, sources) in enumerate(lines.items(), 1):
        row: Row = {"activities": list(activities), "count": case_count(sources), "selected": False}
        rows.append(row)
        totals = [variant["duration"] * variant["count"] for variant in sources if "duration" in variant]
        if "trace" not in request and row["count"] and len(totals) == len(sources):
            row["duration"] = seconds(1000 * sum(totals) / row["count"])
        if not asked:
            continue
        path = [start, *activities, end]
        hits = {i: step for i, step in enumerate(pairwise(path), -1) if step in wanted} if wanted else {}
        if hits and (asked.get("match") != "all" or set(hits.values()) == wanted):
            row["selected"], row["hits"] = True, list(hits)
        if rank in asked.get("variants", ()):
            row["selected"] = True
            lit_nodes.update(path)
            lit_edges.update(pairwise(path))
        if row["selected"] and all("case_ids" in variant for variant in sources):
            row["case_ids"] = list(dict.fromkeys(id for variant in sources for id in variant["case_ids"]))

    for node in document.nodes:
        if node["id"] in lit_nodes:
            node["selected"] = True
    for edge in document.edges:
        if (edge["source"], edge["target"]) in lit_edges:
            edge["selected"] = True
    return {"rows": rows, "row_depth": depth} if depth else {"rows": rows}


def clear_selection(document: Document) -> None:
    for node in document.nodes:
        node.pop("selected", None)
    for edge in document.edges:
        edge.pop("selected", None)


def _check(document: Document, asked: SelectRequest, row_count: int) -> None:
    """Raises for an edge or variant that does not exist. One that is only out of view gets a warning, so that views can
    be piped in any order.
    """
    variants = [] if is_checked(document) else document.fields.get("variants", [])
    for rank in asked.get("variants", ()):
        if rank > max(row_count, len(variants)):
            raise PmvizError(f"there is no variant {rank}: the timeline has {row_count:,} rows")
        if rank > row_count:
            warn(f"variant {rank} is not in view: the timeline has {row_count:,} rows")
    shown = {(edge["source"], edge["target"]) for edge in document.edges}
    whole = before_view(document)["edges"]
    for source, target in asked.get("edges", ()):
        if (source, target) in shown:
            continue
        name = f"{quoted(source)} → {quoted(target)}"
        hidden = any((edge["source"], edge["target"]) == (source, target) for edge in whole)
        could_be_made = traits_of(document).bridges_extracted or _ever_follows(variants, (source, target))
        could_be_made |= not {source, target}.isdisjoint(fold_ids(whole_graph(document)).values())
        if not hidden and not could_be_made:
            raise PmvizError(f"there is no edge {name}")
        warn(f"the edge {name} is not in view")


def _ever_follows(variants: Sequence[Variant], pair: Pair) -> bool:
    start, end = terminal_ids(variants)
    paths = ([start, *variant["activities"], end] for variant in variants)
    return any(pair[0] in path and pair[1] in path[path.index(pair[0]) + 1 :] for path in paths)
