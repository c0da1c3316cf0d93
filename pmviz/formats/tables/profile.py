"""What a sample shows of a table's columns."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, partial

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.rows.union import TableUnion
from pmviz.formats.tables.headings import Heading
from pmviz.formats.times.reader import is_blank
from pmviz.formats.times.settling import TimeColumn, ValueKind, kind_of

ROWS_FOR_EVIDENCE = 12  # With fewer, values can speak against a name, but cannot stand in for one.
_LONGEST_NAME = 80  # characters. A command calls a column with a longer one by its number.


class Column:
    def __init__(self, tables: TableUnion, index: int, time_format: str | None = None) -> None:
        self.index, self._tables, self._time_format = index, tables, time_format
        heading = tables.header[index]
        self.heading = Heading(heading)
        is_own = (
            heading and heading.isprintable() and len(heading) <= _LONGEST_NAME and tables.header.count(heading) == 1
        )
        self.name = heading if is_own else str(index + 1)
        """A flag names the column by this: its heading, or its number if the heading is empty, long or repeated."""
        self.title = heading or self.name
        self.values: Sequence[str] = tables.sample[index]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(filter(None, self.values))

    def filled(self) -> int:
        """Counts the rows that have a value, other than a mark for none such as NULL."""
        return sum(count for text, count in self.counts.items() if not is_blank(text))

    def recurs(self) -> bool:
        return len(self.counts) < self.counts.total()

    @cached_property
    def kind(self) -> ValueKind:
        return kind_of(self.values, self._time_format)

    def as_time(self) -> TimeColumn:
        everything = partial(self._tables.values, self.index)
        return TimeColumn(self.title, self.heading.words, self.values, everything, self._tables.units.get(self.index))


def column_named(name: str, columns: Sequence[Column], header: Sequence[str]) -> Column:
    """Finds a column by its name, in any letter case, or else by its number from 1."""
    name = name.strip()
    found = [i for i, heading in enumerate(header) if heading == name]
    found = found or [i for i, heading in enumerate(header) if heading.casefold() == name.casefold()]
    if not found and name.isascii() and name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(header):
        found = [int(name) - 1]
    if not found:
        raise PmvizError(
            f"there is no column {quoted(name)}", hint=f"The columns are {listed(filter(None, header), 40)}."
        )
    if len(found) > 1:
        numbers = " or ".join(str(i + 1) for i in found)
        raise PmvizError(f"more than one column is called {quoted(name)}", hint=f"Name it by its number, {numbers}.")
    return columns[found[0]]


def best_named(columns: Sequence[Column], names: Sequence[str]) -> list[Column]:
    """Returns the columns that match the first of these expressions which any column matches."""
    for expression in names:
        if found := [column for column in columns if column.heading.is_(expression)]:
            return found
    return []


def are_twins(one: Column, other: Column) -> bool:
    """Tells whether two columns say the same in other words, as a name and its id do."""
    if len(one.counts) != len(other.counts):
        return False
    partners: dict[str, str] = {}
    if any(partners.setdefault(a, b) != b for a, b in zip(one.values, other.values, strict=True)):
        return False
    # From and To can also go together, but then they use the same words for different rows.
    return one.kind == "number" or not any(a != b and a in other.counts for a, b in partners.items())


class SampledCases:
    """This groups the sample's rows into the cases that they would form if these columns held the case id."""

    def __init__(self, columns: Sequence[Column]) -> None:
        rows: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
        for row, key in enumerate(zip(*(column.values for column in columns), strict=True)):
            if all(key):
                rows[key].append(row)
        self.groups = list(rows.values())
        self.longer = [group for group in self.groups if len(group) > 1]
        """These are the groups with more than one row."""

    def varying_share(self, values: Sequence[str]) -> float | None:
        """Returns the share of cases in which a column's value changes, among those that have it twice or more."""
        filled = [found for group in self.longer if len(found := [values[row] for row in group if values[row]]) > 1]
        return sum(len(set(found)) > 1 for found in filled) / len(filled) if filled else None
