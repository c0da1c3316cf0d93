"""Aligns traces with a net whose markings have all been listed.

Source: the subset construction of Rabin and Scott, searched breadth first by the number of deviations.
Needs: a reachability graph in which the final marking can be reached.
Gives: of the optimal alignments, the one that follows the trace for longest. Where it cannot, it rather skips a step
than calls one extra, and rather skips the first in the alphabet.

A state is the set of markings that the net may be in after some activities, whichever silent transitions it took. So
the search never meets a silent step, and a trace that fits takes one lookup for each of its steps. States are built
when they are first reached, and serve all traces. A set of markings is an integer with a bit for each.
"""

from collections import deque
from collections.abc import Iterator, Sequence

from pmviz.alignments.net import NONE, Alignment, Move, RunnableNet
from pmviz.alignments.reachability import ReachabilityGraph

_MOST_BITS = 1 << 31  # that the kept states may have together, which is 256 MB. Past that they are built anew.


class _State:
    __slots__ = ("after", "arrivals", "is_final", "markings")

    def __init__(self, markings: int, is_final: bool) -> None:
        self.markings, self.is_final = markings, is_final
        self.after: dict[str, _State] | None = None
        """The state after each activity that can come next, in the order of the alphabet, once that was asked for."""
        self.arrivals: dict[tuple[str, int], tuple[int, int, list[Move]]] = {}
        """The answers of `Automaton._arrival`."""


_Stretch = tuple[int, _State, "_Stretch | None", int, str | None]
"""Steps that the model and the trace take together, after a deviation.

It has the step and the state at which it begins, the stretch before it, the step at which that one was left, and the
activity that was skipped there. None as that activity means that the step was extra.
"""


