"""Nodes, the small signs inside places and terminals, and the captions beside nodes."""

from collections.abc import Iterator

from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, Node, is_join_point
from pmviz.document.prefixes import shown_text
from pmviz.geometry.labels import Label, caption
from pmviz.geometry.member_lines import STACK
from pmviz.geometry.shapes import XY, box_around, corners, grown, node_box, radius
from pmviz.geometry.sizes import BOX_CORNER, BOX_STROKE, NODE_FONT, SMALL_FONT, SMALL_LINE, caption_lines, resource_room
from pmviz.render.graph.measures.measure import BoxPaint, Measure
from pmviz.render.graph.operations import draw_operation_text, draw_state_mark, operation_text, state_paint
from pmviz.render.graph.resources import draw_resources
from pmviz.render.graph.tooltips import node_tooltip, of_members
from pmviz.render.markup import Value, circle, element, polygon, rectangle, text_element
from pmviz.render.style import FADED, Style
from pmviz.render.text.label_box import BoxText, fit_text
from pmviz.render.text.lettering import Lettering
from pmviz.render.text.wording import one_line
from pmviz.text.figures import count_text
from pmviz.text.widths import text_width
from pmviz.themes.colors import contrast, mix

_HALO = 9.0  # px; the width of the double ring around the traced node
_LEAST_CODE_FONT = 7.0  # px. A glyph that would need a smaller font shows no code.
_ROOM_INSIDE = {"diamond": 0.6, "triangle": 0.5}  # The share of a glyph's width that can hold its code.
_GLYPH_OUTLINE = 3.5  # px. A glyph keeps its activity's colour, so its outline alone must show the measure.
_ALERT_STROKE = 2.0  # px, around an operation that runs or has failed
_PLACE_TINT = 0.8  # The fill of a node with an object type is this far from the type's colour toward the paper.
_SIGN_CONTRAST = 2.2  # A large sign stays clear at less contrast than text needs.
# For each number of tokens, these are the offsets of their dots, in radii of the place.
_TOKEN_SPOTS = {
    1: [(0.0, 0.0)],
    2: [(-0.3, 0.0), (0.3, 0.0)],
    3: [(0.0, -0.34), (-0.3, 0.18), (0.3, 0.18)],
    4: [(-0.27, -0.27), (0.27, -0.27), (-0.27, 0.27), (0.27, 0.27)],
}


def draw_nodes(measure: Measure, style: Style) -> list[str]:
    drawn = []
    for index, (node, (figure, _)) in enumerate(zip(measure.document.nodes, measure.node_readings, strict=True)):
        if node.get("kind") in MARK_KINDS:
            body = draw_mark(node, style, muted="lines" in measure.mutes)
        else:
            body = _draw_step(node, figure or "", _step_paint(index, measure, style), style)
        body += measure.draw_signs(_card(node, 0), style, has_figure=shows_detail(node, figure or "", style))
        classes = ["node", node.get("kind"), *(role for role in ("initial", "final", "selected") if node.get(role))]
        classes += ["folded" if "folded_group" in node else None, *measure.classes(node)]
        tooltip = measure.tooltip(node_tooltip(node, style.working), node) + of_members(node, style)
        if node["id"] == style.focus.traced:
            body = draw_halo(node, style) + body
            classes.append("traced")
        drawn.append(
            element(
                "g",
                text_element("title", tooltip) + body,
                class_=" ".join(filter(None, classes)),
                data_node=index,
                data_object_type=node.get("object_type"),
                data_status=style.states.get(node["id"]),
                opacity=FADED if style.focus.fades(node) else None,
            )
        )
    return drawn


def shows_detail(node: Node, detail: str, style: Style) -> bool:
    """Whether the figure is written under the node's name. Only a plain box has one, and only if it has the room."""
    if node.get("kind") in MARK_KINDS or node.get("shape", "box") != "box" or _is_operation_box(node, style):
        return False
    line = style.coded(node["id"], detail)
    return bool(shown_text(node).strip()) and _fitted(node, line, style).detail == line


def name_sizes(nodes: list[Node], measure: Measure, style: Style) -> Iterator[float]:
    """The font size of each name of an activity, a transition or an operation."""
    for node, (detail, _) in zip(nodes, measure.read_nodes(nodes), strict=True):
        if node.get("kind") in MARK_KINDS or not shown_text(node).strip():
            continue
        if node.get("shape", "box") != "box":
            yield SMALL_FONT
        elif _is_operation_box(node, style):
            yield operation_text(node, node["id"] in style.states)[0].size
        else:
            yield _fitted(node, style.coded(node["id"], detail or ""), style).size


