"""Process trees in PTML, as ProM and pm4py write them. They are read as BPMN."""

import re
from collections import Counter
from xml.etree.ElementTree import Element

from pmviz.document.graphs import by_key
from pmviz.document.model import Document
from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.models.blocks import Form, TreeNode, block_model
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_tags import DEEPEST, WHERE, element_tree
from pmviz.messages import note, warn

_FORMS: dict[str, Form] = {
    "manualTask": "task",
    "automaticTask": "silent",
    "sequence": "sequence",
    "xor": "choice",
    "placeHolder": "choice",
    "def": "deferred",
    "and": "parallel",
    "interleaved": "interleaved",
    "or": "inclusive",
    "xorLoop": "loop",
    "defLoop": "loop",
    "timeOut": "timer",
    "message": "message",
}
_SILENT = TreeNode("silent")
_MOST_COPIES = 20_000  # A node with several parents is copied, and copies can double with each level.


def read_ptml(source: Source) -> Document:
    trees = element_tree(source, escape_ampersands=True).findall("processTree")
    if not trees:
        raise PmvizError("the PTML has no <processTree>")
    if len(trees) > 1:
        warn(f"the file holds {len(trees)} process trees, and only the first was read")
    document = block_model(_PtmlTree(trees[0]).whole())
    # pm4py names a tree with a random id.
    if (name := trees[0].get("name", "").strip()) and not re.fullmatch(r"[0-9a-f-]{36}", name):
        document.fields["name"] = name
    return document


class _PtmlTree:
    def __init__(self, tree: Element) -> None:
        self._tree = tree
        self._nodes: dict[str, Element] = {}
        # pm4py gives equal parts of a tree one id, and writes such a part out again wherever it occurs.
        written: Counter[Element] = Counter()
        for node in tree:
            if (id := node.get("id", "").strip()) and node.tag != "parentsNode":
                first = self._nodes.setdefault(id, node)
                written[first] += 1
                if (first.tag, first.get("name", "")) != (node.tag, node.get("name", "")):
                    cause = f"the id {quoted(id)} is also that of a different <{first.tag}> in {first.get(WHERE)}"
                    raise PmvizError(cause, place=node.get(WHERE))
        links = tree.iterfind("parentsNode")
        linked = by_key((self._named(link, "sourceId"), self._named(link, "targetId")) for link in links)
        self._children = {node: _once(children, written[node]) for node, children in linked.items()}
        self._reached: dict[Element, None] = {}
        self._copies = 0

    def whole(self) -> TreeNode:
        part = self._part(self._named(self._tree, "root"), [])
        if apart := [node for node in self._nodes.values() if node not in self._reached and node.tag in _FORMS]:
            warn(f"left out the nodes that are not below the tree's root: {_names(apart)}")
        automatic = (node for node in self._reached if node.tag == "automaticTask")
        if named := [node for node in automatic if not re.match(r"(?i)\s*(tau|τ|$)", node.get("name", ""))]:
            note(f"automatic tasks are silent steps, as in pm4py, and are not shown: {_names(named)}")
        return part

    def _named(self, element: Element, attribute: str) -> Element:
        id = element.get(attribute, "").strip()
        if id not in self._nodes:
            fault = f"has the {attribute} {quoted(id)}, and no node has that id" if id else f"has no {attribute}"
            raise PmvizError(f"the <{element.tag}> {fault}", place=element.get(WHERE))
        return self._nodes[id]

    def _part(self, node: Element, above: list[Element]) -> TreeNode:
        self._copies += node in self._reached
        self._reached[node] = None
        below, form = self._children.get(node, []), _FORMS.get(node.tag)
        if form is None:
            raise _fault(node, f"is no node of a process tree that pmviz knows. Those are {', '.join(_FORMS)}")
        if node in above:
            raise _fault(node, "lies below itself")
        if len(above) == DEEPEST:
            raise _fault(node, f"lies more than {DEEPEST} levels deep")
        if self._copies > _MOST_COPIES:
            raise PmvizError(f"nodes with several parents would have to be drawn more than {_MOST_COPIES:,} times")
        if below and form in ("task", "silent"):
            raise _fault(node, "has children, which a task cannot have")
        children = [self._part(child, [*above, node]) for child in below]
        if form == "loop":
            if not 1 <= len(children) <= 3:
                raise _fault(node, f"has {len(children)} children, and a loop has a body, a way back and a way out")
            children += [_SILENT] * (3 - len(children))
        return TreeNode(form, tuple(children), node.get("name", "").strip())


def _once(children: list[Element], times: int) -> list[Element]:
    """Gives the children of a node that is written several times, whether or not its links are repeated with it."""
    first = children[: len(children) // times]
    return first if first * times == children else children


def _fault(node: Element, fault: str) -> PmvizError:
    return PmvizError(f"the <{node.tag[:40]}> {quoted(node.get('id', ''))} {fault}", place=node.get(WHERE))


def _names(nodes: list[Element]) -> str:
    return listed((node.get("name") or node.get("id", "") for node in nodes), 5)
