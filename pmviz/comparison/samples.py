"""The times that a test compares: one for each case, since the repeats within a case are not independent."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest

from pmviz.document.model import Document, TraceRequest
from pmviz.document.sides import SIDES, Key, side_variant
from pmviz.views.folded_variants import variants_in_view
from pmviz.views.of_map import visible_projections
from pmviz.views.projection import Projection

_Span = tuple[int, int]
"""Two indexes into a projection's path. They are the two ends of a wait, or the same step twice for its service."""


def time_samples(document: Document, *, summed: bool) -> dict[Key, list[Counter[float]]]:
    """For each activity and edge in view and for each side, how many cases have each time, in milliseconds.

    A case's time is the mean of its occurrences, or their sum. A step is left out if any of its cases lacks times.
    Only an edge's direct steps count.
    """
    view = document.fields.get("view", {})
    samples: dict[Key, list[Counter[float]]] = {}
    incomplete: set[Key] = set()
    for projection in visible_projections(variants_in_view(document), view):
        spans = _spans(projection, view.get("trace"))
        for side in SIDES:
            own = projection._replace(variant=side_variant(projection.variant, side))
            if len(own.variant.get("case_waits", ())) != own.variant["count"]:
                incomplete.update(spans)
                continue
            for key, occurrences in spans.items():
                sample = samples.setdefault(key, [Counter(), Counter()])[side]
                sample.update(sum(times) if summed else sum(times) / len(times) for times in _by_case(own, occurrences))
    return {key: pair for key, pair in samples.items() if key not in incomplete}


def _spans(projection: Projection, trace: TraceRequest | None) -> dict[Key, list[_Span]]:
    path, (events, steps) = projection.path, projection.covered(trace)
    inner = range(1, len(path) - 1)
    spans: dict[Key, list[_Span]] = {}
    for i in filter(inner.__contains__, events):
        spans.setdefault((path[i],), []).append((i, i))
    for earlier, later in steps:
        if earlier in inner and later in inner and later == earlier + 1:
            spans.setdefault((path[earlier], path[later]), []).append((earlier, later))
    return spans


def _by_case(projection: Projection, spans: list[_Span]) -> Iterator[list[int]]:
    """The known times of each case that has any."""
    if spans[0][0] < spans[0][1]:
        cases = zip_longest(*(projection.waits_of_cases(*span) for span in spans))
        return ([time for time in case if time is not None] for case in cases)
    served = ([own[i - 1] for i, _ in spans if i <= len(own)] for own in projection.variant.get("case_services", ()))
    return filter(None, ([round(time * 1000) for time in case if time is not None] for case in served))
