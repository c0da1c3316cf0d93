"""Sums up the alignments of a log's variants, and writes their deviations into the model's document."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Literal, TypeVar, cast

import numpy

from pmviz.alignments.replay import Departure, Replayer
from pmviz.document.conformance_types import NODE_FIELDS, Conformance, Departures, ExtraSteps, Occurrences
from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, Node, traits_of
from pmviz.errors import PmvizError
from pmviz.log import Trace
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, grouped
from pmviz.log.durations import figures_by_key
from pmviz.log.event_log import EventLog

# A picture names so many deviations, each with at least this share of the cases of the worst. The others are rare.
_MOST_NAMED, _LEAST_SHARE = 10, 0.01

_Key = TypeVar("_Key", bound=Hashable)
_Finding = tuple[Literal["skipped", "extra", "out_of_order"], str]


def add_deviations(model: Document, replayer: Replayer, traces: Mapping[Trace, int], cases: Cases | None) -> None:
    """Changes the model itself, which must have these variants. The durations come from the `cases`, if any."""
    alignments = replayer.align(traces)
    if not alignments:
        raise PmvizError("no variant could be aligned within the bound", hint="Try a model with less concurrency.")
    found = {trace: replayer.departures(trace, alignment) for trace, alignment in alignments.items()}
    for variant in model.fields["variants"]:
        if (own := found.get(tuple(variant["activities"]))) is not None:
            variant["cost"] = len(own)
        if own:
            variant["deviations"] = [{"kind": each.kind, "activity": each.activity, "at": each.step} for each in own]
    _mark_nodes(model, found, traces)

    cost = sum(len(own) * traces[trace] for trace, own in found.items())
    worst = sum((len(trace) + replayer.aligner.shortest_run) * traces[trace] for trace in found)
    by_name = _counted({trace: [(each.kind, each.activity) for each in own] for trace, own in found.items()}, traces)
    findings = {trace: _findings(own) for trace, own in found.items()}
    conformance: Conformance = {
        "cases": sum(traces.values()),
        "fitting": sum(traces[trace] for trace, own in found.items() if not own),
        "cost": cost,
        "fitness": 1 - cost / worst if worst else 1,
        "deviations": [{"kind": kind, "activity": activity, **counts} for (kind, activity), counts in by_name],
        "ranking": [
            {"kind": kind, "activity": activity, "cases": counts["cases"], "count": counts["count"]}
            for (kind, activity), counts in _counted(findings, traces)
        ],
    }
    if unaligned := sum(count for trace, count in traces.items() if trace not in found):
        conformance["unaligned"] = unaligned
    if cases:
        _add_durations(conformance, findings, cases)
    model.fields["conformance"] = conformance


def _findings(departures: list[Departure]) -> list[_Finding]:
    skipped, extra = (Counter(each.activity for each in departures if each.kind == k) for k in ("skipped", "extra"))
    found: list[_Finding] = [("out_of_order", activity) for activity in (skipped & extra).elements()]
    found += [("skipped", activity) for activity in (skipped - extra).elements()]
    return found + [("extra", activity) for activity in (extra - skipped).elements()]


def _counted(keys: Mapping[Trace, Iterable[_Key]], traces: Mapping[Trace, int]) -> list[tuple[_Key, Occurrences]]:
    """How often each key occurs in the variants' cases. The key with the most cases comes first."""
    totals: dict[_Key, Occurrences] = {}
    for trace, own in keys.items():
        for key, times in Counter(own).items():
            total = totals.setdefault(key, {"cases": 0, "count": 0})
            total["cases"] += traces[trace]
            total["count"] += times * traces[trace]
    return sorted(totals.items(), key=lambda item: (-item[1]["cases"], -item[1]["count"], item[0]))


def _mark_nodes(model: Document, found: Mapping[Trace, list[Departure]], traces: Mapping[Trace, int]) -> None:
    """An extra step is marked at the last activity before it, or else at the model's start."""
    undrawn = model.fields.get("bpmn", {}).get("undrawn") if traits_of(model).notation == "bpmn" else None
    if undrawn:
        bare = [{name: value for name, value in node.items() if name not in NODE_FIELDS} for node in undrawn["nodes"]]
        undrawn = undrawn | {"nodes": cast(list[Node], bare)}
        model.fields["bpmn"] = model.fields["bpmn"] | {"undrawn": undrawn}
    nodes = {node["id"]: node for node in model.nodes + (undrawn["nodes"] if undrawn else [])}
    start = _start_of(model)
    starts_with_a_step = nodes[start].get("kind") not in (*MARK_KINDS, "event", "gateway")
    places = {
        trace: [(each.node or start, each.kind, each.activity, starts_with_a_step and not each.node) for each in own]
        for trace, own in found.items()
    }
    ranking = _counted(places, traces)
    least = max((counts["cases"] for _, counts in ranking), default=0) * _LEAST_SHARE
    rare = {key for rank, (key, counts) in enumerate(ranking) if rank >= _MOST_NAMED or counts["cases"] < least}
    for key, counts in ranking:
        id, kind, activity, is_before = key
        if kind == "skipped":
            departures = nodes[id]["skipped"] = Departures(cases=counts["cases"], count=counts["count"])
        else:
            departures = steps = ExtraSteps(activity=activity, cases=counts["cases"], count=counts["count"])
            nodes[id].setdefault("extra", []).append(steps)
            if is_before:
                steps["before"] = True
        if key in rare:
            departures["rare"] = True
    rare_places = {trace: [key[0] for key in own if key in rare and key[1] == "extra"] for trace, own in places.items()}
    for id, counts in _counted(rare_places, traces):
        nodes[id]["rare_extra"] = counts


def _start_of(model: Document) -> str:
    """The id of the node from which the most cases set out."""
    leaving = Counter[str]()
    for edge in model.edges:
        leaving[edge["source"]] += int(edge.get("frequency", 0))
    entered = {edge["target"] for edge in model.edges if edge.get("frequency")}
    starts = [node["id"] for node in model.nodes if node.get("initial") or node["id"] not in entered]
    return max(starts or leaving, key=leaving.__getitem__)


def _add_durations(conformance: Conformance, findings: Mapping[Trace, list[_Finding]], cases: Cases) -> None:
    def durations(log: EventLog, chosen: Mask) -> dict[_Finding | None, Numbers]:
        timed = numpy.flatnonzero(chosen & log.is_timed)
        parts: dict[_Finding | None, list[Numbers]] = {}
        for variant, rows in grouped(log.steps.variant_of[timed]).items():
            if (own := findings.get(log.steps.traces[variant])) is not None:
                for key in {*own} if own else [None]:
                    parts.setdefault(key, []).append(timed[rows])
        return {key: log.durations[numpy.concatenate(rows)] for key, rows in parts.items()}

    figures = figures_by_key(cases, durations)
    for row in conformance["ranking"]:
        if times := figures.get((row["kind"], row["activity"])):
            row["median_duration"] = times["median"]
    if None in figures:
        conformance["fitting_median_duration"] = figures[None]["median"]
