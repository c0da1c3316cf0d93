"""A table of figures as ranked bars, or as lines over its periods. Each figure has a panel."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple, Unpack

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from pmviz.cases.figure_table import CASES, FigureTable
from pmviz.cases.figures import Figure
from pmviz.cases.groups import GroupKey
from pmviz.cases.plots.options import ChartFormat, ChartOptions
from pmviz.cases.plots.scales import axis_unit, number_axis, with_unit
from pmviz.cases.plots.sheet import FONT, WIDTH, Sheet, fitted, sheet_for, wrapped
from pmviz.errors import OptionError, PmvizError
from pmviz.log.event_log import EventLog
from pmviz.log.times import moment_of
from pmviz.query.open_log import OpenLog
from pmviz.query.periods import PERIODS, first_day
from pmviz.render.output.headline import day_text
from pmviz.tabular import Cell
from pmviz.text.widths import text_width
from pmviz.views.captions import capitalised, worded

_MOST_PANELS, _MOST_BARS, _MOST_LINES = 4, 30, 12  # More cannot be told apart on one sheet.
# These lengths are in points.
_BAR_PITCH, _AROUND_BARS, _LONGEST_LABEL = 21, 80, 300
_ONE_PANEL, _EACH_PANEL, _BESIDE_PANEL = 340, 185, 26
_MOST_MARKED = 60  # points of a line. More dots would hide it.
_MOST_TICKS = 9
# After how many periods a tick may follow the one before.
_TICK_STEPS = {
    "quarter": (1, 2, 4),
    "month": (1, 2, 3, 6, 12),
    "week": (1, 2, 4, 8, 13, 26),
    "day": (1, 2, 7, 14, 28, 56, 91, 182),
}
_DASHES: tuple[Any, ...] = ("-", "--", "-.")

_Row = dict[str, Cell]


class _Panel(NamedTuple):
    figure: Figure
    title: str

    def number(self, row: _Row) -> float:
        cell = row[self.figure.name]
        return cell if isinstance(cell, int | float) else math.nan


def figure_chart(
    log: OpenLog, table: FigureTable, format: ChartFormat = "svg", **options: Unpack[ChartOptions]
) -> bytes:
    """Lines if a key of the table is a period, and otherwise bars."""
    if not table.listing.rows:
        raise PmvizError("the table has no rows, so there is nothing to draw")
    keys = table.request.keys
    period = next((i for i, key in enumerate(keys) if key.period), None)
    with sheet_for(log, options) as sheet:
        panels = [_Panel(figure, _title_of(figure, log, sheet)) for figure in _drawn_figures(table, period is not None)]
        notes = _draw_bars(sheet, table, panels) if period is None else _draw_lines(sheet, table, panels, period, log)
        subject = panels[0].title if len(panels) == 1 else f"Figures of the {sheet.noun.many}"
        by = " and ".join(map(_name_of, keys))
        return sheet.written(format, f"{subject}{', by ' * bool(by)}{by}", notes)


def _drawn_figures(table: FigureTable, has_periods: bool) -> list[Figure]:
    figures, cases = table.request.figures, Figure(CASES, CASES)
    if table.request.is_usual:
        [median] = (figure for figure in figures if figure.name == "median")
        if all(row["median"] is None for row in table.listing.records()):
            return [cases]
        return [cases, median] if has_periods else [median]
    if len(figures) > _MOST_PANELS:
        raise OptionError(f"a chart has room for {_MOST_PANELS} figures, and there are {len(figures)}")
    if instants := [figure.name for figure in figures if figure.unit == "instant"]:
        raise OptionError(f"a chart shows amounts, and {instants[0]} is a time", hint="Write a table.")
    return figures


def _title_of(figure: Figure, log: OpenLog, sheet: Sheet) -> str:
    title = capitalised(sheet.noun.many)
    if figure.condition:
        clause = worded(figure.condition.text, working=log.request.calendar is not None).clause
        title = f"{f'Share of {sheet.noun.many}' if figure.function == 'share' else title} {clause}"
    elif value := figure.value:
        title = f"{figure.statistic} {value.title[0].lower() + value.title[1:] if value.quantity else value.title}"
    return f"{figure.name}: {title}" if figure.is_named else title


def _name_of(key: GroupKey) -> str:
    if key.period:
        return f"{key.period} of the {key.instant.removeprefix('@')}"
    if key.quantity:
        return key.quantity.title[0].lower() + key.quantity.title[1:]
    return key.attribute or f"{key.text[1:]} activity".replace("activity activity", "activity")


def _label(table: FigureTable, row: _Row, places: Sequence[int]) -> str:
    cells = (row[table.listing.header[i]] for i in places)
    return " · ".join("(no value)" if cell is None else str(cell) for cell in cells)


def _cases_in(row: _Row) -> int:
    return int(row[CASES] or 0)


# Bars.


def _draw_bars(sheet: Sheet, table: FigureTable, panels: list[_Panel]) -> list[str]:
    """Ranked by the first figure, unless the rows are those of a count and so have an order of their own."""
    listing, keys, rows = table.listing, table.request.keys, table.listing.records()
    largest = sorted(sorted(range(len(rows)), key=lambda i: -_cases_in(rows[i]))[:_MOST_BARS])
    notes = [f"The {_MOST_BARS} largest of {len(rows):,} groups are shown."] if len(rows) > _MOST_BARS else []
    rows = [rows[i] for i in largest]
    if not (keys and keys[0].quantity):
        rows.sort(key=lambda row: math.inf if math.isnan(number := panels[0].number(row)) else -number)
    labels = [
        fitted(_label(table, row, range(len(keys))) or "All", _LONGEST_LABEL / len(panels) ** 0.5) for row in rows
    ]
    sizes = [sheet.noun.counted(_cases_in(row)) for row in rows]
    beside = sum(max(text_width(text, FONT) for text in texts) for texts in (labels, sizes))
    room = (WIDTH - beside - _BESIDE_PANEL) / len(panels) - _BESIDE_PANEL
    titles = [wrapped(panel.title, room) if len(panels) > 1 else "" for panel in panels]
    above = 1.3 * FONT * max(len(title.splitlines()) for title in titles)
    every_axes = sheet.panels(_AROUND_BARS + above + _BAR_PITCH * len(rows), columns=len(panels), sharey=True)
    for axes, panel, title in zip(every_axes, panels, titles, strict=True):
        numbers = [0 if math.isnan(number) else number for number in map(panel.number, rows)]
        step = axis_unit(panel.figure.unit, max(map(abs, numbers)), listing.calendar)
        lengths = [number / step.size for number in numbers]
        texts = [
            text or "no value" for text in listing.shown(panel.figure.name, [row[panel.figure.name] for row in rows])
        ]
        axes.barh(range(len(rows)), lengths, 0.7, color=sheet.color)
        for place, (length, text) in enumerate(zip(lengths, texts, strict=True)):
            axes.annotate(text, (max(length, 0), place), (4, 0), textcoords="offset points", va="center")
        low, high = min(0, *lengths), max(0, *lengths)
        for_text = min((max(text_width(text, FONT) for text in texts) + 8) / room, 0.6)
        axes.set_xlim(low, low + ((high - low) or 1) / (1 - for_text))
        number_axis(axes.xaxis, panel.figure.unit, max(6 // len(panels), 2))
        axes.set_xlabel(step.name)
        axes.set_title(title)
    every_axes[0].set_yticks(range(len(rows)), labels)
    every_axes[0].set_ylim(len(rows) - 0.4, -0.6)
    if [panel.figure.function for panel in panels] != [CASES]:
        right = every_axes[-1].secondary_yaxis("right")
        right.set_ticks(range(len(rows)), sizes, color=sheet.theme.soft_ink)
        right.spines["right"].set_visible(False)
    return notes


# Lines.


def _draw_lines(sheet: Sheet, table: FigureTable, panels: list[_Panel], at: int, log: OpenLog) -> list[str]:
    """`at` is the column of the periods. There is a line for each value of the other keys."""
    listing, unit, column = table.listing, table.request.keys[at].period, table.listing.header[at]
    assert unit
    others = [i for i in range(listing.keys) if i != at]
    lines: dict[str, dict[str, _Row]] = {}
    sizes: Counter[str] = Counter()
    for row in listing.records():
        if row[column] is not None:
            label = _label(table, row, others)
            lines.setdefault(label, {})[str(row[column])] = row
            sizes[label] += _cases_in(row)
    if not lines:
        raise PmvizError("no case has a time, so there is nothing to draw")
    palette = sheet.theme.palette if others else [sheet.color]
    shown = [label for label, _ in sizes.most_common(min(_MOST_LINES, len(palette) * len(_DASHES)))]
    notes = [f"The {len(shown)} largest of {len(lines):,} groups are shown."] if len(lines) > len(shown) else []
    periods = sorted({period for line in lines.values() for period in line})
    days = [first_day(unit, period).toordinal() for period in periods]
    last_day = moment_of(max(log.chunks.fold(_latest_time)), log.zone).date()
    is_unfinished = periods[-1] == PERIODS[unit](last_day + timedelta(0 if unit == "day" else 1))
    if is_unfinished:
        notes.append(f"The last {unit} is unfinished, since the log ends on {day_text(last_day)}.")

    pens = [(palette[i % len(palette)], _DASHES[i // len(palette)]) for i in range(len(shown))]
    every_axes = sheet.panels(max(_ONE_PANEL, _EACH_PANEL * len(panels)), len(panels), sharex=True)
    for axes, panel in zip(every_axes, panels, strict=True):
        series = [
            [panel.number(lines[label][p]) if p in lines[label] else math.nan for p in periods] for label in shown
        ]
        known = [number for numbers in series for number in numbers if not math.isnan(number)] or [0]
        step = axis_unit(panel.figure.unit, max(map(abs, known)), listing.calendar)
        for numbers, (color, dashes) in zip(series, pens, strict=True):
            _line(sheet, axes, days, [number / step.size for number in numbers], color, dashes, is_unfinished)
        axes.set_ylim(1.05 * min(0, *known) / step.size, 1.08 * max(0, *known) / step.size or 1)
        number_axis(axes.yaxis, panel.figure.unit, 8 if len(panels) == 1 else 5)
        if len(panels) > 1 or step.name:
            axes.set_title(wrapped(with_unit(panel.title, step), 0.65 * WIDTH))
        axes.grid(axis="y")
    ticks = _ticks(unit, periods)
    every_axes[-1].set_xticks([days[i] for i in ticks], [periods[i] for i in ticks])
    margin = max(0.03 * (days[-1] - days[0]), 0.5)
    every_axes[-1].set_xlim(days[0] - margin, days[-1] + margin)
    keys = [Line2D([], [], color=color, linestyle=dashes, linewidth=2) for color, dashes in pens if others]
    names = [f"{fitted(label, _LONGEST_LABEL / 2)} ({sizes[label]:,})" for label in shown if others]
    if is_unfinished:
        hollow = {"marker": "o", "markerfacecolor": sheet.theme.background, "linestyle": ":"}
        keys.append(Line2D([], [], color=sheet.theme.soft_ink if others else sheet.color, **hollow))  # type: ignore[arg-type]
        names.append(f"unfinished {unit}")
    if keys:
        sheet.legend(keys, names, below=True)
    return notes


def _latest_time(log: EventLog) -> list[int]:
    return [int(log.case_ends[log.is_timed].max())] if log.is_timed.any() else []


def _line(
    sheet: Sheet, axes: Axes, days: list[int], numbers: list[float], color: str, dashes: str, is_unfinished: bool
) -> None:
    end = len(days) - is_unfinished
    gaps = [True, *map(math.isnan, numbers[:end]), True]
    # A period between two gaps has no line, so it always gets its dot.
    dots = [len(days) <= _MOST_MARKED or (gaps[i] and gaps[i + 2]) for i in range(end)]
    look = {"color": color, "marker": "o", "clip_on": False, "linewidth": 1.8 if len(days) <= _MOST_MARKED else 1.2}
    axes.plot(days[:end], numbers[:end], linestyle=dashes, markersize=3.5, markevery=dots or None, **look)  # type: ignore[arg-type]
    if is_unfinished:
        hollow = {"markerfacecolor": sheet.theme.background, "markevery": [-1]}
        axes.plot(days[-2:], numbers[-2:], linestyle=":", **look, **hollow)  # type: ignore[arg-type]


def _ticks(unit: str, periods: list[str]) -> list[int]:
    """The periods that get a label. Quarters and months keep in step with the years."""
    in_a_year = {"quarter": 4, "month": 12, "week": 52, "day": 364}.get(unit, 1)
    steps = [*_TICK_STEPS.get(unit, ()), *(in_a_year * digit * 10**power for power in range(5) for digit in (1, 2, 5))]
    step = next(step for step in steps if len(periods) <= step * _MOST_TICKS)
    before = (first_day(unit, periods[0]).month - 1) * in_a_year // 12 if unit in ("quarter", "month") else 0
    return list(range(-before % min(step, in_a_year), len(periods), step))
