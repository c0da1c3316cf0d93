"""Builds the families of graphs that the yardstick scores, from the public data. See docs/benchmarks.md."""

import argparse
import json
import warnings
from pathlib import Path

from support import SHARED
from yardstick.families import recipes

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gets a folder for each family")
    folder = parser.parse_args().folder
    if not (SHARED / "data").is_dir():
        parser.error(f"{SHARED / 'data'} is missing; PMVIZ_SHARED names the folder that holds it")
    warnings.simplefilter("ignore")
    for name, make in recipes(SHARED / "data").items():
        graph, path = make(), folder / f"{name}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(graph))
        print(f"{name}: {len(graph['nodes'])} nodes, {len(graph['edges'])} edges", flush=True)
