"""JSON values in the shapes that the readers need: a list of objects as a table, and a value as a typed record."""

from collections.abc import Sequence
from typing import Any, TypeVar

import msgspec

from pmviz.errors import PmvizError


def json_rows(records: list[Any]) -> tuple[list[str], list[tuple[str, Sequence[Any]]]]:
    """Returns the header, and each row with its place for messages. A cell that is a list or an object stays one."""

    def cell(value: Any) -> Any:
        if isinstance(value, dict | list):
            return value
        is_whole = isinstance(value, float) and value.is_integer()
        return "" if value is None else str(int(value) if is_whole else value).strip()

    for i, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise PmvizError("a row of a table is a JSON object", place=f"row {i}")
    # In a typed file, the same key may differ in case or spacing from row to row.
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(name for record in records for name in record):
        spellings.setdefault(name.strip().casefold(), []).append(name)
    header = [names[0].strip() for names in spellings.values()]
    values = (
        [next((record[name] for name in names if record.get(name) is not None), None) for names in spellings.values()]
        for record in records
    )
    return header, [
        (f"row {i}", [list(map(cell, v)) if isinstance(v, list) else cell(v) for v in row])
        for i, row in enumerate(values, 1)
    ]


_Record = TypeVar("_Record")


def shaped(value: Any, model: type[_Record], place: str | None = None) -> _Record:
    try:
        # The conversion is not strict, since people type "2" for 2 and "true" for true.
        return msgspec.convert(value, model, strict=False)
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        where = ", ".join(filter(None, (place, path.strip(".`"))))
        raise PmvizError(cause[0].lower() + cause[1:200], place=where or None) from None
