"""What a picture must meet to be read on its page."""

import math
from functools import cache

from pmviz.document.model import Document, in_working_time
from pmviz.document.sides import is_comparison
from pmviz.geometry.shapes import XY, Box
from pmviz.render.options import PictureOptions
from pmviz.render.output.svg import Surroundings

LEAST_TEXT = 11
"""Unless another size is asked for, names of fewer pixels on the page cannot be read."""
CLEAR_TEXT = 14
"""Names of this many pixels on the page are read with ease."""
MOST_CROSSINGS = 0.25
"""A map may have this many crossings for each edge. With more, lines are lost among each other."""
MOST_TANGLE = 13
"""A map's folds may be as hard to follow as one turn with this many edges. See `Arrangement.tangle`."""
# On a page of fewer square pixels than this, which is half a slide, large names would leave room for too little.
_SMALL_PAGE = 720_000


def clear_text(page: XY) -> float:
    """Gives the size of names at which `fit` aims on this page, if none is asked for."""
    return max(CLEAR_TEXT * math.sqrt(min(page[0] * page[1] / _SMALL_PAGE, 1)), LEAST_TEXT)


class PageScale:
    """Tells how large names come out on the page, for pictures whose legend and title are those of `sample`."""

    def __init__(self, sample: Document, page: XY, picture: PictureOptions) -> None:
        surroundings = Surroundings(sample, picture)
        self.page, self.font, self._name_size = page, surroundings.name_size(sample), surroundings.name_size
        self.needs_padding = picture["view"] != "graph" or is_comparison(sample) or in_working_time(sample)
        """Codes, a comparison's bars and working times reach into a box's padding."""
        self._picture_size = cache(surroundings.picture_size)

    def font_of(self, sized: Document) -> float:
        """Gives the font size of the smallest name. It shrinks only in a narrow box whose figures need the padding."""
        return self._name_size(sized) if self.needs_padding else self.font

    def spare_room(self, graph: XY) -> XY:
        """Gives how much wider and higher the picture could be at the same scale. One of the two is 0."""
        box = (0, 0, *graph)
        (width, height), zoom = self._picture_size(box), self.zoom(box)
        return self.page[0] / zoom - width, self.page[1] / zoom - height

    def emptiness(self, graph: XY) -> float:
        """Gives the logarithm of how many times the scaled picture would go into the page."""
        width, height = self._picture_size((0, 0, *graph))
        return abs(math.log(width / height * self.page[1] / self.page[0]))

    def zoom(self, graph: Box) -> float:
        """Gives the factor that scales the whole picture to the page, if its graph fills this box."""
        width, height = self._picture_size(graph)
        return min(self.page[0] / width, self.page[1] / height)
