"""Takes the needless silent transitions out of a workflow net.

Source: the fusion rules of Murata, "Petri nets: properties, analysis and applications", and the removal of a transition
that others imply.
Needs: a sound net that never has two tokens on one place, as that of a process tree is.
Gives: such a net, with exactly the same runs of activities. Nothing enters its source, and nothing leaves its sink.
"""

from collections import defaultdict
from dataclasses import dataclass

SOURCE, SINK = 0, 1
# The search for a silent way gives up after this many markings, and the transition stays. Only many optional branches
# in parallel have so many.
_MOST_MARKINGS = 500


@dataclass(eq=False)
class NetTransition:
    """A transition with the numbers of its places. One that has no activity is silent."""

    activity: str | None
    inputs: list[int]
    outputs: list[int]


def reduced(transitions: list[NetTransition]) -> list[NetTransition]:
    """The transitions that stay, in their order. They are changed in place."""
    net = _ShrinkingNet(transitions)
    # One removal can make another possible, so the passes go on until nothing changes.
    count = 0
    while count != (count := len(net.transitions)):
        for rule in (net.fuse_cycle, net.drop_implied, net.fuse_series):
            for silent in [each for each in net.transitions if each.activity is None]:
                rule(silent)
    return list(net.transitions)


class _ShrinkingNet:
    """A net that knows the transitions at each place. Each rule takes out one silent transition, if it applies."""

    def __init__(self, transitions: list[NetTransition]) -> None:
        self.transitions = dict.fromkeys(transitions)
        self._producers: defaultdict[int, list[NetTransition]] = defaultdict(list)
        self._consumers: defaultdict[int, list[NetTransition]] = defaultdict(list)
        for transition in transitions:
            for place in transition.inputs:
                self._consumers[place].append(transition)
            for place in transition.outputs:
                self._producers[place].append(transition)

    def fuse_cycle(self, silent: NetTransition) -> None:
        """Two places are as good as one if a token can move silently from each to the other."""
        before, after = silent.inputs, silent.outputs
        if len(before) == len(after) == 1 and before != after and self._leads(after, before, silent):
            self._remove(silent)
            self._replace(after[0], before)

    def drop_implied(self, silent: NetTransition) -> None:
        if self._leads(silent.inputs, silent.outputs, silent):
            self._remove(silent)

    def fuse_series(self, silent: NetTransition) -> None:
        """A token that has only a silent way on may as well take it at once, and one that has only a silent way in may
        as well wait before it.

        A fork or a join stays if several transitions would each get all of its arcs, since those would cross.
        """
        for near, far, own, others in (
            (silent.inputs, silent.outputs, self._consumers, self._producers),
            (silent.outputs, silent.inputs, self._producers, self._consumers),
        ):
            place = near[0]
            is_only_way = len(near) == 1 and place not in (SOURCE, SINK) and own[place] == [silent]
            if is_only_way and 1 in (len(far), len(others[place])):
                self._remove(silent)
                self._replace(place, far)
                return

    def _leads(self, start: list[int], goal: list[int], without: NetTransition) -> bool:
        """Whether the other silent transitions can turn the tokens on `start` into those on `goal`."""
        stack, wanted = [frozenset(start)], frozenset(goal)
        seen = set(stack)
        while stack and wanted not in seen and len(seen) < _MOST_MARKINGS:
            marking = stack.pop()
            for step in (step for place in sorted(marking) for step in self._consumers[place]):
                if step.activity is None and step is not without and marking.issuperset(step.inputs):
                    after = marking.difference(step.inputs).union(step.outputs)
                    stack += [] if after in seen else [after]
                    seen.add(after)
        return wanted in seen

    def _remove(self, transition: NetTransition) -> None:
        del self.transitions[transition]
        for place in transition.inputs:
            self._consumers[place].remove(transition)
        for place in transition.outputs:
            self._producers[place].remove(transition)

    def _replace(self, place: int, heirs: list[int]) -> None:
        """Connects the transitions at a place to its heirs instead."""
        consumers, producers = self._consumers.pop(place, []), self._producers.pop(place, [])
        for places in [*(each.inputs for each in consumers), *(each.outputs for each in producers)]:
            at = places.index(place)
            places[at : at + 1] = heirs
        for heir in heirs:
            self._consumers[heir] += consumers
            self._producers[heir] += producers
