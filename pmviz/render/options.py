"""The options of `render`: what a picture shows, its colours, and the file that it becomes."""

from collections.abc import Mapping
from typing import Annotated, Literal, TypedDict

from pmviz.errors import OptionError, quoted
from pmviz.layout.options import NodeStyle
from pmviz.options import Option, Range, number_or_word
from pmviz.themes.colors import parse_color
from pmviz.themes.theme_file import ThemeSource, find_theme
from pmviz.views.alignment import RowOrder

PictureFormat = Literal["svg", "png", "pdf", "html"]
PictureView = Literal["graph", "timeline", "both"]
MeasureName = Literal["frequency", "cases", "mean", "median", "total", "min", "max"]
ThemeName = Literal["light", "dark"]
"""The themes that an interactive page switches between."""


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


class ContentOptions(TypedDict, total=False):
    """What a picture shows, whatever its format. The explorer's page may ask for these."""

    view: Annotated[
        PictureView,
        Option(
            "graph",
            "Draw the graph, the timeline, or both side by side. The timeline has a row for each variant of a log.",
        ),
    ]
    measure: Annotated[
        MeasureName,
        Option(
            "frequency",
            "What a map's labels and colours show. frequency and cases are counts, and the others are waiting "
            "and service times. Use total to find bottlenecks.",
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


class PictureOptions(ContentOptions, total=False):
    """The options that the drawing code is given, with their defaults filled in."""

    theme: Annotated[
        ThemeSource,
        Option(
            "light",
            "The colour scheme. print uses only greys. A JSON or TOML file sets colours of your own.",
            "light|dark|print|FILE",
            parse=find_theme,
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


class RenderOptions(_FileOptions, PictureOptions, total=False):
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
