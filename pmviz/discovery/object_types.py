"""What a document records of each object type: its variants, and what `filter --simplify` sets aside of it."""

from collections.abc import Collection, Mapping
from itertools import permutations

from pmviz.discovery.object_links import Meetings
from pmviz.discovery.variants import Traces
from pmviz.document.model import ObjectType, Variant
from pmviz.log.columns import Mask
from pmviz.log.event_log import ObjectLog
from pmviz.messages import note

# An object of a resource does each of its activities at least this often, on average. In the public logs a vehicle,
# the least of them, has 5, and no other object has more than 1.7.
_LEAST_REPEATS = 3
# A resource has at most this share of the objects of the most numerous type.
_FEW_OBJECTS = 0.5
# Two types whose objects meet more than this many times for each link of the log imply nothing of each other. They
# meet in large batches, whose pairs would fill the memory.
_MOST_MEETINGS = 10


def active_types(log: ObjectLog) -> dict[str, Mask]:
    """The objects that have events, by their type. A note names the types that have none."""
    objects = log.objects_by_type()
    if idle := [name for name in log.type_names() if name not in objects]:
        note(f"left out the object types that no event refers to: {', '.join(idle)}")
    return objects


def counted_types(log: ObjectLog) -> list[ObjectType]:
    """Each type of the log, with its number of objects and whether it is a resource."""
    resources, counts = resource_types(log), dict(zip(log.types.values, log.types.counts(), strict=True))
    return [{"name": name, "objects": counts[name], "resource": name in resources} for name in log.type_names()]


def described_types(log: ObjectLog, variants: Mapping[str, list[Variant]]) -> list[ObjectType]:
    """The types that have `variants`, with what the views of a net or a map need. Only objects with events count."""
    types = [each for each in counted_types(log) if each["name"] in variants]
    implied = implied_links(log, {each["name"] for each in types if each["resource"]})
    for each in types:
        if implied.get(each["name"]):
            each["implied"] = implied[each["name"]]
        each["variants"] = variants[each["name"]]
        each["objects"] = sum(variant["count"] for variant in each["variants"])
    return types


def resource_types(log: ObjectLog) -> set[str]:
    """The types with few objects that take part again and again.

    An order repeats "pick item" too, but it is placed only once and is soon done. A resource starts over, or stays.
    """
    objects = log.objects_by_type()
    most = max((chosen.sum() for chosen in objects.values()), default=0)
    found = set()
    for name, chosen in objects.items():
        if chosen.sum() > _FEW_OBJECTS * most:
            continue
        traces: Traces = log.steps.trace_counts(chosen)
        distinct = sum(len(set(trace)) * count for trace, count in traces.items())
        starts_over = 2 * sum(count for trace, count in traces.items() if trace[0] in trace[1:]) >= traces.total()
        stays = 2 * log.durations[chosen].mean() > log.starts.max() - log.starts.min()
        if log.lengths[chosen].sum() >= _LEAST_REPEATS * distinct and (starts_over or stays):
            found.add(name)
    return found


def implied_links(log: ObjectLog, resources: Collection[str]) -> dict[str, dict[str, str]]:
    """For each type, the activities at which another type implies its objects, and that other type.

    The items of "pay order" are those of its order, and its order is that of its items. Then the type with more objects
    in those events gives way, or else the one whose objects are older, since it has handed the work on.
    """
    objects = {name: chosen for name, chosen in log.objects_by_type().items() if name not in resources}
    born = log.event_numbers[log.offsets[log.case_of]]
    # For each type and activity, these are the first events of the objects that take part.
    births = {
        name: log.activities.at(chosen[log.case_of]).grouped(born[chosen[log.case_of]])
        for name, chosen in objects.items()
    }
    candidates = []
    for member, holder in permutations(objects, 2):
        if births[member].keys().isdisjoint(births[holder]):
            continue
        if len(meetings := Meetings(log, objects[holder], objects[member])) <= _MOST_MEETINGS * len(born):
            for activity in meetings.implied_activities():
                own = births[member][activity]
                candidates.append((-len(own), own.mean(), member, len(births[holder][activity]), holder, activity))
    implied: dict[str, dict[str, str]] = {name: {} for name in objects}
    for *_, member, _, holder, activity in sorted(candidates):
        # A holder that gives way later is itself implied by a type that stays.
        if activity not in implied[holder]:
            implied[member].setdefault(activity, holder)
    return {name: dict(sorted(own.items())) for name, own in implied.items()}
