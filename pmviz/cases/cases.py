"""`pmviz cases`: picks the table that was asked for, and its chart."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, NamedTuple, TypedDict, Unpack

from pmviz.cases.alerts import alerts, limits_in
from pmviz.cases.case_rows import case_rows, case_units
from pmviz.cases.events import event_rows
from pmviz.cases.figure_table import FigureTable, figure_table, table_request
from pmviz.cases.listing import Listing
from pmviz.cases.plots.options import ChartFormat, ChartOptions
from pmviz.errors import OptionError, PmvizError
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.lookalikes import warn_of_lookalikes
from pmviz.formats.source import Origin, Source
from pmviz.log.event_log import ObjectLog
from pmviz.messages import note, timed
from pmviz.options import Option, only, with_defaults
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import LogRequest, log_request
from pmviz.query.values import Unit, value_name


class _ListingOptions(TypedDict, total=False):
    by: Annotated[
        Sequence[str],
        Option(
            (),
            "Write a row for each value of this attribute. NAME may also be @first, @last, @activity, a count such "
            "as @variant, or the year, quarter, month, week or day in which cases start. 'week(@end)' goes by their "
            "end. Repeatable.",
            "NAME",
        ),
    ]
    figure: Annotated[
        Sequence[str],
        Option(
            (),
            "Work out this figure: cases, count(CONDITION), share(CONDITION), or the mean, median, min, max, sum or "
            "a percentile of a value, as in 'p90(@duration)'. Repeatable.",
            "[NAME=]FIGURE",
        ),
    ]
    column: Annotated[
        Sequence[str],
        Option((), "Add this value to each case's row, such as '@time(Order->Ship)'. Repeatable.", "VALUE"),
    ]
    events: Annotated[
        bool,
        Option(False, "Write a row for each event instead of each case. `discover` can read that table with no flags."),
    ]


class CasesOptions(_ListingOptions, ChartOptions, ReadingOptions):
    """Which table, and of which cases."""


class CasesAnswer(NamedTuple):
    result: Listing | bytes
    """The table, or its chart."""
    alerts: list[str]
    """A sentence for each row that meets a condition of `--fail-if`."""


def list_cases(*origins: Origin | Source, **given: Unpack[CasesOptions]) -> Listing:
    listing = answer_about_cases(origins, given).result
    assert isinstance(listing, Listing)
    return listing


@timed("cases")
def answer_about_cases(
    origins: Sequence[Origin | Source],
    given: CasesOptions,
    chart: ChartFormat | None = None,
    fail_if: Sequence[str] = (),
) -> CasesAnswer:
    options = with_defaults(CasesOptions, given)
    _check_flags(options, chart, fail_if)
    if not chart and (unused := [name for name in ("title", "theme") if given.get(name)]):
        raise OptionError(f"--{unused[0]} is for a chart, and this is a table", hint="Add -o chart.svg.")
    request, units = _request(options, lists_rows=not chart or bool(fail_if))
    limits = limits_in(fail_if, units, request)
    with opened_input(origins, request) as log:
        if isinstance(log, ObjectLog):
            hint = f"Make each object of one type a case, with one --object-type of: {', '.join(log.type_names())}."
            raise PmvizError("an object-centric log has no cases", hint=hint)
        if not isinstance(log, OpenLog):
            raise PmvizError("this is a finished graph, which does not hold its cases", hint="Give the event log.")
        warn_of_lookalikes("activities", sorted(log.activities))
        if log.request.calendar and not options["events"]:
            note(f"the durations count only working time, of {log.request.calendar.hours_a_day():g} h a day")
        question = _Question(log, options)
        found = alerts(question.listing, limits) if limits else []
        return CasesAnswer(question.chart(chart) if chart else question.listing, found)


class _Question:
    """Works out only what is asked for, since a chart of a large log needs no row for each case."""

    def __init__(self, log: OpenLog, options: CasesOptions) -> None:
        self._log, self._options = log, options

    @cached_property
    def _figures(self) -> FigureTable | None:
        by, figures = self._options["by"], self._options["figure"]
        return figure_table(self._log, by, figures) if by or figures else None

    @cached_property
    def listing(self) -> Listing:
        if self._figures:
            return self._figures.listing
        return event_rows(self._log) if self._options["events"] else case_rows(self._log, self._options["column"])

    def chart(self, format: ChartFormat) -> bytes:
        # These modules load matplotlib, which takes half a second.
        from pmviz.cases.plots.dotted_chart import dotted_chart
        from pmviz.cases.plots.figure_charts import figure_chart
        from pmviz.cases.plots.histogram import histogram

        log, look = self._log, only(ChartOptions, self._options)
        if self._figures:
            return figure_chart(log, self._figures, format, **look)
        if self._options["events"]:
            return dotted_chart(log, format, **look)
        return histogram(log, next(iter(self._options["column"]), "@duration"), format, **look)


def _check_flags(options: CasesOptions, chart: ChartFormat | None, fail_if: Sequence[str]) -> None:
    tables = [("--by" if options["by"] else "--figure") * bool(options["by"] or options["figure"])]
    tables += ["--column" * bool(options["column"]), "--events" * options["events"]]
    if len(asked := list(filter(None, tables))) > 1:
        raise OptionError(f"{asked[0]} and {asked[1]} ask for different tables", hint="Give one of them.")
    if options["events"] and fail_if:
        raise OptionError("--fail-if needs figures, and --events has none")
    if chart and len(set(options["column"])) > 1:
        raise OptionError("a histogram shows one --column", hint="Draw a chart for each.")


def _request(options: CasesOptions, *, lists_rows: bool) -> tuple[LogRequest, dict[str, Unit]]:
    """What must be read of the log, and the table's columns of figures."""
    is_grouped = bool(options["by"] or options["figure"])
    needs_ids = needs_all = lists_rows and not is_grouped
    request = log_request(options, AttributeNames(keeps_all=needs_all))
    if is_grouped:
        asked = table_request(request, options["by"], options["figure"])
        attributes = [key.attribute for key in asked.keys] + [figure.attribute for figure in asked.figures]
        needs_ids = any(each.condition and each.condition.name == "@id" for each in asked.figures)
        units = asked.units()
    else:
        values = [value_name(text, request) for text in options["column"]]
        attributes, units = [value.attribute for value in values], case_units(request, values)
    request.attributes.ask_for(filter(None, attributes))
    with_ids: ReadingOptions = request.options | {"case_ids": options["case_ids"] or needs_ids}
    return request._replace(options=with_ids, may_keep_none=bool(options["figure"])), units
