"""The colours that an author gave a shape or a line, as bpmn.io and the standard's colour extension write them."""

import re

from pmviz.document.bpmn_types import BpmnColors
from pmviz.formats.syntax.xml_tags import Tag


def add_colors(colors: BpmnColors, tag: Tag | None) -> None:
    """Copies a shape's or a line's colours.

    Editors write white fills and black lines on everything, so those are left to the theme.
    """
    given = {name.partition(":")[2]: value for name, value in tag.attributes.items()} if tag else {}
    if (fill := _color(given.get("background-color") or given.get("fill", ""))) not in ("", "#ffffff"):
        colors["fill"] = fill
    if (stroke := _color(given.get("border-color") or given.get("stroke", ""))) not in ("", "#000000"):
        colors["stroke"] = stroke


def _color(text: str) -> str:
    """Returns a CSS colour as #rrggbb, or an empty string if the text is none."""
    text = text.strip().lower()
    if re.fullmatch(r"#[0-9a-f]{6}", text) or not text:
        return text

    from PIL import ImageColor

    try:
        return "#" + bytes(ImageColor.getrgb(text)[:3]).hex()
    except ValueError:
        return ""
