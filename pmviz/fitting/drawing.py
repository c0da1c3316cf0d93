"""Lays out a view in full, and measures whether its picture can be read on the page."""

import math
from typing import TYPE_CHECKING, NamedTuple, cast

from pmviz.document.model import Document, FilterRequest, traits_of
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import MOST_CROSSINGS, PageScale
from pmviz.fitting.trials import AFTER_ORDER, Arrangement, Trial
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.shapes import XY
from pmviz.layout.options import DEFAULTS, Options
from pmviz.layout.pipeline import layout
from pmviz.layout.positioning.node_sizes import fit_nodes
from pmviz.metrics.measure import drawn_crossings
from pmviz.options import declared, is_default
from pmviz.render.graph.broken_words import has_broken_word
from pmviz.render.options import PictureOptions

if TYPE_CHECKING:
    from pmviz.log.chunks import Cases

# At most this many arrangements of one graph are routed, until one fits.
_MOST_DRAWINGS = 4
# Choosing among a graph's shapes may position this many vertices in all, which takes as long as one large layout.
_MOST_SHAPING_WORK = 4_000


class FittedDrawing(NamedTuple):
    document: Document
    filter: FilterRequest
    """The whole filter: what the user had set, and what `fit` chose."""
    layout: Options
    """The layout options that give the drawing. A default is left out, unless the user asked for it."""
    page: XY
    text_size: float
    """The font size of the smallest name in pixels, with the whole picture scaled to the page."""
    faults: list[str]
    """Phrases that say what keeps the picture from being read. There are none if the target is met."""
    tangle: float = 0
    """How hard its folds are to follow. See `Arrangement.tangle`."""


def size_text(size: float) -> str:
    """Rounds a size down, so that one that is just too small does not read as enough."""
    return f"{math.floor(size * 10) / 10:g} px" if size >= 0.1 else "under 0.1 px"


def least_faulty(attempts: list[FittedDrawing]) -> FittedDrawing:
    return min(attempts, key=lambda fitted: (len(fitted.faults), -fitted.text_size))


class Drawer(NamedTuple):
    """Draws views for one page. `settled` has the layout options that the user has set."""

    page: XY
    min_text: float
    picture: PictureOptions
    settled: Options
    cases: "Cases | None" = None
    """The cases that a map was discovered from, if they are at hand. They give a view the times that it lacks."""
    seeks_clarity: bool = False
    """No text size was asked for. So the picture may be simplified, and should be clear rather than full."""

    def with_times(self, view: Document) -> Document:
        """Gives the view all of its times, in place, if the cases are at hand."""
        if self.cases:
            from pmviz.views.exact_times import fill_in_times

            fill_in_times(view, self.cases)
        return view

    def scale(self, sample: Document) -> PageScale:
        sized = sample.copy()
        fit_nodes(sized, DEFAULTS | self.settled)
        return PageScale(sized, self.page, self.picture)

    def best_drawing(
        self, view: Document, ordering: Options, most_tangle: float, earlier: Shaper | None
    ) -> FittedDrawing:
        """Gives the best-looking drawing that fits. An `earlier` shaper knows what did well on similar graphs."""
        trial = Trial(view, self.settled, ordering)
        shaper = earlier or Shaper(self.scale(trial.document), self.settled, self.min_text)
        if earlier:
            shaper.scale = self.scale(trial.document)
        arrangements = shaper.by_looks(trial, most_tangle, _MOST_SHAPING_WORK)
        aspect = None if trial.is_ring else shaper.filling_aspect(arrangements[0])
        stretched = arrangements[0]._replace(aspect=aspect or arrangements[0].aspect)
        # Routes and labels may stand out a little. If that tips it, the tightest arrangement has the best chance.
        tightest = max(arrangements, key=shaper.text_ratio)
        attempts: list[FittedDrawing] = []
        for arrangement in list(dict.fromkeys([stretched, *arrangements[:2], tightest]))[:_MOST_DRAWINGS]:
            if attempts and shaper.text_ratio(arrangement) < 1:
                continue
            attempts.append(self._drawn(trial, arrangement))
            is_large = attempts[-1].text_size >= (shaper.least_text if self.seeks_clarity else self.min_text)
            if is_large and not has_broken_word(attempts[-1].document):
                break
        return least_faulty(attempts)

    def _drawn(self, trial: Trial, arrangement: Arrangement) -> FittedDrawing:
        shaping = _unusual(arrangement.options, trial.settled)
        late = cast(Options, {name: value for name, value in trial.settled.items() if name in AFTER_ORDER})
        document = layout(trial.document, **(late | shaping))
        scale = PageScale(document, self.page, self.picture)
        size = scale.font * scale.zoom(drawing_box(document))
        faults = []
        if size < self.min_text:
            faults.append(f"names of {size_text(size)}, not {self.min_text:g}")
        edges = len(document.edges)
        if traits_of(document).counts_cases and (crossings := drawn_crossings(document)) > MOST_CROSSINGS * edges:
            faults.append(f"{crossings:,} crossings among {edges:,} edges")
        if has_broken_word(document):
            faults.append("a broken word")
        filter = document.fields.get("view", {}).get("filter", {})
        options = trial.settled | _unusual(trial.ordering, trial.settled) | shaping
        return FittedDrawing(document, filter, options, self.page, size, faults, arrangement.tangle)


def _unusual(options: Options, settled: Options) -> Options:
    """Gives the options that the user has left open and that are not at their default."""
    free = {name: value for name, value in options.items() if name not in settled}
    return cast(
        Options, {name: value for name, value in free.items() if not is_default(declared(Options)[name], value)}
    )
