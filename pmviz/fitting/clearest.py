"""Finds the clearest picture of a process map, in which each path and each activity has to earn its place.

Everything has a price in shares of the flow: a path, an activity, a crossing, a fold, and small names. The picture with
the most flow left after paying those wins. Only the first two are known without a layout, so they choose a few filters
at rising prices, and only those are laid out.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pmviz.discovery.variants import counted
from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, FilterRequest, Graph, object_types, traits_of
from pmviz.document.sides import SIDES, is_comparison, key_of
from pmviz.fitting.answers import answering_edges
from pmviz.fitting.drawing import Drawer, FittedDrawing
from pmviz.fitting.filters import ladders_of, sample_view, with_filter
from pmviz.fitting.ladders import FlowTotals, Ladder, Rung
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import CLEAR_TEXT, MOST_CROSSINGS, MOST_TANGLE
from pmviz.fitting.trials import Arrangement, Trial
from pmviz.layout.options import Options, Stubs
from pmviz.messages import Advance, Silence, listening
from pmviz.views.apply import request_of
from pmviz.views.filtering import GRAPH_FILTERS, floating_in
from pmviz.views.folded_variants import variants_in_view

# A path must be taken once for each hundred cases, and an activity costs as much as a path.
_PATH_PRICE = 0.01
# To hide anything at all takes a caption, which costs as much as this many paths.
_HIDING_PRICE = 1.0
# Among this many cases or more, a path that is taken only once or twice does not earn its place either.
_MANY_CASES, _FEW_STEPS = 40, 2.1
# Beyond this many paths for each node, a path costs this share of the flow more.
_PATHS_A_NODE, _DENSITY_PRICE = 2.2, 0.003
# Below this share of the flow a picture misleads, so what it lacks counts this many times more. That ends at the last
# share, or a log of which no page can show enough would get small names for the sake of a little more.
_ENOUGH_FLOW, _LACK_PRICE, _HOPELESS = 0.9, 2.0, 0.75
# Names of this many pixels are large enough. The price of smaller ones is this share of the flow for each factor of e,
# and the second share more below `CLEAR_TEXT`. To fall below that at all costs the last share.
_LARGE_TEXT, _TEXT_PRICE, _SMALL_TEXT_PRICE, _TOO_SMALL = 18.0, 0.08, 1.0, 0.04
# These shares of the flow are for a crossing, for folding at all, and for the square of the folds' tangle.
_CROSSING_PRICE, _FOLD_PRICE, _TANGLE_PRICE = 0.003, 0.015, 0.0006
# This is for a pair of lettered stubs. They are tried where edges cross, or the folds' tangle is above this.
_PAIR_PRICE, _PLAIN_FOLDS = 0.002, 3
# These are for each activity that is set aside, and for a wait in the answer that steps over hidden activities blur.
_ASIDE_PRICE, _BLUR_PRICE = 0.01, 0.05
# A picture that cannot be read loses to any that can.
_UNREADABLE = 10.0

# Each filter to try is the best at a price that is this many times the one before. The last leaves next to nothing.
_PRICE_STEP, _PRICE_STEPS = 1.3, 36
# No more than this many ladders are climbed, since each costs a pass over the variants, and none with more nodes than
# fit the page at this many square pixels each. No more than this many graphs are laid out, and this many are routed.
_MOST_LADDERS, _NODE_AREA, _MOST_TRIALS, _MOST_DRAWINGS = 10, 22_000, 9, 4
# A ladder is climbed up to this many paths for each node. Rungs are skipped so that no more edges than this are ranked.
_DENSEST, _MOST_CLIMBING = 3, 12_000
# The next graph to be laid out is smaller by at least this share, and may have names this many times larger than hoped.
_LEAST_CUT, _LUCK = 0.03, 1.1
# A trial is positioned in about this many shapes.
_SHAPES = 2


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
        if all(merit < each.merit for merit, _ in drawn):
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
    worth: float
    """The share of the flow that it shows, less all prices but that of its size."""


class _Tried(NamedTuple):
    search: "_ClearSearch"
    choice: _Choice
    arrangement: Arrangement
    options: Options
    tangles: float
    """The price of its crossings and its pairs of stubs."""
    crossings: int
    merit: float


class _ClearSearch:
    """The search among the filters of one view, which has its floating activities either in the flow or set aside."""

    def __init__(self, view: Document, start: FilterRequest, answers: list[Edge], drawer: Drawer) -> None:
        self._view, self._start, self._drawer = view, start, drawer
        self._sample = sample_view(view, start)
        self._sides = [FlowTotals(_of_side(view.edges, side)) for side in SIDES] if is_comparison(view) else []
        is_timed = drawer.picture["measure"] not in ("frequency", "cases", "total") and not self._sides
        self._direct_steps = {key_of(edge): direct_only(edge).get("frequency", 0) for edge in answers if is_timed}
        self._aside = len(_set_aside(view, start)) if "simplify" in start else 0
        self._price = _path_price(view)
        self._shaper = Shaper(drawer.scale(self._sample), drawer.settled, CLEAR_TEXT, seeks_clarity=True)
        smallest, *others = ladders_of(view, start)
        most_nodes = drawer.page[0] * drawer.page[1] / _NODE_AREA
        self._ladders = [smallest, *(ladder for ladder in others if ladder.nodes <= most_nodes)]
        self._choices: dict[Ladder, list[_Choice]] = {}

    def trials(self, to_beat: float) -> Iterator[_Tried]:
        """Lays out the best filter at ever higher prices, for as long as it could still beat the best so far."""
        most_size, count = math.inf, 0
        for step in range(_PRICE_STEPS):
            choice = self._best_at(self._price * _PRICE_STEP**step)
            if self._merit(choice) <= to_beat or count == _MOST_TRIALS:
                return
            if choice.size > most_size and step < _PRICE_STEPS - 1:
                continue
            tried = self._tried(choice, "ends")
            if tried.arrangement.tangle > _PLAIN_FOLDS or tried.crossings > 1:
                tried = max(tried, self._tried(choice, "all"), key=lambda each: each.merit)
            yield tried
            count, to_beat = count + 1, max(to_beat, tried.merit)
            # Names grow no faster than the graph shrinks, so the graphs that are still far too large are passed over.
            most_size = choice.size * min(self._shaper.text_ratio(tried.arrangement) * _LUCK, 1 - _LEAST_CUT)

    def drawn(self, tried: _Tried) -> tuple[float, FittedDrawing]:
        """Gives the real drawing of a trial, and its merit."""
        asked = self._start | tried.choice.rung.filter
        view = self._drawer.with_times(with_filter(self._view, {} if asked.keys() == {"keep_edges"} else asked))
        drawn = self._drawer.best_drawing(view, tried.options, MOST_TANGLE, self._shaper)
        merit = self._merit(tried.choice) - self._looks_price(drawn.text_size, drawn.tangle) - tried.tangles
        return merit - _UNREADABLE * len(drawn.faults), drawn

    def _best_at(self, price: float) -> _Choice:
        def gain(choice: _Choice) -> float:
            return choice.worth - price * choice.size

        def hope(ladder: Ladder) -> float:
            return ladder.most_gain(price) - price * ladder.nodes

        ladder = max(self._ladders, key=hope)
        if ladder not in self._choices and len(self._choices) < _MOST_LADDERS:
            self._choices[ladder] = list(self._climbed(ladder))
        return max((choice for choices in self._choices.values() for choice in choices), key=gain)

    def _climbed(self, ladder: Ladder) -> Iterator[_Choice]:
        top = min(ladder.top, _DENSEST * ladder.nodes)
        for rung in map(ladder.rung, range(top, -1, -(top * ladder.top // _MOST_CLIMBING + 1))):
            nodes, edges = len(rung.graph["nodes"]), len(rung.graph["edges"])
            flow = self._flow(rung)
            prices = [
                _LACK_PRICE * (_ENOUGH_FLOW - min(max(flow, _HOPELESS), _ENOUGH_FLOW)),
                _DENSITY_PRICE * max(edges - _PATHS_A_NODE * nodes, 0),
                _ASIDE_PRICE * self._aside,
                _HIDING_PRICE * self._price * bool(rung.filter),
                _BLUR_PRICE * self._blur(rung.graph),
            ]
            yield _Choice(rung, nodes + edges, flow - math.fsum(prices))

    def _flow(self, rung: Rung) -> float:
        """The two sides of a comparison count alike, however many cases each has."""
        shares = [totals.shown(_of_side(rung.graph["edges"], side)) for side, totals in enumerate(self._sides)]
        return sum(shares) / len(shares) if shares else rung.flow

    def _blur(self, graph: Graph) -> float:
        """Sums the shares of indirect steps on the edges of the answer, whose figures are of both kinds of step."""
        edges = (edge for edge in graph["edges"] if key_of(edge) in self._direct_steps and edge.get("frequency"))
        return sum(1 - self._direct_steps[key_of(edge)] / edge["frequency"] for edge in edges)

    def _merit(self, choice: _Choice) -> float:
        return choice.worth - self._price * choice.size

    def _tried(self, choice: _Choice, stubs: Stubs) -> _Tried:
        options: Options = {"effort": self._drawer.settled.get("effort", "fast"), "stubs": stubs}
        rough_view = Document({**self._sample.fields, **choice.rung.graph, "layout": {}})
        with listening(Silence()):
            trial = Trial(rough_view, self._drawer.settled | {"effort": "fast"}, options)
        arrangement = self._shaper.by_looks(trial, MOST_TANGLE, _SHAPES * trial.vertices)[0]
        text_size = self._shaper.text_ratio(arrangement) * CLEAR_TEXT
        faults = (text_size < self._drawer.min_text) + (trial.crossings > MOST_CROSSINGS * len(rough_view.edges))
        pairs = len(trial.document.edges) - len(rough_view.edges)
        tangles = _CROSSING_PRICE * trial.crossings + _PAIR_PRICE * pairs
        price = self._looks_price(text_size, arrangement.tangle) + tangles + _UNREADABLE * faults
        return _Tried(self, choice, arrangement, options, tangles, trial.crossings, self._merit(choice) - price)

    def _looks_price(self, text_size: float, tangle: float) -> float:
        price = _TEXT_PRICE * math.log(max(_LARGE_TEXT / text_size, 1))
        if text_size < CLEAR_TEXT:
            price += _TOO_SMALL + _SMALL_TEXT_PRICE * math.log(CLEAR_TEXT / text_size)
        return price + (_FOLD_PRICE + _TANGLE_PRICE * tangle**2 if tangle else 0)


def _path_price(view: Document) -> float:
    """Gives the share of the flow that a path must carry."""
    starts = {node["id"] for node in view.nodes if node.get("kind") == "start"}
    steps = sum(edge.get("frequency", 1) for edge in view.edges) or 1
    most = max(edge.get("frequency", 1) for edge in view.edges)
    cases = sum(edge.get("frequency", 1) for edge in view.edges if edge["source"] in starts) or most or 1
    return max(_PATH_PRICE * cases, _FEW_STEPS * (cases >= _MANY_CASES)) / steps


def _of_side(edges: list[Edge], side: int) -> list[Edge]:
    return [edge | {"frequency": edge["sides"][side]["frequency"]} for edge in edges if "sides" in edge]