def draw_mark(node: Node, style: Style, *, muted: bool = False) -> str:
    """Draws a place, a silent transition, or the start or end of a map. A `muted` start or end is grey."""
    theme, centre = style.theme, (node["x"], node["y"])
    own = style.pen(node["object_type"]).color if "object_type" in node else None
    if muted:
        own = theme.soft_ink
    match node["kind"]:
        case "silent":
            return _outline(node, corner=2.0, fill=theme.ink)
        case "start":
            return _outline(node, fill=own or theme.start) + _start_sign(centre, radius(node), theme.background)
        case "end":
            return _outline(node, fill=own or theme.end) + _stop_sign(centre, radius(node), theme.background)
    return _draw_place(node, style)


def draw_halo(node: Node, style: Style, corner: float = BOX_CORNER) -> str:
    """Draws the double ring that goes under the traced node."""
    rings = (style.theme.ink, _HALO), (style.theme.background, _HALO - 4)
    return "".join(_outline(node, corner, fill="none", stroke=color, stroke_width=width) for color, width in rings)


def draw_blank(node: Node, style: Style) -> str:
    """Draws a node's shape with no text, as a sample for the legend."""
    fill, stroke = style.theme.box, style.theme.outline
    return _cards_behind(node, fill, stroke) + _outline(
        _card(node, 0), fill=fill, stroke=stroke, stroke_width=BOX_STROKE
    )


def draw_captions(document: Document, style: Style) -> list[str]:
    labels = ((index, node, caption(node)) for index, node in enumerate(document.nodes))
    return [_draw_caption(index, node, label, style) for index, node, label in labels if label]


def _draw_caption(index: int, node: Node, label: Label, style: Style) -> str:
    theme = style.theme
    backing = rectangle(grown(label.box, 1), rx=3, fill=theme.background, fill_opacity=0.85)
    text = style.lettering.write(
        label.lines, label.centre, SMALL_FONT, SMALL_LINE, theme.ink if style.keys else theme.soft_ink
    )
    return element(
        "g", backing + text, class_="caption", data_node=index, opacity=FADED if style.focus.fades(node) else None
    )


def _draw_place(node: Node, style: Style) -> str:
    theme, pen = style.theme, style.pen(node.get("object_type"))
    if node.get("initial") or node.get("final"):
        fill, stroke = pen.color, mix(pen.color, theme.ink, 0.6 if pen.dashes else 0.3)
    else:
        fill, stroke = mix(pen.color, theme.background, _PLACE_TINT if "object_type" in node else 1.0), pen.color
    outline = _outline(node, fill=fill, stroke=stroke, stroke_width=1.6, stroke_dasharray=pen.dashes)
    if shown_text(node) and not caption_lines(node):
        return outline + _inner_text(node, "", fill, style)
    ink = theme.background if contrast(fill, theme.background) >= _SIGN_CONTRAST else theme.ink
    return outline + _place_signs(node, ink, style)


def _place_signs(node: Node, ink: str, style: Style) -> str:
    centre, size = (node["x"], node["y"]), radius(node)
    # A final place that also starts the net keeps its middle for the start sign or the tokens.
    ring = circle(centre, 0.78 * size, fill="none", stroke=ink, stroke_width=1.2) if node.get("final") else ""
    if node.get("tokens"):
        return ring + _draw_tokens(node["tokens"], centre, size, ink, style.lettering)
    if node.get("initial"):
        return ring + _start_sign(centre, size, ink)
    return _stop_sign(centre, size, ink) if node.get("final") else ""


def _step_paint(index: int, measure: Measure, style: Style) -> BoxPaint:
    """A node's colour shows the first that it has of these: a state, a timeline colour, a value, an object type."""
    node, theme = measure.document.nodes[index], style.theme
    if state := style.states.get(node["id"]):
        return BoxPaint(*state_paint(state, style), _ALERT_STROKE if state in ("running", "failed") else BOX_STROKE)
    key = style.keys.get(node["id"])
    if key and not ("boxes" in measure.mutes and node.get("shape", "box") == "box"):
        if color := measure.glyph_outline(node, style):
            return BoxPaint(key.color, color, _GLYPH_OUTLINE)
        return BoxPaint(key.color, mix(key.color, theme.ink, 0.35))
    if paint := measure.box_paint(index, style):
        return paint
    if "object_type" in node:
        color = style.pen(node["object_type"]).color
        return BoxPaint(mix(color, theme.background, _PLACE_TINT), color)
    return BoxPaint(theme.box, theme.outline)


def _draw_step(node: Node, detail: str, paint: BoxPaint, style: Style) -> str:
    """Draws an activity, a transition or an operation."""
    fill, stroke, width = paint
    key, state = style.keys.get(node["id"]), style.states.get(node["id"])
    if is_join_point(node):
        return _outline(node, fill=style.state_colors[state] if state else style.theme.line)
    outline = _cards_behind(node, fill, stroke)
    node = _card(node, 0)
    outline += _outline(node, fill=fill, stroke=stroke, stroke_width=width)
    if _is_operation_box(node, style):
        return outline + draw_operation_text(node, state, fill, style)
    if caption_lines(node):
        if state:
            return outline + draw_state_mark(state, style, (node["x"], node["y"]))
        return outline + (_inner_code(node, key.code, key.ink, style) if key else "")
    return outline + _inner_text(node, style.coded(node["id"], detail), fill, style)


