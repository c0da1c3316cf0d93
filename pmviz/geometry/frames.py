"""The sizes of a group's frame and title, which layout keeps room for and rendering draws."""

import math

from pmviz.document.groups import group_title
from pmviz.document.model import Document, Group, groups_of
from pmviz.geometry.shapes import XY, Box, box_around
from pmviz.text.widths import text_width, wrap_evenly

TITLE_FONT, TITLE_LINE = 13.0, 16.0  # px; the font size, and the distance between lines
FRAME_PADDING = 10.0
"""Pixels from a frame to the nodes in it."""
TITLE_INSET = 6.0
"""Pixels from a frame to its title, and from the title to what lies below or beside it."""
# A title wraps at this many pixels, which is early, since edges that enter the frame have to pass beside it.
_TITLE_WRAP = 170.0


def title_lines(group: Group) -> list[str]:
    title = group_title(group)
    return wrap_evenly(title, _TITLE_WRAP, TITLE_FONT) if title.strip() else []


def title_size(group: Group) -> XY:
    lines = title_lines(group)
    return math.ceil(max((text_width(line, TITLE_FONT) for line in lines), default=0)), TITLE_LINE * len(lines)


def title_strip(group: Group) -> float:
    """The distance from the top of the frame to the nodes in it, which leaves room for the title."""
    height = title_size(group)[1]
    return height + 2 * TITLE_INSET - 2 if height else FRAME_PADDING


def is_placed(group: Group) -> bool:
    return group.keys() >= {"x", "y", "width", "height"}


def placed_groups(document: Document) -> list[Group]:
    return list(filter(is_placed, groups_of(document)))


def frame_box(group: Group) -> Box:
    return box_around((group["x"], group["y"]), group["width"], group["height"])


def title_box(group: Group) -> Box:
    """The box of the title, which stands in the frame's upper left corner."""
    (left, top, _, _), (width, height) = frame_box(group), title_size(group)
    return left + TITLE_INSET, top + TITLE_INSET - 1, left + TITLE_INSET + width, top + TITLE_INSET - 1 + height


def set_frame(group: Group, box: Box) -> None:
    left, top, right, bottom = box
    group["x"], group["y"] = round((left + right) / 2, 3), round((top + bottom) / 2, 3)
    group["width"], group["height"] = round(right - left, 2), round(bottom - top, 2)
