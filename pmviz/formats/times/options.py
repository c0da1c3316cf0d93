"""What the user can say about a log's times and numbers."""

from typing import Annotated, TypedDict

from pmviz.formats.syntax.numbers import DecimalMark
from pmviz.formats.times.stamps import DateOrder
from pmviz.options import Option


class TimeOptions(TypedDict, total=False):
    date_order: Annotated[
        DateOrder | None,
        Option(
            None, "The order of day, month and year in a table's dates, where they leave it open, as 01/02/24 does."
        ),
    ]
    time_format: Annotated[
        str | None,
        Option(
            None,
            "How times are written: a pattern such as '%d.%m.%Y %H:%M', or for plain numbers their unit, "
            "which is s, ms, us, ns, min, h, d, excel or julian.",
            "PATTERN|UNIT",
        ),
    ]
    time_zone: Annotated[
        str | None,
        Option(
            None,
            "The time zone, such as Europe/Berlin, for times that have no zone or an ambiguous one. The "
            "default is UTC.",
            "ZONE",
        ),
    ]
    decimal: Annotated[
        DecimalMark | None,
        Option(None, "The decimal mark of the log's numbers, where they leave it open, as 1,200 does."),
    ]
