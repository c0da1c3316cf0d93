"""Several tables as one, whatever the order of their columns."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from pmviz.formats.rows.table import Table
from pmviz.formats.source import errors_in_file


class TableUnion:
    """The union's header has every column of every table. Columns match by name, whatever the case and punctuation."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables = tables
        keys = [_keys(table.header) for table in tables]
        names: dict[tuple[str, int], str] = {}
        for table, own in zip(tables, keys, strict=True):
            for key, name in zip(own, table.header, strict=True):
                names.setdefault(key, name)
        self.header = list(names.values())
        self.positions = [[own.index(key) if key in own else None for key in names] for own in keys]
        """`positions[table][column]` is that table's index for a column of the union, or None if it lacks it."""
        self.units = {
            column: table.units[at]
            for table, positions in zip(tables, self.positions, strict=True)
            for column, at in enumerate(positions)
            if at in table.units
        }

    @cached_property
    def sample(self) -> list[Sequence[str]]:
        """Lists each column's values in the samples of all the tables."""
        rows: list[list[str]] = []
        for table, positions in zip(self.tables, self.positions, strict=True):
            with errors_in_file(table.file):
                own = table.sample()
            width = len(table.header)
            usable = (cells for cells in own if cells != table.header and not any(cells[width:]))
            in_place = positions == list(range(width))
            rows += (cells if in_place and len(cells) == width else arranged(cells, positions) for cells in usable)
        return list(zip(*rows, strict=True)) or [()] * len(self.header)

    def values(self, column: int) -> Iterator[str]:
        """Yields a column's value in every row of every table."""
        for table, positions in zip(self.tables, self.positions, strict=True):
            with errors_in_file(table.file):
                at = positions[column]
                yield from (cells[at] if at is not None and at < len(cells) else "" for _, cells in table.rows())


def arranged(cells: Sequence[str], positions: Sequence[int | None]) -> list[str]:
    """Puts one table's row into the order of the union's columns."""
    return [cells[at] if at is not None and at < len(cells) else "" for at in positions]


def _keys(header: Sequence[str]) -> list[tuple[str, int]]:
    """A column's key is its name without case and punctuation, and a count that tells equal names apart."""
    seen: Counter[str] = Counter()
    keys = []
    for name in header:
        plain = re.sub(r"[\W_]", "", name.casefold())
        seen[plain] += 1
        keys.append((plain, seen[plain]))
    return keys
