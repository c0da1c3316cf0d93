"""The fewest crossings for the given layers, as an integer program (Jünger, Lee, Mutzel and Odenthal 1997).

Needs: layers with dummies, few enough for the solver.
Gives: rows with the fewest crossings, each counted as one, or the best that was found and `optimal: false`.
"""

from functools import cmp_to_key
from itertools import combinations
from math import comb

from pmviz.document.model import StageRecord
from pmviz.errors import PmvizError
from pmviz.layout.common.layered import Layered
from pmviz.layout.common.solver import Program
from pmviz.layout.options import Options
from pmviz.layout.ordering.crossings import count_crossings
from pmviz.layout.ordering.problem import NO_TYPE, OrderProblem
from pmviz.layout.ordering.reinsertion import reinsertion
from pmviz.messages import warn

# The solver's limit counts only branching, and a program with more constraints takes too long before it branches.
_MOST_CONSTRAINTS = 12_000


def ilp(problem: OrderProblem, options: Options, record: StageRecord) -> Layered:
    graph = problem.graph
    record.setdefault("optimal", True)  # an earlier component may have said otherwise
    gaps: list[list[tuple[int, int]]] = [[] for _ in graph.rows]
    row_of = graph.row_numbers()
    for upper, lower in graph.segments():
        gaps[row_of[upper]].append((upper, lower))
    constraints = 2 * sum(comb(len(row), 3) + comb(len(gap), 2) for row, gap in zip(graph.rows, gaps, strict=True))
    if constraints > _MOST_CONSTRAINTS:
        raise PmvizError(
            f"`order --method ilp` would need {constraints:,} constraints, and it takes up to {_MOST_CONSTRAINTS:,}",
            hint="Use `--effort best` on a graph of this size.",
        )

    model = _CrossingProgram(graph, gaps)
    values, optimal = model.program.solve(options["solver_limit"])
    found = [] if values is None else [model.rows_from(values)]
    if not optimal:
        if record["optimal"]:
            warn("the solver stopped at its limit: the order is sound, but fewer crossings may be possible")
        record["optimal"] = False
        layers = row_of[: len(graph.nodes)]
        plain = problem._replace(
            types=[NO_TYPE] * len(layers), importance=[1] * len(graph.chains), highest=layers, lowest=layers
        )
        found.append(reinsertion(plain, options, {}))
    return min(found, key=lambda candidate: sum(count_crossings(candidate)))


class _CrossingProgram:
    """A variable for each pair of a row says whether the lower-numbered vertex stands on the left."""

    def __init__(self, graph: Layered, gaps: list[list[tuple[int, int]]]) -> None:
        self.graph, self.program = graph, Program()
        self.before = {pair: self.program.variable() for row in graph.rows for pair in combinations(sorted(row), 2)}
        for row in graph.rows:
            for a, b, c in combinations(sorted(row), 3):
                terms = [(self.before[a, b], 1), (self.before[b, c], 1), (self.before[a, c], -1)]
                self.program.at_least(terms, 0)
                self.program.at_least([(variable, -factor) for variable, factor in terms], -1)
        for gap in gaps:
            for (a, b), (c, d) in combinations(sorted(gap), 2):
                if a != c and b != d:
                    self._charge_crossing(self.before[a, c], self.before[min(b, d), max(b, d)], agree=b < d)
        # A drawing and its mirror image cross alike, so half of all orders can be ruled out.
        for variable in list(self.before.values())[:1]:
            self.program.at_least([(variable, 1)], 1)

    def _charge_crossing(self, upper: int, lower: int, *, agree: bool) -> None:
        """Makes two segments cost 1 unless their two order variables are equal (if `agree`) or differ (if not)."""
        crossing = self.program.variable(cost=1)
        sign, offset = (-1, 0) if agree else (1, 1)
        self.program.at_least([(crossing, 1), (upper, 1), (lower, sign)], offset)
        self.program.at_least([(crossing, 1), (upper, -1), (lower, -sign)], -offset)

    def rows_from(self, values: list[int]) -> Layered:
        def compare(a: int, b: int) -> int:
            return -1 if values[self.before[min(a, b), max(a, b)]] == (a < b) else 1

        return self.graph._replace(rows=[sorted(row, key=cmp_to_key(compare)) for row in self.graph.rows])
