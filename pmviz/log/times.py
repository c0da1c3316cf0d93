"""Instants and durations. In a log they are whole milliseconds, so that sums do not depend on their order."""

from datetime import UTC, datetime, timedelta, tzinfo

from pmviz.document.model import Times

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_EARLIEST, _LATEST = (datetime(year, 6, 1, tzinfo=UTC) - _EPOCH for year in (1, 9999))


def seconds(milliseconds: float) -> float:
    """A duration as a document holds it: in seconds, to the microsecond, and without a needless `.0`."""
    if type(milliseconds) is int:  # A whole number needs no rounding, which is the slow part.
        return milliseconds / 1000 if milliseconds % 1000 else milliseconds // 1000
    value = round(milliseconds / 1000, 6)
    return int(value) if value == int(value) else value


def time_figures(count: int, total: int, ranked: list[int] | None = None) -> Times:
    """The figures of some durations. Their count and total give the mean, and the others need them in order.

    `ranked` is the sorted list of the durations. It may be cut down to the least, the two middle ones and the greatest.
    """
    figures: Times = {"mean": seconds(total / count)}
    if ranked:
        median = (ranked[(len(ranked) - 1) // 2] + ranked[len(ranked) // 2]) / 2
        figures |= {"median": seconds(median), "min": seconds(ranked[0]), "max": seconds(ranked[-1])}
    return figures | {"total": seconds(total)}


def moment_of(milliseconds: int, zone: tzinfo = UTC) -> datetime:
    """An instant as a date and time. A log of relative times may leave Python's years, and is clamped to them."""
    return (_EPOCH + max(_EARLIEST, min(_LATEST, timedelta(milliseconds=milliseconds)))).astimezone(zone)


def time_text(milliseconds: int, zone: tzinfo = UTC) -> str:
    """An instant as ISO 8601 writes it."""
    text = moment_of(milliseconds, zone).isoformat(timespec="milliseconds" if milliseconds % 1000 else "seconds")
    return text.replace("+00:00", "Z")