class Automaton:
    def __init__(self, net: RunnableNet, graph: ReachabilityGraph, final: int) -> None:
        """`final` is the index of the final marking."""
        self._final = final
        self._entering: list[list[tuple[str | None, int, int]]] = [[] for _ in graph.markings]
        for marking, arcs in enumerate(graph.arcs):
            for transition, after in arcs:
                self._entering[after].append((net.transitions[transition].activity, transition, marking))
        # Markings from which the end cannot be reached are left out, so the search never enters a dead end.
        live = self._leading_to(final)
        self._targets: dict[str, dict[int, list[int]]] = {name: {} for name in sorted(net.activities())}
        for after in live:
            for activity, _, marking in self._entering[after]:
                if activity is not None:
                    self._targets[activity].setdefault(marking, []).append(after)
        self._sources = {name: sum(1 << marking for marking in targets) for name, targets in self._targets.items()}
        self._closures = self._silent_closures(live)
        self._states: dict[int, _State] = {}

    def align(self, trace: Sequence[str], most_work: int) -> Alignment | None:
        """Gives None if it takes more than `most_work` pairs of a step and a state."""
        if len(self._states) * (len(self._closures) + 4000) > _MOST_BITS:
            self._states.clear()
        first, length = self._state(self._closures[0]), len(trace)
        seen: list[set[_State]] = [set() for _ in range(length + 1)]
        stretches: Iterator[_Stretch] = iter([(0, first, None, 0, None)])
        cost = 0
        while most_work > 0:
            followed: list[tuple[_Stretch, list[_State]]] = []
            for stretch in stretches:
                step, state, states = stretch[0], stretch[1], []
                while state not in seen[step]:
                    seen[step].add(state)
                    states.append(state)
                    after = state.after if state.after is not None else self._expand(state)
                    if step == length and state.is_final:
                        return Alignment(cost, self._moves(trace, first, stretch))
                    if step == length or trace[step] not in after:
                        break
                    step, state = step + 1, after[trace[step]]
                followed.append((stretch, states))
                most_work -= len(states)
                if most_work <= 0:
                    break
            stretches, cost = _deviations(followed, seen), cost + 1
        return None

    def idle_activities(self) -> list[str]:
        return [activity for activity, targets in self._targets.items() if not targets]

    def _state(self, markings: int) -> _State:
        if markings not in self._states:
            self._states[markings] = _State(markings, bool(markings >> self._final & 1))
        return self._states[markings]

    def _expand(self, state: _State) -> dict[str, _State]:
        state.after = {}
        for activity, sources in self._sources.items():
            reached, targets, sources = 0, self._targets[activity], sources & state.markings
            while sources:
                marking = sources.bit_length() - 1
                sources ^= 1 << marking
                for target in targets[marking]:
                    reached |= self._closures[target]
            if reached:
                state.after[activity] = self._state(reached)
        return state.after

    def _moves(self, trace: Sequence[str], first: _State, last: _Stretch) -> list[Move]:
        """Finds transitions for the activities that the search has chosen, from the final marking backward."""
        chosen: list[tuple[str | None, int]] = []
        stretch: _Stretch | None = last
        end = len(trace)
        while stretch:
            begin, _, stretch, left_at, skipped = stretch
            chosen += [(trace[step], step) for step in range(end - 1, begin - 1, -1)]
            chosen += [(skipped, left_at if skipped is None else NONE)] if stretch else []
            end = left_at
        states = [first]
        for activity, _ in reversed(chosen):
            if activity is not None:
                states.append((states[-1].after or {})[activity])
        states.pop()
        marking, backward = self._final, []
        for activity, step in chosen:
            if activity is None:
                backward.append((NONE, step))
                continue
            state, key = states.pop(), (activity, marking)
            if key not in state.arrivals:
                state.arrivals[key] = self._arrival(state.markings, activity, marking)
            marking, transition, silent = state.arrivals[key]
            backward += silent
            backward.append((transition, step))
        backward += next(path for before, path in self._silently_before(marking) if before == 0)
        return backward[::-1]

    def _arrival(self, markings: int, activity: str, target: int) -> tuple[int, int, list[Move]]:
        """One of the markings, the activity's transition there, and the fewest silent moves on to the target."""
        return next(
            (before, transition, path)
            for marking, path in self._silently_before(target)
            for name, transition, before in self._entering[marking]
            if name == activity and markings >> before & 1
        )

    def _silently_before(self, target: int) -> Iterator[tuple[int, list[Move]]]:
        """The markings from which silent moves lead to the target, the nearest first, with those moves reversed."""
        waiting: deque[tuple[int, list[Move]]] = deque([(target, [])])
        seen = {target}
        while waiting:
            marking, path = waiting.popleft()
            yield marking, path
            for activity, transition, before in self._entering[marking]:
                if activity is None and before not in seen:
                    seen.add(before)
                    waiting.append((before, [*path, (transition, NONE)]))

    def _leading_to(self, target: int) -> list[int]:
        """The markings from which the target can be reached, the nearest first."""
        found, seen = [target], {target}
        for marking in found:
            for _, _, before in self._entering[marking]:
                if before not in seen:
                    seen.add(before)
                    found.append(before)
        return found

    def _silent_closures(self, live: list[int]) -> list[int]:
        """For each marking, the set of those that silent transitions lead to, itself included."""
        closures = [1 << marking for marking in range(len(self._entering))]
        waiting, is_waiting = deque(live), set(live)
        while waiting:
            marking = waiting.popleft()
            is_waiting.remove(marking)
            for activity, _, before in self._entering[marking]:
                if activity is None and (united := closures[before] | closures[marking]) != closures[before]:
                    closures[before] = united
                    if before not in is_waiting:
                        is_waiting.add(before)
                        waiting.append(before)
        return closures


def _deviations(followed: list[tuple[_Stretch, list[_State]]], seen: list[set[_State]]) -> Iterator[_Stretch]:
    """The stretches that one more deviation opens, in the order of preference. So the latest comes first."""
    for stretch, states in followed:
        step = stretch[0] + len(states)
        for state in reversed(states):
            step -= 1
            for activity, after in (state.after or {}).items():
                if after not in seen[step]:
                    yield step, after, stretch, step, activity
            if step + 1 < len(seen) and state not in seen[step + 1]:
                yield step + 1, state, stretch, step, None
