"""The distinct sequences of activities in a log."""

from collections import Counter

from pmviz.document.model import Variant

Trace = tuple[str, ...]
Traces = Counter[Trace]
"""How many cases follow each sequence of activities."""


def ranked(traces: Traces) -> list[Variant]:
    """Most frequent first. Ties go by the activities' names, so the order of cases in the file does not matter."""
    ordered = sorted(traces.items(), key=lambda item: (-item[1], item[0]))
    return [{"activities": list(activities), "count": count} for activities, count in ordered]
