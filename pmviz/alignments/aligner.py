"""Aligns traces with a net, by the method that suits the net, and within a bound on the work."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pmviz.alignments.by_automaton import Automaton
from pmviz.alignments.net import NONE, Alignment, Move, RunnableNet, activity_name
from pmviz.alignments.reachability import ReachabilityGraph, reachability_graph
from pmviz.alignments.tokens import TokenGame
from pmviz.errors import PmvizError, listed

if TYPE_CHECKING:
    from pmviz.alignments.by_search import GuidedSearch

# The states that one trace may take, and more for each of its steps. Each bound is some five seconds and 300 MB.
_MOST_BY_AUTOMATON, _MOST_BY_SEARCH, _MORE_FOR_A_STEP = 1_500_000, 400_000, 20


class Aligner:
    """Making one refuses a net that is unbounded, or that cannot reach its end."""

    def __init__(self, net: RunnableNet) -> None:
        self.net, self._game, self._activities = net, TokenGame(net), net.activities()
        self._automaton: Automaton | None = None
        if graph := reachability_graph(self._game):
            if self._game.final not in graph.markings:
                raise self._dead_end(graph)
            self._automaton = Automaton(net, graph, graph.markings.index(self._game.final))
        empty = self.align(())
        if empty is None:
            raise PmvizError("found no run of the model that reaches its end", hint=_DEAD_END_HINT)
        self.shortest_run = empty.cost
        """The fewest activities with which the model reaches its end."""

    def align(self, trace: Sequence[str]) -> Alignment | None:
        """Gives None for a trace that is past the bound. A result never depends on the traces that came before."""
        if self._activities.issuperset(trace):
            return self._align_known(trace)
        # A step that the model lacks is extra in any alignment, so the search need not see it.
        names = list(map(activity_name, trace))
        known = [step for step, name in enumerate(names) if name in self._activities]
        found = self._align_known([names[step] for step in known])
        if found is None:
            return None
        ends = [*known, len(trace)]
        moves: list[Move] = [(NONE, step) for step in range(ends[0])]
        for transition, step in found.moves:
            moves.append((transition, NONE if step == NONE else known[step]))
            moves += [] if step == NONE else [(NONE, extra) for extra in range(known[step] + 1, ends[step + 1])]
        return Alignment(found.cost + len(trace) - len(known), moves)

    def idle_activities(self) -> list[str]:
        """The activities that no complete run has. For a net with very many markings, none are known."""
        return self._automaton.idle_activities() if self._automaton else []

    def _align_known(self, trace: Sequence[str]) -> Alignment | None:
        more = _MORE_FOR_A_STEP * len(trace)
        found = self._automaton.align(trace, _MOST_BY_AUTOMATON + more) if self._automaton else None
        return found or self._search.align(trace, _MOST_BY_SEARCH + more)

    @cached_property
    def _search(self) -> "GuidedSearch":
        from pmviz.alignments.by_search import GuidedSearch

        return GuidedSearch(self._game)

    def _dead_end(self, graph: ReachabilityGraph) -> PmvizError:
        stuck = [marking for marking, arcs in zip(graph.markings, graph.arcs, strict=True) if marking and not arcs]
        places = sorted({self.net.places[place] for place in self._game.marked(stuck[0])}) if stuck else []
        how = f": it gets stuck with tokens at {listed(places, 4)}" if places else ""
        return PmvizError(f"the model cannot reach its end{how}", hint=_DEAD_END_HINT)


_DEAD_END_HINT = "Look for a parallel join after a choice, a loop with no way out, or a wrong final marking."
