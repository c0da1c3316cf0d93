"""What two sequences have in common, in order.

The longest common subsequence is found with the bit vectors of Crochemore, Iliopoulos, Pinzon and Reid: a row of the
table is one integer, so a sequence of thousands of events costs little more than a short one.
"""

from collections.abc import Sequence

Matches = list[tuple[int, int]]
"""Rising pairs of indexes at which the two sequences agree."""


class PreparedSequence:
    """A sequence, made ready to be compared with many others."""

    def __init__(self, steps: Sequence[str]) -> None:
        self.steps = steps
        self._all = (1 << len(steps)) - 1
        self._places: dict[str, int] = {}
        for i, step in enumerate(steps):
            self._places[step] = self._places.get(step, 0) | 1 << i

    def distance(self, other: Sequence[str]) -> float:
        """The share of both sequences' steps that the other one lacks, from 0 to 1."""
        # This is the last row of `_table`. A step that we lack leaves a row as it is, and no carry reaches a lower bit.
        row = self._all
        for places in filter(None, map(self._places.get, other)):
            hit = row & places
            row = (row + hit) | (row - hit)
        common = len(self.steps) - (row & self._all).bit_count()
        total = len(self.steps) + len(other)
        return (total - 2 * common) / (total or 1)

    def longest_matches(self, other: Sequence[str]) -> Matches:
        table = self._table(other)
        matches = []
        end = len(self.steps)
        for j in reversed(range(len(other))):
            before = (1 << end) - 1
            gains = ~table[j + 1] & before
            if gains.bit_count() > (~table[j] & before).bit_count():
                end = gains.bit_length() - 1
                matches.append((end, j))
        return matches[::-1]

    def _table(self, other: Sequence[str]) -> list[int]:
        """For each prefix of `other`, a bit set with a 0 at each of our steps that lengthens the common subsequence."""
        row = everything = self._all
        table, places = [row], self._places
        for step in other:
            hit = row & places.get(step, 0)
            row = ((row + hit) | (row - hit)) & everything
            table.append(row)
        return table


def heaviest_matches(
    first: Sequence[str], first_weights: Sequence[int], second: Sequence[str], second_weights: Sequence[int]
) -> Matches:
    """The common subsequence with the largest sum of products of weights. Its work grows with both lengths."""
    table = [[0] * (len(second) + 1)]
    for step, weight in zip(first, first_weights, strict=True):
        above, row, best = table[-1], [0], 0
        for j, other in enumerate(second):
            if above[j + 1] > best:
                best = above[j + 1]
            if other == step:
                best = max(best, above[j] + weight * second_weights[j])
            row.append(best)
        table.append(row)
    matches = []
    i, j = len(first), len(second)
    while table[i][j]:
        if table[i - 1][j] == table[i][j]:
            i -= 1
        elif table[i][j - 1] == table[i][j]:
            j -= 1
        else:
            i, j = i - 1, j - 1
            matches.append((i, j))
    return matches[::-1]
