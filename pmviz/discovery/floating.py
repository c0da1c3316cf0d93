"""Finds the activities that float: those that occur at many points of the flow, and so tie its map into a knot.

Tax, Sidorova and van der Aalst (2019) call them chaotic, and rank them by the entropy of their neighbours. That alone
would also take the members of a parallel block. So an activity floats only if the map also has far fewer paths without
it, and if its neighbours lie one after the other along the process.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations, groupby
from operator import itemgetter
from statistics import median
from typing import TypeVar

from pmviz.log import Trace

_Step = str | int
"""An activity, or one of the two numbers that stand for the start and the end."""
_START, _END = 0, 1
_Item = TypeVar("_Item")

_MOST_FLOATING = 4
# An activity is better hidden than set aside if it is in less than this share of the cases, or in fewer than this many.
_LEAST_SHARE, _LEAST_CASES = 0.05, 10
# A path counts in full if it has this share of the activity's own steps, and at least two. A rarer one may be noise.
_FULL_PATH = 0.02
# Setting it aside must save this many paths. A step in a row saves 1, and one of three parallel steps saves 6.
_LEAST_SAVED = 8
# It must have this many activities before it, or after it, where a rare one counts for a fraction (the perplexity).
_LEAST_VARIETY = 3.5
# Its neighbours must include this many steps in a row, which is five that it passes and one at either end, and this
# share of the steps of a usual case. It must save this many times as many paths as they do, or it is one of them.
_LONG_ROW, _SHARE_OF_CASE, _STANDS_OUT = 7, 1 / 3, 1.5
# A shorter row is enough for an activity that comes this many times as often in a case as its neighbours do.
_SHORT_ROW, _RECURS = 4, 1.25
# One activity comes before another if it does so in this share of the cases that have both.
_IN_ORDER = 0.9
# The row is sought among the neighbours of this share of its steps, since the rest may be noise.
_USUAL_STEPS = 0.99
# To bound the work, each round looks at no more candidates, neighbours of each, and variants than these.
_MOST_CANDIDATES, _MOST_NEIGHBOURS, _MOST_VARIANTS = 8, 30, 400


def floating_activities(traces: Mapping[Trace, int]) -> list[str]:
    """Gives up to four activities that float, the one that tangles the map most first."""
    found: list[str] = []
    events: Counter[_Step] = Counter()
    for trace, count in traces.items():
        _add(events, list[_Step]([_START, *trace, _END]), count)
    while len(found) < _MOST_FLOATING and (name := _Neighbourhoods(traces, events).most_floating()) is not None:
        found.append(name)
        rest: Counter[Trace] = Counter()
        for trace, count in traces.items():
            rest[tuple(filter(name.__ne__, trace))] += count
        traces = rest
    return found


class _Neighbourhoods:
    """What stands before and after each activity of a log. An activity that follows itself counts as one step."""

    def __init__(self, traces: Mapping[Trace, int], events: Counter[_Step]) -> None:
        self._traces = Counter(traces).most_common()
        self._events = events
        self._cases: Counter[_Step] = Counter()
        triples: Counter[tuple[_Step, _Step, _Step]] = Counter()
        # Many variants differ only in how often an activity follows itself, and those are gone through once.
        unrepeated: Counter[Trace] = Counter()
        for trace, count in self._traces:
            unrepeated[tuple(map(itemgetter(0), groupby(trace)))] += count
        for trace, count in unrepeated.items():
            path: list[_Step] = [_START, *trace, _END]
            _add(triples, list(zip(path, path[1:], path[2:], strict=False)), count)
            _add(self._cases, list(set(path)), count)
        self._between: dict[_Step, Counter[tuple[_Step, _Step]]] = defaultdict(Counter)
        self._before: dict[_Step, Counter[_Step]] = defaultdict(Counter)
        self._after: dict[_Step, Counter[_Step]] = defaultdict(Counter)
        for (earlier, name, later), count in triples.items():
            self._between[name][earlier, later] = count
            self._before[name][earlier] += count
            self._after[name][later] += count
            if earlier == _START:
                self._after[_START][name] += count
        self._saved = {name: self._paths_saved(name) for name in self._between}

    def most_floating(self) -> str | None:
        least_cases = max(_LEAST_SHARE * self._cases[_START], _LEAST_CASES)
        candidates = [
            str(name)
            for name, saved in self._saved.items()
            if saved >= _LEAST_SAVED
            and self._cases[name] >= least_cases
            and max(_perplexity(self._before[name]), _perplexity(self._after[name])) >= _LEAST_VARIETY
        ]
        candidates.sort(key=lambda name: (-self._saved[name] * math.sqrt(self._events[name]), name))
        return next(filter(self._floats, candidates[:_MOST_CANDIDATES]), None)

    def _paths_saved(self, name: _Step) -> float:
        """Counts the activity's own paths, less the new ones that would lead over it."""
        full = max(_FULL_PATH * self._before[name].total(), 2)

        def paths(steps: int) -> float:
            return min(steps / full, 1)

        own = math.fsum(map(paths, [*self._before[name].values(), *self._after[name].values()]))
        bridges = ((self._after[a][b], count) for (a, b), count in self._between[name].items() if a != b)
        return own - math.fsum(paths(known + count) - paths(known) for known, count in bridges)

    def _floats(self, name: str) -> bool:
        row = self._longest_row(self._usual_neighbours(name))
        activities = [step for step in row if isinstance(step, str)]
        if len(row) < _SHORT_ROW:
            return False
        if self._repeats(name) >= _RECURS * median(map(self._repeats, activities)):
            return True
        usual_length = self._cases.total() / self._cases[_START]
        is_long = len(row) >= max(_LONG_ROW, min(_SHARE_OF_CASE * usual_length, _MOST_NEIGHBOURS / 2))
        spans_all = _START in row and _END in row and len(row) >= _LONG_ROW - 1
        stands_out = self._saved[name] >= _STANDS_OUT * median(self._saved[step] for step in activities)
        return (is_long or spans_all) and stands_out

    def _repeats(self, name: _Step) -> float:
        return self._events[name] / self._cases[name]

    def _usual_neighbours(self, name: str) -> set[_Step]:
        neighbours, usual = self._before[name] + self._after[name], set[_Step]()
        left = _USUAL_STEPS * neighbours.total()
        for neighbour, count in neighbours.most_common(_MOST_NEIGHBOURS):
            if left > 0:
                usual.add(neighbour)
            left -= count
        return usual

    def _longest_row(self, steps: set[_Step]) -> list[_Step]:
        """Gives the most of these steps that first occur in a fixed order."""
        earlier: Counter[tuple[_Step, _Step]] = Counter()
        for trace, count in self._traces[:_MOST_VARIANTS]:
            path: list[_Step] = [_START, *trace, _END]
            _add(earlier, list(combinations(filter(steps.__contains__, dict.fromkeys(path)), 2)), count)
        ordered = [(a, b) for (a, b), count in earlier.items() if count >= _IN_ORDER * (count + earlier[b, a])]
        rows = {step: [step] for pair in ordered for step in pair}
        for _ in rows:
            for a, b in ordered:
                if len(rows[a]) >= len(rows[b]) and b not in rows[a]:
                    rows[b] = [*rows[a], b]
        return max(rows.values(), key=len, default=[])


def _add(counts: Counter[_Item], items: list[_Item], weight: int) -> None:
    if weight == 1:
        counts.update(items)  # Most variants have one case, and this is much faster than the loop.
    else:
        for item in items:
            counts[item] += weight


def _perplexity(counts: Counter[_Step]) -> float:
    """Gives the number of equally frequent items that would be as varied as these."""
    total = counts.total()
    return math.exp(-math.fsum(count / total * math.log(count / total) for count in counts.values() if count))
