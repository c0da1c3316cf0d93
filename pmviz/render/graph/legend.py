"""The legend under a picture: its measure's scale, its object types, the signs that it uses, and its notes."""

from collections import Counter
from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from pmviz.document.model import Document, Node, Shape, bypassed, traits_of
from pmviz.document.stubs import runs_back
from pmviz.geometry.arrows import Arrow
from pmviz.geometry.chevrons import chevron_path
from pmviz.geometry.shapes import XY, Box, box_of_boxes, coordinates
from pmviz.geometry.sizes import DOUBLE_STROKE, PLAIN_STROKE
from pmviz.render.graph.deviation_tags import conformance_notes, tag_entries
from pmviz.render.graph.edges import BYPASS_DASHES, dotted, draw_arrow, draw_chevrons
from pmviz.render.graph.legend_entries import (
    LEGEND_FONT,
    SAMPLE_LENGTH,
    TEXT_GAP,
    LegendEntry,
    least_text_width,
    sample_path,
)
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.nodes import draw_blank, draw_halo, draw_mark
from pmviz.render.graph.notes import condition_notes, cut_rows_notes, measure_notes, view_notes, working_time_notes
from pmviz.render.graph.operations import draw_state_mark, ordered_states
from pmviz.render.graph.resources import resource_entries, resource_notes
from pmviz.render.graph.stubs import stub_entries
from pmviz.render.markup import element, layer
from pmviz.render.style import Style, has_glyphs
from pmviz.render.text.wording import one_line
from pmviz.text.widths import shortened, wrap_evenly
from pmviz.themes.theme import Pen

_ROW, _TEXT_ROW = 22.0, 17.0  # px; the height of a row with samples, and of one with only text
_GAP_ABOVE = 16.0  # px
_SENTENCE_GAP = 4.0  # px, beside the gap that leads every text
_PLACE = 15.0  # px across the sample of a place or another mark
_SAMPLE_STROKE = 1.5 * PLAIN_STROKE
_LEAST_WIDTH, _LONGEST_NAME = 320.0, 280.0  # px
# Widths are rounded down to this many pixels, so that `fit` can try many sizes and reuse the rows.
_WIDTH_STEP = 20.0
_ROLES: dict[Shape, str] = {
    "diamond": "starts cases",
    "square": "ends cases",
    "triangle": "starts and ends cases",
    "circle": "in between",
}


class _LegendRow(NamedTuple):
    entries: list[LegendEntry]
    width: float
    pitch: float
    height: float


