"""Hierarchical clustering of sequences, by average linkage, in a bounded amount of work."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from pmviz.views.subsequences import PreparedSequence

Merge = tuple[int, int]
"""Two clusters, each named by its first sequence. The second joins the first."""

# These bound the work.
_MOST_AT_ONCE = 64  # Up to this many sequences are compared pair by pair.
_PIVOTS = 8  # A larger set is split into this many groups.
_MOST_DEPTH = 6  # After this many splits by distance, a set is split by sorting.
_COMPARED_STEPS = 200  # Only this many steps at the start of a sequence count.


def merges(sequences: Sequence[Sequence[str]]) -> list[Merge]:
    """The merges that build the cluster tree, from the leaves up. Each names the earlier cluster first."""
    patterns = [PreparedSequence(sequence[:_COMPARED_STEPS]) for sequence in sequences]
    return list(_cluster(list(range(len(patterns))), patterns, 0))


def _cluster(members: list[int], patterns: list[PreparedSequence], depth: int) -> Iterator[Merge]:
    """A set that is too large to compare all pairs is split into groups, for which their first members then stand."""
    if len(members) > _MOST_AT_ONCE:
        groups = _around_pivots(members, patterns) if depth < _MOST_DEPTH else _in_sorted_runs(members, patterns)
        for group in groups:
            yield from _cluster(group, patterns, depth + 1)
        members = sorted(group[0] for group in groups)
    yield from _average_linkage(members, patterns)


def _around_pivots(members: list[int], patterns: list[PreparedSequence]) -> list[list[int]]:
    pivots = [members[i * len(members) // _PIVOTS] for i in range(_PIVOTS)]
    groups: dict[int, list[int]] = {}
    for member in members:
        distances = [patterns[pivot].distance(patterns[member].steps) for pivot in pivots]
        groups.setdefault(distances.index(min(distances)), []).append(member)
    return list(groups.values())


def _in_sorted_runs(members: list[int], patterns: list[PreparedSequence]) -> list[list[int]]:
    """Splits sequences that distance does not tell apart into equal runs of their sorted order."""
    ordered = sorted(members, key=lambda member: tuple(patterns[member].steps))
    size = -(-len(members) // _PIVOTS)
    return [sorted(ordered[i : i + size]) for i in range(0, len(ordered), size)]


def _average_linkage(members: list[int], patterns: list[PreparedSequence]) -> Iterator[Merge]:
    sizes = dict.fromkeys(members, 1)
    distances = {(a, b): patterns[a].distance(patterns[b].steps) for a, b in combinations(members, 2)}
    while distances:
        first, second = min(distances, key=distances.__getitem__)
        yield first, second
        del distances[first, second]
        joining = sizes.pop(second)
        for other in sizes:
            if other != first:
                kept, gone = (min(first, other), max(first, other)), (min(second, other), max(second, other))
                total = distances[kept] * sizes[first] + distances.pop(gone) * joining
                distances[kept] = total / (sizes[first] + joining)
        sizes[first] += joining
