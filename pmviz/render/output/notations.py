"""What differs between the pictures of the notations: how the graph is drawn, and what a page tells of it."""

from typing import Any, ClassVar

from pmviz.document.bpmn import (
    element_name,
    element_noun,
    element_of,
    flow_noun,
    flow_of,
    frame_type,
    host_of,
    node_type,
    type_noun,
    with_event_types,
)
from pmviz.document.groups import Nesting, group_title
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, groups_of, traits_of
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.bpmn_sizes import TASK_FONT
from pmviz.geometry.shapes import Box
from pmviz.geometry.sizes import NODE_FONT
from pmviz.render.graph.deviation_tags import draw_tags
from pmviz.render.graph.drawing import draw_graph
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.style import Style
from pmviz.render.text.wording import one_line


class GraphPicture:
    """The picture of boxes and arrows. `BpmnPicture` overrides all that BPMN does differently."""

    name_size: ClassVar[float] = NODE_FONT
    """The usual font size of a node's name, in pixels."""

    def draw(self, measure: Measure, style: Style) -> tuple[list[str], Box]:
        """The SVG layers of the measure's document, from the bottom up, and the box that holds them."""
        return draw_graph(measure, style)

    def counts(self, document: Document) -> dict[str, int]:
        """How many the graph has of each of its parts, by the names that a page gives them."""
        traits, nodes, edges = traits_of(document), len(document.nodes), len(document.edges)
        if traits.is_net:
            places = sum(node.get("kind") == "place" for node in document.nodes)
            return {"Places": places, "Transitions": nodes - places, "Arcs": edges}
        return {"Operations": nodes, "Dependencies": edges} if traits.acyclic else {"Nodes": nodes, "Edges": edges}

    def add_facts(self, document: Document, described: dict[str, Any]) -> None:
        """Adds what only this notation knows to the scene's `nodes`, `edges` and `groups`, which are the document's."""


class BpmnPicture(GraphPicture):
    name_size = TASK_FONT

    def draw(self, measure: Measure, style: Style) -> tuple[list[str], Box]:
        from pmviz.render.bpmn.diagram import draw_diagram

        return [*draw_diagram(measure, style), draw_tags(measure.document, style)], drawing_box(measure.document)

    def counts(self, document: Document) -> dict[str, int]:
        kinds, frames = [node.get("kind") for node in document.nodes], list(map(frame_type, groups_of(document)))
        counts = {"Tasks": kinds.count("task"), "Events": kinds.count("event"), "Gateways": kinds.count("gateway")}
        counts |= {"Pools": frames.count("participant"), "Lanes": frames.count("lane")}
        return {name: count for name, count in counts.items() if count}

    def add_facts(self, document: Document, described: dict[str, Any]) -> None:
        document = with_event_types(document)
        nesting, nodes, start = Nesting(document), {node["id"]: node for node in document.nodes}, _first_start(document)
        for node, home, told in zip(document.nodes, nesting.of_node, described["nodes"], strict=True):
            facts = [("type", element_noun(node))]
            if (host := host_of(node)) in nodes and host is not None:
                facts.append(("attached to", element_name(nodes[host])))
            groups = (nesting.groups[number] for number in reversed(nesting.around(home)))
            facts += ((type_noun(frame_type(group) or "group"), one_line(group_title(group))) for group in groups)
            facts = [fact for fact in [*facts, ("id", node["id"])] if fact[1]]
            told["facts"] = facts + [fact for fact in told["facts"] if fact[0] != "kind"]
            told["initial"] = node["id"] == start
            told |= {"noun": type_noun(node_type(node)), "documentation": element_of(node).get("documentation")}
        for edge, told in zip(document.edges, described["edges"], strict=True):
            flow = flow_of(edge)
            told["facts"] = [("type", flow_noun(edge)), *told["facts"], *([("id", flow["id"])] if "id" in flow else [])]
            told |= {"id": flow.get("id"), "name": one_line(edge.get("label", "")), "noun": type_noun(flow["type"])}
            told["documentation"] = flow.get("documentation")
        for group, told in zip(groups_of(document), described["groups"], strict=True):
            if type := frame_type(group):
                told |= {"noun": type_noun(type), "documentation": group["bpmn"].get("documentation")}


_PICTURES: dict[Notation, GraphPicture] = {"graph": GraphPicture(), "bpmn": BpmnPicture()}


def picture_of(document: Document) -> GraphPicture:
    return _PICTURES[traits_of(document).notation]


def _first_start(document: Document) -> str | None:
    """The start event at which a reader begins: the one nearest the upper left corner, outside any subprocess."""
    frames = {node["id"] for node in document.nodes if node_type(node) not in ("participant", "lane")}
    starts = [node for node in document.nodes if node_type(node) == "startEvent" and "x" in node]
    first = min(starts, key=lambda node: (node.get("group") in frames, node["x"] + node["y"]), default=None)
    return first["id"] if first else None
