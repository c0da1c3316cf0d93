"""The options of the five stages, and the names of their methods."""

from collections.abc import Sequence
from typing import Annotated, Literal, TypedDict

from pmviz.document.model import Direction
from pmviz.document.stages import Stage
from pmviz.errors import OptionError
from pmviz.options import Option, Range, declared, with_defaults

CycleMethod = Annotated[
    Literal["auto", "greedy", "dfs", "flow", "compact", "packed", "ilp"],
    Option("auto", "How to choose the edges that are drawn against the flow."),
]
LayerMethod = Annotated[
    Literal["auto", "simplex", "weighted", "packed", "ilp", "longest-path"],
    Option("auto", "How to choose each node's layer."),
]
OrderMethod = Annotated[
    Literal["auto", "reinsertion", "barycenter", "ilp", "tree"],
    Option("auto", "How to order the nodes within each layer."),
]
PositionMethod = Annotated[
    Literal["auto", "simplex", "straight", "brandes-koepf", "relaxation", "tree", "ring"],
    Option("auto", "How to choose each node's position within its layer."),
]
RouteMethod = Annotated[Literal["auto", "spline", "polyline", "orthogonal"], Option("auto", "How to draw the edges.")]
Effort = Literal["fast", "normal", "best"]
Preset = Literal["paper", "tree", "circular"]
NodeStyle = Literal["boxes", "glyphs"]
Stubs = Literal["none", "ends", "all"]

_REINSERTION, _BARYCENTER, _SPLINE = ("reinsertion",), ("barycenter",), ("spline",)


def _ratio(text: str) -> float:
    width, _, height = text.partition(":")
    try:
        return float(width) / float(height or 1)
    except (ValueError, ZeroDivisionError):
        raise OptionError(f"--aspect is {text!r}, and must be like 16:9 or 1.5") from None


class MethodOptions(TypedDict, total=False):
    cycle_method: CycleMethod
    layer_method: LayerMethod
    order_method: OrderMethod
    position_method: PositionMethod
    route_method: RouteMethod


class CycleOptions(TypedDict, total=False):
    first: Annotated[Sequence[str], Option((), "Put this node in the first layer. Repeatable.", "NAME")]
    last: Annotated[Sequence[str], Option((), "Put this node in the last layer. Repeatable.", "NAME")]


class OrderOptions(TypedDict, total=False):
    effort: Annotated[
        Effort,
        Option(
            "normal",
            "How long the default ordering method, `reinsertion`, searches for fewer crossings.",
            methods=_REINSERTION,
        ),
    ]
    seed: Annotated[
        int,
        Option(
            0,
            "The seed for the search's random choices. Another seed gives another drawing.",
            "N",
            methods=_REINSERTION,
        ),
    ]
    alpha: Annotated[
        float,
        Option(
            0.1,
            "How strongly the places of one object type are kept together, at the cost of more crossings.",
            "STRENGTH",
            Range(0, 1),
            methods=_REINSERTION + _BARYCENTER,
        ),
    ]
    keep_layers: Annotated[
        bool, Option(False, "Do not let the search move nodes to other layers.", methods=_REINSERTION)
    ]
    patience: Annotated[
        int,
        Option(
            6,
            "The `barycenter` method stops after this many passes over the layers that bring no improvement.",
            "K",
            Range(1, 10_000),
            methods=_BARYCENTER,
        ),
    ]
    type_range: Annotated[
        int,
        Option(
            1,
            "The `barycenter` method pulls a place toward those of its object type in this many nearby layers "
            "of places.",
            "N",
            Range(1, 10_000),
            methods=_BARYCENTER,
        ),
    ]
    type_order: Annotated[
        Sequence[str],
        Option((), "The order of the object types from left to right. Give the flag once for each type.", "TYPE"),
    ]


class DirectionOption(TypedDict, total=False):
    """The direction stands apart from the other options of `position`, since the document has its own field for it."""

    direction: Annotated[
        Direction,
        Option(
            "TB",
            "Which way the process flows: TB is top to bottom, and LR is left to right. For BPMN, the default is LR.",
        ),
    ]


