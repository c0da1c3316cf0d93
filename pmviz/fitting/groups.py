"""Chooses the groups of a workflow to fold, so that its names can be read."""

from bisect import bisect_left
from heapq import heapify, heappop, heappush

from pmviz.document.groups import ROOT, Nesting
from pmviz.document.model import Document, node_text
from pmviz.fitting.drawing import Drawer, FittedDrawing, least_faulty
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.trials import Trial
from pmviz.layout.options import Options
from pmviz.messages import Advance, Silence, listening
from pmviz.views.apply import apply_view, request_of

# After bisection has found about how many groups can be open, up to this many more are tried one by one.
_MOST_SINGLE_TRIALS = 16
# While the text comes out too small, up to this many real drawings are made, each with one more group folded.
_MOST_DRAWINGS = 3
# A box with its gaps needs at least this many square pixels. A graph that cannot have them is not laid out.
_NODE_AREA = 4_000

_Open = frozenset[int]
"""The groups that are not folded, by their numbers in the nesting. Those around each are open too."""


def with_groups_folded(document: Document, drawer: Drawer, most_tangle: float, advance: Advance) -> FittedDrawing:
    """Folds nothing if the whole can be read.

    Otherwise it folds all groups, and opens them for as long as that fits.
    """
    search = _OpenGroupSearch(document, drawer, most_tangle, advance)
    attempts = []
    if search.text_ratio(search.everything) >= 1:
        attempts.append(drawer.best_drawing(document, {}, most_tangle, None))
        if attempts[0].text_size >= drawer.min_text:
            return attempts[0]
    opened = search.opened()
    for count in range(len(opened), max(len(opened) - _MOST_DRAWINGS, 0), -1):
        attempts.append(search.drawn(frozenset(opened[:count])))
        if attempts[-1].text_size >= drawer.min_text:
            return attempts[-1]
    attempts.append(search.drawn(frozenset()))
    is_too_small = attempts[-1].text_size < drawer.min_text
    if is_too_small and search.text_ratio(search.everything) > search.text_ratio(frozenset()):
        attempts.append(drawer.best_drawing(document, {}, most_tangle, None))  # Folding gains nothing.
    return least_faulty(attempts)


class _OpenGroupSearch:
    def __init__(self, document: Document, drawer: Drawer, most_tangle: float, advance: Advance) -> None:
        self._document, self._drawer, self._most_tangle, self._advance = document, drawer, most_tangle, advance
        self._nesting = Nesting(document)
        self._groups = range(1, len(self._nesting.groups))
        self._ordering: Options = {"effort": drawer.settled.get("effort", "fast")}
        self._text_ratios: dict[_Open, float] = {}
        self.everything: _Open = frozenset(self._groups)

    def opened(self) -> list[int]:
        """Gives groups that can be open together, with the one that is least worth its room last."""
        order = self._by_worth()
        # Size grows with each group that is opened, though not steadily. All of them are known to be too many.
        count = bisect_left(range(1, len(order)), True, key=lambda count: self.text_ratio(frozenset(order[:count])) < 1)
        opened, limit = order[:count], len(self._text_ratios) + _MOST_SINGLE_TRIALS
        if self.text_ratio(frozenset(opened)) < 1:
            return []
        for group in order[count + 1 :]:
            is_in_view = self._nesting.parent[group] in (ROOT, *opened)
            if is_in_view and len(self._text_ratios) < limit and self.text_ratio(frozenset([*opened, group])) >= 1:
                opened.append(group)
        return opened

    def text_ratio(self, opened: _Open) -> float:
        """Gives the size of the names with these groups open, divided by the least size that was asked for."""
        if opened not in self._text_ratios:
            drawer = self._drawer
            with listening(Silence()):
                view = self._view(opened)
                scale = drawer.scale(view)
                room = scale.page[0] * scale.page[1] * (scale.font / drawer.min_text) ** 2
                self._text_ratios[opened] = 0
                if len(view.nodes) * _NODE_AREA <= room:
                    shaper = Shaper(scale, drawer.settled, drawer.min_text)
                    trial = Trial(view, drawer.settled, self._ordering)
                    self._text_ratios[opened] = shaper.text_ratio(shaper.largest(trial, self._most_tangle))
            self._advance(min(len(self._text_ratios) / (len(self._groups).bit_length() + _MOST_SINGLE_TRIALS), 1))
        return self._text_ratios[opened]

    def drawn(self, opened: _Open) -> FittedDrawing:
        return self._drawer.best_drawing(self._view(opened), self._ordering, self._most_tangle, None)

    def _view(self, opened: _Open) -> Document:
        nesting, request = self._nesting, request_of(self._document)
        folded = [group for group in self._groups if group not in opened and nesting.parent[group] in (ROOT, *opened)]
        fold = [*request.get("fold", ()), *(nesting.groups[group]["id"] for group in folded)]
        return apply_view(self._document, request | {"fold": fold}) if folded else self._document

    def _by_worth(self) -> list[int]:
        """Orders the groups by the different names that they show for each box they add, each after its parent."""
        nesting = self._nesting
        names: dict[int, list[str]] = {group: [] for group in (ROOT, *self._groups)}
        inner: dict[int, list[int]] = {group: [] for group in names}
        for node, group in zip(self._document.nodes, nesting.of_node, strict=True):
            names[group].append(node_text(node))
        for group in self._groups:
            names[nesting.parent[group]].append(nesting.groups[group]["id"])
            inner[nesting.parent[group]].append(group)

        def entry(group: int) -> tuple[float, int, int]:
            return len(names[group]) / len(set(names[group])), len(names[group]), group

        order, waiting = [], list(map(entry, inner[ROOT]))
        heapify(waiting)
        while waiting:
            order.append(heappop(waiting)[-1])
            for group in inner[order[-1]]:
                heappush(waiting, entry(group))
        return order
