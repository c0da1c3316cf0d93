"""The kinds of column that a log is made of, and the few operations on them that numpy lacks."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

Numbers = NDArray[numpy.int64]
Mask = NDArray[numpy.bool_]
Codes = NDArray[Any]
"""Indexes into a list, in the smallest type that holds them. Widen them before any arithmetic."""


class Texts(NamedTuple):
    """A column of text, which holds each different text once.

    The column b, a, b has the values `["", "b", "a"]` and the codes `[1, 2, 1]`. Code 0 is always the empty text.
    """

    values: list[str]
    codes: Codes

    @staticmethod
    def of(texts: Iterable[str]) -> "Texts":
        code_of = defaultdict(count(1).__next__, {"": 0})
        codes = numpy.fromiter(map(code_of.__getitem__, texts), numpy.int32)
        return Texts(list(code_of), codes.astype(numpy.min_scalar_type(len(code_of))))

    @staticmethod
    def joined(columns: Sequence["Texts"]) -> "Texts":
        """One column after the other."""
        values, codes = Texts.of(value for column in columns for value in column.values)
        recodings = numpy.split(codes, numpy.cumsum([len(column.values) for column in columns[:-1]], dtype=int))
        parts = [recoding[column.codes] for recoding, column in zip(recodings, columns, strict=True)]
        return Texts(values, numpy.concatenate(parts))

    def at(self, rows: Any) -> "Texts":
        """Some rows of the column. The values stay, even those that no row has any more."""
        return Texts(self.values, self.codes[rows])

    def renamed(self, names: Iterable[str]) -> "Texts":
        """The column with a new name for each of its values. Values that get the same name become one."""
        return Texts.of(names).at(self.codes)

    def compacted(self) -> "Texts":
        """The column without the values that no row has."""
        is_used = numpy.bincount(self.codes, minlength=len(self.values)) > 0
        is_used[0] = True
        used = numpy.flatnonzero(is_used).tolist()
        new_codes = (numpy.cumsum(is_used) - 1).astype(numpy.min_scalar_type(len(used)))
        return Texts([self.values[code] for code in used], new_codes[self.codes])

    def counts(self) -> list[int]:
        """For each value, how many rows have it."""
        counts: list[int] = numpy.bincount(self.codes, minlength=len(self.values)).tolist()
        return counts

    def has(self, text: str) -> Mask:
        """For each row, whether it holds this text."""
        found: Mask = self.codes == (self.values.index(text) if text in self.values else -1)
        return found

    def text(self, row: int) -> str:
        return self.values[int(self.codes[row])]

    def texts(self) -> list[str]:
        return list(map(self.values.__getitem__, self.codes.tolist()))

    def grouped(self, column: Numbers) -> dict[str, Numbers]:
        """Another column of the same length, split by the text that this one has in each row."""
        return {self.values[code]: column[rows] for code, rows in grouped(self.codes).items()}


def offsets_of(lengths: Any) -> Numbers:
    """Where each of some consecutive runs begins, and where the last ends. Lengths 2, 3 give 0, 2, 5."""
    return numpy.concatenate([[0], numpy.cumsum(lengths, dtype=numpy.int64)])


def ranges(firsts: Numbers, lengths: Numbers) -> Numbers:
    """Several ranges of numbers, joined. The firsts 5, 20 with the lengths 2, 3 give 5, 6, 20, 21, 22."""
    numbers: Numbers = numpy.repeat(firsts - offsets_of(lengths)[:-1], lengths)
    return numbers + numpy.arange(len(numbers))


def grouped(keys: Codes) -> dict[int, Numbers]:
    """For each key, the rows that have it. Keys must not be negative."""
    if not len(keys):
        return {}
    # numpy sorts keys of up to 16 bits in linear time.
    keys = keys.astype(numpy.min_scalar_type(keys.max()), copy=False)
    order = numpy.argsort(keys, kind="stable")
    keys = keys[order]
    firsts = [0, *(numpy.flatnonzero(keys[1:] != keys[:-1]) + 1).tolist()]
    bounds = zip(keys[firsts].tolist(), firsts, [*firsts[1:], len(keys)], strict=True)
    return {key: order[first:end] for key, first, end in bounds}


def for_kernel(column: Codes) -> Any:
    """A column as the `Ints` that a kernel takes."""
    return numpy.ascontiguousarray(column, numpy.int64).data


def summable(numbers: Numbers) -> NDArray[Any]:
    """The numbers in a type in which their sum is exact: Python's own, if 64 bits could overflow."""
    largest = max(int(numbers.max()), -int(numbers.min())) if len(numbers) else 0
    return numbers.astype(object if largest * len(numbers) >= 1 << 63 else numpy.int64)
