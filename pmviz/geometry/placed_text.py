"""Places a name in a box of a given size, around a sign in its upper left corner and signs at its lower edge."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pmviz.geometry.shapes import XY
from pmviz.text.widths import breaks_a_word, shortened, text_width, wrap_indented, wrap_within

LINE_PITCH = 1.2
"""The distance between lines of text, in font sizes."""
_MARGIN = 2.0  # px above and below the text
_REMEMBERED = 4096  # texts in the cache. `fit` and the pages place the same names many times.


class TextRoom(NamedTuple):
    """The box in which a text is placed, with the parts that it must keep clear of. All sizes are in pixels."""

    width: float
    height: float
    padding: float
    """The margin on the left and on the right."""
    corner: XY
    """The width and height of the sign in the upper left corner."""
    foot: float
    """The height of the signs at the lower edge."""


class PlacedText(NamedTuple):
    lines: list[str]
    """The lines of the name, followed by the detail, such as a count, if there is one."""
    centres: list[XY]
    """The centre of each line, measured from the box's upper left corner."""
    size: float
    has_detail: bool
    is_whole: bool
    """No word is broken, and nothing is cut off."""


def fits_whole(name: str, detail: str, room: TextRoom, size: float) -> bool:
    return (placed := _placed(name, detail, room, size)) is not None and placed.is_whole


@lru_cache(_REMEMBERED)
def place_text(name: str, detail: str, room: TextRoom, sizes: Sequence[float]) -> PlacedText:
    """Fits a name and a detail into the room, at the first of the font sizes at which they fit.

    A name that is too long gives up, in this order: its own line breaks, font size, whole words, and its end.
    """
    width, running = room.width - 2 * room.padding, " ".join(name.split())
    attempts = [(text, size) for size in sizes for text in dict.fromkeys((name, running))]
    for text, size in sorted(attempts, key=lambda attempt: breaks_a_word(attempt[0], width, attempt[1])):
        if placed := _placed(text, detail, room, size):
            return placed
    return _cut(running, detail, room, sizes[-1])


def _placed(name: str, detail: str, room: TextRoom, size: float) -> PlacedText | None:
    width, pitch = room.width - 2 * room.padding, LINE_PITCH * size
    for lines in _wrappings(name, room, size):
        lines = [*lines, detail] if detail else lines
        lowest = room.height - max(room.foot, _MARGIN) - pitch * len(lines)
        if lowest < _MARGIN or any(text_width(line, size) > width for line in lines):
            continue
        # The text is centred if it can be. Otherwise it moves down or aside just enough to clear the corner.
        middle = min((room.height - pitch * len(lines)) / 2, lowest)
        lower = [top for i in reversed(range(len(lines))) if middle < (top := room.corner[1] - i * pitch) <= lowest]
        for top, aside in [*((top, False) for top in (middle, *lower)), (middle, True), (lowest, True)]:
            if (centres := _centres(lines, top, room, size, aside=aside)) is not None:
                return PlacedText(lines, centres, size, bool(detail), not breaks_a_word(name, width, size))
    return None


def _wrappings(name: str, room: TextRoom, size: float) -> Iterator[list[str]]:
    """The ways to wrap the name, the best first: in even lines, and then with more and more lines indented."""
    width = room.width - 2 * room.padding
    if not name.strip():
        yield []
        return
    even = wrap_within(name, width, size)
    if len(even) == len(wrap_indented(name, width, size)) and not even[-1].endswith("…"):
        yield even
    for indented in range(_lines_beside_corner(room, size) + 1):
        yield wrap_indented(name, width, size, room.corner[0] - room.padding, indented)


def _lines_beside_corner(room: TextRoom, size: float) -> int:
    return math.ceil(max(room.corner[1] - _MARGIN, 0) / (LINE_PITCH * size))


def _centres(lines: list[str], top: float, room: TextRoom, size: float, *, aside: bool) -> list[XY] | None:
    """The centre of each line, or None if one meets the corner. With `aside`, such a line moves right if it can."""
    centres = []
    for i, line in enumerate(lines):
        x, y, half = room.width / 2, top + i * LINE_PITCH * size, text_width(line, size) / 2
        if line and y < room.corner[1] - 1e-6 and x - half < room.corner[0]:
            x = room.corner[0] + half
            if not aside or x + half > room.width - room.padding + 1e-6:
                return None
        centres.append((x, y + LINE_PITCH * size / 2))
    return centres


def _cut(name: str, detail: str, room: TextRoom, size: float) -> PlacedText:
    """Places as many lines as there is room for, and ends the last with an ellipsis. A tiny box gets no line."""
    width, indented = room.width - 2 * room.padding, _lines_beside_corner(room, size)
    indent = max(room.corner[0] - room.padding, 0)
    most = max(int((room.height - _MARGIN - max(room.foot, _MARGIN)) // (LINE_PITCH * size)), 0)
    has_detail = bool(detail) and most > 1
    lines = wrap_indented(name, width, size, indent, indented)[: most - has_detail]
    lines[-1:] = [line + "…" for line in lines[-1:]] + [detail] * has_detail
    rooms = (width - indent * (i < indented) for i in range(len(lines)))
    lines = [shortened(line, wide, size) if wide >= size else "" for line, wide in zip(lines, rooms, strict=True)]
    centres = [
        ((room.width + indent * (i < indented)) / 2, _MARGIN + (i + 0.5) * LINE_PITCH * size) for i in range(len(lines))
    ]
    return PlacedText(lines, centres, size, has_detail, False)
