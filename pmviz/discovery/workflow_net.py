"""From a process tree to a workflow net.

pm4py has this too, but its ids are random and its reduction follows memory addresses.
"""

from itertools import count, pairwise

from pmviz.discovery.process_tree import Block, Tree, without_needless_skips
from pmviz.discovery.reduction import SINK, SOURCE, NetTransition, reduced


def workflow_net(tree: Tree) -> list[NetTransition]:
    """The transitions in the order of the tree. Nothing enters SOURCE and nothing leaves SINK."""
    transitions: list[NetTransition] = []
    places = count(SINK + 1)

    def add(tree: Tree, before: int, after: int) -> None:
        if not isinstance(tree, Block):
            transitions.append(NetTransition(tree, [before], [after]))
            return
        children = tree.children
        if tree.operator == "choice":
            for child in children:
                add(child, before, after)
        elif tree.operator == "sequence":
            stops = [before, *(next(places) for _ in tree.children[1:]), after]
            for child, (start, end) in zip(children, pairwise(stops), strict=True):
                add(child, start, end)
        elif tree.operator == "parallel":
            branches = [(child, next(places), next(places)) for child in children]
            transitions.append(NetTransition(None, [before], [start for _, start, _ in branches]))
            for branch in branches:
                add(*branch)
            transitions.append(NetTransition(None, [end for *_, end in branches], [after]))
        else:
            # A loop needs places of its own, or going round again could enter a neighbouring choice.
            start, end = next(places), next(places)
            add(None, before, start)
            add(children[0], start, end)
            for child in children[1:]:
                add(child, end, start)
            add(None, end, after)

    add(without_needless_skips(_with_plain_repeats(tree)), SOURCE, SINK)
    return reduced(transitions)


def _with_plain_repeats(tree: Tree) -> Tree:
    """Writes "once or more, or not at all" as "any number of times", which a net can say with no silent step."""
    if not isinstance(tree, Block):
        return tree
    children = list(map(_with_plain_repeats, tree.children))
    if tree.operator == "choice" and None in children:
        for i, child in enumerate(children):
            if isinstance(child, Block) and child.operator == "loop" and child.children[1:] == [None]:
                children[i] = Block("loop", [None, child.children[0]])
    return Block(tree.operator, children)
