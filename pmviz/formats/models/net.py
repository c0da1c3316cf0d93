"""Builds the document of a Petri net, for every reader and miner of nets."""

import re

from pmviz.document.arc_labels import ARC_TYPES, arc_label
from pmviz.document.chains import with_counts_shown_once
from pmviz.document.model import Document, Edge, Fields, Node
from pmviz.errors import PmvizError, quoted, unknown_name
from pmviz.formats.lookalikes import warn_of_lookalikes

_UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# Tools give these names to places that nobody has named. The last form is the alpha miner's pair of sets.
_MADE_UP = (
    rf"{_UUID}|[\W\d_]*|[a-z]{{1,3}}[\W_]*[\d_]+|p[a-z]?|(?:.*_)?p_?\d+|(?:place|node|pre|post|intplace|splace)[\W\d_]*"
    r"|(?:replacement )?(?:source|sink|middle|start|end)[\W\d_]*|\(\{.*\}\)"
)
# Tools call an ordinary arc by these words, here in lower case and without "arc". `timed` is TAPAAL's.
_ORDINARY = ("normal", "ordinary", "regular", "standard", "default", "plain", "timed", "input", "output", "pt", "tp")


class NetBuilder:
    """The builder checks each node and arc as it is added. `where` is its place in the file, for errors."""

    def __init__(self) -> None:
        self._nodes: dict[str, Node] = {}
        self._edges: list[Edge] = []

    def place(
        self,
        id: str,
        *,
        name: str = "",
        object_type: str | None = None,
        initial: bool = False,
        final: bool = False,
        tokens: int = 0,
        final_tokens: int = 1,
        frequency: float | None = None,
        where: str | None = None,
    ) -> None:
        node: Node = {"id": id, "kind": "place"}
        object_type = object_type and object_type.strip()
        if _tells_something(name, object_type) or (name and name == object_type and (initial or final)):
            node["label"] = name
        if object_type:
            node["object_type"] = object_type
        if initial:
            node["initial"] = True
        if final:
            node["final"] = True
        if tokens:
            node["tokens"] = tokens
        if final_tokens > 1:
            node["final_tokens"] = final_tokens
        self._add(node, frequency, where)

    def transition(
        self, id: str, label: str | None, *, guard: str = "", frequency: float | None = None, where: str | None = None
    ) -> None:
        """A transition with no label is silent."""
        node: Node = {"id": id, "kind": "transition", "label": label} if label else {"id": id, "kind": "silent"}
        if guard.strip() not in ("", "true"):
            node["guard"] = guard
        self._add(node, frequency, where)

    def arc(
        self,
        source: str,
        target: str,
        *,
        weight: int = 1,
        variable: bool = False,
        arc_type: str | None = None,
        name: str = "",
        frequency: float | None = None,
        where: str | None = None,
    ) -> None:
        for end in (source, target):
            if end not in self._nodes:
                raise unknown_name("place or transition", end, self._nodes, where)
        from_place, to_place = (self._nodes[end]["kind"] == "place" for end in (source, target))
        if from_place == to_place:
            kinds = "places" if from_place else "transitions"
            raise PmvizError(f"the arc joins two {kinds}, {quoted(source)} and {quoted(target)}", place=where)
        edge: Edge = {"source": source, "target": target}
        if weight != 1:
            edge["weight"] = weight
        if variable:
            edge["variable"] = True
        if label := arc_label(special_arc_type(arc_type or ""), weight, name if _names_an_arc(name, edge) else ""):
            edge["label"] = label
        if frequency is not None:
            edge["frequency"] = frequency
        self._edges.append(edge)

    def document(self, name: str = "") -> Document:
        warn_of_lookalikes("object types", (node.get("object_type", "") for node in self._nodes.values()))
        nodes = list(self._nodes.values())
        edges = with_counts_shown_once({"nodes": nodes, "edges": self._edges})
        fields: Fields = {"kind": "ocpn", "nodes": nodes, "edges": edges}
        if name and not re.fullmatch(_UUID, name):
            fields["name"] = name
        return Document(fields)

    def _add(self, node: Node, frequency: float | None, where: str | None) -> None:
        if frequency is not None:
            node["frequency"] = frequency
        if self._nodes.setdefault(node["id"], node) is not node:
            raise PmvizError(f"the id {quoted(node['id'])} is used twice", place=where)


def special_arc_type(spelling: str) -> str | None:
    """Returns an arc's type, or None for an ordinary arc.

    `InhibitorArc` and `tapnInhibitor` both give `inhibitor`. An unknown type is kept as it is written.
    """
    word = re.sub(r"[\W_]", "", spelling.rpartition(":")[2].lower()).removesuffix("arc")
    if not word or word in _ORDINARY:
        return None
    if "inhibit" in word:
        return "inhibitor"
    return word if word in ARC_TYPES else spelling.strip()


def _names_an_arc(name: str, edge: Edge) -> bool:
    """Tells a real name from what tools fill in: the weight, a number such as `arc12`, or the arc's two ends."""
    if re.fullmatch(rf"(?i)\d*|(?:a|e|arc|edge)[\W_]*\d[\W\d_]*|{_UUID}", name):
        return False
    between = name.removeprefix(edge["source"]).removesuffix(edge["target"])
    has_both_ends = name == edge["source"] + between + edge["target"]
    return not (has_both_ends and re.fullmatch(r"[\W_]*(?:to)?[\W_]*", between))


def _tells_something(name: str, object_type: str | None) -> bool:
    """Tells whether a place's name is worth a caption: `Buffer` is, but `p12` and `order3` are not."""
    rest = name.casefold().removeprefix((object_type or "").casefold()).strip(" _-")
    return not any(re.fullmatch(_MADE_UP, text) for text in (name.casefold(), rest))
