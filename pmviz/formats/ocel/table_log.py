"""Object-centric event logs as a table: a row an event, and a column for each object type.

OCEL 1.0 has `ocel:type:order` with cells such as `['o1', 'o2']`. OCEL 2.0 has `ot:order` with `o1#qualifier/o2`.
In version 2 an object may be followed by its attributes as JSON. In version 1 they are in a second table, of objects.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from pmviz.document.json_text import parse_json
from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.ocel.object_log import (
    Assignment,
    EventRow,
    ObjectLink,
    ObjectRecords,
    assignments,
    events_of_rows,
    kept_values,
    linked_records,
)
from pmviz.formats.rows.table import Table
from pmviz.formats.source import errors_in_file
from pmviz.formats.times.formats import JOINT

_TYPE_COLUMN = re.compile(r"(?is)(ocel:type|ot):\s*(.+)")
_NAMES = {"id": ("ocel:eid", "id"), "activity": ("ocel:activity", "activity"), "time": ("ocel:timestamp", "timestamp")}
_NO_OBJECTS = ("", "nan", "NaN", "None", "null", "NULL", "set()")

_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,'"\[\]{}][^,'"\[\]{}]*+)""")
_NAME = r"(?:[^/#{\\]|\\.)"
_REFERENCE = re.compile(rf'(?s)({_NAME}++)(?:#({_NAME}*+))?(\{{(?:[^"}}]|"(?:[^"\\]|\\.)*+")*+\}}\s*)?(?:/|\Z)')


def names_object_types(header: Sequence[str]) -> bool:
    return any(map(_TYPE_COLUMN.fullmatch, header))


def read_ocel_tables(tables: Sequence[Table], options: LogOptions, attribute_names: AttributeNames) -> ObjectRecords:
    if options["classifier"]:
        raise PmvizError("only an XES log has classifiers", hint="Repeat --activity to join several columns.")
    if options["end"]:
        raise PmvizError("the events of an object-centric log have no end", hint="Leave out --end, or name a --case.")
    events: dict[object, EventRow] = {}
    types: dict[str, str] = {}
    attributes: defaultdict[str, list[Assignment]] = defaultdict(list)
    links: list[ObjectLink] = []
    bad = BadRows(options, is_patient=True)
    of_objects = [
        table
        for table in tables
        if {"ocel:oid", "ocel:type"} <= {*table.header} and not names_object_types(table.header)
    ]
    for table in (table for table in tables if table not in of_objects):
        with errors_in_file(table.file):
            reader = _OcelRows(table.header, options, attribute_names, events, types, attributes)
            for number, cells in table.rows():
                try:
                    if cells != table.header:  # Exports that were joined with `cat` repeat it.
                        reader.add(
                            cells, table.place(number) if len(tables) == 1 else f"{table.file}, {table.place(number)}"
                        )
                except PmvizError as fault:
                    bad.add(fault)
            links += reader.links
    for table in of_objects:
        for _, cells in table.rows():
            record = defaultdict(str, zip(table.header, cells, strict=False))
            if record["ocel:oid"] and record["ocel:type"]:
                id = _object_id(record["ocel:oid"], record["ocel:type"], types)
                attributes[id] += assignments(record, "", attribute_names)
    return linked_records(events_of_rows(list(events.values()), options, bad), types, attributes, links, is_table=True)


class _OcelRows:
    def __init__(
        self,
        header: list[str],
        options: LogOptions,
        attribute_names: AttributeNames,
        events: dict[object, EventRow],
        types: dict[str, str],
        attributes: defaultdict[str, list[Assignment]],
    ) -> None:
        """The reader adds what it finds to `events`, `types` and `attributes`, which several readers share."""
        self.attributes = attributes
        self.links: list[ObjectLink] = []
        self.events, self.types, self._header, self._attribute_names = events, types, header, attribute_names
        self._activity = [_column(header, "activity", name) for name in options["activity"] or [""]]
        self._time = [_column(header, "time", name) for name in options["time"] or [""]]
        self._id = next((i for i, name in enumerate(header) if name.lower() in _NAMES["id"]), None)
        matches = {i: found for i, name in enumerate(header) if (found := _TYPE_COLUMN.fullmatch(name))}
        self._type_columns = {i: found[2] for i, found in matches.items()}
        self._is_version_2 = all(found[1].lower() == "ot" for found in matches.values())

    def add(self, cells: list[str], place: str) -> None:
        cells = _padded(cells, len(self._header), place)
        id, time = "" if self._id is None else cells[self._id], JOINT.join([cells[i] for i in self._time])
        parts = [cells[i] for i in self._activity]
        # Version 2 also has rows that link objects to each other, declare them or change their attributes.
        if self._is_version_2 and (parts[0].lower() == "o2o" or not (id or parts[0])):
            objects = self._objects(cells, time, place)
            self.links += ((id, *link) for link in objects if id)
            return
        activity, objects = "+".join(parts) if parts[0] else "", self._objects(cells, time, place)
        # Some exports give an event a row for each of its objects.
        key = (id, activity, time) if id else place
        attributes = (
            kept_values(dict(zip(self._header, cells, strict=False)), self._attribute_names)
            if self._attribute_names
            else ()
        )
        self.events.setdefault(key, EventRow(activity, time, [], place, attributes)).objects.extend(
            id for id, _ in objects
        )

    def _objects(self, cells: list[str], time: str, place: str) -> list[tuple[str, str]]:
        """Returns the ids of a row's objects with their qualifiers, and records the attributes that it gives them."""
        objects = []
        for i, object_type in self._type_columns.items():
            try:
                named = _references(cells[i]) if self._is_version_2 else [(name, "", "") for name in _items(cells[i])]
                values = [_attributes_in(text) if text and self._attribute_names else {} for *_, text in named]
            except PmvizError as error:
                error.place = f"{place}, column {quoted(self._header[i])}"
                raise
            for (name, qualifier, _), own in zip(named, values, strict=True):
                id = _object_id(name, object_type, self.types)
                objects.append((id, qualifier))
                if own:
                    self.attributes[id] += assignments(own, time.replace(JOINT, " "), self._attribute_names)
        return objects


def _column(header: list[str], role: str, given: str) -> int:
    if given and given in header:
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


def _attributes_in(text: str) -> dict[str, object]:
    try:
        return dict(parse_json(text.encode()))
    except PmvizError:
        raise PmvizError(
            f"cannot read the attributes {quoted(text)}", hint='Write them as {"name": "value"}.'
        ) from None


def _references(cell: str) -> list[tuple[str, str, str]]:
    """Returns each object's name, its qualifier, and the JSON of its attributes."""
    names, start = [], 0
    while start < len(cell):
        if not (found := _REFERENCE.match(cell, start)):
            raise PmvizError(f"cannot read the objects {quoted(cell)}", hint="Write them as o1#qualifier/o2.")
        name, qualifier = (re.sub(r"\\(.)", r"\1", text or "").strip() for text in found.group(1, 2))
        names.append((name, qualifier, found[3] or ""))
        start = found.end()
    return names
