"""Tracks for the sideways runs of orthogonal edges between two layers (Sander 2004).

Segments of one bundle have their upper or their lower end in common, and share a track.
"""

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Hashable, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from pmviz.document.graphs import by_key
from pmviz.layout.common.layered import Layered
from pmviz.layout.cycles.flow import flow_order
from pmviz.layout.cycles.problem import Digraph
from pmviz.layout.positioning.trunks import given_trunks
from pmviz.layout.positioning.wiring import bundled

STRAIGHT = 0.02
"""A sideways step of up to this many pixels comes only from rounding two coordinates, and counts as straight."""
# Two lines that run nearer than this many pixels look like one.
_TOO_CLOSE = 3.0
# The price in crossings of a bundle that comes down on the line where a lower one starts. That would claim a dependency
# that is not there, so it needs a detour, which adds two turns, a track and often crossings.
_SHARED_LINE = 1e6
# Sorting compares every pair of bundles, so a gap with more than this many keeps its first order.
_MOST_BUNDLES_TO_SORT = 250
# A detour looks for room among this many lines on either side. Further away it would cross more than it gains.
_NEIGHBOURS = 4
# Pixels from a detour to the line that it goes round. It holds two rounded corners.
_DETOUR = 14.0


class TrackSegment(NamedTuple):
    top: float
    bottom: float
    bundle: Hashable
    edges: int
    """The number of edges that share the segment."""


class TrackPlan(NamedTuple):
    runs: list[list[tuple[int, float]]]
    """For each segment, the tracks that it takes, each with the x at which it leaves it. A straight one takes none."""
    tracks: int


def count_tracks(graph: Layered, xs: list[float], merging: Sequence[bool], clearance: float) -> list[int]:
    """Estimates the tracks in the gap below each row. Ports are not placed yet, so it uses the centres of the nodes."""
    graph, xs, _ = given_trunks(graph, xs)
    stretches, bundles = bundled(graph, merging)
    gaps: list[list[TrackSegment]] = [[] for _ in graph.rows]
    row_of = graph.row_numbers()
    for ((upper, lower, _), chains), bundle in zip(stretches.items(), bundles, strict=True):
        gaps[row_of[upper]].append(TrackSegment(xs[upper], xs[lower], bundle, len(chains)))
    return [plan_tracks(segments, clearance).tracks for segments in gaps]


class _Bundle:
    def __init__(self, segments: list[TrackSegment]) -> None:
        self.tops: list[float] = []
        self.bottoms: list[float] = []
        self.spans: list[tuple[float, float]] = []
        for top, bottom, _, edges in segments:
            self.tops += [top] * edges
            self.bottoms += [bottom] * edges
            self.spans += [(top, bottom) if top < bottom else (bottom, top)] * edges
        self.tops.sort()
        self.bottoms.sort()
        self.left, self.right = min(self.tops[0], self.bottoms[0]), max(self.tops[-1], self.bottoms[-1])
        self.drift = sum(self.bottoms) - sum(self.tops)

    def cost_above(self, lower: "_Bundle") -> float:
        """Gives the crossings with another bundle if this one has the higher track."""
        crossings = 0
        for xs, spans in ((self.bottoms, lower.spans), (lower.tops, self.spans)):
            for left, right in spans:
                crossings += bisect_right(xs, right) - bisect_left(xs, left)
        return crossings + _SHARED_LINE * any(_is_near(lower.tops, x) for x in self.bottoms)


