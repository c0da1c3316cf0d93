"""Hierarchical clustering of sequences, by average linkage, in a bounded amount of work."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from pmviz.views.subsequences import Pattern

Merge = tuple[int, int]
"""Two clusters, each named by its first sequence. The second joins the first."""

_MOST_AT_ONCE = 64
_PIVOTS = 8
_MOST_DEPTH = 6
_COMPARED_STEPS = 200


def merges(sequences: Sequence[Sequence[str]]) -> list[Merge]:
    """The tree, from the leaves up. Of two clusters, the one with the earlier sequence comes first."""
    patterns = [Pattern(sequence[:_COMPARED_STEPS]) for sequence in sequences]
    return list(_cluster(list(range(len(patterns))), patterns, 0))


def _cluster(members: list[int], patterns: list[Pattern], depth: int) -> Iterator[Merge]:
    """Too many to compare all pairs are split into groups first, whose first members stand for them."""
    if len(members) > _MOST_AT_ONCE:
        groups = _around_pivots(members, patterns) if depth < _MOST_DEPTH else _in_sorted_runs(members, patterns)
        for group in groups:
            yield from _cluster(group, patterns, depth + 1)
        members = sorted(group[0] for group in groups)
    yield from _average_linkage(members, patterns)


def _around_pivots(members: list[int], patterns: list[Pattern]) -> list[list[int]]:
    pivots = [members[i * len(members) // _PIVOTS] for i in range(_PIVOTS)]
    groups: dict[int, list[int]] = {}
    for member in members:
        distances = [patterns[pivot].distance(patterns[member].steps) for pivot in pivots]
        groups.setdefault(distances.index(min(distances)), []).append(member)
    return list(groups.values())


def _in_sorted_runs(members: list[int], patterns: list[Pattern]) -> list[list[int]]:
    """For sequences that distance does not tell apart."""
    ordered = sorted(members, key=lambda member: tuple(patterns[member].steps))
    size = -(-len(members) // _PIVOTS)
    return [sorted(ordered[i : i + size]) for i in range(0, len(ordered), size)]


def _average_linkage(members: list[int], patterns: list[Pattern]) -> Iterator[Merge]:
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
