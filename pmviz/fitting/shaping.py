"""Chooses direction, wrapping, gaps and folds for a trial."""

import math
from collections.abc import Iterator

from pmviz.document.model import Direction
from pmviz.fitting.target import PageScale
from pmviz.fitting.trials import TIGHTEST, Arrangement, DrawingShape, Trial
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.options import DEFAULTS, Options

_DIRECTIONS: tuple[Direction, ...] = ("TB", "LR")
# The wrap widths to try, in pixels: for a word or two on a line, a short name, the default, and nearly any name.
_WRAPS: tuple[float, ...] = (60, 90, 140, 260)
# A drawing that flows sideways starts with this wrap width, since each box's width adds to its length.
_SIDEWAYS_WRAP = 90
# Another wrap width will not save a direction whose text is below this share of the size that is needed.
_NEARLY_ENOUGH = 0.85

# A price is the logarithm of the factor by which the text must grow to pay it.
# These are for folding at all, for each doubling of the columns, and for each unit of the tangle.
_FOLD_PRICE, _COLUMN_PRICE, _TANGLE_PRICE = 0.15, 0.05, 0.02
# Where the picture is to be clear rather than full, folds cost this many times as much once the text is large enough.
_CLEAR_FOLDS = 1.7
# These are for each step to tighter gaps, for each halving of the wrap, and for a direction that is not the default.
_SPACING_PRICE, _WRAP_PRICE, _DIRECTION_PRICE = 0.05, 0.07, 0.02
# This is for each unit of `PageScale.emptiness` that stretching cannot fill.
_EMPTINESS_PRICE = 0.12
# While the text is too small, its size is nearly all that counts, so only this share of the prices is paid.
_DISCOUNT = 0.4
# Text that is 1.25 times the least size is large enough. Beyond that, size counts for only this share.
_LARGE_ENOUGH, _SHARE_OF_MORE = 1.25, 0.25

# To fill the page, the short side may be stretched by this factor. Beyond that the nodes drift apart.
_MOST_STRETCH = 1.8
# The limit is lower across the flow, where stretching makes edges flatter than their gaps were made for.
_MOST_STRETCH_ACROSS = 1.4
# A clear map has few edges in each gap, and if it flows sideways its boxes are low. So it can take more.
_MOST_FANNING = 2.2
# The share of the page's spare room that stretching takes. The rest is for a legend that comes out a little larger.
_FILLED = 0.92
# A stretch by less than the first factor is not seen, and neither is text that shrinks only to the second.
_LEAST_STRETCH, _SAME_TEXT = 1.05, 0.98


