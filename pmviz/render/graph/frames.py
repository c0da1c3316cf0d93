"""The frames of groups, and their titles."""

from pmviz.document.groups import ROOT, Nesting, group_title
from pmviz.document.model import groups_of
from pmviz.document.notations import rules_of
from pmviz.geometry.frames import TITLE_FONT, TITLE_LINE, frame_box, is_placed, title_box, title_lines
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.markup import element, rectangle, text_element
from pmviz.render.style import Style
from pmviz.text.widths import text_width
from pmviz.themes.colors import mix

_CORNER = 8.0
# A frame's fill has this share of its hue, and more for each frame around it, up to where lines still stand out on it.
_TINT, _TINT_A_LEVEL, _MOST_TINT = 0.07, 0.04, 0.2
_OUTLINE_TINT, _TITLE_TINT = 0.55, 0.45


def draw_frames(measure: Measure, style: Style) -> list[str]:
    """Draws the frames, the outer ones first. Each outermost group has a hue, which those within it share."""
    document, theme = measure.document, style.theme
    nesting = Nesting(document)
    indexes = {group["id"]: i for i, group in enumerate(groups_of(document))}
    outermost = [number for number in range(1, len(nesting.groups)) if nesting.parent[number] == ROOT]
    # Where colour already means object types, states, activities or a measure, frames are grey.
    is_plain = style.type_pens or style.states or style.keys or "frames" in measure.mutes
    hues = {
        number: theme.line if is_plain else theme.palette[i % len(theme.palette)] for i, number in enumerate(outermost)
    }
    drawn = []
    for number, group in enumerate(nesting.groups):
        if number == ROOT or not is_placed(group) or rules_of(document).is_element(group):
            continue
        around = nesting.around(number)
        hue, tint = hues[around[-1]], min(_TINT + _TINT_A_LEVEL * (len(around) - 1), _MOST_TINT)
        fill, stroke = mix(theme.background, hue, tint), mix(theme.background, hue, _OUTLINE_TINT)
        frame = rectangle(frame_box(group), rx=_CORNER, fill=fill, stroke=stroke, stroke_width=1)
        left, top, _, _ = title_box(group)
        title = "".join(
            style.lettering.write(
                [line],
                (left + text_width(line, TITLE_FONT) / 2, top + TITLE_LINE * (i + 0.5)),
                TITLE_FONT,
                TITLE_LINE,
                mix(theme.ink, hue, _TITLE_TINT),
            )
            for i, line in enumerate(title_lines(group))
        )
        content = text_element("title", group_title(group)) + frame + title
        drawn.append(element("g", content, class_="group", data_group=indexes[group["id"]]))
    return drawn
