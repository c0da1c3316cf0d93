"""The extracted nodes, in boxes beside or under the graph."""

from typing import NamedTuple

from pmviz.document.model import Document, Node, before_view, node_text
from pmviz.geometry.shapes import XY, Box, box_of_boxes
from pmviz.geometry.sizes import NODE_FONT, NODE_LINE, SMALL_FONT, SMALL_LINE
from pmviz.render.graph.legend_entries import least_text_width
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.tooltips import node_tooltip
from pmviz.render.markup import element, layer, rectangle, text_element
from pmviz.render.style import Style
from pmviz.render.text.wording import one_line
from pmviz.text.widths import text_width, wrap_evenly

_EXTRACTED, _SET_ASIDE = "Extracted", "Set aside, since they happen at many points of the flow"
_ONE_SET_ASIDE = "Set aside, since it happens at many points of the flow"
# All sizes are in pixels.
_BESIDE, _UNDER, _GAP = 32.0, 14.0, 6.0  # from the graph to a column, from the graph to rows, and between two boxes
_PADDING_X, _PADDING_Y, _BEFORE_FIGURE = 8.0, 4.0, 8.0
_WRAP, _PLACE_WRAP = 200.0, 340.0  # the widths at which a name or a heading wraps, and the line under a name
# Up to this many extracted nodes stand in a column beside a tall graph, where they are near their old edges.
_MOST_IN_COLUMN = 4


class _Card(NamedTuple):
    """The box of one node: its name with its figure, and under them where it usually falls."""

    number: int
    node: Node
    name: list[str]
    figure: str
    place: list[str]

    @property
    def size(self) -> XY:
        widths = [text_width(line, NODE_FONT) for line in self.name]
        widths[-1] += _BEFORE_FIGURE + text_width(self.figure, SMALL_FONT) if self.figure else 0
        width = max(*widths, _widest(self.place, SMALL_FONT))
        return width + 2 * _PADDING_X, NODE_LINE * len(self.name) + SMALL_LINE * len(self.place) + 2 * _PADDING_Y


def extracted_nodes(document: Document) -> list[Node]:
    return document.fields.get("view", {}).get("extracted", {"nodes": []})["nodes"]


def draw_extracted(measure: Measure, style: Style, drawing: Box) -> tuple[str, Box]:
    """The boxes under their headings, and the box that holds them and the drawing."""
    cards = _cards(measure, style)
    if not cards:
        return "", drawing
    left, top, right, bottom = drawing
    floating = [card for card in cards if card.place]
    if not floating and len(cards) <= _MOST_IN_COLUMN and bottom - top > right - left:
        left, room = right + _BESIDE, 0.0
    else:
        top, room = bottom + _UNDER, max(right - left, least_text_width(measure.document))
    sections = {
        _SET_ASIDE if len(floating) > 1 else _ONE_SET_ASIDE: floating,
        _EXTRACTED: [card for card in cards if not card.place],
    }
    drawn, boxes = [], [drawing]
    for heading, section in ((heading, section) for heading, section in sections.items() if section):
        lines, corner = _heading_lines(heading, section, room)
        height, ink = NODE_LINE * len(lines), style.theme.soft_ink
        middle = top + (_PADDING_Y if corner[0] else 0) + height / 2
        drawn.append(style.lettering.write(lines, (left, middle), NODE_FONT, NODE_LINE, ink, "start"))
        boxes.append((left, top, left + _widest(lines, NODE_FONT), middle + height / 2))
        boxes += (placed := _in_rows(section, (left + corner[0], top + corner[1]), room - corner[0]))
        drawn += (_draw_card(card, box, measure, style) for card, box in zip(section, placed, strict=True))
        top = box_of_boxes(boxes[-len(placed) - 1 :])[3] + _GAP
    return layer("extracted", drawn), box_of_boxes(boxes)


def _heading_lines(heading: str, cards: list[_Card], room: float) -> tuple[list[str], XY]:
    """The heading, and where the boxes start from its corner: beside it if all fit there, and else under it."""
    lines = wrap_evenly(heading, _WRAP, NODE_FONT)
    indent = _widest(lines, NODE_FONT) + 2 * _PADDING_X
    if indent + sum(card.size[0] + _GAP for card in cards) <= room:
        return lines, (indent, 0)
    lines = wrap_evenly(heading, max(room, _WRAP), NODE_FONT)
    return lines, (0, NODE_LINE * len(lines) + _GAP / 2)


def _widest(lines: list[str], font: float) -> float:
    return max((text_width(line, font) for line in lines), default=0)


def _cards(measure: Measure, style: Style) -> list[_Card]:
    document, cards = measure.document, []
    nodes, place_wrap = extracted_nodes(document), min(_PLACE_WRAP, least_text_width(document) - 2 * _PADDING_X)
    for number, (node, (figure, _)) in enumerate(zip(nodes, measure.read_nodes(nodes), strict=True)):
        name = wrap_evenly(node_text(node) or node["id"], _WRAP, NODE_FONT)
        place = wrap_evenly(_place_text(node, document), place_wrap, SMALL_FONT) if "usually_between" in node else []
        cards.append(_Card(number, node, name or [""], style.coded(node["id"], figure or ""), place))
    return cards


def _place_text(node: Node, document: Document) -> str:
    steps = [
        step for step in [*before_view(document)["nodes"], *document.nodes] if step["id"] in node["usually_between"]
    ]
    names = {step["id"]: one_line(node_text(step)) for step in steps if step.get("kind") not in ("start", "end")}
    earlier, later = map(names.get, node["usually_between"])
    if earlier or later:
        return f"usually between {earlier or 'the start'} and {later or 'the end'}"
    return "anywhere between the start and the end"


def _in_rows(cards: list[_Card], corner: XY, room: float) -> list[Box]:
    """Sets the boxes from left to right, and starts a new row when the room is used up."""
    boxes: list[Box] = []
    (x, y), bottom = corner, corner[1]
    for width, height in (card.size for card in cards):
        if boxes and x + width > corner[0] + room:
            x, y = corner[0], bottom + _GAP
        boxes.append((x, y, x + width, y + height))
        x, bottom = x + width + _GAP, max(bottom, y + height)
    return boxes


def _draw_card(card: _Card, box: Box, measure: Measure, style: Style) -> str:
    theme, write, key = style.theme, style.lettering.write, style.keys.get(card.node["id"])
    fill, ink, soft_ink = (key.color, key.ink, key.ink) if key else (theme.background, theme.ink, theme.soft_ink)
    left, top = box[0] + _PADDING_X, box[1] + _PADDING_Y
    under_name = top + NODE_LINE * len(card.name)
    body = rectangle(box, rx=5, fill=fill, stroke=theme.outline, stroke_width=1.2, stroke_dasharray="4 3")
    body += write(card.name, (left, (top + under_name) / 2), NODE_FONT, NODE_LINE, ink, "start")
    if card.figure:
        after_name = left + text_width(card.name[-1], NODE_FONT) + _BEFORE_FIGURE
        body += write([card.figure], (after_name, under_name - NODE_LINE / 2 + 0.7), SMALL_FONT, 0, ink, "start")
    if card.place:
        middle = under_name + SMALL_LINE * len(card.place) / 2
        body += write(card.place, (left, middle), SMALL_FONT, SMALL_LINE, soft_ink, "start")
    tooltip = text_element("title", measure.tooltip(node_tooltip(card.node, style.working), card.node))
    return element("g", tooltip + body, class_="extracted-node", data_extracted=card.number)
