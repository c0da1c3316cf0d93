"""What a filter takes for the most frequent.

In a comparison that is the larger of the two sides' shares, so that a large side does not crowd out a small one.
"""

from collections import Counter
from collections.abc import Sequence

from pmviz.document.model import Edge, Variant


def ranked_variants(variants: Sequence[Variant]) -> list[int]:
    """The indexes of the variants, in the order in which a filter keeps them."""
    if not all("sides" in variant for variant in variants):
        return list(range(len(variants)))
    return _by_weight(_larger_shares([[side["count"] for side in variant["sides"]] for variant in variants]))


def ranked_activities(variants: Sequence[Variant], counts: Counter[str]) -> list[str]:
    """The activities in the order in which a filter keeps them. `counts` has how often each occurs."""
    if not all("sides" in variant for variant in variants):
        return [activity for activity, _ in counts.most_common()]
    by_side = {activity: [0, 0] for activity in counts}
    for variant in variants:
        for activity in variant["activities"]:
            for side, part in enumerate(variant["sides"]):
                by_side[activity][side] += part["count"]
    names = list(by_side)
    return [names[i] for i in _by_weight(_larger_shares(list(by_side.values())))]


def edge_weights(edges: Sequence[Edge]) -> list[float]:
    if not all("sides" in edge for edge in edges):
        return [edge.get("frequency", 1) for edge in edges]
    return _larger_shares([[side["frequency"] for side in edge["sides"]] for edge in edges])


def _larger_shares(counts: Sequence[Sequence[float]]) -> list[float]:
    totals = [sum(side) or 1 for side in zip(*counts, strict=True)]
    return [max(count / total for count, total in zip(pair, totals, strict=True)) for pair in counts]


def _by_weight(weights: list[float]) -> list[int]:
    return sorted(range(len(weights)), key=lambda i: -weights[i])
