"""The document's types. The type checks and the JSON Schema both come from these definitions.

Nodes and edges are plain dictionaries, so fields that pmviz does not know pass through. The docstrings of the classes
and of their fields are published as the descriptions in the schema.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, ClassVar, Literal, NotRequired, Required, TypedDict, cast

from msgspec import Meta

from pmviz.document.bpmn_types import BpmnEdge, BpmnFile, BpmnGroup, BpmnNode
from pmviz.document.conformance_types import (
    Conformance,
    Departures,
    ExtraSteps,
    Occurrences,
    VariantDeviation,
    is_conformance,
)
from pmviz.document.kinds import KINDS, Kind, NodeKind, Traits, evident_kind

FORMAT = "pmviz"
VERSION = 1
_LARGEST_DOT = 20  # px across. A larger circle is not taken for a join point.

Shape = Literal["box", "circle", "diamond", "square", "triangle"]
Direction = Literal["TB", "LR", "BT", "RL"]
Bypassed = Literal["extracted", "hidden"]

Index = Annotated[int, Meta(ge=0, le=10_000_000)]
Count = Annotated[int, Meta(ge=0)]
Positive = Annotated[int, Meta(ge=1)]
Percent = Annotated[float, Meta(ge=0, le=100)]
Seconds = Annotated[float, Meta(ge=-1e21, le=1e21)]
Amount = Annotated[float, Meta(ge=0, le=1e18)]
Length = Annotated[float, Meta(gt=0, le=1e6)]
Coordinate = Annotated[float, Meta(ge=-1e9, le=1e9)]
Point = Annotated[list[Coordinate], Meta(min_length=2, max_length=2)]
_TWO = Meta(min_length=2, max_length=2)


class Times(TypedDict, total=False):
    """Durations in seconds. A figure that a view has made unknown is absent."""

    mean: Seconds
    median: Seconds
    min: Seconds
    max: Seconds
    total: Seconds


class SideFigures(TypedDict, total=False):
    """What one side of a comparison has of a node or an edge. The counts are 0 where the side lacks it."""

    frequency: Required[Amount]
    cases: Required[Count]
    waiting: Times
    service: Times


class StepFigures(TypedDict, total=False):
    """The figures of some of an edge's steps, in the fields of `Edge`."""

    frequency: Required[Amount]
    cases: Required[Count]
    waiting: Times
    sides: Annotated[list[SideFigures], _TWO]


class ActivityTimes(TypedDict, total=False):
    """The times of an activity in an object-centric log, in the fields of `Edge` and `Node`."""

    waiting: Required[dict[str, Times]]
    """By object type."""
    synchronization: Times
    waits_for: dict[str, Count]


class Cardinality(TypedDict):
    """How many objects of another type one object has, among the objects that have any."""

    min: Count
    mean: Amount
    max: Count


class Fitted(TypedDict, total=False):
    """The values that `position` chose for a node, so that they can be told from given ones."""

    shape: Shape
    width: Length
    height: Length


class Ungrouped(TypedDict, total=False):
    """A node's label before `group` took its group's part out. Without one, that was its id."""

    label: str


class FoldedGroup(TypedDict):
    """The group that a node stands for, and the ids of the nodes that it hides."""

    group: str
    members: list[str]


