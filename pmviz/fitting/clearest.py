"""Finds the clearest picture of a process map, in which each path and each activity has to earn its place.

Everything has a price in shares of the flow: a path, an activity, a crossing, a fold, and small names. A picture's
merit is the flow that it has left after paying those. Only the first two are known without a layout. So the filter with
the most merit by them is laid out first, and then ever smaller graphs, until none can beat the best so far.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pmviz.discovery.variants import counted
from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, FilterRequest, object_types, traits_of
from pmviz.document.sides import SIDES, is_comparison, key_of
from pmviz.fitting.answers import answering_edges
from pmviz.fitting.drawing import Drawer, FittedDrawing
from pmviz.fitting.filters import ladders_of, sample_view, with_filter
from pmviz.fitting.ladders import FlowTotals, Ladder, Rung
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import CLEAR_TEXT, MOST_CROSSINGS, MOST_TANGLE, clear_text
from pmviz.fitting.trials import Arrangement, Trial
from pmviz.layout.options import Options, Stubs
from pmviz.messages import Advance, Silence, listening
from pmviz.render.graph.measures.times import STATISTICS
from pmviz.views.apply import request_of
from pmviz.views.filtering import GRAPH_FILTERS, floating_in
from pmviz.views.folded_variants import variants_in_view

# A path must be taken by this share of the cases, and an activity costs as much as a path. So does the caption that it
# takes to hide anything at all.
_PATH_PRICE = 0.01
# Among this many cases or more, a path must also be taken more than twice.
_MANY_CASES, _FEW_STEPS = 40, 2.1
# All further prices are shares of the flow. Beyond this many paths for each node, a path costs this much more.
_PATHS_A_NODE, _DENSITY_PRICE = 2.2, 0.003
# Below this share of the flow a picture misleads, so what it lacks counts this many times more. That ends at the last
# share, or a log of which no page can show enough would get small names for the sake of a little more.
_ENOUGH_FLOW, _LACK_PRICE, _HOPELESS = 0.9, 2.0, 0.75
# Names of this many times the clear size are large enough. Smaller ones cost this much for each factor of e.
_LARGE_TEXT, _TEXT_PRICE = 1.22, 0.08
# To fall below the clear size costs this much, and the second more for each factor of e.
_TOO_SMALL, _SMALL_TEXT_PRICE = 0.04, 1.0
# These are for a crossing, for a pair of lettered stubs, for folding at all, and for the square of the folds' tangle.
_CROSSING_PRICE, _PAIR_PRICE, _FOLD_PRICE, _TANGLE_PRICE = 0.003, 0.002, 0.015, 0.0006
# These are for each activity that is set aside, for a wait of the answer that steps over other activities blur, and
# for the share of the flow whose figure is not known in the view.
_ASIDE_PRICE, _BLUR_PRICE, _UNKNOWN_PRICE = 0.01, 0.05, 0.3
# A picture that cannot be read loses to any that can.
_UNREADABLE = 10.0

# No more than this many filters are laid out for one view, and this many real pictures are made in all.
_MOST_TRIALS, _MOST_DRAWINGS = 8, 4
# A real picture that falls short of the next trial by less than this is kept, since a real view takes long.
_NEARLY = 0.01
# No ladder is tried whose nodes would have fewer square pixels of the page each.
_NODE_AREA = 22_000
# A ladder is climbed up to this many paths for each node. Rungs are skipped so that no more edges than this are ranked.
_DENSEST, _MOST_CLIMBING = 3, 12_000
# The next smaller graph has between these shares of the last one's size. Bisection ends at sizes this near each other.
_MUCH_SMALLER, _SMALLER, _NEAR = 0.65, 0.9, 0.95
# Names of this share of the clear size may yet reach it, with pairs of stubs or in this many more shapes.
_NEARLY_CLEAR, _MORE_SHAPES = 0.85, 3
# A trial is positioned in about this many shapes. Pairs of stubs are tried if the tangle of its folds is above this.
_SHAPES, _PLAIN_FOLDS = 2, 3


def has_clearest_picture(document: Document) -> bool:
    """Whether the document is a map of one kind of case, which is what `clearest_picture` takes."""
    is_map = traits_of(document).counts_cases and bool(document.edges)
    return is_map and len(object_types({"nodes": document.nodes, "edges": document.edges})) < 2


def clearest_picture(document: Document, drawer: Drawer, advance: Advance) -> FittedDrawing:
    """Gives the clearest drawing of a map. It may set activities aside, and keeps the edges that hold the answer."""
    answers = answering_edges(document, drawer.picture["measure"])
    kept = [*request_of(document).get("filter", {}).get("keep_edges", ()), *(list(key_of(edge)) for edge in answers)]
    own: FilterRequest = {"keep_edges": sorted(kept)} if answers else {}
    starts = [own, *([own | {"simplify": True}] if _can_simplify(document, own) else [])]
    tried: list[_Tried] = []
    for start in reversed(starts):
        search = _ClearSearch(document, start, answers, drawer)
        for each in search.trials(max((each.merit for each in tried), default=-math.inf)):
            tried.append(each)
            advance(len(tried) / (len(starts) * _MOST_TRIALS))
    tried.sort(key=lambda each: -each.merit)
    drawn: list[tuple[float, FittedDrawing]] = []
    for each in tried[:_MOST_DRAWINGS]:
        # A real picture may come out worse than its trial, and then the next has its chance.
        if all(merit + _NEARLY < each.merit for merit, _ in drawn):
            drawn.append(each.search.drawn(each))
    return max(drawn, key=lambda each: each[0])[1]


def _can_simplify(document: Document, own: FilterRequest) -> bool:
    """A comparison goes by direct steps alone, so setting an activity aside would empty the edges that pass it."""
    request = request_of(document)
    asked = request.get("filter", {})
    has_chosen = not asked.keys().isdisjoint((*GRAPH_FILTERS, "simplify", "activities"))
    if has_chosen or is_comparison(document) or "trace" in request:
        return False
    return bool(_set_aside(document, own | {"simplify": True}))


def _set_aside(document: Document, asked: FilterRequest) -> set[str]:
    """Gives the activities in view that this filter would set aside."""
    floating = floating_in(counted(variants_in_view(document)), {"filter": asked})
    return floating.intersection(node["id"] for node in document.nodes)


class _Choice(NamedTuple):
    """A filter, with what is known of its picture before any layout."""

    rung: Rung
    size: int
    """The number of its paths and nodes."""
    merit: float
    """The share of the flow that it shows, less the prices that do not depend on the layout."""


class _Tried(NamedTuple):
    search: "_ClearSearch"
    choice: _Choice
    arrangement: Arrangement
    options: Options
    lines_price: float
    """The price of its crossings and its pairs of stubs."""
    merit: float


class _ClearSearch:
    """The search among the filters of a view that add to `start`, which may set its floating activities aside."""

    def __init__(self, view: Document, start: FilterRequest, answers: list[Edge], drawer: Drawer) -> None:
        self._view, self._start, self._drawer = view, start, drawer
        self._sample, self._price = sample_view(view, start), _path_price(view)
        self._aside = len(_set_aside(view, start))
        self._sides = [FlowTotals(_of_side(view.edges, side)) for side in SIDES] if is_comparison(view) else []
        measures = {drawer.picture["measure"], drawer.picture["second_measure"]}
        # Totals and comparisons go by direct steps alone. The other statistics mix them with the indirect ones.
        is_mixed = drawer.picture["measure"] in STATISTICS.keys() - {"total"} and not self._sides
        self._direct_steps = {key_of(edge): direct_only(edge).get("frequency", 0) for edge in answers if is_mixed}
        has_every_time = drawer.cases or any("case_waits" in each for each in view.fields.get("variants", ()))
        loses_times = not has_every_time and not self._sides and not measures.isdisjoint(("median", "min", "max"))
        self._timed_steps = {key_of(edge): edge.get("frequency") for edge in view.edges} if loses_times else None
        self._shaper = Shaper(drawer.scale(self._sample), drawer.settled, clear_text(drawer.page), seeks_clarity=True)
        most_nodes = drawer.page[0] * drawer.page[1] / _NODE_AREA * (CLEAR_TEXT / self._shaper.least_text) ** 2
        self._ladders = ladders_of(view, start, most_nodes)
        self._choices: dict[Ladder, list[_Choice]] = {}

    def trials(self, to_beat: float) -> Iterator[_Tried]:
        """Bisects for the largest graph with clear names, and then tries smaller ones while they could win."""
        too_large, clear = math.inf, 0
        size, seen = (_DENSEST + 1) * self._ladders[-1].nodes, list[_Choice]()
        for _ in range(_MOST_TRIALS):
            choice, text_ratio = self._best_within(size), 1.0
            is_hopeless = choice.merit <= to_beat
            if not is_hopeless and choice not in seen:
                seen.append(choice)
                yield (tried := self._best_trial(choice))
                to_beat, text_ratio = max(to_beat, tried.merit), self._shaper.text_ratio(tried.arrangement)
                text_ratio = min(text_ratio, _SMALLER) if tried.merit < -_UNREADABLE / 2 else text_ratio
            if text_ratio < 1 and choice.size > clear:
                too_large = choice.size
            else:
                clear = max(clear, size if too_large < math.inf else choice.size)
            if not clear:
                # Names grow with the root of the room for each node.
                size = int(choice.size * min(max(text_ratio**2, _MUCH_SMALLER), _SMALLER))
            elif clear < _NEAR * too_large < math.inf:
                size = int((clear + too_large) / 2)
            elif is_hopeless:
                return
            else:
                size = int(_SMALLER * min(size, choice.size, clear))

    def _best_trial(self, choice: _Choice) -> _Tried:
        tried = self._tried(choice, "ends")
        is_tangled = tried.arrangement.tangle > _PLAIN_FOLDS or tried.lines_price > _CROSSING_PRICE
        if is_tangled and self._shaper.text_ratio(tried.arrangement) > _NEARLY_CLEAR:
            return max(tried, self._tried(choice, "all"), key=lambda each: each.merit)
        return tried

    def drawn(self, tried: _Tried) -> tuple[float, FittedDrawing]:
        """Gives the merit of a trial's real picture, and its drawing."""
        asked = self._start | tried.choice.rung.filter
        view = self._drawer.with_times(with_filter(self._view, {} if asked.keys() == {"keep_edges"} else asked))
        drawn = self._drawer.best_drawing(view, tried.options, MOST_TANGLE, self._shaper)
        price = self._shape_price(drawn.text_size, drawn.tangle) + tried.lines_price + _UNREADABLE * len(drawn.faults)
        return tried.choice.merit - price, drawn

    def _best_within(self, size: int) -> _Choice:
        """Gives the best filter that leaves no more nodes and paths than this, or else the one that leaves fewest.

        A ladder costs a pass over the variants, so only the one that promises most is added to those already climbed.
        """

        def promise(ladder: Ladder) -> float:
            return ladder.most_gain(self._price, size - ladder.nodes) - self._price * ladder.nodes

        small = (ladder for ladder in self._ladders if 2 * ladder.nodes <= size)
        if (ladder := max(small, key=promise, default=self._ladders[0])) not in self._choices:
            self._choices[ladder] = list(self._climbed(ladder))
        known = (choice for choices in self._choices.values() for choice in choices)
        return max(known, key=lambda choice: (-max(choice.size, size), choice.merit))

    def _climbed(self, ladder: Ladder) -> Iterator[_Choice]:
        top = min(ladder.top, _DENSEST * ladder.nodes)
        for rung in map(ladder.rung, [*range(0, top, top * ladder.top // _MOST_CLIMBING + 1), top]):
            nodes, edges, flow = len(rung.graph["nodes"]), len(rung.graph["edges"]), self._flow(rung)
            prices = [
                self._price * (nodes + edges + bool(rung.filter)),
                _LACK_PRICE * (_ENOUGH_FLOW - min(max(flow, _HOPELESS), _ENOUGH_FLOW)),
                _DENSITY_PRICE * max(edges - _PATHS_A_NODE * nodes, 0),
                _ASIDE_PRICE * self._aside,
                _BLUR_PRICE * self._blur(rung.graph["edges"]),
                _UNKNOWN_PRICE * self._unknown(rung.graph["edges"]),
            ]
            yield _Choice(rung, nodes + edges, flow - math.fsum(prices))

    def _flow(self, rung: Rung) -> float:
        """The two sides of a comparison count alike, however many cases each has."""
        shares = [totals.shown(_of_side(rung.graph["edges"], side)) for side, totals in enumerate(self._sides)]
        return sum(shares) / len(shares) if shares else rung.flow

    def _blur(self, edges: list[Edge]) -> float:
        """Sums the shares of indirect steps on the edges of the answer."""
        answers = (edge for edge in edges if key_of(edge) in self._direct_steps and edge.get("frequency"))
        return sum(1 - self._direct_steps[key_of(edge)] / edge["frequency"] for edge in answers)

    def _unknown(self, edges: list[Edge]) -> float:
        """Gives the share of the flow whose edges gain steps. Their median is not known without each case's times."""
        if self._timed_steps is None:
            return 0
        changed = (edge["frequency"] for edge in edges if edge.get("frequency") != self._timed_steps.get(key_of(edge)))
        return sum(changed) / (sum(edge.get("frequency", 1) for edge in edges) or 1)

    def _tried(self, choice: _Choice, stubs: Stubs) -> _Tried:
        options: Options = {"effort": self._drawer.settled.get("effort", "fast"), "stubs": stubs}
        rough_view = Document({**self._sample.fields, **choice.rung.graph, "layout": {}})
        with listening(Silence()):
            trial = Trial(rough_view, self._drawer.settled | {"effort": "fast"}, options)
        arrangement = self._shaper.by_looks(trial, MOST_TANGLE, _SHAPES * trial.vertices)[0]
        if _NEARLY_CLEAR < self._shaper.text_ratio(arrangement) < 1:
            arrangement = self._shaper.by_looks(trial, MOST_TANGLE, _MORE_SHAPES * trial.vertices)[0]
        text_size = self._shaper.text_ratio(arrangement) * self._shaper.least_text
        faults = (text_size < self._drawer.min_text) + (trial.crossings > MOST_CROSSINGS * len(rough_view.edges))
        pairs = len(trial.document.edges) - len(rough_view.edges)
        lines_price = _CROSSING_PRICE * trial.crossings + _PAIR_PRICE * pairs
        price = self._shape_price(text_size, arrangement.tangle) + lines_price + _UNREADABLE * faults
        return _Tried(self, choice, arrangement, options, lines_price, choice.merit - price)

    def _shape_price(self, text_size: float, tangle: float) -> float:
        shortfall = self._shaper.least_text / text_size
        price = _TEXT_PRICE * math.log(max(_LARGE_TEXT * shortfall, 1))
        if shortfall > 1:
            price += _TOO_SMALL + _SMALL_TEXT_PRICE * math.log(shortfall)
        return price + (_FOLD_PRICE + _TANGLE_PRICE * tangle**2 if tangle else 0)


def _path_price(view: Document) -> float:
    """Gives the share of the flow that a path must carry. In a trace, the heaviest edge stands for the cases."""
    starts = {node["id"] for node in view.nodes if node.get("kind") == "start"}
    counts = [edge.get("frequency", 1) for edge in view.edges]
    cases = sum(edge.get("frequency", 1) for edge in view.edges if edge["source"] in starts) or max(counts)
    return max(_PATH_PRICE * cases, _FEW_STEPS * (cases >= _MANY_CASES)) / (sum(counts) or 1)


def _of_side(edges: list[Edge], side: int) -> list[Edge]:
    return [edge | {"frequency": edge["sides"][side]["frequency"]} for edge in edges if "sides" in edge]
