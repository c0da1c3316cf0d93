"""The sizes that layout keeps room for and that rendering must stay within.

All sizes are in pixels. A `_FONT` is a font size, and a `_LINE` is the distance between lines of that font.
"""

import math

from pmviz.document.edge_steps import direct_only, with_mark
from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, Edge, Node, Times, in_working_time, is_checked, node_text, traits_of
from pmviz.document.prefixes import shown_text
from pmviz.document.sides import (
    case_shares,
    is_comparison,
    pair_label,
    pair_labels,
    pair_units,
    shares_label,
    side_totals,
)
from pmviz.geometry.deviation_tags import with_tags
from pmviz.text.figures import ABSENT, count_text, duration_text
from pmviz.text.names import printable
from pmviz.text.widths import text_width, wrap_evenly, wrap_within

NODE_FONT, NODE_LINE = 13.0, 16.0
SMALL_FONT, SMALL_LINE = 11.0, 13.0
BOX_PADDING_X, BOX_PADDING_Y = 12.0, 10.0
BOX_CORNER, BOX_STROKE = 6.0, 1.1
LABEL_HEIGHT, LABEL_PADDING = 15.0, 4.0
CAPTION_WIDTH = 110.0
CAPTION_GAP = 5.0
"""A caption is this far from its mark: clear of the outline, and much nearer than the next node."""
MARK_ROOM = 18.0
"""The room in an operation's box for the mark of its state."""
RESOURCE_PITCH = 11.0
"""The room for the mark of each of an activity's resources."""
ONLY_MARK_ROOM = 9.0
"""The room in a comparison's label for the mark of a step that only one side has."""
FIGURE_GAP = " · "
"""What stands between two figures in a box."""
AWAITED_MARK = "†"
"""It follows the wait of the object type that a transition waits for."""
ARROW_LENGTH = 9.0
PLAIN_STROKE, DOUBLE_STROKE = 1.4, 4.0
DOUBLE_GAP = 0.42
"""The share of a double line's width that is the gap in its middle."""
LEAST_PAINTED = 1.6
"""The least width of a coloured line in a comparison. The hue of a thinner one is hard to tell."""
_WIDEST_DURATION, _WIDEST_WORKING_TIME = "59 min", "9,999 work h"
_CODE_ROOM = 16.0  # With the padding, this holds the code that leads a box's figures beside a timeline.
_THINNEST, _THICKEST = 1.0, 5.5  # The ends of the scale of edge widths.
_HEAVIEST_IF_CHECKED = 0.4  # of that scale. Heavier lines would draw the eye from the deviations.


def figure_count(document: Document) -> int:
    """How many figures an edge or an activity shows: one, unless the picture is to have two or none."""
    return min(len(document.fields["label_figures"]), 2) if "label_figures" in document.fields else 1


def box_detail(document: Document, node: Node) -> str:
    """The small line under a box's label: the count of an activity in a map, a net or a checked model."""
    traits = traits_of(document)
    if is_comparison(document) and "sides" in node and node_text(node):
        return shares_label(node, side_totals(document))
    if (traits.counts_cases or traits.is_net or is_checked(document)) and "frequency" in node and node_text(node):
        return count_text(node["frequency"])
    return ""


def detail_width(document: Document, node: Node) -> float:
    """The room for the line under a box's label. A working time is longer than most counts."""
    width = text_width(box_detail(document, node), NODE_FONT)
    if figure_count(document) == 2 and width:
        widths = sorted(_figure_width(document, node, name) for name in document.fields["label_figures"])
        if widths[-2]:
            return _CODE_ROOM + widths[-2] + text_width(FIGURE_GAP, SMALL_FONT) + widths[-1]
    if is_comparison(document):
        return _CODE_ROOM + max(text_width(text, SMALL_FONT) for text in pair_labels(document, node))
    if "service" in node and in_working_time(document):
        widest = max(text_width(_WIDEST_WORKING_TIME, SMALL_FONT), _total_width(document, node["service"]))
        return max(width, widest - BOX_PADDING_X)
    return width


def _figure_width(document: Document, node: Node, measure: str) -> float:
    """The room for one measure's figure in a box."""
    if is_comparison(document):
        text = pair_label(node, measure, side_totals(document), pair_units(in_working_time(document)))
    elif measure not in Times.__annotations__:
        text = count_text(node.get("cases", 0) if measure == "cases" else node.get("frequency", 0))
    elif "service" in node:
        return max(text_width(_widest_duration(document), SMALL_FONT), _total_width(document, node["service"]))
    else:
        text = ABSENT
    return text_width(text, SMALL_FONT)


def _widest_duration(document: Document) -> str:
    return _WIDEST_WORKING_TIME if in_working_time(document) else _WIDEST_DURATION


def _total_width(document: Document, times: Times) -> float:
    """A total can have more digits than any other time."""
    return text_width(duration_text(times.get("total", 0), in_working_time(document)), SMALL_FONT)


def resource_room(node: Node) -> float:
    """The width that the marks of an activity's resources take after its figure."""
    return RESOURCE_PITCH * len(node.get("resources", ()))


def description_lines(node: Node, box_width: float) -> list[str]:
    text = node.get("description", "")
    return wrap_within(text, box_width - 2 * BOX_PADDING_X + 0.5, SMALL_FONT) if text.strip() else []


def caption_lines(node: Node) -> list[str]:
    """The label of a mark that is too small to hold it, to be written beside it at `label_at`."""
    text = node.get("object_type", "") if node.get("kind") in ("start", "end") else shown_text(node)
    if not text or node.get("shape", "box") == "box":
        return []
    if node.get("kind") not in MARK_KINDS and text_width(text, SMALL_FONT) <= 0.7 * node["width"]:
        return []
    return wrap_evenly(text, CAPTION_WIDTH, SMALL_FONT)


