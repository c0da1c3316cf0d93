"""The plan for reading an event table. It is made once, from the header and a sample, and engines only carry it out."""

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple, cast

from msgspec import Struct

from pmviz.errors import PmvizError, quoted, unknown_name
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.rows.table import Table
from pmviz.formats.rows.union import TableUnion
from pmviz.formats.tables.columns import Roles, find_roles, report_roles
from pmviz.formats.tables.headings import looks_like_data
from pmviz.formats.tables.lifecycle_column import has_both_ends, standard_transition
from pmviz.formats.tables.profile import Column, column_named
from pmviz.formats.tables.row_order import SampledEvent, runs_newest_first
from pmviz.formats.tables.time_columns import Moment
from pmviz.formats.times.formats import JOINT, NUMBER
from pmviz.formats.times.reader import MISSING, TimeReader
from pmviz.formats.times.settling import TimeColumn, kind_of, settled_readers, warn_of_mixed_zones
from pmviz.formats.times.stamps import DAY
from pmviz.formats.unclear import Unclear, followed_up
from pmviz.messages import note, warn

_MOST_ROWS = 1 << 40  # A table has fewer rows, so a row's table and its number there make one number.


class Time(NamedTuple):
    columns: tuple[int, ...]
    reader: TimeReader
    title: str


class Plan(Struct):
    """The role of each column, and how its times are read. Columns are indexes into `header`."""

    header: list[str]
    positions: list[list[int | None]]
    """For each table, where it has each column."""
    case: tuple[int, ...]
    activity: tuple[int, ...]
    time: Time | None
    end: Time | None
    milestones: tuple[Time, ...]
    lifecycle: int | None
    instance: int | None
    sorting: int | None
    attributes: dict[str, int]
    """The column of each attribute that is kept, by the name under which it was asked for."""
    step_order: tuple[int, ...] = ()
    """If the milestones are clocks that share a day, the order in which most rows have them."""

    has_own_transitions: bool = False
    """The lifecycle column has words such as `end`, which stand for the transitions of XES."""
    newest_first: tuple[bool, ...] = ()
    """For each table, whether its rows are to be taken from the last to the first."""

    def transition(self, word: str) -> str:
        return standard_transition(word) if self.has_own_transitions else word.lower()

    def row_key(self, table: int) -> tuple[int, int]:
        """An offset and a factor, which turn a row's number in its table into its place among all the rows.

        That place breaks ties of time. It is never negative.
        """
        middle = len(self.positions) * _MOST_ROWS
        return (middle - table * _MOST_ROWS - 1, -1) if self.newest_first[table] else (middle + table * _MOST_ROWS, 1)

    def times(self) -> list[Time]:
        return [time for time in (self.time, self.end, *self.milestones) if time]

    def ends_share_the_day(self) -> bool:
        """Whether start and end have one date column. An end that lies before its start is then on the next day."""
        return bool(
            self.time and self.end and self.end.columns[:-1] and self.end.columns[:-1] == self.time.columns[:-1]
        )

    def warn_of_mixed_zones(self) -> None:
        if times := self.times():
            warn_of_mixed_zones([time.reader for time in times], f"column {quoted(times[0].title)}")


def make_plan(tables: Sequence[Table], options: LogOptions, attributes: AttributeNames) -> Plan:
    if options["classifier"]:
        raise PmvizError("only an XES log has classifiers", hint="Repeat --activity to join several columns.")
    if options["milestones"] and (options["activity"] or options["end"] or options["transition"]):
        raise PmvizError("with --milestones, the columns of times are the activities", hint="Name them with --time.")
    for table in tables:
        if len(table.header) < 2:
            hint = "An event table needs a header, and columns for the case, the activity and the time."
            raise PmvizError("this is not a log, a model or a document", file=table.file, hint=hint)
        _number_columns_if_unnamed(table)
    union = TableUnion(tables)
    if not union.sample[0] and not any(next(table.rows(), None) for table in tables):
        raise PmvizError("the table has a header and no events")
    try:
        return _plan(union, options, attributes)
    except Unclear as unclear:
        raise followed_up(
            unclear, lambda more: _plan(union, cast(LogOptions, {**options, **more}), AttributeNames())
        ) from None


def _plan(union: TableUnion, options: LogOptions, attributes: AttributeNames) -> Plan:
    columns = [Column(union, index, options["time_format"]) for index in range(len(union.header))]
    roles = find_roles(columns, union.header, options)
    _check_every_table_has(roles, union)
    moments = roles.moments()
    readers = settled_readers([[column.as_time() for column in moment.columns] for moment in moments], options)
    times = {
        moment: Time(_indexes(moment.columns), reader, _step_name(moment) if roles.milestones else moment.title)
        for moment, reader in zip(moments, readers, strict=True)
    }
    report_roles(roles, options)
    own = {*roles.case, *roles.activity, roles.lifecycle, roles.instance}
    own |= {column for moment in moments for column in moment.columns}
    others = {column.name: column for column in columns if column not in own}
    kept = {name: _attribute(name, columns, union.header) for name in attributes.asked}
    attributes.see(others)
    kept = {name: kept.get(name) or others[name] for name in attributes.kept if name in kept or name in others}
    plan = Plan(
        header=union.header,
        positions=union.positions,
        case=_indexes(roles.case),
        activity=_indexes(roles.activity),
        time=times[roles.time] if roles.time else None,
        end=times[roles.end] if roles.end else None,
        milestones=tuple(times[moment] for moment in roles.milestones),
        lifecycle=roles.lifecycle.index if roles.lifecycle else None,
        instance=roles.instance.index if roles.instance else None,
        sorting=roles.sorting.index if roles.sorting else None,
        attributes={name: column.index for name, column in kept.items()},
        step_order=_order_in_the_day(roles.milestones, readers),
        has_own_transitions=bool(roles.lifecycle and (options["transition"] or has_both_ends(roles.lifecycle))),
    )
    plan.newest_first = tuple(
        not plan.milestones and (options["newest_first"] or _runs_newest_first(plan, union, number))
        for number in range(len(union.tables))
    )
    return plan


