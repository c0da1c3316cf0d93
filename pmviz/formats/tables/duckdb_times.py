"""Has DuckDB give each row the time that the plan's reader gives, without handing every row to Python.

SQL itself reads only the plainest spelling, in which the two cannot differ. Any other text is cut into its minutes
and seconds, and the rest: its hour. A column has few different hours, so Python reads those, and SQL adds the minutes.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pmviz.formats.rows.database import Database, literal
from pmviz.formats.syntax.csv_rows import clean
from pmviz.formats.tables.plan import Time
from pmviz.formats.times.formats import DAY_COUNTS, JOINT, UNITS, Number, Written
from pmviz.formats.times.reader import EARLIEST_SURE, LATEST_SURE, MISSING
from pmviz.formats.times.stamps import DAY, MINUTE, SECOND

_PLAIN = r"[0-9]{4}-[0-9][0-9]-[0-9][0-9][ T](?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,6})?"
_AS_SQL_WRITES = "[0-9]{4}-[0-9][0-9]-[0-9][0-9] [0-9][0-9]:[0-9][0-9]:[0-9][0-9]"
_OFFSET = "(?:Z|[-+](?:0[0-9]|1[0-4]):[0-5][0-9])"
_WHOLE_NUMBER = "[0-9]{1,19}"

# Each of the `_CUTS` splits a time into the `_PARTS`. A column uses the first with which its reader agrees.
_PARTS = ("before", "minute", "mark", "second", "point", "fraction", "after")
_SIXTY = "([0-5][0-9])"
_CUTS = tuple(
    f"(?s)^{cut}$"
    for cut in (
        rf"((?:.*\x01)?(?:[^\x01]*?[^0-9\x01])??[0-9][0-9]?:){_SIXTY}(?:(:){_SIXTY}(?:([.,:])([0-9]{{1,9}}))?)?([^\x01]*)",
        rf"(.*[ T_-][0-9][0-9]?\.){_SIXTY}(?:(\.){_SIXTY}(?:([.,])([0-9]{{1,9}}))?)?([^\x01]*)",
        rf"(.*[0-9]){_SIXTY}(){_SIXTY}()()(Z?)",
        rf"(.*[0-9]){_SIXTY}(){_SIXTY}(\.?)([0-9]{{3}})(Z?)",
        rf"(.*[0-9]){_SIXTY}()()()()(Z?)",
    )
)
_SEAM = "\x02"
"""An hour is a text: what precedes the minutes, the shape of the seconds, and what follows them, joined by this."""
_PROBES = 20  # values of the sample, by which the shortcut and the cut are chosen


class Cell(NamedTuple):
    """A cell holds the SQL expressions for one column's value."""

    text: str
    """This gives the value as text, and is never NULL."""
    time: str | None = None
    """This gives the value in microseconds, if the file stores it as a timestamp."""
    is_utc: bool = False


