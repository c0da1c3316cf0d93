"""Makes events of a table's rows, by the plan. This is what a row means; an engine's shortcuts must agree with it."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter

from pmviz.errors import PmvizError, quoted
from pmviz.formats.logs.bad_rows import BadRows, bad_row, missing_value, unreadable_time
from pmviz.formats.logs.log import Event
from pmviz.formats.rows.table import Table
from pmviz.formats.rows.union import arranged
from pmviz.formats.source import errors_in_file
from pmviz.formats.syntax.csv_rows import Row
from pmviz.formats.tables.plan import Plan, Time, past_midnight
from pmviz.formats.times.formats import JOINT
from pmviz.formats.times.reader import MISSING
from pmviz.formats.times.stamps import DAY

Record = tuple[str, float, Event]
"""An event with its case, and the rank that breaks ties of time."""

RANK = r"-?[0-9]+([.,][0-9]+)?"
"""A number in the column that breaks ties of time. Any other value there counts as 0."""
_RANK = re.compile(RANK)


class RowReader:
    def __init__(self, plan: Plan, table: Table, table_number: int) -> None:
        self._plan, self._table, self._table_number = plan, table, table_number
        self._width, positions = len(table.header), plan.positions[table_number]
        self._positions = None if positions == list(range(self._width)) else positions
        self.header = arranged(table.header, positions)
        """The plan's header, as this table spells it."""
        self._time_text, self._end_text = (_text_of(time.columns if time else ()) for time in (plan.time, plan.end))

    def records(self, rows: Iterable[Row], bad: BadRows) -> Iterator[Record]:
        plan, width = self._plan, self._width
        naming = plan.case + plan.activity or plan.milestones[0].columns
        first, heading = naming[0], self.header[naming[0]]
        with errors_in_file(self._table.file):
            for number, cells in rows:
                try:
                    if len(cells) != width or self._positions:
                        cells = self._fitted(cells, number)
                    if cells[first] == heading and self._repeats_header(cells, naming):
                        continue
                    if plan.milestones:
                        yield from self._milestones(cells, number)
                    else:
                        yield self._event(cells, number)
                except PmvizError as fault:
                    fault.file = self._table.file
                    if not _is_rule(cells):
                        bad.add(fault)

    def _repeats_header(self, cells: list[str], naming: Sequence[int]) -> bool:
        """Exports that were joined with `cat` have their header again among the rows."""
        return self._table.has_header and all(cells[column] == self.header[column] for column in naming)

    def _fitted(self, cells: list[str], number: int) -> list[str]:
        """The cells in the order of the plan's header, with empty ones for those that the row lacks."""
        if any(cells[self._width :]):
            cause = f"the row has {len(cells)} cells and the header has {self._width}"
            raise bad_row(cause, self._table.place(number), "Put quotes around a value that holds the delimiter.")
        return arranged(cells, self._positions or range(self._width))

    def _event(self, cells: list[str], number: int) -> Record:
        plan = self._plan
        # Both times are read first, so that their zones are seen whatever else is wrong with the row.
        time = plan.time.reader.read(self._time_text(cells)) if plan.time else MISSING
        end = plan.end.reader.read(self._end_text(cells)) if plan.end else MISSING
        case = cells[plan.case[0]] if len(plan.case) == 1 else ""
        case, activity = case or self._case(cells, number), cells[plan.activity[0]]
        if not activity:
            raise missing_value("activity", self._place(number, plan.header[plan.activity[0]]))
        if len(plan.activity) > 1:
            activity = "+".join([cells[column] for column in plan.activity])
        event = Event(sys.intern(activity), time if plan.time else None)
        if plan.time and (plan.end or time is None or time == MISSING):
            event.time, event.end = self._span(time, end, cells, number)
        if plan.lifecycle is not None:
            event.lifecycle = sys.intern(plan.transition(cells[plan.lifecycle]))
        if plan.instance is not None:
            event.instance = cells[plan.instance]
        if plan.attributes:
            event.attributes = tuple([cells[column] for column in plan.attributes.values()])
        return case, 0.0 if plan.sorting is None else _rank(cells[plan.sorting]), event

    def _span(self, time: int | None, end: int | None, cells: list[str], number: int) -> tuple[int, int | None]:
        """An event that lacks its start or its end has the other as its time, and no length."""
        if time is None or end is None:
            raise self._unreadable(self._plan.times()[time is not None], cells, number)
        if end == MISSING:
            if time == MISSING:
                raise missing_value("time", self._place(number, self._plan.times()[0].title))
            return time, None
        if time == MISSING:
            return end, None
        return time, end + DAY if end < time and self._plan.ends_share_the_day() else end

    def _milestones(self, cells: list[str], number: int) -> list[Record]:
        plan = self._plan
        times = [step.reader.read(_text_of(step.columns)(cells)) for step in plan.milestones]
        if None in times:
            raise self._unreadable(plan.milestones[times.index(None)], cells, number)
        case, attributes = self._case(cells, number), tuple([cells[column] for column in plan.attributes.values()])
        moved = past_midnight([time for time in times if time is not None], plan.step_order)
        steps = [(step.title, time) for step, time in zip(plan.milestones, moved, strict=True) if time != MISSING]
        if not steps:
            raise bad_row("the case has no time for any step", self._table.place(number))
        return [(case, 0.0, Event(title, time, attributes=attributes)) for title, time in steps]

    def _case(self, cells: list[str], number: int) -> str:
        columns = self._plan.case
        if len(columns) == 1 and cells[columns[0]]:
            return cells[columns[0]]
        for column in columns:
            if not cells[column]:
                raise missing_value("case", self._place(number, self._plan.header[column]))
        if not columns:
            return f"{self._table_number + 1}:{number}" if len(self._plan.positions) > 1 else str(number)
        # Escaped, so that 1+2 and 3 stay apart from 1 and 2+3.
        return "+".join([cells[column].replace("\\", "\\\\").replace("+", "\\+") for column in columns])

    def _unreadable(self, time: Time, cells: list[str], number: int) -> PmvizError:
        return unreadable_time(_text_of(time.columns)(cells), time.reader, self._place(number, time.title))

    def _place(self, number: int, column: str) -> str:
        return f"{self._table.place(number)}, column {quoted(column)}"


def _is_rule(cells: list[str]) -> bool:
    """The line that Markdown and the clients of databases draw under a header, or the end of a pasted block."""
    return all(re.fullmatch(r":?-{3,}:?|```|", cell) for cell in cells)


def _text_of(columns: Sequence[int]) -> Callable[[list[str]], str]:
    """A function that gives the text of a row's time, which may be spread over several columns."""
    if len(columns) == 1:
        return itemgetter(columns[0])
    return lambda cells: JOINT.join([cells[column] for column in columns])


def _rank(text: str) -> float:
    return float(text.replace(",", ".")) if _RANK.fullmatch(text) else 0.0
