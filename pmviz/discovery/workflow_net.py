"""From a process tree to a workflow net.

pm4py has this too, but its ids are random and its reduction follows memory addresses.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count, pairwise

from pmviz.discovery.process_tree import Block, Tree

SOURCE, SINK = 0, 1


@dataclass(eq=False)
class NetTransition:
    """A transition with the numbers of its places. One that has no activity is silent."""

    activity: str | None
    inputs: list[int]
    outputs: list[int]


def workflow_net(tree: Tree) -> list[NetTransition]:
    """The transitions in the order of the tree. Nothing enters SOURCE and nothing leaves SINK."""
    transitions: list[NetTransition] = []
    places = count(SINK + 1)

    def add(tree: Tree, before: int, after: int) -> None:
        if not isinstance(tree, Block):
            transitions.append(NetTransition(tree, [before], [after]))
            return
        children = tree.children
        if tree.operator == "choice":
            for child in children:
                add(child, before, after)
        elif tree.operator == "sequence":
            stops = [before, *(next(places) for _ in tree.children[1:]), after]
            for child, (start, end) in zip(children, pairwise(stops), strict=True):
                add(child, start, end)
        elif tree.operator == "parallel":
            branches = [(child, next(places), next(places)) for child in children]
            transitions.append(NetTransition(None, [before], [start for _, start, _ in branches]))
            for branch in branches:
                add(*branch)
            transitions.append(NetTransition(None, [end for *_, end in branches], [after]))
        else:
            # A loop needs places of its own, or going round again could enter a neighbouring choice.
            start, end = next(places), next(places)
            add(None, before, start)
            add(children[0], start, end)
            for child in children[1:]:
                add(child, end, start)
            add(None, end, after)

    add(tree, SOURCE, SINK)
    return _without_needless_silence(transitions)


def _without_needless_silence(transitions: list[NetTransition]) -> list[NetTransition]:
    """Fuses a silent transition with a neighbour, if its only place on that side joins just the two of them."""
    producers: defaultdict[int, list[NetTransition]] = defaultdict(list)
    consumers: defaultdict[int, list[NetTransition]] = defaultdict(list)
    for transition in transitions:
        for place in transition.inputs:
            consumers[place].append(transition)
        for place in transition.outputs:
            producers[place].append(transition)
    fused = set()
    for place in list(producers):
        if len(producers[place]) != 1 or len(consumers[place]) != 1:
            continue
        (first,), (second,) = producers[place], consumers[place]
        if second.activity is None and second.inputs == [place]:
            _hand_over(place, second, second.outputs, first, first.outputs, producers)
            fused.add(second)
        elif first.activity is None and first.outputs == [place]:
            _hand_over(place, first, first.inputs, second, second.inputs, consumers)
            fused.add(first)
    return [transition for transition in transitions if transition not in fused]


def _hand_over(
    place: int,
    silent: NetTransition,
    far_places: list[int],
    heir: NetTransition,
    heir_places: list[int],
    users: dict[int, list[NetTransition]],
) -> None:
    """Connects `heir` to the places on the far side of `silent`, in the stead of `place`."""
    at = heir_places.index(place)
    heir_places[at : at + 1] = far_places
    for far in far_places:
        users[far][users[far].index(silent)] = heir