class Node(TypedDict, total=False):
    """A place, a transition, an activity, an operation, or the start or end of a map."""

    id: Required[str]
    """Unique among the nodes. In a map or a mined model, an activity's id is its name."""
    label: str
    """A box without a label shows its id."""
    description: str
    """Further text under an operation's label."""
    kind: NodeKind
    """It decides the node's symbol."""
    object_type: str
    """Of a place, or of the start or end of a map."""
    group: str
    """The id of the innermost group that holds the node."""
    ungrouped: Ungrouped
    """Set by `group --by-prefix`, which shortens the label."""
    folded_group: FoldedGroup
    """The node stands for a group. Its id is the group's, with a `'` added if a node has that."""
    bpmn: BpmnNode
    """Outside a BPMN model, this field is the user's own."""
    initial: bool
    """The place is in the initial marking."""
    final: bool
    """The place is in the final marking."""
    tokens: Count
    """How many tokens the initial marking has on the place."""
    final_tokens: Count
    """How many tokens the final marking has on the place, if more than one."""
    frequency: Amount
    """How often it occurs."""
    cases: Count
    """In how many cases it occurs."""
    service: Times
    """The time from the start of its events to their end."""
    synchronization: Times
    """The time between the first and the last of a transition's objects to arrive."""
    waits_for: dict[str, Count]
    """For each object type, in how many of a transition's events it arrives last, and later than some object."""
    resources: list[str]
    """The object types that take part, and that `filter --simplify` has set aside."""
    sides: Annotated[list[SideFigures], _TWO]
    """The figures of each side of a comparison."""
    skipped: Departures
    """After `check`, how often the cases pass this activity without doing it."""
    extra: list[ExtraSteps]
    """After `check`, the steps that the cases take right after this node, and that the model does not allow there."""
    rare_extra: Occurrences
    """Those of the `extra` steps that are `rare`, taken together."""
    guard: str
    """The condition on data under which a transition may fire. It is kept, and never evaluated."""
    usually_between: Annotated[list[str], _TWO]
    """Of an activity that `filter --simplify` has set aside, the ids of the steps that it usually falls between."""
    status: str
    """The state of an operation."""
    selected: bool
    """It lies on a path that `select` has marked."""
    layer: Index
    """Its row across the flow, from 0."""
    order: Index
    """Its position within the layer, from 0. The layer's dummies count too."""
    shape: Shape
    """`position` chooses the shape and the size, unless they are given."""
    width: Length
    """In pixels."""
    height: Length
    """In pixels."""
    fitted: Fitted
    """Which of the shape, the width and the height `position` chose."""
    label_prefix: str
    """The start of its label that all labels have. A picture shows it once, as its title."""
    x: Coordinate
    """Of its centre, in pixels."""
    y: Coordinate
    """Of its centre, in pixels. It grows downward."""
    label_at: Point
    """The centre of the label and of the tags of deviations that stand beside the node."""
    label_width: Length
    """The room that the author of a BPMN diagram gave its label, if that is more than is usual."""


class Dummy(TypedDict, total=False):
    """Where a long edge passes a layer."""

    layer: Required[Index]
    order: Index
    x: Coordinate
    y: Coordinate
    holds_label: bool
    """This dummy keeps room for the edge's label."""


class Route(TypedDict):
    """The drawn line, from source to target. A Bézier has 3n+1 points."""

    type: Literal["polyline", "bezier"]
    points: Annotated[list[Point], Meta(min_length=2)]


class StubMark(TypedDict, total=False):
    """A small mark at which an edge stops or resumes. Its fields are those that layout gives a node."""

    layer: Index
    order: Index
    shape: Shape
    width: Length
    height: Length
    fitted: Fitted
    x: Coordinate
    y: Coordinate


class Resumed(TypedDict, total=False):
    """The second stub of an edge, from a mark to its target."""

    name: Required[str]
    """What is written in both of the edge's marks."""
    start: Required[StubMark]
    via: list[Dummy]
    route: Route


