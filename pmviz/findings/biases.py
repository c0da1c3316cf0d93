"""What the making of a log may have done to its figures."""

from collections.abc import Iterator

import numpy

from pmviz.findings.candidates import is_large_enough
from pmviz.findings.phrases import DAY, period
from pmviz.findings.studied_log import StudiedLog

_RARE_ENDING, _LEAST_UNFINISHED = 0.02, 0.01  # shares of the whole cases, and of all cases
_MUCH_QUICKER = 0.6  # of the earlier cases' median
_MUCH_CLOSER = 0.5  # If the cases' ends fill less than this share of the time of their starts, they were chosen by it.


def biases(study: StudiedLog) -> Iterator[str]:
    if untimed := study.size - int(study.timed.sum()):
        yield f"{study.noun.counted(untimed)} without times are in no duration."
    times = study.events.starts[numpy.repeat(study.timed, study.events.lengths)]
    if len(numpy.unique(times % DAY)) <= 3 < len(numpy.unique(times)):  # Summer time gives midnight a second value.
        yield "The log has days and no times of day, so steps within one day seem to take no time."
    if sentence := _of_the_export(study):
        yield sentence


def _of_the_export(study: StudiedLog) -> str | None:
    log, steps, many = study.events, study.events.steps, study.noun.many
    starts, ends = (
        numpy.ptp(numpy.quantile(times[study.timed], [0.05, 0.95])) for times in (log.case_starts, log.case_ends)
    )
    if ends < _MUCH_CLOSER * starts and study.is_large:
        return (
            f"Nine in ten end within the same {period(ends / DAY)}. The export has probably taken only the {many} "
            "that ended then, so the earlier ones are the slow ones."
        )
    if not study.whole.any():
        return f"The log is short beside its {many}, so long ones may be missing or cut off."
    late = study.timed & (log.case_starts > log.case_starts[study.whole].max())
    endings = steps.names.codes[numpy.maximum(steps.offsets[1:] - 1, 0)]
    usual = numpy.bincount(endings[study.whole], minlength=len(steps.names.values)) / study.whole.sum()
    unfinished = int((late & (usual[endings] < _RARE_ENDING)).sum())
    if unfinished >= max(_LEAST_UNFINISHED * study.size, 3) and study.is_large:
        return f"{unfinished:,} of the latest {many} stop where few others do. The export has probably cut them off."
    if is_large_enough(late.sum(), study.size) and study.median(late) < _MUCH_QUICKER * study.median(~late):
        return (
            f"The {late.sum():,} {many} that started last have a median of {study.length(study.median(late))}, and the "
            f"others of {study.length(study.median(~late))}. The export may have cut off or left out slow ones."
        )
    return None
