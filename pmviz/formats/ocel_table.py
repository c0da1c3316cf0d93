"""Object-centric event logs as a table: a row an event, and a column for each object type.

OCEL 1.0 has `ocel:type:order` with cells such as `['o1', 'o2']`. OCEL 2.0 has `ot:order` with `o1#qualifier/o2`.
"""

import re
from collections.abc import Iterable, Sequence

from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.csv_rows import Row
from pmviz.formats.log import LogOptions, ObjectLog
from pmviz.formats.ocel_log import EventRow, events_of_rows, linked_log

_TYPE_COLUMN = re.compile(r"(?is)(ocel:type|ot):\s*(.+)")
_NAMES = {"id": ("ocel:eid", "id"), "activity": ("ocel:activity", "activity"), "time": ("ocel:timestamp", "timestamp")}
_NO_OBJECTS = ("", "nan", "NaN", "None", "null", "NULL", "set()")

_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,'"\[\]{}][^,'"\[\]{}]*+)""")
_NAME = r"(?:[^/#{\\]|\\.)"
_REFERENCE = re.compile(rf'(?s)({_NAME}++)(?:#{_NAME}*+)?(?:\{{(?:[^"}}]|"(?:[^"\\]|\\.)*+")*+\}}\s*)?(?:/|\Z)')


def names_object_types(header: Sequence[str]) -> bool:
    return any(map(_TYPE_COLUMN.fullmatch, header))


def read_ocel_table(header: list[str], rows: Iterable[Row], options: LogOptions) -> ObjectLog:
    activity, time = _column(header, "activity", options.activity), _column(header, "time", options.time)
    id = next((i for i, name in enumerate(header) if name.lower() in _NAMES["id"]), None)
    columns = {i: found for i, name in enumerate(header) if (found := _TYPE_COLUMN.fullmatch(name))}
    is_version_2 = all(found[1].lower() == "ot" for found in columns.values())
    events: dict[object, EventRow] = {}
    types: dict[str, str] = {}
    for line, cells in rows:
        if cells == header:  # Exports that were joined with `cat` repeat it.
            continue
        place = f"line {line}"
        cells = _padded(cells, len(header), place)
        event_id = "" if id is None else cells[id]
        # Version 2 also has rows that link objects to each other, declare them or change their attributes.
        if is_version_2 and (cells[activity].lower() == "o2o" or not (event_id or cells[activity])):
            continue
        # Some exports give an event a row for each of its objects.
        key = (event_id, cells[activity], cells[time]) if event_id else line
        event = events.setdefault(key, EventRow(cells[activity], cells[time], [], place))
        for i, found in columns.items():
            try:
                names = _references(cells[i]) if found[1].lower() == "ot" else _items(cells[i])
            except PmvizError as error:
                error.place = f"{place}, column {quoted(header[i])}"
                raise
            event.objects.extend(_object_id(name, found[2], types) for name in names)
    if not events:
        raise PmvizError("the table has a header and no events")
    log = linked_log(events_of_rows(list(events.values()), options.date_order), types)
    log.from_table = True
    return log


def _column(header: list[str], role: str, given: str | None) -> int:
    if given in header:
        return header.index(given)
    lower = [name.lower() for name in header]
    for name in [given.lower()] if given else _NAMES[role]:
        if name in lower:
            return lower.index(name)
    if given:
        raise unknown_name("column", given, header)
    raise PmvizError(
        f"this OCEL table has no column {quoted(_NAMES[role][0])}",
        hint=f"Name the {role} with `pmviz discover --{role}`. The columns are {listed(header)}.",
    )


def _padded(cells: list[str], width: int, place: str) -> list[str]:
    if any(cells[width:]):
        hint = "Put quotes around a value that holds the delimiter."
        raise PmvizError(f"the row has {len(cells)} cells and the header has {width}", place=place, hint=hint)
    return cells + [""] * (width - len(cells))


def _object_id(name: str, object_type: str, types: dict[str, str]) -> str:
    """The column gives the type, so order 1 and item 1 are two objects."""
    while types.setdefault(name, object_type) != object_type:
        name = f"{name} ({object_type})"
    return name


def _items(cell: str) -> list[str]:
    if cell in _NO_OBJECTS:
        return []
    if cell[0] + cell[-1] in ("[]", "{}") and not _ITEM.sub("", cell[1:-1]).replace(",", "").strip():
        return [name for groups in _ITEM.findall(cell[1:-1]) if (name := "".join(groups).strip())]
    if not re.search(r"[,;\[\]{}]", cell):
        return [cell]
    raise PmvizError(f"cannot read the objects {quoted(cell)}", hint="Write them as ['o1', 'o2'].")


def _references(cell: str) -> list[str]:
    names, start = [], 0
    while start < len(cell):
        if not (found := _REFERENCE.match(cell, start)):
            raise PmvizError(f"cannot read the objects {quoted(cell)}", hint="Write them as o1#qualifier/o2.")
        names.append(re.sub(r"\\(.)", r"\1", found[1]).strip())
        start = found.end()
    return names
