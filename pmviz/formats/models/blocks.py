"""Turns a process tree into a BPMN model, and removes the gateways that change nothing."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pmviz.document.bpmn_elements import KIND_OF, SHAPE_OF
from pmviz.document.bpmn_types import Trigger
from pmviz.document.model import Document, Edge, Node
from pmviz.messages import warn

Form = Literal[
    "task",
    "silent",
    "sequence",
    "choice",
    "deferred",
    "parallel",
    "interleaved",
    "inclusive",
    "loop",
    "timer",
    "message",
]

_EXCLUSIVE = "exclusiveGateway"
_GATEWAYS: dict[Form, tuple[str, str]] = {
    "choice": (_EXCLUSIVE, _EXCLUSIVE),
    "deferred": ("eventBasedGateway", _EXCLUSIVE),
    "parallel": ("parallelGateway", "parallelGateway"),
    "interleaved": ("parallelGateway", "parallelGateway"),
    "inclusive": ("inclusiveGateway", "inclusiveGateway"),
}


class TreeNode(NamedTuple):
    """A node of a process tree.

    A loop's children are its body, its redo and its exit. An event's children follow it.
    """

    form: Form
    children: "tuple[TreeNode, ...]" = ()
    name: str = ""


@dataclass(eq=False)
class _FlowNode:
    type: str
    name: str = ""
    trigger: Trigger | None = None
    entering: "list[_SequenceFlow]" = field(default_factory=list)
    leaving: "list[_SequenceFlow]" = field(default_factory=list)


@dataclass(eq=False)
class _SequenceFlow:
    source: _FlowNode
    target: _FlowNode


def block_model(root: TreeNode, removals: Iterable[Collection[int]] = ()) -> Document:
    """A task's id is its name. The other ids are numbered in the order of the tree.

    Each of the `removals` has the indexes of some edges to leave out of the model that those before it give.
    """
    if _interleaves(root):
        warn("BPMN has no gateway for steps that run in any order but one at a time, so they are shown as parallel")
    steps = [_FlowNode("startEvent")]
    end = _FlowNode("endEvent")
    _connect(_add(root, steps[0], steps), end)
    steps.append(end)
    for removal in [(), *removals]:
        flows = [flow for step in steps for flow in step.leaving]
        for index in removal:
            _disconnect(flows[index])
        # One simplification can make another possible, so the passes go on until nothing changes.
        while any([_simplify(step) for step in steps]):  # noqa: C419 (a pass visits every step)
            pass
    steps = [step for step in steps if step.entering or step.leaving]
    ids = _ids(steps)
    edges: list[Edge] = []
    for flow in (flow for step in steps for flow in step.leaving):
        edges.append({"source": ids[flow.source], "target": ids[flow.target]})
        edges[-1]["bpmn"] = {"type": "sequenceFlow", "id": f"flow{len(edges)}"}
    return Document({"kind": "bpmn", "nodes": [_node(step, id) for step, id in ids.items()], "edges": edges})


def _interleaves(part: TreeNode) -> bool:
    return part.form == "interleaved" or any(map(_interleaves, part.children))


def _add(part: TreeNode, last: _FlowNode, steps: list[_FlowNode]) -> _FlowNode:
    """Adds a part's nodes after `last`, and returns the node at which the part ends."""

    def follow(step: _FlowNode) -> _FlowNode:
        steps.append(step)
        _connect(last, step)
        return step

    if part.form in _GATEWAYS and part.children:
        split, join = map(_FlowNode, _GATEWAYS[part.form])
        follow(split)
        for child in part.children:
            _connect(_add(child, split, steps), join)
        steps.append(join)
        return join
    if part.form == "loop":
        body, back, out = part.children
        join, split = follow(_FlowNode(_EXCLUSIVE)), _FlowNode(_EXCLUSIVE)
        _connect(_add(body, join, steps), split)
        steps.append(split)
        _connect(_add(back, split, steps), join)
        if {back.form, out.form} <= {"timer", "message"}:
            split.type = "eventBasedGateway"
        return _add(out, split, steps)
    if part.form == "task":
        last = follow(_FlowNode("task", part.name))
    elif part.form == "timer" or part.form == "message":
        last = follow(_FlowNode("intermediateCatchEvent", part.name, part.form))
    for child in part.children:
        last = _add(child, last, steps)
    return last


def _connect(source: _FlowNode, target: _FlowNode) -> None:
    flow = _SequenceFlow(source, target)
    source.leaving.append(flow)
    target.entering.append(flow)


def _disconnect(flow: _SequenceFlow) -> None:
    flow.source.leaving.remove(flow)
    flow.target.entering.remove(flow)


def _simplify(step: _FlowNode) -> bool:
    """Removes one flow at a gateway, if the model then still allows the same runs. Returns whether it did."""
    if KIND_OF[step.type] != "gateway":
        return False
    if len(step.entering) == len(step.leaving) == 1:
        _fuse_into_source(step.entering[0])
        return True
    direct: dict[_FlowNode, _SequenceFlow] = {}
    for flow in step.leaving:
        target = flow.target
        if target.type != step.type:
            continue
        if step.type == "parallelGateway" and len(step.leaving) > 1 and len(target.entering) > 1:
            _disconnect(flow)  # a branch in which nothing happens
        elif step.type != _EXCLUSIVE and step.type != "parallelGateway":
            continue
        elif target is step:
            _disconnect(flow)  # a round in which nothing happens
        elif direct.setdefault(target, flow) is not flow:
            _disconnect(flow)
        elif len(step.entering) == len(target.entering) == 1:
            _fuse_into_source(flow)
        elif len(step.leaving) == len(target.leaving) == 1:
            _fuse_into_target(flow)
        else:
            continue
        return True
    return False


def _fuse_into_source(flow: _SequenceFlow) -> None:
    """Removes a flow and its target, whose outgoing flows then leave from the source."""
    source, gone = flow.source, flow.target
    at = source.leaving.index(flow)
    source.leaving[at : at + 1] = gone.leaving
    for moved in gone.leaving:
        moved.source = source
    gone.entering, gone.leaving = [], []


def _fuse_into_target(flow: _SequenceFlow) -> None:
    """Removes a flow and its source, whose incoming flows then enter the target."""
    gone, target = flow.source, flow.target
    at = target.entering.index(flow)
    target.entering[at : at + 1] = gone.entering
    for moved in gone.entering:
        moved.target = target
    gone.entering, gone.leaving = [], []


def _ids(steps: list[_FlowNode]) -> dict[_FlowNode, str]:
    first_of_name = {step.name: step for step in reversed(steps) if step.type == "task" and step.name}
    ids = {step: name for name, step in first_of_name.items()}
    taken, numbers = set(first_of_name), Counter[str]()
    for step in steps:
        if step not in ids:
            word = id = _word_for(step)
            while id in taken or (id == word and word not in ("start", "end")):
                numbers[word] += 1
                id = f"{word}{numbers[word]}"
            taken.add(id)
            ids[step] = id
    return {step: ids[step] for step in steps}


def _word_for(step: _FlowNode) -> str:
    if KIND_OF[step.type] == "gateway":
        return "split" if len(step.leaving) > 1 else "join"
    return {"startEvent": "start", "endEvent": "end"}.get(step.type, KIND_OF[step.type])


def _node(step: _FlowNode, id: str) -> Node:
    kind = KIND_OF[step.type]
    node: Node = {"id": id, "label": step.name, "kind": kind, "shape": SHAPE_OF.get(kind, "box")}
    node["bpmn"] = {"type": step.type, "triggers": [step.trigger]} if step.trigger else {"type": step.type}
    return node
