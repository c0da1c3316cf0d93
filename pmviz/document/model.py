"""The document's types. The type checks and the JSON Schema both come from these definitions.

Nodes and edges are plain dictionaries, so fields that pmviz does not know pass through.
"""

from typing import Annotated, Any, Literal, Required, TypedDict, cast

from msgspec import Meta

FORMAT = "pmviz"
VERSION = 1

Kind = Literal["ocpn", "dfg", "workflow", "graph"]
NodeKind = Literal["place", "transition", "silent", "activity", "start", "end", "operation"]
Shape = Literal["box", "circle", "diamond", "square", "triangle"]
Direction = Literal["TB", "LR", "BT", "RL"]

Index = Annotated[int, Meta(ge=0, le=10_000_000)]
Count = Annotated[int, Meta(ge=0)]
Amount = Annotated[float, Meta(ge=0, le=1e18)]
Length = Annotated[float, Meta(gt=0, le=1e6)]
Coordinate = Annotated[float, Meta(ge=-1e9, le=1e9)]
Point = Annotated[list[Coordinate], Meta(min_length=2, max_length=2)]


class Fitted(TypedDict, total=False):
    """The values that `position` chose for a node, so that they can be told from given ones."""

    shape: Shape
    width: Length
    height: Length


class Node(TypedDict, total=False):
    """A place, a transition, an activity, an operation, or the start or end of a map."""

    id: Required[str]
    label: str
    kind: NodeKind
    object_type: str
    initial: bool
    final: bool
    tokens: Count
    frequency: Amount
    cases: Count
    status: str
    layer: Index
    order: Index
    shape: Shape
    width: Length
    height: Length
    fitted: Fitted
    x: Coordinate
    y: Coordinate
    label_at: Point


class Dummy(TypedDict, total=False):
    """Where a long edge passes a layer."""

    layer: Required[Index]
    order: Index
    x: Coordinate
    y: Coordinate
    holds_label: bool


class Route(TypedDict):
    """The drawn line, from source to target. A Bézier has 3n+1 points."""

    type: Literal["polyline", "bezier"]
    points: Annotated[list[Point], Meta(min_length=2)]


class Edge(TypedDict, total=False):
    """An arc or a dependency, always in its true direction."""

    source: Required[str]
    target: Required[str]
    label: str
    frequency: Amount
    cases: Count
    weight: Amount
    variable: bool
    bypass: bool
    selected: bool
    reversed: bool
    via: list[Dummy]
    route: Route
    label_at: Point


class Variant(TypedDict, total=False):
    """One sequence of activities, and how many cases follow it."""

    activities: Required[list[str]]
    count: Required[Count]


class HiddenNode(TypedDict):
    """A node that is out of view, and its index in the whole graph."""

    index: Count
    node: Node


class HiddenEdge(TypedDict):
    """An edge that is out of view, and its index in the whole graph."""

    index: Count
    edge: Edge


class Hidden(TypedDict):
    """What a filter took out of a net, so that it can be put back."""

    nodes: list[HiddenNode]
    edges: list[HiddenEdge]


class View(TypedDict, total=False):
    """What the view commands were asked for."""

    filter: dict[str, Any]
    hidden: Hidden


class Layout(TypedDict, total=False):
    """The method and options of each stage that has run, and the direction and size of the drawing."""

    stages: dict[str, dict[str, Any]]
    direction: Direction
    width: Amount
    height: Amount


class Fields(TypedDict, total=False):
    """A pmviz graph document."""

    format: Literal["pmviz"]
    version: Annotated[int, Meta(ge=1, le=VERSION)]
    kind: Kind
    name: str
    nodes: Required[list[Node]]
    edges: Required[list[Edge]]
    variants: list[Variant]
    view: View
    layout: Layout
    metrics: dict[str, Any]


class Document:
    """A graph, with whatever has been worked out about it. `fields` is its JSON object."""

    __slots__ = ("fields",)

    def __init__(self, fields: Fields) -> None:
        self.fields = cast(Fields, {"format": FORMAT, "version": VERSION, **fields})
        self.fields.setdefault("kind", _evident_kind(self.nodes))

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
        """A document whose nodes, edges, dummies and `layout` can be changed without touching this one."""
        fields = self.fields.copy()
        fields["nodes"] = [node.copy() for node in self.nodes]
        fields["edges"] = [edge.copy() for edge in self.edges]
        for edge in fields["edges"]:
            if "via" in edge:
                edge["via"] = [dummy.copy() for dummy in edge["via"]]
        if "layout" in fields:
            fields["layout"] = layout = fields["layout"].copy()
            if "stages" in layout:
                layout["stages"] = layout["stages"].copy()
        return Document(fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Document) and self.fields == other.fields

    def __repr__(self) -> str:
        return f"<pmviz {self.kind} {self.name!r}: {len(self.nodes)} nodes, {len(self.edges)} edges>"


def _evident_kind(nodes: list[Node]) -> Kind:
    kinds = {node.get("kind") for node in nodes}
    if "place" in kinds:
        return "ocpn"
    if "operation" in kinds:
        return "workflow"
    return "dfg" if kinds & {"start", "end"} else "graph"


def edge_ends(document: Document) -> list[tuple[int, int]]:
    """The source and target of each edge, as indexes into `nodes`."""
    index = {node["id"]: i for i, node in enumerate(document.nodes)}
    return [(index[edge["source"]], index[edge["target"]]) for edge in document.edges]


def node_text(node: Node) -> str:
    """What is written in or beside a node. Marks such as places show a label only if they have one."""
    kind = node.get("kind")
    if kind in ("silent", "start", "end"):
        return ""
    return node.get("label", "" if kind == "place" else node["id"])


def direction_of(document: Document) -> Direction:
    return document.fields.get("layout", {}).get("direction", "TB")
