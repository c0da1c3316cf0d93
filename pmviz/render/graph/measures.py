"""The figure that each edge and activity shows, and how it compares with the others."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import compress
from typing import NamedTuple, get_args

from pmviz.document.model import (
    Document,
    Edge,
    Graph,
    Node,
    edge_ends,
    in_working_time,
    node_text,
    object_types,
    traits_of,
)
from pmviz.document.sides import cases_in_view, check_sides, check_sides_have, is_comparison, pair_label
from pmviz.errors import PmvizError
from pmviz.geometry.sizes import box_detail, count_shares, edge_shares
from pmviz.render.graph.totals import with_totals
from pmviz.render.options import Measure
from pmviz.render.text.wording import ABSENT
from pmviz.text.figures import count_text, duration_text

TIMES = ("mean", "median", "total", "min", "max")
MEASURE_WORDS = {"min": "least", "max": "longest"}
"""For the measures whose names do not read well in a sentence."""


class Reading(NamedTuple):
    text: str | None
    """None leaves an edge its own label."""
    share: float | None
    """From 0 to 1, or None if there is no figure."""


def check_measure(document: Document, measure: Measure) -> None:
    if is_comparison(document):
        check_sides(document)
        check_sides_have(document, measure)
        return
    if measure == "frequency":
        return
    if not traits_of(document).counts_cases:
        raise PmvizError(
            f"--measure {measure} needs a process map, and this graph is of the kind {document.kind!r}",
            hint="Make one from a log with `pmviz discover --model dfg`.",
        )
    # A view can take every figure out of sight, and is drawn all the same.
    whole = document.fields.get("view", {}).get("whole", Graph(nodes=[], edges=[]))
    graphs = [document, Document({**document.fields, "nodes": whole["nodes"], "edges": whole["edges"]})]
    items: list[Node | Edge] = []
    for graph in map(with_totals, graphs) if measure == "total" else graphs:
        items += [*graph.nodes, *graph.edges]
    if all(_value(item, measure) is None for item in items):
        if measure in TIMES and any(_value(item, "mean") is not None for item in items):
            raise PmvizError(
                f"--measure {measure} needs times of that kind, and this map has only others",
                hint="Run `pmviz discover` on the log again, or use --measure mean.",
            )
        lacking = "times" if measure in TIMES else "counts of cases"
        source = "a log with timestamps; --time names their column" if measure in TIMES else "a log"
        raise PmvizError(
            f"--measure {measure} needs {lacking}, and this map has none",
            hint=f"`pmviz discover` takes them from {source}.",
        )


def measures_of(document: Document) -> list[Measure]:
    """Those that it can be drawn with."""
    found = []
    for measure in get_args(Measure):
        with suppress(PmvizError):
            check_measure(document, measure)
            found.append(measure)
    return found


def edge_readings(document: Document, measure: Measure) -> list[Reading]:
    if is_comparison(document):
        return list(map(Reading, _pairs(document, document.edges, measure), edge_shares(document)))
    if measure == "frequency":
        return [Reading(None, share) for share in edge_shares(document)]
    values = edge_values(document, measure)
    shares = count_shares(values) if measure == "cases" else _root_shares(values)
    readings = []
    for value, share, ends in zip(values, shares, edge_ends(document), strict=True):
        # Nothing waits at the start or the end, so there no figure is missing.
        terminal = any(document.nodes[end].get("kind") in ("start", "end") for end in ends)
        readings.append(Reading("" if value is None and terminal else _text(document, value, measure), share))
    return readings


def node_readings(document: Document, measure: Measure) -> list[Reading]:
    if is_comparison(document):
        return [Reading(text, None) for text in _pairs(document, document.nodes, measure)]
    traits = traits_of(document)
    # In an object-centric net, a shade would be taken for the colour of a type.
    typed = object_types({"nodes": document.nodes, "edges": []})
    weighed = traits.shows_frequency or (traits.is_net and not typed)
    values = [_value(node, measure) if weighed and node_text(node) else None for node in document.nodes]
    if measure == "frequency":
        texts = [box_detail(document, node) for node in document.nodes]
    elif any(value is not None for value in values):
        instants = _instant_activities(document) if measure in TIMES else ()
        texts = [
            "" if value is None and node["id"] in instants else _text(document, value, measure)
            for node, value in zip(document.nodes, values, strict=True)
        ]
    else:
        texts = [""] * len(values)
    return list(map(Reading, texts, _root_shares(values)))


def _instant_activities(document: Document) -> set[str]:
    """Those whose events are known to have no start of their own. No figure of theirs is missing."""
    variants = document.fields.get("variants", [])
    if not variants or not all("duration" in variant for variant in variants):
        return set()
    served = set[str]().union(*(compress(variant["activities"], variant.get("served", ())) for variant in variants))
    return {node["id"] for node in document.nodes if "folded_group" not in node} - served


def _pairs(document: Document, items: Sequence[Node | Edge], measure: Measure) -> list[str]:
    totals, working = cases_in_view(document), in_working_time(document)
    return [pair_label(item, measure, totals, working) for item in items]


def edge_values(document: Document, measure: Measure) -> list[float | None]:
    return [_value(edge, measure) for edge in document.edges]


def width_shares(document: Document, measure: Measure) -> list[float | None]:
    """In a time view, width stays with frequency, so that a slow but rare step does not pass for a bottleneck."""
    return (
        count_shares(edge_values(document, measure))
        if measure == "cases" and not is_comparison(document)
        else edge_shares(document)
    )


def bottlenecks(document: Document, measure: Measure) -> list[int]:
    """The edge with the largest total wait, or all that tie for it. No other measure has one."""
    totals = edge_values(document, measure) if measure == "total" and not is_comparison(document) else []
    largest = max(filter(None, totals), default=0)
    return [i for i, total in enumerate(totals) if total == largest] if largest > 0 else []


def _value(item: Node | Edge, measure: Measure) -> float | None:
    if measure == "frequency":
        return item.get("frequency")
    if measure == "cases":
        return item.get("cases")
    times = item.get("waiting" if "source" in item else "service")
    return times.get(measure) if isinstance(times, dict) else None


def _text(document: Document, value: float | None, measure: Measure) -> str:
    if value is None:
        return ABSENT
    return duration_text(value, in_working_time(document)) if measure in TIMES else count_text(value)


def _root_shares(values: list[float | None]) -> list[float | None]:
    """The root spreads out the many that are far smaller than the largest."""
    most = max((value for value in values if value is not None), default=0)
    return [None if value is None else math.sqrt(value / most) if value > 0 else 0.0 for value in values]
