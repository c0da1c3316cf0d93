"""The markings that a net can reach, if they are few enough to list. An unbounded net is refused on the way."""

import random
from typing import NamedTuple

from pmviz.alignments.tokens import TokenGame

# With more, listing the markings takes over a second, and the sets of them take over 50 MB.
_MOST_MARKINGS = 20_000
_WALKS, _STEPS_IN_A_WALK = 40, 400  # These random runs look for unbounded parts beyond the markings that were listed.

_Origins = dict[int, tuple[int, int] | None]
"""For each marking, the marking and the transition by which it was first reached."""


class ReachabilityGraph(NamedTuple):
    markings: list[int]
    """The initial marking comes first. Elsewhere a marking is its index here."""
    arcs: list[list[tuple[int, int]]]
    """For each marking, each transition that can fire, with the marking that follows."""


def reachability_graph(game: TokenGame) -> ReachabilityGraph | None:
    """Gives None if the net has too many markings."""
    graph, numbers = ReachabilityGraph([game.initial], []), {game.initial: 0}
    origins: _Origins = {game.initial: None}
    for marking in graph.markings:
        if len(graph.markings) > _MOST_MARKINGS:
            _walk_at_random(game)
            return None
        graph.arcs.append([])
        for transition in game.enabled(marking):
            after = game.fired(marking, transition)
            if after not in numbers:
                numbers[after], origins[after] = len(numbers), (marking, transition)
                graph.markings.append(after)
                _refuse_growth(game, after, origins)
            graph.arcs[-1].append((transition, numbers[after]))
    return graph


def _walk_at_random(game: TokenGame) -> None:
    chance = random.Random(0)
    for _ in range(_WALKS):
        marking = game.initial
        origins: _Origins = {marking: None}
        for _ in range(_STEPS_IN_A_WALK):
            if not (enabled := game.enabled(marking)):
                break
            transition = enabled[int(chance.random() * len(enabled))]
            before, marking = marking, game.fired(marking, transition)
            origins.setdefault(marking, (before, transition))
            _refuse_growth(game, marking, origins)


def _refuse_growth(game: TokenGame, marking: int, origins: _Origins) -> None:
    """If a marking has all the tokens of one on the way to it, the stretch between them can be repeated.

    It is then repeated until a place overflows, which raises the error, or until an inhibitor or a reset ends that.
    """
    if game.is_safe(marking):
        return
    stretch: list[int] = []
    earlier = marking
    while origin := origins[earlier]:
        earlier, transition = origin
        stretch.append(transition)
        if game.covers(marking, earlier):
            break
    else:
        return
    while marking != earlier and game.covers(marking, earlier):
        earlier = marking
        for transition in reversed(stretch):
            if not game.is_enabled(marking, transition):
                return
            marking = game.fired(marking, transition)
