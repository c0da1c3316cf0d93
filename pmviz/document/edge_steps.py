"""The two kinds of step that an edge of a map can stand for.

When a view takes B out of the case A, B, C, the edge from A to C gains a step that the log does not have, and whose
wait spans B. That step is indirect. Rankings and comparisons go by the direct steps alone.
"""

from typing import Any, Literal, TypeVar, cast

from pmviz.document.model import Edge, Node, StepFigures
from pmviz.text.figures import ABSENT

StepKind = Literal["direct_steps", "indirect_steps"]
STEP_KINDS: tuple[StepKind, StepKind] = ("direct_steps", "indirect_steps")
INDIRECT_MARK = "*"
_Item = TypeVar("_Item", bound=Node | Edge)
_FIGURES = (*StepFigures.__annotations__, *STEP_KINDS)


def direct_only(item: _Item) -> _Item:
    """An edge with the figures of its direct steps in place of its own. Anything else comes back as it is."""
    fields = cast(dict[str, Any], item)
    if "direct_steps" not in fields:
        return item
    return cast(_Item, {name: v for name, v in fields.items() if name not in _FIGURES} | fields["direct_steps"])


def indirect_mark(item: Node | Edge) -> str:
    """The mark after the figure of an edge that has indirect steps. A bypass needs none, since its line is broken."""
    return INDIRECT_MARK if "indirect_steps" in item and not item.get("bypass") else ""


def with_mark(figure: str, edge: Edge) -> str:
    """The figure as it is written on the edge. One that is missing or not known gets no mark."""
    return figure if figure in ("", ABSENT) else figure + indirect_mark(edge)


def kinds_of_step(edge: Edge) -> list[tuple[str, StepFigures]]:
    """The word for each kind of step and its figures, if the edge has indirect ones."""
    return [(kind.removesuffix("_steps"), edge[kind]) for kind in STEP_KINDS if kind in edge]
