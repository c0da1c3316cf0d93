"""The table under a timeline that spells out its codes, and the coloured cell that both are made of."""

from collections.abc import Mapping

from pmviz.geometry.shapes import XY, box_around
from pmviz.render.activity_keys import ActivityKey
from pmviz.render.markup import element, layer, rectangle, text_element
from pmviz.render.style import Style
from pmviz.render.text.wording import one_line
from pmviz.text.widths import shortened, text_width

# All sizes are in pixels.
CELL_HEIGHT = 18.0
_CODE_FONT, _NAME_FONT = 10.0, 12.0
_LEAST_CELL, _CELL_PADDING = 22.0, 3.0
_ROW, _TEXT_GAP, _COLUMN_GAP, _LONGEST_NAME = 22.0, 7.0, 22.0, 900.0


def cell_width(keys: list[ActivityKey]) -> float:
    return round(max([_LEAST_CELL, *(text_width(key.code, _CODE_FONT) + 2 * _CELL_PADDING for key in keys)]))


def draw_cell(key: ActivityKey, centre: XY, width: float, style: Style, *, coded: bool = True) -> str:
    shape = rectangle(box_around(centre, width, CELL_HEIGHT), rx=min(3, width / 6), fill=key.color)
    return shape + (style.lettering.write([key.code], centre, _CODE_FONT, 0, key.ink) if coded else "")


def draw_code_legend(names: Mapping[str, str], style: Style, top: float, room: float) -> tuple[str, XY]:
    """The table of these activities, sorted by code down its columns, and its bottom right corner."""
    if not names:
        return "", (0.0, top)
    activities = sorted(names, key=lambda activity: style.keys[activity].code)
    texts = [shortened(one_line(names[activity]), _LONGEST_NAME, _NAME_FONT) for activity in activities]
    cell = cell_width([style.keys[activity] for activity in activities])
    pitch = cell + _TEXT_GAP + max(text_width(text, _NAME_FONT) for text in texts) + _COLUMN_GAP
    depth = -(-len(texts) // max(int((room + _COLUMN_GAP) // pitch), 1))
    drawn = []
    for i, (activity, text) in enumerate(zip(activities, texts, strict=True)):
        x, y = i // depth * pitch, top + (i % depth + 0.5) * _ROW
        sample = draw_cell(style.keys[activity], (x + cell / 2, y), cell, style)
        name = style.lettering.write([text], (x + cell + _TEXT_GAP, y), _NAME_FONT, 0, style.theme.ink, "start")
        drawn.append(element("g", text_element("title", names[activity]) + sample + name, class_="code"))
    return layer("codes", drawn), (-(-len(texts) // depth) * pitch - _COLUMN_GAP, top + depth * _ROW)
