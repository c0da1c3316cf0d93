"""The tags that stand beside a node of a checked model: one if it is skipped, and others for the extra steps after it.

They are a part of the node's caption, under any text that it has, so every layout keeps room for them.
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from pmviz.document.conformance_types import ExtraSteps, deviations_at
from pmviz.document.model import Node, node_text
from pmviz.geometry.shapes import XY, Box, box_around
from pmviz.text.widths import shortened, text_width, wrap_evenly

# All sizes are in pixels.
TAG_FONT, TAG_LINE = 12.0, 14.0
SIGN_ROOM = 16.0
"""The room at a tag's left for its minus or plus."""
TAG_PADDING = 6.0
_MARGIN, _GAP = 2.0, 3.0  # above and below a tag's text, and between two tags
_FIGURE_GAP = 8.0  # between the name and the count. A name may end in a number too.
_NAME_WIDTH, _MOST_LINES = 120.0, 2  # With its sign and its count, a tag is then about as wide as a long task.


class Tag(NamedTuple):
    kind: Literal["skipped", "extra"]
    lines: list[str]
    cases: int
    figure: str
    """The cases as they are written."""
    is_rare: bool

    @property
    def size(self) -> XY:
        width = max(text_width(line, TAG_FONT) for line in self.lines) + text_width(self.figure, TAG_FONT)
        return math.ceil(SIGN_ROOM + width + _FIGURE_GAP + TAG_PADDING), TAG_LINE * len(self.lines) + 2 * _MARGIN


def tags_of(node: Node) -> list[Tag]:
    """The rare extra steps share a tag, which has no room for their names."""
    if not (found := deviations_at(node)):
        return []
    tags = []

    def add(kind: Literal["skipped", "extra"], lines: list[str], cases: int, is_rare: bool) -> None:
        # A case may deviate at several members of a folded group, so only the largest count of those is sure.
        tags.append(Tag(kind, lines, cases, "≥ " * ("folded_group" in node) + f"{cases:,}", is_rare))

    if skipped := found.get("skipped"):
        add("skipped", ["skipped"], skipped["cases"], skipped.get("rare", False))
    named = [steps for steps in found.get("extra", ()) if not steps.get("rare")]
    for steps in named:
        add("extra", _name_lines(steps, node), steps["cases"], False)
    if rare := found.get("rare_extra"):
        add("extra", ["others" if named else "extra"], rare["cases"], True)
    return tags


def _name_lines(steps: ExtraSteps, node: Node) -> list[str]:
    activity = "first: " * steps.get("before", False) + steps["activity"]
    if activity.split() == node_text(node).split():
        return ["repeated"]
    lines = wrap_evenly(" ".join(activity.split()) or "?", _NAME_WIDTH, TAG_FONT)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [shortened(" ".join(lines[_MOST_LINES - 1 :]), _NAME_WIDTH, TAG_FONT)]
    return lines


def with_tags(text: XY, node: Node) -> XY:
    """The size of a node's whole caption, given that of its text."""
    if not (sizes := [tag.size for tag in tags_of(node)]):
        return text
    height = text[1] + sum(height + _GAP for _, height in sizes) - (0 if text[1] else _GAP)
    return max(text[0], *(width for width, _ in sizes)), height


def tag_boxes(node: Node, caption: Box) -> Iterator[tuple[Tag, Box]]:
    """The tags at the foot of the caption's box. They line up with its side if that faces the node."""
    left, _, right, bottom = caption
    for tag in reversed(tags_of(node)):
        width, height = tag.size
        x = min(max(node["x"], left + width / 2), right - width / 2)
        yield tag, box_around((x, bottom - height / 2), width, height)
        bottom -= height + _GAP