def _runs_newest_first(plan: Plan, union: TableUnion, number: int) -> bool:
    if not plan.time:
        return False
    table = union.tables[number]
    step = plan.activity if plan.lifecycle is None else (*plan.activity, plan.lifecycle)
    own, at = union if len(union.tables) == 1 else TableUnion([table]), union.positions[number]
    roles = (
        zip(*(own.sample[index] for column in role if (index := at[column]) is not None), strict=True)
        for role in (plan.case, step, plan.time.columns)
    )
    name = repr(table.file) if table.file and len(union.tables) > 1 else "the table"
    return runs_newest_first(list(map(SampledEvent, *roles)), plan.time.reader.format, name)


def past_midnight(times: Sequence[int], order: Sequence[int]) -> list[int]:
    """Moves to the next day each milestone whose clock time lies over 12 hours before that of the usual one before it.

    A milestone that is only a little early stays, since it has more likely happened out of turn.
    """
    moved = list(times)
    for before, step in pairwise(step for step in order if times[step] != MISSING):
        if moved[before] - moved[step] > DAY // 2:
            moved[step] += DAY
    return moved


def _order_in_the_day(steps: Sequence[Moment], readers: Sequence[TimeReader]) -> tuple[int, ...]:
    days = {step.columns[:-1] for step in steps}
    if len(days) != 1 or days == {()}:
        return ()
    texts = [map(JOINT.join, zip(*(column.values for column in step.columns), strict=True)) for step in steps]
    stamps = [map(reader.format.stamp, column) for reader, column in zip(readers, texts, strict=True)]
    rows = [[stamp.local if stamp else MISSING for stamp in row] for row in zip(*stamps, strict=True)]

    def lead(one: int, other: int) -> int:
        """In how many more rows `one` comes after `other` than before it."""
        pairs = [(row[one], row[other]) for row in rows if MISSING not in (row[one], row[other])]
        return sum((first > second) - (first < second) for first, second in pairs)

    order = sorted(range(len(steps)), key=cmp_to_key(lead))
    if 2 * sum(past_midnight(row, range(len(steps))) != past_midnight(row, order) for row in rows) > len(rows):
        warn("the steps were read as times of one day; if most cases pass midnight, each step needs its own date")
    return tuple(order)


def attribute_samples(tables: Sequence[Table], plan: Plan) -> dict[str, TimeColumn]:
    """A sample of each attribute. It is not part of the plan, which goes to every worker."""
    union = TableUnion(tables)
    return {name: Column(union, index).as_time() for name, index in plan.attributes.items()}


def _attribute(name: str, columns: Sequence[Column], header: Sequence[str]) -> Column:
    """Finds a column, also under the prefix that pm4py or `cases --events` may have given its name."""
    known = {heading.casefold() for heading in header}
    for spelling in (name, f"case:{name}", f"attribute:{name}"):
        if spelling.casefold() in known:
            return column_named(spelling, columns, header)
    raise unknown_name("column", name, filter(None, header))


def _indexes(columns: Sequence[Column]) -> tuple[int, ...]:
    return tuple(column.index for column in columns)


def _step_name(moment: Moment) -> str:
    return next((column.title for column in moment.columns if column.heading is moment.heading), moment.title)


def _number_columns_if_unnamed(table: Table) -> None:
    """A first row that is like the rows below it is no header, so the columns get numbers as their names."""
    if (_has_a_date_above_dates(table) or _has_only_words_that_recur(table)) and table.take_header_as_row():
        table.header = [str(number) for number in range(1, len(table.header) + 1)]
        note("the table has no header, so its columns are called 1, 2, 3 and so on")


def _has_a_date_above_dates(table: Table) -> bool:
    dated = [i for i, name in enumerate(table.header) if looks_like_data([name]) and kind_of([name]) != "text"]
    below = ([cells[i] for cells in table.sample() if i < len(cells)] for i in dated)
    return any(kind_of(values) in ("stamp", "day") for values in below)


def _has_only_words_that_recur(table: Table) -> bool:
    """Numbers alone prove nothing, since pandas calls columns 0, 1, 2. Neither does a header that is repeated."""
    words = [(i, name) for i, name in enumerate(table.header) if name and not NUMBER.fullmatch(name)]
    rows = [cells for cells in table.sample() if cells != table.header and len(cells) == len(table.header)]
    return bool(words) and all(any(cells[i] == name for cells in rows) for i, name in words)


def _check_every_table_has(roles: Roles, union: TableUnion) -> None:
    needed = [*roles.case, *roles.activity, *(roles.time.columns if roles.time else ())]
    for table, positions in zip(union.tables, union.positions, strict=True):
        for column in needed:
            if positions[column.index] is None:
                hint = "The tables of one log need the same names for the case, the activity and the time."
                raise PmvizError(f"there is no column {quoted(column.title)}", file=table.file, hint=hint)
