"""Where the objects of an object-centric log wait, and for which of them an activity waits.

Source: the synchronization time of Park, Adams and van der Aalst, "OPerA: object-centric performance analysis".
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy

from pmviz.document.model import ActivityTimes, ObjectType
from pmviz.log.columns import Mask
from pmviz.log.durations import figures_of
from pmviz.log.event_log import ObjectLog


def activity_times(log: ObjectLog, simplified_by: Iterable[ObjectType] = ()) -> dict[str, ActivityTimes]:
    """The times of each activity at which some object arrives. An object arrives when its previous event is over.

    With `simplified_by`, an implied link is no event of its object, and no activity waits for a resource.
    """
    types = log.types.at(log.case_of)
    is_kept, is_awaited = numpy.repeat(log.is_timed, log.lengths), numpy.ones(len(log.starts), bool)
    for each in simplified_by:
        is_implied = numpy.array([activity in each.get("implied", ()) for activity in log.activities.values])
        is_kept &= ~(types.has(each["name"]) & is_implied[log.activities.codes])
        is_awaited &= ~(types.has(each["name"]) & each["resource"])
    links = numpy.flatnonzero(is_kept)
    follows: Mask = log.case_of[links[1:]] == log.case_of[links[:-1]]
    links, arrivals = links[1:][follows], log.ends[links[:-1][follows]]

    found: defaultdict[str, ActivityTimes] = defaultdict(lambda: {"waiting": {}})
    waits = log.starts[links] - arrivals
    for name, rows in sorted(types.at(links).grouped(numpy.arange(len(links))).items()):
        for activity, own in log.activities.at(links[rows]).grouped(waits[rows]).items():
            found[activity]["waiting"][name] = figures_of(own)

    links, arrivals = links[is_awaited[links]], arrivals[is_awaited[links]]
    order = numpy.lexsort((arrivals, log.event_numbers[links]))
    links, arrivals = links[order], arrivals[order]
    _, firsts, event_of, sizes = numpy.unique(log.event_numbers[links], True, True, True)
    lasts = firsts + sizes - 1
    spreads = arrivals[lasts] - arrivals[firsts]
    for activity, own in log.activities.at(links[firsts]).grouped(spreads).items():
        found[activity]["synchronization"] = figures_of(own)

    # Several types may arrive last together, and each of them counts once for that event.
    late = links[(arrivals == arrivals[lasts][event_of]) & (spreads[event_of] > 0)]
    late = late[numpy.unique(log.event_numbers[late] * len(types.values) + types.codes[late], return_index=True)[1]]
    awaited = Counter(zip(log.activities.at(late).texts(), types.at(late).texts(), strict=True))
    for (activity, name), events in sorted(awaited.items()):
        found[activity].setdefault("waits_for", {})[name] = events
    return dict(sorted(found.items()))
