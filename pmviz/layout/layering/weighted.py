"""The least total span, with frequent edges counting for more.

Needs: a graph without cycles.
Gives: layers in which the main path of a map has short steps.
"""

from pmviz.layout.layering.longest_path import longest_path
from pmviz.layout.layering.problem import Dag
from pmviz.layout.layering.simplex import least_span
from pmviz.layout.options import Options, Record


def weighted(dag: Dag, options: Options, record: Record) -> list[int]:
    return least_span(dag, [round(10 * weight) for weight in dag.importance], longest_path(dag, options, record))
