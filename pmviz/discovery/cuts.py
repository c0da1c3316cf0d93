"""The basic inductive miner: the four cuts, and a flower where none fits.

Source: Leemans, Fahland and van der Aalst's inductive miner, as pm4py runs it for object-centric nets. It gives the
same trees. Without noise no count matters, so a log is a set of traces, and pm4py's slow import is saved.
"""

from collections.abc import Callable, Iterable
from itertools import chain, groupby, pairwise
from typing import NamedTuple

from pmviz.discovery.process_tree import Block, Operator, Tree, block

_Log = set[tuple[str, ...]]
_Groups = list[set[str]]


class _Follows(NamedTuple):
    activities: list[str]
    pairs: set[tuple[str, str]]
    starts: set[str]
    ends: set[str]


def basic_tree(log: _Log) -> Tree:
    if not any(log):
        return None
    if () in log:
        return block("choice", [None, basic_tree(log - {()})])
    activities = sorted(set(chain.from_iterable(log)))
    pairs = set(chain.from_iterable(map(pairwise, log)))
    if len(activities) == 1 and not pairs:
        return activities[0]
    graph = _Follows(activities, pairs, {trace[0] for trace in log}, {trace[-1] for trace in log})
    for operator, cut in _CUTS.items():
        if len(groups := cut(graph)) > 1:
            return block(operator, [basic_tree(_sublog(log, operator, group)) for group in groups])
    return Block("loop", [None, block("choice", activities)])


def _sublog(log: _Log, operator: Operator, group: set[str]) -> _Log:
    inside = group.__contains__
    if operator == "choice":
        return {trace for trace in log if inside(trace[0])}
    if operator == "loop":
        return {tuple(run) for trace in log for is_inside, run in groupby(trace, inside) if is_inside}
    return {tuple(filter(inside, trace)) for trace in log}


def _components(activities: Iterable[str], joined: Callable[[str, str], bool]) -> _Groups:
    """The connected groups of activities, in the order of their first members."""
    left, groups = list(activities), []
    while left:
        group = [left.pop(0)]
        for member in group:
            near = [other for other in left if joined(member, other) or joined(other, member)]
            group += near
            left = [other for other in left if other not in near]
        groups.append(set(group))
    return groups


def _choice(graph: _Follows) -> _Groups:
    return _components(graph.activities, lambda a, b: (a, b) in graph.pairs)


def _sequence(graph: _Follows) -> _Groups:
    later: dict[str, set[str]] = {activity: set() for activity in graph.activities}
    for a, b in graph.pairs:
        later[a].add(b)
    for middle in graph.activities:
        for reached in later.values():
            if middle in reached:
                reached |= later[middle]
    groups = _components(graph.activities, lambda a, b: (b in later[a]) == (a in later[b]))
    return sorted(groups, key=lambda group: -len(later[min(group)] - group))


def _parallel(graph: _Follows) -> _Groups:
    groups: _Groups = []
    waiting: set[str] = set()
    # A branch must be able to start and to end. One that cannot joins its neighbour by size.
    for group in sorted(_components(graph.activities, lambda a, b: (a, b) not in graph.pairs), key=len):
        waiting |= group
        if waiting & graph.starts and waiting & graph.ends:
            groups.append(waiting)
            waiting = set()
        elif groups:
            groups[-1] |= waiting
            waiting = set()
    return groups


def _loop(graph: _Follows) -> _Groups:
    rim = graph.starts | graph.ends

    def can_lead_back(activity: str) -> bool:
        before = {other for other in rim if (other, activity) in graph.pairs}
        after = {other for other in rim if (activity, other) in graph.pairs}
        return before in (set(), graph.ends) and after in (set(), graph.starts)

    inner = _components((a for a in graph.activities if a not in rim), lambda a, b: (a, b) in graph.pairs)
    back = {activity for group in inner if all(map(can_lead_back, group)) for activity in group}
    return [set(graph.activities) - back, back] if back else []


_CUTS: dict[Operator, Callable[[_Follows], _Groups]] = {
    "choice": _choice,
    "sequence": _sequence,
    "parallel": _parallel,
    "loop": _loop,
}
