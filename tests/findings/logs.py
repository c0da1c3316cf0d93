"""Generated logs in which a test knows what there is to find."""

import csv
import io
import json
import random
from datetime import datetime, timedelta

import pmviz

START = datetime(2024, 1, 1)
STEPS = "Receive", "Check", "Approve", "Pay"


def table(cases):
    """Each case is its attributes, its activities, and the hours from its start to its end. One starts every hour."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["case", "activity", "time", *cases[0][0]])
    for number, (attributes, activities, hours) in enumerate(cases):
        for index, activity in enumerate(activities):
            time = START + timedelta(hours=number, seconds=round(3600 * hours * index / max(len(activities) - 1, 1)))
            writer.writerow([f"c{number}", activity, time.isoformat(), *attributes.values()])
    return text.getvalue().encode()


def plain_cases(seed, count):
    """Their attributes have nothing to do with their durations."""
    rng = random.Random(seed)
    return [
        (
            {
                "Region": rng.choices(["West", "North", "East", "South"], [1, 3, 3, 3])[0],
                "Channel": rng.choice(["Web", "Shop", "Phone"]),
                "Clerk": f"clerk {rng.randrange(25)}",
                "Amount": round(rng.lognormvariate(5, 1), 2),
            },
            STEPS,
            24 * rng.lognormvariate(0, 0.5),
        )
        for _ in range(count)
    ]


def slowed(cases, factor, is_slow):
    return [(own, steps, hours * (factor if is_slow(own) else 1)) for own, steps, hours in cases]


def report(source, **options):
    return json.loads(pmviz.report(source, format="json", **options))


def found(source, kind, **options):
    return [each for each in report(source, **options)["findings"] if each["kind"] == kind]
