"""Prints the made-up log of docs/check.md: python examples/make_refunds.py > examples/refunds.csv

The shop often pays small refunds with no approval, and the web sometimes pays first and approves later. Some items are
never inspected. A few refunds are paid twice, or although they were rejected.
"""

import random
from datetime import datetime, timedelta

REFUNDS = 300
SMALL = 60  # euros
chance = random.Random(5)


def steps(channel, amount):
    """Each step, with the most hours that pass before it."""
    yield "Register request", 0
    checks = [("Check receipt", 8)]
    while chance.random() < 0.15:
        checks += [("Ask customer", 4), ("Check receipt", 72)]
    if chance.random() > 0.05:
        checks.insert(chance.randrange(len(checks) + 1), ("Inspect item", 30))
    yield from checks
    if chance.random() < 0.2:
        yield "Send rejection", 8
        if chance.random() < 0.1:
            yield "Pay refund", 200
        return
    if channel == "Shop" and amount < SMALL and chance.random() < 0.6:
        yield "Pay refund", 6
    elif channel == "Web" and chance.random() < 0.08:
        yield from (("Pay refund", 6), ("Approve refund", 240))
    else:
        yield from (("Approve refund", 96), ("Pay refund", 24))
        if chance.random() < 0.03:
            yield "Pay refund", 48
    yield "Notify customer", 4


events = []
for number in range(REFUNDS):
    channel, amount = chance.choice(["Shop", "Web"]), round(10 + 300 * chance.random() ** 2)
    time = datetime(2024, 9, 2) + timedelta(days=chance.uniform(0, 90))
    for step, hours in steps(channel, amount):
        time += timedelta(hours=hours * chance.uniform(0.2, 1))
        events.append((time, f"F-{1001 + number}", step, channel, amount))
print("case,activity,timestamp,channel,amount")
for time, case, step, channel, amount in sorted(events):
    print(f"{case},{step},{time:%Y-%m-%d %H:%M},{channel},{amount}")
