"""Where in the flow an activity usually falls, which its box tells once `filter --simplify` has set it aside."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Container, Iterable, Sequence

from pmviz.discovery.variants import CountedVariants

# A step usually comes before or after the activity if it does so for this share of the activity's events. An activity
# that is spread evenly over a process would otherwise seem to keep to its middle.
_USUALLY = 0.8
# This many of the most frequent variants all count. Of the rest, an even sample of about as many stands for them.
_MOST_VARIANTS = 250


def usual_neighbours(activity: str, variants: CountedVariants, left_out: Container[str]) -> list[str]:
    """Gives the ids of the nearest steps in view that usually come before and after it. The start and end always do."""
    if activity not in variants.usual_steps:
        own = [(each["activities"], each["count"]) for each in variants if activity in each["activities"]]
        stride = len(own) // _MOST_VARIANTS + 1
        own[_MOST_VARIANTS:] = [(trace, count * stride) for trace, count in own[_MOST_VARIANTS::stride]]
        backwards = [(trace[::-1], count) for trace, count in own]
        variants.usual_steps[activity] = _usually_before(activity, own), _usually_before(activity, backwards)
    return [
        next((name for name in steps if name not in left_out), terminal)
        for steps, terminal in zip(variants.usual_steps[activity], variants.terminals, strict=True)
    ]


def _usually_before(activity: str, traces: Iterable[tuple[Sequence[str], int]]) -> list[str]:
    """Gives the steps that usually come before the activity, the nearest first.

    Each step counts the events of the activity that come after it, and how far ahead of the first one it is.
    """
    events = 0
    later: Counter[str] = Counter()
    leads: Counter[str] = Counter()
    for trace, count in traces:
        own = [at for at, name in enumerate(trace) if name == activity]
        events += count * len(own)
        for name in dict.fromkeys(trace[: own[-1]]):
            first = trace.index(name)
            weight = count * (len(own) - bisect_left(own, first))
            later[name] += weight
            leads[name] += weight * (own[0] - first)
    usual = (name for name, count in later.items() if count and count >= _USUALLY * events)
    return sorted(usual, key=lambda name: leads[name] / later[name])
