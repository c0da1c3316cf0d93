"""The conditions that the explorer offers for a node or an edge, each with the number of cases that it would keep."""

from collections import Counter

from pmviz.discovery.process_map import Pair
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog, unnamed
from pmviz.query.conditions import Condition, activities_after, follows_condition, meeting, where_condition
from pmviz.query.spelling import spelled
from pmviz.render.output.scene import Json


def activity_offers(log: EventLog, chosen: Mask, activity: str) -> Json:
    name = spelled(activity)
    offers = [
        *_both_ways(log, chosen, "@activity", name),
        _offer(log, chosen, "Starting here", f"@first={name}"),
        _offer(log, chosen, "Ending here", f"@last={name}"),
    ]
    later: Counter[str] = Counter()
    for trace, count in log.steps.trace_counts(chosen).items():
        later.update(dict.fromkeys(activities_after(activity, trace), count))
    followers = sorted(later.items(), key=lambda item: (-item[1], item[0]))
    return {"offers": offers, "followers": [{"activity": other, "cases": count} for other, count in followers]}


def value_offers(log: EventLog, chosen: Mask, attribute: str, value: str) -> Json:
    """The offers for a node of the map by an attribute. No condition can say that a single event lacks a value."""
    return {
        "offers": [] if value == unnamed(attribute) else _both_ways(log, chosen, spelled(attribute), spelled(value))
    }


def edge_offers(log: EventLog, chosen: Mask, edge: Pair, terminals: Pair, left_out: set[str]) -> Json:
    """An edge also stands for the steps over what is `left_out` of the view, and so does its condition."""
    source, target = ends = ["" if end in terminals else spelled(end) for end in edge]
    between = _passed_over(log, edge, terminals, left_out)
    if between:
        return {"offers": _both_ways(log, chosen, "@step", f"{source}->{'|'.join(map(spelled, between))}->{target}")}
    if bool(source) != bool(target):
        return {"offers": _both_ways(log, chosen, "@last" if source else "@first", source or target)}
    offers = _both_ways(log, chosen, "@step", "->".join(ends))
    if source:
        cases = _count(log, chosen, follows_condition(*edge))
        offers.append({"label": "Followed at any time", "follows": edge, "cases": cases})
    return {"offers": offers}


def _passed_over(log: EventLog, edge: Pair, terminals: Pair, left_out: set[str]) -> list[str]:
    """The activities that the edge steps over.

    They come from all cases of the log, so the edge's condition stays right when the other conditions change.
    """
    passed: set[str] = set()
    for trace in log.steps.traces if left_out else ():
        before, since = terminals[0], list[str]()
        for activity in (*trace, terminals[1]):
            if activity in left_out:
                since.append(activity)
                continue
            if (before, activity) == edge:
                passed.update(since)
            before, since = activity, []
    return sorted(passed)


def _both_ways(log: EventLog, chosen: Mask, name: str, value: str) -> list[Json]:
    having = _offer(log, chosen, "With it", f"{name}={value}")
    return [having, {"label": "Without it", "where": f"{name}!={value}", "cases": int(chosen.sum()) - having["cases"]}]


def _offer(log: EventLog, chosen: Mask, label: str, where: str) -> Json:
    return {"label": label, "where": where, "cases": _count(log, chosen, where_condition(where))}


def _count(log: EventLog, chosen: Mask, condition: Condition) -> int:
    return int((chosen & meeting([condition], log)).sum())
