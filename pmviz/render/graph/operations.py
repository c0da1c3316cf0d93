"""The boxes of a workflow. A state shows by a colour and by a mark, so that it survives a grey printer."""

from collections.abc import Iterable

from pmviz.document.model import Node
from pmviz.document.prefixes import shown_text
from pmviz.document.status import STATES
from pmviz.geometry.member_lines import state_lines
from pmviz.geometry.shapes import XY, coordinates, node_box
from pmviz.geometry.sizes import MARK_ROOM, SMALL_FONT, SMALL_LINE, description_lines
from pmviz.render.markup import circle, element, polygon
from pmviz.render.style import Style
from pmviz.render.text.label_box import BoxText, fit_text
from pmviz.themes.colors import mix

_RADIUS = 7.5  # px; of the mark of a state
# A box's fill is this far from its state's colour toward the paper.
_TINTS = {"waiting": 1.0, "skipped": 0.9, "running": 0.68}
_USUAL_TINT = 0.84
_LEAST_LABEL_HEIGHT = 22.0  # px of a box that its description leaves to its label
_LEAST_MARGIN = 3.0  # px around the text of a folded group
# These states have a sign on a solid disc. The points of its strokes are in radii of the disc.
_SIGNS = {
    "done": [[(-0.48, 0.02), (-0.14, 0.38), (0.5, -0.34)]],
    "failed": [[(-0.38, -0.38), (0.38, 0.38)], [(-0.38, 0.38), (0.38, -0.38)]],
    "skipped": [[(-0.48, 0.0), (0.48, 0.0)]],
}


def ordered_states(states: Iterable[str]) -> list[str]:
    present = set(states)
    return [*(state for state in STATES if state in present), *sorted(present.difference(STATES))]


def state_paint(state: str, style: Style) -> tuple[str, str]:
    """The fill and the outline of a box."""
    color = style.state_colors[state]
    return mix(color, style.theme.background, _TINTS.get(state, _USUAL_TINT)), color


def draw_state_mark(state: str, style: Style, centre: XY) -> str:
    color, paper, (x, y) = style.state_colors[state], style.theme.background, centre

    def scaled(points: list[XY]) -> list[XY]:
        return [(x + dx * _RADIUS, y + dy * _RADIUS) for dx, dy in points]

    if state in ("waiting", "ready"):
        ring = circle(centre, _RADIUS - 0.8, fill=paper, stroke=color, stroke_width=1.6)
        return ring + (circle(centre, 0.45 * _RADIUS, fill=color) if state == "ready" else "")
    if state == "running":
        return circle(centre, _RADIUS, fill=color) + polygon(scaled([(-0.3, -0.5), (0.56, 0), (-0.3, 0.5)]), fill=paper)
    if state in _SIGNS:
        path = "".join(f"M{coordinates(scaled(stroke))}" for stroke in _SIGNS[state])
        sign = element("path", d=path, fill="none", stroke=paper, stroke_width=1.8, stroke_linecap="round")
        return circle(centre, _RADIUS, fill=color) + sign
    diamond = polygon(scaled([(-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2)]), fill=color)
    return diamond + style.lettering.write([state[0].upper()], centre, 9, 0, style.ink_on(color))


def operation_text(node: Node, has_state: bool) -> tuple[BoxText, list[str]]:
    """The label, and under it as much of the description as the box holds."""
    width = node["width"] - _mark_room(node, has_state)
    lines = description_lines(node, width)
    kept = max(int((node["height"] - _LEAST_LABEL_HEIGHT) // SMALL_LINE), 0)
    if len(lines) > kept:
        lines = [*lines[: kept - 1], lines[kept - 1][:-1] + "…"] if kept else []
    return fit_text(shown_text(node), "", width, node["height"] - SMALL_LINE * len(lines)), lines


def _member_text(node: Node, style: Style) -> tuple[BoxText, list[str]]:
    """The title of a folded group, and under it its members' states, or else their number."""
    width, states = node["width"] - _mark_room(node, node["id"] in style.states), style.member_states[node["id"]]
    title = fit_text(shown_text(node), "", width, node["height"])
    most = max(int((node["height"] - title.height - 2 * _LEAST_MARGIN) // SMALL_LINE), 0)
    if states:
        return title, state_lines(states, width - 2 * _LEAST_MARGIN, most)
    return title, [style.member_counts[node["id"]]][:most]


def _mark_room(node: Node, has_state: bool) -> float:
    return min(MARK_ROOM, node["width"] / 3) if has_state else 0


def draw_operation_text(node: Node, state: str | None, fill: str, style: Style) -> str:
    """Draws the mark of the state on the left, and the text beside it."""
    room = _mark_room(node, bool(state))
    x, ink = node["x"] + room / 2, style.ink_on(fill)
    label, lines = _member_text(node, style) if node["id"] in style.member_counts else operation_text(node, bool(state))
    below = SMALL_LINE * len(lines)
    drawn = style.lettering.write(label.lines, (x, node["y"] - below / 2), label.size, label.pitch, ink)
    drawn += style.lettering.write(
        lines, (x, node["y"] + label.height / 2 + 1), SMALL_FONT, SMALL_LINE, mix(ink, fill, 0.25)
    )
    return drawn + (draw_state_mark(state, style, (node_box(node)[0] + 0.8 * room, node["y"])) if state else "")