class Edge(TypedDict, total=False):
    """An arc or a dependency, always in its true direction."""

    source: Required[str]
    """The id of a node."""
    target: Required[str]
    """The id of a node."""
    label: str
    """Only an edge with a label has room kept for one.

    On an arc of a net it holds a type such as `inhibitor` and the weight, and on the next line the arc's name.
    """
    object_type: str
    """In a map of several object types, the one that takes this step."""
    frequency: Amount
    """How often the step occurs, or in a model how many tokens pass."""
    cases: Count
    """In how many cases the step occurs."""
    waiting: Times
    """The time from the end of one event to the start of the next. It is negative where they overlap."""
    sides: Annotated[list[SideFigures], _TWO]
    """The figures of each side of a comparison."""
    direct_steps: StepFigures
    """The steps that the log itself has. Only an edge that also has `indirect_steps` has this field."""
    indirect_steps: StepFigures
    """The steps over activities that are hidden or extracted. The edge's own figures are of both kinds together."""
    repeats_count: bool
    """The arc goes on with a chain whose count an earlier arc shows."""
    per_source: Cardinality
    """Between two object types: how many objects of the target's type one object of the source's has."""
    per_target: Cardinality
    """The same as `per_source`, the other way round."""
    links: Count
    """The edge stands for this many links between objects, which have its `qualifier`, and not for shared events."""
    qualifier: str
    """The qualifier of the `links`."""
    weight: Amount
    """How many tokens an arc moves."""
    variable: bool
    """The arc moves any number of objects at once."""
    bpmn: BpmnEdge
    """Outside a BPMN model, this field is the user's own."""
    bypass: bool
    """No case takes this step directly. It skips something that is out of view."""
    bypass_of: Bypassed
    """What a bypass skips. Without this field, that was extracted."""
    selected: bool
    """`select` has marked it."""
    reversed: bool
    """It is drawn against the flow."""
    own_end: StubMark
    """After `layer --stubs`, the mark to which `via` and `route` lead. Without `resumed`, it is one more end mark."""
    resumed: Resumed
    """The second stub of a lettered pair."""
    via: list[Dummy]
    """Its dummies, from source to target."""
    route: Route
    """The line that is drawn."""
    label_at: Point
    """The centre of its label."""
    label_width: Length
    """The room that the author of a BPMN diagram gave its label, if that is more than is usual."""


class VariantSide(TypedDict, total=False):
    """One side's part of a variant, in the fields of `Variant`.

    A list with an entry for each case is here only if the other side lacks it. Otherwise the variant has it, with the
    cases of the first side first.
    """

    count: Required[Count]
    waits: list[Seconds]
    services: list[Seconds]
    served: list[Count]
    duration: Seconds
    case_waits: list[list[Seconds]]
    case_services: list[list[Seconds | None]]
    case_ids: list[str]


class Border(TypedDict):
    """Where a frame's two sides pass a layer. Each is a number between the orders of the neighbours there."""

    layer: Index
    left: Coordinate
    right: Coordinate


class Group(TypedDict, total=False):
    """Nodes that are drawn in one frame. Groups may lie within each other."""

    id: Required[str]
    """Unique among the groups."""
    label: str
    """Its title, which is otherwise the id."""
    parent: str
    """The id of the group around it."""
    bpmn: BpmnGroup
    """Outside a BPMN model, this field is the user's own."""
    borders: list[Border]
    """Written by `order`. Where they are missing or do not fit, the frame is drawn tight around its members."""
    x: Coordinate
    """Of its frame's centre. A group without coordinates has no frame."""
    y: Coordinate
    """Of its frame's centre."""
    width: Length
    """Of its frame, in pixels."""
    height: Length
    """Of its frame, in pixels."""


class Variant(TypedDict, total=False):
    """One sequence of activities, and how many cases follow it."""

    activities: Required[list[str]]
    """The steps of each of its cases, in order."""
    count: Required[Count]
    """How many cases follow it."""
    waits: list[Seconds]
    """For each step from one activity to the next, the waiting time summed over the cases."""
    services: list[Seconds]
    """For each activity, the service time summed over the cases."""
    served: list[Count]
    """For each activity, how many of the cases have a service time."""
    duration: Seconds
    """The mean duration of the variant's cases, each from its earliest time to its latest."""
    case_waits: list[list[Seconds]]
    """For each case, its own waiting times. `discover --case-times` keeps them."""
    case_services: list[list[Seconds | None]]
    """For each case, its own service times, with null for one that is not known."""
    case_ids: list[str]
    """`discover --case-ids` keeps them. Their order is not that of `case_waits` and `case_services`."""
    sides: Annotated[list[VariantSide], _TWO]
    """Each side's part in a comparison. In the lists of cases, those of the first side come first."""
    cost: Count
    """After `check`, the cost of one case's optimal alignment. A variant that could not be aligned has none."""
    deviations: list[VariantDeviation]
    """After `check`, the skipped and extra steps of its alignment."""


