"""What the user can say about how a log is read. Whatever is None is guessed."""

from collections.abc import Sequence
from typing import Annotated, Literal, TypedDict

from pmviz.formats.times.options import TimeOptions
from pmviz.options import Option, with_defaults

Engine = Literal["auto", "python", "duckdb", "spark"]


def _columns(holds: str, joins: str = "several columns") -> Option:
    return Option((), f"{holds} Repeat it to join {joins}.", "COLUMN")


class _RoleOptions(TypedDict, total=False):
    case: Annotated[Sequence[str], _columns("The column of case ids.")]
    activity: Annotated[Sequence[str], _columns("The column, or XES attribute, of activity names.")]
    classifier: Annotated[
        str | None, Option(None, "Build the activity names from the attributes that this XES classifier lists.", "NAME")
    ]
    time: Annotated[
        Sequence[str], _columns("The column, or XES attribute, of the events' times.", "a date and a time of day")
    ]
    end: Annotated[
        Sequence[str],
        _columns("The column, or XES attribute, of the times at which events end.", "a date and a time of day"),
    ]
    transition: Annotated[
        str | None,
        Option(None, "The column, or XES attribute, that says whether an event starts or ends its activity.", "COLUMN"),
    ]
    newest_first: Annotated[
        bool, Option(False, "The file runs from newest to oldest, so of two events with one time the lower came first.")
    ]
    milestones: Annotated[
        bool,
        Option(
            False,
            "Read each row as a case, and each column of times as one of its steps. Repeat --time to choose "
            "those columns.",
        ),
    ]


class EventOptions(_RoleOptions, TimeOptions, total=False):
    """How the rows of a table, or the events of an XES log, are understood. No other input has use for these."""

    sheet: Annotated[
        Sequence[str], Option((), "The sheet to read from an Excel workbook. Repeat it to read several.", "NAME")
    ]
    table: Annotated[str | None, Option(None, "The table or view to read from an SQLite or DuckDB file.", "NAME")]
    skip_bad_rows: Annotated[
        bool,
        Option(
            False,
            "Leave out the rows that have no case, activity or readable time, and say how many. Without it, "
            "such a row is an error.",
        ),
    ]


class LogOptions(EventOptions, total=False):
    """A reader is handed all of them, with the defaults filled in."""

    encoding: Annotated[
        str | None, Option(None, "The encoding of the input, such as cp1251, if it is not UTF-8.", "NAME")
    ]
    case_ids: Annotated[bool, Option(False, "Keep the cases' ids in the document, so that `select` can list them.")]
    engine: Annotated[
        Engine,
        Option(
            "auto",
            "The engine that reads a table. auto uses DuckDB for text of 4 MB or more and for large Parquet "
            "files, and Python for the rest.",
        ),
    ]
    spark_master: Annotated[
        str | None, Option(None, "The cluster that --engine spark runs on. By default it runs on this machine.", "URL")
    ]


LOG_DEFAULTS = with_defaults(LogOptions, {})
