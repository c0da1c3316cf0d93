"""`inspect` on any input. Of a log it also lists the attributes with their commonest values, to show what to ask."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, Self, Unpack

from pmviz.discovery.discover import document_of
from pmviz.discovery.options import DiscoverOptions
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.source import Origin, Source
from pmviz.formats.syntax.numbers import DecimalMark, is_number
from pmviz.log.columns import Mask, Texts
from pmviz.log.event_log import EventLog, ObjectLog
from pmviz.log.histories import own_values
from pmviz.metrics.inspection import inspect
from pmviz.options import with_defaults
from pmviz.query.attribute_tests import Marks, number_by
from pmviz.query.case_values import CaseTexts, attribute_texts
from pmviz.query.decimal_marks import MarkEvidence, stores_numbers
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import log_request

_VALUES_LISTED = 5
_MOST_COUNTED = 50_000  # different values of one attribute. This bounds the memory.


def inspect_input(source: Origin | Source, **given: Unpack[ReadingOptions]) -> dict[str, Any]:
    options = with_defaults(DiscoverOptions, given)
    names = AttributeNames(keeps_all=True, samples_huge_tables=True)
    with opened_input([source], log_request(options, names), expects_log=False) as found:
        described = inspect(document_of(found, options))
        if isinstance(found, OpenLog):
            described["attributes"] = _attributes_of_cases(found, options["decimal"])
        elif isinstance(found, ObjectLog):
            described["attributes"] = _attributes_of_objects(found, list(names.seen), options["decimal"])
        return described


class _ValueCounts:
    """How many cases, events or objects have each value of an attribute. The counts of a log's chunks add up."""

    def __init__(self, texts: Texts, holders: int | None = None) -> None:
        """`holders` is how many have any value. By default each row of `texts` is one."""
        self._counts = +Counter(dict(zip(texts.values[1:], texts.counts()[1:], strict=True)))
        self.holders = self._counts.total() if holders is None else holders
        self.varies = self._counts.total() > self.holders
        self._has_text = not all(map(is_number, self._counts))
        self._marks = MarkEvidence.of(() if self._has_text else self._counts)
        sure = () if self._has_text else (text for text in self._counts if text not in self._marks.open)
        self._numbers = _numbers(sure, ".")
        """These are the numbers that have one meaning."""
        self._is_cut = False
        self._shrink()

    def __iadd__(self, other: "_ValueCounts") -> Self:
        self._counts.update(other._counts)
        self.holders += other.holders
        self.varies |= other.varies
        self._has_text |= other._has_text
        self._numbers += other._numbers
        self._marks += other._marks
        self._is_cut |= other._is_cut
        self._shrink()
        return self

    def described(
        self, name: str, of: str, counted: str, decimal: DecimalMark | None, is_stored: bool | None = None
    ) -> dict[str, Any]:
        commonest = self._commonest(_VALUES_LISTED)
        return {
            "name": name,
            "of": of,
            "counted": counted,
            "count": self.holders,
            "values": len(self._counts),
            "has_more_values": self._is_cut,
            "range": self._range(decimal, is_stored),
            "commonest": [{"value": value, "count": count} for value, count in commonest],
        }

    def _range(self, decimal: DecimalMark | None, is_stored: bool | None) -> list[str] | None:
        if self._has_text or (self._marks.in_doubt() and not decimal):
            return None
        numbers = self._numbers + _numbers(self._marks.open, self._marks.mark(decimal, is_stored))
        return [str(min(numbers)), str(max(numbers))] if numbers else []

    def _commonest(self, most: int) -> list[tuple[str, int]]:
        return sorted(self._counts.items(), key=lambda item: (-item[1], item[0]))[:most]

    def _shrink(self) -> None:
        """Keeps only the least and the greatest number, and past the limit only the commonest values."""
        self._numbers = [min(self._numbers), max(self._numbers)] if self._numbers else []
        if len(self._counts) > _MOST_COUNTED:
            self._counts, self._is_cut = Counter(dict(self._commonest(_MOST_COUNTED))), True


def _numbers(texts: Iterable[str], mark: Marks) -> list[Decimal]:
    return [number for text in texts if (number := number_by(text, mark)) is not None]


def _attributes_of_cases(log: OpenLog, decimal: DecimalMark | None) -> list[dict[str, Any]]:
    """A value's count is that of the cases which `--where NAME=VALUE` keeps. Of a huge table, it is of sampled rows."""
    if log.stream.is_only_sampled:
        found = {name: _ValueCounts(Texts.of(log.stream.samples[name].sample)) for name in log.attribute_names}
        return [
            counts.described(name, "event", "sampled rows", decimal, stores_numbers(log.stream, log.request, name))
            for name, counts in found.items()
            if counts.holders
        ]
    found = log.cases.fold(partial(_counted, log.attribute_names))
    filled = ((name, counts) for name, counts in found.items() if counts.holders)
    return [
        counts.described(
            name, "event" if counts.varies else "case", "cases", decimal, stores_numbers(log.stream, log.request, name)
        )
        for name, counts in filled
    ]


def _attributes_of_objects(log: ObjectLog, names: Sequence[str], decimal: DecimalMark | None) -> list[dict[str, Any]]:
    """Those of the events, and then those of each type of object."""
    rows = log.distinct_events
    found = [(name, "event", "events", _ValueCounts(log.attribute(name).of_events.at(rows))) for name in names]
    values = {name: CaseTexts.of(*own_values(log, name)) for name in names}
    for object_type in log.type_names():
        objects = log.types.has(object_type)
        found += [(name, object_type, "objects", _of_cases(values[name].among(objects), log)) for name in names]
    return [counts.described(name, of, counted, decimal) for name, of, counted, counts in found if counts.holders]


def _of_cases(found: CaseTexts, log: EventLog) -> _ValueCounts:
    return _ValueCounts(found.texts, int((found.counts(log) > 0).sum()))


def _counted(names: Sequence[str], log: EventLog, chosen: Mask) -> dict[str, _ValueCounts]:
    return {name: _of_cases(attribute_texts(name, log).among(chosen), log) for name in names}