class ObjectType(TypedDict, total=False):
    """One type of an object-centric log."""

    name: Required[str]
    objects: Required[Count]
    resource: Required[bool]
    """The type has few objects, which take part again and again."""
    chosen: bool
    """`discover --object-type` has named the type, so `fit` keeps it in the flow."""
    implied: dict[str, str]
    """For each activity at which the objects of another type imply those of this one, that other type."""
    variants: list[Variant]


class Simplified(TypedDict):
    """What `filter --simplify` needs to mine a net again: its noise, and each activity's times in that view."""

    noise: Annotated[float, Meta(ge=0, le=1)]
    times: dict[str, ActivityTimes]


class SetAside(TypedDict):
    """The resources that are only marks in a view, and each type's implied links that it leaves out."""

    resources: list[str]
    implied: dict[str, dict[str, str]]


class LogSummary(TypedDict, total=False):
    """The cases that the document is made of. Times are in UTC, as ISO 8601 writes them."""

    cases: Required[Count]
    events: Required[Count]
    start: str
    end: str
    duration: Times


class Conditions(TypedDict, total=False):
    """Which of a log's cases were kept."""

    where: list[str]
    follows: list[Annotated[list[str], Meta(min_length=2, max_length=2)]]
    of_cases: Required[Count]
    """The number of cases in the whole log."""


class EventChanges(TypedDict, total=False):
    """How the log's events were changed before its cases were chosen. The fields are named after the options."""

    rename: list[Annotated[list[str], Meta(min_length=2, max_length=2)]]
    session_gap: str
    keep_activity: list[str]
    drop_activity: list[str]
    merge_repeats: bool


class Side(TypedDict):
    """One of the two sets of cases in a comparison."""

    name: str
    cases: Positive


class WorkingTime(TypedDict, total=False):
    """Every duration in the document counts only these hours, so 86,400 seconds are more than one working day."""

    hours: Required[list[str]]
    time_zone: Required[str]
    holidays: list[str]


class Replay(TypedDict):
    """Some cases or objects do not fit a discovered model. Unless it says `aligned`, its edges do not count them."""

    unit: Literal["case", "object"]
    fitting: Count
    unfit: Count
    aligned: NotRequired[bool]
    """Each of the unfit counts along the run of the model that is nearest to it."""


class FilterRequest(TypedDict, total=False):
    """What `filter` was asked for."""

    activities: Percent
    paths: Percent
    variants: Positive
    min_frequency: Positive
    object_types: list[str]
    reduce: bool
    simplify: bool
    keep_edges: list[Annotated[list[str], Meta(min_length=2, max_length=2)]]


class TraceRequest(TypedDict):
    """What `trace` was asked for."""

    node: str
    direction: Literal["back", "forward"]
    depth: Positive | Literal["all"]


class SelectRequest(TypedDict, total=False):
    """What `select` was asked for. `variants` are ranks among the rows, from 1."""

    edges: list[Annotated[list[str], Meta(min_length=2, max_length=2)]]
    match: Literal["any", "all"]
    variants: list[Positive]


class Row(TypedDict, total=False):
    """A line of the timeline: a variant as the view has it, or a part of one in a trace."""

    activities: Required[list[str]]
    count: Required[Count]
    duration: Seconds
    """The mean duration of the row's cases. The rows of a trace are only parts of cases, and have none."""
    selected: bool
    hits: list[Annotated[int, Meta(ge=-1)]]
    """Where a selected edge leaves: indexes into `activities`, or -1 for the start."""
    case_ids: list[str]


