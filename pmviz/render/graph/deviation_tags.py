"""The tags of a checked model, and what its legend says of them. They are drawn under every measure.

A skipped step has a minus in a round tag with a dashed outline, and an extra one a plus in a square tag. So the two can
be told apart in grey.
"""

from collections.abc import Iterator
from functools import partial
from heapq import nlargest

from pmviz.document.conformance_types import Occurrences, deviations_at
from pmviz.document.deviation_words import deviation_text, reservations
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Node, is_checked, traits_of
from pmviz.geometry.deviation_tags import SIGN_ROOM, TAG_FONT, TAG_LINE, TAG_PADDING, Tag, tags_of
from pmviz.geometry.labels import placed_tags
from pmviz.geometry.shapes import XY, Box, box_around, grown
from pmviz.render.deviation_signs import SKIPPED_DASHES, draw_sign, kind_color
from pmviz.render.graph.legend_entries import LegendEntry
from pmviz.render.markup import element, layer, rectangle, text_element
from pmviz.render.style import Style
from pmviz.render.text.wording import counted, one_line
from pmviz.text.widths import shortened
from pmviz.themes.colors import mix

# So many tags are filled, to be seen first, as far as each has this share of the cases of the worst.
_MOST_FILLED, _WORST_SHARE = 3, 0.4
_TINT, _RARE_OUTLINE = 0.88, 0.45  # These are so far from a kind's colour toward the paper.
_SAMPLE = 22.0, 15.0  # px
_MOST_FINDINGS, _MOST_NAMES, _LONGEST_NAME = 3, 4, 320.0  # The last is in px.


def least_of_the_worst(document: Document) -> float:
    """The cases from which on a tag stands out."""
    cases = (tag.cases for node in whole_graph(document)["nodes"] for tag in tags_of(node) if not tag.is_rare)
    worst = nlargest(_MOST_FILLED, cases) or [0]
    return max(_WORST_SHARE * worst[0], worst[-1])


def draw_tags(document: Document, style: Style) -> str:
    """The layer of all tags. Those of one node are a caption of it."""
    worst, drawn = least_of_the_worst(document), []
    for index, node in enumerate(document.nodes):
        if tags := "".join(_draw_tag(tag, box, tag.cases >= worst, style) for tag, box in placed_tags(node)):
            tooltip = text_element("title", "\n".join(f"{name}: {text}" for name, text in deviation_facts(node)))
            drawn.append(element("g", tooltip + tags, class_="caption", data_node=index))
    return layer("deviations", drawn)


def deviation_facts(node: Node) -> Iterator[tuple[str, str]]:
    """Every deviation at a node, the rare ones too, with a line of its figures."""
    own = deviations_at(node)
    found: list[tuple[str, Occurrences]] = [("skipped", own["skipped"])] if "skipped" in own else []
    for steps in own.get("extra", ()):
        found.append((f"extra {'before' if steps.get('before') else 'after'} it, {one_line(steps['activity'])}", steps))
    for name, counts in found:
        least = "at least " * ("folded_group" in node)
        yield name, f"{counted(counts['count'], 'time')} in {least}{counted(counts['cases'], 'case')}"


def _draw_tag(tag: Tag, box: Box, is_worst: bool, style: Style) -> str:
    (left, top, right, bottom), theme = box, style.theme
    color, y = kind_color(tag.kind, theme), (top + bottom) / 2
    if tag.is_rare:
        fill, stroke, ink = theme.background, mix(color, theme.background, _RARE_OUTLINE), theme.soft_ink
    elif is_worst:
        fill, stroke, ink = color, color, style.ink_on(color)
    else:
        fill, stroke, ink = mix(color, theme.background, _TINT), color, theme.ink
    is_filled, is_skipped = fill == color, tag.kind == "skipped"
    corner, dashes = ((bottom - top) / 2, SKIPPED_DASHES) if is_skipped else (1.5, None)
    drawn = rectangle(box, rx=corner, fill=fill, stroke=stroke, stroke_dasharray=None if is_filled else dashes)
    if is_filled and is_skipped:
        # Dashes show on a filled tag only inside its edge.
        drawn += rectangle(
            grown(box, -1), rx=corner, fill="none", stroke=ink, stroke_width=0.7, stroke_dasharray=dashes
        )
    if not tag.figure:
        return drawn + draw_sign(tag.kind, ((left + right) / 2, y), ink if is_filled else stroke)
    drawn += draw_sign(tag.kind, (left + SIGN_ROOM / 2 + 1, y), ink if is_filled else stroke)
    drawn += style.lettering.write(tag.lines, (left + SIGN_ROOM, y), TAG_FONT, TAG_LINE, ink, "start")
    drawn += style.lettering.write([tag.figure], (right - TAG_PADDING, y), TAG_FONT, 0, ink, "end")
    return element("g", drawn, class_=f"deviation {tag.kind}" + " rare" * tag.is_rare)


def tag_entries(document: Document, style: Style) -> list[LegendEntry]:
    def sample(tag: Tag, centre: XY) -> str:
        return _draw_tag(tag, box_around(centre, *_SAMPLE), False, style)

    kinds = {tag.kind for node in document.nodes for tag in tags_of(node)}
    meanings = (
        (Tag("skipped", [], 0, "", False), "cases that skip the step"),
        (Tag("extra", [], 0, "", False), "cases with an extra step right after it"),
    )
    return [LegendEntry(text, _SAMPLE[0], partial(sample, tag)) for tag, text in meanings if tag.kind in kinds]


def worst_deviations(document: Document) -> list[str]:
    """The most frequent deviations in words. As in the tags, a step that is out of order is both skipped and extra."""
    conformance, sentences = document.fields["conformance"], []
    moved = {
        each["activity"]: each["cases"] for each in conformance.get("ranking", ()) if each["kind"] == "out_of_order"
    }
    for each in conformance["deviations"][:_MOST_FINDINGS]:
        name, cases = shortened(one_line(each["activity"]), _LONGEST_NAME, TAG_FONT), each["cases"]
        text = f"{deviation_text(each | {'activity': name})} in {counted(cases, 'case')}"
        if (out_of_order := moved.get(each["activity"], 0)) == cases:
            text = f"{name} is out of order in {counted(cases, 'case')}"
        elif out_of_order:
            text += f" ({out_of_order:,} out of order)"
        sentences.append(text + ".")
    return list(dict.fromkeys(sentences))


def conformance_notes(document: Document, *, has_graph: bool) -> list[str]:
    """The reservations of a check, and a warning of the tags that a view hides."""
    if not is_checked(document):
        return []
    notes = list(map(one_line, reservations(document.fields["conformance"], _MOST_NAMES)))
    shown = {id for node in document.nodes for id in (node["id"], *node.get("folded_group", {}).get("members", ()))}
    undrawn = document.fields.get("bpmn", {}).get("undrawn") if traits_of(document).notation == "bpmn" else None
    nodes = whole_graph(document)["nodes"] + (undrawn["nodes"] if undrawn else [])
    hidden = sum(bool(tags_of(node)) for node in nodes if node["id"] not in shown)
    if hidden and has_graph:
        notes.append(f"The deviations at {counted(hidden, 'step')} are out of view.")
    return notes
