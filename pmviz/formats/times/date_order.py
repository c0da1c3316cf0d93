"""Settles whether a table's dates have the day, the month or the year first."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import get_args

from pmviz.errors import quoted
from pmviz.formats.times.stamps import DateOrder
from pmviz.formats.times.written import date_in, day_of
from pmviz.formats.unclear import Unclear

_WORDS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
# Of the dates that fit only one order, this share may be typing errors. More is a mix of two orders.
_MOST_SLIPS = 0.02


def settled_order(sample: Iterable[str], everything: Callable[[], Iterable[str]], place: str) -> DateOrder:
    """Finds the order from the sample, and reads all the times through `everything` only if that leaves it open."""
    dates = _dates(sample)
    orders = _fitting(dates, place)
    if len(orders) > 1:
        dates = _dates(everything())
        orders = _fitting(dates, place)
    if len(orders) == 1:
        return orders[0]
    example = next(date for date in dates if day_of(date, orders[0]) != day_of(date, orders[1]))
    raise Unclear(
        f"dates such as {quoted(example)} can be read {' or '.join(_WORDS[order] for order in orders)}",
        {"date_order": min(orders, key=lambda order: _span(dates, order))},
        place=place,
        hint=f"Say which with --date-order {'|'.join(orders)}.",
    )


def _dates(texts: Iterable[str]) -> Counter[str]:
    """Counts the dates whose meaning depends on the order."""
    dates = Counter(date_in(text) for text in texts if text[4:5] != "-" or not text[:4].isdigit())
    orders = get_args(DateOrder)
    return Counter({date: dates[date] for date in dates if date and len({day_of(date, each) for each in orders}) > 1})


def _fitting(dates: Counter[str], place: str) -> list[DateOrder]:
    """Returns the orders that read the most dates. Of orders that read them all alike, only the first is kept."""
    day_first, month_first = ([date for date in dates if day_of(date, order) is not None] for order in ("dmy", "mdy"))
    only: dict[DateOrder, set[str]] = {"dmy": {*day_first} - {*month_first}, "mdy": {*month_first} - {*day_first}}
    fewer, more = sorted(only, key=lambda order: (len(only[order]), order == "dmy"))
    if len(only[fewer]) > max(1, _MOST_SLIPS * len(only[more])):
        examples = f"{quoted(min(only['dmy']))} and {quoted(min(only['mdy']))}"
        raise Unclear(
            f"the dates have the day first in some rows and the month first in others, such as {examples}",
            {
                "date_order": max((more, fewer), key=lambda order: sum(dates[date] for date in only[order])),
                "skip_bad_rows": True,
            },
            place=place,
            hint="Export them again in one format, since the days up to the 12th may be wrong either way.",
        )
    orders = [more] if only[more] else [more, fewer]
    # 30/12/10 also fits year first, which is rare. That is a candidate only if it makes the log's period shorter.
    # It is never the only candidate, since a typing error such as 31/02/24 must not decide for the whole column.
    usual = day_first + month_first
    fits_year_first = all(day_of(date, "ymd") is not None for date in dates)
    if usual and fits_year_first and all(_span(usual, "ymd") < _span(usual, order) for order in orders):
        orders.append("ymd")
    readings = {tuple(day_of(date, order) for date in dates): order for order in reversed(orders)}
    return [order for order in orders if order in readings.values()]


def _span(dates: Iterable[str], order: DateOrder) -> int:
    days = [day for date in dates if (day := day_of(date, order)) is not None]
    return max(days) - min(days) if days else 0
