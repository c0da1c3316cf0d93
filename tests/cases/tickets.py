"""A seeded log with attributes, as plain objects that a test can question itself, and in each format."""

import csv
import io
import json
import random
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from tests.generated import process_traces


class Event(NamedTuple):
    activity: str
    start: datetime
    end: datetime
    attributes: dict


class Case(NamedTuple):
    id: str
    attributes: dict
    events: list

    @property
    def trace(self):
        return [event.activity for event in self.events]

    @property
    def start(self):
        return self.events[0].start

    @property
    def end(self):
        return max(event.end for event in self.events)

    @property
    def duration(self):
        return (self.end - self.start).total_seconds()

    def values(self, name):
        return [each[name] for each in (self.attributes, *(event.attributes for event in self.events)) if name in each]


def tickets(count=130):
    chance, cases = random.Random(5), []
    for number, trace in enumerate(process_traces(1, activities=10, cases=count), 1):
        time = datetime(2023, 10, 1, tzinfo=UTC) + timedelta(minutes=chance.randrange(300_000))
        own = {"sales region": chance.choice(["North", "South", "R&D 'x'; --", "=1+1"])}
        own["due"] = (time + timedelta(days=20)).date().isoformat()
        if number % 3:
            own["urgent"] = chance.choice(["true", "false"])
        events = []
        for activity in trace:
            end = time + timedelta(minutes=chance.randrange(1, 200))
            attributes = {"clerk": f"clerk {chance.randrange(30)}"}
            if chance.random() < 0.3:
                attributes["amount"] = str(chance.choice([-5, 9, 10.0, 100, 99.5, 1e3]))
            events.append(Event(activity, time, end, attributes))
            time = end + timedelta(minutes=chance.randrange(5000))
        cases.append(Case(f"T{number}", own, events))
    return cases


COLUMNS = ["sales region", "due", "urgent", "clerk", "amount"]


def as_csv(cases):
    text = io.StringIO()
    writer = csv.DictWriter(text, ["case", "activity", "start", "end", *COLUMNS])
    writer.writeheader()
    rows = [(event, case) for case in cases for event in case.events]
    for event, case in sorted(rows, key=lambda row: row[0].start):
        roles = {"case": case.id, "activity": event.activity, "start": event.start, "end": event.end}
        writer.writerow(roles | case.attributes | event.attributes)
    return text.getvalue().encode()


def as_xes(cases):
    def fields(attributes):
        return "".join(f"<string key={quoteattr(key)} value={quoteattr(value)}/>" for key, value in attributes.items())

    traces = []
    for case in cases:
        events = [
            f"<event>{fields({'concept:name': event.activity, 'lifecycle:transition': transition, **event.attributes})}"
            f'<date key="time:timestamp" value="{time.isoformat()}"/></event>'
            for event in case.events
            for transition, time in (("start", event.start), ("complete", event.end))
        ]
        traces.append(f"<trace>{fields({'concept:name': case.id, **case.attributes})}{''.join(events)}</trace>\n")
    return f"<log>{''.join(traces)}</log>".encode()


def as_ocel(cases):
    """Its events have no length."""

    def fields(attributes, **more):
        return [{"name": name, "value": value, **more} for name, value in attributes.items()]

    objects = [
        {"id": case.id, "type": "ticket", "attributes": fields(case.attributes, time="1970-01-01T00:00:00Z")}
        for case in cases
    ]
    events = [
        {
            "id": f"{case.id}-{number}",
            "type": event.activity,
            "time": event.start.isoformat(),
            "attributes": fields(event.attributes),
            "relationships": [{"objectId": id, "qualifier": ""} for id in (case.id, "desk")],
        }
        for case in cases
        for number, event in enumerate(case.events)
    ]
    objects.append({"id": "desk", "type": "desk"})
    return json.dumps({"objectTypes": [], "eventTypes": [], "objects": objects, "events": events}).encode()
