"""How one value is spread over the cases."""

import math
from typing import Any, Unpack

import numpy
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from pmviz.cases.listing import figure_text
from pmviz.cases.plots.options import ChartFormat, ChartOptions
from pmviz.cases.plots.scales import ROUND_STEPS, axis_unit, number_axis, tick_text, with_unit
from pmviz.cases.plots.sheet import Sheet, sheet_for
from pmviz.errors import PmvizError
from pmviz.query.open_log import OpenLog
from pmviz.query.values import Unit, case_numbers, numeric_value
from pmviz.query.working_time import WorkingCalendar
from pmviz.views.captions import capitalised

_HEIGHT = 340  # points
_FEWEST_BARS, _MOST_BARS = 10, 50
_TAIL = 2  # percent of the cases at each end, which share a bar if they would squeeze the others
_MOST_SKEW = 12  # If the axis is this many times the median, half of the cases fall into its first few bars.
_MOST_DECADES = 8  # of a logarithmic axis. Anything smaller joins the bar at its left.
_MOST_TICKS = 12
_MINUTE, _HOUR, _DAY, _YEAR = 60, 3600, 86_400, 365.25 * 86_400  # seconds
_SHORT_TICKS = (0.001, 0.01, 0.1, 1, 10, _MINUTE, 10 * _MINUTE, _HOUR)
_LONG_TICKS = (6 * _HOUR, _DAY, 7 * _DAY, 30 * _DAY, 100 * _DAY, 365 * _DAY, 3 * _YEAR, 10 * _YEAR, 100 * _YEAR)

_Floats = NDArray[Any]


def histogram(
    log: OpenLog, value: str = "@duration", format: ChartFormat = "svg", **options: Unpack[ChartOptions]
) -> bytes:
    numeric, calendar = numeric_value(log, value), log.request.calendar
    if numeric.unit == "instant":
        raise PmvizError(f"a histogram shows amounts, and {value} is a time", hint=f"Try --by 'month({value})'.")
    numbers = case_numbers(log, numeric) / (1000 if numeric.unit == "duration" else 1)
    if not len(numbers):
        raise PmvizError(f"no case has a value of {value}, so there is nothing to draw")
    marks = numpy.percentile(numbers, [50, 90])
    with sheet_for(log, options) as sheet:
        [axes] = sheet.panels(_HEIGHT)
        draw = _on_logarithmic_axis if _is_skewed(numbers) else _on_linear_axis
        places = draw(sheet, axes, numbers, marks, numeric.unit, numeric.title, calendar)
        texts = [figure_text(mark, numeric.unit, calendar) for mark in marks.tolist()]
        _mark(sheet, axes, places, [f"median: {texts[0]}", f"p90: {texts[1]}"])
        number_axis(axes.yaxis, "count")
        axes.set_ylabel(capitalised(sheet.noun.many))
        axes.grid(axis="y")
        notes = [f"{len(numbers):,} of them have this value."] if len(numbers) < log.count() else []
        return sheet.written(format, numeric.title, notes)


def _is_skewed(numbers: _Floats) -> bool:
    positive = numbers[numbers > 0]
    if len(positive) < len(numbers) / 10 or numpy.percentile(numbers, _TAIL) < 0:
        return False
    return bool(numpy.percentile(positive, 100 - _TAIL) > _MOST_SKEW * numpy.median(positive))


def _bar_count(numbers: _Floats) -> int:
    return min(max(2 * math.isqrt(len(numbers)), _FEWEST_BARS), _MOST_BARS)


def _on_linear_axis(
    sheet: Sheet, axes: Axes, numbers: _Floats, marks: _Floats, unit: Unit, title: str, calendar: WorkingCalendar | None
) -> _Floats:
    """Draws the bars, and returns where the marks lie."""
    least, low, high, most = numpy.percentile(numbers, [0, _TAIL, 100 - _TAIL, 100]).tolist()
    slack = (high - low) / 2 or math.inf
    low, high = least if low - least <= slack else low, most if most - high <= slack else high
    step = axis_unit(unit, max(abs(low), abs(high)), calendar)
    numbers, low, high = numbers / step.size, low / step.size, high / step.size
    is_whole = unit != "duration" and bool((numbers % 1 == 0).all())
    locator = MaxNLocator(_MOST_BARS if is_whole else _bar_count(numbers), steps=ROUND_STEPS)
    ticks = locator.tick_values(low, high if high > low else low + 1)
    width = max(float(f"{ticks[1] - ticks[0]:.1g}"), is_whole)
    # Rounding keeps a number that lies on the edge of a bar from slipping into the bar before.
    first, last = (math.floor(round(end / width, 6)) for end in (low, high))
    bars = numpy.clip(numpy.floor(numpy.round(numbers / width, 6)), first - 1, last + 1).astype(int)
    below, *counts, above = numpy.bincount(bars - first + 1, minlength=last - first + 3).tolist()
    shift = 0.5 if is_whole and width == 1 else 0  # The bar of one whole number stands over it.
    _bars(sheet, axes, (first + numpy.arange(len(counts)) - shift) * width, counts, width)
    inner = MaxNLocator(10, steps=ROUND_STEPS, integer=is_whole).tick_values(first * width, (last + 1) * width)
    room = 0.07 * len(counts) * width  # for the label of a tail's bar
    start, end = first * width + room * bool(below), (last + 1 - shift) * width - room * bool(above)
    labels = {tick: tick_text(tick, unit) for tick in inner if start - 1e-9 * width <= tick <= end + 1e-9 * width}
    tails = (
        (below, first - 2, f"< {tick_text(first * width, unit)}"),
        (above, last + 2, f"≥ {tick_text((last + 1) * width, unit)}"),
    )
    for count, bar, label in tails:
        if count:
            _bars(sheet, axes, [(bar - shift) * width], [count], width, is_apart=True)
            labels[(bar - shift + 0.5) * width] = label
    axes.set_xticks(list(labels), list(labels.values()))
    axes.set_xlabel(with_unit(title, step))
    if len(counts) < _FEWEST_BARS:
        axes.margins(x=(_FEWEST_BARS / len(counts) - 1) / 4 + 0.05)
    return marks / step.size


