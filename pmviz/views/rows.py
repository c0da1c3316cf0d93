"""The rows of a view's timeline, and the variants that each of them comes from."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from pmviz.document.model import Document, TraceRequest, Variant, timeline_rows
from pmviz.views.folded_variants import variants_in_view
from pmviz.views.of_map import visible_projections
from pmviz.views.projection import Projection, case_count

RowSources = dict[tuple[str, ...], list[Variant]]
"""For each row's activities, the variant of every time that they occur. The most frequent row is first."""

_FREE_STEPS = 200_000  # The rows of a trace may always have this many steps in all, which take a few megabytes.
_LEAST_DEPTH = 10  # steps; rows are never cut shorter, since they would then say too little


def sources_of_rows(document: Document) -> RowSources:
    """The sources of the rows that the document has."""
    view = document.fields.get("view", {})
    return row_sources(visible_projections(variants_in_view(document), view), view.get("trace"), view.get("row_depth"))


def row_sources(projections: Sequence[Projection], trace: TraceRequest | None, depth: int | None) -> RowSources:
    """`depth` is that of `row_depth`, and stands in for the trace's own."""
    if trace and depth:
        trace = trace | {"depth": depth}
    found: RowSources = {}
    for projection in projections:
        if trace is None:
            found.setdefault(projection.visits[1:-1], []).append(projection.variant)
            continue
        for start, stop in _without_terminals(projection, trace):
            found.setdefault(projection.visits[start:stop], []).append(projection.variant)
    return dict(sorted(found.items(), key=lambda row: -case_count(row[1])))


def row_depth(projections: Sequence[Projection], trace: TraceRequest) -> int | None:
    """The depth to which the rows of a trace must be cut, or None if they can be whole.

    Each occurrence of the traced activity has a row, so the rows of a long case that keeps repeating it would grow with
    the square of its length. They are cut until they have no more steps than the variants themselves.
    """
    lengths = Counter(stop - start for each in projections for start, stop in _without_terminals(each, trace))
    most = max(sum(len(each.visits) for each in projections), _FREE_STEPS)

    def steps_within(depth: int) -> int:
        return sum(count * min(length, depth + 1) for length, count in lengths.items())

    whole = max(lengths, default=0) - 1
    depth = max(bisect_right(range(whole + 1), most, key=steps_within) - 1, _LEAST_DEPTH)
    return depth if depth < whole else None


def _without_terminals(projection: Projection, trace: TraceRequest) -> Iterator[tuple[int, int]]:
    end = len(projection.visits) - 1
    return ((max(start, 1), min(stop, end)) for start, stop in projection.stretches(trace))


def row_total(document: Document, side: int | None = None) -> int:
    """What a row's share is of: all cases, or in a trace all occurrences of its activity, whatever a filter hides.

    With `side`, only those of that side of a comparison count.
    """
    if "variants" not in document.fields:
        return sum(row["count"] for row in timeline_rows(document))
    trace = document.fields.get("view", {}).get("trace")
    variants = variants_in_view(document) if trace else document.fields["variants"]
    return sum(
        (variant if side is None else variant["sides"][side])["count"]
        * (variant["activities"].count(trace["node"]) if trace else 1)
        for variant in variants
    )
