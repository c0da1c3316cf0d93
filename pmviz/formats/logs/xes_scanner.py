"""A fast path for XES as programs write it: traces of events, with flat `<type key="…" value="…"/>` attributes.

It takes only what it is sure of. At anything else it stops before that trace, and the XML parser goes on from there.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import cython

from pmviz.formats.logs.log import Case, Event, in_order
from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.native import Bytes, Chars, Int, Ints

INCOMPLETE = cython.declare(cython.longlong, -1)
UNUSUAL = cython.declare(cython.longlong, -2)
LOOKAHEAD = cython.declare(cython.longlong, 16)
QUOTE = cython.declare(cython.longlong, 34)
LESS_THAN = cython.declare(cython.longlong, 60)
NEW_LINE = cython.declare(cython.longlong, 10)

_ENTITIES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'"}

FIRST_ATTRIBUTE = cython.declare(cython.longlong, 2)  # In `Scanner.keys`, the time and the instance come before it.


class Keys(NamedTuple):
    """The attributes of an event that are read."""

    time: str
    instance: str
    lifecycle: str
    activity: Sequence[str]
    attributes: Sequence[str]


@cython.final
@cython.cclass
class Scanner:
    data: bytes
    view: Bytes
    chars: Chars
    size: Int
    is_plain: Bytes  # for each byte, whether it stands for itself in a key or a value
    lines: Int
    whole_lines: Int  # the lines of the traces that were read to their end
    keys: Bytes  # joined: the time, the instance, the attributes, the transition, and the parts of the activity
    key_count: Int
    attribute_count: Int
    key_starts: Ints
    key_sizes: Ints
    starts: Ints  # for each key, where the current event's value lies
    ends: Ints
    key_start: Int
    key_end: Int
    value_start: Int
    value_end: Int
    steps: dict[bytes, tuple[str, str]]  # the activity and the transition, by the raw bytes of their values
    needs_offset: bool
    saw_offset: bool
    saw_no_offset: bool
    time: Int
    sorted: bool
    traces: Int

    def __init__(self, keys: Keys, needs_offset: bool) -> None:
        """If the user named a zone, `needs_offset` leaves times without an offset to the parser, which applies it."""
        self.steps, self.traces, self.whole_lines, self.needs_offset = {}, 0, 0, needs_offset
        self.saw_offset = self.saw_no_offset = False
        self.is_plain = bytes([byte >= 32 and byte not in b'"<&' for byte in range(256)])
        self.look_for(keys)

    def look_for(self, keys: Keys) -> None:
        names = (keys.time, keys.instance, *keys.attributes, keys.lifecycle, *keys.activity)
        sizes = [len(name.encode()) for name in names]
        self.keys, self.key_count, self.attribute_count = "".join(names).encode(), len(names), len(keys.attributes)
        self.key_starts, self.key_sizes = ints(accumulate(sizes, initial=0)), ints(sizes)
        self.starts, self.ends = filled_ints(len(names)), filled_ints(len(names))

    def scan(self, data: bytes, cases: list[Case]) -> tuple[int, bool]:
        """Reads the whole traces at the start of the data into `cases`.

        Returns how many bytes they took, and whether the rest is only cut off, and not something unusual.
        """
        # The padding ends every loop, and lets a tag be compared without a look at the length.
        self.data, self.size = data + b"<" * (2 * LOOKAHEAD), len(data)
        self.view, self.chars, self.lines = self.data, self.data, self.whole_lines
        taken: Int = 0
        while True:
            end = self._trace(taken, cases)
            if end < 0:
                return taken, end == INCOMPLETE
            taken, self.whole_lines = end, self.lines

    def lines_taken(self) -> int:
        return self.whole_lines

    def zoned(self) -> set[bool]:
        """Holds True if some time so far had an offset, and False if some time had none."""
        return ({True} if self.saw_offset else set()) | ({False} if self.saw_no_offset else set())

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-3, check=True)
    def _byte(self, at: Int) -> Int:
        return self.view[at]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-3, check=True)
    def _has(self, at: Int, text: Chars, size: Int) -> bool:
        for i in range(size):  # noqa: SIM110 (a generator would not compile to a plain loop)
            if self.view[at + i] != text[i]:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-3, check=True)
    def _after_space(self, at: Int) -> Int:
        while True:
            byte = self._byte(at)
            if byte == NEW_LINE:
                self.lines += 1
            elif byte not in (32, 9, 13):
                return at
            at += 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-3, check=True)
    def _after_plain_text(self, at: Int) -> Int:
        """Skips to the next quote, `<`, `&` or control character."""
        while self.is_plain[self._byte(at)]:
            at += 1
        return at

    @cython.cfunc
    def _failure(self, at: Int) -> Int:
        return INCOMPLETE if at + LOOKAHEAD > self.size else UNUSUAL

    @cython.cfunc
    def _trace(self, at: Int, cases: list[Case]) -> Int:
        at = self._after_space(at)
        if not self._has(at, b"<trace>", 7):
            return self._failure(at)
        at += 7
        events: list[Event] = []
        name, named = "", False
        attributes = [""] * self.attribute_count
        self.time, self.sorted = -(1 << 62), True
        while True:
            at = self._after_space(at)
            if self._has(at, b"<event>", 7):
                at = self._event(at + 7, events)
            elif self._has(at, b"</trace>", 8):
                self.traces += 1
                name = name if named else str(self.traces)
                cases.append(Case(name, events if self.sorted else in_order(events), tuple(attributes)))
                return at + 8
            else:
                at = self._attribute(at)
                if at >= 0 and self.key_end - self.key_start == 12 and self._has(self.key_start, b"concept:name", 12):
                    name, named = _text(self.chars[self.value_start : self.value_end]), True
                for i in range(self.attribute_count if at >= 0 else 0):
                    if self._is_key(FIRST_ATTRIBUTE + i):
                        attributes[i] = self._value(self.value_start, self.value_end)
            if at < 0:
                return at

    @cython.cfunc
    @cython.exceptval(-3, check=True)
    def _event(self, at: Int, events: list[Event]) -> Int:
        count: Int = self.key_count
        for i in range(count):
            self.starts[i] = self.ends[i] = 0
        while True:
            at = self._after_space(at)
            if self._has(at, b"</event>", 8):
                break
            at = self._attribute(at)
            if at < 0:
                return at
            for i in range(count):
                if self._is_key(i):
                    self.starts[i], self.ends[i] = self.value_start, self.value_end
        first_of_step: Int = FIRST_ATTRIBUTE + self.attribute_count
        raw = b""
        for i in range(first_of_step, count):
            raw += self.chars[self.starts[i] : self.ends[i] + 1] if self.ends[i] else b'"'
        step = self.steps.get(raw)
        if step is None:
            transition, *parts = [_text(value).strip() for value in raw.split(b'"')[: count - first_of_step]]
            if not all(parts):
                return UNUSUAL
            step = self.steps[raw] = "+".join(parts), transition.lower()
        previous = self.time
        if not self._read_time(self.starts[0], self.ends[0]):
            return UNUSUAL
        self.sorted = self.sorted and previous <= self.time
        event = Event(step[0], self.time, step[1])
        if self.ends[1]:
            event.instance = self._value(self.starts[1], self.ends[1])
        if self.attribute_count:
            values = [self._value(self.starts[i], self.ends[i]) for i in range(FIRST_ATTRIBUTE, first_of_step)]
            event.attributes = tuple(values)
        events.append(event)
        return at + 8

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-3, check=True)
    def _is_key(self, index: Int) -> bool:
        """Whether the attribute that was read last has this one of the keys."""
        size, start = self.key_sizes[index], self.key_starts[index]
        if self.key_end - self.key_start != size:
            return False
        for i in range(size):  # noqa: SIM110
            if self.view[self.key_start + i] != self.keys[start + i]:
                return False
        return True

    @cython.cfunc
    def _value(self, start: Int, end: Int) -> str:
        return _text(self.chars[start:end]).strip() if end > start else ""

    @cython.cfunc
    @cython.exceptval(-3, check=True)
    def _attribute(self, at: Int) -> Int:
        if self._byte(at) != LESS_THAN or self._has(at, b"<event", 6):
            return self._failure(at)
        at += 1
        name_start = at
        while 97 <= self._byte(at) <= 122:
            at += 1
        if at == name_start or not self._has(at, b' key="', 6):
            return self._failure(at)
        self.key_start = at + 6
        self.key_end = at = self._after_plain_text(self.key_start)
        if not self._has(at, b'" value="', 9):
            return self._failure(at)
        self.value_start = at + 9
        at = self._after_plain_text(self.value_start)
        while self._byte(at) != QUOTE:
            if not self._is_entity(at):
                return self._failure(at)
            at = self._after_plain_text(at + 1)
        self.value_end = at
        at = self._after_space(at + 1)
        return at + 2 if self._has(at, b"/>", 2) else self._failure(at)

    @cython.cfunc
    def _is_entity(self, at: Int) -> bool:
        return self.data.startswith((b"&amp;", b"&lt;", b"&gt;", b"&quot;", b"&apos;"), at)

    @cython.cfunc
    @cython.exceptval(-3, check=True)
    def _number(self, at: Int, digits: Int, most: Int, separator: Int) -> Int:
        """The number at this place, or -1 if it is no number, exceeds `most` or does not follow the separator."""
        if separator and self._byte(at - 1) != separator:
            return -1
        value: Int = 0
        for i in range(at, at + digits):
            if not 48 <= self._byte(i) <= 57:
                return -1
            value = 10 * value + self._byte(i) - 48
        return value if value <= most else -1

    @cython.cfunc
    @cython.exceptval(-3, check=True)
    def _read_time(self, at: Int, end: Int) -> bool:
        """Reads 2024-01-31T14:30:00, with or without a fraction and an offset."""
        if end - at < 19:
            return False
        year, month = self._number(at, 4, 2200, 0), self._number(at + 5, 2, 12, ord("-"))
        day, hour = self._number(at + 8, 2, 31, ord("-")), self._number(at + 11, 2, 23, ord("T"))
        minute, second = self._number(at + 14, 2, 59, ord(":")), self._number(at + 17, 2, 59, ord(":"))
        if year < 1800 or min(month, day) < 1 or min(hour, minute, second) < 0:
            return False
        days = _days_before(year, month) + day - 1
        if days >= _days_before(year, month + 1):
            return False
        at += 19
        microseconds: Int = 0
        if self._byte(at) == ord(".") and self._number(at + 1, 1, 9, 0) >= 0:
            at += 1
            unit: Int = 100_000
            while self._number(at, 1, 9, 0) >= 0:
                microseconds += unit * self._number(at, 1, 9, 0)
                unit //= 10
                at += 1
        if end - at == 6 and self._byte(at) in (43, 45):
            hours, minutes = self._number(at + 1, 2, 23, 0), self._number(at + 4, 2, 59, ord(":"))
            if min(hours, minutes) < 0:
                return False
            minute += (60 * hours + minutes) * (1 if self._byte(at) == ord("-") else -1)
        elif (at != end or self.needs_offset) and not (end - at == 1 and self._byte(at) == ord("Z")):
            return False
        self.saw_offset, self.saw_no_offset = self.saw_offset or at != end, self.saw_no_offset or at == end
        self.time = (((days * 24 + hour) * 60 + minute) * 60 + second) * 1_000_000 + microseconds
        return True


@cython.cfunc
def _days_before(year: Int, month: Int) -> Int:
    """The days from 1970 to the first of a month. Month 13 is January of the next year.

    The formula starts each year in March, so that a leap day comes last.
    """
    if month < 3:
        year, month = year - 1, month + 12
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * (month - 3) + 2) // 5 - 719_468


def _text(value: bytes) -> str:
    text = value.decode()
    return re.sub(r"&\w+;", lambda entity: _ENTITIES[entity[0]], text) if "&" in text else text