def _on_logarithmic_axis(
    sheet: Sheet, axes: Axes, numbers: _Floats, marks: _Floats, unit: Unit, title: str, calendar: WorkingCalendar | None
) -> _Floats:
    """Draws the bars, and returns where the marks lie. Such an axis has no 0, so that gets a bar of its own."""
    floor = max(numbers[numbers > 0].min(), min(numbers.max() / 10**_MOST_DECADES, numpy.median(numbers[numbers > 0])))
    small = numbers[numbers < floor]
    counts, edges = numpy.histogram(numpy.log10(numbers[numbers >= floor]), _bar_count(numbers))
    width = edges[1] - edges[0]
    _bars(sheet, axes, edges[:-1], counts, width)
    labels: dict[float, str] = {}
    for tick in _logarithmic_ticks(unit, edges[0], edges[-1], calendar):
        place, gap = math.log10(tick), (edges[-1] - edges[0]) / (1.5 * _MOST_TICKS)
        if edges[0] <= place <= edges[-1] and all(place - other >= gap for other in labels):
            labels[place] = figure_text(tick, unit, calendar)
    apart = edges[0] - 3 * width
    if len(small):
        _bars(sheet, axes, [apart - width / 2], [len(small)], width, is_apart=True)
        labels[apart] = f"< {figure_text(floor, unit, calendar)}" if small.max() > 0 else "≤ 0" if small.any() else "0"
    axes.set_xticks(list(labels), list(labels.values()))
    axes.set_xlabel(f"{title}, on a logarithmic scale")
    return numpy.array([math.log10(mark) if mark >= floor else apart for mark in marks])


def _logarithmic_ticks(unit: Unit, low: float, high: float, calendar: WorkingCalendar | None) -> list[float]:
    """`low` and `high` are powers of ten."""
    if unit != "duration":
        digits = (1, 2, 5) if high - low < _MOST_TICKS / 3 else (1,)
        return [digit * 10.0**power for power in range(math.floor(low), math.ceil(high) + 1) for digit in digits]
    if calendar:
        days = (count * calendar.length_of("d") / 1000 for count in (1, 5, 20, 100, 500, 2000))
        return [*_SHORT_TICKS, *days]
    return [*_SHORT_TICKS, *_LONG_TICKS]


def _bars(sheet: Sheet, axes: Axes, lefts: Any, counts: Any, width: float, *, is_apart: bool = False) -> None:
    color = sheet.theme.rare_line if is_apart else sheet.color
    axes.bar(lefts, counts, width, align="edge", color=color, edgecolor=sheet.theme.background, linewidth=0.8)


def _mark(sheet: Sheet, axes: Axes, places: _Floats, texts: list[str]) -> None:
    """The labels stand above the bars, one higher than the other, so that they cannot meet."""
    axes.set_ylim(0, axes.get_ylim()[1] * 1.12)
    left, right = axes.get_xlim()
    for place, text, height, dashes in zip(places.tolist(), texts, (0.94, 1.0), ("-", "--"), strict=True):
        axes.axvline(place, ymax=height, color=sheet.theme.ink, linewidth=1.2, linestyle=dashes)
        is_to_the_left = place - left > (0.85 if text.startswith("p") else 0.15) * (right - left)
        axes.annotate(
            text,
            (place, height),
            (-4 if is_to_the_left else 4, 0),
            xycoords=("data", "axes fraction"),
            textcoords="offset points",
            ha="right" if is_to_the_left else "left",
            va="top",
            weight="bold",
            bbox={"facecolor": sheet.theme.background, "edgecolor": "none", "pad": 1},
        )
