"""What a document's fields mean in each notation. Outside BPMN, every field `bpmn` belongs to the user."""

from collections import Counter
from collections.abc import Collection
from typing import ClassVar, Literal

from pmviz.document.bpmn import element_name, flow_of, flow_type, host_of, node_type
from pmviz.document.bpmn_elements import KIND_OF
from pmviz.document.groups import check_groups, group_title
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, Edge, Graph, Group, Node, groups_of, node_text, traits_of
from pmviz.errors import PmvizError, quoted, unknown_name


class GraphRules:
    """The rules of a graph of boxes and arrows. `BpmnRules` overrides all that BPMN does differently."""

    users_fields: ClassVar[tuple[str, ...]] = ("bpmn",)
    """The fields that belong to another notation. Here they pass through unchecked."""
    has_authored_diagrams: ClassVar[bool] = False
    """A file of this notation comes with a diagram that its author has drawn."""

    def check(self, document: Document) -> None:
        """Raises if the notation's own fields contradict each other."""

    def is_step(self, edge: Edge) -> bool:
        """Whether the edge orders its two ends in the flow."""
        return True

    def must_change_layer(self, edge: Edge, source: Node, target: Node) -> bool:
        """Whether the edge has to lead to another layer, in the direction that `reversed` says."""
        return source is not target

    def ends_at_node(self, edge: Edge, end: Literal["source", "target"]) -> bool:
        """Whether this end of the edge's route lies on the node, and not on another edge."""
        return True

    def host_of(self, node: Node) -> str | None:
        """The id of the node on whose border this one sits on purpose."""
        return None

    def is_element(self, group: Group) -> bool:
        """Whether the group is a part of the model, with a symbol of its own."""
        return False

    def name_of(self, document: Document, id: str) -> str:
        """What a sentence calls the node with this id."""
        return next((node_text(node) for node in document.nodes if node["id"] == id), id)

    def type_counts(self, document: Document) -> dict[str, dict[str, int]]:
        """How many elements and flows there are of each type, for `inspect`."""
        return {}

    def drop_positions(self, document: Document) -> None:
        """Undoes what the notation's own fields hold of the `position` stage. It changes the document in place."""


class BpmnRules(GraphRules):
    users_fields = ()
    has_authored_diagrams = True

    def check(self, document: Document) -> None:
        _check_elements({"nodes": document.nodes, "edges": document.edges, "groups": groups_of(document)})
        if whole := document.fields.get("view", {}).get("whole"):
            _check_elements(whole, "view.whole.")
        if undrawn := document.fields.get("bpmn", {}).get("undrawn"):
            named = [*undrawn["nodes"], *(Node(id=id, group=group) for id, group in undrawn["regrouped"].items())]
            check_groups(undrawn["groups"], named, "bpmn.undrawn.")

    def is_step(self, edge: Edge) -> bool:
        """Messages and associations have no part in the order of the flow."""
        return flow_type(edge) == "sequenceFlow"

    def must_change_layer(self, edge: Edge, source: Node, target: Node) -> bool:
        """A flow may lead straight up or down within its column, and a frame takes many columns."""
        has_frame = "frame" in (source.get("kind"), target.get("kind"))
        return source["layer"] != target["layer"] and not has_frame and self.is_step(edge)

    def ends_at_node(self, edge: Edge, end: Literal["source", "target"]) -> bool:
        return f"{end}_flow" not in flow_of(edge)

    def host_of(self, node: Node) -> str | None:
        return host_of(node)

    def is_element(self, group: Group) -> bool:
        return "bpmn" in group

    def name_of(self, document: Document, id: str) -> str:
        """A lane has no node, so the id may be that of a group."""
        names = {group["id"]: group_title(group) for group in groups_of(document)}
        return (names | {node["id"]: element_name(node) for node in document.nodes}).get(id) or id

    def type_counts(self, document: Document) -> dict[str, dict[str, int]]:
        types = {"elements": map(node_type, document.nodes), "flows": map(flow_type, document.edges)}
        return {name: dict(sorted(Counter(each).items())) for name, each in types.items()}

    def drop_positions(self, document: Document) -> None:
        for edge in document.edges:
            if "course" in flow_of(edge):
                edge["bpmn"] = edge["bpmn"].copy()  # A copy of a document shares its `bpmn` fields.
                del edge["bpmn"]["course"]
        _take_in_undrawn(document)


