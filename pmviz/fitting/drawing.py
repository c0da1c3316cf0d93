"""The real drawing of a view, and the test of its picture."""

import math
from typing import NamedTuple, cast

from pmviz.document.model import Document, FilterRequest, traits_of
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import MOST_CROSSINGS, Scale
from pmviz.fitting.trials import AFTER_ORDER, Arrangement, Trial
from pmviz.geometry.shapes import XY
from pmviz.layout.options import DEFAULTS, Options
from pmviz.layout.pipeline import layout
from pmviz.layout.positioning.node_sizes import fit_nodes
from pmviz.metrics.measure import drawn_crossings
from pmviz.options import declared, is_default
from pmviz.render.graph.broken_words import has_broken_word
from pmviz.render.options import PictureOptions
from pmviz.render.output.svg import graph_box

# Arrangements of one graph that are routed, until one fits.
_MOST_DRAWINGS = 4
# Vertices that may be placed to choose among a graph's shapes. A large graph's own layout takes as long as that.
_MOST_SHAPING_WORK = 4_000


class Fitted(NamedTuple):
    document: Document
    filter: FilterRequest
    """The whole filter: what the user had set, and what `fit` chose."""
    layout: Options
    """With the filter, these give the drawing. A default is left out, unless the user asked for it."""
    page: XY
    text_size: float
    """Of the smallest name, with the whole picture scaled to the page."""
    faults: list[str]
    """What keeps the picture from being read. It is empty if the target is met."""


def size_text(size: float) -> str:
    """Rounded down, so that a size that is just too small does not read as enough."""
    return f"{math.floor(size * 10) / 10:g} px" if size >= 0.1 else "under 0.1 px"


def least_faulty(attempts: list[Fitted]) -> Fitted:
    return min(attempts, key=lambda fitted: (len(fitted.faults), -fitted.text_size))


class Drawer(NamedTuple):
    """`settled` has the user's layout options."""

    page: XY
    min_text: float
    picture: PictureOptions
    settled: Options

    def scale(self, sample: Document) -> Scale:
        sized = sample.copy()
        fit_nodes(sized, DEFAULTS | self.settled)
        return Scale(sized, self.page, self.picture)

    def best_drawing(self, view: Document, ordering: Options, most_tangle: float, earlier: Shaper | None) -> Fitted:
        """`earlier` has been shaping graphs like this one."""
        trial = Trial(view, self.settled, ordering)
        shaper = earlier or Shaper(self.scale(trial.document), self.settled, self.min_text)
        if earlier:
            shaper.scale = self.scale(trial.document)
        arrangements = shaper.by_looks(trial, most_tangle, _MOST_SHAPING_WORK)
        aspect = None if trial.is_ring else shaper.filling_aspect(arrangements[0])
        stretched = arrangements[0]._replace(aspect=aspect or arrangements[0].aspect)
        # Routes and labels may stand out a little. If that tips it, the tightest arrangement has the best chance.
        tightest = max(arrangements, key=shaper.reach)
        attempts: list[Fitted] = []
        for arrangement in list(dict.fromkeys([stretched, *arrangements[:2], tightest]))[:_MOST_DRAWINGS]:
            if attempts and shaper.reach(arrangement) < 1:
                continue
            attempts.append(self._drawn(trial, arrangement))
            if attempts[-1].text_size >= self.min_text and not has_broken_word(attempts[-1].document):
                break
        return least_faulty(attempts)

    def _drawn(self, trial: Trial, arrangement: Arrangement) -> Fitted:
        shaping = _unusual(arrangement.options, trial.settled)
        late = cast(Options, {name: value for name, value in trial.settled.items() if name in AFTER_ORDER})
        document = layout(trial.document, **(late | shaping))
        scale = Scale(document, self.page, self.picture)
        size = scale.font * scale.zoom(graph_box(document))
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
        return Fitted(document, filter, options, self.page, size, faults)


def _unusual(options: Options, settled: Options) -> Options:
    """Those that the user has left open, and that are not defaults."""
    free = {name: value for name, value in options.items() if name not in settled}
    return cast(
        Options, {name: value for name, value in free.items() if not is_default(declared(Options)[name], value)}
    )
