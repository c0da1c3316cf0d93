"""Children together under their main parent (Đorđević et al., section 4).

Needs: layers with dummies.
Gives: rows in which the tree of main parents has no crossing. Siblings move only to save other crossings.
"""

from pmviz.document.graphs import predecessors
from pmviz.document.model import StageRecord
from pmviz.layout.common.layered import NO_PARENT, Layered, main_parents
from pmviz.layout.options import Options
from pmviz.layout.ordering.crossings import count_crossings
from pmviz.layout.ordering.problem import OrderProblem

# The siblings are sorted this many times. Each round takes linear time, and the best one is kept.
_ROUNDS = 12


def tree(problem: OrderProblem, options: Options, record: StageRecord) -> Layered:
    graph = problem.graph
    parent, row_of = main_parents(graph), graph.row_numbers()
    # The last list is that of the virtual root, which NO_PARENT indexes.
    children = predecessors(graph.size + 1, enumerate(parent))
    others = [(chain[-2], chain[-1]) for chain in graph.chains if parent[chain[-1]] != chain[-2]]

    best, fewest = graph, float("inf")
    for _ in range(_ROUNDS):
        walk = _preorder(children)
        rows: list[list[int]] = [[] for _ in graph.rows]
        for vertex in walk:
            rows[row_of[vertex]].append(vertex)
        crossings = sum(count_crossings(graph._replace(rows=rows)))
        if crossings < fewest:
            best, fewest = graph._replace(rows=rows), crossings
        if not crossings:
            break
        _turn_toward_other_edges(children, parent, walk, others, len(graph.nodes))
    return best


def _preorder(children: list[list[int]]) -> list[int]:
    walk, waiting = [], children[NO_PARENT][::-1]
    while waiting:
        walk.append(waiting.pop())
        waiting += reversed(children[walk[-1]])
    return walk


def _turn_toward_other_edges(
    children: list[list[int]], parent: list[int], walk: list[int], others: list[tuple[int, int]], node_count: int
) -> None:
    """Sorts siblings by where their subtrees' other edges lead. Dummies stay outside a node's real children."""
    rank = dict(zip(walk, range(len(walk)), strict=True))
    total, count = [0.0] * len(children), [0] * len(children)
    for pair in others:
        for vertex, far in (pair, pair[::-1]):
            total[vertex] += (rank[vertex] + 2 * rank[far]) / 3  # not all the way, or both ends would swap sides
            count[vertex] += 1
    for vertex in reversed(walk):
        total[parent[vertex]] += total[vertex]
        count[parent[vertex]] += count[vertex]
    for siblings in children:
        siblings.sort(key=lambda vertex: total[vertex] / count[vertex] if count[vertex] else rank[vertex])
        real = [i for i, vertex in enumerate(siblings) if vertex < node_count]
        middle = real[len(real) // 2] if real else 0
        left, right = ([v for v in side if v >= node_count] for side in (siblings[:middle], siblings[middle:]))
        siblings[:] = [*left, *(siblings[i] for i in real), *right]
