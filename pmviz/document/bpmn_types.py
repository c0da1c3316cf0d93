"""What a BPMN model adds to the document, each in a field `bpmn`. Names of elements are those of BPMN 2.0's XML."""

from typing import Annotated, Literal, Required, TypedDict

from msgspec import Meta

_Point = Annotated[list[Annotated[float, Meta(ge=-1e9, le=1e9)]], Meta(min_length=2, max_length=2)]
Trigger = Literal[
    "message", "timer", "error", "escalation", "cancel", "compensate", "conditional", "link", "signal", "terminate"
]
Marker = Literal["loop", "parallel", "sequential", "compensation", "adHoc", "collection"]
GlobalTask = Literal["globalTask", "globalUserTask", "globalManualTask", "globalScriptTask", "globalBusinessRuleTask"]
FlowType = Literal["sequenceFlow", "messageFlow", "association", "dataInputAssociation", "dataOutputAssociation"]
FrameType = Literal["diagram", "participant", "lane", "subProcess", "transaction", "adHocSubProcess", "callActivity"]


Color = Annotated[str, Meta(pattern="^#[0-9a-f]{6}$", max_length=7)]


class BpmnColors(TypedDict, total=False):
    """What an author chose, as `#rrggbb`."""

    fill: Color
    stroke: Color


class _Documented(TypedDict, total=False):
    documentation: str
    """What the author wrote about the element, as plain text."""


class BpmnNode(BpmnColors, _Documented, total=False):
    """The element that a node draws."""

    type: Required[str]
    """The name of its XML element, such as `userTask`, `boundaryEvent` or `dataStoreReference`."""
    id: str
    """The element's id in the file, if that is not the node's. An element may be drawn in several diagrams."""
    attached_to: str
    """The node on whose border a boundary event sits."""
    triggers: list[Trigger]
    """An event's definitions."""
    parallel_multiple: bool
    non_interrupting: bool
    triggered_by_event: bool
    """The node is an event subprocess, which no flow enters."""
    instantiates: bool
    calls: GlobalTask
    """What a call activity calls, if that is a global task and not a process."""
    markers: list[Marker]
    """The signs at the foot of an activity or of a data object."""
    members: list[str]
    """The nodes that a region surrounds."""


class Course(TypedDict, total=False):
    """The way that `position` kept free for a flow, and the spot for its label. `route` follows it."""

    points: Required[Annotated[list[_Point], Meta(min_length=2)]]
    label_at: _Point


class BpmnEdge(BpmnColors, _Documented, total=False):
    """The flow or association that an edge draws."""

    type: Required[FlowType]
    id: str
    """The element's id in the file."""
    default: bool
    """It is the default flow of its source."""
    conditional: bool
    """The flow has a condition and leaves an activity, so it starts with a diamond."""
    arrows: Literal["One", "Both"]
    """How many ends of a directed association have an arrowhead."""
    source_flow: str
    """An association starts on the flow with this id. The edge's `source` is then that flow's."""
    target_flow: str
    """An association ends on the flow with this id. The edge's `target` is then that flow's source."""
    course: Course


class BpmnGroup(BpmnColors, _Documented, total=False):
    """The pool, lane, open subprocess or diagram that a group is."""

    type: Required[FrameType]
    id: str
    shows: str
    """The id of the subprocess whose content a diagram is."""
    vertical: bool
    """A pool or lane stands upright, with its name on top."""
    origin: list[float]
    """Where a diagram's own coordinates have their zero in the drawing."""


class BpmnFile(TypedDict, total=False):
    """The file that the model came from. An export changes only its diagrams."""

    xml: str
    """The text of the file."""
    encoding: str
    origin: list[float]
    """Where the coordinates of a file with one diagram have their zero in the drawing."""
