"""The process trees that the inductive miner finds."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Operator = Literal["sequence", "choice", "parallel", "loop"]


class Block(NamedTuple):
    """A loop's first child is its body, and the others lead back to the start of it."""

    operator: Operator
    children: "list[Tree]"


Tree = Block | str | None
"""A process tree: a block, an activity, or a silent step."""


def block(operator: Operator, children: Iterable[Tree]) -> Tree:
    """Makes a block in a normal form, so that equal trees compare as equal.

    A block of one child is that child, and a sequence within a sequence is flattened, as are choices and parallel
    blocks. Children are sorted where their order means nothing.
    """
    flat: list[Tree] = []
    for child in children:
        flat += child.children if isinstance(child, Block) and child.operator == operator != "loop" else [child]
    if len(flat) == 1:
        return flat[0]
    return Block(operator, sorted(flat, key=repr) if operator in ("choice", "parallel") else flat)
