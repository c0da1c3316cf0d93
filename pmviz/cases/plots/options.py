"""The options of a chart."""

from typing import Annotated, Literal, TypedDict

from pmviz.options import Option
from pmviz.themes.theme_file import ThemeSource, find_theme

ChartFormat = Literal["svg", "png", "pdf"]


class ChartOptions(TypedDict, total=False):
    title: Annotated[str | None, Option(None, "The title of the chart, in place of the one that pmviz words.", "TEXT")]
    theme: Annotated[
        ThemeSource,
        Option("light", "The colour scheme of the chart, as for `render`.", "light|dark|print|FILE", parse=find_theme),
    ]
