"""Groups that follow from the names: of those that begin alike, and of those that are the same.

Both work within the groups that are there. Neither makes a frame around one node, or around all that the next frame
holds.
"""

import re

from pmviz.document.graphs import by_key
from pmviz.document.model import Node, framed_text, node_text
from pmviz.grouping.tree import GroupTree, shorten


def group_by_prefix(tree: GroupTree, separator: str, most_depth: int | None) -> None:
    ends = re.compile(f"(?:{re.escape(separator)})+")
    for parent, nodes in tree.siblings().items():
        _PrefixSplitter(tree, ends, most_depth).split(nodes, parent)


def group_by_label(tree: GroupTree) -> None:
    """Only the first line counts, since Snakemake and others write the sample under it."""
    for parent, nodes in tree.siblings().items():
        alike = by_key((_first_line(node_text(node)), node) for node in nodes)
        size = tree.size(parent)
        for name, members in alike.items():
            if 1 < len(members) < size:
                label = _first_line(framed_text(members[0]))
                if "ungrouped" not in members[0]:
                    label = label.removeprefix(tree.title) or label
                id = tree.add(name, label, parent)
                for node in members:
                    node["group"] = id


def _first_line(text: str) -> str:
    return text.strip().partition("\n")[0].strip()


class _PrefixSplitter:
    """Makes groups within groups from the prefixes that names share, level by level."""

    def __init__(self, tree: GroupTree, ends: re.Pattern[str], most_depth: int | None) -> None:
        self._tree, self._ends, self._most_depth = tree, ends, most_depth

    def split(self, nodes: list[Node], parent: str | None) -> None:
        # Each entry has some nodes, their group, the number of nodes in that group, and its depth.
        waiting = [(nodes, parent, self._tree.size(parent), 0)]
        for nodes, parent, size, depth in waiting:
            shared = self._shared(nodes) if len(nodes) == size else ""
            branches: dict[str, list[Node]] = {}
            for node in nodes:
                if longer := [prefix for prefix in self._prefixes(node) if len(prefix) > len(shared)]:
                    branches.setdefault(longer[0], []).append(node)
            for members in (members for members in branches.values() if len(members) > 1):
                id = self._frame(members, parent)
                if depth + 1 != self._most_depth:
                    waiting.append((members, id, len(members), depth + 1))

    def _frame(self, members: list[Node], parent: str | None) -> str:
        """Makes a group of these nodes. Its title is their longest shared prefix, so no inner group repeats it."""
        prefix, first = self._shared(members), members[0]
        name = prefix[: [*self._ends.finditer(prefix)][-1].start()]
        label = name if "ungrouped" in first else name.removeprefix(self._tree.title) or name
        dropped = node_text(first).removesuffix(framed_text(first))
        id = self._tree.add(dropped + name, label.strip(), parent)
        for node in members:
            node["group"] = id
            shorten(node, framed_text(node).removeprefix(prefix).lstrip())
        return id

    def _shared(self, nodes: list[Node]) -> str:
        return max(set.intersection(*(set(self._prefixes(node)) for node in nodes)), key=len, default="")

    def _prefixes(self, node: Node) -> list[str]:
        """The prefixes of a node's first line, each with its separator. There must be text before and after that."""
        text = framed_text(node).partition("\n")[0]
        found = self._ends.finditer(text)
        return [text[: end.end()] for end in found if text[: end.start()].strip() and text[end.end() :].strip()]
