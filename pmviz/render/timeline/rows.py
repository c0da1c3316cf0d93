"""The timeline: a row for each variant, with its rank, its count and a cell for each step."""

from collections.abc import Iterator
from typing import NamedTuple

from pmviz.document.model import Document, Row, is_checked, node_text, timeline_rows, traits_of, types_with_variants
from pmviz.document.sides import check_sides, is_comparison
from pmviz.errors import PmvizError
from pmviz.geometry.shapes import XY
from pmviz.render.markup import element, layer, rectangle, text_element
from pmviz.render.style import Style
from pmviz.render.text.wording import counted, percent_text, units
from pmviz.render.timeline.alignments import Departure, draw_departure, draw_departure_key, with_aligned_rows
from pmviz.render.timeline.code_legend import CELL_HEIGHT, cell_width, draw_cell, draw_code_legend
from pmviz.render.timeline.sides import SIDES_WIDTH, RowShares, draw_row_sides, draw_sides_heading, row_shares
from pmviz.text.figures import TimeUnits
from pmviz.text.widths import text_width
from pmviz.themes.colors import mix
from pmviz.views.alignment import Arranged, arrange
from pmviz.views.rows import row_total

# All sizes are in pixels.
_FONT, _ROW, _GAP, _CELL_GAP = 11.0, 24.0, 10.0, 3.0
_BAR, _SHARE, _REPEATS = 48.0, 38.0, 36.0  # The room for a row's bar, its share, and its count of selected edges.
_DURATION_TITLE, _UNALIGNED = "Mean duration", "not aligned"
# With more columns than these, steps are stripes without codes, which share `_NARROW_WIDTH`.
_MOST_CODED_COLUMNS, _NARROW_WIDTH, _NARROWEST = 72, 1800.0, 2.0
_LEAST_LEGEND_WIDTH = 520.0
_UNSELECTED = 0.6  # While some rows are selected, the cells of the others fade by this share.


class _RowLayout(NamedTuple):
    """The x coordinates that all rows share."""

    rank_end: float
    count_end: float
    duration_end: float | None
    """The right end of the durations, or None if no row has one."""
    steps_start: float
    pitch: float
    cell: float
    columns: int
    coded: bool

    def middle(self, column: int) -> float:
        return self.steps_start + column * self.pitch + self.cell / 2

    @property
    def steps_end(self) -> float:
        return self.steps_start + self.columns * self.pitch


def check_variants(document: Document) -> None:
    """Raises unless the document has variants that a timeline can show."""
    if not (traits_of(document).has_rows or is_checked(document)):
        hint = "Give the log, or use --view graph."
        raise PmvizError(f"a timeline goes with a process map, and this is {traits_of(document).noun}", hint=hint)
    if types_with_variants(document) and "rows" not in document.fields.get("view", {}):
        hint = "Keep one with `pmviz filter --object-type NAME`, and no trace or folded group."
        raise PmvizError("a timeline shows the variants of one object type", hint=hint)
    if "variants" not in document.fields and not types_with_variants(document):
        raise PmvizError(
            "a timeline shows the variants of a log, and this document has none",
            hint="Give a case log, or a map from `pmviz discover --model dfg`; or use --view graph.",
        )
    if is_comparison(document):
        check_sides(document)


