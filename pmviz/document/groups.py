"""How a document's groups lie within each other, and which nodes they hold."""

from collections.abc import Iterable, Mapping, Sequence

from pmviz.document.graphs import by_key, find_cycle
from pmviz.document.model import Document, Graph, Group, Node, groups_of
from pmviz.errors import PmvizError, listed, quoted, unknown_name

PATH_SEPARATOR = " / "
"""This parts the titles of nested groups in a table's cell. The spaces keep a name such as `I/O` whole."""

ROOT = 0
"""The number that stands for the whole drawing, in which the outermost groups lie."""


class Nesting:
    """The tree of the groups that hold a node. They are numbered from 1 in preorder, so a subtree is a range."""

    def __init__(self, document: Document) -> None:
        children = by_key((group.get("parent"), group) for group in used_groups(groups_of(document), document.nodes))

        self.groups: list[Group] = [{"id": ""}]
        self.parent = [ROOT]
        waiting = [(group, ROOT) for group in reversed(children.get(None, []))]
        while waiting:
            group, parent = waiting.pop()
            waiting += ((child, len(self.groups)) for child in reversed(children.get(group["id"], [])))
            self.groups.append(group)
            self.parent.append(parent)
        self.end = list(range(1, len(self.groups) + 1))
        """For each group, the first number after those within it."""
        for number in range(len(self.groups) - 1, ROOT, -1):
            self.end[self.parent[number]] = max(self.end[self.parent[number]], self.end[number])
        numbers = {group["id"]: number for number, group in enumerate(self.groups) if number}
        self.of_node = [numbers[node["group"]] if numbers and "group" in node else ROOT for node in document.nodes]

    def __bool__(self) -> bool:
        return len(self.groups) > 1

    def holds(self, outer: int, inner: int) -> bool:
        """Whether the inner group lies within the outer one, or is that group itself."""
        return outer <= inner < self.end[outer]

    def common(self, one: int, other: int) -> int:
        """The innermost group that holds both."""
        while not self.holds(one, other):
            one = self.parent[one]
        return one

    def outermost(self, group: int, outside: int) -> int:
        """The largest group that holds `group` and not `outside`, or the root if there is none."""
        return next((each for each in reversed(self.around(group)) if not self.holds(each, outside)), ROOT)

    def around(self, group: int) -> list[int]:
        """The group and all that hold it, from the inside out, without the root."""
        found = []
        while group != ROOT:
            found.append(group)
            group = self.parent[group]
        return found

    def members(self) -> dict[int, list[int]]:
        """The nodes of each group, with those of the groups within it."""
        return by_key((group, node) for node, home in enumerate(self.of_node) for group in self.around(home))

    def ties(self) -> list[tuple[int, int]]:
        """Pairs of nodes which, taken as edges, make the members of each group connected."""
        return [(nodes[0], node) for nodes in self.members().values() for node in nodes[1:]]


def group_title(group: Group) -> str:
    return group.get("label", group["id"])


def enclosing(groups: Mapping[str, Group], id: str | None) -> list[str]:
    """The group with this id and all that hold it, from the inside out. `groups` has each group by its id."""
    found = []
    while id is not None:
        found.append(id)
        id = groups[id].get("parent")
    return found


def used_groups(groups: Sequence[Group], nodes: Iterable[Node]) -> list[Group]:
    """The groups that hold at least one of the nodes, at any depth, in their given order."""
    parents = {group["id"]: group.get("parent") for group in groups}
    used: set[str] = set()
    for node in nodes if groups else ():
        id = node.get("group")
        while id is not None and id not in used:
            used.add(id)
            id = parents[id]
    return [group for group in groups if group["id"] in used]


def whole_graph(document: Document) -> Graph:
    """The nodes, edges and groups as they are without any view."""
    return document.fields.get("view", {}).get("whole") or graph_in_view(document)


def graph_in_view(document: Document) -> Graph:
    graph: Graph = {"nodes": document.nodes, "edges": document.edges}
    if groups := groups_of(document):
        graph["groups"] = groups
    return graph


def check_groups(groups: list[Group], nodes: list[Node], within: str) -> None:
    """Raises for a repeated id, an unknown group or a cycle of parents. `within` leads the place of the fault."""
    index: dict[str, int] = {}
    for i, group in enumerate(groups):
        if (first := index.setdefault(group["id"], i)) != i:
            cause = f"the id {quoted(group['id'])} is also that of groups[{first}]"
            raise PmvizError(cause, place=f"{within}groups[{i}]")
    references = [(f"groups[{i}].parent", group["parent"]) for i, group in enumerate(groups) if "parent" in group]
    references += [(f"nodes[{i}].group", node["group"]) for i, node in enumerate(nodes) if "group" in node]
    for place, name in references:
        if not isinstance(name, str) or name not in index:
            raise unknown_name("group", str(name), index, within + place)
    arcs = [(i, index[group["parent"]]) for i, group in enumerate(groups) if "parent" in group]
    if cycle := find_cycle(len(groups), arcs):
        through = f", through {listed([groups[i]['id'] for i in cycle[1:]], 5)}" if len(cycle) > 1 else ""
        raise PmvizError(
            f"the group {quoted(groups[cycle[0]]['id'])} lies within itself{through}",
            place=f"{within}groups[{cycle[0]}].parent",
            hint="A cycle of parents cannot be drawn: take one `parent` out.",
        )