RULES: dict[Notation, GraphRules] = {"graph": GraphRules(), "bpmn": BpmnRules()}


def rules_of(document: Document) -> GraphRules:
    return RULES[traits_of(document).notation]


def _check_elements(graph: Graph, within: str = "") -> None:
    """Raises for an element whose type contradicts its kind, or that refers to something that is not there."""
    nodes = {node["id"]: node for node in graph["nodes"]}
    frames = {group["id"] for group in graph.get("groups", ()) if "bpmn" in group}
    for i, node in enumerate(graph["nodes"]):
        place, kind = f"{within}nodes[{i}]", node.get("kind", "task")
        if kind == "frame" and node["id"] not in frames:
            raise PmvizError("a frame needs a group with its id and a `bpmn.type`", place=place)
        if "bpmn" not in node:
            continue
        type = node["bpmn"]["type"]
        if kind != "frame" and (needed := KIND_OF.get(type, kind)) != kind:
            raise PmvizError(f"a node of the type {quoted(type)} has the kind {needed!r}", place=f"{place}.kind")
        for member in node["bpmn"].get("members", ()):
            _require("node", member, nodes, f"{place}.bpmn.members")
        if (host := host_of(node)) is not None:
            _require("node", host, nodes, f"{place}.bpmn.attached_to")
            if kind != "event" or nodes[host].get("kind", "task") not in ("task", "frame"):
                cause = "only an event can be attached, and only to a task or a subprocess"
                raise PmvizError(cause, place=f"{place}.bpmn.attached_to")
    flows = dict.fromkeys(edge["bpmn"]["id"] for edge in graph["edges"] if "id" in edge.get("bpmn", ()))
    for i, edge in enumerate(graph["edges"]):
        for end in ("source_flow", "target_flow"):
            if "bpmn" in edge and end in edge["bpmn"]:
                _require("flow", edge["bpmn"][end], flows, f"{within}edges[{i}].bpmn.{end}")


def _require(what: str, name: str, known: Collection[str], place: str) -> None:
    if name not in known:
        raise unknown_name(what, name, known, place)


def _take_in_undrawn(document: Document) -> None:
    """Adds the elements that the author's diagram left out, since a new layout has room for them.

    It changes the document in place, and skips whatever belongs to a node that has been removed since the import.
    """
    fields = document.fields
    if "undrawn" not in fields.get("bpmn", ()) or "whole" in fields.get("view", ()):
        return
    fields["bpmn"] = fields["bpmn"].copy()
    undrawn = fields["bpmn"].pop("undrawn")
    groups = {group["id"]: group for group in groups_of(document)}
    merged = {group["id"]: groups.get(group["id"], group).copy() for group in undrawn["groups"]}
    for group in undrawn["groups"]:
        if "parent" in group and group["parent"] not in groups:
            merged[group["id"]]["parent"] = group["parent"]
    if all_groups := [*merged.values(), *(group for id, group in groups.items() if id not in merged)]:
        fields["groups"] = all_groups
    for node in document.nodes:
        if node["id"] in undrawn["regrouped"]:
            node["group"] = undrawn["regrouped"][node["id"]]
    ids = {node["id"] for node in document.nodes}
    hosts = ids | {node["id"] for node in undrawn["nodes"]}
    for node in undrawn["nodes"]:
        if node["id"] not in ids and node.get("bpmn", {}).get("attached_to", node["id"]) in hosts:
            document.nodes.append(node.copy())
            ids.add(node["id"])
    document.edges.extend(edge.copy() for edge in undrawn["edges"] if edge["source"] in ids and edge["target"] in ids)
