"""Weighs the evidence that a column has a role, such as the case or the activity.

Each role has a table of signs, which are worth points. A reading is taken only if it leads clearly, since a wrong guess
costs the user far more than a question does.
"""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

CLEAR_LEAD = 10
"""A reading must have this many points, and this many more than any other. The tables are scaled to it."""

_Candidate = TypeVar("_Candidate")
Sign = tuple[int, Callable[[_Candidate], object]]
"""The points, and the test that earns them."""
TAKEN_AT_ITS_WORD: Sequence[Sign[object]] = [(CLEAR_LEAD, lambda _: True)]
"""The table for columns that are called by the name of the role itself, whatever their values are."""


class Verdict(NamedTuple, Generic[_Candidate]):
    contenders: list[_Candidate]
    """The likeliest candidate, and after it those that it does not lead clearly."""
    points: int
    """The points of the likeliest."""

    def is_clear(self) -> bool:
        return len(self.contenders) == 1 and self.points >= CLEAR_LEAD


def points_of(candidate: _Candidate, signs: Sequence[Sign[_Candidate]]) -> int:
    return sum(points for points, holds in signs if holds(candidate))


def weigh(
    candidates: Sequence[_Candidate],
    signs: Sequence[Sign[_Candidate]],
    are_alike: Callable[[_Candidate, _Candidate], bool],
) -> Verdict[_Candidate]:
    """Of candidates with equal points, the earlier is the likelier. Two that are alike give the same map."""
    scored = sorted(((points_of(each, signs), each) for each in candidates), key=lambda pair: -pair[0])
    best = scored[0][0] if scored else 0
    contenders: list[_Candidate] = []
    for points, candidate in scored:
        if best - points < CLEAR_LEAD and not any(are_alike(candidate, earlier) for earlier in contenders):
            contenders.append(candidate)
    return Verdict(contenders, best)
