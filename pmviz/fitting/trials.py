"""One graph with its layers in order, and the room that it takes in each shape."""

import math
from functools import cached_property
from typing import NamedTuple, cast

from pmviz.document.model import Direction, Document, edge_ends
from pmviz.document.stages import clear_from, is_done
from pmviz.document.stubs import with_marks_as_nodes
from pmviz.fitting.target import PageScale
from pmviz.geometry.shapes import XY
from pmviz.layout.automatic import chosen_method
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.layered import components, read_layered
from pmviz.layout.forms import RING, form_of
from pmviz.layout.options import DEFAULTS, STAGE_OPTIONS, Options
from pmviz.layout.ordering.crossings import count_crossings
from pmviz.layout.pipeline import layout, run_stage, still_usable
from pmviz.layout.positioning.packing import Packer
from pmviz.layout.positioning.stage import place_across
from pmviz.metrics.measure import drawn_crossings

# The spacings go from ample room, over the defaults, to the least that looks calm. Edges get their room in any case.
SPACINGS: tuple[Options, ...] = (
    {"node_gap": 32, "layer_gap": 80},
    {},
    {"node_gap": 18, "layer_gap": 32, "label_padding": 8},
    {"node_gap": 14, "layer_gap": 20, "label_padding": 6, "place_size": 22},
)
TIGHTEST = len(SPACINGS) - 1
AFTER_ORDER = (*STAGE_OPTIONS["position"], *STAGE_OPTIONS["route"])
"""The options that leave the layers and their order as they are."""
# Up to eight numbers of columns are tried, between these multiples of the number that the drawing's size suggests.
_FEWER_COLUMNS, _MORE_COLUMNS, _COUNTS_TRIED = 0.8, 1.5, 8
_MOST_COLUMNS = 100  # as `--columns` allows


class DrawingShape(NamedTuple):
    direction: Direction
    wrap_width: float
    keeps_padding: bool
    spacing: int = TIGHTEST
    """An index into `SPACINGS`."""

    @property
    def options(self) -> Options:
        options = SPACINGS[self.spacing] | {"direction": self.direction, "wrap_width": self.wrap_width}
        if self.keeps_padding:
            options.pop("label_padding", None)
        return options


class Arrangement(NamedTuple):
    """One way to draw a trial."""

    shape: DrawingShape
    size: XY
    font: float
    """The font size of the smallest name. A box that is too narrow for its figures has a smaller one."""
    columns: int = 1
    tangle: float = 0
    """How hard its folds are to follow: the root of the summed squares of the edges in each turn."""
    aspect: float | None = None

    @property
    def options(self) -> Options:
        options = self.shape.options
        if self.aspect:
            options["aspect"] = self.aspect
        if self.columns > 1 or self.aspect:
            options["columns"] = self.columns
        return options


class Trial:
    """A graph that is ordered once, and then positioned in many shapes without being routed.

    `settled` has the user's options, which overrule all others. Stages that the graph has been through stay.
    """

    def __init__(self, graph: Document, settled: Options, ordering: Options) -> None:
        self.settled, self.ordering = still_usable(graph, settled.copy(), {}), Options()
        self.is_ring = form_of(settled.get("position_method")) is RING
        self.document = graph.copy()
        clear_from(self.document, "position")
        if not self.is_ring and not is_done(graph, "order"):
            self.ordering = ordering
            early = {name: value for name, value in self.settled.items() if name not in AFTER_ORDER}
            self.document = run_stage(graph, "order", **(ordering | cast(Options, early)))
        self.document = with_marks_as_nodes(self.document)
        self._arrangements: dict[DrawingShape, list[Arrangement]] = {}

    @property
    def vertices(self) -> int:
        return len(self.document.nodes) + sum(len(edge.get("via", ())) for edge in self.document.edges)

    @cached_property
    def crossings(self) -> int:
        """The crossings in the layered graph. Routing adds next to none."""
        if self.is_ring:
            return drawn_crossings(layout(self.document, **self.settled))
        ends = edge_ends(self.document)
        parts = components(len(self.document.nodes), ends)
        return sum(sum(count_crossings(read_layered(self.document, ends, part)[0])) for part in parts)

    def has_placed(self, shape: DrawingShape) -> bool:
        return shape in self._arrangements

    def arrangements(self, shape: DrawingShape, scale: PageScale) -> list[Arrangement]:
        """Gives the unfolded drawing first, and then the numbers of columns that come nearest to the page's aspect."""
        if shape not in self._arrangements:
            options = DEFAULTS | shape.options | self.settled
            if self.is_ring:
                placed = run_stage(self.document, "position", **options)
                size = placed.fields["layout"]["width"], placed.fields["layout"]["height"]
                self._arrangements[shape] = [Arrangement(shape, size, scale.font_of(placed))]
            else:
                self._arrangements[shape] = self._packings(shape, options, scale)
        return self._arrangements[shape]

    def _packings(self, shape: DrawingShape, options: Options, scale: PageScale) -> list[Arrangement]:
        document, axes = self.document.copy(), FlowAxes(options["direction"])
        method = chosen_method("position", document, options["position_method"])
        packer = Packer(*place_across(document, options, None, {"method": method}), options)
        font, aspect = scale.font_of(document), scale.page[0] / scale.page[1]

        def packed(columns: int, wanted: float | None = None) -> Arrangement:
            wanted = options["aspect"] or wanted
            packing = packer.packed(options["columns"] or columns, wanted)
            size, tangle = axes.size(*packing.size), math.hypot(*packing.edges_cut)
            return Arrangement(shape, size, font, len(packing.folds) or 1, tangle, wanted)

        found = [packed(1)]
        if len(packer.blocks) > 1:
            found.append(packed(1, min(max(round(aspect, 2), 0.01), 100)))
        width, length = packer.row.size
        if width and options["columns"] is None:
            # Columns are narrower than the whole, so more of them may fit than its width suggests.
            ideal = math.sqrt((1 / aspect if axes.sideways else aspect) * length / width)
            fewest = min(max(int(ideal * _FEWER_COLUMNS), 2), _MOST_COLUMNS)
            counts = range(fewest, min(math.ceil(ideal * _MORE_COLUMNS), _MOST_COLUMNS) + 1)
            found += map(packed, counts[:: len(counts) // _COUNTS_TRIED + 1])
        return found
