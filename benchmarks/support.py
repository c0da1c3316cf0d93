"""Timing a whole process, and finding the shared files."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
PMVIZ = str(Path(sys.executable).with_name("pmviz"))


class Run(NamedTuple):
    seconds: float
    megabytes: float


def timed(*command: object, repeats: int = 1) -> Run:
    """The wall time and the peak memory of the fastest of several runs."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise SystemExit(f"{' '.join(map(str, command))} failed")
        runs.append(Run(time.perf_counter() - start, usage.ru_maxrss / 1024))
    return min(runs)


def report(work: str, ours: float, theirs: float, peer: str, unit: str = "s") -> None:
    print(f"| {work} | {ours:.3g} {unit} | {theirs:.3g} {unit} ({peer}) | {ours / theirs:.2f} |", flush=True)
