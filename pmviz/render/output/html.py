"""One self-contained page: the scene, and the style sheets and scripts of `page/`."""

import base64
import hashlib
import html
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import get_args

import msgspec

from pmviz.document.model import Document
from pmviz.geometry.outlines import Outlines
from pmviz.layout.common.two_cores import at_once
from pmviz.layout.pipeline import complete
from pmviz.render.graph.measures import measures_of, picture_measure
from pmviz.render.graph.measures.totals import with_totals
from pmviz.render.options import PictureOptions, ThemeName
from pmviz.render.output.scene import Json, drawing_of, has_timeline, map_part, timeline_part
from pmviz.render.output.scripts import SHARED_PAGE, joined_script
from pmviz.render.style import style_for
from pmviz.render.text.lettering import Lettering
from pmviz.text.names import printable
from pmviz.themes.theme import DARK
from pmviz.themes.theme_file import find_theme
from pmviz.views.alignment import RowOrder
from pmviz.views.apply import apply_view, request_of

_STYLE_SHEETS = ("base.css", "map.css", "timeline.css", "side.css")
# The drawings differ mostly in paint, so they are cut into pieces before each fill or stroke, and between elements.
_CUTS = ((" fill=", "\0 fill="), (" stroke=", "\0 stroke="), ("><", ">\0<"), ("\0</", "</"))

_PAGE = """<!doctype html>
<html lang="en" data-theme="{theme}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="scene">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def to_html(document: Document, options: PictureOptions) -> bytes:
    """A map's page always has the whole timeline. The theme, the order of rows and the selection say how it opens."""
    document = complete(document, style=options["style"])
    request = request_of(document)
    if select := request.pop("select", None):
        document = apply_view(document, request)
    options = options | {"view": "both" if has_timeline(document) else "graph"}
    theme = "dark" if find_theme(options["theme"]) == DARK else "light"
    # For a large log, the drawings and the clustering of the rows each take seconds.
    drawings, timeline = at_once(
        lambda _: _other_measures(document, options),
        lambda _: timeline_part(document, get_args(RowOrder)),
        lambda _: None,
    )
    scene = map_part(document, options, get_args(ThemeName), draws=False) | timeline
    opening = {"theme": theme, "order": options["rows"], "select": select, "measure": options["measure"]}
    data = msgspec.json.encode({"scene": scene, **opening, **drawings})
    script = joined_script(SHARED_PAGE, "standalone.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return _PAGE.format(
        theme=theme,
        policy=f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'",
        title=html.escape(printable(options["title"] or document.name) or "pmviz"),
        style="".join(SHARED_PAGE.joinpath(name).read_text(encoding="utf-8") for name in _STYLE_SHEETS),
        data=data.decode().replace("<", "\\u003c"),  # No label may end the script element.
        script=script,
    ).encode()


def _other_measures(document: Document, options: PictureOptions) -> Json:
    """The drawings under every measure. They share most of their text, so each lists indexes into `pieces`."""
    document = with_totals(document)
    measures = {}
    for name in measures_of(document):
        # A fixed scale is of one measure's values, and would not suit those of another.
        top = options["color_max"] if name == options["measure"] else None
        measures[name] = picture_measure(document, options | {"measure": name, "color_max": top})
    numbers: dict[str, int] = {}

    @cache
    def numbered(line: str) -> list[int]:
        """Each node, edge and label has a line of its own, and many look the same under several measures."""
        return [numbers.setdefault(piece, len(numbers)) for piece in _pieces(line)]

    told: Json = {name: {"drawings": {}} for name in measures}
    outlines = Outlines(document)
    for theme in get_args(ThemeName):
        style = replace(style_for(document, options | {"theme": theme}, Lettering()), outlines=outlines, drawn={})
        numbered.cache_clear()  # The lines of another theme would only take memory.
        for name, measure in measures.items():
            lines = drawing_of(measure, style).splitlines(keepends=True)
            told[name]["drawings"][theme] = list(chain.from_iterable(map(numbered, lines)))
            told[name]["differences"] = measure.ranking(style)
    return {"measures": told, "pieces": list(numbers)}


def _pieces(svg: str) -> list[str]:
    """The cuts are marked with a null character, which no SVG has."""
    for whole, cut in _CUTS:
        svg = svg.replace(whole, cut)
    return svg.split("\0")
