"""A BPMN model as a net that can run, by the token rules of BPMN 2.0.

Each element has a place in which a token waits for it, and a join has one for each flow. The net is a plain one
wherever that can be exact. Reset arcs serve to cancel, and inhibitor arcs to wait until no further token can come.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar

from pmviz.alignments.bpmn_flow import CHOOSING, INCLUSIVE, ControlFlow, SequenceFlow, is_out_of_flow
from pmviz.alignments.net import Arc, Firing, RunnableNet
from pmviz.document.bpmn import element_name, element_of, flow_type
from pmviz.document.model import Document
from pmviz.errors import PmvizError, listed, quoted

_MOST_BRANCHES = 10  # of an inclusive gateway. Each choice of them is a transition, and 10 make 1,023.
_THROWN = ("error", "escalation", "cancel")  # An activity raises these itself. Other triggers come from outside.
_REPEATS = {"loop", "parallel", "sequential"}
_Item = TypeVar("_Item")


def of_bpmn(model: Document, logged: Collection[str] | None) -> RunnableNet:
    """`logged` are the log's activities, if there is a log.

    They choose among the pools, make steps of the events that they name, and may keep a subprocess closed.
    """
    flow = ControlFlow(model)
    translation = _Translation(flow, logged or ())
    net, processes = translation.net, _processes_in(flow, logged)
    for process in processes:
        start, end = net.place("the start"), net.place("the end")
        net.initial.append(Arc(start))
        net.final.append(Arc(end))
        translation.add_scope(process, start, end, ())
    net.ignored = list(_ignored(model, flow, processes))
    return net


def _processes_in(flow: ControlFlow, logged: Collection[str] | None) -> list[str]:
    """The process that has most of the log's activities, and any others that have further ones."""
    names = {process: flow.names_within(process) for process in flow.processes()}
    if not names:
        raise PmvizError("the model has no activity, event or gateway")
    rest, chosen = set().union(*names.values()) if logged is None else set(logged), set[str]()
    while rest & names[best := max(names, key=lambda process: (len(rest & names[process]), len(names[process])))]:
        chosen.add(best)
        rest -= names[best]
    return [process for process in names if process in (chosen or [best])]


def _ignored(model: Document, flow: ControlFlow, processes: list[str]) -> Iterator[str]:
    titles = {group["id"]: group.get("label") for group in model.fields.get("groups", ())}
    if others := [titles.get(id) or id for id in flow.processes() if id not in processes]:
        yield f"the other processes ({listed(others, 4)})"
    if any(flow_type(edge) == "messageFlow" for edge in model.edges):
        yield "message flows"
    if "conditionExpression" in model.fields.get("bpmn", {}).get("xml", ""):
        yield "the conditions of flows"
    if any(flow.has_trigger(id, ["timer"]) for id in flow.nodes):
        yield "the times of timers"
    if any(flow.type_of(id) == "complexGateway" for id in flow.nodes):
        yield "the rules of complex gateways, which count as inclusive"
    if any(
        "parallel" in element_of(node).get("markers", ()) and flow.content.get(id) for id, node in flow.nodes.items()
    ):
        yield "that the instances of a subprocess may overlap"
    if aside := [element_name(node) for node in flow.nodes.values() if is_out_of_flow(node)]:
        yield f"event subprocesses and compensation ({listed(aside, 4)})"


class _Scope(NamedTuple):
    """A process or a subprocess while its elements are added."""

    id: str
    end: list[Arc]
    """What a token becomes at an end."""
    terminating: list[Firing]
    inclusive_joins: list[tuple[list[int], list[Firing]]]
    """For each join that has no matching split, its places and its transitions."""
    spawning: list[tuple[Firing, range]]
    """The transition of each event that does not interrupt, with the places within its activity."""


