"""Timing a whole process, and finding the public data, whose folder `PMVIZ_SHARED` names."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
SHARED = Path(os.environ.get("PMVIZ_SHARED") or ROOT.parent / "shared")
ENGINES = ROOT / "benchmarks" / "yardstick" / "engines.py"
PMVIZ = str(Path(sys.executable).with_name("pmviz"))
# A child's peak memory starts from that of its parent, so a small process stands in between.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float


def timed(*command: object, repeats: int = 1) -> Run:
    """The wall time and the peak memory of the fastest of several runs."""
    runs = []
    for _ in range(repeats):
        result = subprocess.run(
            [sys.executable, "-S", "-c", _MEASURE, *map(str, command)], capture_output=True, text=True
        )
        if result.returncode:
            raise SystemExit(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
        runs.append(Run(*map(float, result.stdout.split())))
    return min(runs)


def in_turns(*commands: Sequence[object], repeats: int) -> list[Run]:
    """The fastest run of each command. They take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[timed(*command) for command in commands] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def report(work: str, ours: float, theirs: float, peer: str, unit: str = "s") -> None:
    print(f"| {work} | {ours:.3g} {unit} | {theirs:.3g} {unit} ({peer}) | {ours / theirs:.2f} |", flush=True)
