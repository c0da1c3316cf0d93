"""The elements of BPMN 2.0's XML, by the part that they play in a drawing."""

from typing import get_args

from pmviz.document.bpmn_types import FlowType, GlobalTask, Trigger
from pmviz.document.kinds import BpmnKind
from pmviz.document.model import Shape

SUBPROCESSES = ("subProcess", "transaction", "adHocSubProcess")
TYPED_TASKS = ("userTask", "manualTask", "serviceTask", "scriptTask", "businessRuleTask", "sendTask", "receiveTask")
GLOBAL_TASKS: dict[GlobalTask, str] = {
    "globalTask": "task",
    "globalUserTask": "userTask",
    "globalManualTask": "manualTask",
    "globalScriptTask": "scriptTask",
    "globalBusinessRuleTask": "businessRuleTask",
}
"""Each kind of global task, with the type of task whose icon a call of it shows."""
ACTIVITIES = ("task", *TYPED_TASKS, "callActivity", *SUBPROCESSES)
EVENTS = ("startEvent", "endEvent", "intermediateCatchEvent", "intermediateThrowEvent", "boundaryEvent")
GATEWAYS = ("exclusiveGateway", "parallelGateway", "inclusiveGateway", "eventBasedGateway", "complexGateway")
FLOW_NODES = frozenset((*ACTIVITIES, *EVENTS, *GATEWAYS))
DATA_REFERENCES = ("dataObjectReference", "dataStoreReference")
FLOWS = ("sequenceFlow", "messageFlow")
DATA_ASSOCIATIONS = ("dataInputAssociation", "dataOutputAssociation")
CONNECTIONS: tuple[FlowType, ...] = get_args(FlowType)
TRIGGERS: dict[str, Trigger] = {f"{trigger}EventDefinition": trigger for trigger in get_args(Trigger)}

KIND_OF: dict[str, BpmnKind] = {
    **dict.fromkeys(ACTIVITIES, "task"),
    **dict.fromkeys(EVENTS, "event"),
    **dict.fromkeys(GATEWAYS, "gateway"),
    **dict.fromkeys((*DATA_REFERENCES, "dataObject", "dataStore", "dataInput", "dataOutput"), "data"),
    "textAnnotation": "annotation",
    "group": "region",
    "participant": "frame",
    "lane": "frame",
}
SHAPE_OF: dict[BpmnKind, Shape] = {"event": "circle", "gateway": "diamond"}
