"""What a picture can be asked to show, whatever its format."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from pmviz.errors import OptionError, listed, quoted
from pmviz.layout.options import NodeStyle
from pmviz.render.theme import Theme
from pmviz.views.alignment import RowOrder

PictureView = Literal["graph", "timeline", "both"]
Measure = Literal["frequency", "cases", "mean", "median"]
ThemeName = Literal["light", "dark"]
"""The themes that an interactive page switches between."""
MAX_ROWS = 30

_CHOICES = {"view": PictureView, "measure": Measure, "style": NodeStyle, "rows": RowOrder, "theme": ThemeName}


@dataclass(frozen=True)
class PictureOptions:
    view: PictureView = "graph"
    measure: Measure = "frequency"
    style: NodeStyle | None = None
    """None keeps the shapes that the document has."""
    rows: RowOrder = "frequency"
    max_rows: int | None = MAX_ROWS
    """None shows every row of the timeline."""
    colors: Mapping[str, str] = field(default_factory=dict)
    theme: ThemeName = "light"
    paint: Theme | None = None
    """Any other theme. It takes the place of the named one."""

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value not in get_args(choices) and not (name == "style" and value is None):
                hint = f"Choose from {listed(get_args(choices))}."
                raise OptionError(f"--{name} cannot be {quoted(str(value))}", hint=hint)
        if self.max_rows is not None and not (isinstance(self.max_rows, int) and self.max_rows >= 1):
            raise OptionError(f"--max-rows must be 1 or more, not {self.max_rows!r}")
