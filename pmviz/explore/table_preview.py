"""A table's first rows and the roles of its columns, for the form in which the user assigns them."""

from itertools import islice
from typing import NamedTuple

from pmviz.errors import PmvizError
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.read import ReadRequest, parts_of
from pmviz.formats.rows.table import Table
from pmviz.formats.source import Origin, opened
from pmviz.formats.tables.plan import make_plan
from pmviz.messages import Silence, listening
from pmviz.options import with_defaults
from pmviz.query.options import ReadingOptions

_ROWS_SHOWN = 8


class Preview(NamedTuple):
    header: list[str]
    names: list[str]
    """What a flag calls each column: its heading, or its number if the heading is empty or repeated."""
    rows: list[list[str]]
    roles: dict[str, list[str]]
    """The names for each flag, given or guessed. It is empty if the options do not settle them."""


def table_preview(origin: Origin, given: ReadingOptions) -> Preview | None:
    """Returns None unless the input is a table."""
    options = with_defaults(ReadingOptions, given)
    try:
        with listening(Silence()), opened(origin) as source:
            table = parts_of([source], ReadRequest(options))[0]
            if not isinstance(table, Table):
                return None
            # This comes first, since it numbers the columns of a table that has no header.
            roles = _columns_by_role(table, options)
            rows = [cells for _, cells in islice(table.rows(), _ROWS_SHOWN)]
    except PmvizError:
        return None
    header = table.header
    names = [name if name and header.count(name) == 1 else str(i) for i, name in enumerate(header, 1)]
    return Preview(header, names, rows, {role: [names[i] for i in columns] for role, columns in roles.items()})


def _columns_by_role(table: Table, options: ReadingOptions) -> dict[str, tuple[int, ...]]:
    try:
        plan = make_plan([table], options, AttributeNames())
    except PmvizError:
        return {}
    if plan.milestones:
        return {"case": plan.case}
    times = {role: time.columns for role, time in (("time", plan.time), ("end", plan.end)) if time}
    return {"case": plan.case, "activity": plan.activity, **times}
