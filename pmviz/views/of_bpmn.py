"""The view of a BPMN model. A trace is the only one, since a model with elements left out says something else."""

from collections import deque
from collections.abc import Iterator
from typing import Literal, NamedTuple

from pmviz.document.bpmn import element_of, flow_of, flow_type, host_of, name_of, node_type
from pmviz.document.graphs import by_key
from pmviz.document.groups import enclosing, group_title, used_groups, whole_graph
from pmviz.document.model import Document, Edge, Graph, Node, TraceRequest, View
from pmviz.errors import PmvizError, quoted, unknown_name
from pmviz.geometry.bpmn_lines import is_association

INSTEAD = "`pmviz trace NAME` shows a part of it, and `pmviz fit` makes its text as large as it can."
_REFUSED = {"filter": "be filtered", "extract": "have elements extracted", "fold": "have its frames folded"}
_STEPS = ("task", "event", "gateway")
_ADORNMENTS = ("data", "annotation")
_THROWN_OUTWARD = ("error", "escalation", "cancel")

_Spot = tuple[str, Literal["before", "after"]]
"""Where a token is: before or after an element. The content of a subprocess lies between the two."""


class _TokenMove(NamedTuple):
    """A way from one spot to the next, which may follow an edge. It costs 1 if it counts toward a trace's depth."""

    start: _Spot
    end: _Spot
    cost: int = 0
    edge: int | None = None


def check_request(request: View) -> None:
    for name, what in _REFUSED.items():
        if request.get(name):
            raise PmvizError(f"a BPMN model cannot {what}, as its flows would no longer hold", hint=INSTEAD)
    if request.get("select", {}).get("variants"):
        hint = "Mark a flow with --edge, or select the variant on the log's map."
        raise PmvizError("a BPMN model does not tell which flows a variant takes", hint=hint)


def element_named(document: Document, name: str, step: bool) -> str:
    """The id of the element, or else of the lane or diagram, with this id or name. A line break counts as a space."""
    whole = whole_graph(document)
    nodes = {node["id"]: " ".join(name_of(node).split()) for node in whole["nodes"]}
    groups = {group["id"]: " ".join(group_title(group).split()) for group in whole.get("groups", ())}
    if name in nodes or name in groups:
        return name
    wanted = " ".join(name.split())
    for names in (nodes, groups):
        ids = [id for id, text in names.items() if wanted and text == wanted]
        if len(ids) > 1:
            cause = f"{len(ids)} elements have the name {quoted(name)}"
            raise PmvizError(cause, hint=f"Name one by its id: {', '.join(map(quoted, ids[:5]))}.")
        if ids:
            return ids[0]
    raise unknown_name("element", name, (text or id for id, text in (groups | nodes).items()))


def bpmn_view(document: Document, whole: Graph, request: View) -> tuple[Graph, View]:
    return (_TokenFlow(whole).traced(request["trace"]) if "trace" in request else whole), {}


