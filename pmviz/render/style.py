"""What one picture is drawn with: the theme, the lettering, and the look of each object type and activity."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pmviz.document.model import Document
from pmviz.document.stages import record_of
from pmviz.errors import unknown_name
from pmviz.render.activity_keys import Key, activity_keys
from pmviz.render.colors import most_readable, parse_color
from pmviz.render.focus import Focus, focus_of
from pmviz.render.lettering import Lettering
from pmviz.render.options import PictureOptions
from pmviz.render.theme import THEMES, Theme


class Pen(NamedTuple):
    color: str
    dashes: str | None = None


@dataclass(frozen=True)
class Style:
    theme: Theme
    lettering: Lettering
    type_pens: Mapping[str, Pen]
    options: PictureOptions
    keys: Mapping[str, Key]
    """Empty unless activities are told apart by colour."""
    focus: Focus

    def pen(self, object_type: str | None) -> Pen:
        return Pen(self.theme.line) if object_type is None else self.type_pens[object_type]

    def coded(self, activity: str, detail: str) -> str:
        """The line under an activity's name, led by its code if it has one."""
        key = self.keys.get(activity)
        return " · ".join(filter(None, (key and key.code, detail)))

    def ink_on(self, fill: str) -> str:
        return most_readable(fill, self.theme.ink, self.theme.background)


def style_for(document: Document, options: PictureOptions, lettering: Lettering) -> Style:
    theme = THEMES[options.theme]
    pens = type_pens(document, theme, {name: parse_color(color) for name, color in options.colors.items()})
    keyed = options.view != "graph" or has_glyphs(document)
    return Style(theme, lettering, pens, options, activity_keys(document, theme) if keyed else {}, focus_of(document))


def has_glyphs(document: Document) -> bool:
    return document.kind == "dfg" and record_of(document, "position").get("style") == "glyphs"


def type_pens(document: Document, theme: Theme, chosen: Mapping[str, str]) -> dict[str, Pen]:
    """A pen for each object type, by name. When the palette runs out it starts again, with another dash pattern."""
    names = sorted({node["object_type"] for node in document.nodes if "object_type" in node})
    for name in chosen:
        if name not in names:
            error = unknown_name("object type", name, names)
            error.hint = error.hint or "This graph has no object types to colour."
            raise error
    colors = theme.palette
    pens = {name: Pen(colors[i % len(colors)], _dashes(i // len(colors))) for i, name in enumerate(names)}
    for name, color in chosen.items():
        # The type that had this colour takes the one that is set free. All others keep theirs.
        freed = pens[name]
        pens = {other: freed if pen == Pen(color) and other not in chosen else pen for other, pen in pens.items()}
        pens[name] = Pen(color)
    return pens


def _dashes(lap: int) -> str | None:
    """Solid, dashed, dotted, and then a dash with more and more dots."""
    return (None, "7 3", "2 2.5")[lap] if lap < 3 else "8 2.5" + " 2 2.5" * (lap - 2)
