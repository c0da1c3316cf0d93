"""Stands in for `pmviz layer`: each node goes in the earliest layer that its predecessors allow."""

import json
import sys
from graphlib import TopologicalSorter

document = json.load(sys.stdin)
nodes = {node["id"]: node for node in document["nodes"]}
above = {name: set() for name in nodes}
for edge in document["edges"]:
    upper, lower = ("target", "source") if edge.get("reversed") else ("source", "target")
    above[edge[lower]] |= {edge[upper]} - {edge[lower]}  # a self-loop does not count
for name in TopologicalSorter(above).static_order():
    nodes[name]["layer"] = max((nodes[other]["layer"] + 1 for other in above[name]), default=0)
json.dump(document, sys.stdout)
