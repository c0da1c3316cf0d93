"""The timeline's column for a comparison: how much of each side a row is."""

from typing import NamedTuple

from pmviz.document.model import Document, Row
from pmviz.document.sides import SIDES, share_text
from pmviz.geometry.shapes import XY
from pmviz.render.markup import rectangle
from pmviz.render.style import Style
from pmviz.render.text.wording import one_line
from pmviz.text.widths import shortened
from pmviz.views.captions import side_labels
from pmviz.views.rows import row_total, sources_of_rows

SIDES_WIDTH = 190.0
_FONT, _GAP, _BAR = 11.0, 3.0, 52.0  # px; a share such as <0.1% fits beside the longest bar


class RowShares(NamedTuple):
    of: dict[tuple[str, ...], list[float | None]]
    """For each row, by its activities, its share of each side."""
    most: float
    names: list[str]


def row_shares(document: Document) -> RowShares:
    lines = sources_of_rows(document).items()
    counts = {row: [sum(v["sides"][side]["count"] for v in variants) for side in SIDES] for row, variants in lines}
    totals = [row_total(document, side) for side in SIDES]
    shares = {
        row: [count / total if total else None for count, total in zip(pair, totals, strict=True)]
        for row, pair in counts.items()
    }
    most = max((share or 0 for pair in shares.values() for share in pair), default=0) or 1
    return RowShares(shares, most, list(map(one_line, side_labels(document))))


def draw_sides_heading(shares: RowShares, centre: XY, style: Style) -> str:
    texts = (shortened(name, SIDES_WIDTH / 2 - 3 * _GAP, _FONT) for name in shares.names)
    return "".join(_beside(text, side, _GAP, centre, style) for side, text in enumerate(texts))


def draw_row_sides(shares: RowShares, row: Row, centre: XY, style: Style) -> str:
    """Draws two bars that grow from the middle, with the first side on the left."""
    drawn, (x, y) = "", centre
    for side, share in enumerate(shares.of.get(tuple(row["activities"]), ())):
        length = _BAR * (share or 0) / shares.most
        left = x + 0.5 if side else x - 0.5 - length
        drawn += rectangle((left, y - 4, left + length, y + 4), fill=style.side_color(side, 1))
        drawn += _beside(share_text(share), side, length + 1.5 * _GAP, centre, style)
    return drawn


def _beside(text: str, side: int, distance: float, centre: XY, style: Style) -> str:
    at = centre[0] + (distance if side else -distance), centre[1]
    return style.lettering.write([text], at, _FONT, 0, style.side_color(side, 2), "start" if side else "end")
