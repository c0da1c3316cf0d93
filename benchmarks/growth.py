"""Time and peak memory for inputs that are large in one way, and for graphs at the limits of a layout.

    python benchmarks/growth.py [NAME...]

Without a name it runs all but `limits`, which takes several minutes.
"""

import json
import os
import random
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from support import PMVIZ, SHARED, timed


def table(cases: Iterable[list[str]]) -> str:
    rows = (
        f"c{number},{activity},{1_700_000_000 + 600 * number + 60 * step}\n"
        for number, case in enumerate(cases)
        for step, activity in enumerate(case)
    )
    return "case,activity,timestamp\n" + "".join(rows)


def hospital(file: Path) -> list[object]:
    """A real log whose longest case has 1,814 events."""
    timed(PMVIZ, "discover", SHARED / "data/xes/BPIC2011_Hospital_log.xes.gz", "-o", file)
    busiest = max(json.loads(file.read_bytes())["nodes"], key=lambda node: node.get("frequency", 0))
    return ["trace", busiest["id"], file]


def hospital_page(file: Path) -> list[object]:
    """The HTML page of that trace, which has 3,998 edges under seven measures, and 12,385 rows."""
    traced = file.with_suffix(".json")
    timed(PMVIZ, *hospital(file), "-o", traced)
    return ["render", traced, "--format", "html"]


def long_case(file: Path) -> list[object]:
    """One case that takes two activities in turn, 10,000 times."""
    file.write_text(table([["a", "b"] * 10_000]))
    return ["trace", "b", file]


def wide_split(file: Path) -> list[object]:
    """A BPMN model with one split into 300 tasks."""
    tasks = [f"t{number}" for number in range(300)]
    flows = [
        ("start", "split"),
        *(flow for task in tasks for flow in (("split", task), (task, "join"))),
        ("join", "end"),
    ]
    file.write_text(
        '<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="d" targetNamespace="x"><process id="p">'
        '<startEvent id="start"/><exclusiveGateway id="split"/><exclusiveGateway id="join"/><endEvent id="end"/>'
        + "".join(f'<task id="{task}" name="Task {task}"/>' for task in tasks)
        + "".join(f'<sequenceFlow id="{a}-{b}" sourceRef="{a}" targetRef="{b}"/>' for a, b in flows)
        + "</process></definitions>"
    )
    return ["layout", file]


def thousand_activities(file: Path) -> list[object]:
    """A chain of 1,000 activities, which 2,000 short cases enter and leave anywhere."""
    draw, cases = random.Random(0), []
    for _ in range(2_000):
        steps = [draw.randrange(1_000)]
        for _ in range(5):
            steps.append((steps[-1] + draw.randrange(4)) % 1_000)
        cases.append([f"act {step}" for step in steps])
    file.write_text(table(cases))
    return ["render", file]


def limits(file: Path) -> list[object]:
    """100,000 nodes in 10 chains, and as many edges again between the chains. They span nearly 500,000 layers."""
    draw, count, chains, longest = random.Random(0), 100_000, 10, 7
    edges = [(node, node + chains) for node in range(count - chains)]
    for _ in range(count * 96 // 100):
        source = draw.randrange(count - (longest + 1) * chains)
        edges.append((source, (source // chains + draw.randint(1, longest)) * chains + draw.randrange(chains)))
    graph = {
        "nodes": [{"id": f"n{node}", "label": f"Activity {node}"} for node in range(count)],
        "edges": [{"source": f"n{a}", "target": f"n{b}", "frequency": 1 + (a + b) % 9} for a, b in edges],
    }
    file.write_text(json.dumps(graph))
    return ["render", file]


JOBS: dict[str, Callable[[Path], list[object]]] = {
    job.__name__.replace("_", "-"): job
    for job in (hospital, hospital_page, long_case, wide_split, thousand_activities, limits)
}


def _cpu_seconds() -> float:
    return os.times().children_user + os.times().children_system


def main() -> None:
    print("| input | command | time | CPU time | memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or [name for name in JOBS if name != "limits"]:
            command = JOBS[name](Path(folder, name))
            before, run = _cpu_seconds(), timed(PMVIZ, *command)
            times = f"{run.seconds:.1f} s | {_cpu_seconds() - before:.1f} s"
            print(f"| {name} | `{command[0]}` | {times} | {run.megabytes:,.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
