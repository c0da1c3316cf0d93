"""Rows and events that cannot be used: an error, or under `--skip-bad-rows` a count."""

from collections import Counter
from collections.abc import Mapping

from pmviz.errors import PmvizError, quoted
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.times.formats import JOINT, NUMBER, ROUNDED, Number, Written
from pmviz.formats.times.numbers import calendar_formats
from pmviz.formats.times.reader import TimeReader
from pmviz.formats.unclear import Unclear
from pmviz.messages import warn

ROWS_WEIGHED = 50_000
"""So many rows, which take under a second, show whether a fault is in a few of them or in most."""


class BadRow(Unclear):
    """A fault for which skipping is suggested. If most rows have it, `remedy` and the options `settled_by` are."""

    remedy = ""
    settled_by: Mapping[str, object] = {}


def bad_row(
    cause: str, place: str, advice: str = "", *, remedy: str = "", settled_by: Mapping[str, object] | None = None
) -> PmvizError:
    hint = f"{advice} --skip-bad-rows leaves such rows out.".strip()
    fault = BadRow(cause, {"skip_bad_rows": True}, place=place, hint=hint)
    fault.remedy, fault.settled_by = remedy or advice or "Name other columns with --time.", settled_by or {}
    return fault


def missing_value(role: str, place: str) -> PmvizError:
    remedy = f"Name another column with --{role}, or fill in the {role} of every event."
    return bad_row(f"the event has no {role}", place, remedy=remedy)


def unreadable_time(text: str, reader: TimeReader, place: str) -> PmvizError:
    if fault := reader.zone_fault(text, place):
        return fault
    shown = quoted(text.replace(JOINT, " "))
    if ROUNDED.fullmatch(text):
        advice = "Export the times again, with their column formatted as text or as whole numbers."
        return bad_row(f"a spreadsheet has rounded the time {shown}", place, advice)
    advice = "Write times as 2024-01-31 14:30:00, or see --time, --time-format and --date-order."
    remedy = "Give the times' pattern with --time-format, such as '%d.%m.%Y %H:%M', or see --time and --date-order."
    settled_by = {}
    if isinstance(reader.format, Written) and NUMBER.fullmatch(text):
        formats = (each.unit if isinstance(each, Number) else each.pattern for each in calendar_formats([text]))
        remedy, settled_by = "Say what the numbers mean with --time-format.", {"time_format": next(formats, "s")}
    elif isinstance(reader.format, Written) and (orders := [o for o in ("dmy", "mdy") if Written(o).stamp(text)]):
        remedy, settled_by = "Say whether the day or the month is first with --date-order.", {"date_order": orders[0]}
    return bad_row(f"cannot read the time {shown}", place, advice, remedy=remedy, settled_by=settled_by)


class BadRows:
    def __init__(self, options: LogOptions, noun: str = "row", *, is_patient: bool = False) -> None:
        """Where rows may not be skipped, a patient counter lets reading go on until `refuse_any` is called."""
        self._skip, self._noun, self._is_patient = options["skip_bad_rows"], noun, is_patient
        self.count = 0
        self.first: PmvizError | None = None
        self._remedies: Counter[str] = Counter()
        self._examples: dict[str, BadRow] = {}

    def add(self, fault: PmvizError, count: int = 1) -> None:
        if not self._skip and not (self._is_patient and (self.first or isinstance(fault, BadRow))):
            raise fault
        self.count += count
        self.first = self.first or fault
        if isinstance(fault, BadRow):
            self._remedies[fault.remedy] += count
            self._examples.setdefault(fault.remedy, fault)

    def refuse_any(self, rows: int) -> None:
        """Raises the first fault, unless such rows may be skipped. `rows` counts the good ones and the bad."""
        if self.first and not self._skip:
            raise self.advised(self.first, rows)

    def advised(self, fault: PmvizError, rows: int) -> PmvizError:
        """Returns the error to show for a fault. If most of the `rows` are bad, it says how to read them."""
        if 2 * self.count <= rows or not self._remedies:
            return fault
        usual = self._examples[self._remedies.most_common(1)[0][0]]
        is_usual = isinstance(fault, BadRow) and fault.remedy == usual.remedy
        extent = f"Most {self._noun}s cannot be read" + ("." if is_usual else f", and in many {usual.cause}.")
        hint = f"{extent} {usual.remedy}"
        error = Unclear(fault.cause, usual.settled_by, hint=hint) if usual.settled_by else PmvizError(fault.cause)
        error.file, error.place, error.hint = fault.file, fault.place, hint
        return error

    def report(self, *, with_file: bool = False) -> None:
        if self.first:
            rows = f"1 bad {self._noun}," if self.count == 1 else f"{self.count:,} bad {self._noun}s, such as"
            file = f"{self.first.file}, " if with_file and self.first.file else ""
            warn(f"skipped {rows} {file}{self.first.place}: {self.first.cause}")