class Graph(TypedDict):
    """Nodes and edges that are not, or not all, in view."""

    nodes: list[Node]
    edges: list[Edge]
    groups: NotRequired[list[Group]]


class Undrawn(TypedDict):
    """What a BPMN model has and its author's diagram lacks. A new layout takes it in."""

    nodes: list[Node]
    edges: list[Edge]
    groups: list[Group]
    """All groups of the model once the undrawn elements are taken in, in their order."""
    regrouped: dict[str, str]
    """For each drawn node that then moves to another group, the id of that group."""


class BpmnSource(BpmnFile, total=False):
    """The file that a BPMN model came from. An export changes only its diagrams."""

    undrawn: Undrawn


class HiddenOfSide(TypedDict):
    """What a filter leaves out of one side of a comparison, in the fields of `HiddenFlow`."""

    cases: Count
    share: Amount


class HiddenFlow(TypedDict):
    """What a filter leaves out of a map."""

    cases: Count
    activities: Count
    paths: Count
    share: Amount
    """Of all steps in the log, the share that the edges in view do not stand for, from 0 to 1."""
    sides: NotRequired[Annotated[list[HiddenOfSide], _TWO]]


class View(TypedDict, total=False):
    """What the view commands were asked for, and what came of it."""

    fold: list[str]
    """The ids of the groups that are each shown as one node."""
    filter: FilterRequest
    """The options of `filter`."""
    extract: list[str]
    """The ids of the extracted nodes."""
    trace: TraceRequest
    """The options of `trace`."""
    select: SelectRequest
    """The options of `select`."""
    rows: list[Row]
    """The timeline."""
    row_depth: Positive
    """The rows of a trace through very long cases reach only this many steps. The map has the trace's whole depth."""
    extracted: Graph
    """The extracted nodes, and the edges that they had."""
    hidden: HiddenFlow
    """What the filter leaves out."""
    set_aside: SetAside
    """What `filter --simplify` has set aside from an object-centric net or map."""
    replay: Replay
    """Some objects do not fit the simplified net, which was mined with noise."""
    whole: Graph
    """The graph as it was before any view."""


class StageRecord(TypedDict, total=False):
    """What a layout stage ran with. The options that its method used stand beside these, under their own names."""

    method: str
    like: bool
    """The stage followed an older drawing."""
    optimal: bool
    """The solver proved its result optimal, and did not stop at its limit."""


class LayerRecord(StageRecord, total=False):
    """What `layer` ran with."""

    movable: str
    """A checksum of the layers, if they are the default ones. While it fits them, `order` may change them."""


class PositionRecord(StageRecord, total=False):
    """What `position` ran with."""

    folds: list[Annotated[list[Coordinate], Meta(min_length=3, max_length=3)]]
    """For each column of a folded drawing: its first layer, and how far it is moved across and along the flow."""
    alternating: bool
    """Every second column is turned by half a circle before it is moved."""
    asked: list[str]
    """The options that were asked for although they have their default value. `fit` leaves them as they are."""


Stages = TypedDict(
    "Stages",
    {
        "break-cycles": StageRecord,
        "layer": LayerRecord,
        "order": StageRecord,
        "position": PositionRecord,
        "route": StageRecord,
    },
    total=False,
)


class Layout(TypedDict, total=False):
    """The method and options of each stage that has run, and the direction and size of the drawing."""

    stages: Stages
    direction: Direction
    width: Amount
    height: Amount


class FitRecord(TypedDict, total=False):
    """What `fit` was asked for, and which options it chose. Another `fit` chooses those anew, and keeps the others."""

    page: Annotated[list[Length], _TWO]
    page_points: Annotated[list[Length], _TWO]
    """The size of the same page in print, which a PDF then has."""
    min_text: Length
    fold: list[str]
    filter: FilterRequest
    layout: dict[str, Any]


