"""Makes as many links straight as the room allows, one after the other. Positioning and routing both use it."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from pmviz.layout.common.distances import Distances
from pmviz.layout.common.network_simplex import RIGID
from pmviz.layout.positioning.wiring import LayerLink

STEPS_A_PIXEL = 100
"""Coordinates here are whole numbers, in the hundredths of a pixel that a document has."""
# A line that is not straight steps aside by at least this many pixels. Less looks like a flaw, and sets two junction
# dots on each other.
_LEAST_STEP = 12
# Saving the two turns of one edge may lengthen other lines by this many pixels. A higher price saves few more turns.
_PRICE_OF_A_STEP = 1000
# These pixels are added to how far a link is from straight, so that among nearly straight links the number of edges
# decides which comes first.
_NEAR = 300
# Looking at this many distances takes about a second. After that, the remaining links stay as they are.
_MOST_WORK = 200_000_000

Rule = tuple[int, int, int]
"""Two points, and how far at least the second lies to the right of the first."""


class Alignment(NamedTuple):
    distances: Distances
    """The coordinates, under the given rules and under those of `straight` and `steps`."""
    straight: list[tuple[int, int]]
    """The two ends of each link that is straight."""
    steps: list[Rule]
    """The least sideways distances of the links that are not straight."""


def aligned(
    start: Sequence[int],
    ranges: tuple[Sequence[int], Sequence[int]],
    rules: Sequence[Rule],
    links: Sequence[LayerLink],
    wanted: Sequence[int],
) -> Alignment:
    """Straightens the links greedily, under `rules` that must agree with each other and with the `ranges`.

    A link comes early if it is nearly straight in the `wanted` coordinates and carries many edges. Only one link of a
    bundle can be straight, so the links of a large bundle wait for those that are alone.
    """
    pulls = [(link.top, link.bottom, len(link.chains)) for link in links]
    distances = Distances(start, ranges, pulls, len(rules) + 2 * len(links))
    for rule in rules:
        distances.keep_apart(*rule, RIGID)

    in_bundle: Counter[Hashable] = Counter()
    for link in links:
        in_bundle[link.bundle] += len(link.chains)

    def effort(link: LayerLink) -> float:
        aside, edges = abs(wanted[link.top] - wanted[link.bottom]) / STEPS_A_PIXEL, len(link.chains)
        share_of_bundle = edges / in_bundle[link.bundle]
        return (aside + _NEAR) / (edges * share_of_bundle)

    straight, bent, steps = [], [], []
    for link in sorted(links, key=effort):
        budget = len(link.chains) * _PRICE_OF_A_STEP * STEPS_A_PIXEL
        if distances.work_done() < _MOST_WORK and distances.align(link.top, link.bottom, budget):
            straight.append((link.top, link.bottom))
        else:
            bent.append(link)

    xs, step = distances.coordinates(), _LEAST_STEP * STEPS_A_PIXEL
    for link in bent:
        left, right = (link.top, link.bottom) if xs[link.top] <= xs[link.bottom] else (link.bottom, link.top)
        if distances.work_done() < _MOST_WORK and distances.keep_apart(left, right, step, RIGID):
            steps.append((left, right, step))
    return Alignment(distances, straight, steps)
