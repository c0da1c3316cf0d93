"""Groups for the formats that write them as blocks within blocks."""

from collections.abc import Callable

from pmviz.document.graphs import by_key
from pmviz.document.groups import ROOT, Nesting
from pmviz.document.model import Group


def nested_lines(
    nesting: Nesting, opening: Callable[[int, Group], str], member: Callable[[int], str], end: str
) -> list[str]:
    """For each group its opening, its own nodes, the groups within it, and its end. `member` takes a node's index."""
    members = by_key((number, node) for node, number in enumerate(nesting.of_node))
    lines = []
    for number, group in enumerate(nesting.groups):
        if number == ROOT:
            continue
        around = nesting.around(number)
        lines.append("  " * len(around) + opening(number, group))
        lines += ("  " * (len(around) + 1) + member(node) for node in members.get(number, ()))
        lines += ("  " * (len(around) - i) + end for i, each in enumerate(around) if nesting.end[each] == number + 1)
    return lines