class Shaper:
    """Finds the shapes in which a graph has the largest text or looks best.

    It tries first what did well before, since the graphs of one search are much alike.
    """

    def __init__(self, scale: PageScale, settled: Options, least_text: float, *, seeks_clarity: bool = False) -> None:
        self.scale, self.least_text, self._seeks_clarity = scale, least_text, seeks_clarity
        self._wraps = (settled["wrap_width"],) if "wrap_width" in settled else _WRAPS
        self._favourites = []
        for direction in (settled["direction"],) if "direction" in settled else _DIRECTIONS:
            wrap = _SIDEWAYS_WRAP if FlowAxes(direction).sideways else DEFAULTS["wrap_width"]
            self._favourites.append(DrawingShape(direction, settled.get("wrap_width", wrap), scale.needs_padding))
        self._work = 0

    def text_ratio(self, arrangement: Arrangement) -> float:
        """Gives the size of the arrangement's names on the page, divided by the least size that was asked for."""
        return arrangement.font * self.scale.zoom((0, 0, *arrangement.size)) / self.least_text

    def largest(self, trial: Trial, most_tangle: float) -> Arrangement:
        """Gives the arrangement with the largest text, or the first one whose text is large enough."""
        winners: list[Arrangement] = []
        for favourite in self._favourites:
            found = []
            for arrangements in self._through_wraps(trial, favourite, most_tangle):
                found += arrangements
                if not _NEARLY_ENOUGH <= max(map(self.text_ratio, found)) < 1:
                    break
            winners.append(max(found, key=self.text_ratio))
            if self.text_ratio(winners[-1]) >= 1:
                break
        winners.sort(key=self.text_ratio, reverse=True)
        self._favourites[: len(winners)] = (each.shape for each in winners)
        return winners[0]

    def by_looks(self, trial: Trial, most_tangle: float, most_work: int) -> list[Arrangement]:
        """Gives arrangements, the best-looking first.

        `most_work` counts vertices, but every direction is tried anyway.
        """
        limit = self._work + most_work
        found = [each for shape in self._favourites for each in self._arrangements(trial, shape, most_tangle)]

        def text_ratio_of(shape: DrawingShape) -> float:
            return max(self.text_ratio(each) for each in found if each.shape == shape)

        for favourite in sorted(self._favourites, key=text_ratio_of, reverse=True):
            if self._work <= limit:
                for arrangements in self._through_wraps(trial, favourite, most_tangle):
                    found += arrangements
                    if self._work > limit:
                        break

        # Where the text is large enough, some of its size can be spent on longer lines and on wider gaps.
        def loosen(shapes: list[DrawingShape]) -> None:
            for shape in shapes:
                if self._work > limit:
                    return
                found.extend(self._arrangements(trial, shape, most_tangle))
                if text_ratio_of(shape) < 1:
                    return

        if self.text_ratio(leader := min(found, key=self._rank)) >= 1:
            wider = (wrap for wrap in self._wraps if leader.shape.wrap_width < wrap <= DEFAULTS["wrap_width"])
            loosen([leader.shape._replace(wrap_width=wrap) for wrap in wider])
        fitting = (each.shape for each in sorted(found, key=self._rank) if self.text_ratio(each) >= 1)
        for shape in list(dict.fromkeys(fitting))[:2]:
            loosen([shape._replace(spacing=spacing) for spacing in reversed(range(TIGHTEST))])
        return sorted(dict.fromkeys(found), key=self._rank)

    def filling_aspect(self, arrangement: Arrangement) -> float | None:
        """Gives the aspect that stretches the drawing toward the page's shape, or None if that would gain little."""
        width, height = arrangement.size
        if not width or not height or arrangement.aspect:
            return None
        spare = self.scale.spare_room(arrangement.size)
        axes = FlowAxes(arrangement.shape.direction)
        most = axes.size(
            _MOST_FANNING if self._seeks_clarity and axes.sideways else _MOST_STRETCH_ACROSS, _MOST_STRETCH
        )
        wider = min(1 + _FILLED * spare[0] / width, most[0])
        higher = min(1 + _FILLED * spare[1] / height, most[1])
        size = width * wider, height * higher
        # A timeline and a large drawing's legend grow with the graph, and may then take the room.
        text_ratio = self.text_ratio(arrangement)
        keeps_text = self.text_ratio(arrangement._replace(size=size)) >= max(
            _SAME_TEXT * text_ratio, min(text_ratio, 1)
        )
        aspect = round(size[0] / size[1], 2)
        # Two decimals say too little of a very tall drawing, and `--aspect` has a range.
        return aspect if keeps_text and max(wider, higher) > _LEAST_STRETCH and 0.1 <= aspect <= 100 else None

    def _through_wraps(self, trial: Trial, start: DrawingShape, most_tangle: float) -> Iterator[list[Arrangement]]:
        """Tries a shape, and then narrower wraps if the page is too narrow or else wider ones, until the text shrinks.

        A folded drawing can trade one side for the other, so it tries both.
        """
        yield (arrangements := self._arrangements(trial, start, most_tangle))
        first = max(arrangements, key=self.text_ratio)
        narrower = [wrap for wrap in self._wraps[::-1] if wrap < start.wrap_width]
        wider = [wrap for wrap in self._wraps if wrap > start.wrap_width]
        spare_width, spare_height = self.scale.spare_room(first.size)
        ways = [narrower, wider] if spare_width < spare_height else [wider, narrower]
        for wraps in ways if first.columns > 1 else ways[:1]:
            before = self.text_ratio(first)
            for wrap in wraps:
                yield (arrangements := self._arrangements(trial, start._replace(wrap_width=wrap), most_tangle))
                if (now := max(map(self.text_ratio, arrangements))) < before:
                    break
                before = now

    def _arrangements(self, trial: Trial, shape: DrawingShape, most_tangle: float) -> list[Arrangement]:
        self._work += 0 if trial.has_placed(shape) else trial.vertices
        plain, *others = trial.arrangements(shape, self.scale)
        return [plain, *(each for each in others if each.columns == 1 or 0 < each.tangle <= most_tangle)]

    def _rank(self, arrangement: Arrangement) -> tuple[bool, float]:
        """Gives a key that sorts better arrangements first. Text that is large enough comes before all else."""
        shape, text_ratio = arrangement.shape, self.text_ratio(arrangement)
        enough = min(text_ratio, _LARGE_ENOUGH)
        gain = math.log(enough) + _SHARE_OF_MORE * math.log(text_ratio / enough)
        price = _DIRECTION_PRICE * (shape.direction != DEFAULTS["direction"]) + _SPACING_PRICE * shape.spacing
        # Longer lines than the default cost as much as a change of direction, so that it wins a tie.
        halvings = math.log2(DEFAULTS["wrap_width"] / shape.wrap_width)
        price += _WRAP_PRICE * halvings if halvings >= 0 else _DIRECTION_PRICE
        price += _EMPTINESS_PRICE * max(self.scale.emptiness(arrangement.size) - math.log(_MOST_STRETCH), 0)
        if arrangement.columns > 1:
            folding = _FOLD_PRICE + _COLUMN_PRICE * math.log2(arrangement.columns / 2)
            price += (folding + _TANGLE_PRICE * arrangement.tangle) * (
                _CLEAR_FOLDS if self._seeks_clarity and text_ratio >= 1 else 1
            )
        return text_ratio < 1, price * (_DISCOUNT if text_ratio < 1 else 1) - gain
