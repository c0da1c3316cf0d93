"""A table with a row an event."""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from pmviz.errors import PmvizError, quoted
from pmviz.formats.columns import Columns, find_columns
from pmviz.formats.csv_rows import Row
from pmviz.formats.log import Case, CaseLog, Event, LogOptions, in_order
from pmviz.formats.times import UnreadableTime, column_instants, mixes_offsets
from pmviz.messages import note, warn


def read_table(rows: Iterator[Row], options: LogOptions) -> CaseLog:
    """`rows` starts with the header."""
    _, header = next(rows, (1, []))
    if len(header) < 2:
        raise PmvizError(
            "this is not a log, a model or a document",
            hint="An event table needs a header, and columns for the case, the activity and the time.",
        )
    first = next(rows, None)
    columns = find_columns(header, first[1] if first else [], options)
    if first is None:
        raise PmvizError("the table has a header and no events")
    lines, steps, times, end_times = [], [], [], []
    for line, cells in chain([first], rows):
        if cells == header:  # Exports that were joined with `cat` repeat it.
            continue
        _check_row(line, cells, header, columns)
        lifecycle = cells[columns.lifecycle].lower() if columns.lifecycle is not None else ""
        lines.append(line)
        steps.append((cells[columns.case], sys.intern(cells[columns.activity]), sys.intern(lifecycle)))
        if columns.time is not None:
            times.append(
                cells[columns.time] if columns.date is None else f"{cells[columns.date]} {cells[columns.time]}"
            )
        if columns.end is not None:
            end_times.append(cells[columns.end] or times[-1])  # a step that is still running has no end yet
    instants: Sequence[float | None] = [None] * len(steps)
    ends = instants
    if columns.end is not None:
        ends = _instants(end_times, lines, header[columns.end], options)
    if columns.time is not None:
        instants = _instants(times, lines, header[columns.time], options)
    _report(header, columns, options)
    cases: defaultdict[str, list[Event]] = defaultdict(list)
    for (case, activity, lifecycle), instant, end in zip(steps, instants, ends, strict=True):
        cases[case].append((activity, instant, lifecycle, end))
    return CaseLog([Case(case, in_order(events)) for case, events in cases.items()])


def _check_row(line: int, cells: list[str], header: list[str], columns: Columns) -> None:
    """Also pads a row whose last cells were left off."""
    if any(cells[len(header) :]):
        raise PmvizError(
            f"the row has {len(cells)} cells and the header has {len(header)}",
            place=f"line {line}",
            hint="Put quotes around a value that holds the delimiter.",
        )
    cells += [""] * (len(header) - len(cells))
    for role, index in (("case", columns.case), ("activity", columns.activity), ("time", columns.time)):
        if index is not None and not cells[index]:
            raise PmvizError(f"the event has no {role}", place=f"line {line}, column {quoted(header[index])}")


def _instants(times: list[str], lines: list[int], column: str, options: LogOptions) -> list[float]:
    if mixes_offsets(times):
        warn(f"only some times in {quoted(column)} have an offset from UTC; the others were read as UTC")
    try:
        return column_instants(times, options.date_order)
    except UnreadableTime as failure:
        raise PmvizError(
            f"cannot read the time {quoted(times[failure.index])}",
            place=f"line {lines[failure.index]}, column {quoted(column)}",
            hint="Write times as 2024-01-31 14:30:00, or see --time and --date-order of `pmviz discover`.",
        ) from None
    except PmvizError as error:
        error.place = f"column {quoted(column)}"
        raise


def _report(header: list[str], columns: Columns, options: LogOptions) -> None:
    guessed = [
        f"{role} {quoted(header[index])}"
        for role, index in columns._asdict().items()
        if index is not None and getattr(options, role, None) is None
    ]
    if guessed:
        note(f"columns: {', '.join(guessed)}")
    if columns.time is None:
        warn("found no column of times, so events are in the order of the file; name one with --time")
