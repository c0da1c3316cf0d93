"""Which moves a search must try in a marking, so that it tries only one order of what runs in parallel.

Source: Valmari's stubborn sets, as Wehrle and Helmert use them for optimal planning.

Whatever an alignment does, it has to deal with the trace's next step. So only the transitions of that step matter, with
those that could enable them, and the rivals for the tokens of any that can fire. All others can wait at no cost.
"""

from collections import Counter
from collections.abc import Iterable

from pmviz.alignments.tokens import TokenGame

_MOST_KEPT = 400_000  # answers, which take some 150 MB


class StubbornSets:
    def __init__(self, game: TokenGame) -> None:
        self._game, self._transitions, places = game, game.net.transitions, range(len(game.net.places))
        self.of_activity: dict[str | None, list[int]] = {}
        self._adding: list[list[int]] = [[] for _ in places]
        self._removing: list[list[int]] = [[] for _ in places]
        needing, inhibited, resetting = ([set[int]() for _ in places] for _ in range(3))
        self.effects: list[Counter[int]] = []
        """For each transition, how it changes the tokens of each place, apart from resets."""
        for index, transition in enumerate(self._transitions):
            self.of_activity.setdefault(transition.activity, []).append(index)
            self.effects.append(effect := Counter[int]())
            for arc in transition.inputs:
                effect[arc.place] -= arc.weight
                needing[arc.place].add(index)
            for arc in transition.outputs:
                effect[arc.place] += arc.weight
            for arc in transition.inhibitors:
                inhibited[arc.place].add(index)
            for place in transition.resets:
                resetting[place].add(index)
            for place in {*effect, *transition.resets}:
                is_reset = place in transition.resets
                if effect[place] > 0 or (is_reset and place in effect):
                    self._adding[place].append(index)
                if effect[place] < 0 or is_reset:
                    self._removing[place].append(index)
        self._rivals = [set[int]() for _ in self._transitions]
        """For each transition, those that it may disable, or with which its order matters."""
        for place in places:
            for index in self._removing[place]:
                self._rivals[index] |= needing[place] | resetting[place]
            for index in self._adding[place]:
                self._rivals[index] |= inhibited[place] | resetting[place]
            for index in resetting[place]:
                self._rivals[index].update(self._adding[place], self._removing[place])
        self._known: dict[tuple[int, str | None], list[tuple[int, int]]] = {}

    def firings(self, marking: int, activity: str | None) -> list[tuple[int, int]]:
        """The transitions to try, each with the marking after it. `activity` is None at the end of the trace."""
        key = marking, activity
        if key not in self._known:
            if len(self._known) > _MOST_KEPT:
                self._known.clear()
            needed = self._toward_the_end(marking) if activity is None else self.of_activity[activity]
            self._known[key] = [(each, self._game.fired(marking, each)) for each in self._closure(marking, needed)]
        return self._known[key]

    def _toward_the_end(self, marking: int) -> list[int]:
        """One of these must fire before the marking is the final one."""
        game = self._game
        for place in game.marked(marking):
            if game.tokens(marking, place) > game.tokens(game.final, place):
                return self._removing[place]
        return self._adding[next(game.marked(game.final - marking))]

    def _closure(self, marking: int, needed: Iterable[int]) -> list[int]:
        waiting, enabled = list(needed), []
        seen = set(waiting)
        while waiting:
            index = waiting.pop()
            more: Iterable[int] | None = self._enablers(marking, index)
            if more is None:
                enabled.append(index)
                more = self._rivals[index]
            for other in more:
                if other not in seen:
                    seen.add(other)
                    waiting.append(other)
        return sorted(enabled)

    def _enablers(self, marking: int, index: int) -> list[int] | None:
        """Transitions of which one must fire before this one can. An enabled transition gives None."""
        game, transition = self._game, self._transitions[index]
        if game.is_enabled(marking, index):
            return None
        lacking = Counter[int]()
        for arc in transition.inputs:
            lacking[arc.place] += arc.weight
            if game.tokens(marking, arc.place) < lacking[arc.place]:
                return self._adding[arc.place]
        blocked = (arc.place for arc in transition.inhibitors if game.tokens(marking, arc.place) >= arc.weight)
        return self._removing[next(blocked)]
