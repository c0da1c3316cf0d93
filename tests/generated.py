"""Seeded logs and graphs that resemble real ones, for tests that need more than the examples."""

import json
import random
from datetime import datetime, timedelta
from xml.sax.saxutils import quoteattr

from pmviz.discovery.discover import discover
from pmviz.document.checks import checked
from pmviz.views.requests import extract_node, filter_document

_FIRST_DAY = datetime(2024, 1, 1)
_VERBS = ["Check", "Send", "Approve", "Reject", "Register", "Close", "Review", "Update", "Archive", "Escalate"]
_THINGS = ["order", "invoice", "request", "delivery note", "payment", "contract", "customer data"]

# From each step of a traffic fine, the odds of the next. None is the end.
_FINE_STEPS = {
    "Create Fine": {"Send Fine": 68, "Payment": 31, "Appeal": 1},
    "Send Fine": {"Insert Fine Notification": 76, None: 20, "Payment": 3, "Appeal": 1},
    "Insert Fine Notification": {"Add penalty": 88, "Payment": 6, "Appeal": 6},
    "Add penalty": {"Send for Credit Collection": 66, "Payment": 26, "Appeal": 4, "Notify Result": 4},
    "Payment": {None: 80, "Payment": 10, "Add penalty": 6, "Send for Credit Collection": 4},
    "Appeal": {"Add penalty": 45, "Notify Result": 45, "Payment": 10},
    "Notify Result": {"Payment": 50, "Send for Credit Collection": 30, None: 20},
    "Send for Credit Collection": {None: 99, "Appeal": 1},
}


def fine_traces(cases=6000):
    chance = random.Random(0)
    traces = []
    for _ in range(cases):
        trace = ["Create Fine"]
        while trace[-1]:
            odds = _FINE_STEPS[trace[-1]]
            trace += chance.choices(list(odds), odds.values())
        traces.append(trace[:-1])
    return traces


def map_with_both_bypasses():
    """A filter hides x and y, which makes a → e. Extracting c makes b → e."""
    return extract_node(filter_document(discover(as_csv(["abce", "abce", "axe", "aye"])), min_frequency=2), "c")


def process_traces(seed, activities=14, cases=300, noise=0.04):
    """Runs of a random process with choices, parallel branches and loops. Noise skips and swaps events."""
    chance = random.Random(seed)
    names = chance.sample([f"{verb} {thing}" for verb in _VERBS for thing in _THINGS], activities)
    process = _block(names, chance, "sequence")
    traces = []
    for _ in range(cases):
        trace = _run(process, chance)
        trace = [name for name in trace if chance.random() >= noise / 2] or trace
        for i in range(len(trace) - 1):
            if chance.random() < noise / 2:
                trace[i], trace[i + 1] = trace[i + 1], trace[i]
        traces.append(trace)
    return traces


def with_floating(traces, names, share=0.8, seed=1):
    """Puts each of these activities into this share of the traces, at a random place."""
    chance, traces = random.Random(seed), list(map(list, traces))
    for trace in traces:
        for name in names:
            if chance.random() < share:
                trace.insert(chance.randrange(len(trace) + 1), name)
    return traces


