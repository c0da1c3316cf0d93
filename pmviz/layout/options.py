"""The options of the five stages, and the names of their methods."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, get_args

from pmviz.document.model import Direction, Document
from pmviz.document.stages import Stage
from pmviz.errors import OptionError

CycleMethod = Literal["auto", "greedy", "dfs", "flow", "compact", "ilp"]
LayerMethod = Literal["auto", "simplex", "weighted", "ilp", "longest-path"]
OrderMethod = Literal["auto", "reinsertion", "barycenter", "ilp", "tree"]
PositionMethod = Literal["auto", "simplex", "brandes-koepf", "relaxation", "tree", "ring"]
RouteMethod = Literal["auto", "spline", "polyline", "orthogonal"]
Effort = Literal["fast", "normal", "best"]
Preset = Literal["paper", "tree", "circular"]
NodeStyle = Literal["boxes", "glyphs"]

Record = dict[str, Any]
"""What a stage leaves under `layout.stages`: its method, its options, and what it has to say of its result."""


class Options(NamedTuple):
    cycle_method: CycleMethod = "auto"
    first: Sequence[str] = ()
    last: Sequence[str] = ()
    layer_method: LayerMethod = "auto"
    order_method: OrderMethod = "auto"
    effort: Effort = "normal"
    seed: int = 0
    keep_layers: bool = False
    alpha: float = 0.1
    patience: int = 6
    type_range: int = 1
    type_order: Sequence[str] = ()
    position_method: PositionMethod = "auto"
    direction: Direction = "TB"
    node_gap: float = 24
    layer_gap: float = 48
    place_size: float = 28
    wrap_width: float = 140
    route_method: RouteMethod = "auto"
    style: NodeStyle = "boxes"
    aspect: float | None = None
    like: Document | None = None
    solver_limit: int = 2000


# The first stage that each option bears on.
STAGE_OPTIONS: dict[Stage, tuple[str, ...]] = {
    "break-cycles": ("cycle_method", "first", "last", "like"),
    "layer": ("layer_method",),
    "order": ("order_method", "effort", "seed", "keep_layers", "alpha", "patience", "type_range", "type_order"),
    "position": (
        "position_method",
        "direction",
        "node_gap",
        "layer_gap",
        "place_size",
        "wrap_width",
        "style",
        "aspect",
    ),
    "route": ("route_method",),
}

PRESETS: dict[Preset, dict[str, Any]] = {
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

_RANGES = {
    "alpha": (0, 1),
    "patience": (1, 10_000),
    "type_range": (1, 10_000),
    "node_gap": (0, 10_000),
    "layer_gap": (0, 10_000),
    "place_size": (4, 1000),
    "wrap_width": (20, 10_000),
    "aspect": (0.01, 100),
    "solver_limit": (0, 2**31 - 1),
}


def checked_options(given: dict[str, Any]) -> Options:
    """The defaults, with the given options in their place."""
    for name, value in given.items():
        flag = "--" + name.replace("_", "-")
        if name in _RANGES and not _RANGES[name][0] <= value <= _RANGES[name][1]:
            raise OptionError(f"{flag} is {value}, and must be from {_RANGES[name][0]} to {_RANGES[name][1]}")
        kind = Options.__annotations__[name]
        if getattr(kind, "__origin__", None) is Literal and value not in get_args(kind):
            raise OptionError(f"{flag} is {value!r}, and must be one of {', '.join(get_args(kind))}")
    values: dict[str, Any] = {name: tidy(value) if isinstance(value, float) else value for name, value in given.items()}
    return Options(**values)


def tidy(number: float) -> float:
    """A whole number without its `.0`, so that 24 and 24.0 write the same bytes."""
    return int(number) if number == int(number) else number
