"""Counts and durations as people write them. The layout keeps room for them, and pictures and tables show them."""

ABSENT = "–"
"""Stands in for a figure that is not known."""
_DAY = 86_400
# Each unit, its length in seconds, and the count from which the next unit is used.
_UNITS = (("ms", 0.001, 1000), ("s", 1, 60), ("min", 60, 60), ("h", 3600, 24), ("d", _DAY, 1000))
_YEAR = 365.25 * _DAY
# A working day has no fixed length, so working time stops at hours.
_BELOW_AN_HOUR = _UNITS[:3]
_MULTIPLES = ("", "k", "M", "G", "T")


def duration_text(seconds: float, working: bool = False) -> str:
    """A duration as two or three digits and a unit, as in "7.5 h". Only a true zero reads as 0."""
    if not seconds:
        return "0 s"
    sign, length = "−" if seconds < 0 else "", abs(seconds)
    if length < 0.001:
        return f"{sign}<1 ms"
    usable, largest = (_BELOW_AN_HOUR, ("work h", 3600)) if working else (_UNITS, ("y", _YEAR))
    for unit, size, too_many in usable:
        if length / size < too_many - 0.5:  # Beyond this it would round up to the limit.
            return f"{sign}{_short_number(length / size)} {unit}"
    unit, size = largest
    return f"{sign}{_short_number(length / size)} {unit}"


def _short_number(amount: float) -> str:
    """A number with at most three digits, as in 7.5, 340, 83k or 1.2M."""
    for power, letter in enumerate(_MULTIPLES):
        if round(scaled := amount / 1000**power) < 1000:
            return f"{round(scaled, 1 if scaled < 10 else 0):g}{letter}"
    return f"{amount:.1e}"


def long_duration_text(seconds: float, working: bool = False) -> str:
    """A duration as `duration_text` gives it, but with years and huge totals written out in full."""
    size, unit = (3600, "work h") if working else (_YEAR, "years")
    if seconds / size >= 1000:
        return f"{seconds / size:,.0f} {unit}"
    return duration_text(seconds, working).replace(" y", " years")


def count_text(count: float) -> str:
    return f"{int(count):,}" if count == int(count) else f"{count:,.6g}"