def _card(node: Node, depth: float) -> Node:
    """The card at this depth of a folded group's stack, from 0 in front to 1 at the back. Other nodes are one card."""
    if "folded_group" not in node:
        return node
    room = min(STACK, node["width"] / 6, node["height"] / 6)
    shift = room * (depth - 0.5)
    return node | {
        "x": node["x"] + shift,
        "y": node["y"] - shift,
        "width": node["width"] - room,
        "height": node["height"] - room,
    }


def _cards_behind(node: Node, fill: str, stroke: str) -> str:
    depths = (1, 0.5) if "folded_group" in node else ()
    return "".join(_outline(_card(node, depth), fill=fill, stroke=stroke, stroke_width=BOX_STROKE) for depth in depths)


def _is_operation_box(node: Node, style: Style) -> bool:
    has_more = node["id"] in style.states or node["id"] in style.member_counts or "description" in node
    return has_more and node.get("shape", "box") == "box"


def _inner_code(node: Node, code: str, ink: str, style: Style) -> str:
    size = min(SMALL_FONT + 1, node["width"] * _ROOM_INSIDE.get(node["shape"], 0.8) / text_width(code, 1))
    middle = node["y"] + (node["height"] / 4 if node["shape"] == "triangle" else 0)
    return style.lettering.write([code], (node["x"], middle), size, 0, ink) if size >= _LEAST_CODE_FONT else ""


def _inner_text(node: Node, detail: str, fill: str, style: Style) -> str:
    text, ink, x, y = shown_text(node), style.ink_on(fill), node["x"], node["y"]
    if not text.strip():
        return ""
    if node.get("shape", "box") != "box":
        middle = y + node["height"] / 5 if node["shape"] == "triangle" else y
        return style.lettering.write([one_line(text)], (x, middle), SMALL_FONT, SMALL_LINE, ink)
    room = resource_room(node)
    fitted = _fitted(node, detail or " " * bool(room), style)  # The marks of resources need the line of the figure.
    written = style.lettering.write(fitted.lines, (x, y - fitted.detail_height / 2), fitted.size, fitted.pitch, ink)
    figure, under = fitted.detail.strip(), (x - room / 2, y + (fitted.height - fitted.detail_height) / 2 + 1)
    if figure:
        written += style.lettering.write([figure], under, fitted.detail_size, 0, mix(ink, fill, 0.12))
    return written + draw_resources(node, style, (under[0] + text_width(figure, fitted.detail_size) / 2, under[1]))


def _fitted(node: Node, detail: str, style: Style) -> BoxText:
    fitted = fit_text(shown_text(node), detail, node["width"], node["height"])
    if node["id"] in style.keys and fitted.size < NODE_FONT and (figure := detail.partition(" · ")[2]):
        # The box has the activity's colour, so it can spare the code sooner than the size of its name.
        uncoded = fit_text(shown_text(node), figure, node["width"], node["height"])
        fitted = uncoded if uncoded.detail and uncoded.size > fitted.size else fitted
    if detail and not fitted.detail and node["id"] in style.keys:
        return fit_text(shown_text(node), style.keys[node["id"]].code, node["width"], node["height"])
    return fitted


def _outline(node: Node, corner: float = BOX_CORNER, **paint: Value) -> str:
    match node.get("shape", "box"):
        case "circle":
            return circle((node["x"], node["y"]), radius(node), **paint)
        case "box":
            return rectangle(node_box(node), rx=min(corner, radius(node) / 2), **paint)
    return polygon(corners(node), **paint)


def _start_sign(centre: XY, radius: float, color: str) -> str:
    x, y = centre
    spots = (-0.28, -0.44), (0.5, 0.0), (-0.28, 0.44)
    return polygon([(x + dx * radius, y + dy * radius) for dx, dy in spots], fill=color)


def _stop_sign(centre: XY, radius: float, color: str) -> str:
    return rectangle(box_around(centre, 0.7 * radius, 0.7 * radius), rx=0.06 * radius, fill=color)


def _draw_tokens(count: int, centre: XY, radius: float, color: str, lettering: Lettering) -> str:
    """Draws up to four tokens as dots, and more as their number."""
    x, y = centre
    if count in _TOKEN_SPOTS:
        size = radius * (0.3 if count == 1 else 0.21)
        return "".join(circle((x + dx * radius, y + dy * radius), size, fill=color) for dx, dy in _TOKEN_SPOTS[count])
    text = count_text(count)
    size = min(SMALL_FONT, 1.6 * radius / text_width(text, 1))
    return lettering.write([text], centre, size, size, color)