class SqlTime:
    """This writes the SQL for one time of one table, such as its start or its end.

    The time becomes three columns. `NAME` has the time if SQL could read it. Otherwise `NAME_hour` has the text without
    its minutes and seconds, and `NAME_within` has those in microseconds. The query selects `first_columns`, then
    `cut_column`, then `kept_columns`. After `look_up`, `value` and `joins` give the time of every row.
    """

    def __init__(self, name: str, time: Time, cells: Sequence[Cell], sample: Sequence[str]) -> None:
        self._name, self._reader, self._cells = name, time.reader, cells
        self._text = f" || {literal(JOINT)} || ".join(cell.text for cell in cells)
        self._probes = [text for text in sample[:: len(sample) // _PROBES + 1] if text.strip(JOINT)]
        self._shortcut, self._is_zoned = self._plainest()
        self._joins, self._found = "", [name]
        self.is_always_there = True
        """After `look_up`, this says whether every row has a readable time."""

    def first_columns(self) -> str:
        """Selects from the file the time that SQL can read, and else the text."""
        name, earliest = self._name, EARLIEST_SURE if self._reader.has_placeholders else 0
        return f"""{self._shortcut} AS {name}_plain,
            CASE WHEN {name}_plain BETWEEN {earliest} AND {LATEST_SURE} THEN {name}_plain END AS {name},
            CASE WHEN {name} IS NULL THEN {self._text} END AS {name}_text"""

    def cut_column(self) -> str:
        """Selects the parts of that text."""
        return f"regexp_extract({self._name}_text, {literal(self._cut())}, {list(_PARTS)}) AS {self._name}_parts"

    def kept_columns(self) -> str:
        """Selects the three columns. A text that could not be cut is its own hour, and its `within` is NULL."""
        name, parts = self._name, f"{self._name}_parts"
        shape = f"{parts}.mark || length({parts}.second) || length({parts}.fraction) || {parts}.point"
        hour = f" || {literal(_SEAM)} || ".join([f"{parts}.before", shape, f"{parts}.after"])
        minute, second = f"CAST({parts}.minute AS BIGINT)", f"coalesce(TRY_CAST({parts}.second AS BIGINT), 0)"
        within = f"{minute} * {MINUTE} + {second} * {SECOND} + CAST(rpad({parts}.fraction, 6, '0') AS BIGINT)"
        is_cut = f"{parts}.minute <> ''"
        return f"""{name}, CASE WHEN {is_cut} THEN {hour} ELSE {name}_text END AS {name}_hour,
            CASE WHEN {is_cut} THEN {within} END AS {name}_within"""

    def look_up(self, database: Database, table: str) -> None:
        """Reads in Python the distinct hours, and then the remaining texts, into two tables that `joins` uses."""
        name = self._name
        if self._shortcut != "NULL::BIGINT" and database.all(f"FROM {table} WHERE {name} IS NOT NULL LIMIT 1"):
            self._reader.zoned.add(self._is_zoned)
        hours = database.all(f"SELECT DISTINCT {name}_hour FROM {table} WHERE {name}_within IS NOT NULL")
        starts = {hour: start for (hour,) in hours if (start := self._start_of(hour)) is not None}
        rest = f"SELECT DISTINCT {name}_hour, {name}_within FROM {table}"
        if starts:
            database.load(
                f"{table}_{name}_starts",
                {"hour": ("VARCHAR", list(starts)), "start": ("BIGINT", list(starts.values()))},
            )
            self._joins = f"""LEFT JOIN {table}_{name}_starts AS {name}_starts
                ON {name}_starts.hour = CASE WHEN {name}_within IS NOT NULL THEN {name}_hour END"""
            self._found.append(f"{name}_starts.start + {name}_within")
        if others := database.all(f"{rest} {self._joins} WHERE {self.value()} IS NULL"):
            times = [self._read(hour if within is None else _rejoined(hour, within)) for hour, within in others]
            self.is_always_there = None not in times and MISSING not in times
            database.load(
                f"{table}_{name}_others",
                {
                    "hour": ("VARCHAR", [hour for hour, _ in others]),
                    "within": ("BIGINT", [-1 if within is None else within for _, within in others]),
                    "found": ("BIGINT", times),
                },
            )
            self._joins += f""" LEFT JOIN {table}_{name}_others AS {name}_others
                ON {name}_others.hour = {name}_hour AND {name}_others.within = coalesce({name}_within, -1)"""
            self._found.append(f"{name}_others.found")

    def joins(self) -> str:
        return self._joins

    def value(self) -> str:
        """Returns SQL that gives what `TimeReader.read` would."""
        return f"coalesce({', '.join(self._found)})"

    def _read(self, text: str) -> int | None:
        return self._reader.read(JOINT.join(map(clean, text.split(JOINT))) if len(self._cells) > 1 else clean(text))

    def _start_of(self, hour: str) -> int | None:
        """Returns the time at the full hour, if the reader agrees that the minutes and seconds only add to it."""
        if hour.count(_SEAM) != 2:
            return None
        last = _last_within(hour)
        first, other = (self._read(_rejoined(hour, within)) for within in (0, last))
        return first if first is not None and other == first + last else None

    def _cut(self) -> str:
        for cut in _CUTS:
            found = [match for text in self._probes if (match := re.match(cut, text))]
            if 2 * sum(self._start_of(_hour_of(match)) is not None for match in found) > len(self._probes):
                return cut
        return _CUTS[0]

    def _plainest(self) -> tuple[str, bool]:
        """Returns SQL that reads the column's usual spelling, and whether that spelling names a zone."""
        format, zone, (cell, *more), text = self._reader.format, self._reader.zone, self._cells, self._text
        if isinstance(format, Number) and not more and (format.unit not in DAY_COUNTS or not zone):
            return _number(text, format), format.unit not in DAY_COUNTS
        if isinstance(format, Written) and not more:
            if cell.time and (cell.is_utc or not zone):
                return f"try({cell.time})", cell.is_utc
            if not zone and self._probes and all(re.fullmatch(_AS_SQL_WRITES, probe) for probe in self._probes):
                # If DuckDB writes a time back unchanged, it has read it right. That test is quicker than a pattern.
                read = f"TRY_CAST({text} AS TIMESTAMP)"
                return f"CASE WHEN CAST({read} AS VARCHAR) = {text} THEN epoch_us({read}) END", False
            spellings = {_PLAIN + _OFFSET: "TIMESTAMPTZ"} | ({} if zone else {_PLAIN: "TIMESTAMP"})
            for pattern, kind in spellings.items():
                if any(re.fullmatch(pattern, probe) for probe in self._probes):
                    value = f"epoch_us(TRY_CAST({text} AS {kind}))"
                    return f"CASE WHEN regexp_full_match({text}, '{pattern}') THEN {value} END", pattern != _PLAIN
        return "NULL::BIGINT", False


def _number(text: str, format: Number) -> str:
    """Repeats the arithmetic of `Number.stamp` in SQL."""
    number = f"CAST({text} AS DOUBLE)"
    if format.unit in DAY_COUNTS:
        time = f"floor(({number} - '{DAY_COUNTS[format.unit]}'::DOUBLE) * {DAY // 1000} + 0.5::DOUBLE) * 1000"
    else:
        time = f"floor({number} * '{UNITS[format.unit]}'::DOUBLE + 0.5::DOUBLE)"
    within = f"{number} BETWEEN '{format.least}'::DOUBLE AND '{format.most}'::DOUBLE"
    value = f"CASE WHEN {within} THEN TRY_CAST({time} AS BIGINT) END"
    plain = _WHOLE_NUMBER if format.decimal == "," else _WHOLE_NUMBER + r"(?:\.[0-9]+)?"
    return f"CASE WHEN regexp_full_match({text}, '{plain}') THEN {value} END"


def _hour_of(match: re.Match[str]) -> str:
    before, _, mark, second, point, fraction, after = (group or "" for group in match.groups())
    return _SEAM.join([before, f"{mark}{len(second)}{len(fraction)}{point}", after])


def _shape(hour: str) -> tuple[str, int, int, str]:
    """Returns the mark before the seconds, their digit count, that of their fraction, and the mark before that."""
    mark, seconds, fraction, point = re.split(r"(\d)(\d)", hour.split(_SEAM)[1])
    return mark, int(seconds), int(fraction), point


def _last_within(hour: str) -> int:
    _, seconds, fraction, _ = _shape(hour)
    return 59 * MINUTE + (58 * SECOND if seconds else 0) + (SECOND // 2 if fraction else 0)


def _rejoined(hour: str, within: int) -> str:
    """Rebuilds the text that was cut into this hour and these microseconds within it."""
    if hour.count(_SEAM) != 2:
        return hour
    (before, _, after), (mark, seconds, fraction, point) = hour.split(_SEAM), _shape(hour)
    minute, second, microsecond = within // MINUTE, within % MINUTE // SECOND, within % SECOND
    digits = f"{microsecond:06}".ljust(fraction, "0")[:fraction]
    return f"{before}{minute:02}{mark}{f'{second:02}'[:seconds]}{point}{digits}{after}"
