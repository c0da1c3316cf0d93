"""Integer programs, solved by the CBC that comes with PuLP."""

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pmviz.errors import PmvizError

Terms = Iterable[tuple[int, float]]
"""Pairs of a variable's number and its factor."""


class Solution(NamedTuple):
    values: list[int] | None
    """The value of each variable, or None if the solver reached its limit before it found a feasible solution."""
    optimal: bool


class Program:
    """An integer program that minimises a weighted sum of variables, each from 0 to its own highest value."""

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._highest: list[int] = []
        self._rows: list[tuple[dict[int, float], float]] = []

    def variable(self, cost: float = 0, highest: int = 1) -> int:
        self._costs.append(cost)
        self._highest.append(highest)
        return len(self._costs) - 1

    def at_least(self, terms: Terms, bound: float) -> None:
        factors: dict[int, float] = {}
        for variable, factor in terms:
            factors[variable] = factors.get(variable, 0) + factor
        self._rows.append((factors, bound))

    def solve(self, node_limit: int) -> Solution:
        """The limit counts branch-and-bound nodes, not seconds, so that every machine stops at the same place."""
        if not self._rows:
            values = [high if cost < 0 else 0 for cost, high in zip(self._costs, self._highest, strict=True)]
            return Solution(values, True)
        import pulp

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # they announce PuLP 4, which has no solver
            problem = pulp.LpProblem("pmviz", pulp.LpMinimize)
            variables = [pulp.LpVariable(f"v{i:08}", 0, high, "Integer") for i, high in enumerate(self._highest)]
            problem += pulp.LpAffineExpression(list(zip(variables, self._costs, strict=True)))
            for factors, bound in self._rows:
                problem += pulp.LpAffineExpression([(variables[i], f) for i, f in factors.items()]) >= bound
            try:
                found, status = _run_cbc(problem, node_limit)
            except (OSError, pulp.PulpSolverError) as error:
                raise PmvizError(f"the solver CBC failed: {error}", hint="Choose another --method.") from None
        values = [round(found.get(variable.name, 0)) for variable in variables]
        if not self._is_feasible(values):
            return Solution(None, False)
        return Solution(values, status == pulp.LpSolutionOptimal)

    def _is_feasible(self, values: Sequence[int]) -> bool:
        return all(sum(values[i] * f for i, f in factors.items()) >= bound for factors, bound in self._rows)


def _run_cbc(problem: Any, node_limit: int) -> tuple[dict[str, float], int]:
    """Gives the variables' values by name, and the status of the solution.

    PuLP's own `solve` splits its command line at spaces, also inside a path, and leaves its files behind when it fails.
    So CBC runs inside a folder of its own here, and is given only bare file names.
    """
    import subprocess
    from tempfile import TemporaryDirectory

    import pulp

    cbc = pulp.PULP_CBC_CMD(msg=False)
    with TemporaryDirectory(prefix="pmviz-") as folder:
        variables, variable_names, row_names, _ = problem.writeMPS(os.path.join(folder, "problem.mps"), rename=True)
        arguments = ["problem.mps", "-maxNodes", str(node_limit), "-solve", "-solution", "solution.txt"]
        done = subprocess.run([cbc.path, *arguments], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
        solution = os.path.join(folder, "solution.txt")
        if done.returncode or not os.path.exists(solution):
            raise pulp.PulpSolverError(f"it gave no solution, and its exit code was {done.returncode}")
        # The first status says Optimal after a limit too. Only the last one tells the two apart.
        _, values, *_, status = cbc.readsol_MPS(solution, problem, variables, variable_names, row_names)
    return values, status
