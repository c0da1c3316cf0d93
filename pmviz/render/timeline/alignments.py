"""The timeline of a checked model. A row is a variant's alignment: its own steps, and between them the skipped ones."""

from functools import partial
from typing import Literal

from pmviz.document.model import Document, Row, Variant
from pmviz.geometry.shapes import XY, box_around, grown
from pmviz.render.activity_keys import ActivityKey
from pmviz.render.deviation_signs import SKIPPED_DASHES, draw_sign, kind_color
from pmviz.render.markup import circle, layer, rectangle
from pmviz.render.style import Style
from pmviz.render.timeline.code_legend import CELL_HEIGHT, draw_cell
from pmviz.text.widths import text_width

Departure = Literal["skipped", "extra"] | None
"""How a step of an alignment departs from the model, if it does."""

# All sizes are in pixels.
_BADGE, _EXTRA_STROKE = 4.6, 2.0  # the radius of the disc with the minus or plus, and the frame of an extra step
_SAMPLE, _KEY_ROW, _KEY_GAP, _KEY_FONT, _TEXT_GAP = 24.0, 26.0, 22.0, 12.0, 7.0
_MEANINGS: dict[Departure, str] = {"skipped": "skipped: only the model has it", "extra": "extra: only the case has it"}


def aligned_steps(variant: Variant) -> list[tuple[str, Departure]]:
    steps: list[list[tuple[str, Departure]]] = [[(activity, None)] for activity in variant["activities"]]
    skipped: list[list[tuple[str, Departure]]] = [[] for _ in range(len(steps) + 1)]
    for each in variant.get("deviations", ()):
        if each["kind"] == "skipped":
            skipped[min(each["at"], len(steps))].append((each["activity"], "skipped"))
        elif each["at"] < len(steps):
            steps[each["at"]] = [(variant["activities"][each["at"]], "extra")]
    return [step for before, own in zip(skipped, [*steps, []], strict=True) for step in before + own]


def with_aligned_rows(document: Document) -> tuple[Document, list[list[Departure] | None]]:
    """A document that has only the rows, and the departures in each. A variant that could not be aligned has None.

    An alignment is of the whole model, so no view changes the rows.
    """
    rows: list[Row] = []
    departures: list[list[Departure] | None] = []
    for variant in document.fields["variants"]:
        steps = aligned_steps(variant)
        rows.append({"activities": [activity for activity, _ in steps], "count": variant["count"]})
        if "duration" in variant:
            rows[-1]["duration"] = variant["duration"]
        departures.append([kind for _, kind in steps] if "cost" in variant else None)
    return Document({"nodes": [], "edges": [], "view": {"rows": rows}}), departures


def draw_departure(kind: str, key: ActivityKey, centre: XY, width: float, style: Style, *, coded: bool) -> str:
    """A skipped step is hollow and dashed, and an extra one has a heavy frame. Each has its sign at a corner."""
    theme, box = style.theme, box_around(centre, width, CELL_HEIGHT)
    color = kind_color(kind, theme)
    if kind == "skipped":
        drawn = draw_cell(key._replace(color=theme.background, ink=theme.ink), centre, width, style, coded=coded)
        drawn += rectangle(grown(box, -0.5), rx=3, fill="none", stroke=color, stroke_dasharray=SKIPPED_DASHES)
    else:
        drawn = draw_cell(key, centre, width, style, coded=coded)
        drawn += rectangle(grown(box, -1), fill="none", stroke=theme.background, stroke_width=1.5)
        drawn += rectangle(grown(box, 0.3), fill="none", stroke=color, stroke_width=_EXTRA_STROKE)
    corner = box[2] - 2, box[1]
    badge = circle(corner, _BADGE, fill=color, stroke=theme.background, stroke_width=0.8)
    return drawn + (badge + draw_sign(kind, corner, style.ink_on(color)) if coded else "")


def draw_departure_key(kinds: set[Departure], style: Style, top: float) -> tuple[str, XY]:
    """The samples of the kinds that the rows have, and their bottom right corner."""
    theme, drawn, x, y = style.theme, [], 1.0, top + _KEY_ROW / 2
    sample = partial(draw_departure, key=ActivityKey("", theme.band, theme.ink), width=_SAMPLE, style=style, coded=True)
    for kind, text in _MEANINGS.items():
        if kind and kind in kinds:
            drawn.append(sample(kind, centre=(x + _SAMPLE / 2, y)))
            x += _SAMPLE + _TEXT_GAP
            drawn.append(style.lettering.write([text], (x, y), _KEY_FONT, 0, theme.ink, "start"))
            x += text_width(text, _KEY_FONT) + _KEY_GAP
    return layer("departures", drawn), (x - _KEY_GAP, top + _KEY_ROW * bool(drawn))
