"""Whether a table runs from its newest event to its oldest, so that of two rows with one time the lower came first."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from pmviz.formats.rows.table import SAMPLE_ROWS
from pmviz.formats.times.formats import JOINT, TimeFormat
from pmviz.formats.times.zones import utc_of
from pmviz.messages import note, warn

_FIRST_LOOK = 64  # rows. Most tables show within so many that they run forward, and the rest need not be read.
_LEAST_FALLS = 3  # With fewer steps back in time, a table may as well be in no order.
_SURE, _DOUBTFUL = 0.9, 0.7  # shares of the steps that go back in time. A table sorted by its ends has a few others.


class SampledEvent(NamedTuple):
    case: tuple[str, ...]
    step: tuple[str, ...]
    """The activity, with any transition."""
    time: tuple[str, ...]


def runs_newest_first(events: Sequence[SampledEvent], format: TimeFormat, table: str) -> bool:
    """Judges the rows of one table's sample, and tells the user. `table` is what a message calls the table."""
    by_case: dict[tuple[str, ...], list[SampledEvent]] = {}
    for event in events:
        by_case.setdefault(event.case, []).append(event)
    pairs = [pair for rows in by_case.values() for pair in pairwise(rows)]
    ties = [(upper, lower) for upper, lower in pairs if upper.time == lower.time and upper.step != lower.step]
    if not ties and len(events) < SAMPLE_ROWS:
        return False

    def falls(pair: tuple[SampledEvent, SampledEvent]) -> bool:
        stamps = [format.stamp(JOINT.join(event.time)) for event in pair]
        upper, lower = ((utc_of(stamp, None) or stamp.local) if stamp else None for stamp in stamps)
        return upper is not None and lower is not None and upper > lower

    steps = [(upper, lower) for upper, lower in pairs if upper.time != lower.time]
    # Where the cases show too little, the order of the whole table has to tell.
    telling = steps if len(steps) >= _LEAST_FALLS else steps + [p for p in pairwise(events) if p[0].time != p[1].time]
    if not any(map(falls, islice(telling, _FIRST_LOOK))):
        return False
    fallen = list(filter(falls, telling))
    if len(fallen) >= max(_LEAST_FALLS, _SURE * len(telling)) and not _ties_run_forward(ties, fallen):
        note(f"{table} runs newest first, so of two events with one time the lower came first")
        return True
    if ties and len(fallen) >= _DOUBTFUL * len(telling):
        cause = f"{table} seems to run newest first, but events with one time were kept in the order of the file"
        warn(f"{cause}; --newest-first reverses them")
    return False


def _ties_run_forward(
    ties: Sequence[tuple[SampledEvent, SampledEvent]], fallen: Sequence[tuple[SampledEvent, SampledEvent]]
) -> bool:
    """A spreadsheet that sorts newest first leaves the ties as they were.

    That shows in the same two activities where their times differ: they then come in the order that the ties have.
    """
    follows = Counter((lower.step, upper.step) for upper, lower in fallen if upper.case == lower.case)
    leads = [follows[upper.step, lower.step] - follows[lower.step, upper.step] for upper, lower in ties]
    return sum(lead > 0 for lead in leads) > 2 * sum(lead < 0 for lead in leads)
