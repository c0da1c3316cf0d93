"""Converts pm4py's process trees and BPMN models."""

import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from pmviz.discovery.load import load
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.models.blocks import Form, TreeNode, block_model
from pmviz.text.names import printable

_OPERATORS: dict[str, Form] = {
    "->": "sequence",
    "X": "choice",
    "+": "parallel",
    "<>": "interleaved",
    "O": "inclusive",
}
_LOOP = "*"
_BPMN = "http://www.omg.org/spec/BPMN/20100524/MODEL"
# pm4py names the class of an event after its trigger and its element, as in `MessageStartEvent`.
_CLASS_NAME = re.compile(r"(?:Normal|(Message|Error|Cancel|Terminate)(?=\w+Event))?(\w+)")


def from_process_tree(tree: Any) -> Document:
    return block_model(_part(tree))


def _part(tree: Any) -> TreeNode:
    if tree.operator is None:
        return TreeNode("silent") if tree.label is None else TreeNode("task", name=str(tree.label))
    operator, children = tree.operator.value, tuple(map(_part, tree.children))
    if operator == _LOOP and children:
        # The first child is the body, and each of the others is one way back.
        silent = TreeNode("silent")
        return TreeNode("loop", (children[0], TreeNode("choice", children[1:] or (silent,)), silent))
    if operator not in _OPERATORS:
        raise PmvizError(f"BPMN cannot show this tree's {tree.operator.name}", hint="Convert it to a Petri net.")
    return TreeNode(_OPERATORS[operator], children)


def from_bpmn(model: Any) -> Document:
    """Writes the model as a BPMN file with no diagram, and reads that.

    pm4py's own writer would lose the hosts of boundary events and the contents of subprocesses.
    """
    root = Element("definitions", xmlns=_BPMN, targetNamespace=_BPMN)
    collaboration = Element("collaboration", id="collaboration")
    nodes = [node for node in model.get_nodes() if type(node).__name__ != "Collaboration"]
    elements = {node.get_id(): _element(node) for node in nodes}

    def process(id: str) -> Element:
        """The process or subprocess with this id."""
        if id not in elements:
            elements[id] = SubElement(root, "process", id=str(id))
        return elements[id]

    # pm4py keeps nodes and flows in sets, whose order differs from run to run.
    for node in sorted(nodes, key=lambda node: (str(node.get_name()), str(node.get_id()))):
        element = elements[node.get_id()]
        (collaboration if element.tag == "participant" else process(node.get_process())).append(element)
    for flow in sorted(model.get_flows(), key=lambda flow: str(flow.get_id())):
        element = _element(flow)
        element.attrib |= {"sourceRef": str(flow.get_source().get_id()), "targetRef": str(flow.get_target().get_id())}
        (collaboration if element.tag == "messageFlow" else process(flow.get_source().get_process())).append(element)
    for participant in collaboration.iterfind("participant[@processRef]"):
        process(participant.attrib["processRef"])
    if len(collaboration):
        root.insert(0, collaboration)
    return load(tostring(root))


def _element(item: Any) -> Element:
    found = _CLASS_NAME.fullmatch(type(item).__name__)
    assert found
    trigger, name = found.groups()
    tag = {"Flow": "sequenceFlow", "Activity": "task"}.get(name, name[0].lower() + name[1:])
    # The id of a flow may be a UUID, which can begin with a digit as no id of XML may.
    id = item.get_id() if isinstance(item.get_id(), str) else f"id{item.get_id()}"
    element = Element(tag, id=id, name=printable(str(item.get_name() or "")))
    if tag == "boundaryEvent" and item.get_activity():
        element.set("attachedToRef", str(item.get_activity()))
    if tag == "participant" and item.process_ref:
        element.set("processRef", str(item.process_ref))
    if text := getattr(item, "text", None):
        SubElement(element, "text").text = printable(str(text))
    if trigger:
        SubElement(element, f"{trigger.lower()}EventDefinition")
    return element
