"""The significance tests. Each is two-sided, and gives the chance of so large a difference between equal sides."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

LEVEL = 0.05
"""The most that the chance of any false finding in a picture or a table may be."""

_TIE = 1 + 1e-9  # Two chances within this factor are equal, and differ only by rounding.
_NEGLIGIBLE = 1e-300  # An outcome with this share of the likeliest one's chance is near the smallest float.
_MOST_VARIANCE = 1e7  # cases². Beyond it the exact sum takes long, and the normal curve is as good.
_MOST_EXACT_WORK = 2e8  # bits shifted, some 20 ms. That is 28 cases on each side, or 2 against 1,500.


@lru_cache(maxsize=4096)
def fisher_exact(first: int, of_first: int, second: int, of_second: int) -> float:
    """Fisher's exact test of two shares: the summed chances of all outcomes that are no likelier than this one."""
    total, hits = of_first + of_second, first + second
    variance = hits * (total - hits) * of_first * of_second / (total**2 * (total - 1))
    if variance > _MOST_VARIANCE:
        return _normal_tails(first - hits * of_first / total, variance)
    # The hypergeometric chances relative to the likeliest, from there outward.
    likeliest = (of_first + 1) * (hits + 1) // (total + 2)
    chances = {likeliest: 1.0}
    k = likeliest
    while k < min(hits, of_first) and chances[k] > _NEGLIGIBLE:
        chances[k + 1] = chances[k] * ((of_first - k) * (hits - k) / ((k + 1) * (of_second - hits + k + 1)))
        k += 1
    k = likeliest
    while k > max(0, hits - of_second) and chances[k] > _NEGLIGIBLE:
        chances[k - 1] = chances[k] * (k * (of_second - hits + k) / ((of_first - k + 1) * (hits - k + 1)))
        k -= 1
    seen = chances.get(first, 0.0) * _TIE
    return math.fsum(chance for chance in chances.values() if chance <= seen) / math.fsum(chances.values())


def mann_whitney(first: Counter[float], second: Counter[float]) -> tuple[float, int]:
    """The Mann-Whitney U test of two samples, given as the counts of their values.

    It also gives 1 if the second tends to be larger, -1 if the first does, and else 0. Small samples are tested
    exactly, ties included, and others by the normal curve with the corrections for ties and continuity.
    """
    if first.total() > second.total():
        p, lean = mann_whitney(second, first)
        return p, -lean
    small, total = first.total(), first.total() + second.total()
    # Ranks are doubled, so that the mean rank of tied values is a whole number.
    ties: list[tuple[int, int, int]] = []
    below = 0
    for value, count in sorted((first + second).items()):
        ties.append((2 * below + count + 1, count, first[value]))
        below += count
    rank_sum = sum(rank * own for rank, _, own in ties)
    excess = rank_sum - small * (total + 1)
    if not excess:
        return 1.0, 0
    lean = -1 if excess > 0 else 1
    if (small * total) ** 2 * _log_choose(total, small) / math.log(2) <= _MOST_EXACT_WORK:
        return _exact_rank_tails([rank for rank, count, _ in ties for _ in range(count)], small, rank_sum), lean
    tied = sum(count**3 - count for _, count, _ in ties) / (total * (total - 1))
    p = _normal_tails(excess / 2, small * (total - small) * (total + 1 - tied) / 12)
    # With many ties the curve can claim less than the chance of drawing these very values, which no test can beat.
    least = math.exp(sum(_log_choose(count, own) for _, count, own in ties if own) - _log_choose(total, small))
    return min(max(p, 2 * least), 1.0), lean


def holm(ps: Sequence[float], tests: int) -> list[float]:
    """Holm's correction, which holds however the tests depend on each other. Tests beyond `ps` count as p = 1."""
    adjusted = [1.0] * len(ps)
    highest = 0.0
    for rank, i in enumerate(sorted(range(len(ps)), key=ps.__getitem__)):
        highest = adjusted[i] = min(max(highest, (tests - rank) * ps[i]), 1.0)
    return adjusted


def _exact_rank_tails(ranks: list[int], drawn: int, seen: int) -> float:
    """The two-sided p-value of the rank sum `seen`, among all ways to draw `drawn` of the ranks."""
    draws = math.comb(len(ranks), drawn)
    width = draws.bit_length() + 1
    # For each number of ranks, one integer that holds how many draws have each sum, in `width` bits a sum.
    ways = [1] + [0] * drawn
    for rank in ranks:
        for count in range(drawn, 0, -1):
            ways[count] += ways[count - 1] << rank * width
    # The remainder by 2^width - 1 adds up the counts, as that by 9 adds up decimal digits.
    at_least, above = ((ways[drawn] >> least * width) % ((1 << width) - 1) for least in (seen, seen + 1))
    return min(2 * min(at_least, draws - above) / draws, 1.0)


def _normal_tails(excess: float, variance: float) -> float:
    return math.erfc(max(abs(excess) - 0.5, 0) / math.sqrt(2 * variance))


def _log_choose(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)
