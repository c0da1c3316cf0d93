"""The options of `render`: what a picture shows, its colours, and the file that it becomes."""

import re
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Annotated, Literal, NamedTuple, TypedDict

from pmviz.errors import OptionError, quoted
from pmviz.layout.options import NodeStyle
from pmviz.options import Option, Range, number_or_word
from pmviz.text.figures import SECONDS_IN
from pmviz.themes.colors import parse_color
from pmviz.themes.theme_file import ThemeSource, find_theme
from pmviz.views.alignment import RowOrder

PictureFormat = Literal["svg", "png", "pdf", "html"]
PictureView = Literal["graph", "timeline", "both"]
MeasureName = Literal["frequency", "cases", "mean", "median", "total", "min", "max"]
ThemeName = Literal["light", "dark"]
"""The themes that an interactive page switches between."""
ValueKind = Literal["count", "time", "share"]

_MEASURE_HELP = (
    "What a map's labels and colours show. frequency and cases are counts, and the others are waiting and service "
    "times. Use total to find bottlenecks."
)
_COLOR_MAX = re.compile(r"\s*([1-9]\d{0,2}(?:,\d{3})+|\d*\.?\d+(?:e[-+]?\d+)?)\s*([a-z]*|%)\s*")
_LARGEST_COLOR_MAX = 1e18


class ColorMax(NamedTuple):
    """The top of a scale of colours: a count, a time in seconds, or a share from 0 to 1."""

    kind: ValueKind
    value: float
    unit: str


def color_max_of(given: object) -> ColorMax:
    found = _COLOR_MAX.fullmatch(f"{given.total_seconds()}s" if isinstance(given, timedelta) else str(given))
    if found and found[2] in ("", "%", *SECONDS_IN):
        number, unit = float(found[1].replace(",", "")), found[2]
        if unit == "%" and 0 < number <= 100:
            return ColorMax("share", number / 100, unit)
        if unit != "%" and 0 < number < _LARGEST_COLOR_MAX:
            return ColorMax("time" if unit else "count", number * SECONDS_IN.get(unit, 1), unit)
    raise OptionError(
        f"--color-max is {quoted(str(given))}, and must be a count, a time or a percentage above 0",
        hint=f"Write 5000, 20% or 30d. The units of time are {', '.join(SECONDS_IN)}.",
    )


def _row_limit(text: str) -> int | str | None:
    return None if text == "all" else number_or_word(text)


def _type_colors(texts: list[str]) -> dict[str, str]:
    colors = {}
    for text in texts:
        name, equals, color = text.rpartition("=")
        if not equals:
            raise OptionError(f"--color takes TYPE=COLOR, not {quoted(text)}", hint="For example: --color item=teal")
        colors[name] = parse_color(color)
    return colors


def _statuses(file: str) -> dict[str, str]:
    from pmviz.formats.statuses import read_statuses

    return read_statuses(file)


class _PartOptions(TypedDict, total=False):
    view: Annotated[
        PictureView,
        Option(
            "graph",
            "Draw the graph, the timeline, or both side by side. The timeline has a row for each variant of a log.",
        ),
    ]
    style: Annotated[
        NodeStyle | None,
        Option(
            None,
            "Draw a map's activities as boxes, or as coloured shapes. By default they keep the style of the layout.",
        ),
    ]
    rows: Annotated[
        RowOrder,
        Option(
            "frequency",
            "The order of the timeline's rows. cluster puts similar rows together, and lines up their common steps.",
        ),
    ]
    max_rows: Annotated[
        int | None,
        Option(
            30,
            "How many rows the timeline shows. Selected rows are shown even beyond that.",
            "N|all",
            Range(1),
            parse=_row_limit,
        ),
    ]
    colors: Annotated[
        Mapping[str, str] | None,
        Option(
            None,
            "Give an object type this colour, which is a CSS name or #rrggbb. Repeatable.",
            "TYPE=COLOR",
            flag="--color",
            parse=_type_colors,
            repeatable=True,
        ),
    ]


class ContentOptions(_PartOptions, total=False):
    """What a picture shows, whatever its format. The explorer's page may ask for these."""

    measure: Annotated[MeasureName, Option("frequency", _MEASURE_HELP)]


class _LookOptions(TypedDict, total=False):
    title: Annotated[str | None, Option(None, "Write this title above the picture.", "TEXT")]
    color_max: Annotated[
        str | float | timedelta | None,
        Option(
            None,
            "The value that gets the darkest colour, so that two pictures share one scale. It is a count, a time "
            "such as 30d, or for a comparison's shares a difference such as 20%.",
            "VALUE",
        ),
    ]
    theme: Annotated[
        ThemeSource,
        Option(
            "light",
            "The colour scheme. print uses only greys. A JSON or TOML file sets colours of your own.",
            "light|dark|print|FILE",
            parse=find_theme,
        ),
    ]


class PictureOptions(ContentOptions, _LookOptions, total=False):
    """The options that the drawing code is given, with their defaults filled in. `measure` gives the colours."""

    second_measure: Annotated[
        MeasureName | Literal["none"] | None,
        Option(None, "The measure whose figures are written beside those of the first. With none, no figure is."),
    ]


class _MeasuresOption(TypedDict, total=False):
    measure: Annotated[
        Sequence[MeasureName | Literal["none"]] | MeasureName | Literal["none"],
        Option(
            "frequency",
            f"{_MEASURE_HELP} Give it twice for two figures, of which the first has the colours. "
            "With none, no figures are written.",
        ),
    ]


class _FileOptions(TypedDict, total=False):
    format: Annotated[
        PictureFormat,
        Option("svg", "The format of the picture. Without this flag, the extension of the file after -o decides."),
    ]
    scale: Annotated[
        float | None,
        Option(
            None,
            "How many times to enlarge a PNG. The default is 2, or less for a very large drawing.",
            "FACTOR",
            Range(0, 100, without_least=True),
        ),
    ]


class _DrawingOptions(TypedDict, total=False):
    status: Annotated[
        Mapping[str, str] | None,
        Option(
            None,
            "Colour the nodes by this table, which has the columns id and status. The layout stays as it is.",
            "FILE",
            parse=_statuses,
        ),
    ]
    font: Annotated[
        str | None, Option(None, "Use this installed font in a PNG or PDF, such as 'Noto Sans CJK JP'.", "NAME")
    ]
    debug: Annotated[
        bool,
        Option(
            False,
            "Draw an unfinished layout as it stands after its last stage, without running the stages that are missing.",
        ),
    ]


class RenderOptions(_FileOptions, _MeasuresOption, _PartOptions, _LookOptions, _DrawingOptions):
    """The options as a user gives them."""


class SettledOptions(_FileOptions, PictureOptions, _DrawingOptions):
    """The same, once they have been checked."""
