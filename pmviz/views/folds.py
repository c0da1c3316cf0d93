"""Which nodes a view hides in folded groups, and the ids of the nodes that stand for those groups."""

from pmviz.document.groups import enclosing
from pmviz.document.model import Graph, View
from pmviz.text.names import unused_id


def fold_ids(whole: Graph) -> dict[str, str]:
    """For each group, the id of the node that stands for it when folded. That is its own id, unless a node has it."""
    groups = [group["id"] for group in whole.get("groups", ())]
    nodes = {node["id"] for node in whole["nodes"]} if groups else set()
    ids, taken = {}, nodes.union(groups)
    for group in groups:
        ids[group] = unused_id(group, taken) if group in nodes else group
        taken.add(ids[group])
    return ids


class Folds:
    """The nodes that a request hides in folded groups.

    Views must give one result in any order, so no fold may hide what another view names. A group that is extracted or
    traced counts as folded, and an extracted or traced node or group stays out of the folds around it.
    """

    def __init__(self, whole: Graph, request: View) -> None:
        self.groups = {group["id"]: group for group in whole.get("groups", ())}
        self.ids = fold_ids(whole)
        named = {*request.get("extract", ()), *([request["trace"]["node"]] if "trace" in request else ())}
        self._folded = {group for group, id in self.ids.items() if id in named}.union(request.get("fold", ()))
        self.hidden_in: dict[str, str] = {}
        """The group that hides each node."""
        for node in whole["nodes"] if self._folded else ():
            if node["id"] in named or node.get("kind") in ("start", "end"):
                continue
            for group in filter(self._folded.__contains__, enclosing(self.groups, node.get("group"))):
                self.hidden_in[node["id"]] = group
                if self.ids[group] in named:
                    break
        self.stand_ins = {member: self.ids[group] for member, group in self.hidden_in.items()}
        """The id of the node that stands for each hidden one."""

    def __bool__(self) -> bool:
        return bool(self.hidden_in)

    def shown_as(self, node: str) -> str:
        """The id of the node that stands for this one, which is its own unless it is hidden."""
        return self.stand_ins.get(node, node)

    def frame_of(self, group: str | None) -> str | None:
        """The innermost group whose frame is still drawn around the members of this one."""
        folded = [each for each in enclosing(self.groups, group) if each in self._folded]
        return self.groups[folded[-1]].get("parent") if folded else group