class _Translation:
    def __init__(self, flow: ControlFlow, logged: Collection[str]) -> None:
        self.net, self._flow, self._logged = RunnableNet(), flow, logged
        self._task_names = set().union(*map(flow.names_within, flow.processes()))
        self._places: dict[str | SequenceFlow, int] = {}
        self._branches = {id: flow.matching_join(id) for id in flow.nodes}
        self._matched = {last.target for branches in self._branches.values() for last in branches.values()}
        self._thrown: dict[str, int] = {}
        """For each boundary event, the place that an end event within its subprocess marks."""

    def add_scope(self, id: str, start: int, end: int, outer: Sequence[_Scope]) -> int | None:
        """Returns the place that is marked while the scope runs, if it needs one."""
        net, flow, first = self.net, self._flow, len(self.net.places)
        ends_once = flow.ends_once(id)
        running = None if ends_once and not flow.boundary_events[id] else net.place(self._title(id))
        ended = [Arc(end)] if running is None else [Arc(net.place(self._title(id)))] if ends_once else []
        scope, held = _Scope(id, ended, [], [], []), [] if running is None else [Arc(running)]
        starts, is_choice = flow.starts(id)
        for chosen in ([each] for each in starts) if is_choice else [starts]:
            net.add(None, [Arc(start)], [*(Arc(self._place(each)) for each in chosen), *held])
        for member in flow.content[id]:
            self._add_element(member, (*outer, scope))

        inner = range(first, len(net.places))
        if running is not None:
            finish = net.add(None, [*held, *ended], [Arc(end)])
            # A whole process needs no inhibitors, since the final marking allows no other token.
            finish.inhibitors = [Arc(place) for place in inner if outer and not ends_once and place != running]
            for transition in scope.terminating:
                transition.resets, transition.outputs = [*inner, end], [Arc(end)]
        for places, transitions in scope.inclusive_joins:
            self._make_wait(places, transitions, inner)
        for transition, within in scope.spawning:
            # Such an event may occur again, but only once its last handling is over. That keeps the net bounded.
            after = self._connected([arc.place for arc in transition.outputs], inner, forward=True)
            transition.inhibitors = [Arc(p) for p in sorted(after - {*within, transition.inputs[0].place})]
        return running

    def _add_element(self, id: str, scopes: Sequence[_Scope]) -> None:
        net, flow = self.net, self._flow
        events, markers = flow.boundary_events[id], element_of(flow.nodes[id]).get("markers", ())
        repeats = not _REPEATS.isdisjoint(markers) or flow.type_of(id) == "adHocSubProcess"
        is_open = bool(flow.content.get(id)) and (
            flow.name_of(id) not in self._logged or not flow.names_within(id).isdisjoint(self._logged)
        )
        entries = self._entries(id)
        if not (events or repeats or is_open):
            transitions = self._add_step(id, entries, scopes)
            if len(entries) > 1:
                scopes[-1].inclusive_joins.append(([arc.place for arc in entries[-1]], transitions))
            return

        ready, done, first = self._place(id), net.place(self._title(id)), len(net.places)
        running = self.add_scope(id, ready, done, scopes) if is_open else None
        within = range(first, len(net.places))
        if not is_open:
            net.add(self._activity(id), [Arc(ready)], [Arc(done)], id)
        if repeats:
            net.add(None, [Arc(done)], [Arc(ready)])
        for outputs in self._exits(id, scopes):
            net.add(None, [Arc(done)], outputs, id if is_open else None)
        for event in events:
            active = Arc(ready if running is None else running)
            if not flow.interrupts(event):
                (transition,) = self._add_step(event, [[active]], scopes)
                transition.outputs.append(active)
                scopes[-1].spawning.append((transition, within))
                continue
            inputs = [[active, Arc(self._thrown[event])]] if event in self._thrown else [[active]]
            # A log may or may not record a task that ends in an error.
            inputs += [[Arc(done)]] if not is_open and flow.has_trigger(event, _THROWN) else []
            for transition in self._add_step(event, inputs, scopes):
                transition.resets = list(within)

    def _add_step(self, id: str, entries: list[list[Arc]], scopes: Sequence[_Scope]) -> list[Firing]:
        """Adds an element that runs in one go. Returns its transition for each way to enter it."""
        net, activity, exits = self.net, self._activity(id), self._exits(id, scopes)
        if len(exits) > 1 and (activity or len(entries) > 1 or self._flow.nodes[id].get("kind") != "gateway"):
            done = [Arc(net.place(self._title(id)))]
            for outputs in exits:
                net.add(None, done, outputs)
            exits = [done]
        transitions = [net.add(activity, inputs, list(outputs), id) for inputs in entries for outputs in exits]
        if not self._flow.leaving[id] and self._flow.has_trigger(id, ["terminate", "error", "cancel"]):
            scopes[-1].terminating.extend(each for each in transitions if each.outputs == scopes[-1].end)
        return transitions

    def _entries(self, id: str) -> list[list[Arc]]:
        """The ways in which an element can be entered, each with the tokens that it takes."""
        flows = self._flow.entering[id]
        if not self._is_join(id):
            return [[Arc(self._place(id))]]
        arcs = [Arc(self._place(flow)) for flow in flows]
        return [arcs] if self._flow.type_of(id) not in INCLUSIVE or id in self._matched else self._subsets(id, arcs)

    def _exits(self, id: str, scopes: Sequence[_Scope]) -> list[list[Arc]]:
        """The ways in which an element can be left, each with the tokens that it gives."""
        flows, type = self._flow.leaving[id], self._flow.type_of(id)
        if not flows:
            return [[Arc(place)] for place in self._catching(id, scopes)] or [scopes[-1].end]
        if type in CHOOSING:
            return [[self._along(flow)] for flow in flows]
        defaults = [flow for flow in flows if flow.is_default and type != "parallelGateway"]
        are_all_open = type in INCLUSIVE or bool(defaults and not any(flow.is_conditional for flow in flows))
        optional = [flow for flow in flows if flow not in defaults and (are_all_open or flow.is_conditional)]
        sure = [flow for flow in flows if flow not in defaults + optional]
        choices = [sure + chosen for chosen in self._subsets(id, optional)]
        choices += [sure + defaults] if sure or defaults else []
        # A branch that is not taken has its token sent straight to the matching join, which can then wait for all.
        untaken = {first: Arc(self._place(last)) for first, last in self._branches[id].items()}
        return [
            [*map(self._along, chosen), *(arc for first, arc in untaken.items() if first not in chosen)]
            for chosen in choices
        ]

    def _catching(self, id: str, scopes: Sequence[_Scope]) -> list[int]:
        """The places of the boundary events that may catch what an end event throws. Its own name goes first."""
        flow = self._flow
        thrown = [kind for kind in _THROWN if flow.type_of(id) == "endEvent" and flow.has_trigger(id, [kind])]
        for scope in reversed(scopes):
            events = [e for e in flow.boundary_events[scope.id] if flow.has_trigger(e, thrown) and flow.interrupts(e)]
            if events := [event for event in events if flow.name_of(event) == flow.name_of(id)] or events:
                for event in (event for event in events if event not in self._thrown):
                    self._thrown[event] = self.net.place(self._title(event))
                return [self._thrown[event] for event in events]
        return []

    def _make_wait(self, places: list[int], transitions: list[Firing], inner: range) -> None:
        """An inclusive join waits for each token that can reach one of its empty places, and none of its full ones."""
        before = {place: self._connected([place], inner, forward=False, stop=places) for place in places}
        for transition in transitions:
            full = [arc.place for arc in transition.inputs]
            awaited = set().union(*(before[place] for place in places if place not in full))
            transition.inhibitors = [Arc(place) for place in sorted(awaited.difference(*map(before.__getitem__, full)))]

    def _connected(self, places: list[int], inner: range, *, forward: bool, stop: Collection[int] = ()) -> set[int]:
        """The places of a scope to which, or from which, tokens can move. No token moves on from those in `stop`."""
        neighbours: dict[int, list[int]] = {place: [] for place in inner}
        for transition in self.net.transitions:
            for source in (arc.place for arc in transition.inputs if arc.place in inner and arc.place not in stop):
                for target in (arc.place for arc in transition.outputs if arc.place in inner):
                    neighbours[source if forward else target].append(target if forward else source)
        found, waiting = set[int](), list(places)
        while waiting:
            if (place := waiting.pop()) in inner and place not in found:
                found.add(place)
                waiting += neighbours[place]
        return found

    def _subsets(self, id: str, items: list[_Item]) -> list[list[_Item]]:
        if len(items) > _MOST_BRANCHES:
            cause = f"{quoted(self._title(id))} has {len(items)} inclusive branches, and the limit is {_MOST_BRANCHES}"
            raise PmvizError(cause, hint="Use a parallel gateway with a choice in each branch.")
        return [list(chosen) for size in range(1, len(items) + 1) for chosen in combinations(items, size)]

    def _activity(self, id: str) -> str | None:
        name, kind = self._flow.name_of(id), self._flow.nodes[id].get("kind", "task")
        is_logged_event = kind == "event" and name in self._logged and name not in self._task_names
        return name if name and (kind in ("task", "frame") or is_logged_event) else None

    def _is_join(self, id: str) -> bool:
        return len(self._flow.entering[id]) > 1 and self._flow.type_of(id) in ("parallelGateway", *INCLUSIVE)

    def _along(self, flow: SequenceFlow) -> Arc:
        return Arc(self._place(flow if self._is_join(flow.target) else flow.target), edge=flow.edge)

    def _place(self, before: str | SequenceFlow) -> int:
        if before not in self._places:
            self._places[before] = self.net.place(self._title(before if isinstance(before, str) else before.target))
        return self._places[before]

    def _title(self, id: str) -> str:
        return element_name(self._flow.nodes[id]) if id in self._flow.nodes else "the process"
