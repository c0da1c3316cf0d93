"""From nested blocks, as a process tree has them, to a BPMN model with no gateway that it can do without."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pmviz.document.bpmn_elements import KIND_OF, SHAPE_OF
from pmviz.document.bpmn_types import Trigger
from pmviz.document.model import Document, Edge, Node
from pmviz.text.figures import count_text

Form = Literal["task", "silent", "sequence", "choice", "deferred", "parallel", "inclusive", "loop", "timer", "message"]

_EXCLUSIVE = "exclusiveGateway"
_GATEWAYS: dict[Form, tuple[str, str]] = {
    "choice": (_EXCLUSIVE, _EXCLUSIVE),
    "deferred": ("eventBasedGateway", _EXCLUSIVE),
    "parallel": ("parallelGateway", "parallelGateway"),
    "inclusive": ("inclusiveGateway", "inclusiveGateway"),
}


class Part(NamedTuple):
    """A loop's children are its body, the way back and the way out. An event's children follow it."""

    form: Form
    children: "tuple[Part, ...]" = ()
    name: str = ""
    times: int = 0
    """How often it runs."""


@dataclass(eq=False)
class _Step:
    type: str
    name: str = ""
    trigger: Trigger | None = None
    entering: "list[_Flow]" = field(default_factory=list)
    leaving: "list[_Flow]" = field(default_factory=list)


@dataclass(eq=False)
class _Flow:
    source: _Step
    target: _Step
    times: int


def block_model(root: Part, *, counted: bool) -> Document:
    """A task's id is its name. The other ids are numbered in the order of the tree."""
    steps = [_Step("startEvent")]
    end = _Step("endEvent")
    _connect(_add(root, steps[0], steps), end, root.times)
    steps.append(end)
    # Each pass can only lay bare what the next takes away.
    while any([_simplify(step) for step in steps]):  # noqa: C419 (a pass visits every step)
        pass
    steps = [step for step in steps if step.entering or step.leaving]
    ids = _ids(steps)
    edges: list[Edge] = []
    for flow in (flow for step in steps for flow in step.leaving):
        edges.append({"source": ids[flow.source], "target": ids[flow.target]})
        if counted:
            edges[-1] |= {"label": count_text(flow.times), "frequency": flow.times}
        edges[-1]["bpmn"] = {"type": "sequenceFlow", "id": f"flow{len(edges)}"}
    return Document({"kind": "bpmn", "nodes": [_node(step, id) for step, id in ids.items()], "edges": edges})


def _add(part: Part, last: _Step, steps: list[_Step]) -> _Step:
    """Gives the step from which what comes next leaves."""

    def follow(step: _Step) -> _Step:
        steps.append(step)
        _connect(last, step, part.times)
        return step

    if part.form in _GATEWAYS and part.children:
        split, join = map(_Step, _GATEWAYS[part.form])
        follow(split)
        for child in part.children:
            _connect(_add(child, split, steps), join, child.times)
        steps.append(join)
        return join
    if part.form == "loop":
        body, back, out = part.children
        join, split = follow(_Step(_EXCLUSIVE)), _Step(_EXCLUSIVE)
        _connect(_add(body, join, steps), split, body.times)
        steps.append(split)
        _connect(_add(back, split, steps), join, back.times)
        if {back.form, out.form} <= {"timer", "message"}:
            split.type = "eventBasedGateway"
        return _add(out, split, steps)
    if part.form == "task":
        last = follow(_Step("task", part.name))
    elif part.form == "timer" or part.form == "message":
        last = follow(_Step("intermediateCatchEvent", part.name, part.form))
    for child in part.children:
        last = _add(child, last, steps)
    return last


def _connect(source: _Step, target: _Step, times: int) -> None:
    flow = _Flow(source, target, times)
    source.leaving.append(flow)
    target.entering.append(flow)


def _disconnect(flow: _Flow) -> None:
    flow.source.leaving.remove(flow)
    flow.target.entering.remove(flow)


def _simplify(step: _Step) -> bool:
    """Takes away one flow that leaves a gateway, if the model then still allows the same."""
    if KIND_OF[step.type] != "gateway":
        return False
    if len(step.entering) == len(step.leaving) == 1:
        _fuse_into_source(step.entering[0])
        return True
    direct: dict[_Step, _Flow] = {}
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
            direct[target].times += flow.times
            _disconnect(flow)
        elif len(step.entering) == len(target.entering) == 1:
            _fuse_into_source(flow)
        elif len(step.leaving) == len(target.leaving) == 1:
            _fuse_into_target(flow)
        else:
            continue
        return True
    return False


def _fuse_into_source(flow: _Flow) -> None:
    source, gone = flow.source, flow.target
    at = source.leaving.index(flow)
    source.leaving[at : at + 1] = gone.leaving
    for moved in gone.leaving:
        moved.source = source
    gone.entering, gone.leaving = [], []


def _fuse_into_target(flow: _Flow) -> None:
    gone, target = flow.source, flow.target
    at = target.entering.index(flow)
    target.entering[at : at + 1] = gone.entering
    for moved in gone.entering:
        moved.target = target
    gone.entering, gone.leaving = [], []


def _ids(steps: list[_Step]) -> dict[_Step, str]:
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


def _word_for(step: _Step) -> str:
    if KIND_OF[step.type] == "gateway":
        return "split" if len(step.leaving) > 1 else "join"
    return {"startEvent": "start", "endEvent": "end"}.get(step.type, KIND_OF[step.type])


def _node(step: _Step, id: str) -> Node:
    kind = KIND_OF[step.type]
    node: Node = {"id": id, "label": step.name, "kind": kind, "shape": SHAPE_OF.get(kind, "box")}
    node["bpmn"] = {"type": step.type, "triggers": [step.trigger]} if step.trigger else {"type": step.type}
    return node
