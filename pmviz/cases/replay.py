"""What the explorer needs to play the log: when each case is on which edge, or in which activity."""

import math

import numpy

from pmviz.discovery.process_map import terminal_ids
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog
from pmviz.render.output.scene import Json
from pmviz.views.exact_times import steps_in_view

_MOST_STEPS = 150_000  # A browser goes through this many in a millisecond or two, each time that it draws.
# A case takes no time to leave the start or reach the end. To be seen there, it is given this share of the whole time.
_ENTRY = 0.004
_MOMENTS = 240  # at which the cases under way are counted, for the curve behind the scrubber


def replay(log: EventLog, chosen: Mask, viewed: Document, by: str | None) -> Json:
    """Times run from 0 to 1. A place is an edge, or an activity if it has no target. The columns are little-endian."""
    steps, in_view = log.steps_by(by), steps_in_view(viewed)
    cases = numpy.flatnonzero(in_view.cases(steps, chosen & log.is_timed))
    cases = cases[numpy.argsort(log.case_starts[cases], kind="stable")]
    if not len(cases):
        raise PmvizError("the cases have no times, so they cannot be played")
    # A large log is sampled evenly in the order of the starts, so that busy times stay busy.
    played = cases[:: math.ceil(steps.lengths[cases].sum() / _MOST_STEPS)]
    sample = numpy.zeros_like(chosen)
    sample[played] = True
    shown, (earlier, later) = in_view.shown(steps, sample), in_view.waits(steps, sample)

    start = int(log.case_starts[cases].min())
    length = max(int(log.case_ends[cases].max()) - start, 1)
    began, ended = (log.starts[steps.begin_events] - start) / length, (log.ends[steps.events] - start) / length
    names = [*steps.names.values, *terminal_ids(viewed.fields["variants"]), None]
    code, (entry, exit, inside) = steps.names.codes.astype(numpy.int64), range(len(names) - 3, len(names))
    served = shown[steps.has_service[shown]]
    moves = [
        (code[earlier] * len(names) + code[later], ended[earlier], began[later]),
        (code[served] * len(names) + inside, began[served], ended[served]),
    ]
    if "trace" not in viewed.fields.get("view", {}):
        first, last = numpy.setdiff1d(shown, later, True), numpy.setdiff1d(shown, earlier, True)
        moves.append((entry * len(names) + code[first], began[first] - _ENTRY, began[first]))
        moves.append((code[last] * len(names) + exit, ended[last], ended[last] + _ENTRY))
    keys, froms, untils = map(numpy.concatenate, zip(*moves, strict=True))
    places, place_of = numpy.unique(keys, return_inverse=True)
    order = numpy.argsort(froms, kind="stable")
    moments = numpy.linspace(start, start + length, _MOMENTS)
    begun, over = (
        numpy.searchsorted(numpy.sort(times[cases]), moments, "right") for times in (log.case_starts, log.case_ends)
    )
    return {
        "start": start,
        "length": length,
        "cases": len(cases),
        "played": len(played),
        "under_way": (begun - over).tolist(),
        "places": [[names[end] for end in divmod(key, len(names))] for key in places.tolist()],
        "place_of": place_of[order].astype("<u4").tobytes(),
        "from": froms[order].astype("<f4").tobytes(),
        "until": untils[order].astype("<f4").tobytes(),
    }