def plan_tracks(segments: Sequence[TrackSegment], clearance: float) -> TrackPlan:
    members = by_key((segment.bundle, i) for i, segment in enumerate(segments))
    groups = [
        group for group in members.values() if any(abs(segments[i].top - segments[i].bottom) > STRAIGHT for i in group)
    ]
    if len(groups) < 2:
        alone = {i for group in groups for i in group}
        return TrackPlan([[(0, s.bottom)] if i in alone else [] for i, s in enumerate(segments)], len(groups))
    found = [_Bundle([segments[i] for i in group]) for group in groups]
    order = _top_down(found)

    # Where two bundles each end below the other's start, one steps aside, and back again on a track below all.
    used = sorted({x for segment in segments for x in segment[:2]})
    lower_tops = sorted(x for bundle in found for x in bundle.tops)
    pieces: list[tuple[float, float, dict[int, float]]] = []
    returns: list[tuple[float, float, dict[int, float]]] = []
    for number in order:
        bundle = found[number]
        for x in bundle.tops:
            del lower_tops[bisect_left(lower_tops, x)]
        aside = {x: _free_beside(used, x, bundle) for x in dict.fromkeys(bundle.bottoms) if _is_near(lower_tops, x)}
        ends = {i: aside.get(segments[i].bottom, segments[i].bottom) for i in groups[number]}
        pieces.append((min(bundle.tops[0], *ends.values()), max(bundle.tops[-1], *ends.values()), ends))
        for x, detour in aside.items():
            returns.append((min(x, detour), max(x, detour), {i: x for i in groups[number] if segments[i].bottom == x}))

    runs: list[list[tuple[int, float]]] = [[] for _ in segments]
    tracks = _stacked([(left, right) for left, right, _ in pieces + returns], clearance)
    for track, (_, _, ends) in zip(tracks, pieces + returns, strict=True):
        for i, x in ends.items():
            runs[i].append((track, x))
    return TrackPlan(runs, max(tracks, default=-1) + 1)


def _top_down(found: list[_Bundle]) -> list[int]:
    """Orders the bundles from the highest track to the lowest.

    The first order, by direction and position, has no needless crossing between single segments. Sifting then improves
    it for bundles of several.
    """
    order = sorted(range(len(found)), key=lambda i: (1, -found[i].right) if found[i].drift > 0 else (0, found[i].left))
    if len(found) > _MOST_BUNDLES_TO_SORT:
        return order
    arcs, weights = [], []
    for a, b in combinations(range(len(order)), 2):
        one, other = found[order[a]], found[order[b]]
        if one.left - _TOO_CLOSE < other.right and other.left - _TOO_CLOSE < one.right:
            gain = other.cost_above(one) - one.cost_above(other)
            if gain:
                arcs.append((a, b) if gain > 0 else (b, a))
                weights.append(abs(gain))
    if all(upper < lower for upper, lower in arcs):
        return order
    return [order[i] for i in flow_order(Digraph(len(order), arcs, weights, []))]


def _stacked(spans: list[tuple[float, float]], clearance: float) -> list[int]:
    """Puts each span on the highest track that is below all the earlier spans that it meets."""
    borders = sorted({x for left, right in spans for x in (left - clearance / 2, right + clearance / 2)})
    depth = [0] * len(borders)
    tracks = []
    for left, right in spans:
        first, last = bisect_left(borders, left - clearance / 2), bisect_left(borders, right + clearance / 2)
        tracks.append(max(depth[first:last]))
        depth[first:last] = [tracks[-1] + 1] * (last - first)
    return tracks


def _free_beside(used: list[float], x: float, bundle: _Bundle) -> float:
    """Finds the x of a detour: just short of `x` on the way there, or else in the widest free stretch near `x`."""
    at = bisect_left(used, x)
    toward = used[at - 1] if bundle.tops[0] < x else used[min(at + 1, len(used) - 1)]
    if abs(toward - x) >= 2 * _DETOUR:
        spot = x + math.copysign(_DETOUR, toward - x)
    else:
        near = [p for p in used[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS + 1] if bundle.left <= p <= bundle.right]
        spot = sum(max(pairwise(near), key=lambda gap: gap[1] - gap[0])) / 2
    insort(used, spot)
    return spot


def _is_near(xs: list[float], x: float) -> bool:
    return bisect_right(xs, x + _TOO_CLOSE) > bisect_left(xs, x - _TOO_CLOSE)
