"""The CPU time of optimal alignments beside r4pm 0.6.2, with the reading left out.

    python benchmarks/alignments.py PYTHON [ROW...]

PYTHON has r4pm, which must stay out of pmviz's environment: pm4py changes its parser when r4pm is beside it.
Both sides align the same variants with the same net, and their costs must agree. The row a42 is pmviz's alone.

benchmarks/sources.tsv does not list the mined nets. They are those of pm4py's inductive miner at a noise of 0.2, on all
events of their logs. This makes one that allows the same runs, and so has the same cost, with fewer silent transitions:

    pmviz discover LOG --lifecycle all --model petri --noise 0.2 | pmviz export -o conformance/mined-NAME.pnml
"""

import gc
import json
import resource
import subprocess
import sys
import time
import warnings
from pathlib import Path
from tempfile import NamedTemporaryFile

from support import SHARED, report

import pmviz
from pmviz.alignments.replay import Replayer

_ROAD = "xes/Road_Traffic_Fine_Management_Process.xes.gz"
ROWS = {
    "road-drawn": (_ROAD, "pnml/prom_dpn_RoadFines.pnml"),
    "road-mined": (_ROAD, "conformance/mined-RoadTraffic.pnml"),
    "helpdesk": ("xes/Helpdesk.xes.gz", "conformance/mined-Helpdesk.pnml"),
    "sepsis": ("xes/Sepsis.xes.gz", "conformance/mined-Sepsis.pnml"),
    "bpic2012": ("xes/BPIC2012.xes.gz", "conformance/mined-BPIC2012.pnml"),
    "a22": ("conformance/a22f0n20.xes.gz", "conformance/a22.pnml"),
    "a42": ("conformance/a42f0n20.xes.gz", "pnml/a42.pnml"),
}
_R4PM = """
import json, sys, time
import r4pm
from r4pm import bindings
projection = bindings.log_to_activity_projection(r4pm.import_item("EventLog", sys.argv[1]))
net = r4pm.petri_net.import_pnml(sys.argv[2])
costs = {"log_move_cost": 1, "model_move_cost": 1, "silent_move_cost": 0, "sync_move_cost": 0}
start = time.process_time()
found = bindings.align_variants(net, projection, {"cost_fn": costs, "max_states": None})
seconds = time.process_time() - start
print(json.dumps([seconds, sum(each["frequency"] * each["result"]["Ok"]["cost"] for each in found)]))
"""


def ours(log, model) -> tuple[float, int]:
    """The time includes all that is worked out about the net."""
    variants = pmviz.discover(log, lifecycle="all").fields["variants"]
    traces, net = {tuple(variant["activities"]): variant["count"] for variant in variants}, pmviz.read(model)
    start = time.process_time()
    found = Replayer(net, {activity for trace in traces for activity in trace}).align(traces)
    seconds = time.process_time() - start
    return seconds, sum(count * found[trace].cost for trace, count in traces.items())


def main(python: str, *names: str) -> None:
    warnings.simplefilter("ignore")
    gc.disable()  # as the command does
    for name in names or ROWS:
        log, model = (SHARED / "data" / path for path in ROWS[name])
        gc.collect()
        seconds, cost = ours(log, model)
        if name == "a42":
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"| a42, cost {cost:,}, in {megabytes:.0f} MB | {seconds:.3g} s | | |")
            continue
        # r4pm misses the final marking and the silent transitions of the drawn net, so it gets pmviz's spelling.
        with NamedTemporaryFile(suffix=".pnml") as copy:
            Path(copy.name).write_bytes(pmviz.export(model, format="pnml"))
            peer = subprocess.run([python, "-c", _R4PM, log, copy.name], stdout=subprocess.PIPE, check=True)
        their_seconds, their_cost = json.loads(peer.stdout.splitlines()[-1])
        if cost != their_cost:
            raise SystemExit(f"{name}: the cost is {cost:,}, and r4pm's is {their_cost:,}")
        report(f"{name}, cost {cost:,}", seconds, their_seconds, "r4pm")


if __name__ == "__main__":
    main(*sys.argv[1:])
