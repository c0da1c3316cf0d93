"""The miners give the same bytes under any hash seed, although pm4py walks over sets."""

import os
import subprocess
import sys

import pytest

from pmviz.discovery.discover import discover
from tests.discovery.test_split_miner import log_of, random_traces
from tests.generated import as_csv, object_log, process_traces
from tests.needs import SHARED, shared
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore")

OWN = {
    "log.csv": lambda: as_csv(process_traces(0, noise=0.1)),
    "log.json": lambda: object_log(0),
    "random.csv": lambda: log_of(*random_traces(3), *random_traces(4), *random_traces(5)),
}
JOBS = [
    ("log.csv", {"model": "petri"}),
    ("log.csv", {"model": "petri", "noise": 0.2}),
    ("log.csv", {"model": "dfg"}),
    ("log.json", {"model": "ocpn", "noise": 0.1}),
    ("random.csv", {"miner": "split"}),
    ("data/xes/Sepsis.xes.gz", {"model": "petri", "noise": 0.2}),
    ("data/csv/ExampleLog.csv", {"model": "petri"}),
    ("data/csv/PurchasingExample.csv", {"model": "petri", "noise": 0.1}),
    ("data/csv/celonis_Pizza_Event.csv", {"model": "dfg"}),
    ("data/ocel/ocel1_example.jsonocel", {"model": "ocpn"}),
    ("data/ocel/ocpa_p2p-normal.jsonocel", {"model": "ocpn"}),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("logs")
    for name, make in OWN.items():
        (folder / name).write_bytes(make())
    return folder


@pytest.fixture(scope="module")
def with_another_seed(folder):
    """Each job's result. One process does them all, since importing pm4py takes longer than most of them."""
    paths = (folder / name if name in OWN else SHARED / name for name, _ in JOBS)
    jobs = [(str(path) if path.exists() else "", options) for path, (_, options) in zip(paths, JOBS, strict=True)]
    script = (
        "from pmviz.discovery.discover import discover\n"
        f"for path, options in {jobs!r}: print(path and ascii(discover(path, **options).fields))"
    )
    env = os.environ | {"PYTHONHASHSEED": "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"}
    return subprocess.check_output([sys.executable, "-c", script], env=env, cwd=ROOT, text=True).splitlines()


@pytest.mark.parametrize("job", range(len(JOBS)), ids=[name for name, _ in JOBS])
def test_same_bytes_under_any_hash_seed(job, folder, with_another_seed):
    name, options = JOBS[job]
    assert ascii(discover(folder / name if name in OWN else shared(name), **options).fields) == with_another_seed[job]