class _TokenFlow:
    """The ways in which a token can move through a model, along its flows and where BPMN implies a move."""

    def __init__(self, whole: Graph) -> None:
        self._whole = whole
        self._nodes = {node["id"]: node for node in whole["nodes"]}
        self._groups = {group["id"]: group for group in whole.get("groups", ())}
        steps = list(filter(_is_step, whole["nodes"]))
        self._content = by_key((next(self._scopes(node), None), node) for node in steps)
        """The tasks, events and gateways that lie directly in each subprocess, pool or diagram."""
        self._attached = by_key((host_of(node), node) for node in steps)
        self._holders: dict[str, list[Node]] = {}
        """By the id of a group, the subprocesses whose content it is. A closed one may have a diagram of its own."""
        diagrams = {group["bpmn"].get("shows"): id for id, group in self._groups.items() if "bpmn" in group}
        for id, node in self._nodes.items():
            inside = id if id in self._groups else diagrams.get(element_of(node).get("id", id))
            if _is_step(node) and inside in self._content and inside is not None:
                self._holders.setdefault(inside, []).append(node)

    def traced(self, trace: TraceRequest) -> Graph:
        """The part of the model that a token reaches within the trace's depth, found by a 0-1 breadth-first search."""
        back, edges = trace["direction"] == "back", self._whole["edges"]
        onward: dict[_Spot, list[_TokenMove]] = {}
        for step in (*self._flows(trace["node"]), *self._implied_steps()):
            step = step._replace(start=step.end, end=step.start) if back else step
            onward.setdefault(step.start, []).append(step)
        waiting: deque[tuple[_Spot, int]] = deque()
        for id in self._members(trace["node"]):
            waiting += ((id, "before"), 0), ((id, "after"), 0)
        reached: set[_Spot] = set()
        walked: set[int | None] = set()
        while waiting:
            spot, depth = waiting.popleft()
            if spot in reached:
                continue
            reached.add(spot)
            for step in onward.get(spot, ()):
                if not step.cost:
                    waiting.appendleft((step.end, depth))
                elif depth != trace["depth"]:
                    waiting.append((step.end, depth + 1))
                else:
                    continue
                walked.add(step.edge)
        ids = {id for id, _ in reached}
        flows = {flow_of(edges[i]).get("id") for i in walked if i is not None}
        walked.update(i for i, edge in enumerate(edges) if self._adorns(edge, ids, flows))
        shown = [edge for i, edge in enumerate(edges) if i in walked and _flows_at_ends(edge) <= flows]
        return self._part(ids, shown, trace["node"])

    def _members(self, traced: str) -> list[str]:
        """The element, and all that it holds or surrounds."""
        members = element_of(self._nodes[traced]).get("members", ()) if traced in self._nodes else ()
        return [id for id, node in self._nodes.items() if id == traced or id in members or traced in self._around(node)]

    def _flows(self, traced: str) -> Iterator[_TokenMove]:
        for i, edge in enumerate(self._whole["edges"]):
            source, target = self._nodes[edge["source"]], self._nodes[edge["target"]]
            step = _TokenMove((source["id"], "after"), (target["id"], "before"), 1, i)
            if flow_type(edge) == "messageFlow":
                # An activity sends and receives while it runs, so the message does not wait for its end.
                yield step
                if _is_step(source):
                    yield step._replace(start=(source["id"], "before"))
            elif not is_association(edge) or "compensate" in element_of(source).get("triggers", ()):
                yield step
            elif any(end["id"] == traced and end.get("kind") in _ADORNMENTS for end in (source, target)):
                yield step
                if flow_type(edge) == "association" and flow_of(edge).get("arrows") != "One":
                    yield _TokenMove((target["id"], "after"), (source["id"], "before"), 1, i)

    def _implied_steps(self) -> Iterator[_TokenMove]:
        """The moves that no line shows. A token does not pass through a pool, which says nothing of how it would."""
        flows = [edge for edge in self._whole["edges"] if flow_type(edge) == "sequenceFlow"]
        entered, left = {edge["target"] for edge in flows}, {edge["source"] for edge in flows}
        opened = {holder["id"] for holders in self._holders.values() for holder in holders}
        for scope, nodes in self._content.items():
            links = [node for node in nodes if "link" in element_of(node).get("triggers", ())]
            for node in nodes:
                id, triggers = node["id"], element_of(node).get("triggers", ())
                if id not in opened:
                    yield _TokenMove((id, "before"), (id, "after"))
                if (host := host_of(node)) in self._nodes and host is not None:
                    yield _TokenMove((host, "before"), (id, "before"))
                if node_type(node) in ("endEvent", "intermediateThrowEvent"):
                    yield from (
                        _TokenMove((id, "after"), (to["id"], "before"), 1) for to in self._catchers(node, links)
                    )
                stays = "link" in triggers or "compensation" in element_of(node).get("markers", ())
                for holder in self._holders.get(scope or "", ()) if not stays else ():
                    if id not in entered and not host:
                        yield _TokenMove((holder["id"], "before"), (id, "before"))
                    if id not in left and {"error", "cancel"}.isdisjoint(triggers) and not host:
                        yield _TokenMove((id, "after"), (holder["id"], "after"))

    def _catchers(self, thrower: Node, links: list[Node]) -> list[Node]:
        """The events that catch what this one throws: the link of the same name, or the innermost with its trigger."""
        triggers = set(element_of(thrower).get("triggers", ()))
        if "link" in triggers:
            name = name_of(thrower).split()
            return [to for to in links if node_type(to) == "intermediateCatchEvent" and name_of(to).split() == name]
        thrown = triggers.intersection(_THROWN_OUTWARD)
        for scope in (*self._scopes(thrower), None) if thrown else ():
            handlers = (node for node in self._content.get(scope, ()) if element_of(node).get("triggered_by_event"))
            others = (each["id"] for each in handlers if each["id"] not in self._around(thrower))
            starts = [node for id in others for node in self._content.get(id, ()) if node_type(node) == "startEvent"]
            borders = [
                event for each in self._holders.get(scope or "", ()) for event in self._attached.get(each["id"], ())
            ]
            if found := [event for event in starts + borders if thrown & {*element_of(event).get("triggers", ())}]:
                return found
        return []

    def _adorns(self, edge: Edge, ids: set[str], flows: set[str | None]) -> bool:
        """Whether the edge ties data or an annotation to the elements and flows that are shown."""
        ends = [self._nodes[edge["source"]], self._nodes[edge["target"]]]
        return (
            is_association(edge)
            and _flows_at_ends(edge) <= flows
            and all(end["id"] in ids or end.get("kind") in _ADORNMENTS for end in ends)
            and any(end["id"] in ids and end.get("kind") not in _ADORNMENTS for end in ends)
        )

    def _part(self, ids: set[str], edges: list[Edge], traced: str) -> Graph:
        """The graph of these elements and edges, with the hosts, frames and regions that they need."""
        ids = ids.union(*((edge["source"], edge["target"]) for edge in edges))
        ids.update(host for id in [*ids] if (host := host_of(self._nodes[id])))
        nodes = []
        for id, node in self._nodes.items():
            if members := [each for each in element_of(node).get("members", ()) if each in ids]:
                nodes.append(node | {"bpmn": node["bpmn"] | {"members": members}})
            elif id in ids:
                nodes.append(node)
        inside: list[Node] = [{"id": "", "group": id} for id in (*ids, traced) if id in self._groups]
        groups = used_groups(list(self._groups.values()), [*nodes, *inside])
        kept = {node["id"]: node for node in nodes}
        ids = {*kept, *(group["id"] for group in groups)}
        return {
            "nodes": [kept.get(id, node) for id, node in self._nodes.items() if id in ids],
            "edges": edges,
            "groups": groups,
        }

    def _around(self, node: Node) -> list[str]:
        return enclosing(self._groups, node.get("group") if self._groups else None)

    def _scopes(self, node: Node) -> Iterator[str]:
        """The subprocesses, pool and diagram around a node, from the inside out. A lane is no scope."""
        groups = (self._groups[id] for id in self._around(node))
        return (group["id"] for group in groups if "bpmn" in group and group["bpmn"]["type"] != "lane")


def _is_step(node: Node) -> bool:
    return node.get("kind", "task") in (*_STEPS, "frame") and node_type(node) not in ("participant", "lane")


def _flows_at_ends(edge: Edge) -> set[str | None]:
    """The ids of the flows on which an association starts or ends."""
    return {flow_of(edge).get("source_flow"), flow_of(edge).get("target_flow")} - {None}