class Fields(TypedDict, total=False):
    """A pmviz graph document."""

    format: Literal["pmviz"]
    """It tells a document from other JSON."""
    version: Annotated[int, Meta(ge=1, le=VERSION)]
    """A higher version than the installed pmviz knows is refused."""
    kind: Kind
    """`ocpn` is any Petri net, and `dfg` a process map. By default it follows from the kinds of the nodes."""
    name: str
    """The name that the log or the model gives itself."""
    case_object_type: str
    """The type of the objects that are the cases, if the log is object-centric."""
    summary: LogSummary
    """The numbers of cases and events, and their period and durations."""
    event_changes: EventChanges
    """How the log's events were changed."""
    conditions: Conditions
    """The conditions that chose the cases."""
    working_time: WorkingTime
    """The hours in which all durations are counted."""
    replay: Replay
    """Not all of the log fits its discovered model."""
    conformance: Conformance
    """The result of `check`, which also adds fields to nodes and variants."""
    bpmn: BpmnSource
    """The file that a BPMN model came from."""
    sides: Annotated[list[Side], _TWO]
    """The two sets of cases of a comparison. All figures outside a field `sides` are of both together."""
    nodes: Required[list[Node]]
    """Those in view. Layout stages keep their order."""
    edges: Required[list[Edge]]
    """Those in view. Layout stages keep their order."""
    groups: list[Group]
    """Those with a member in view. Anything but a list of objects with an `id` is taken for the user's own field."""
    variants: list[Variant]
    """The distinct sequences of activities in all the cases, the most frequent first."""
    object_types: list[ObjectType]
    """The types of an object-centric log. In a net or a map, only the objects that have events count."""
    simplified: Simplified
    """What `filter --simplify` needs for an object-centric net."""
    view: View
    """What the view commands were asked for, and what they keep out of view."""
    layout: Layout
    """What the layout stages ran with, and the size of their drawing."""
    fit: FitRecord
    """An option that the user sets after `fit` is removed from those that it chose."""
    label_figures: list[str]
    """The measures of which the labels have room for two at once. With none they need no room. `render` sets it.

    With only `frequency`, which `fit` sets where room is short, the arcs of a net have none for times.
    """
    metrics: dict[str, Any]
    """The figures of `pmviz metrics`."""


class Document:
    """A graph, with whatever has been worked out about it. `fields` is its JSON object."""

    __slots__ = ("fields",)

    _repr_svg_: ClassVar[Callable[["Document"], str]]
    """The picture that a notebook shows. `pmviz.api` supplies it, since the model knows nothing of rendering."""

    def __init__(self, fields: Fields) -> None:
        self.fields = cast(Fields, {"format": FORMAT, "version": VERSION, **fields})
        if "kind" not in fields:
            self.fields["kind"] = evident_kind({node.get("kind") for node in fields.get("nodes", ())})

    @property
    def kind(self) -> Kind:
        return self.fields["kind"]

    @property
    def name(self) -> str:
        return self.fields.get("name", "")

    @property
    def nodes(self) -> list[Node]:
        return self.fields["nodes"]

    @property
    def edges(self) -> list[Edge]:
        return self.fields["edges"]

    def copy(self) -> "Document":
        """A document whose nodes, edges, dummies, groups and `layout` can be changed without touching this one."""
        fields = self.fields.copy()
        fields["nodes"] = [node.copy() for node in self.nodes]
        fields["edges"] = [edge.copy() for edge in self.edges]
        for edge in fields["edges"]:
            if "via" in edge:
                edge["via"] = [dummy.copy() for dummy in edge["via"]]
        if groups_of(self):
            fields["groups"] = [group.copy() for group in fields["groups"]]
        if "layout" in fields:
            fields["layout"] = layout = fields["layout"].copy()
            if "stages" in layout:
                layout["stages"] = layout["stages"].copy()
        return Document(fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Document) and self.fields == other.fields

    def __repr__(self) -> str:
        return f"<pmviz {self.kind} {self.name!r}: {len(self.nodes)} nodes, {len(self.edges)} edges>"


def traits_of(document: Document) -> Traits:
    return KINDS[document.kind]


