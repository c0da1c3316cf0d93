"""JSON objects as the rows of a table: in a list, or one on each line."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from pmviz.document.json_text import parse_json
from pmviz.errors import PmvizError
from pmviz.formats.rows.table import Table, sampled_runs
from pmviz.formats.rows.text_file import TextFile
from pmviz.formats.source import Source
from pmviz.formats.syntax.csv_rows import Row, clean

_DEEPEST = 4  # levels of objects that become columns, such as `user.address.city`


class JsonTable(Table):
    """Every key that any object has is a column."""

    def __init__(self, records: list[Any], file: str | None) -> None:
        super().__init__()
        self._records, self.file = records, file
        self._find_columns()

    def records(self) -> Iterable[tuple[int, Any]]:
        return enumerate(self._records, 1)

    def _find_columns(self) -> None:
        keys: dict[str, object] = {}
        fractions: set[str] = set()
        self._count = 0
        for number, record in self.records():
            if not isinstance(record, dict):
                raise PmvizError("a row of a table is a JSON object", place=self.place(number))
            keys.update(flat := _flattened(record))
            if float in map(type, flat.values()):
                fractions.update(key for key, value in flat.items() if type(value) is float)
            self._count += 1
        # In a typed file, the same key may differ in case or spacing from row to row.
        names = {clean(key).casefold(): clean(key) for key in reversed(keys)}
        self.header = list(dict.fromkeys(names[clean(key).casefold()] for key in keys))
        self._columns = {key: self.header.index(names[clean(key).casefold()]) for key in keys}
        self.stored_numbers = {self._columns[key] for key in fractions}

    def rows(self) -> Iterator[Row]:
        return ((number, cells) for number, record in self.records() if any(cells := self._cells(record)))

    def _read_sample(self) -> list[list[str]]:
        wanted = {i for run in sampled_runs(self._count) for i in run}
        rows = (self._cells(record) for i, (_, record) in enumerate(self.records()) if i in wanted)
        return list(filter(any, rows))

    def _cells(self, record: dict[str, Any]) -> list[str]:
        cells = [""] * len(self.header)
        for key, value in _flattened(record).items():
            if value is not None:
                cells[self._columns[key]] = _text(value)
        return cells


class JsonLinesTable(JsonTable):
    def __init__(self, source: Source) -> None:
        self._text = TextFile(source)
        super().__init__([], source.name)
        self.size = self._text.size

    def records(self) -> Iterator[tuple[int, Any]]:
        for number, line in enumerate(self._text.lines(), 1):
            if line := line.strip().lstrip("\ufeff"):
                yield number, _decoded(line, number)

    def place(self, number: int) -> str:
        return f"line {number}"


def _decoded(line: str, number: int) -> Any:
    try:
        return parse_json(line.encode())
    except PmvizError as error:
        error.place = f"line {number}"
        try:
            # pandas writes NaN for a missing value.
            return parse_json(json.dumps(json.loads(line, parse_constant=lambda name: None)).encode())
        except (ValueError, RecursionError, PmvizError):
            raise error from None


def _flattened(record: dict[str, Any], depth: int = 1) -> dict[str, Any]:
    if depth == _DEEPEST or dict not in map(type, record.values()):
        return record
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{inner}": item for inner, item in _flattened(value, depth + 1).items()}
        else:
            flat[key] = value
    return flat


def _text(value: Any) -> str:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return msgspec.json.encode(value).decode()
