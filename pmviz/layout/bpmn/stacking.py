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
# Judging an order takes one unit of work for each pair of bands. This much is about half a second's, and lets some
# forty lanes find their best order.
_MOST_WORK = 10_000_000


def stacks(diagram: DiagramGraph, most: int) -> list[Stack]:
    """Gives up to `most` orders of bands that are worth a try, the likeliest first. Ties keep the file's order."""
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
    busy = {item.band for item in diagram.items if item.band}

    def either_way_up(order: list[Band]) -> Stack:
        """Turning the pools over may spare their lanes a change of order."""
        found = []
        for way in (order, order[::-1])[: 1 + (len(order) > 1 and any(pool.lanes for pool in order))]:
            stack = _with_best_lanes(way, counts, busy)
            moved = sum(_inversions([leaf for leaf in stack if leaf in own], own) for own in map(Band.leaves, way))
            kept_in_order = _KEEPING_LANES * moved + _KEEPING_POOLS * _inversions(way, diagram.bands)
            found.append((_distance(stack, counts) + kept_in_order, stack))
        return min(found, key=lambda each: each[0])[1]

    return [either_way_up(order) for order in kept[:most]]


def _ranked_orders(pools: list[Band], counts: Counter[tuple[Band, Band]]) -> list[tuple[float, list[Band]]]:
    pool_of = {leaf: pool for pool in pools for leaf in pool.leaves()}
    between: Counter[tuple[Band, Band]] = Counter()
    for (one, other), count in counts.items():
        between[pool_of[one], pool_of[other]] += count
    talking = {pool for pair in between if pair[0] is not pair[1] for pool in pair}

    def cost(order: list[Band]) -> float:
        return _distance(order, between) + _KEEPING_POOLS * _inversions(order, pools)

    if len(talking) < 3 or len(pools) > _MOST_PERMUTED:
        return [(0, _improved(pools, cost, _MOST_WORK // (len(between) + len(pools) ** 2 + 1)))]
    return sorted(((cost(list(order)), list(order)) for order in permutations(pools)), key=lambda each: each[0])


def _with_best_lanes(pools: list[Band], counts: Counter[tuple[Band, Band]], busy: set[Band]) -> Stack:
    order_in = {band: band.lanes for pool in pools for band in pool.within()}
    divided = [band for band in order_in if len(band.lanes) > 1]

    def leaves(bands: list[Band]) -> Stack:
        return [leaf for band in bands for leaf in (leaves(order_in[band]) or [band])]

    for band in divided:

        def cost(order: list[Band], band: Band = band) -> float:
            order_in[band] = _in_their_places(band.lanes, order)
            return _distance(leaves(pools), counts) + _KEEPING_LANES * _inversions(order_in[band], band.lanes)

        movable = [lane for lane in band.lanes if not busy.isdisjoint(lane.within())]
        tries = _MOST_WORK // len(divided) // (len(counts) + len(order_in) + len(band.lanes) ** 2)
        order_in[band] = _in_their_places(band.lanes, _improved(movable, cost, tries))
    return leaves(pools)


def _in_their_places(bands: list[Band], order: list[Band]) -> list[Band]:
    """Puts some of the bands in another order. The rest, which are empty, stay where the file has them."""
    moved, following = set(order), iter(order)
    return [next(following) if band in moved else band for band in bands]


def _improved(bands: list[Band], cost: Callable[[list[Band]], float], tries: int) -> list[Band]:
    """Sifting: each band in turn goes to its best place, until none gains or so many orders have been tried."""
    best, least, gained = bands, cost(bands), True
    while gained:
        gained = False
        for band in bands:
            if (tries := tries - len(bands)) < 0:
                return best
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
    """Gives the order of bands in which the items lie at these heights. An empty lane keeps its place."""
    top: dict[Band, float] = {}
    for item, height in heights.items():
        if band := diagram.items[item].band:
            top[band] = min(height, top.get(band, height))

    def leaves(bands: list[Band]) -> Stack:
        tops = {band: min(found) for band in bands if (found := [top[each] for each in band.within() if each in top])}
        ordered = _in_their_places(bands, sorted(tops, key=tops.__getitem__))
        return [leaf for band in ordered for leaf in (leaves(band.lanes) or [band])]

    return leaves(diagram.bands)
