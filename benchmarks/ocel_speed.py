"""From the Order Management log to a net as SVG, beside pm4py, which only reads the log and discovers the net."""

import gzip
import sys
import tempfile
from pathlib import Path

from support import PMVIZ, SHARED, report, timed

LOG = SHARED / "data/ocel/order-management.json.gz"
PM4PY = "import sys, pm4py; pm4py.discover_oc_petri_net(pm4py.read_ocel2_json(sys.argv[1]))"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # pm4py gets the file unzipped, which is not counted.
        unzipped = Path(folder, "log.json")
        unzipped.write_bytes(gzip.decompress(LOG.read_bytes()))
        ours = timed(PMVIZ, "render", LOG, "-o", Path(folder, "net.svg"), repeats=2)
        theirs = timed(sys.executable, "-c", PM4PY, unzipped, repeats=2)
    report("Order Management, OCEL to a net as SVG", ours.seconds, theirs.seconds, "pm4py")
    report("the same, peak memory", ours.megabytes, theirs.megabytes, "pm4py", "MB")


if __name__ == "__main__":
    main()
