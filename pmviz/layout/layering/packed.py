"""The least area, with each frame counted whole.

Source: pmviz's own. It starts from the layers of `weighted` (Gansner, Koutsofios, North and Vo 1993).
Needs: a graph without cycles.
Gives: layers in which frames stand below each other where they can, and a wide one takes several layers.
"""

from pmviz.document.model import StageRecord
from pmviz.layout.common.area import smaller_layers
from pmviz.layout.layering.problem import Dag
from pmviz.layout.layering.weighted import weighted
from pmviz.layout.options import Options


def packed(dag: Dag, options: Options, record: StageRecord) -> list[int]:
    layers = weighted(dag, options, record)
    # Pinned nodes and the layers of an older drawing matter more than the area does.
    if dag.nesting is None or not dag.arcs or dag.top or dag.bottom or dag.old_layers:
        return layers
    arcs = [*dag.arcs, *dag.spacers]
    return smaller_layers(layers, arcs, dag.importance + [0.0] * len(dag.spacers), [0.0] * len(arcs), dag.nesting)
