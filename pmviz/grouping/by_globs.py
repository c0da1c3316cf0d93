"""Groups whose members the user names: `--set NAME=GLOB`."""

from pmviz.document.model import Node, framed_text, node_text
from pmviz.document.prefixes import is_named
from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.grouping.tree import GroupTree, give_label_back
from pmviz.messages import warn
from pmviz.text.names import matches


def group_by_globs(tree: GroupTree, globs: dict[str, list[str]]) -> None:
    claims: dict[str, str] = {}
    for name, patterns in globs.items():
        for node in (node for pattern in patterns for node in _matching(tree.nodes, pattern)):
            if (other := claims.setdefault(node["id"], name)) != name:
                raise PmvizError(
                    f"{quoted(node_text(node) or node['id'])} would be in both {quoted(other)} and {quoted(name)}",
                    hint="Narrow a glob. To put one group within the other, run `pmviz group` once for each.",
                )
    for name in globs:
        _gather(tree, name, [node for node in tree.nodes if claims.get(node["id"]) == name])


def _matching(nodes: list[Node], pattern: str) -> list[Node]:
    """The nodes that a glob matches. Unnamed ones count only if no name matches, as their ids often repeat a name."""
    steps = [node for node in nodes if node.get("kind") not in ("start", "end")]
    found = [node for node in steps if matches(pattern, node["id"], node_text(node), framed_text(node))]
    if not found:
        names = [node_text(node) or node["id"] for node in steps]
        raise PmvizError(f"no node matches {quoted(pattern)}", hint=unknown_name("node", pattern, names).hint)
    return list(filter(is_named, found)) or found


def _gather(tree: GroupTree, name: str, nodes: list[Node]) -> None:
    """Puts the nodes into the named group, which lies within the groups that hold them all, and around those that hold
    no others.
    """
    ids, members = {node["id"] for node in nodes}, tree.members()
    if name not in tree.groups:
        tree.add(name, name, tree.common({node.get("group") for node in nodes}))
    own = tree.path(name)
    moved = []
    for node in nodes:
        path = tree.path(node.get("group"))
        if name in path:
            continue
        others = [id for id in path if id not in own]
        covered = [id for id in others if members[id] and members[id] <= ids]
        if others and others[:1] != covered[:1]:
            moved.append((node_text(node) or node["id"], others[0]))
            for member in tree.nodes if covered else [node]:
                if member is node or covered[0] in tree.path(member.get("group")):
                    give_label_back(member)
        if covered:
            tree.groups[covered[0]]["parent"] = name
        else:
            node["group"] = name
    if moved:
        names, left = (dict.fromkeys(column) for column in zip(*moved, strict=True))
        warn(f"{quoted(name)} takes {listed(names, 3)} out of {listed(left, 3)}")