def caption_size(node: Node) -> tuple[float, float]:
    """The room for all that stands beside a node: its label, and the tags of its deviations."""
    return with_tags(caption_text_size(node), node)


def caption_text_size(node: Node) -> tuple[float, float]:
    lines = caption_lines(node)
    return max((text_width(line, SMALL_FONT) for line in lines), default=0.0), SMALL_LINE * len(lines)


def edge_label_lines(edge: Edge) -> list[str]:
    label = edge.get("label", "")
    if not label.strip():
        return []
    label = with_mark(label, edge)
    if "\n" not in (text := printable(label)) and text_width(text, SMALL_FONT) <= CAPTION_WIDTH:
        return [text]
    return wrap_evenly(label, CAPTION_WIDTH, SMALL_FONT)


def arc_count_lines(document: Document, edge: Edge, figure: str | None = None) -> list[str]:
    """The label of a net's arc that has a count: the tokens that pass it, under its inscription if it has one.

    A measure's `figure` takes the place of the count. Any edge of a checked model has such a label.
    """
    is_net = traits_of(document).is_net
    if not (is_net or is_checked(document)) or (figure is None and "frequency" not in edge):
        return []
    if figure is None and edge.get("repeats_count"):
        return []
    weight = edge.get("weight", 1) if is_net else 1
    inscription = edge_label_lines(edge) or ([count_text(weight)] if weight > 1 else [])
    if figure is None:
        figure = ("tokens: " if inscription and is_net else "") + count_text(edge["frequency"])
    return [*inscription, *figure.split("\n")] if figure else inscription


def label_size(document: Document, edge: Edge) -> tuple[float, float]:
    """The room for an edge's label, or (0, 0) if it has none. A duration fits too, so either can be shown."""
    lines = arc_count_lines(document, edge) or edge_label_lines(edge)
    is_map, count = traits_of(document).counts_cases, figure_count(document)
    has_time = "waiting" in edge and document.fields.get("label_figures") != ["frequency"]
    if edge.get("repeats_count") and (has_time or count == 2):
        lines = arc_count_lines(document, edge | {"repeats_count": False})
    if not lines or (is_map and not count):
        return 0.0, 0.0
    figures = [_widest_duration(document)] if is_map or count == 2 or has_time else []
    if "object_types" in document.fields and not is_map:
        figures = [figure + AWAITED_MARK for figure in figures]
    if is_comparison(document):
        figures = pair_labels(document, edge)
    width = max(text_width(text, SMALL_FONT) for text in [*lines, *(with_mark(text, edge) for text in figures)])
    if is_comparison(document) and not all(side["cases"] for side in direct_only(edge).get("sides", ())):
        width += ONLY_MARK_ROOM
    if not is_comparison(document):
        # A figure may take half of its label's padding before its font shrinks.
        width = max(width, _total_width(document, edge.get("waiting", {})) - LABEL_PADDING)
    second = LABEL_HEIGHT if count == 2 else 0
    return math.ceil(width + 2 * LABEL_PADDING), LABEL_HEIGHT + SMALL_LINE * (len(lines) - 1) + second


def edge_shares(document: Document) -> list[float | None]:
    """How heavy each edge is, from 0 to 1, by the logarithm of its frequency. An edge without one gives None."""
    traits = traits_of(document)
    if is_comparison(document):
        # The larger share of cases counts, so that the main path of a small side is as heavy as that of a large one.
        totals = side_totals(document)
        return [share_weight(max(share or 0 for share in case_shares(edge, totals))) for edge in document.edges]
    weighed = traits.shows_frequency or traits.is_net
    shares = count_shares([edge.get("frequency") if weighed else None for edge in document.edges])
    heaviest = min(traits.heaviest_share, _HEAVIEST_IF_CHECKED) if is_checked(document) else traits.heaviest_share
    return [share and share * heaviest for share in shares]


def share_weight(share: float) -> float:
    """Where a share of a side's cases lies on a comparison's scale of widths, from 0 to 1."""
    return math.sqrt(min(share, 1))


def count_shares(counts: list[float | None]) -> list[float | None]:
    """Where each count lies on a logarithmic scale from 0 to 1. A largest count below 8 does not reach the top."""
    scale = math.log(max([8, *filter(None, counts)]))
    # The share is squared, so that the few heavy edges of a map stand out from the many middling ones.
    return [None if count is None else (math.log(max(count, 1)) / scale) ** 2 for count in counts]


def stroke_width(edge: Edge, share: float | None) -> float:
    """The full width of an edge's line: by its share, or that of a double line."""
    if edge.get("variable"):
        return DOUBLE_STROKE
    return PLAIN_STROKE if share is None else round(_THINNEST + (_THICKEST - _THINNEST) * share, 2)


def arrowhead_size(stroke: float) -> tuple[float, float]:
    """The length and half the width of the arrowhead on a line of this width."""
    return ARROW_LENGTH * (0.75 + 0.12 * stroke), 2.3 + 0.75 * stroke


def stroke_widths(document: Document) -> list[float]:
    """The widest that each edge is drawn under any measure."""
    widths = list(map(stroke_width, document.edges, edge_shares(document)))
    if is_comparison(document):
        return [max(width, LEAST_PAINTED) for width in widths]
    by_cases = map(stroke_width, document.edges, count_shares([edge.get("cases") for edge in document.edges]))
    return [max(a, b) if "cases" in edge else a for edge, a, b in zip(document.edges, widths, by_cases, strict=True)]
