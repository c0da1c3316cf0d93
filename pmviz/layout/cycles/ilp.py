"""The fewest reversed edges, as an integer program that gains cycles as it needs them (Baharev et al. 2021).

Needs: any directed graph.
Gives: a row with the fewest backward arcs, or with the best that was found and `optimal: false`.
"""

from collections import Counter, deque

from pmviz.document.graphs import Arc, positions, strong_components, successors
from pmviz.document.model import StageRecord
from pmviz.layout.common.solver import Program
from pmviz.layout.cycles.flow import flow_order
from pmviz.layout.cycles.problem import Digraph, backward_weight
from pmviz.layout.options import Options
from pmviz.messages import warn

# These limits on the solver's runs and the program's cycles bound the time on a dense graph, where a proof is out of
# reach anyway.
_MOST_ROUNDS = 40
_MOST_CYCLES = 2500


def ilp(graph: Digraph, options: Options, record: StageRecord) -> list[int]:
    graph = graph._replace(weights=[1] * len(graph.arcs))
    program = Program()
    multiplicity = Counter(graph.arcs)
    is_cut = {arc: program.variable(cost=count) for arc, count in multiplicity.items()}
    best = flow_order(graph)
    kept, lower_bound, cycle_count = list(multiplicity), 0, 0

    for _ in range(_MOST_ROUNDS):
        if backward_weight(graph, positions(best)) == lower_bound:
            break
        cycles = _short_cycles(graph.size, kept)
        cycle_count += len(cycles)
        if not cycles or cycle_count > _MOST_CYCLES:
            break
        for cycle in cycles:
            program.at_least([(is_cut[arc], 1) for arc in cycle], 1)
        values, proven = program.solve(options["solver_limit"])
        if values is None:
            break
        kept = [arc for arc in multiplicity if not values[is_cut[arc]]]
        repaired = flow_order(graph._replace(arcs=kept, weights=[multiplicity[arc] for arc in kept]))
        best = min(best, repaired, key=lambda row: backward_weight(graph, positions(row)))
        if not proven:
            break
        lower_bound = len(graph.arcs) - sum(multiplicity[arc] for arc in kept)

    record["optimal"] = backward_weight(graph, positions(best)) == lower_bound
    if not record["optimal"]:
        warn("the solver stopped at its limit: no cycle is left, but fewer reversed edges may be enough")
    return best


def _short_cycles(count: int, arcs: list[Arc]) -> list[list[Arc]]:
    """Gives shortest cycles that together hold every arc that is on any cycle."""
    component = strong_components(count, arcs)
    arcs = [(tail, head) for tail, head in arcs if component[tail] == component[head]]
    following = successors(count, arcs)
    covered: set[Arc] = set()
    cycles = []
    for tail, head in arcs:
        if (tail, head) in covered:
            continue
        before, queue = {head: tail}, deque([head])
        while tail not in before:
            node = queue.popleft()
            for reached in following[node]:
                if reached not in before:
                    before[reached] = node
                    queue.append(reached)
        cycle = [(before[tail], tail)]
        while cycle[-1][1] != head:
            cycle.append((before[cycle[-1][0]], cycle[-1][0]))
        covered.update(cycle)
        cycles.append(cycle)
    return cycles
