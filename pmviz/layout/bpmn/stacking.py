"""The order of pools, and of the lanes in each, from top to bottom."""

from collections import Counter
from collections.abc import Callable
from itertools import combinations, permutations

from pmviz.layout.bpmn.diagram import Band, DiagramGraph

Stack = list[Band]
"""The innermost bands, from the top. Those of one pool, or of one lane, follow each other."""

# All orders of up to this many pools are tried. More pools are moved one at a time.
_MOST_PERMUTED = 6
# Two lanes, or two pools, leave the file's order only if that shortens the links by more than this many bands.
_KEEPING_LANES, _KEEPING_POOLS = 1.1, 0.1
# An order of pools whose links pass up to this many more bands is tried too, since it may have fewer crossings.
_NEARLY_AS_GOOD = 2.5


def stacks(diagram: DiagramGraph) -> list[Stack]:
    """Gives the orders of bands that are worth a try, the likeliest first. Ties keep the order of the file."""
    counts: Counter[tuple[Band, Band]] = Counter()
    for link in diagram.links:
        one, other = diagram.items[link.source].band, diagram.items[link.target].band
        if one and other and one is not other and (link.is_sequence or link.is_message):
            counts[one.leaves()[0], other.leaves()[0]] += 1
    pools = _ranked_orders(diagram.bands, counts)
    least = pools[0][0]
    kept: list[list[Band]] = []
    for cost, order in pools:
        if cost <= least + _NEARLY_AS_GOOD and order[::-1] not in kept:
            kept.append(order)
    return [_with_best_lanes(order, counts) for order in kept]


def _ranked_orders(pools: list[Band], counts: Counter[tuple[Band, Band]]) -> list[tuple[float, list[Band]]]:
    pool_of = {leaf: pool for pool in pools for leaf in pool.leaves()}
    between: Counter[tuple[Band, Band]] = Counter()
    for (one, other), count in counts.items():
        between[pool_of[one], pool_of[other]] += count
    talking = {pool for pair in between if pair[0] is not pair[1] for pool in pair}

    def cost(order: list[Band]) -> float:
        return _distance(order, between) + _KEEPING_POOLS * _inversions(order, pools)

    if len(talking) < 3 or len(pools) > _MOST_PERMUTED:
        return [(0, _improved(pools, cost))]
    return sorted(((cost(list(order)), list(order)) for order in permutations(pools)), key=lambda each: each[0])


def _with_best_lanes(pools: list[Band], counts: Counter[tuple[Band, Band]]) -> Stack:
    order_in = {band: band.lanes for pool in pools for band in pool.within()}

    def leaves(bands: list[Band]) -> Stack:
        return [leaf for band in bands for leaf in (leaves(order_in[band]) or [band])]

    for band in order_in:

        def cost(order: list[Band], band: Band = band) -> float:
            order_in[band] = order
            return _distance(leaves(pools), counts) + _KEEPING_LANES * _inversions(order, band.lanes)

        order_in[band] = _improved(band.lanes, cost)
    return leaves(pools)


def _improved(bands: list[Band], cost: Callable[[list[Band]], float]) -> list[Band]:
    """Sifting: each band in turn goes to its best place, until none gains."""
    best, least, gained = bands, cost(bands), True
    while gained:
        gained = False
        for band in bands:
            others = [other for other in best if other is not band]
            for order in ([*others[:i], band, *others[i:]] for i in range(len(bands))):
                if (found := cost(order)) < least - 1e-9:
                    best, least, gained = order, found, True
    return best


def _distance(order: list[Band], counts: Counter[tuple[Band, Band]]) -> int:
    place = {band: i for i, band in enumerate(order)}
    return sum(count * abs(place[one] - place[other]) for (one, other), count in counts.items())


def _inversions(order: list[Band], given: list[Band]) -> int:
    place = {band: i for i, band in enumerate(given)}
    return sum(place[upper] > place[lower] for upper, lower in combinations(order, 2))


def stack_by(diagram: DiagramGraph, heights: dict[int, int]) -> Stack:
    """Gives the order of bands in which the items lie at these heights. An empty lane follows the one before it."""
    top: dict[Band, float] = {}
    for item, height in heights.items():
        if band := diagram.items[item].band:
            top[band] = min(height, top.get(band, height))

    def leaves(bands: list[Band]) -> Stack:
        keys, last = {}, float("-inf")
        for band in bands:
            keys[band] = last = min((top[each] for each in band.within() if each in top), default=last)
        return [leaf for band in sorted(bands, key=keys.__getitem__) for leaf in (leaves(band.lanes) or [band])]

    return leaves(diagram.bands)
