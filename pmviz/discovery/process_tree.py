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


def without_needless_skips(tree: Tree) -> Tree:
    """The same language, with no silent way round what can be empty anyway, and no silent parallel branch."""
    if not isinstance(tree, Block):
        return tree
    children = list(map(without_needless_skips, tree.children))
    others: list[Tree] = [child for child in children if child is not None]
    if others and (tree.operator == "parallel" or (tree.operator == "choice" and any(map(_can_be_empty, others)))):
        children = others
    return Block(tree.operator, children) if len(children) > 1 else children[0]


def _can_be_empty(tree: Tree) -> bool:
    if not isinstance(tree, Block):
        return tree is None
    parts = map(_can_be_empty, tree.children[:1] if tree.operator == "loop" else tree.children)
    return any(parts) if tree.operator == "choice" else all(parts)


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
