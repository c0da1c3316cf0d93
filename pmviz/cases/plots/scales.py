"""Axes in the units that people use."""

from datetime import tzinfo
from typing import NamedTuple

from matplotlib.axis import Axis
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import FuncFormatter, MaxNLocator

from pmviz.query.lengths import MILLISECONDS
from pmviz.query.values import Unit
from pmviz.query.working_time import WorkingCalendar

_NAMES = {"ms": "milliseconds", "s": "seconds", "min": "minutes", "h": "hours", "d": "days", "y": "years"}
_LEAST_REACH = 3  # An axis takes the largest unit of which it spans this many.
ROUND_STEPS = [1, 2, 5, 10]


class AxisUnit(NamedTuple):
    """What one step along an axis stands for."""

    size: float
    """In the unit of the table's cells, which is seconds for a duration."""
    name: str = ""


def axis_unit(unit: Unit, reach: float, calendar: WorkingCalendar | None) -> AxisUnit:
    """The unit for an axis that goes as far from 0 as `reach`."""
    if unit != "duration":
        return AxisUnit(1)
    units = [AxisUnit(MILLISECONDS[short] / 1000, name) for short, name in _NAMES.items()]
    if calendar:
        units = [AxisUnit(size, f"working {name}") for size, name in units[:-2]]
        units.append(AxisUnit(calendar.length_of("d") / 1000, "working days"))
    return next((each for each in reversed(units) if reach >= _LEAST_REACH * each.size), units[0 if reach else 1])


def number_axis(axis: Axis, unit: Unit, most_ticks: int = 6) -> None:
    axis.set_major_locator(MaxNLocator(most_ticks, steps=ROUND_STEPS, integer=unit == "count"))
    axis.set_major_formatter(FuncFormatter(lambda number, _: tick_text(number, unit)))


def tick_text(number: float, unit: Unit) -> str:
    text = f"{round(100 * number, 9):g}%" if unit == "share" else f"{round(number, 12) + 0:,.12g}"
    return text.replace("-", "−")


def date_axis(axis: Axis, zone: tzinfo) -> None:
    """The axis counts days since 1970 UTC."""
    locator = AutoDateLocator(zone, minticks=4, maxticks=11)  # type: ignore[no-untyped-call]
    axis.set_major_locator(locator)
    axis.set_major_formatter(ConciseDateFormatter(locator, zone))  # type: ignore[no-untyped-call]


def with_unit(title: str, unit: AxisUnit) -> str:
    return f"{title}, in {unit.name}" if unit.name else title
