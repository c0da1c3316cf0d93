"""Finds the filter that shows the most flow and still gives a picture that can be read."""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.model import Document
from pmviz.fitting.ladders import Ladder, Rung
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import MOST_CROSSINGS, MOST_TANGLE
from pmviz.fitting.trials import Trial
from pmviz.layout.options import Options
from pmviz.messages import Advance, Silence, listening

# The search may lay out this many graphs for the best picture with any folds, and this many for each lesser tangle.
_MOST_TRIALS, _MOST_LATER_TRIALS = 22, 8
# One search looks at no more ladders than this, since each costs a pass over the log's variants.
_MOST_LADDERS = 16
# An activity with its share of the edges needs at least this many square pixels of the drawing.
_NODE_AREA = 22_000
# A graph with more than six edges a node has far too many crossings, and one with more nodes takes too long to try.
_DENSEST, _MOST_NODES = 6, 1000
# If a graph's text is below this share of the least size, no graph with more activities is tried.
_FAR_TOO_LARGE = 0.85
# Once the best picture with any folds is known, the search tries these limits: plainer folds, and none.
_LESSER_TANGLES = (7, 0)
# Folding must bring this share of the flow into view, and the second share more for the square of its tangle.
_FOLD_PRICE, _TANGLE_PRICE = 0.005, 0.0002
# This is less than any share of the flow, so that the lowest rung beats it.
_NOTHING = -1.0


class ChosenRung(NamedTuple):
    rung: Rung
    most_tangle: float
    """The rung's picture can be read with folds that are no harder to follow than this."""


class FilterSearch:
    """Searches the ladders for the rung that shows the most flow and can be read.

    Size and crossings grow with both the activities and the paths, though not steadily. So the search asks of each
    ladder only whether the lowest rung that would beat the best so far can be read, and climbs only if so. It keeps its
    trials, so that running it again for another text size costs little.
    """

    def __init__(
        self, document: Document, ladders: Sequence[Ladder], settled: Options, shaper: Shaper, advance: Advance
    ) -> None:
        self._document, self._ladders, self._settled, self._shaper = document, ladders, settled, shaper
        self.ordering: Options = {"effort": settled.get("effort", "fast")}
        """On graphs that fit a page, the fast search finds as few crossings as the normal one."""
        self.largest_text_ratio = 0.0
        """The largest text of any trial with few enough crossings, as a share of the least."""
        self._trials: dict[Hashable, Trial] = {}
        self._refused: set[Hashable] = set()
        self._limit, self._advance = 0, advance

    def refuse(self, rung: Rung) -> None:
        """Rules out a rung whose real picture has failed."""
        self._refused.add(_key(rung))

    def best(self) -> ChosenRung | None:
        self._limit = len(self._trials) + _MOST_TRIALS
        ladders = self._possible_ladders()
        best = self._best(ladders, _NOTHING, MOST_TANGLE)
        for most_tangle in _LESSER_TANGLES:
            if best is None:
                break
            if self._text_ratio(best.rung, most_tangle) >= 1:
                best = best._replace(most_tangle=most_tangle)
                continue
            tangle = self._shaper.largest(self._trial(best.rung), best.most_tangle).tangle
            self._limit = len(self._trials) + _MOST_LATER_TRIALS
            best = self._best(ladders, best.rung.flow - _price(tangle) + _price(most_tangle), most_tangle) or best
        return best

    def _possible_ladders(self) -> Sequence[Ladder]:
        smallest, *others = self._ladders
        if smallest.is_last_resort and self._text_ratio(others[-1].rung(0), MOST_TANGLE) >= 1:
            return others[-1:]
        (width, height), zoom = self._shaper.scale.page, self._shaper.least_text / self._shaper.scale.font
        most_nodes = min(width * height / zoom**2 / _NODE_AREA, _MOST_NODES)
        return [smallest, *(ladder for ladder in others if ladder.nodes <= most_nodes)]

    def _best(self, ladders: Sequence[Ladder], least_flow: float, most_tangle: float) -> ChosenRung | None:
        """Gives the best readable rung that shows more than `least_flow`."""
        best, end, tried = None, len(ladders), list[int]()
        while len(self._trials) < self._limit and len(tried) < _MOST_LADDERS:
            flow = best.rung.flow if best else least_flow
            start = next((i for i, ladder in enumerate(ladders) if ladder.most_flow > flow), end)
            if (chosen := _next_untried(start, end, tried)) is None:
                break
            tried.append(chosen)
            ladder = ladders[chosen]
            if (number := ladder.first_above(flow)) > ladder.top:
                continue
            text_ratio = self._text_ratio(ladder.rung(number), most_tangle)
            if text_ratio >= 1:
                # The first climb likely ends about two edges a node higher. A later one ends near its start.
                step = 2 * ladder.nodes if flow == _NOTHING else 2
                best = ChosenRung(self._climb(ladder, number, step, most_tangle), most_tangle)
            elif 0 < text_ratio < _FAR_TOO_LARGE or flow == _NOTHING:
                end = chosen
        return best

    def _climb(self, ladder: Ladder, good: int, step: int, most_tangle: float) -> Rung:
        """Climbs from a rung that can be read to the highest such rung, by growing steps and then by bisection."""
        bad = ladder.top + 1
        while bad - good > 1 and len(self._trials) < self._limit:
            number = min(good + step, ladder.top) if bad > ladder.top else (good + bad) // 2
            if self._text_ratio(ladder.rung(number), most_tangle) >= 1:
                good, step = number, min(2 * step, 2 * ladder.nodes)
            else:
                bad = number
        return ladder.rung(good)

    def _text_ratio(self, rung: Rung, most_tangle: float) -> float:
        """Gives the size of the rung's names divided by the least size, or 0 if its graph has too many crossings."""
        nodes, edges = len(rung.graph["nodes"]), len(rung.graph["edges"])
        if edges > _DENSEST * nodes or _key(rung) in self._refused:
            return 0
        trial = self._trial(rung)
        if trial.crossings > MOST_CROSSINGS * edges:
            return 0
        text_ratio = self._shaper.text_ratio(self._shaper.largest(trial, most_tangle))
        self.largest_text_ratio = max(self.largest_text_ratio, text_ratio)
        return text_ratio

    def _trial(self, rung: Rung) -> Trial:
        if (key := _key(rung)) not in self._trials:
            rough_view = Document({**self._document.fields, **rung.graph, "layout": {}})
            with listening(Silence()):
                self._trials[key] = Trial(rough_view, self._settled | {"effort": "fast"}, {})
            self._advance(min(len(self._trials) / (_MOST_TRIALS + len(_LESSER_TANGLES) * _MOST_LATER_TRIALS), 1))
        return self._trials[key]


def _price(tangle: float) -> float:
    return _FOLD_PRICE + _TANGLE_PRICE * tangle**2 if tangle else 0


def _key(rung: Rung) -> Hashable:
    """Identifies a rung's graph.

    Several rungs may have the same, since a filter keeps the paths that join up the rest.
    """
    return tuple((e["source"], e["target"], e.get("object_type"), e.get("frequency")) for e in rung.graph["edges"])


def _next_untried(start: int, end: int, tried: list[int]) -> int | None:
    """Picks the last ladder first, and after that the middle of the longest run of ladders that have not been tried."""
    if not tried:
        return end - 1 if start < end else None
    borders = [start - 1, *sorted(i for i in tried if start <= i < end), end]
    low, high = max(pairwise(borders), key=lambda pair: (pair[1] - pair[0], pair[0]))
    return (low + high + 1) // 2 if high - low > 1 else None
