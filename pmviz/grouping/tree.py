"""The groups of a graph while they are being changed."""

from pmviz.document.graphs import by_key
from pmviz.document.groups import enclosing
from pmviz.document.model import Document, Node, framed_text, groups_of, node_text
from pmviz.document.prefixes import common_prefix, is_named
from pmviz.text.names import unused_id


class GroupTree:
    """The groups of a document, which it changes in place. The id None stands for the whole drawing."""

    def __init__(self, document: Document) -> None:
        self.nodes = document.nodes
        self.groups = {group["id"]: group for group in groups_of(document)}
        self.title = common_prefix([node_text(node) for node in self.nodes if is_named(node)])
        """The prefix that all names have. The picture shows it once, so no frame repeats it."""

    def add(self, wanted_id: str, label: str, parent: str | None) -> str:
        id = unused_id(wanted_id, self.groups)
        self.groups[id] = {"id": id, "label": label}
        if parent is not None:
            self.groups[id]["parent"] = parent
        return id

    def path(self, id: str | None) -> list[str]:
        """The ids of the groups from the outermost one down to this one."""
        return enclosing(self.groups, id)[::-1]

    def common(self, ids: set[str | None]) -> str | None:
        """The innermost group that holds all of these."""
        shared = [level[0] for level in zip(*map(self.path, ids), strict=False) if len(set(level)) == 1]
        return shared[-1] if shared else None

    def members(self) -> dict[str, set[str]]:
        """The ids of each group's named nodes, with those of the groups within it."""
        found: dict[str, set[str]] = {id: set() for id in self.groups}
        for node in filter(is_named, self.nodes):
            for id in self.path(node.get("group")):
                found[id].add(node["id"])
        return found

    def siblings(self) -> dict[str | None, list[Node]]:
        """The named nodes that lie directly in each group."""
        return by_key((node.get("group"), node) for node in filter(is_named, self.nodes))

    def size(self, id: str | None) -> int:
        """The number of named nodes in a group, at any depth."""
        return sum(id is None or id in self.path(node.get("group")) for node in filter(is_named, self.nodes))


def shorten(node: Node, label: str) -> None:
    """Gives a node a shorter label, and records the old one so that `give_label_back` can restore it."""
    if label != framed_text(node):
        node.setdefault("ungrouped", {"label": node["label"]} if "label" in node else {})
        node["label"] = label


def give_label_back(node: Node) -> None:
    if (before := node.pop("ungrouped", None)) is None:
        return
    if "label" in before:
        node["label"] = before["label"]
    else:
        node.pop("label", None)