class Legend:
    """The samples and then the sentences under one picture, set in as few rows as the drawing's width allows."""

    def __init__(self, measure: Measure, style: Style, without: Collection[str] = ()) -> None:
        """`without` has the sentences to leave out."""
        document, self._measure, self._style = measure.document, measure, style
        self._notes = view_notes(document) + condition_notes(document) + working_time_notes(document)
        if style.options["view"] != "graph" or "select" in document.fields.get("view", {}):
            self._notes += cut_rows_notes(document)
        self._notes += conformance_notes(document, has_graph=style.options["view"] != "timeline")
        self._groups: list[list[LegendEntry]] = []
        if style.options["view"] != "timeline":
            signs = _sign_entries(document, style) + _glyph_entries(document, style) + stub_entries(document, style)
            self._groups = [
                _type_entries(style),
                resource_entries(style),
                _state_entries(style),
                signs,
                _view_entries(measure, style),
            ]
            self._groups.insert(0, tag_entries(document, style))
            self._notes[:0] = measure_notes(measure, style)
            without = [*without, *resource_notes(document)]  # Their marks are listed.
        self._notes = [note for note in self._notes if note not in without]
        self._known_rows: dict[float, list[_LegendRow]] = {}
        self._least_note_width = least_text_width(document)

    def box(self, drawing: Box) -> Box:
        """The box that holds the drawing and the legend, which is centred under it."""
        rows = self._rows_under(drawing)
        if not rows:
            return drawing
        middle, start = (drawing[0] + drawing[2]) / 2, drawing[3] + _GAP_ABOVE
        half_width, height = max(row.width for row in rows) / 2, sum(row.height for row in rows)
        return box_of_boxes([drawing, (middle - half_width, start, middle + half_width, start + height)])

    def draw(self, drawing: Box) -> str:
        rows = self._rows_under(drawing)
        if not rows:
            return ""
        drawn, top = [], 0.0
        for row in rows:
            x = -row.width / 2
            for entry in row.entries:
                drawn.append(_draw_entry(entry, x, top + row.pitch / 2, self._style))
                x += entry.width + entry.gap
            top += row.height
        corner = (drawing[0] + drawing[2]) / 2, drawing[3] + _GAP_ABOVE
        return layer("legend", drawn, transform=f"translate({coordinates([corner])})")

    def draw_loose(self, width: float) -> str:
        """Draws every entry at the origin, for a page that arranges them. So an entry is the same in every view."""
        rows = self._rows_under((0, 0, width, 0))
        return layer("legend", (_draw_entry(entry, 0, 0, self._style) for row in rows for entry in row.entries))

    def _rows_under(self, drawing: Box) -> list[_LegendRow]:
        room = max((drawing[2] - drawing[0]) // _WIDTH_STEP * _WIDTH_STEP, min(_LEAST_WIDTH, self._least_note_width))
        if room not in self._known_rows:
            self._known_rows[room] = self._rows(room)
        return self._known_rows[room]

    def _rows(self, room: float) -> list[_LegendRow]:
        style, wide_room = self._style, max(room, self._least_note_width)
        rows: list[list[LegendEntry]] = []
        if style.options["view"] != "timeline":
            for entries in self._measure.legend(style, wide_room):
                _add_group(rows, entries, room, wide_room)
        for entries in self._groups:
            _add_group(rows, entries, room, room)
        # A sentence is broken only if it is longer than a line, so that it can be searched for.
        lines = (line for note in self._notes for line in wrap_evenly(note, wide_room, LEGEND_FONT))
        _add_group(rows, [LegendEntry(line, gap=_SENTENCE_GAP) for line in lines], room, wide_room)
        pitches = [_ROW if any(entry.sample_width for entry in row) else _TEXT_ROW for row in rows]
        return [
            _LegendRow(row, _row_width(row), pitch, pitch + max(entry.below for entry in row))
            for row, pitch in zip(rows, pitches, strict=True)
        ]


def _draw_entry(entry: LegendEntry, x: float, y: float, style: Style) -> str:
    at = x + entry.sample_width + TEXT_GAP, y
    ink = style.theme.soft_ink if entry.object_type is None else style.theme.ink
    text = style.lettering.write([entry.text], at, LEGEND_FONT, LEGEND_FONT, ink, anchor="start")
    sample = entry.draw_sample((x + entry.sample_width / 2, y)) if entry.draw_sample else ""
    return (
        element("g", sample + text, class_="legend-entry", data_object_type=entry.object_type) if sample + text else ""
    )


def _type_entries(style: Style) -> list[LegendEntry]:
    return [
        LegendEntry(
            shortened(one_line(name), _LONGEST_NAME, LEGEND_FONT),
            SAMPLE_LENGTH + _PLACE,
            partial(_type_sample, name, style),
            object_type=name,
        )
        for name in style.type_pens
        if name not in style.resources
    ]


def _state_entries(style: Style) -> list[LegendEntry]:
    """The states, each with its number of operations. A folded group counts as its members."""
    counts = Counter(state for id, state in style.states.items() if id not in style.member_states)
    counts = sum(style.member_states.values(), counts)
    return [
        LegendEntry(
            f"{shortened(one_line(state), _LONGEST_NAME, LEGEND_FONT)} {counts[state]:,}",
            _PLACE,
            partial(draw_state_mark, state, style),
        )
        for state in ordered_states(counts)
    ]


def _sign_entries(document: Document, style: Style) -> list[LegendEntry]:
    def mark(text: str, sample: Node, width: float = _PLACE) -> LegendEntry:
        return LegendEntry(text, width, partial(_mark_sample, sample, style))

    # A start or an end that has its type's name beside it needs no explaining.
    places = [node for node in document.nodes if node.get("kind") == "place"]
    places = [node for node in places if "object_type" not in node or node.get("label") != node["object_type"]]
    entries = []
    if any(place.get("initial") and not place.get("tokens") for place in places):
        entries.append(mark("initial place", _place() | {"initial": True}))
    if marked := [place for place in places if place.get("tokens")]:
        entries.append(mark("token", _place() | {"tokens": 1, "initial": marked[0].get("initial", False)}))
    if any(place.get("final") for place in places):
        entries.append(mark("final place", _place() | {"final": True}))
    if any(node.get("kind") == "silent" for node in document.nodes):
        entries.append(mark("silent transition", {"id": "", "kind": "silent", "width": 20, "height": 9}, 20))
    if any(edge.get("variable") for edge in document.edges):
        entries.append(LegendEntry("variable arc", SAMPLE_LENGTH, partial(_line_sample, style.pen(None), True, style)))
    return entries


def _glyph_entries(document: Document, style: Style) -> list[LegendEntry]:
    shapes = {node.get("shape") for node in document.nodes if node["id"] in style.keys} if has_glyphs(document) else ()
    return [
        LegendEntry(role, _PLACE, partial(_shape_sample, shape, False, style))
        for shape, role in _ROLES.items()
        if shape in shapes and shapes != {"circle"}
    ]


def _view_entries(measure: Measure, style: Style) -> list[LegendEntry]:
    def line(text: str, pen: Pen) -> LegendEntry:
        return LegendEntry(text, SAMPLE_LENGTH, partial(_line_sample, pen, False, style))

    document, theme, focus, muted = measure.document, style.theme, style.focus, "lines" in measure.mutes
    entries = []
    bypasses = set(map(bypassed, document.edges))
    if "hidden" in bypasses:
        entries.append(line("bypass of what is hidden", dotted(Pen(theme.line), _SAMPLE_STROKE)))
    if "extracted" in bypasses:
        entries.append(line("bypass of what is extracted", Pen(theme.line if muted else theme.bypass, BYPASS_DASHES)))
    if any(map(runs_back, document.edges)) and traits_of(document).marks_back_edges:
        entries.append(LegendEntry("against the flow", SAMPLE_LENGTH, partial(_backward_sample, style)))
    if any(map(focus.picks, document.edges)):
        entries.append(line("selected edge", Pen(theme.selection)))
    if focus.on_variants and not muted:
        entries.append(line("path of a selected variant", Pen(theme.heavy_line)))
    if any("folded_group" in node for node in document.nodes):
        entries.append(LegendEntry("folded group", SAMPLE_LENGTH, partial(_folded_sample, style)))
    if traced := next((node for node in document.nodes if node["id"] == focus.traced), None):
        entries.append(
            LegendEntry("traced", _PLACE + 4, partial(_shape_sample, traced.get("shape", "box"), True, style))
        )
    return entries


def _shape_sample(shape: Shape, traced: bool, style: Style, centre: XY) -> str:
    side = _PLACE - 6 * traced
    node: Node = {"id": "", "shape": shape, "width": side, "height": side, "x": centre[0], "y": centre[1]}
    return (draw_halo(node, style) if traced else "") + draw_blank(node, style)


def _folded_sample(style: Style, centre: XY) -> str:
    node: Node = {"id": "", "width": SAMPLE_LENGTH, "height": _PLACE + 4, "x": centre[0], "y": centre[1]}
    return draw_blank(node | {"folded_group": {"group": "", "members": []}}, style)


def _place() -> Node:
    return {"id": "", "kind": "place", "shape": "circle", "width": _PLACE, "height": _PLACE}


def _mark_sample(node: Node, style: Style, centre: XY) -> str:
    return draw_mark(node | {"x": centre[0], "y": centre[1]}, style)


def _line_sample(pen: Pen, double: bool, style: Style, centre: XY) -> str:
    line = Arrow(sample_path(centre), [])
    return draw_arrow(line, pen, DOUBLE_STROKE if double else _SAMPLE_STROKE, double, style)


def _backward_sample(style: Style, centre: XY) -> str:
    spots = [((centre[0] + offset * SAMPLE_LENGTH, centre[1]), (-1.0, 0.0)) for offset in (-0.2, 0.2)]
    line = _line_sample(style.pen(None), False, style, centre)
    return line + draw_chevrons(chevron_path(spots, _SAMPLE_STROKE), _SAMPLE_STROKE, style.theme.line)


def _type_sample(name: str, style: Style, centre: XY) -> str:
    x, y = centre
    line = _line_sample(style.pen(name), False, style, (x - _PLACE / 2, y))
    return line + _mark_sample(_place() | {"object_type": name}, style, (x + SAMPLE_LENGTH / 2, y))


def _add_group(rows: list[list[LegendEntry]], entries: list[LegendEntry], room: float, own_room: float) -> None:
    """Entries that belong together join the last row if all of them fit there. Else they get rows of their own."""
    joined = [*rows[-1], LegendEntry(""), *entries] if rows and entries else []
    if joined and _row_width(joined) <= room:
        rows[-1] = joined
        return
    for i, entry in enumerate(entries):
        if i and _row_width([*rows[-1], entry]) <= own_room:
            rows[-1].append(entry)
        else:
            rows.append([entry])


def _row_width(row: list[LegendEntry]) -> float:
    return sum(entry.width for entry in row) + sum(entry.gap for entry in row[:-1])
