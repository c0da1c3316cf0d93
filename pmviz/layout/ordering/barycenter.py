"""Layer sweeps in which places lean to their object type (Brachmann, Koren, Liss and van der Aalst, section 5).

A place is sorted by (1 − α) · b + α · b_object, where b is the mean position of its neighbours, and b_object that of
the places of its type in the nearby layers. The attraction is the sum of each place's distance from that mean.

Needs: layers with dummies.
Gives: the rows with the lowest crossings + α · attraction that a complete sweep reached.
"""

from collections.abc import Iterable

from pmviz.document.graphs import by_key, predecessors, successors
from pmviz.document.model import StageRecord
from pmviz.layout.common.layered import Layered
from pmviz.layout.options import Options
from pmviz.layout.ordering.crossings import count_crossings
from pmviz.layout.ordering.problem import NO_TYPE, OrderProblem


def barycenter(problem: OrderProblem, options: Options, record: StageRecord) -> Layered:
    sweeper = Sweeper(problem, options)
    if options["type_order"]:
        sweeper.presort()
    best, lowest = sweeper.snapshot(), sweeper.score()
    seen = {best}
    idle = 0
    while idle < options["patience"]:
        sweeper.sweep()
        rows, score = sweeper.snapshot(), sweeper.score()
        idle += 1
        if score < lowest:
            best, lowest, idle = rows, score, 0
        if rows in seen:
            break
        seen.add(rows)
    return problem.graph._replace(rows=[list(row) for row in best])


class Sweeper:
    def __init__(self, problem: OrderProblem, options: Options) -> None:
        self.graph = problem.graph._replace(rows=[row.copy() for row in problem.graph.rows])
        self.alpha, self.type_range = options["alpha"], options["type_range"]
        self.place = self.graph.places()
        self.types = problem.types + [NO_TYPE] * (len(self.place) - len(problem.types))
        self.above = predecessors(len(self.place), self.graph.segments())
        self.below = successors(len(self.place), self.graph.segments())
        # Places alternate with transitions, so the range counts only the layers that hold places.
        typed = [i for i, row in enumerate(self.graph.rows) if any(self.types[v] != NO_TYPE for v in row)]
        self.typed_above = {layer: typed[max(i - self.type_range, 0) : i] for i, layer in enumerate(typed)}
        self.typed_below = {layer: typed[i + 1 : i + 1 + self.type_range] for i, layer in enumerate(typed)}

    def snapshot(self) -> tuple[tuple[int, ...], ...]:
        return tuple(map(tuple, self.graph.rows))

    def presort(self) -> None:
        """Sorts the places of each layer by object type, among the positions that places have."""
        for row in self.graph.rows:
            places = iter(sorted((v for v in row if self.types[v] != NO_TYPE), key=self.types.__getitem__))
            self._arrange(row, [v if self.types[v] == NO_TYPE else next(places) for v in row])

    def sweep(self) -> None:
        last = len(self.graph.rows) - 1
        for layer in range(1, last + 1):
            self.reorder(layer, self.above, self.typed_above.get(layer, ()))
        for layer in range(last - 1, -1, -1):
            self.reorder(layer, self.below, self.typed_below.get(layer, ()))

    def reorder(self, layer: int, neighbours: list[list[int]], in_range: Iterable[int]) -> None:
        type_centre = self._type_centres(in_range)

        def value(vertex: int) -> float:
            fixed = neighbours[vertex]
            centre = sum(self.place[v] for v in fixed) / len(fixed) if fixed else self.place[vertex]
            if self.types[vertex] not in type_centre:
                return centre
            return (1 - self.alpha) * centre + self.alpha * type_centre[self.types[vertex]]

        row = self.graph.rows[layer]
        self._arrange(row, sorted(row, key=value))

    def score(self) -> float:
        return sum(count_crossings(self.graph)) + self.alpha * self.attraction()

    def attraction(self) -> float:
        """Sums how many positions each place is from the places of its type in the nearby layers."""
        total = 0.0
        for layer, above in self.typed_above.items():
            centre = self._type_centres([*above, *self.typed_below[layer]])
            for vertex in self.graph.rows[layer]:
                total += abs(self.place[vertex] - centre.get(self.types[vertex], self.place[vertex]))
        return total

    def _type_centres(self, layers: Iterable[int]) -> dict[int, float]:
        vertices = (vertex for layer in layers for vertex in self.graph.rows[layer] if self.types[vertex] != NO_TYPE)
        places = by_key((self.types[vertex], self.place[vertex]) for vertex in vertices)
        return {object_type: sum(found) / len(found) for object_type, found in places.items()}

    def _arrange(self, row: list[int], new_order: list[int]) -> None:
        row[:] = new_order
        for i, vertex in enumerate(row):
            self.place[vertex] = i
