"""Reads what Arrow says of a Parquet file's columns: the units of durations, and which timestamps have no zone.

Parquet has no type for durations. Arrow writes plain integers, and stores its own schema beside them as a FlatBuffer,
which DuckDB does not read. The few fields that hold the unit are read here, because pyarrow takes 190 MB to install,
and nanoarrow refuses any schema that has a column of string views.
"""

import base64
import struct
from typing import NamedTuple

# These number the fields and the type as in Arrow's Message.fbs and Schema.fbs.
_MESSAGE_HEADER, _SCHEMA_FIELDS, _FIELD_NAME, _FIELD_TYPE_TAG, _FIELD_TYPE, _DURATION_UNIT = 2, 1, 0, 2, 3, 0
_TIMESTAMP, _DURATION, _TIMESTAMP_ZONE = 10, 18, 1
_UNITS = ("s", "ms", "us", "ns")
_DEFAULT_UNIT = "ms"
_PREFIX = 8  # bytes before the message: a marker and its length


class ArrowColumns(NamedTuple):
    units: dict[str, str]
    """The unit of each column of durations, by its name."""
    without_zone: set[str]


def arrow_columns(encoded: bytes) -> ArrowColumns:
    """A missing or damaged schema says nothing, as the rows can be read without it."""
    found = ArrowColumns({}, set())
    try:
        buffer = _FlatBuffer(base64.b64decode(encoded)[_PREFIX:])
        schema = buffer.referred(buffer.field(buffer.referred(0), _MESSAGE_HEADER))
        for column in buffer.vector(buffer.field(schema, _SCHEMA_FIELDS)):
            if (tag := buffer.number("B", buffer.field(column, _FIELD_TYPE_TAG))) in (_TIMESTAMP, _DURATION):
                name = buffer.text(buffer.field(column, _FIELD_NAME))
                details = buffer.referred(buffer.field(column, _FIELD_TYPE))
                if tag == _DURATION:
                    unit = buffer.field(details, _DURATION_UNIT)
                    found.units[name] = _UNITS[buffer.number("h", unit)] if unit else _DEFAULT_UNIT
                elif not (zone := buffer.field(details, _TIMESTAMP_ZONE)) or not buffer.text(zone):
                    found.without_zone.add(name)
    except (ValueError, IndexError, struct.error):
        return ArrowColumns({}, set())
    return found


class _FlatBuffer:
    """Every `at` and `table` is a position in the buffer, in bytes."""

    def __init__(self, data: bytes) -> None:
        self._data = data

    def number(self, code: str, at: int) -> int:
        return int(struct.unpack_from(f"<{code}", self._data, at)[0])

    def referred(self, at: int) -> int:
        return at + self.number("I", at)

    def field(self, table: int, index: int) -> int:
        """Returns the position of a table's field, or 0 if the field is left at its default."""
        offsets = table - self.number("i", table)
        entry = 4 + 2 * index
        offset = self.number("H", offsets + entry) if entry < self.number("H", offsets) else 0
        return table + offset if offset else 0

    def vector(self, at: int) -> list[int]:
        start = self.referred(at)
        return [self.referred(start + 4 + 4 * i) for i in range(self.number("I", start))]

    def text(self, at: int) -> str:
        start = self.referred(at)
        return self._data[start + 4 : start + 4 + self.number("I", start)].decode()
