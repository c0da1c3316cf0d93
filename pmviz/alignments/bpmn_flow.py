"""The control flow of a BPMN model: which elements run, within what, and along which sequence flows."""

from collections import defaultdict
from collections.abc import Container, Iterable
from typing import NamedTuple

from pmviz.alignments.net import activity_name
from pmviz.document.bpmn import element_of, flow_of, frame_type, host_of, name_of, node_type, with_event_types
from pmviz.document.bpmn_elements import SUBPROCESSES
from pmviz.document.groups import enclosing
from pmviz.document.model import Document, Node, groups_of

INCLUSIVE = ("inclusiveGateway", "complexGateway")
CHOOSING = ("exclusiveGateway", "eventBasedGateway")
_HOLDERS = (*SUBPROCESSES, "callActivity")


class SequenceFlow(NamedTuple):
    source: str
    target: str
    edge: int | None
    """Its index among the model's edges. A flow that the diagram lacks has none, and neither has a link."""
    is_default: bool = False
    is_conditional: bool = False


class ControlFlow:
    def __init__(self, model: Document) -> None:
        model = with_event_types(model)
        undrawn = model.fields.get("bpmn", {}).get("undrawn")
        nodes = model.nodes + (undrawn["nodes"] if undrawn else [])
        self.nodes = {node["id"]: node for node in nodes if _runs(node)}
        self.content: defaultdict[str, list[str]] = defaultdict(list)
        """The elements that lie directly in each process or subprocess, by the id of its pool, diagram or node."""
        self.boundary_events: defaultdict[str, list[str]] = defaultdict(list)
        self._place_nodes(model)
        self.entering: defaultdict[str, list[SequenceFlow]] = defaultdict(list)
        self.leaving: defaultdict[str, list[SequenceFlow]] = defaultdict(list)
        for index, edge in enumerate(model.edges + (undrawn["edges"] if undrawn else [])):
            flow, drawn = flow_of(edge), index if index < len(model.edges) else None
            if flow["type"] == "sequenceFlow":
                is_default, is_conditional = flow.get("default", False), flow.get("conditional", False)
                self._connect(SequenceFlow(edge["source"], edge["target"], drawn, is_default, is_conditional))
        self._connect_links()

    def type_of(self, id: str) -> str:
        return node_type(self.nodes[id])

    def name_of(self, id: str) -> str:
        return activity_name(name_of(self.nodes[id]))

    def has_trigger(self, id: str, triggers: Container[str]) -> bool:
        return any(trigger in triggers for trigger in element_of(self.nodes[id]).get("triggers", ()))

    def interrupts(self, id: str) -> bool:
        return not element_of(self.nodes[id]).get("non_interrupting")

    def processes(self) -> list[str]:
        return [scope for scope, members in self.content.items() if members and scope not in self.nodes]

    def names_within(self, scope: str) -> set[str]:
        """The names of the activities in a process or a subprocess, at any depth."""
        members = self.content.get(scope, [])
        own = {self.name_of(id) for id in members if self.nodes[id].get("kind", "task") in ("task", "frame")}
        return own.union(*map(self.names_within, members)) - {""}

    def starts(self, scope: str) -> tuple[list[str], bool]:
        """The elements at which a process begins, and whether just one of them is chosen."""
        members = self.content[scope]
        if events := [id for id in members if self.type_of(id) == "startEvent"]:
            return events, True
        is_ad_hoc = scope in self.nodes and self.type_of(scope) == "adHocSubProcess"
        return [id for id in members if not self.entering[id] and not self.has_trigger(id, ["link"])], is_ad_hoc

    def ends_once(self, scope: str) -> bool:
        """Whether all branches that run at once are joined again, so that a single token reaches an end."""
        members, (starts, is_choice) = self.content[scope], self.starts(scope)
        if not all(self.interrupts(event) for id in members for event in self.boundary_events[id]):
            return False
        events = [event for id in members for event in self.boundary_events[id]]
        forks = [self._successors(id) for id in members + events if self._forks(id)]
        forks += [] if is_choice or len(starts) < 2 else [starts]
        joins = [id for id in members if self.type_of(id) in ("parallelGateway", *INCLUSIVE) and self.entering[id][1:]]
        return all(
            any(all(self.leaving[id] for id in self._reached(branches, join)) for join in joins) for branches in forks
        )

    def matching_join(self, split: str) -> dict[SequenceFlow, SequenceFlow]:
        """If an inclusive split and a join enclose separate branches, gives each branch's last flow by its first."""
        firsts = self.leaving[split]
        for join in self.nodes if self.type_of(split) in INCLUSIVE and len(firsts) > 1 else ():
            if self.type_of(join) in INCLUSIVE and len(self.entering[join]) == len(firsts):
                lasts = {first: last for first in firsts if (last := self._end_of_branch(first, join))}
                if len(set(lasts.values())) == len(firsts):
                    return lasts
        return {}

    def _end_of_branch(self, first: SequenceFlow, join: str) -> SequenceFlow | None:
        inside = self._reached([first.target], join)
        entries = [flow for id in inside for flow in self.entering[id] if flow.source not in inside]
        lasts = [flow for flow in self.entering[join] if flow == first or flow.source in inside]
        is_closed = first.source not in inside and set(entries) <= {first} and all(self.leaving[id] for id in inside)
        return lasts[0] if is_closed and len(lasts) == 1 else None

    def _forks(self, id: str) -> bool:
        return len(self.leaving[id]) > 1 and self.type_of(id) not in CHOOSING

    def _successors(self, id: str) -> list[str]:
        return [flow.target for flow in self.leaving[id]]

    def _reached(self, starts: Iterable[str], stop: str) -> set[str]:
        """The elements that can be reached from these, without passing `stop`."""
        found, waiting = {stop}, list(starts)
        while waiting:
            if (id := waiting.pop()) not in found:
                found.add(id)
                waiting += self._successors(id) + self.boundary_events[id]
        return found - {stop}

    def _place_nodes(self, model: Document) -> None:
        undrawn = model.fields.get("bpmn", {}).get("undrawn")
        groups = {group["id"]: group for group in (undrawn["groups"] if undrawn else groups_of(model))}
        regrouped = undrawn["regrouped"] if undrawn else {}
        for id, node in self.nodes.items():
            frames = (groups[each] for each in enclosing(groups, regrouped.get(id, node.get("group"))))
            frame = next((group for group in frames if frame_type(group) not in ("lane", None)), None)
            # The content of a closed subprocess may have a diagram of its own.
            scope = frame["bpmn"].get("shows", frame["id"]) if frame else ""
            if host := host_of(node):
                self.boundary_events[host] += [] if self.has_trigger(id, ["compensate"]) else [id]
            elif not is_out_of_flow(node):
                self.content[scope].append(id)

    def _connect(self, flow: SequenceFlow) -> None:
        if flow.source in self.nodes and flow.target in self.nodes:
            self.leaving[flow.source].append(flow)
            self.entering[flow.target].append(flow)

    def _connect_links(self) -> None:
        for members in list(self.content.values()):
            links = [id for id in members if self.has_trigger(id, ["link"])]
            catches = [id for id in links if self.type_of(id) == "intermediateCatchEvent"]
            for throw in (id for id in links if id not in catches):
                named = [id for id in catches if self.name_of(id) == self.name_of(throw) or len(catches) == 1]
                for catch in named[:1]:
                    self._connect(SequenceFlow(throw, catch, None))


def is_out_of_flow(node: Node) -> bool:
    """No sequence flow leads to an event subprocess, or to an activity that compensates for another."""
    return element_of(node).get("triggered_by_event", False) or "compensation" in element_of(node).get("markers", ())


def _runs(node: Node) -> bool:
    kind = node.get("kind", "task")
    return kind in ("task", "event", "gateway") or (kind == "frame" and node_type(node) in _HOLDERS)
