"""What the views must give, worked out plainly from a `Counter` of traces."""

from collections import Counter
from itertools import pairwise


def traces_of(fields):
    return Counter({tuple(variant["activities"]): variant["count"] for variant in fields["variants"]})


def steps(traces):
    return Counter(step for trace in traces.elements() for step in pairwise(trace))


def without(traces, activity):
    return Counter(tuple(name for name in trace if name != activity) for trace in traces.elements())


def leading_to(traces, activity, depth):
    """For each occurrence of the activity, the events up to it."""
    return Counter(
        trace[max(0, i - depth) : i + 1]
        for trace in traces.elements()
        for i, name in enumerate(trace)
        if name == activity
    )


def holding(traces, edges, match):
    """`match` is `any` or `all`."""
    return Counter({trace: n for trace, n in traces.items() if match(edge in pairwise(trace) for edge in edges)})


def untimed(items):
    """Nodes, edges or variants without their times, which only the log itself can give in full."""
    times = ("service", "waiting", "synchronization", "waits_for", "waits", "services", "served", "duration")
    return [{name: value for name, value in item.items() if name not in times} for item in items]
