"""`pmviz cases`: picks the table that was asked for."""

from typing import Annotated, TypedDict, Unpack

from pmviz.cases.case_rows import case_rows
from pmviz.cases.events import event_rows
from pmviz.cases.groups import attribute_in, group_rows
from pmviz.cases.listing import Listing
from pmviz.errors import OptionError, PmvizError
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.source import Origin, Source
from pmviz.log.event_log import ObjectLog
from pmviz.messages import note, timed
from pmviz.options import Option, with_defaults
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import LogRequest, log_request


class _ListingOptions(TypedDict, total=False):
    by: Annotated[
        str | None,
        Option(
            None,
            "Count the cases and summarise their durations for each value of this attribute. NAME may also be "
            "@first, @last or @activity, or the year, quarter, month, week or day in which cases start.",
            "NAME",
        ),
    ]
    events: Annotated[
        bool,
        Option(False, "Write a row for each event instead of each case. `discover` can read that table with no flags."),
    ]


class CasesOptions(_ListingOptions, ReadingOptions):
    """Which table, and of which cases."""


@timed("cases")
def list_cases(*origins: Origin | Source, **given: Unpack[CasesOptions]) -> Listing:
    options = with_defaults(CasesOptions, given)
    with opened_input(origins, _request(options)) as log:
        if isinstance(log, ObjectLog):
            hint = f"Make each object of one type a case, with one --object-type of: {', '.join(log.type_names())}."
            raise PmvizError("an object-centric log has no cases", hint=hint)
        if not isinstance(log, OpenLog):
            raise PmvizError("this is a finished graph, which does not hold its cases", hint="Give the event log.")
        if options["events"]:
            return event_rows(log)
        if log.request.calendar:
            note("the durations count only working time")
        return case_rows(log) if options["by"] is None else group_rows(log, options["by"])


def _request(options: CasesOptions) -> LogRequest:
    if options["by"] is None:
        with_ids: CasesOptions = options | {"case_ids": True}
        return log_request(with_ids, AttributeNames(keeps_all=True))
    if options["events"]:
        raise OptionError("--by and --events ask for different tables", hint="Give one of them.")
    attribute = attribute_in(options["by"])
    return log_request(options, AttributeNames([attribute] if attribute else []))
