"""`cases --fail-if`: limits on the columns of a table, and the rows that meet them."""

from collections.abc import Mapping, Sequence
from functools import partial

from pmviz.cases.listing import Listing
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.metrics.conditions import MetricCondition, parse_condition
from pmviz.query.lengths import amount_in, length_in
from pmviz.query.request import LogRequest
from pmviz.query.values import Unit
from pmviz.tabular import harmless

_MOST_NAMED = 20  # rows for each condition, which is as much as anyone reads of a mail from cron


def limits_in(texts: Sequence[str], units: Mapping[str, Unit], request: LogRequest) -> list[MetricCondition]:
    """`units` are those of the table's columns."""
    return [parse_condition(text, list(units), partial(_limit, text, units, request)) for text in texts]


def alerts(listing: Listing, limits: Sequence[MetricCondition]) -> list[str]:
    """A sentence for each row that meets a condition. A row that lacks the figure meets none."""
    found = []
    for limit in limits:
        at = listing.header.index(limit.name)
        if any(isinstance(row[at], str) for row in listing.rows):
            raise PmvizError(f"--fail-if needs numbers, and {quoted(limit.name)} holds text")
        rows = [row for row in listing.rows if isinstance(cell := row[at], int | float) and limit.holds_for(cell)]
        for row in rows[:_MOST_NAMED]:
            keys = zip(listing.header[: listing.keys], row, strict=False)
            place = ", ".join(f"{name}={'' if cell is None else cell}" for name, cell in keys)
            [shown] = listing.shown(limit.name, [row[at]])
            found.append(harmless(f"{limit.text} holds{' for ' * bool(place)}{place}: {limit.name} is {shown}"))
        if len(rows) > _MOST_NAMED:
            found.append(f"{limit.text} holds for {len(rows) - _MOST_NAMED:,} more rows")
    return found


def _limit(condition: str, units: Mapping[str, Unit], request: LogRequest, name: str, text: str) -> float:
    """A limit as the table's cells have it."""

    def refusal(fault: str, hint: str) -> OptionError:
        return OptionError(f"the condition {quoted(condition)} {fault}", hint=hint)

    decimal = request.options["decimal"]
    match units[name]:
        case "duration":
            return 0 if text == "0" else length_in(text, refusal, request.calendar, decimal) / 1000
        case "share":
            share = amount_in(text.removesuffix("%").strip(), refusal, decimal) / (100 if text.endswith("%") else 1)
            if not 0 <= share <= 1:
                raise refusal("needs a share from 0 to 1", "Write it as 0.1 or as 10%.")
            return float(share)
        case "count" | "number":
            return float(amount_in(text, refusal, decimal))
    raise refusal("is about a column that holds no numbers", "Set the limit on a figure such as 'count(@end<2024)'.")