def draw_timeline(document: Document, style: Style, times: TimeUnits) -> tuple[str, XY]:
    """The markup of the timeline, which starts at the origin, and its bottom right corner."""
    document, departures = with_aligned_rows(document) if is_checked(document) else (document, [])
    rows = timeline_rows(document)
    lines = arrange(document, style.options["rows"], style.options["max_rows"])
    labels = {node["id"]: node_text(node) for node in document.nodes}
    names = {activity: labels.get(activity) or activity for line in lines for activity in rows[line.row]["activities"]}
    grid = _row_layout(document, rows, lines, cell_width([style.keys[activity] for activity in names]))
    painter = _RowPainter(rows, names, grid, style, units(document)[1], row_total(document) or 1)
    painter.times, painter.departures = times, departures
    if any(departures[line.row] is None for line in lines if departures):
        painter.right += text_width(_UNALIGNED, _FONT) + _GAP
    painter.sides = row_shares(document) if is_comparison(document) else None
    # A band behind every row would single out none.
    painter.banded = not all(rows[line.row].get("selected") for line in lines)
    drawn = [painter.heading(), *(painter.row(line, (i + 1.5) * _ROW) for i, line in enumerate(lines))]
    bottom, right = (len(lines) + 1) * _ROW, painter.right
    if left_out := _left_out(document, rows, lines, painter.total):
        at = _GAP / 2, bottom + _ROW / 2
        drawn.append(
            layer("left-out", [style.lettering.write([left_out], at, _FONT, 0, style.theme.soft_ink, "start")])
        )
        bottom, right = bottom + _ROW, max(right, text_width(left_out, _FONT) + _GAP)
    kinds = {kind for line in lines if departures for kind in departures[line.row] or ()}
    key, (key_right, bottom) = draw_departure_key(kinds, style, bottom + _GAP * any(kinds))
    drawn, right = [*drawn, key], max(right, key_right)
    codes, corner = draw_code_legend(names, style, bottom + _GAP, max(right, _LEAST_LEGEND_WIDTH))
    return "\n".join(filter(None, [*drawn, codes])), (max(right, corner[0]), corner[1])


