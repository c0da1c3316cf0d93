"""The order of the timeline's rows, and the column of each of their activities.

Clustered rows are aligned progressively: each merge of the cluster tree joins the steps that its two sides share.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from pmviz.document.model import Document, Row, timeline_rows
from pmviz.views.clustering import merges
from pmviz.views.subsequences import Matches, PreparedSequence, heaviest_matches

RowOrder = Literal["frequency", "cluster"]

_WEIGHED_PAIRS = 6_000_000  # This bounds the work: see `_matches`.


class Arranged(NamedTuple):
    """A row of the timeline, with the place of each of its steps."""

    row: int
    """An index into `timeline_rows(document)`."""
    columns: list[int]
    """The column of each of the row's activities. They rise, and count from 0."""


class _Profile(NamedTuple):
    """Rows that are aligned with each other. Each of their steps belongs to one slot, and a slot holds one activity."""

    rows: list[int]
    activities: list[str]
    slots: list[list[int]]
    """For each slot, the rows that have a step in it."""


def arrange(document: Document, order: RowOrder = "frequency", limit: int | None = None) -> list[Arranged]:
    """The rows to show, from top to bottom: every selected one, and the most frequent others up to `limit` in all."""
    rows = timeline_rows(document)
    kept = _kept(rows, limit)
    trace = document.fields.get("view", {}).get("trace")
    backward = trace is not None and trace["direction"] == "back"
    sequences = [rows[i]["activities"][:: -1 if backward else 1] for i in kept]
    if order == "frequency":
        lines = [Arranged(i, list(range(len(sequence)))) for i, sequence in enumerate(sequences)]
    elif trace:
        rest = _aligned([sequence[1:] for sequence in sequences])
        lines = [Arranged(i, [0, *(c + 1 for c in columns)][: len(sequences[i])]) for i, columns in rest]
    else:
        lines = _aligned(sequences)
    if backward:
        last = max((columns[-1] for _, columns in lines if columns), default=0)
        lines = [Arranged(i, [last - column for column in reversed(columns)]) for i, columns in lines]
    return [Arranged(kept[i], columns) for i, columns in lines]


def _kept(rows: list[Row], limit: int | None) -> list[int]:
    selected = [i for i, row in enumerate(rows) if row.get("selected")]
    others = [i for i, row in enumerate(rows) if not row.get("selected")]
    return sorted(selected + (others if limit is None else others[: max(limit - len(selected), 0)]))


def _aligned(sequences: Sequence[list[str]]) -> list[Arranged]:
    if not sequences:
        return []
    profiles = {i: _Profile([i], sequence, [[i] for _ in sequence]) for i, sequence in enumerate(sequences)}
    for first, second in merges(sequences):
        pair = profiles[first], profiles.pop(second)
        profiles[first] = _joined(*pair, _matches(*pair, _WEIGHED_PAIRS // len(sequences)))
    return _packed(profiles[0])


def _matches(first: _Profile, second: _Profile, most_pairs: int) -> Matches:
    """The slots of two profiles that become one.

    A slot weighs as much as it has rows, unless that would compare more than `most_pairs` pairs of slots. Then all
    slots count alike, which is much quicker.
    """
    if len(first.slots) * len(second.slots) > most_pairs:
        return PreparedSequence(first.activities).longest_matches(second.activities)
    weights = [[len(slot) for slot in profile.slots] for profile in (first, second)]
    return heaviest_matches(first.activities, weights[0], second.activities, weights[1])


def _joined(first: _Profile, second: _Profile, matches: Matches) -> _Profile:
    activities: list[str] = []
    slots: list[list[int]] = []
    i = j = 0
    for next_i, next_j in matches:
        activities += first.activities[i:next_i] + second.activities[j : next_j + 1]
        slots += [*first.slots[i:next_i], *second.slots[j:next_j], first.slots[next_i] + second.slots[next_j]]
        i, j = next_i + 1, next_j + 1
    activities += first.activities[i:] + second.activities[j:]
    return _Profile(first.rows + second.rows, activities, slots + first.slots[i:] + second.slots[j:])


def _packed(profile: _Profile) -> list[Arranged]:
    """Moves each slot as far left as its rows allow, so that alternatives share a column."""
    columns: dict[int, list[int]] = {row: [] for row in profile.rows}
    for slot in profile.slots:
        column = max(columns[row][-1] + 1 if columns[row] else 0 for row in slot)
        for row in slot:
            columns[row].append(column)
    return [Arranged(row, columns[row]) for row in profile.rows]
