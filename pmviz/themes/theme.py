"""Every colour of a picture in one value, and the pen that each object type gets from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pmviz.document.model import Document, before_view, object_types, resources_of
from pmviz.errors import unknown_name
from pmviz.themes.colors import is_grey


@dataclass(frozen=True)
class Theme:
    """The colours of a picture, each as `#rrggbb`. docs/pictures.md says what each field paints."""

    background: str
    ink: str
    soft_ink: str
    box: str
    outline: str
    line: str
    rare_line: str
    heavy_line: str
    start: str
    end: str
    bypass: str
    selection: str
    band: str
    """The band behind the selected rows of a timeline."""
    shades: tuple[str, ...]
    """The fills of activities, from rare to frequent."""
    palette: tuple[str, ...]
    """The colours of object types, in the order they are given out."""
    delays: tuple[str, ...]
    """The fills of activities, from quick to slow."""
    slow_line: str
    activities: tuple[str, ...]
    """The colours of activities, from the most frequent on."""
    states: tuple[str, ...]
    """The colours of waiting, ready, running, done, failed and skipped operations."""
    first_side: tuple[str, ...]
    """The colours of a comparison where the first side has more: by a little, by more, and by much."""
    second_side: tuple[str, ...]
    no_difference: str


LIGHT = Theme(
    background="#ffffff",
    ink="#17212e",
    soft_ink="#556272",
    box="#f5f7fa",
    outline="#465364",
    line="#5f6c7d",
    rare_line="#b3bcc8",
    heavy_line="#1c2b40",
    start="#00805e",
    end="#b8480a",
    bypass="#12873f",
    selection="#d81e2c",
    band="#fff1c2",
    # There are no mid-tones, since text is hard to read on them, whether it is dark or light.
    shades=("#f1f6fc", "#dae8f7", "#b9d4f0", "#8fbae6", "#2f6db5", "#1a4680"),
    # Okabe and Ito's colours for colour-blind readers, then Paul Tol's wine, indigo and olive.
    # Their yellow is left out, as a thin line of it vanishes on white.
    palette=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#882255", "#332288", "#999933"),
    delays=("#f7f4fc", "#e9e1f6", "#d6c7ee", "#bda5e2", "#7549b5", "#4d2785"),
    slow_line="#47217f",
    # Dark and light take turns, so that colours differ in lightness as well as in hue.
    activities=(
        "#2f6db5", "#f5a83d", "#1b7f6b", "#f2a0bd", "#7a52b3", "#8fd0f0", "#b5482a", "#b4d465", "#4a5568", "#f3dd5b",
        "#a3316f", "#7fd6bd", "#80592e", "#c7b5f0", "#5b7420", "#f7bf9e", "#25397a", "#c3cad4", "#0e7490", "#d4b47c",
    ),
    states=("#8793a3", "#c27c00", "#1666c5", "#12804f", "#cc2936", "#6c7785"),
    # Blue against orange stays apart under each kind of colour blindness, and from the grey.
    first_side=("#62a8ea", "#2377c9", "#0a4595"),
    second_side=("#f5a540", "#e0720b", "#9e3a00"),
    no_difference="#c9c9c9",
)  # fmt: skip

DARK = Theme(
    background="#12171f",
    ink="#eef2f7",
    soft_ink="#a3afbf",
    box="#1f2733",
    outline="#93a1b5",
    line="#8e9bad",
    rare_line="#4b5768",
    heavy_line="#d5e1f2",
    start="#3cc79b",
    end="#f0894d",
    bypass="#4cd47f",
    selection="#ff6670",
    band="#453a17",
    shades=("#1a2431", "#1e3047", "#234063", "#2a5485", "#6ba6ea", "#a3cbfa"),
    palette=("#4aa8e8", "#f0b030", "#2fc79b", "#e295c0", "#f57f3a", "#a5dcfa", "#c9588f", "#9486f0", "#c2c25a"),
    delays=("#231f31", "#302748", "#423268", "#57408c", "#b196ec", "#d3c0fb"),
    slow_line="#d9c7ff",
    # The hues are the same as on white, so that an activity is known again in either theme.
    activities=(
        "#356fb8", "#eda645", "#1d7a68", "#eb9dba", "#7d57b8", "#88c8e8", "#b54c2f", "#aecd66", "#5c697f", "#e8d45f",
        "#ad3d7a", "#7acfb7", "#8a6236", "#bfaeea", "#5b7420", "#efb898", "#4453a6", "#bac2cd", "#107590", "#cfb07a",
    ),
    states=("#77849a", "#f0b030", "#5aa5f7", "#3cc78b", "#ff6670", "#9aa5b4"),
    first_side=("#3577c2", "#4fa3f0", "#9fd3ff"),
    second_side=("#b06a1c", "#ec9028", "#ffc97e"),
    no_difference="#545454",
)  # fmt: skip

PRINT = Theme(
    background="#ffffff",
    ink="#000000",
    soft_ink="#404040",
    box="#ffffff",
    outline="#000000",
    line="#404040",
    rare_line="#a6a6a6",
    heavy_line="#333333",
    start="#4d4d4d",
    end="#000000",
    bypass="#4d4d4d",
    selection="#000000",
    band="#e0e0e0",
    shades=("#ffffff", "#ededed", "#d9d9d9", "#bfbfbf", "#616161", "#383838"),
    # More greys than two cannot be told apart in a thin line, so dashes start at the third type.
    palette=("#000000", "#8c8c8c"),
    delays=("#ffffff", "#ededed", "#d9d9d9", "#bfbfbf", "#616161", "#383838"),
    slow_line="#262626",
    activities=("#333333", "#d9d9d9", "#666666", "#f0f0f0", "#4d4d4d", "#b3b3b3", "#141414", "#c6c6c6"),
    states=("#8c8c8c", "#595959", "#262626", "#6b6b6b", "#000000", "#808080"),
    # The same greys for both sides make the second side's lines hollow.
    first_side=("#808080", "#4a4a4a", "#000000"),
    second_side=("#808080", "#4a4a4a", "#000000"),
    no_difference="#cccccc",
)

THEMES = {"light": LIGHT, "dark": DARK, "print": PRINT}


class Pen(NamedTuple):
    """The colour of a line, and its dashes as SVG's `stroke-dasharray`."""

    color: str
    dashes: str | None = None


def type_pens(document: Document, theme: Theme, chosen: Mapping[str, str]) -> dict[str, Pen]:
    """A pen for each object type in view. Past the palette, dashes tell them apart.

    A type has the same colour whatever is hidden. In grey, the types that have lines get the plainest.
    """
    flowing = object_types({"nodes": document.nodes, "edges": document.edges})
    shown = flowing.union(resources_of(document))
    names = sorted(shown | object_types(before_view(document)))
    if all(map(is_grey, theme.palette)):
        names.sort(key=lambda name: name not in flowing)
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
    """The dashes for each pass through the palette: solid, dashed, dotted, and then a dash with more and more dots."""
    return (None, "7 3", "2 2.5")[lap] if lap < 3 else "8 2.5" + " 2 2.5" * (lap - 2)