def _row_layout(document: Document, rows: list[Row], lines: list[Arranged], cell: float) -> _RowLayout:
    counts = [units(document)[1].title() + "s", *(f"{rows[line.row]['count']:,}" for line in lines)]
    rank_end = _GAP / 2 + text_width(f"{max((line.row for line in lines), default=0) + 1:,}", _FONT)
    count_end = rank_end + _GAP + max(text_width(count, _FONT) for count in counts)
    columns = max((line.columns[-1] + 1 for line in lines if line.columns), default=0)
    coded, pitch = columns <= _MOST_CODED_COLUMNS, cell + _CELL_GAP
    if not coded:
        # Very long rows keep every step, as a stripe of colour.
        pitch = max(_NARROW_WIDTH // columns, _NARROWEST)
        cell = pitch - (pitch > 2 * _NARROWEST)
    steps_start = count_end + _SHARE + _BAR + 2.5 * _GAP + (SIDES_WIDTH if is_comparison(document) else 0)
    duration_end = None
    if any("duration" in rows[line.row] for line in lines):
        duration_end = steps_start + text_width(_DURATION_TITLE, _FONT)
        steps_start = duration_end + _GAP
    return _RowLayout(rank_end, count_end, duration_end, steps_start, pitch, cell, columns, coded)


def _left_out(document: Document, rows: list[Row], lines: list[Arranged], total: int) -> str:
    if len(lines) == len(rows):
        return ""
    missing = sum(row["count"] for row in rows) - sum(rows[line.row]["count"] for line in lines)
    rows_are, counts_are = units(document)
    return (
        f"Not shown: {len(rows) - len(lines):,} of {counted(len(rows), rows_are)}, "
        f"with {counted(missing, counts_are)} ({percent_text(missing / total)})."
    )


class _RowPainter:
    def __init__(
        self, rows: list[Row], names: dict[str, str], grid: _RowLayout, style: Style, unit: str, total: int
    ) -> None:
        self.rows, self.names, self.grid, self.style, self.unit = rows, names, grid, style, unit
        self.total = total
        self.most = max((row["count"] for row in rows), default=0) or 1
        self.selecting = any(row.get("selected") for row in rows)
        self.banded, self.times = True, TimeUnits(style.working)
        self.sides: RowShares | None = None
        self.departures: list[list[Departure] | None] = []
        self.right = grid.steps_end + (_REPEATS if any(row.get("hits") for row in rows) else _CELL_GAP)

    def heading(self) -> str:
        grid, theme, y = self.grid, self.style.theme, _ROW / 2 - 2
        titles = ("#", grid.rank_end), (self.unit.title() + "s", grid.count_end), ("Share", self._share_end)
        texts = [self._text(title, x, y, theme.soft_ink) for title, x in titles]
        if self.sides:
            texts.append(draw_sides_heading(self.sides, (self._sides_middle, y), self.style))
        if grid.duration_end is not None:
            texts.append(self._text(_DURATION_TITLE, grid.duration_end, y, theme.soft_ink))
        return layer("heading", [*texts, rectangle((0, _ROW - 3, self.right, _ROW - 2.25), fill=theme.rare_line)])

    def row(self, line: Arranged, y: float) -> str:
        row, grid, theme = self.rows[line.row], self.grid, self.style.theme
        selected, share = row.get("selected", False), percent_text(row["count"] / self.total)
        faded = self.selecting and not selected
        bar = self._share_end + _GAP / 2
        parts = [
            text_element("title", f"#{line.row + 1}: {counted(row['count'], self.unit)} ({share})"),
            rectangle((0, y - _ROW / 2, self.right, y + _ROW / 2), fill=theme.band) if selected and self.banded else "",
            self._text(f"{line.row + 1:,}", grid.rank_end, y, theme.soft_ink),
            self._text(f"{row['count']:,}", grid.count_end, y, theme.soft_ink if faded else theme.ink),
            self._text(share, self._share_end, y, theme.soft_ink),
            rectangle((bar, y - 4, bar + max(_BAR * row["count"] / self.most, 0.75), y + 4), fill=theme.line),
        ]
        if self.sides:
            parts.append(draw_row_sides(self.sides, row, (self._sides_middle, y), self.style))
        if grid.duration_end is not None and "duration" in row:
            duration = self.times.text(row["duration"])
            parts.append(self._text(duration, grid.duration_end, y, theme.soft_ink if faded else theme.ink))
        if line.columns:
            thread = grid.middle(line.columns[0]), y - 0.5, grid.middle(line.columns[-1]), y + 0.5
            parts.append(rectangle(thread, fill=theme.rare_line))
        kinds = self.departures[line.row] if self.departures else []
        steps = zip(row["activities"], line.columns, kinds or [None] * len(line.columns), strict=True)
        parts += (self._step(*step, y, faded) for step in steps)
        if kinds is None:
            parts.append(self._text(_UNALIGNED, self.right, y, theme.ink))
        parts += self._hits(row, line.columns, y)
        return element("g", "".join(parts), class_="row selected" if selected else "row", data_row=line.row)

    @property
    def _share_end(self) -> float:
        return self.grid.count_end + _GAP + _SHARE

    @property
    def _sides_middle(self) -> float:
        return self._share_end + _GAP + _BAR + SIDES_WIDTH / 2

    def _text(self, text: str, end: float, y: float, ink: str) -> str:
        return self.style.lettering.write([text], (end, y), _FONT, 0, ink, "end")

    def _step(self, activity: str, column: int, departure: Departure, y: float, faded: bool) -> str:
        key, grid, theme = self.style.keys[activity], self.grid, self.style.theme
        if faded:
            color = mix(key.color, theme.background, _UNSELECTED)
            key = key._replace(color=color, ink=mix(theme.ink, color, 0.3))
        if departure:
            cell = draw_departure(departure, key, (grid.middle(column), y), grid.cell, self.style, coded=grid.coded)
            title = text_element("title", f"{self.names[activity]} ({departure})")
            return element("g", title + cell, class_=f"step {departure}")
        cell = draw_cell(key, (grid.middle(column), y), grid.cell, self.style, coded=grid.coded)
        return element("g", text_element("title", self.names[activity]) + cell, class_="step")

    def _hits(self, row: Row, columns: list[int], y: float) -> Iterator[str]:
        """Outlines each unbroken run of selected edges, and writes their number if the row has several."""
        hits = {hit for hit in row.get("hits", ()) if hit < len(columns)}
        if not hits or not columns:
            return
        grid, red, half = self.grid, self.style.theme.selection, CELL_HEIGHT / 2 + 1.2
        starts, ends = (sorted(hit for hit in hits if hit + step not in hits) for step in (-1, 1))
        for first, last in zip(starts, ends, strict=True):
            left = grid.middle(columns[max(first, 0)]) - grid.cell / 2 - 1.2
            right = grid.middle(columns[min(last + 1, len(columns) - 1)]) + grid.cell / 2 + 1.2
            outline = left, y - half, right, y + half
            yield rectangle(outline, class_="hit", rx=4, fill="none", stroke=red, stroke_width=1.8)
        if len(hits) > 1:
            at = grid.middle(columns[-1]) + grid.cell / 2 + 6, y
            yield self.style.lettering.write([f"×{len(hits)}"], at, _FONT, 0, red, "start")
