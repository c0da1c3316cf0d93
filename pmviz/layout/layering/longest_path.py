"""Each node as high as its predecessors allow, which is its depth in Đorđević et al., section 4.

Needs: a graph without cycles.
Gives: the fewest layers, with every source in the first.
"""

from pmviz.document.graphs import depths
from pmviz.document.model import StageRecord
from pmviz.layout.layering.problem import Dag
from pmviz.layout.options import Options


def longest_path(dag: Dag, options: Options, record: StageRecord) -> list[int]:
    layers = depths(dag.size, dag.arcs + dag.spacers)
    last = max(layers, default=0)
    for node in dag.bottom:
        layers[node] = last
    return layers