def _block(names, chance, operator=None):
    if len(names) == 1:
        return names[0]
    operator = operator or chance.choices(["sequence", "choice", "parallel", "loop"], [5, 3, 1, 1])[0]
    cuts = sorted(chance.sample(range(1, len(names)), 1 if operator == "loop" else min(2, len(names) - 1)))
    parts = [names[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    return operator, [_block(part, chance) for part in parts]


def _run(block, chance):
    if isinstance(block, str):
        return [block]
    operator, parts = block
    if operator == "choice":
        return _run(chance.choices(parts, [9, 3, 1][: len(parts)])[0], chance)
    if operator == "loop":
        body, redo = parts
        parts = [body, *[redo, body] * chance.choices([0, 1, 2], [6, 2, 1])[0]]
    runs = [_run(part, chance) for part in parts]
    turns = [run for run in runs for _ in run]
    if operator == "parallel":
        chance.shuffle(turns)
    return [run.pop(0) for run in turns]


def _timed(traces):
    chance = random.Random(0)
    for case, trace in enumerate(traces):
        time = _FIRST_DAY + timedelta(hours=case)
        events = []
        for activity in trace:
            time += timedelta(seconds=chance.randrange(4000, 200_000))  # more than the offsets in `as_xes` differ
            events.append((activity, time.isoformat()))
        yield f"c{case}", events


def as_csv(traces):
    rows = (f"{case},{activity},{time}\n" for case, events in _timed(traces) for activity, time in events)
    return f"case,activity,time\n{''.join(rows)}".encode()


def as_xes(traces):
    """With the header and the other attributes that real writers add."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<log xes.version="1.0" xmlns="http://www.xes-standard.org/">']
    lines.append('<global scope="event"><string key="concept:name" value="__INVALID__"/></global>')
    for case, events in _timed(traces):
        lines.append(f'\t<trace>\n\t\t<string key="concept:name" value="{case}"/>')
        for number, (activity, time) in enumerate(events):
            lines += [
                f'\t\t<event>\n\t\t\t<float key="amount" value="{number}.5"/>',
                f'\t\t\t<string key="concept:name" value={quoteattr(activity)}/>',
                '\t\t\t<string key="lifecycle:transition" value="complete"/>',
                f'\t\t\t<date key="time:timestamp" value="{time}.000+0{number % 2 + 1}:00"/>\n\t\t</event>',
            ]
        lines.append("\t</trace>")
    return "\n".join([*lines, "</log>"]).encode()


def object_log(seed, types=4, activities=14):
    """OCEL 1. Each type takes part in some of the activities of one process, and some with several objects."""
    chance = random.Random(seed)
    traces = process_traces(seed, activities, cases=40, noise=0)
    names = sorted({name for trace in traces for name in trace})
    takes_part = {f"type{i}": set(chance.sample(names, len(names) // 2)) for i in range(types)}
    events, objects = {}, {}
    for case, timed in _timed(traces):
        own = {f"{kind}-{case}-{n}": kind for i, kind in enumerate(takes_part) for n in range(1 + i % 2)}
        for activity, time in timed:
            if related := [id for id, kind in own.items() if activity in takes_part[kind]]:
                events[f"e{len(events)}"] = {"ocel:activity": activity, "ocel:timestamp": time, "ocel:omap": related}
                objects |= {id: {"ocel:type": own[id]} for id in related}
    for event in events.values():
        event["ocel:vmap"] = {}
    for fields in objects.values():
        fields["ocel:ovmap"] = {}
    head = {"ocel:global-log": {"ocel:attribute-names": [], "ocel:object-types": list(takes_part)}}
    return json.dumps(head | {"ocel:events": events, "ocel:objects": objects}).encode()


def dependencies(seed, kind, size=40):
    """A sparse graph without cycles, whose edges mostly join nodes that are close in time."""
    chance = random.Random(seed)
    pairs = {
        (max(0, target - 1 - int(chance.expovariate(1 / 6))), target)
        for target in range(1, size)
        for _ in range(chance.choice([1, 1, 2, 2]))
    }
    edges = [{"source": f"task {source}", "target": f"task {target}"} for source, target in sorted(pairs)]
    return checked({"kind": kind, "nodes": [{"id": f"task {i}"} for i in range(size)], "edges": edges})


FAMILIES = {
    "ocpn": lambda seed: discover(object_log(seed)),
    "petri": lambda seed: discover(as_csv(process_traces(seed, 24, noise=0.01)), model="petri"),
    "dfg": lambda seed: discover(as_csv(process_traces(seed))),
    "workflow": lambda seed: dependencies(seed, "workflow"),
    "graph": lambda seed: dependencies(seed, "graph"),
}
"""From a seed to a document of each family."""
