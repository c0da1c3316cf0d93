"""What differs between the kinds of graph. Other code asks for a trait, never for a kind.

If a new kind differs in a way that no trait describes, add a trait whose default leaves the other kinds as they are.

A kind with symbols of its own also has a `notation`. Each folder that treats notations apart looks it up in one table,
in `document/notations.py`, `geometry/labels.py`, `layout/forms.py`, `views/apply.py`, `export/export.py`,
`render/output/notations.py`, `render/debug/svg.py` and the explorer.
"""

from typing import Literal, NamedTuple, get_args

Kind = Literal["ocpn", "dfg", "workflow", "bpmn", "graph"]
Notation = Literal["graph", "bpmn"]
BpmnKind = Literal["task", "event", "gateway", "data", "annotation", "region", "frame"]
"""A closed subprocess or call activity is a task too. A region is what BPMN calls a group."""
BPMN_KINDS: tuple[BpmnKind, ...] = get_args(BpmnKind)
NodeKind = Literal["place", "transition", "silent", "activity", "start", "end", "operation", BpmnKind]
MARK_KINDS = ("place", "silent", "start", "end")
"""The kinds of node that stand for no activity, and are drawn as small marks."""


class Traits(NamedTuple):
    """What one kind of graph means, and how it is viewed, laid out and drawn. The defaults are a plain graph's."""

    noun: str
    """What messages call such a graph."""
    node_noun: str = "node"
    told_by: tuple[NodeKind, ...] = ()
    """A document that names no kind has this one if it has a node of these kinds."""

    # What the graph means.
    acyclic: bool = False
    """The edges are dependencies, so a cycle is an error, and an edge that is given twice counts once."""
    is_net: bool = False
    """The graph is a Petri net, which the formats for nets can hold."""
    notation: Notation = "graph"
    """The symbols and conventions that it follows. A folder that treats them apart has a table of objects by this."""
    counts_cases: bool = False
    """The graph sums up a log's cases, with counts and times on its nodes and edges, between a start and an end mark.

    So `render --measure` and `filter --paths` apply, and with its variants all other filters and the timeline do.
    """
    has_rows: bool = True
    """The graph's variants, if it has any, can be listed as the rows of a timeline, and selected there."""
    groups_are_elements: bool = False
    """The groups are parts of the model, as pools and lanes are. They exist even if empty, and cannot be changed."""
    derives_status: bool = False
    """A node that has no status is ready or waiting, by the status of those before it."""

    # Views.
    can_be_filtered: bool = True
    """The graph still says something true when some of its nodes or edges are hidden."""
    bridges_extracted: bool = False
    """What depended on an extracted node gets an edge from what that node depended on."""
    fit_folds_groups: bool = False
    """No node may be hidden, but `fit` may fold groups, whose nodes still tell the state of every member."""

    # Layout.
    direction: Literal["TB", "LR"] = "TB"
    flow_by: Literal["frequency", "life cycle"] = "frequency"
    """What tells `break-cycles` which way the process flows."""
    one_start_cycle_method: str | None = None
    """The method of `break-cycles` for a graph with one initial node and at most one object type."""
    dense_cycle_method: str | None = None
    """The method of `break-cycles` for a graph with very many edges."""
    loops_stay: bool = False
    """Under `--like`, an edge that went back still does so when the rest of its loop is hidden."""
    layer_method: str = "simplex"
    spacers: Literal["terminals", "loops"] = "terminals"
    """What `layer` keeps apart without an edge: the start and end from the rest, or a loop from what leads into it."""
    span_price: float = 0.25
    """What `order` pays for one more layer of an edge's length, in crossings."""
    has_dummies: bool = True
    """A long edge has a dummy in each layer that it passes. Without, layers and orders are the cells of a grid."""
    position_method: str = "simplex"
    route_method: str = "spline"
    merges_edges: bool = False
    """Edges with an end in common share a port and a line, with a dot where they part. That is no crossing."""
    shares_ports: bool = False
    """Any two edges at one node may share a port and a line, even if one enters and the other leaves."""

    # The picture.
    shows_frequency: bool = True
    """A frequent edge is drawn heavier and kept straighter, and a frequent node is shaded."""
    heaviest_share: float = 1.0
    """How far up the scale of widths the most frequent edge lies, from 0 to 1."""
    marks_back_edges: bool = True
    """An edge that runs against the flow has small arrows along its line."""
    status_boxes: bool = False
    """Every box has room for a status mark, so that nothing moves when one arrives."""
    coded_glyphs: bool = False
    """Glyphs have the colours and codes of the timeline, and the legend says what their shapes mean."""

    # Export.
    table_of: Literal["edges", "operations", "flows"] = "edges"
    """What a row stands for when the graph is exported as CSV."""


# A document that names no kind gets the first of these whose `told_by` fits one of its nodes.
KINDS: dict[Kind, Traits] = {
    "ocpn": Traits(
        noun="a Petri net",
        told_by=("place",),
        is_net=True,
        flow_by="life cycle",
        one_start_cycle_method="dfs",
        spacers="loops",
        span_price=0.15,  # lower, since one step takes two layers
        shows_frequency=False,
        heaviest_share=0.4,  # 2.8 px, which is still plainly thinner than the double line of a variable arc
    ),
    "workflow": Traits(
        noun="a workflow",
        told_by=("operation",),
        acyclic=True,
        derives_status=True,
        bridges_extracted=True,
        fit_folds_groups=True,
        span_price=0.3,  # higher, since a long edge that is orthogonal also takes more turns
        position_method="straight",
        route_method="orthogonal",
        merges_edges=True,
        status_boxes=True,
        table_of="operations",
    ),
    "dfg": Traits(
        noun="a process map",
        node_noun="activity",
        told_by=("start", "end"),
        counts_cases=True,
        dense_cycle_method="compact",
        loops_stay=True,
        layer_method="weighted",
        span_price=0.15,  # lower, since most of the length is in rare edges
        coded_glyphs=True,
    ),
    "bpmn": Traits(
        noun="a BPMN model",
        node_noun="element",
        told_by=("task", "event", "gateway"),
        notation="bpmn",
        has_rows=False,
        groups_are_elements=True,
        can_be_filtered=False,
        direction="LR",
        has_dummies=False,
        shares_ports=True,
        heaviest_share=0.4,
        marks_back_edges=False,
        table_of="flows",
    ),
    "graph": Traits(noun="a plain graph"),
}


def evident_kind(node_kinds: set[NodeKind | None]) -> Kind:
    """The kind of a document that names none."""
    for kind, traits in KINDS.items():
        if node_kinds.intersection(traits.told_by):
            return kind
    return "graph"
