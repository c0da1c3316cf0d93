"""Which layout stages a document has been through, and how to take their results away."""

from collections.abc import Container
from copy import deepcopy
from typing import Any, Literal, NamedTuple, cast, get_args

from pmviz.document.model import Document, FitRecord, StageRecord, Stages, groups_of
from pmviz.document.notations import rules_of

Stage = Literal["break-cycles", "layer", "order", "position", "route"]
STAGES: tuple[Stage, ...] = get_args(Stage)


class _StageFields(NamedTuple):
    """The names of the fields that one stage writes."""

    on_nodes: tuple[str, ...] = ()
    on_edges: tuple[str, ...] = ()
    on_dummies: tuple[str, ...] = ()
    on_layout: tuple[str, ...] = ()
    on_groups: tuple[str, ...] = ()


_FIELDS: dict[Stage, _StageFields] = {
    "break-cycles": _StageFields(on_edges=("reversed",)),
    "layer": _StageFields(("layer",), ("via", "own_end", "resumed")),
    "order": _StageFields(("order",), (), ("order",), on_groups=("borders",)),
    "position": _StageFields(
        ("x", "y", "label_at", "label_width", "label_prefix"),
        (),
        ("x", "y", "holds_label"),
        ("direction", "width", "height"),
        ("x", "y", "width", "height"),
    ),
    "route": _StageFields(on_edges=("route", "label_at", "label_width")),
}


def stage_records(document: Document) -> Stages:
    return document.fields.get("layout", {}).get("stages", {})


def stage_record(document: Document, stage: Stage) -> StageRecord:
    """The method and options that a stage ran with. The record is empty if another program stood in."""
    return stage_records(document).get(stage, {})


def has_result(document: Document, stage: Stage) -> list[bool]:
    """For each edge or node that a stage writes to, whether it has the stage's fields."""
    if stage == "break-cycles":
        return ["reversed" in edge for edge in document.edges]
    if stage == "route":
        return ["route" in edge for edge in document.edges]
    if stage == "position":
        return ["x" in node and "y" in node for node in document.nodes]
    return [stage in node for node in document.nodes]


def is_done(document: Document, stage: Stage) -> bool:
    """Whether a stage's fields are there, whoever wrote them."""
    present = has_result(document, stage)
    if not present:
        done = bool(stage_record(document, stage))
    else:
        # An edge that does not say is not reversed.
        done = any(present) if stage == "break-cycles" else all(present)
    builds_on: dict[Stage, Stage] = {"order": "layer", "route": "position"}
    return done and (stage not in builds_on or is_done(document, builds_on[stage]))


def is_placed_by_author(document: Document) -> bool:
    """Whether the document is a BPMN model that still has the coordinates that came with it."""
    is_placed_elsewhere = is_done(document, "position") and not stage_record(document, "position")
    return rules_of(document).has_authored_diagrams and is_placed_elsewhere


def clear_from(document: Document, first: Stage) -> None:
    """Removes the results of a stage and of all later ones. It changes the document in place."""
    layout = cast(dict[str, Any], document.fields.get("layout", {}))
    document.fields.pop("metrics", None)
    dropped = STAGES[STAGES.index(first) :]
    marks, stubs = _parts_of_stubs(document)
    nodes, edges = [*document.nodes, *marks], [*document.edges, *stubs]
    for stage in dropped:
        results = _FIELDS[stage]
        _remove(nodes, results.on_nodes)
        _remove(edges, results.on_edges)
        _remove(groups_of(document), results.on_groups)
        _remove([layout], results.on_layout)
        if results.on_dummies:
            _remove([dummy for edge in edges for dummy in edge.get("via", ())], results.on_dummies)
        layout.get("stages", {}).pop(stage, None)
    if "position" in dropped:
        _remove_fitted_sizes(nodes)
        rules_of(document).drop_positions(document)
    if not layout.get("stages"):
        layout.pop("stages", None)
    if not layout:
        document.fields.pop("layout", None)


def _parts_of_stubs(document: Document) -> tuple[list[Any], list[Any]]:
    """The marks and the second stubs of the edges. The copies of a document share them, so they are copied first."""
    marks, stubs = [], []
    for edge in (edge for edge in document.edges if "own_end" in edge):
        edge["own_end"] = edge["own_end"].copy()
        marks.append(edge["own_end"])
        if "resumed" in edge:
            edge["resumed"] = deepcopy(edge["resumed"])
            marks.append(edge["resumed"]["start"])
            stubs.append(edge["resumed"])
    return marks, stubs


def drop_layout(document: Document) -> Document:
    """A copy as it was before any layout stage. Sizes and shapes that were given stay."""
    bare = document.copy()
    clear_from(bare, STAGES[0])
    return bare


def _remove(items: list[Any], names: tuple[str, ...]) -> None:
    for name in names:
        for item in items:
            if name in item:
                del item[name]


def _remove_fitted_sizes(nodes: list[Any]) -> None:
    """Removes the sizes and shapes that `position` chose, unless someone has changed them since."""
    for node in nodes:
        for name, value in node.pop("fitted", {}).items():
            if name in ("shape", "width", "height") and node.get(name) == value:
                del node[name]


def take_over(document: Document, part: Literal["filter", "layout"], names: Container[str]) -> None:
    """Marks these options as the user's own, so that a later `fit` keeps them. It changes the document in place."""
    record = document.fields.get("fit", {})
    if part in record:
        chosen: dict[str, Any] = {name: value for name, value in record[part].items() if name not in names}
        document.fields["fit"] = cast(FitRecord, {**record, part: chosen})


def take_over_folds(document: Document) -> None:
    """Marks the folded groups as the user's own choice, so that a later `fit` keeps them. It works in place."""
    if "fold" in (record := document.fields.get("fit", {})):
        document.fields["fit"] = cast(FitRecord, {name: value for name, value in record.items() if name != "fold"})
