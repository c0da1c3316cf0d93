"""How a BPMN model stands in a document, and what its elements are called.

Pools, lanes and open subprocesses are groups, and so is each diagram of a file that has several. Edges end only at
nodes, so a pool and an open subprocess also have a node of kind `frame`, with the group's id, parent and box. A lane
has one only if an edge ends at it. These groups count although they may be empty.
"""

import re
from collections.abc import Container
from typing import Literal

from pmviz.document.bpmn_elements import GLOBAL_TASKS, SUBPROCESSES, TYPED_TASKS
from pmviz.document.bpmn_types import BpmnEdge, BpmnNode, Marker
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Edge, Group, Node

_Sign = Marker | Literal["closed"]
_MARKER_ORDER: tuple[_Sign, ...] = ("loop", "parallel", "sequential", "compensation", "closed", "adHoc")
_USUAL_TYPES = {
    "event": "intermediateThrowEvent",
    "gateway": "exclusiveGateway",
    "data": "dataObjectReference",
    "annotation": "textAnnotation",
    "region": "group",
}
_NOUNS = {
    "participant": "pool",
    "subProcess": "subprocess",
    "adHocSubProcess": "ad-hoc subprocess",
    "dataObjectReference": "data object",
    "dataStoreReference": "data store",
    "eventBasedGateway": "event-based gateway",
    "textAnnotation": "annotation",
}
_ADJECTIVES = {"compensate": "compensation"}
_MARKERS = {"parallel": "parallel instances", "sequential": "sequential instances", "adHoc": "ad hoc"}


def element_of(node: Node) -> BpmnNode:
    """The node's `bpmn` field. A node that has none is taken for the usual element of its kind."""
    return node["bpmn"] if "bpmn" in node else BpmnNode(type=_USUAL_TYPES.get(node.get("kind", ""), "task"))


def flow_of(edge: Edge) -> BpmnEdge:
    """The edge's `bpmn` field. An edge that has none is taken for a sequence flow."""
    return edge["bpmn"] if "bpmn" in edge else BpmnEdge(type="sequenceFlow")


def node_type(node: Node) -> str:
    return element_of(node)["type"]


def work_type(node: Node) -> str:
    """The type whose icon and markers an activity shows. A call of a global task has those of that task."""
    element = element_of(node)
    return GLOBAL_TASKS[element["calls"]] if "calls" in element else element["type"]


def flow_type(edge: Edge) -> str:
    return flow_of(edge)["type"]


def type_by_flows(node: Node, sources: Container[str], targets: Container[str]) -> str:
    """The node's type. An event that names none starts if it is no flow's target, and ends if it is no source."""
    if "bpmn" in node or node.get("kind") != "event":
        return node_type(node)
    return "startEvent" if node["id"] not in targets else node_type(node) if node["id"] in sources else "endEvent"


def with_event_types(document: Document) -> Document:
    """A copy in which every event has its type. In a view, the types follow from the whole model's flows."""
    flows = [edge for edge in whole_graph(document)["edges"] if flow_type(edge) == "sequenceFlow"]
    sources, targets = {edge["source"] for edge in flows}, {edge["target"] for edge in flows}
    nodes = [
        node | {"bpmn": element_of(node) | {"type": type_by_flows(node, sources, targets)}}
        if node.get("kind") == "event"
        else node
        for node in document.nodes
    ]
    return Document(document.fields | {"nodes": nodes})


def edge_key(edge: Edge) -> tuple[str, str, str]:
    """What tells the edges of a file apart. The id alone does not, since a flow may be drawn in several diagrams."""
    return edge.get("bpmn", {}).get("id", ""), edge["source"], edge["target"]


def frame_type(group: Group) -> str | None:
    """The element that a group is, such as "lane". A group that `pmviz group` or a user has made has none."""
    return group["bpmn"]["type"] if "bpmn" in group else None


def host_of(node: Node) -> str | None:
    """The id of the activity on whose border a boundary event sits."""
    return element_of(node).get("attached_to")


def is_backdrop(node: Node) -> bool:
    """A frame or a region lies behind other nodes, and flows cross it."""
    return node.get("kind") in ("frame", "region")


def solid_nodes(document: Document) -> list[Node]:
    """The nodes that lines and labels should keep clear of, which is all but the backdrops."""
    return [node for node in document.nodes if not is_backdrop(node)]


def name_of(node: Node) -> str:
    """The element's name, which may be empty. Only a task in a document that someone wrote falls back on its id."""
    return node.get("label", node["id"] if "bpmn" not in node and node.get("kind", "task") == "task" else "")


def markers_of(node: Node) -> list[_Sign]:
    """The signs at an activity's lower edge, from left to right."""
    shown: set[str] = {*element_of(node).get("markers", ())}
    if node_type(node) == "adHocSubProcess":
        shown.add("adHoc")
    if node.get("kind") != "frame" and work_type(node) in (*SUBPROCESSES, "callActivity"):
        shown.add("closed")
    return [marker for marker in _MARKER_ORDER if marker in shown]


def has_icon(node: Node) -> bool:
    """Whether a task has a sign in its upper left corner. A closed event subprocess shows its start event there."""
    return work_type(node) in TYPED_TASKS or bool(element_of(node).get("triggers"))


def type_noun(type: str) -> str:
    """A type of element in words, as in "user task" for `userTask`."""
    return _NOUNS.get(type) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type).lower()


def element_noun(node: Node) -> str:
    """All that the node's symbol says, in words, as in "non-interrupting timer boundary event"."""
    if "bpmn" not in node and node.get("kind") == "event":
        return "event"
    element = element_of(node)
    words = ["non-interrupting"] * element.get("non_interrupting", False)
    if triggers := [_ADJECTIVES.get(trigger, trigger) for trigger in dict.fromkeys(element.get("triggers", ()))]:
        words.append((" and " if element.get("parallel_multiple") else " or ").join(triggers))
    words += ["event"] * element.get("triggered_by_event", False)
    markers = (_MARKERS.get(marker, marker) for marker in element.get("markers", ()))
    return ", ".join([" ".join([*words, type_noun(node_type(node))]), *markers])


def flow_noun(edge: Edge) -> str:
    roles = [role for role in ("default", "conditional") if flow_of(edge).get(role)]
    return " ".join([*roles[:1], type_noun(flow_type(edge))])


def element_name(node: Node) -> str:
    """The element's name on one line. An element that has none goes by its type and its id."""
    return " ".join(name_of(node).split()) or f"{type_noun(node_type(node)).capitalize()} {node['id']}"
