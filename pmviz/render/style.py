"""What one picture is drawn with: the theme, the lettering, and the look of each object type and activity."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pmviz.document.model import Document, Graph, object_types
from pmviz.document.stages import record_of
from pmviz.document.status import STATES, operation_states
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
    states: Mapping[str, str]
    """By node id."""
    state_colors: Mapping[str, str]

    def pen(self, object_type: str | None) -> Pen:
        return Pen(self.theme.line) if object_type is None else self.type_pens[object_type]

    def coded(self, activity: str, detail: str) -> str:
        """The line under an activity's name, led by its code if it has one."""
        key = self.keys.get(activity)
        return " · ".join(filter(None, (key and key.code, detail)))

    def ink_on(self, fill: str) -> str:
        return most_readable(fill, self.theme.ink, self.theme.background)


def style_for(document: Document, options: PictureOptions, lettering: Lettering) -> Style:
    theme = options.paint or THEMES[options.theme]
    pens = type_pens(document, theme, {name: parse_color(color) for name, color in options.colors.items()})
    keyed = options.view != "graph" or has_glyphs(document)
    keys, states = activity_keys(document, theme) if keyed else {}, operation_states(document)
    return Style(theme, lettering, pens, options, keys, focus_of(document), states, _state_colors(states, theme))


def _state_colors(states: Mapping[str, str], theme: Theme) -> dict[str, str]:
    """Other states take the colours that are least like those of the usual ones first."""
    others = sorted(set(states.values()).difference(STATES))
    spare = theme.activities[4::2] + theme.activities[3::2]
    return dict(zip(STATES, theme.states, strict=True)) | {
        state: spare[i % len(spare)] for i, state in enumerate(others)
    }


def has_glyphs(document: Document) -> bool:
    return document.kind == "dfg" and record_of(document, "position").get("style") == "glyphs"


def type_pens(document: Document, theme: Theme, chosen: Mapping[str, str]) -> dict[str, Pen]:
    """A pen for each object type in view, the same whatever is hidden. Past the palette, dashes tell them apart."""
    shown = object_types({"nodes": document.nodes, "edges": document.edges})
    names = sorted(shown | object_types(document.fields.get("view", {}).get("whole", Graph(nodes=[], edges=[]))))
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
    return {name: pen for name, pen in pens.items() if name in shown}


def _dashes(lap: int) -> str | None:
    """Solid, dashed, dotted, and then a dash with more and more dots."""
    return (None, "7 3", "2 2.5")[lap] if lap < 3 else "8 2.5" + " 2 2.5" * (lap - 2)
