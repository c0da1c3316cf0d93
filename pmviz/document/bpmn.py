"""How a BPMN model stands in a document.

Pools, lanes and open subprocesses are groups, and so is each diagram of a file that has several. Edges end only at
nodes, so a pool and an open subprocess also have a node of kind `frame`, with the group's id, parent and box. A lane
has one only if an edge ends at it. These groups count although they may be empty.
"""

from collections.abc import Container
from typing import Literal

from pmviz.document.bpmn_types import BpmnEdge, BpmnNode, Marker
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Edge, Group, Node

_WITH_ICON = ("userTask", "manualTask", "serviceTask", "scriptTask", "businessRuleTask", "sendTask", "receiveTask")
_SUBPROCESSES = ("subProcess", "transaction", "adHocSubProcess", "callActivity")
_MARKER_ORDER: tuple[Marker | Literal["closed"], ...] = (
    "loop",
    "parallel",
    "sequential",
    "compensation",
    "closed",
    "adHoc",
)
_USUAL_TYPES = {
    "event": "intermediateThrowEvent",
    "gateway": "exclusiveGateway",
    "data": "dataObjectReference",
    "annotation": "textAnnotation",
    "region": "group",
}


def element_of(node: Node) -> BpmnNode:
    return node["bpmn"] if "bpmn" in node else BpmnNode(type=_USUAL_TYPES.get(node.get("kind", ""), "task"))


def flow_of(edge: Edge) -> BpmnEdge:
    return edge["bpmn"] if "bpmn" in edge else BpmnEdge(type="sequenceFlow")


def node_type(node: Node) -> str:
    return element_of(node)["type"]


def flow_type(edge: Edge) -> str:
    return flow_of(edge)["type"]


def type_by_flows(node: Node, sources: Container[str], targets: Container[str]) -> str:
    """An event that names no type starts if no flow enters it, and ends if none leaves it."""
    if "bpmn" in node or node.get("kind") != "event":
        return node_type(node)
    return "startEvent" if node["id"] not in targets else node_type(node) if node["id"] in sources else "endEvent"


def with_event_types(document: Document) -> Document:
    """For a view, the flows are those of the whole model."""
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
    """Tells the edges of a file apart. One flow may be drawn in several diagrams."""
    return edge.get("bpmn", {}).get("id", ""), edge["source"], edge["target"]


def frame_type(group: Group) -> str | None:
    """None for a group that `pmviz group` or a user made."""
    return group["bpmn"]["type"] if "bpmn" in group else None


def host_of(node: Node) -> str | None:
    return element_of(node).get("attached_to")


def is_backdrop(node: Node) -> bool:
    """A frame or a region lies behind other nodes, and flows cross it."""
    return node.get("kind") in ("frame", "region")


def solid_nodes(document: Document) -> list[Node]:
    """Those that lines and labels should keep clear of."""
    return [node for node in document.nodes if not is_backdrop(node)]


def name_of(node: Node) -> str:
    """An id of a BPMN file is no name. That of a task in a document that someone wrote is one."""
    return node.get("label", node["id"] if "bpmn" not in node and node.get("kind", "task") == "task" else "")


def markers_of(node: Node) -> list[Marker | Literal["closed"]]:
    """The signs at an activity's lower edge, from left to right."""
    shown: set[str] = {*element_of(node).get("markers", ())}
    if node_type(node) == "adHocSubProcess":
        shown.add("adHoc")
    if node.get("kind") != "frame" and node_type(node) in _SUBPROCESSES:
        shown.add("closed")
    return [marker for marker in _MARKER_ORDER if marker in shown]


def has_icon(node: Node) -> bool:
    """In a task's upper left corner. A closed event subprocess shows its start event there."""
    return node_type(node) in _WITH_ICON or bool(element_of(node).get("triggers"))
