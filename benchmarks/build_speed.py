"""The time to build the wheel, beside that of an earlier commit, in one run."""

import argparse
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from support import ROOT, report, timed


def build(commit: str) -> tuple[float, float, int]:
    """The wall time and the CPU time of `pip wheel` on a fresh copy, and how many modules it compiled."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit], stdout=subprocess.PIPE, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        before = os.times()
        run = timed(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, folder)
        after = os.times()
        with zipfile.ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            compiled = sum(name.endswith(".so") for name in wheel.namelist())
    if not compiled:
        raise SystemExit(f"the wheel of {commit} has no compiled kernels")
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return run.seconds, cpu, compiled


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="the commit that HEAD is compared with")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="the fastest of so many builds counts")
    arguments = parser.parse_args()
    earlier = arguments.commit
    # They take turns, so that a slow spell of the machine falls on both.
    rounds = [(build("HEAD"), build(earlier)) for _ in range(arguments.rounds)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    peer = f"{earlier}, {theirs[2]} modules"
    report(f"the wheel, {ours[2]} compiled modules", ours[0], theirs[0], peer)
    report("the same, CPU time", ours[1], theirs[1], earlier)
