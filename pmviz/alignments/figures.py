"""Writes onto a model what its alignments with a log say: how often each part is passed, and how long that takes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy

from pmviz.alignments.net import NONE
from pmviz.alignments.replay import Replayer
from pmviz.document.model import Document, Times, Variant
from pmviz.log import Trace
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask, Numbers, grouped, offsets_of, ranges
from pmviz.log.durations import figures_by_key
from pmviz.log.event_log import EventLog
from pmviz.log.times import time_figures


class TimedCases(NamedTuple):
    cases: Cases
    by: str | None = None
    """The attribute that the steps are named after, if they are not named after their activity."""


Timed = TimedCases | Sequence[Variant]
"""Where a model's times come from. A map's variants have only sums, which give means and totals."""


def add_counts(model: Document, replayer: Replayer, traces: Mapping[Trace, int]) -> None:
    """Counts the tokens on each edge that the net has, and the runs of each node. It changes the model itself.

    A case passes a step that it skips, so that as much leaves each node as enters it. The node does not count that run.
    """
    passed, skipped = Counter[int](), Counter[int]()
    for trace, alignment in replayer.align(traces).items():
        for index, times in Counter([index for index, _ in alignment.moves]).items():
            passed[index] += times * traces[trace]
        for index, step in alignment.moves if alignment.cost else ():
            skipped[index] += traces[trace] * (step == NONE)
    on_edges, on_nodes = Counter[int | None](), Counter[str | None]()
    for index, transition in enumerate(replayer.net.transitions):
        for arc in (*transition.inputs, *transition.outputs):
            on_edges[arc.edge] += arc.weight * passed[index]
        on_nodes[transition.node] += passed[index] - (skipped[index] if transition.activity else 0)
    for index, edge in enumerate(model.edges):
        if index in on_edges:
            edge["frequency"] = on_edges[index]
    for node in model.nodes:
        if node["id"] in on_nodes and node.get("kind") not in ("event", "gateway", "frame"):
            node["frequency"] = on_nodes[node["id"]]


def add_times(model: Document, replayer: Replayer, timed: Timed) -> None:
    """Gives each edge into an activity its waiting times, and each activity its service times, in the model itself."""
    figures = _of_cases(model, replayer, *timed) if isinstance(timed, TimedCases) else _of_variants(replayer, timed)
    nodes = {node["id"]: node for node in model.nodes}
    for key, times in figures.items():
        if isinstance(key, int):
            model.edges[key]["waiting"] = times
        elif key in nodes:
            nodes[key]["service"] = times


def _of_variants(replayer: Replayer, variants: Sequence[Variant]) -> dict[int | str, Times]:
    counts, totals = Counter[int | str](), defaultdict[int | str, float](float)
    timed = {tuple(variant["activities"]): variant for variant in variants if "waits" in variant}
    for trace, alignment in replayer.align(timed).items():
        variant = timed[trace]
        waits, services = variant["waits"], variant.get("services", [0] * len(trace))
        for edge, earlier, later in replayer.waits(alignment):
            counts[edge] += variant["count"]
            totals[edge] += sum(waits[earlier:later]) + sum(services[earlier + 1 : later])
        for index, step in alignment.moves if "served" in variant else ():
            if NONE not in (index, step) and (node := replayer.net.transitions[index].node):
                counts[node] += variant["served"][step]
                totals[node] += services[step]
    return {key: time_figures(count, round(1000 * totals[key])) for key, count in counts.items() if count}


def _of_cases(model: Document, replayer: Replayer, cases: Cases, by: str | None) -> dict[int | str, Times]:
    ids = [node["id"] for node in model.nodes]
    numbers = {id: number for number, id in enumerate(ids)}
    nodes = [numbers.get(transition.node or "", NONE) for transition in replayer.net.transitions]
    waits: dict[Trace, list[int]] = {}

    def durations(log: EventLog, chosen: Mask) -> dict[int | str, Numbers]:
        steps, timed = log.steps_by(by), chosen & log.is_timed
        alignments = replayer.align(steps.trace_counts(timed))

        def in_every_case(rows: Mapping[Trace, list[int]], width: int) -> tuple[Numbers, list[Numbers]]:
            """Repeats each variant's rows, of a key and some positions, for its cases. Positions become steps."""
            own = [rows.get(trace, []) for trace in steps.traces]
            table = numpy.fromiter(chain.from_iterable(own), numpy.int64).reshape(-1, width)
            lengths, variants = numpy.array([len(each) // width for each in own]), steps.variant_of[timed]
            keys, *positions = table[ranges(offsets_of(lengths)[variants], lengths[variants])].T
            firsts = numpy.repeat(steps.offsets[:-1][timed], lengths[variants])
            return keys, [firsts + each for each in positions]

        for trace in alignments.keys() - waits.keys():
            waits[trace] = list(chain.from_iterable(replayer.waits(alignments[trace])))
        edges, (earlier, later) = in_every_case(waits, 3)
        found: dict[int | str, Numbers] = {e: steps.waits(earlier[r], later[r]) for e, r in grouped(edges).items()}
        if steps.has_service.any():
            done = {
                trace: [n for t, step in each.moves if NONE not in (t, step, nodes[t]) for n in (nodes[t], step)]
                for trace, each in alignments.items()
            }
            keys, (own,) = in_every_case(done, 2)
            keys, own = keys[steps.has_service[own]], own[steps.has_service[own]]
            found |= {ids[number]: steps.services(own[rows]) for number, rows in grouped(keys).items()}
        return found

    return figures_by_key(cases, durations)
