"""The columns of a log. Each has an entry for every case, or for every step: an event that the map counts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property
from itertools import pairwise

import numpy
from numpy.typing import NDArray

from pmviz.discovery.chosen_cases import ChosenCases
from pmviz.discovery.reading import Question
from pmviz.discovery.relabelling import unnamed
from pmviz.discovery.variants import Trace
from pmviz.errors import unknown_name
from pmviz.formats.times.settling import TimeColumn
from pmviz.formats.times.zones import zone_named

Numbers = NDArray[numpy.int64]
Codes = NDArray[numpy.int32]
Mask = NDArray[numpy.bool_]


@dataclass
class Attribute:
    """Its columns hold indexes into `values`, whose first is the empty one."""

    values: list[str]
    of_cases: Codes
    of_steps: Codes
    holders: Numbers
    held: Numbers
    """With `holders`, every pair of a case and a value that it or any of its events has."""
    sample: TimeColumn | None
    """What tells how a table writes its dates."""

    @cached_property
    def varies(self) -> bool:
        """Some case has several values."""
        return bool((self.holders[1:] == self.holders[:-1]).any())


class Labelling:
    """What the steps are called: their activity, or the value of an attribute. The variants follow from that."""

    def __init__(self, names: list[str], of_steps: Codes, first_steps: Numbers) -> None:
        self.names, self.of_steps = names, of_steps
        self.code_of = {name: code for code, name in enumerate(names)}
        packed, bounds = of_steps.tobytes(), (first_steps * of_steps.itemsize).tolist()
        found: dict[bytes, int] = {}
        variants = [found.setdefault(packed[start:end], len(found)) for start, end in pairwise(bounds)]
        self.variant_of: Numbers = numpy.array(variants, numpy.int64)
        self.traces: list[Trace] = [
            tuple([names[code] for code in numpy.frombuffer(codes, numpy.int32).tolist()]) for codes in found
        ]

    @cached_property
    def by_variant(self) -> Numbers:
        """The cases, with those of a variant together."""
        return numpy.argsort(self.variant_of, kind="stable")

    def pairs(self, earlier: Numbers, later: Numbers) -> Numbers:
        """For each two steps, one number for their two names. `divmod` by the number of names gives both codes."""
        return self.of_steps[earlier].astype(numpy.int64) * len(self.names) + self.of_steps[later]

    def pair_of(self, earlier: str, later: str) -> int:
        """The number that `pairs` gives to two steps of these names."""
        return self.code_of[earlier] * len(self.names) + self.code_of[later]

    def counts(self, chosen: Mask) -> list[int]:
        """For each variant, how many of these cases follow it."""
        counts: list[int] = numpy.bincount(self.variant_of[chosen], minlength=len(self.traces)).tolist()
        return counts


@dataclass
class HeldLog:
    """Times are milliseconds, and 0 for a case that has none."""

    name: str
    question: Question
    cases: ChosenCases
    """All of them, for what was learnt while they were read. Its passes are over."""
    ids: list[str]
    is_timed: Mask
    starts: Numbers
    ends: Numbers
    durations: Numbers
    first_steps: Numbers
    """Where each case's steps begin, and after those, how many steps there are."""
    case_of: Numbers
    activities: Labelling
    began: Numbers
    ended: Numbers
    worked: tuple[Numbers, Numbers]
    """`began` and `ended` on the clock that measures waits, which may count only working time."""
    has_service: Mask
    attributes: dict[str, Attribute]
    named_attributes: dict[str, Attribute]
    """As the command line's conditions call them, which may be another spelling, or a column that has a role."""
    _labellings: dict[str, Labelling] = field(default_factory=dict)

    @property
    def in_working_time(self) -> bool:
        return self.question.calendar is not None

    @cached_property
    def zone(self) -> tzinfo:
        return zone_named(self.question.options["time_zone"] or "UTC")

    @cached_property
    def lengths(self) -> Numbers:
        return numpy.diff(self.first_steps)

    @cached_property
    def id_ranks(self) -> Numbers:
        """Of two ids the shorter is first, so 9 comes before 10."""
        order = sorted(range(len(self.ids)), key=self.ids.__getitem__)
        by_length = numpy.array(order)[numpy.argsort([len(self.ids[case]) for case in order], kind="stable")]
        return numpy.argsort(by_length)

    @cached_property
    def by_start(self) -> Numbers:
        """The cases in the order of `pmviz cases`."""
        return numpy.lexsort((self.id_ranks, self.starts, ~self.is_timed))

    def attribute(self, name: str) -> Attribute:
        if found := self.attributes.get(name) or self.named_attributes.get(name):
            return found
        raise unknown_name("attribute", name, self.attributes)

    def labelling(self, by: str | None) -> Labelling:
        if by is None:
            return self.activities
        if by not in self._labellings:
            attribute = self.attribute(by)
            values = numpy.where(attribute.of_steps > 0, attribute.of_steps, attribute.of_cases[self.case_of])
            names, codes = coded([unnamed(by), *attribute.values[1:]])
            self._labellings[by] = Labelling(names, codes[values], self.first_steps)
        return self._labellings[by]


def runs(firsts: Numbers, lengths: Numbers) -> Numbers:
    """So many numbers from each first one on."""
    shifts: Numbers = numpy.repeat(firsts - (numpy.cumsum(lengths) - lengths), lengths)
    return shifts + numpy.arange(len(shifts))


def coded(texts: Sequence[str], first: Sequence[str] = ()) -> tuple[list[str], Codes]:
    """The different texts, and which of them each one is."""
    codes = {text: code for code, text in enumerate(dict.fromkeys([*first, *texts]))}
    return list(codes), numpy.fromiter(map(codes.__getitem__, texts), numpy.int32, len(texts))
