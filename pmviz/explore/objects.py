"""The counts of an object-centric log, which neither its net nor its map holds."""

from collections import Counter

from pmviz.log.event_log import ObjectLog
from pmviz.log.times import time_text
from pmviz.query.case_values import activities_of
from pmviz.render.output.headline import Figure, period_text


class ObjectCounts:
    def __init__(self, log: ObjectLog) -> None:
        visits = activities_of(log)
        objects = visits.texts.grouped(visits.cases).items()
        self.of_activities = {activity: Counter(log.types.at(own).texts()) for activity, own in objects}
        """For each activity, how many different objects of each type have it."""
        self.of_types = Counter(log.types.at(log.lengths > 0).texts())
        self.figures: list[Figure] = [
            ("Objects", f"{self.of_types.total():,}"),
            ("Events", f"{len(log.distinct_events):,}"),
            ("Object types", f"{len(self.of_types):,}"),
        ]
        if len(log.starts):
            first, last = (time_text(int(time)) for time in (log.starts.min(), log.starts.max()))
            self.figures.append(("Period", period_text(first, last)))

    def facts(self, activity: str | None, object_type: str | None) -> list[Figure]:
        """What the details of a node say about objects. A place, a start or an end has a type and is no activity."""
        if object_type in self.of_types and object_type is not None:
            return [("objects of this type", f"{self.of_types[object_type]:,}")]
        counts = self.of_activities.get(activity or "", Counter())
        return [(name, f"{counts[name]:,} of {self.of_types[name]:,} objects") for name in sorted(counts)]