class PositionOptions(TypedDict, total=False):
    node_gap: Annotated[float, Option(24, "The smallest gap between two nodes of a layer.", "PX", Range(0, 10_000))]
    layer_gap: Annotated[float, Option(48, "The smallest gap between two layers.", "PX", Range(0, 10_000))]
    place_size: Annotated[float, Option(28, "The diameter of places and of start and end marks.", "PX", Range(4, 1000))]
    transition_size: Annotated[
        float, Option(48, "The smallest width of a transition or activity.", "PX", Range(4, 1000))
    ]
    label_padding: Annotated[
        float, Option(12, "The space to the left and right of the label in a box.", "PX", Range(4, 200))
    ]
    wrap_width: Annotated[float, Option(140, "The width at which a box's label wraps.", "PX", Range(20, 10_000))]
    style: Annotated[
        NodeStyle,
        Option(
            "boxes",
            "Draw activities as boxes with text, or as glyphs: shapes that show whether an activity starts or "
            "ends cases, and that grow with its frequency.",
        ),
    ]
    aspect: Annotated[
        float | None,
        Option(
            None,
            "Aim for this ratio of width to height, such as 16:9 or 1.5. To get there, unconnected parts are "
            "rearranged, a long drawing is folded into columns, and gaps are widened.",
            "W:H",
            Range(0.01, 100),
            parse=_ratio,
        ),
    ]
    columns: Annotated[
        int | None,
        Option(
            None,
            "Cut a long drawing into N columns that stand side by side, or into N rows if it flows sideways. "
            "With 1, --aspect does not fold it either.",
            "N",
            Range(1, 100),
        ),
    ]


class LayerOptions(TypedDict, total=False):
    stubs: Annotated[
        Stubs | None,
        Option(
            None,
            "Shorten the edges of a map. With ends, each activity that ends cases gets an end mark of its own. With "
            "all, up to six long and rare edges also become pairs of lettered stubs.",
        ),
    ]


class RouteOptions(TypedDict, total=False):
    curvature: Annotated[
        float,
        Option(
            1,
            "How widely the `spline` method rounds the bends of an edge. At 0 they are sharp corners.",
            "SHARE",
            Range(0, 1),
            methods=_SPLINE,
        ),
    ]


class SolverOption(TypedDict, total=False):
    solver_limit: Annotated[
        int,
        Option(
            2000,
            "How long the solver of an `ilp` method may search, counted in branch-and-bound nodes.",
            "N",
            Range(0, 2**31 - 1),
            methods=("ilp",),
        ),
    ]


class Options(
    MethodOptions,
    CycleOptions,
    LayerOptions,
    OrderOptions,
    DirectionOption,
    PositionOptions,
    RouteOptions,
    SolverOption,
):
    """The options that every stage is handed, with all fields filled in."""


class _WholeLayout(TypedDict, total=False):
    preset: Annotated[
        Preset | None,
        Option(
            None,
            "Choose the methods of all stages at once: paper is a published algorithm for object-centric "
            "nets, tree draws a tidy tree, and circular a ring. Other flags override it.",
        ),
    ]
    fresh: Annotated[bool, Option(False, "Run all five stages, and forget the options that the input was drawn with.")]


class LayoutOptions(_WholeLayout, Options):
    """The options of the command `layout`."""


DEFAULTS = with_defaults(Options, {})

METHOD_OPTION: dict[Stage, str] = {
    "break-cycles": "cycle_method",
    "layer": "layer_method",
    "order": "order_method",
    "position": "position_method",
    "route": "route_method",
}

# Each option stands under the first stage whose result it changes.
STAGE_OPTIONS: dict[Stage, tuple[str, ...]] = {
    "break-cycles": ("cycle_method", *declared(CycleOptions)),
    "layer": ("layer_method", *declared(LayerOptions)),
    "order": ("order_method", *declared(OrderOptions)),
    "position": ("position_method", "direction", *declared(PositionOptions)),
    "route": ("route_method", *declared(RouteOptions)),
}

# `fit` chooses these options, unless the user has set them.
SHAPING = ("direction", "node_gap", "layer_gap", "label_padding", "place_size", "wrap_width")

PRESETS: dict[Preset, Options] = {
    "paper": {
        "cycle_method": "greedy",
        "layer_method": "ilp",
        "order_method": "barycenter",
        "position_method": "brandes-koepf",
        "route_method": "polyline",
    },
    "tree": {
        "layer_method": "longest-path",
        "order_method": "tree",
        "position_method": "tree",
        "route_method": "orthogonal",
    },
    "circular": {"position_method": "ring"},
}


def methods_of(stage: Stage) -> list[str]:
    """Gives the names that the stage's `--method` takes, with `auto` first."""
    return declared(MethodOptions)[METHOD_OPTION[stage]].choices
