"""The dotted chart of Song and van der Aalst: a row for each case in the order of their start, and a dot a step."""

from functools import partial
from typing import Any, Unpack

import numpy
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from pmviz.cases.plots.options import ChartFormat, ChartOptions
from pmviz.cases.plots.scales import date_axis, number_axis
from pmviz.cases.plots.sheet import fitted, sheet_for
from pmviz.errors import PmvizError
from pmviz.log.columns import Mask, Numbers, offsets_of
from pmviz.log.event_log import EventLog
from pmviz.log.times import moment_of
from pmviz.query.open_log import OpenLog
from pmviz.views.captions import capitalised

_HEIGHT, _LONGEST_NAME = 420, 215  # points
_MOST_COLORS = 18  # The legend has room for these, and for the one that all rarer activities share.
_MOST_SHAPES = 2_000  # More dots become one image, so that the file stays small.
_CELLS = 330, 250  # across and down that image, which makes each about two pixels wide
_DAY = 86_400_000  # milliseconds
_SCRAMBLE = 2_654_435_761  # Knuth's multiplier for hashing

_Dots = tuple[list[NDArray[Any]], list[NDArray[Any]], list[Numbers], list[NDArray[Any]]]
"""For each chunk: what its cases are sorted by and how many steps they have, and each step's time and colour."""


def dotted_chart(log: OpenLog, format: ChartFormat = "svg", **options: Unpack[ChartOptions]) -> bytes:
    with sheet_for(log, options) as sheet:
        named = log.activities[: min(_MOST_COLORS, len(sheet.theme.activities))]
        colors = [*sheet.theme.activities[: len(named)], sheet.theme.line]
        found = log.cases.fold(partial(_dots, {activity: i for i, activity in enumerate(named)}))
        orders, lengths, times, kinds = (numpy.concatenate(parts, axis=-1) for parts in found)
        if not len(times):
            raise PmvizError("no case has times, so there is nothing to draw")
        rows = numpy.repeat(numpy.argsort(numpy.lexsort(orders[::-1])), lengths)
        [axes] = sheet.panels(_HEIGHT)
        earliest, latest = int(times.min()), int(times.max())
        if len(times) <= _MOST_SHAPES:
            order, size = numpy.lexsort((kinds, times, rows)), min(max(900 / len(lengths), 9), 36)
            fills = [colors[kind] for kind in kinds[order]]
            axes.scatter(times[order] / _DAY, rows[order] + 1, size, fills, linewidths=0, clip_on=False)
        else:
            _as_image(axes, times, rows, kinds, len(lengths), colors)
        margin = max((latest - earliest) // 80, 1000)
        axes.set_xlim(*(moment_of(time).timestamp() * 1000 / _DAY for time in (earliest - margin, latest + margin)))
        axes.set_ylim(1.01 * len(lengths) + 0.5, 0.5 - 0.01 * len(lengths))
        date_axis(axes.xaxis, log.zone)
        number_axis(axes.yaxis, "count")
        axes.set_ylabel(f"{capitalised(sheet.noun.many)}, in the order of their start")
        axes.grid(axis="x")
        names = [*(fitted(activity, _LONGEST_NAME) for activity in named), "(other activities)"]
        used = numpy.flatnonzero(numpy.bincount(kinds)).tolist()
        keys = [Line2D([], [], color=colors[kind], marker="o", linestyle="") for kind in used]
        sheet.legend(keys, [names[kind] for kind in used])
        notes = [f"{len(lengths):,} of them have times."] if len(lengths) < log.count() else []
        return sheet.written(format, "Events over time", [*notes, f"{len(times):,} events."])


def _dots(kind_of: dict[str, int], log: EventLog, chosen: Mask) -> _Dots:
    timed, (names, codes) = chosen & log.is_timed, log.steps.names
    steps, lengths = log.steps.of_cases(timed), log.steps.lengths[timed]
    times = log.ends[log.steps.events[steps]]
    kinds = numpy.array([kind_of.get(name, len(kind_of)) for name in names], numpy.uint8)[codes[steps]]
    # Cases that start and end together are sorted by their dots, since the order in which they come is the engine's.
    content = numpy.diff(offsets_of(_scrambled(_scrambled(times) + kinds) ** 2 >> 24)[offsets_of(lengths)])
    return [numpy.array([log.case_starts[timed], log.case_ends[timed], content])], [lengths], [times], [kinds]


def _as_image(axes: Axes, times: Numbers, rows: Numbers, kinds: NDArray[Any], cases: int, colors: list[str]) -> None:
    """A cell shows one of its dots, as if drawn by lot, so that each colour keeps its share of a crowded area."""
    across, down = _CELLS[0], min(_CELLS[1], cases)
    earliest, length = int(times.min()), int(times.max() - times.min()) + 1
    cells = rows * down // cases * across + (times - earliest) * across // length
    winners = numpy.full(across * down, -1)
    numpy.maximum.at(winners, cells, _scrambled(_scrambled(times + kinds) + rows) * len(colors) + kinds)
    palette = (255 * to_rgba_array([*colors, "none"])).round().astype(numpy.uint8)
    image = palette[numpy.where(winners < 0, len(colors), winners % len(colors))].reshape(down, across, -1)
    extent = earliest / _DAY, (earliest + length) / _DAY, cases + 0.5, 0.5
    axes.imshow(image, extent=extent, aspect="auto", interpolation="none", zorder=2)


def _scrambled(numbers: Numbers) -> Numbers:
    scrambled: Numbers = (numbers * _SCRAMBLE >> 8) % (1 << 31)
    return scrambled