def before_view(document: Document) -> Graph:
    """The graph as it was before the document's view. It is empty if no view has changed the graph."""
    return document.fields.get("view", {}).get("whole") or Graph(nodes=[], edges=[])


def groups_of(document: Document) -> list[Group]:
    """The document's groups. There are none if `groups` and `group` are the user's own fields, which pass through."""
    return document.fields["groups"] if are_groups(document.fields.get("groups"), document.nodes) else []


def are_groups(groups: object, nodes: Iterable[Mapping[str, object]]) -> bool:
    """Whether a `groups` field is pmviz's: a list of objects with a text as `id`, by which nodes refer to them."""
    if not groups or not isinstance(groups, list):
        return False
    if not all(isinstance(group, dict) and isinstance(group.get("id"), str) for group in groups):
        return False
    named = [node["group"] for node in nodes if node.get("group") is not None]
    return not named or any(isinstance(name, str) for name in named)


def edge_ends(document: Document) -> list[tuple[int, int]]:
    """The source and target of each edge, as indexes into `nodes`."""
    index = {node["id"]: i for i, node in enumerate(document.nodes)}
    return [(index[edge["source"]], index[edge["target"]]) for edge in document.edges]


def edge_type(edge: Edge, source: Node, target: Node) -> str | None:
    """The object type that moves along an edge: its own in a map, and that of its place in a net."""
    return edge.get("object_type", source.get("object_type", target.get("object_type")))


def bypassed(edge: Edge) -> Bypassed | None:
    """Whether a bypass leads over what was extracted, or over what a filter hides. Any other edge gives None."""
    return edge.get("bypass_of", "extracted") if edge.get("bypass") else None


def object_types(graph: Graph) -> set[str]:
    items: list[Node | Edge] = [*graph["nodes"], *graph["edges"]]
    return {item["object_type"] for item in items if "object_type" in item}


def types_with_variants(document: Document) -> list[ObjectType]:
    """The types of a net or a map that was discovered from an object-centric log. Any other graph has none."""
    types = [] if is_checked(document) else document.fields.get("object_types", [])
    return [each for each in types if "variants" in each]


def resources_of(document: Document) -> list[str]:
    """The object types that the view shows only as marks on activities."""
    return sorted({name for node in document.nodes for name in node.get("resources", ())})


def node_text(node: Node) -> str:
    """A node's name in full, with its group's part. Marks such as places have one only if they have a label."""
    return node["ungrouped"].get("label", node["id"]) if "ungrouped" in node else framed_text(node)


def framed_text(node: Node) -> str:
    """A node's name inside its group's frame, whose title may show a part of the full name."""
    kind = node.get("kind")
    if kind in ("silent", "start", "end"):
        return ""
    return node.get("label", "" if kind == "place" else node["id"])


def is_join_point(node: Node) -> bool:
    """Whether the node only brings edges together: it has an empty label, and no look of its own."""
    has_text = node.get("label", "?").strip() or node.get("description", "").strip()
    if has_text or node.get("kind", "operation") != "operation":
        return False
    return node.get("shape", "circle") == "circle" and max(node.get("width", 0), node.get("height", 0)) <= _LARGEST_DOT


def is_checked(document: Document) -> bool:
    """Whether the document is a model with the counts and the deviations of a log."""
    return is_conformance(document.fields.get("conformance"))


def in_working_time(document: Document) -> bool:
    return "working_time" in document.fields


def direction_of(document: Document) -> Direction:
    return document.fields.get("layout", {}).get("direction", traits_of(document).direction)


def timeline_rows(document: Document) -> list[Row]:
    """The rows of the timeline in this view, the most frequent first. Without a view, they are the variants."""
    rows = document.fields.get("view", {}).get("rows")
    if rows is None:
        rows = []
        for variant in document.fields.get("variants", ()):
            rows.append({"activities": variant["activities"], "count": variant["count"]})
            if "duration" in variant:
                rows[-1]["duration"] = variant["duration"]
    return rows
