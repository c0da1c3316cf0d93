"""The lines over a debug picture: the stage, what its marks mean, and what is only a stand-in."""

from pmviz.document.stages import Stage, is_done, stage_record
from pmviz.geometry.shapes import Box, box_of_boxes, coordinates, number
from pmviz.render.debug.snapshot import Snapshot
from pmviz.render.markup import layer
from pmviz.render.style import Style
from pmviz.render.text.wording import counted, one_line
from pmviz.text.widths import shortened, text_width

_TITLE_FONT, _FONT, _PITCH, _GAP_BELOW, _LONGEST_TITLE = 16.0, 12.0, 18.0, 18.0, 520.0  # px
_USUAL_SIDE, _MOST_ZOOM = 1400.0, 4.0  # Over a drawing with a side of more pixels, the caption is enlarged.
STAND_INS: dict[Stage | None, str] = {
    None: "Rows, order and lines are only a sketch.",
    "break-cycles": "Rows, order and lines are only a sketch.",
    "layer": "The order within a layer is only a sketch.",
    "order": "Distances and lines are only a sketch.",
    "position": "Straight lines stand in for the routes.",
    "route": "Small squares are ports.",
}


def draw_stage_caption(shot: Snapshot, notes: list[str], style: Style, drawing: Box) -> tuple[str, Box]:
    """The stage's name with the notes under it, and the box that holds them and the drawing."""
    left, top, right, bottom = drawing
    lines = [(shortened(_title(shot), _LONGEST_TITLE, _TITLE_FONT), _TITLE_FONT, style.theme.ink)]
    lines += [(text, _FONT, style.theme.soft_ink) for text in notes]
    # A large drawing is seen scaled down, so its caption is scaled up.
    zoom = round(min(max(max(right - left, bottom - top) / _USUAL_SIDE, 1.0), _MOST_ZOOM), 1)
    start = top - zoom * (_PITCH * len(lines) + _GAP_BELOW)
    written = (
        style.lettering.write([text], (0, (i + 0.4) * _PITCH), size, 0, ink, anchor="start")
        for i, (text, size, ink) in enumerate(lines)
    )
    width = zoom * max(text_width(text, size) for text, size, _ in lines)
    transform = f"translate({coordinates([(left, start)])}) scale({number(zoom)})"
    box = box_of_boxes([drawing, (left, start, left + width, top)])
    return layer("stage-caption", written, transform=transform), box


def reversed_notes(shot: Snapshot, look: str) -> list[str]:
    if not shot.layered and not is_done(shot.document, "break-cycles"):
        return []
    return [f"{counted(sum(edge.get('reversed', False) for edge in shot.document.edges), 'reversed edge')} ({look})"]


def crossings_note(total: int, marked: int) -> str:
    return f"{counted(total, 'crossing')} (rings{f' on {marked:,} of them' if marked < total else ''})"


def _title(shot: Snapshot) -> str:
    if shot.stage is None:
        return "Before any layout stage"
    record = stage_record(shot.document, shot.stage)
    return f"After {shot.stage} ({one_line(str(record.get('method', 'another program')))})"
