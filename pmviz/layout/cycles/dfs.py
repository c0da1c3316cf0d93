"""Depth-first search from where the process starts (Gansner, Koutsofios, North and Vo 1993).

Needs: any directed graph.
Gives: a row in which only arcs that close a cycle point backward.
"""

from collections.abc import Sequence

from pmviz.document.graphs import Arc, postorder
from pmviz.document.model import StageRecord
from pmviz.layout.cycles.problem import Digraph
from pmviz.layout.options import Options


def dfs(graph: Digraph, options: Options, record: StageRecord) -> list[int]:
    return search_order(graph.size, graph.arcs, graph.roots)


def search_order(count: int, arcs: Sequence[Arc], roots: Sequence[int]) -> list[int]:
    entered = {head for _, head in arcs}
    sources = [node for node in range(count) if node not in entered]
    return postorder(count, arcs, [*roots, *sources, *range(count)])[::-1]
