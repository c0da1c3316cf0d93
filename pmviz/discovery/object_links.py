"""How the objects of two types meet in events: how many of each, and whether those of one imply those of the other."""

from functools import cached_property

import numpy

from pmviz.document.model import Cardinality
from pmviz.log.columns import Mask, Numbers, offsets_of, ranges
from pmviz.log.event_log import ObjectLog


class Meetings:
    """Every time that an object of one type, a holder, is in one event with an object of another type, a member.

    A link is a row of the log: one object in one event.
    """

    def __init__(self, log: ObjectLog, holders: Mask, members: Mask) -> None:
        self._log = log
        self._holder_links, self._member_links = (numpy.flatnonzero(each[log.case_of]) for each in (holders, members))
        self._by_event = self._member_links[numpy.argsort(log.event_numbers[self._member_links], kind="stable")]
        events, wanted = log.event_numbers[self._by_event], log.event_numbers[self._holder_links]
        self._firsts = numpy.searchsorted(events, wanted)
        self._lengths = numpy.searchsorted(events, wanted, "right") - self._firsts

    def __len__(self) -> int:
        return int(self._lengths.sum())

    @cached_property
    def _holder_link(self) -> Numbers:
        """For each meeting, the holder's link. A holder's meetings are in the order of time."""
        return numpy.repeat(self._holder_links, self._lengths)

    @cached_property
    def _member_link(self) -> Numbers:
        return self._by_event[ranges(self._firsts, self._lengths)]

    @cached_property
    def _first(self) -> Numbers:
        """The meetings in which a holder and a member meet for the first time."""
        objects = self._log.case_of
        pairs = objects[self._holder_link] * len(self._log) + objects[self._member_link]
        return numpy.unique(pairs, return_index=True)[1]

    def cardinalities(self) -> tuple[Cardinality, Cardinality]:
        """How many members a holder meets, and how many holders a member meets."""
        holders, members = (self._log.case_of[links[self._first]] for links in (self._holder_link, self._member_link))
        return cardinality(holders), cardinality(members)

    def implied_activities(self) -> set[str]:
        """The activities in each of whose events the members are just those that its holders have met before."""
        log, size = self._log, len(self._log.event_numbers)
        is_again = numpy.ones(len(self._holder_link), bool)
        is_again[self._first] = False
        # An object's links follow each other in the order of time, so a running sum counts what it has met so far.
        met = offsets_of(numpy.bincount(self._holder_link[self._first], minlength=size))
        known = met[self._holder_links] - met[log.offsets[log.case_of[self._holder_links]]]
        lacks_one = known > numpy.bincount(self._holder_link[is_again], minlength=size)[self._holder_links]
        is_new = numpy.bincount(self._member_link[is_again], minlength=size)[self._member_links] == 0
        exceptions = numpy.concatenate([self._holder_links[lacks_one], self._member_links[is_new]])
        return _activities_at(log, self._member_links) - _activities_at(log, exceptions)


def cardinality(objects: Numbers) -> Cardinality:
    """`objects` has each object once for each partner. Those that have none do not count."""
    counts = numpy.unique(objects, return_counts=True)[1]
    return {"min": int(counts.min()), "mean": round(float(counts.mean()), 6), "max": int(counts.max())}


def _activities_at(log: ObjectLog, links: Numbers) -> set[str]:
    return set(log.activities.at(links).compacted().values[1:])
